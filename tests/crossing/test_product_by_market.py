"""One declaration for a product whose modes, powers and grants differ by market."""

import json
import math

import pytest

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.downloads.workbook.device import device_workbook
from mkdocs_rfexposure.formula.expression import NONE
from mkdocs_rfexposure.pages.checker import checker_data
from tests.downloads.sheets import Live
from tests.filing.recording import filed, record
from tests.support import MODE, assessed, command, device, radio, write

US915 = MODE | {"name": "US915", "frequency": "902-928 MHz", "power": "27 dBm", "rules": ["fcc"]}
EU868 = MODE | {"name": "EU868", "frequency": "863-870 MHz", "power": "12 dBm", "rules": ["eu"]}
WIFI = radio(power={"default": "24 dBm", "eu": "17 dBm"})


def product(*lora, rules=("fcc", "eu")):
    radios = {"lora": {"modes": [*(lora or (US915, EU868))]}, "wifi": WIFI}
    return device(rules=[*rules], radios=radios)


def density_mw_cm2(eirp_dbm):
    """OET Bulletin 65, equation 4, at 20 cm."""
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * 20**2)


def checked(path):
    (found,) = json.loads(command("check", path, "--json").stdout)["devices"]
    return found


def codes(result):
    return {each["code"] for each in result["findings"] if each["level"] == "warning"}


def test_each_market_sums_its_own_modes_and_powers():
    """The limits are f/1500 and 1 mW/cm² in 47 CFR 1.1310."""
    result = assessed(product()).to_dict()["assessments"]
    assert [[m["mode"] for m in result[r]["modes"]] for r in ("fcc", "eu")] == [
        ["US915", "main"],
        ["EU868", "main"],
    ]
    expected = density_mw_cm2(27) / (902 / 1500) + density_mw_cm2(24)
    assert result["fcc"]["sets"][0]["sum"] == pytest.approx(expected)


def test_fcc_stands_for_its_other_edition_and_eu_for_no_other_market():
    result = assessed(product(rules=("fcc-d01", "eu", "uk"))).to_dict()
    modes = {r: [m["mode"] for m in each["modes"]] for r, each in result["assessments"].items()}
    assert (modes["fcc-d01"], modes["uk"]) == (["US915", "main"], ["main"])
    assert "radio-without-modes" in codes(result)


@pytest.mark.parametrize(
    ("radios", "words"),
    [
        ({"tx": radio(power={"fcc": "1 W"})}, "gives no power for eu"),
        ({"tx": radio(duty_cycle={"eu": "1 %"})}, "gives no duty_cycle for fcc"),
        ({"tx": radio(power={})}, "the table is empty"),
        ({"tx": radio(rules=["fcc"])}, "no mode is assessed under eu"),
        ({"a": radio(), "b": radio(rules=["eu"]) | {"rules": ["fcc"]}}, "Correct either list"),
        ({"a": radio(), "b": radio(rules=["fcc-d01"])}, "Write fcc, which stands for both"),
        ({"tx": radio(power={"default": "1 mW", "fcc-d01": "9 W"})}, "Write fcc, which"),
        ({"tx": radio(gain={"fcc": "9 dBi", "eu": "2 dBi"})}, "Write a mode for each market"),
    ],
)
def test_what_would_leave_a_gap_is_refused(radios, words):
    with pytest.raises(DeclarationError, match=words):
        assessed(device(rules=["fcc", "eu"], radios=radios))


def test_a_devices_rules_under_a_radios_heading_are_refused():
    with pytest.raises(DeclarationError, match="above the first"):
        assessed(device(radios={"tx": radio() | {"rules": ["fcc", "eu"]}}))


def test_a_host_may_narrow_a_radio_but_add_no_mode_that_nothing_assesses(tmp_path):
    narrowed = {"name": "Host", "extends": ["module.toml"], "radios": {"lora": {"rules": ["fcc"]}}}
    added = {"lora": {"modes": [EU868 | {"name": "more"}]}}
    other = {"name": "Other", "extends": ["host.toml"], "radios": added}
    write(tmp_path, {"module.toml": product(), "host.toml": narrowed, "other.toml": other})
    assert "must be off: lora" in command("check", tmp_path / "host.toml").stdout
    assert "Correct either list" in command("check", tmp_path / "other.toml").stderr


def test_a_host_changes_one_markets_power_and_keeps_the_others(tmp_path):
    lower = {"wifi": {"modes": [{"name": "main", "power": {"eu": "14 dBm"}}]}}
    host = {"name": "Host", "extends": ["module.toml"], "radios": lower}
    write(tmp_path, {"module.toml": product(), "host.toml": host})
    whole = product()
    whole["radios"]["wifi"] = radio(power={"fcc": "24 dBm", "eu": "14 dBm"})
    assert (
        checked(tmp_path / "host.toml")["assessments"] == assessed(whole).to_dict()["assessments"]
    )


@pytest.mark.parametrize(
    "lora",
    [
        (US915 | {"power": "28 dBm"}, EU868),
        (US915, EU868, US915 | {"name": "LTE", "frequency": "699-716 MHz", "power": "29 dBm"}),
    ],
)
def test_a_change_for_one_market_leaves_anothers_filing(tmp_path, lora):
    host = {"name": "Host", "extends": ["module.toml"]}
    path = write(tmp_path, {"module.toml": product(), "host.toml": host}) / "host.toml"
    for rule in ("fcc", "eu"):
        record(path, rule)
    write(tmp_path, {"module.toml": product(*lora)})
    assert [filed(path, rule)["status"] for rule in ("fcc", "eu")] == ["grown", "unchanged"]


def hosted(folder, **keys):
    grant = {"rules": ["fcc"], "antennas": [{"gain": "0 dBi"}], "co_location": True}
    gain = {"wifi": {"modes": [{"name": "main", "gain": "2 dBi"}]}}
    host = {"name": "Host", "extends": ["module.toml"], "radios": gain} | keys
    write(folder, {"module.toml": product() | {"grant": grant}, "host.toml": host})
    return folder / "host.toml"


@pytest.mark.parametrize(
    ("keys", "is_flagged"),
    [
        ({}, True),
        ({"rules": ["eu"]}, False),
        ({"approval": {"fcc": "Class II change of 2026-03-01"}}, False),
        ({"approval": {"eu": "Our declaration of conformity"}}, True),
    ],
)
def test_a_grant_holds_in_its_markets_until_the_host_has_its_own(tmp_path, keys, is_flagged):
    assert ("outside-grant" in codes(checked(hosted(tmp_path, **keys)))) == is_flagged


def test_an_approval_does_not_cover_what_has_grown_since_the_filing(tmp_path):
    record(path := hosted(tmp_path, approval="Class II change"))
    assert "Own approval: Class II change" in command("check", path).stdout
    more = {"wifi": {"modes": [{"name": "main", "gain": "3 dBi"}]}}
    assert "outside-grant" in codes(
        checked(hosted(tmp_path, approval="Class II change", radios=more))
    )


def test_an_edit_to_one_markets_power_moves_that_market_only(tmp_path, in_browser):
    before, edited = assessed(product()), product()
    edited["radios"]["wifi"] = radio(power={"default": "24 dBm", "eu": "38 dBm"})
    rows = [n for n, row in enumerate(before.rows) if row.mode.level_db == 17]
    sheet = Live(device_workbook(before), tmp_path)
    sheet.edit("Power (dBm)", rows[0], 38)
    assert sheet.disagreements(assessed(edited)) == []
    fields = dict(json.loads(checker_data(before)[1])["radios"])["wifi"]
    assert [where for name, label, where in fields if name == "power" and "EU" in label] == [rows]
    answers = in_browser(before, {"edits": [{"input": "power", "rows": rows, "value": 38}]})
    assert [each["verdict"] for each in answers["answers"]] == ["complies", "exceeds"]


def test_the_market_sheet_shows_a_row_that_an_edit_takes_over_its_cap(tmp_path):
    """EN 300 328 allows 20 dBm EIRP."""
    assessment = assessed(device(rules=["eu"], power="17 dBm", equipment_class="client"))
    sheet, tab = Live(device_workbook(assessment), tmp_path), "EU"
    assert sheet.shown(tab)[0]["Over its power cap (dB)"] == NONE
    sheet.edit("Antenna gain (dBi)", 0, 5)
    assert sheet.shown(tab)[0]["Over its power cap (dB)"] == pytest.approx(2)


def test_a_modes_own_separation_stays_its_own_in_a_market_without_other_modes(tmp_path):
    """10 W on 0 dBi gives 1.99 mW/cm² at 20 cm (OET Bulletin 65), over the limit of 1."""
    radios = {"a": radio(power="10 W", separation="20 cm"), "b": radio(rules=["fcc"])}
    before = assessed(device("10 cm", ["fcc", "eu"], radios))
    sheet = Live(device_workbook(before), tmp_path)
    sheet.set(*sheet.cell_named("separation_cm"), 100)
    assert sheet.shown("EU")[0]["Verdict"] == "exceeds"


def test_a_cap_on_a_mode_without_a_power_leaves_the_workbook_whole(tmp_path):
    measured = device(power=None, gain=None, measured_sar="0.8 W/kg", erp_limit="23 dBm")
    assert Live(device_workbook(assessed(measured)), tmp_path).verdict == "complies"
