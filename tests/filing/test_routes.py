"""What follows a change. The US routes are those of 47 CFR 2.1043."""

import json

import pytest

from tests.filing.recording import filed, record
from tests.support import MODE, command, device, radio, write

WIDE = MODE | {"frequency": "2402-2480 MHz", "power": "20 dBm"}
WEAK = WIDE | {"name": "weak", "power": "10 dBm"}


def product(*modes, **keys):
    radios = {"tx": {"modes": [*(modes or (WIDE, WEAK))]}}
    return device(rules=["fcc", "ised", "eu", "jp"], radios=radios) | {"fcc_id": "X-1"} | keys


def after(folder, changed, rule):
    record(write(folder, {"a.toml": product()}) / "a.toml", rule)
    return filed(write(folder, {"a.toml": changed}) / "a.toml", rule)


@pytest.mark.parametrize(
    ("changed", "route", "stale"),
    [
        (product(), "none", []),
        (product(WIDE | {"power": "21 dBm"}, WEAK), "new-grant", ["exhibit"]),
        (product(WIDE | {"power": "20 ± 1 dBm"}, WEAK), "new-grant", ["exhibit"]),
        (product(WIDE, WEAK, WIDE | {"name": "new", "power": "21 dBm"}), "new-grant", ["exhibit"]),
        (
            product(WIDE | {"power": "21 dBm", "duty_cycle": "10 %"}, WEAK),
            "new-grant",
            ["exhibit", "manual"],
        ),
        (
            product(WIDE | {"power": ["18 dBm", "18 dBm"], "chains": 2}, WEAK),
            "new-grant",
            ["exhibit"],
        ),
        (product(WIDE, WEAK | {"power": "15 dBm"}), "class-2", ["exhibit"]),
        (
            product(WIDE | {"gain": "3 dBi"}, WEAK | {"gain": "3 dBi"}),
            "class-2",
            ["exhibit", "manual"],
        ),
        (product(WIDE, WEAK | {"frequency": "915 MHz"}), "review", ["exhibit", "manual"]),
        (product(WIDE | {"power": "19 dBm"}, WEAK), "class-1", ["exhibit"]),
        (product(separation="30 cm"), "class-1", ["exhibit", "manual"]),
        (product(fcc_id="X-2"), "class-1", ["exhibit", "label"]),
    ],
)
def test_the_route_in_the_us(tmp_path, changed, route, stale):
    standing = after(tmp_path, changed, "fcc")
    assert (standing["route"], standing["stale"]) == (route, stale)


def test_a_new_radio_or_another_kind_of_power_is_for_review(tmp_path):
    more = product()
    more["radios"]["other"] = radio()
    assert after(tmp_path / "a", more, "fcc")["route"] == "review"
    radiated = product(WIDE | {"power": None, "eirp": "23 dBm"}, WEAK)
    assert after(tmp_path / "b", radiated, "fcc")["route"] == "review"


@pytest.mark.parametrize(
    ("rule", "words", "stale"),
    [
        ("ised", "RSP-100", ["exhibit"]),
        # Article 10(8) puts each band's power into the manual.
        ("eu", "Directive 2014/53/EU", ["exhibit", "manual"]),
        ("jp", "has to be renewed", ["exhibit"]),
    ],
)
def test_other_markets_review_any_change_in_their_own_words(tmp_path, rule, words, stale):
    standing = after(tmp_path, product(WIDE | {"power": "19 dBm"}, WEAK), rule)
    assert (standing["route"], standing["stale"]) == ("review", stale)
    assert words in standing["advice"]
    assert "CFR" not in standing["advice"]


@pytest.mark.parametrize(
    ("report", "is_warned"),
    [
        (None, False),
        ({"number": "R-1"}, True),
        ({"signers": [{"name": "Example signer"}]}, True),
        ({"date": "2025-03-04"}, True),
        ({"date": "the fifth of March"}, True),
        ({"date": "2025-03-05"}, False),
        ({"date": "2025-01-01", "revisions": [{"version": "2", "date": "2025-03-05"}]}, False),
    ],
)
def test_a_changed_device_needs_a_report_that_is_later_than_its_record(tmp_path, report, is_warned):
    after(tmp_path, product(separation="30 cm", report=report), "fcc")
    assert ("report-not-revised" in command("check", tmp_path / "a.toml").stdout) == is_warned


def test_status_has_a_line_for_each_device_and_market(tmp_path, monkeypatch):
    """10 W on 0 dBi gives 1.989 mW/cm² at 20 cm (OET Bulletin 65), which is 2.99 dB over."""
    monkeypatch.chdir(tmp_path)
    record(
        write(tmp_path / "devices", {"a.toml": product(), "b.toml": device(power="10 W")})
        / "a.toml"
    )
    lines = json.loads(command("status", "--json").stdout)["status"]
    assert [(line["id"], line["rules"], line["next_step"].split()[0]) for line in lines] == [
        ("a", "fcc", "none"),
        *(("a", rule, "file") for rule in ("ised", "eu", "jp")),
        ("b", "fcc", "lower"),
    ]
    assert lines[-1]["margin_db"] == pytest.approx(-2.99, abs=0.01)
    table = command("status").stdout
    assert "R-1, as filed" in table
    assert command("check", "devices").stdout.endswith(f"{table}\nDevices that pass: 1 of 2.\n")
    assert command("status", "nowhere").exit_code == 2
