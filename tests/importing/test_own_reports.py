"""A report that the plugin has written gives its device back."""

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.commands.import_files import import_file
from mkdocs_rfexposure.declarations.problems import DeclarationError
from mkdocs_rfexposure.importing.options import ImportOptions
from tests.filing.test_kinds_of_input import charger, dish, lab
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
    "abroad": device(rules=["uk", "au", "nz", "jp"], power="1 W", frequency="900 MHz"),
    "crew": device(
        {"general": "170 cm", "occupational": "30 cm"},
        ["fcc", "au"],
        {"uhf": radio(power="20 W", frequency="450 MHz"), "link": radio(power="1 W")},
    ),
    "wide": device(
        rules=["fcc"],
        radios={
            "mimo": radio(power=["27 dBm", "21 dBm"], chains=2),
            "uwb": radio(
                frequency="6240-6740 MHz", power=None, eirp="0 dBm/MHz", bandwidth="500 MHz"
            ),
        },
    ),
}
BEYOND_POWER = {
    "dish": (dish("10 m"), "the size of a dish"),
    "charger": (charger(), "measured fields"),
    "phone": (lab("1 W/kg"), "a lab's results"),
    "hot": (device(measured_density="2 mW/cm2"), "a lab's results"),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    files = {f"{name}.toml": each for name, each in DEVICES.items()}
    files |= {f"{name}.toml": each for name, (each, _) in BEYOND_POWER.items()}
    options = {"pdf": True, "allow_failing": True}
    return build(project(tmp_path_factory.mktemp("own"), files, options), strict=False) / "devices"


def worst_ratios(result):
    ratios = {}
    for mode in result.modes:
        ratios.setdefault((mode.radio, mode.population), []).append(mode.ratio)
    return {key: max(each) for key, each in ratios.items()}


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
    assert imported[rule].verdict == assessed(DEVICES[name]).rule_sets[rule].verdict


@pytest.mark.parametrize("name", BEYOND_POWER)
def test_a_report_that_rests_on_more_than_powers_is_refused(built, name):
    with pytest.raises(DeclarationError, match=f"rests on {BEYOND_POWER[name][1]}, which cannot"):
        import_file(built / name / f"{name}-fcc.pdf", ImportOptions())
