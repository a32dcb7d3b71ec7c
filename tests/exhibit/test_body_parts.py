"""A distance for each part of the body, in the headline, the conclusion and the wording."""

import pytest

from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from tests.support import MODE, assessed, device

# 47 CFR 1.1310(c) allows 4 W/kg in a limb, and 1.6 W/kg in the head and body.
WRIST = MODE | {"name": "wrist", "body": "extremity", "measured_sar": "3.2 W/kg"}
FACE = MODE | {"name": "face", "measured_sar": "1.2 W/kg"}
IN_CONTACT, NEAR = {"separation": "0 mm"}, {"separation": "10 mm"}


def words(**radios):
    declaration = device(rules=["fcc", "ised"], radios={n: {"modes": m} for n, m in radios.items()})
    exhibit = exhibit_of(assessed(declaration | {"simultaneous": []}))
    texts = [exhibit.conclusion, *(statement.text for statement in exhibit.statements)]
    return exhibit, [text.replace("\xa0", " ") for text in texts]


def test_a_watch_may_touch_the_wrist_and_keeps_its_distance_from_the_face():
    exhibit, (conclusion, manual, *others) = words(lte=[WRIST | IN_CONTACT, FACE | NEAR])
    assert (exhibit.distance, exhibit.limb_distance) == ("1\xa0cm", "0\xa0cm")
    assert "at least 1 cm from the head and body, and in contact with hands" in conclusion
    assert "at least 1 cm between the antenna and the head or body" in manual
    assert "in contact with the hands, wrists, feet or ankles" in manual
    assert "ankles only" not in manual
    assert "au contact des mains" in others[-1]


@pytest.mark.parametrize("radio", ["lte", "other"])
def test_a_limbs_result_never_allows_contact_with_the_body(radio):
    radios = {"lte": [WRIST | IN_CONTACT]}
    radios.setdefault(radio, []).append(FACE | IN_CONTACT | {"frequency": "900 MHz"})
    exhibit, texts = words(**radios)
    assert exhibit.distance_note == "in contact with the limbs"
    assert not any("with the body" in text or "contact du corps" in text for text in texts)
    assert "ankles only" in texts[1]


def test_a_radio_that_is_assessed_only_for_the_body_keeps_its_distance_from_limbs_too():
    _, (conclusion, manual, *_) = words(lte=[WRIST | IN_CONTACT], wifi=[FACE | NEAR])
    assert "ankles (except for wifi)" in conclusion
    assert "wifi: Keep at least 1 cm between the antenna and any person." in manual
