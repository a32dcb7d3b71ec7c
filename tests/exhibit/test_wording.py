"""Text for manuals and labels holds every condition, in each market and language."""

import re

import pytest

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from mkdocs_rfexposure.exhibit.statements import INTEGRATION, MANUAL, statements
from mkdocs_rfexposure.exhibit.wording.language import built_in, built_in_languages
from mkdocs_rfexposure.exhibit.wording.phrasebook import BUILT_IN, Phrasebook
from mkdocs_rfexposure.rules import RULE_SETS
from tests.support import MODE, assessed, device, radio

EU_LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pl", "pt", "sv", "da", "fi", "cs"]
LORA = [
    MODE | {"name": "US915", "frequency": "902-928 MHz", "rules": ["fcc", "ised"]},
    MODE | {"name": "EU868", "frequency": "868 MHz", "rules": ["eu"]},
]
WIFI = radio(
    name="b",
    power={"default": "24 dBm", "eu": "17 dBm"},
    duty_cycle={"default": "50 %", "eu": "10 %"},
)
GLOBAL = device(rules=["fcc", "ised", "eu"], radios={"lora": {"modes": LORA}, "wifi": WIFI})


def text(declaration, market="fcc", purpose=MANUAL, language="en"):
    found = statements(assessed(declaration), [purpose], Phrasebook(chosen={market: (language,)}))
    return next(each.text for each in found if each.market == market).replace("\u00a0", " ")


@pytest.mark.parametrize("purpose", [MANUAL, INTEGRATION])
def test_the_limits_on_duty_and_antenna_are_in_both_texts(purpose):
    found = text(device(gain="3 dBi", duty_cycle="25 %"), purpose=purpose)
    assert "must not exceed: 3.00 dBi at 2450 MHz." in found
    assert "must not exceed: 25 % (tx main)." in found


@pytest.mark.parametrize("purpose", [MANUAL, INTEGRATION])
def test_a_market_has_its_own_modes_and_figures(purpose):
    us, eu = text(GLOBAL, "fcc", purpose), text(GLOBAL, "eu", purpose)
    assert "switched off in the United States: lora (EU868)." in us
    assert "switched off in the European Union: lora (US915)." in eu
    assert re.findall(r"wifi b, 2450 MHz: (\S+) dBm conducted", us + eu) == ["24.00", "17.00"]
    assert re.findall(r"(\d+) % \(wifi b\)", us + eu) == ["50", "10"]
    assert "Canada" not in us


def test_the_overall_conditions_name_the_market_of_each_figure():
    use = [sentence.replace("\u00a0", " ") for sentence in exhibit_of(assessed(GLOBAL)).use]
    america, keep = "n the United States and in Canada", "these frequencies and maximum powers"
    assert use[1:] == [
        f"These modes must be switched off i{america}: lora (EU868).",
        "These modes must be switched off in the European Union: lora (US915).",
        f"These modes must keep to {keep} i{america}: wifi b, 2450 MHz: 24.00 dBm conducted.",
        f"These modes must keep to {keep} in the European Union: wifi b, 2450 MHz: 17.00 dBm "
        "conducted.",
        f"I{america}: The duty cycle must not exceed: 50 % (wifi b).",
        "In the European Union: The duty cycle must not exceed: 10 % (wifi b).",
    ]


def test_two_rule_sets_of_one_market_take_nothing_from_a_third():
    duty = {"fcc": "50 %", "fcc-d01": "40 %", "eu": "90 %"}
    found = text(device(rules=list(duty), duty_cycle=duty))
    assert re.findall(r"(\d+) %", found) == ["50", "40"]


@pytest.mark.parametrize("market", ["eu", "uk"])
@pytest.mark.parametrize(
    ("mode", "power"),
    [
        # 10 log 20 = 13.0103, and the duty cycle does not lower it.
        ({"power": "20 mW", "duty_cycle": "10 %"}, "13.02 dBm conducted"),
        ({"power": "17 ± 1.5 dBm"}, "18.50 dBm conducted"),
        ({"power": None, "erp": "14 dBm"}, "14.00 dBm ERP"),
        # (0.1 V/m × 3 m)² / 30 = 3 mW, or 4.771 dBm.
        ({"power": None, "field_strength": "100 dBuV/m at 3 m"}, "4.78 dBm EIRP"),
        (
            {"power": None, "gain": None, "measured_density": "1 W/m2"},
            "[Missing: the maximum power]",
        ),
    ],
)
def test_europe_gets_each_band_with_its_power(market, mode, power):
    assert text(device(rules=[market], **mode), market).endswith(f"\ntx, 2450 MHz: {power}")


def test_a_band_has_the_power_of_its_strongest_mode():
    modes = [MODE | {"name": f"m{dbm}", "power": f"{dbm} dBm"} for dbm in (3, 12, 7)]
    found = text(device(rules=["eu"], radios={"tx": {"modes": modes}}), "eu")
    assert found.splitlines()[2:] == ["tx, 2450 MHz: 12.00 dBm conducted"]


def test_the_cable_must_lose_no_less_than_was_counted_on():
    declared, words = device(cable_loss="0.504 dB"), "its cable must lose at least 0.51 dB"
    assert words in text(declared)
    assert "more cable loss does not allow more gain" in text(declared)
    assert words in str(exhibit_of(assessed(declared)).antennas)


def test_a_module_answers_nine_items_and_marks_what_it_lacks():
    bare = text(device() | {"grant": {"separation": "20 cm"}}, purpose=INTEGRATION).splitlines()
    assert [line[0] for line in bare] == list("123456789")
    assert [line[0] for line in bare if "[Missing: " in line] == list("13478")
    given = {
        "rule_parts": "47 CFR 15.247",
        "conditions": "Indoors only.",
        "limited_module": False,
        "trace_antennas": "See drawing 7.",
        "test_modes": "Send AT+TEST.",
    }
    full = text(
        device(duty_cycle="25 %") | {"fcc_id": "X-1", "integration": given}, "fcc", INTEGRATION
    )
    words = ["15.247", "25 %", "Not applicable", "drawing 7", "20 cm", "0.00 dBi", "FCC ID: X-1"]
    for line, word in zip(full.splitlines(), [*words, "AT+TEST", "subpart B"], strict=True):
        assert word in line
    assert "Indoors only." in full
    assert "Missing" not in full


@pytest.mark.parametrize("gain", ["2 dBi", "max"])
def test_an_end_product_is_not_marked_as_an_incomplete_module(gain):
    assert "Missing" not in text(device(gain=gain), purpose=INTEGRATION)


def test_a_limited_module_must_say_how():
    with pytest.raises(DeclarationError, match="limited_module: say in a text"):
        assessed(device() | {"integration": {"limited_module": True}})


@pytest.mark.parametrize("language", built_in_languages())
def test_every_language_has_every_sentence_with_the_same_placeholders(language):
    def shape(sentences):
        return {key: sorted(re.findall("{.*?}|[{}]", each)) for key, each in sentences.items()}

    wording, english = built_in(language), built_in("en")
    assert shape(wording.sentences) == shape(english.sentences)
    assert all(wording.sentences.values())
    for market, sentences in wording.markets.items():
        assert shape(sentences) == shape(english.markets[market])


@pytest.mark.parametrize("rule", RULE_SETS)
def test_the_languages_of_each_market(rule):
    more = {"eu": EU_LANGUAGES, "jp": ["en", "ja"], "ised": ["en", "fr"], "ised-5": ["en", "fr"]}
    assert BUILT_IN.offered(RULE_SETS[rule].market) == sorted(more.get(rule, ["en"]))


@pytest.mark.parametrize(("market", "language"), [("jp", "ja"), *(("eu", x) for x in EU_LANGUAGES)])
def test_numbers_take_the_language_s_form_and_names_stay(market, language):
    mode = {"frequency": "2412.5 MHz", "gain": "2.509 dBi", "cable_loss": "0.5 dB"}
    radios = {"v1.2 {gain}": radio(name="802.11b", duty_cycle="12.5 %", **mode)}
    found = text(device("20.41 cm", [market], radios), market, language=language)
    mark = "." if language in ("en", "ja") else ","
    for figure in ("20.5 cm", "2.50 dBi", "2412.5 MHz", "0.50 dB", "12.5 %"):
        assert figure.replace(".", mark) in found
    assert "v1.2 {gain} 802.11b" in found


@pytest.mark.parametrize(
    ("declared", "is_told"),
    [
        (device("5 mm", ["eu"], power="21 mW", duty_cycle="10 %"), True),
        (device("5 mm", ["eu"], power="15 mW", gain="3 dBi", duty_cycle="10 %"), True),
        (device("5 mm", ["eu"], power="20 mW", duty_cycle="10 %"), False),
        (device("20 cm", ["eu"], power="100 mW"), False),
        (device("5 mm", ["uk"], power="21 mW", duty_cycle="10 %"), False),
    ],
)
def test_france_asks_for_sar_values(declared, is_told):
    assessment = assessed(declared)
    levels = [each.level for each in assessment.findings if "France" in each.message]
    assert levels == ["info"] * is_told
    assert ("head, trunk and limbs" in str(exhibit_of(assessment).chapters)) == is_told
