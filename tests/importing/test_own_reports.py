"""A report that the plugin has written gives its device back."""

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.commands.import_files import import_file
from mkdocs_rfexposure.importing.options import ImportOptions
from tests.sites import build, project
from tests.support import assessed, device, load, radio

RADIOS = {
    "link": radio(power="25 ± 1 dBm", gain=None, antenna=["whip", "patch"], duty_cycle="25 %"),
    "array": radio(power="17 dBm", gain="3 dBi", chains=2, cable_loss="1.5 dB"),
    "fob": radio(power=None, gain=None, erp="10 dBm"),
}
ANTENNAS = {"whip": {"gain": "2 dBi"}, "patch": {"gain": "6 dBi"}}
DEVICES = {
    "hub": device("30 cm", ["fcc", "ised", "eu"], RADIOS) | {"antennas": ANTENNAS},
    "band": device("5 mm", ["fcc-d01", "ised-5"], power="3 dBm", gain="-1 dBi", body="extremity"),
    "tool": device(rules=["fcc"], population="occupational"),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    files = {f"{name}.toml": each for name, each in DEVICES.items()}
    options = {"pdf": True, "allow_failing": True}
    return build(project(tmp_path_factory.mktemp("own"), files, options), strict=False) / "devices"


def worst_ratios(result):
    radios = {mode.radio for mode in result.modes}
    return {r: max(mode.ratio for mode in result.modes if mode.radio == r) for r in radios}


@pytest.mark.parametrize(
    ("name", "rule"), [(name, rule) for name, each in DEVICES.items() for rule in each["rules"]]
)
def test_each_radio_keeps_its_ratio(built, name, rule):
    text, _ = import_file(built / name / f"{name}-{rule}.pdf", ImportOptions())
    assert text.startswith(f"# Imported from {name}-{rule}.pdf, page")
    imported = assess(load(text)).rule_sets
    assert list(imported) == [rule]
    written = worst_ratios(assessed(DEVICES[name]).rule_sets[rule])
    assert worst_ratios(imported[rule]) == pytest.approx(written, rel=0.003)
