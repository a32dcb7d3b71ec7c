"""Which edits are growth. Each expected status is the rule in docs/filing.md."""

import json
from copy import deepcopy

import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.declarations.model.resolved_inputs import listing
from mkdocs_rfexposure.filing.growth import growth
from mkdocs_rfexposure.filing.snapshot import Snapshot
from tests.filing.recording import filed, record
from tests.support import assessed, command, device, radio, write

TWO = {"a": radio(), "b": radio()}
MARKETS = ["fcc", "ised", "eu"]


def on_antennas(*gains):
    antennas = {f"a{i}": {"gain": f"{gain} dBi"} for i, gain in enumerate(gains)}
    return device(gain=None, antenna=list(antennas)) | {"antennas": antennas}


def after_edit(folder, before, after):
    record(write(folder, {"d.toml": before}) / "d.toml")
    return filed(write(folder, {"d.toml": after}) / "d.toml")


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        (device(), device("0.2 m", power="10 dBm", frequency="2.45 GHz"), "unchanged"),
        (device(), device(rules=MARKETS) | {"ic_id": "0000-EX"}, "unchanged"),
        (device(), device(rules=MARKETS, method={"eu": "mpe"}), "unchanged"),
        (device(gain="max"), device(rules=MARKETS, gain="max"), "unchanged"),
        (device("min"), device("min", MARKETS), "unchanged"),
        (device("min", power="5 W"), device("min", MARKETS, power="5 W"), "unchanged"),
        (device() | {"draft": True}, device(), "unchanged"),
        (device(), device(power="5 mW"), "changed"),
        (device(), device("30 cm"), "changed"),
        (device(), device() | {"name": "Renamed"}, "changed"),
        (device(), device() | {"fcc_id": "EXAMPLE-2"}, "changed"),
        (device(radios=TWO), device(radios={"a": radio()}), "changed"),
        (on_antennas(5, 1), on_antennas(5), "changed"),
    ],
)
def test_an_edit_that_is_not_growth(before, after, status, tmp_path):
    assert after_edit(tmp_path, before, after)["status"] == status
    assert "grown-since-filing" not in command("check", tmp_path).stdout


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        (device(), device(power="11 mW"), "available power is higher"),
        (device(), device(power="20 mW", duty_cycle="10 %"), "tune-up power is higher"),
        (device(duty_cycle="1 s per 10 s"), device(power="0.1 mW"), "duty cycle is higher"),
        (device(), device(power="1 mW", gain="1 dBi"), "gain is higher"),
        (device(), device("19 cm"), "separation is shorter"),
        (device(), device(frequency="2440-2450 MHz"), "new frequencies"),
        (device(), device(name="other"), "it is new"),
        (on_antennas(5), on_antennas(5, 1), "new antenna"),
        (on_antennas(5, 1), on_antennas(5, 2), "gain is higher"),
        (device(radios=TWO) | {"simultaneous": []}, device(radios=TWO), "simultaneous"),
        (device(gain="max"), device(gain="max", power="5 mW"), "higher antenna gain is allowed"),
        (device(), device(power="50 W"), "no longer passes"),
    ],
)
def test_growth_raises_a_warning(before, after, reason, tmp_path):
    standing = after_edit(tmp_path, before, after)
    assert (standing["status"], standing["through"]) == ("grown", ["its own declaration"])
    assert reason in " ".join(standing["growth"])
    findings = assess(load_device(tmp_path / "d.toml")).findings
    assert ("grown-since-filing", "warning") in [(f.code, f.level) for f in findings]


def test_a_change_names_the_part_that_it_came_through(tmp_path):
    host = {"name": "Host", "extends": ["_module.toml", "_company.toml"]}
    files = {"_module.toml": device(), "_company.toml": 'manufacturer = "Example"', "h.toml": host}
    record(write(tmp_path, files) / "h.toml")
    edits = {"_module.toml": device(power="20 mW"), "_company.toml": "manufacturer='Example' # x"}
    assert filed(write(tmp_path, edits) / "h.toml")["through"] == ["Test device"]
    printed = command("check", tmp_path).stdout
    assert "grown since filing, through Test device (" in printed
    assert "power (tx main): 10 dBm -> 13.0103 dBm" in printed


def test_a_part_is_not_blamed_for_a_new_name(tmp_path):
    host = {"name": "Host", "extends": "_module.toml"}
    record(write(tmp_path, {"_module.toml": device(), "h.toml": host}) / "h.toml")
    write(tmp_path, {"_module.toml": device(power="10 dBm"), "h.toml": host | {"name": "New"}})
    assert filed(tmp_path / "h.toml")["through"] == ["its own declaration"]


def test_each_population_is_held_against_its_own():
    assessment = assessed(device())
    results = assessment.results_under("fcc")
    (mode,) = results["modes"]
    results["modes"] = [
        mode | {"population": "general", "separation_cm": 200},
        mode | {"population": "occupational", "separation_cm": 90},
    ]
    before = Snapshot(listing(assessment.device), {"fcc": results})
    after = deepcopy(before)
    assert growth(before, after) == []
    after.results["fcc"]["modes"][0]["separation_cm"] = 150
    assert growth(before, after) == ["tx main (general): its separation is shorter"]


def test_results_from_before_a_field_or_a_correction_are_compared():
    assessment = assessed(device())
    now = Snapshot(listing(assessment.device), {"fcc": assessment.results_under("fcc")})
    old = {"verdict": "complies", "modes": [{"radio": "tx", "mode": "main"}], "sets": []}
    assert growth(Snapshot(now.inputs, {"fcc": old}), now) == []
    old["modes"][0]["ratio"] = 1e-9
    assert growth(Snapshot(now.inputs, {"fcc": old}), now) == ["tx main: its ratio is higher"]


def named(model="D-1", modulation="GFSK", **versions):
    declaration = device(gain=None, antenna="whip") | versions
    declaration["radios"]["tx"]["modulation"] = modulation
    return declaration | {"antennas": {"whip": {"model": model, "gain": "2 dBi"}}}


@pytest.mark.parametrize(
    "change", [{"model": "D-2"}, {"modulation": "OFDM"}, {"hvin": "B"}, {"pmn": "B"}, {"fvin": "2"}]
)
def test_what_a_filing_names_is_a_change(change, tmp_path):
    path = write(tmp_path, {"devices/d.toml": named()}) / "devices/d.toml"
    record(path)
    write(tmp_path, {"devices/d.toml": named(**change)})
    assert filed(path)["status"] == "changed"


@pytest.mark.parametrize(("earlier", "later"), [("ised-5", "ised"), ("fcc-d01", "fcc")])
@pytest.mark.parametrize(("power", "status"), [("2 mW", "unchanged"), ("2.1 mW", "grown")])
def test_a_record_under_an_earlier_edition_counts(earlier, later, power, status, tmp_path):
    path = tmp_path / "devices/d.toml"
    write(tmp_path, {"devices/d.toml": device("5 mm", [earlier], power="2 mW")})
    assert command("record", path, "--rules", earlier, "--reference", "R-1").exit_code == 0
    write(tmp_path, {"devices/d.toml": device("5 mm", [later], power=power)})
    (result,) = json.loads(command("check", "--json", path).stdout)["devices"]
    assert result["assessments"][later]["filed"]["status"] == status
    assert "no longer assessed" not in command("check", path).stdout
