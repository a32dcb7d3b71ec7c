import pytest

from mkdocs_rfexposure import assess, load_device
from tests.support import radio, write

BANDS = {"2400-2500 MHz": "1.0 dBi", "5150-5350 MHz": "4 dBi", "5350-5850 MHz": "5 dBi"}
MODULE = {
    "name": "Module",
    "separation": "20 cm",
    "antennas": {"own": {"type": "Dipole", "gain": BANDS}},
    "grant": {"separation": "20 cm", "antennas": [{"type": "Dipole", "gain": BANDS}]},
    "radios": {
        "wifi": {
            "antenna": "own",
            "power": "15 dBm",
            "duty_cycle": "50 %",
            "modes": [
                {"name": "low", "frequency": "2412-2462 MHz"},
                {"name": "high", "frequency": "5180-5825 MHz"},
            ],
        }
    },
}


def with_antenna(kind, gain):
    return {
        "antennas": {"new": {"type": kind, "gain": gain}},
        "radios": {"wifi": {"antenna": "new"}},
    }


def with_mode(**mode):
    return {"radios": {"wifi": {"modes": [mode]}}}


@pytest.mark.parametrize(
    ("host", "breach"),
    [
        ({}, None),
        (with_antenna("dipole", "1 dBi"), None),
        (
            with_antenna("Dipole", {"2400-2500 MHz": "1.42 dBi", "5150-5850 MHz": "3.9 dBi"}),
            "1.42 dBi at 2412–2462 MHz is above the granted 1 dBi",
        ),
        (
            with_antenna("Dipole", {"2400-2500 MHz": "1 dBi", "5150-5850 MHz": "4.7 dBi"}),
            "4.7 dBi at 5180–5350 MHz is above the granted 4 dBi",
        ),
        (with_antenna("Patch", "0 dBi"), "no antenna of type Patch"),
        ({"radios": {"wifi": {"gain": "0 dBi"}}}, "no antenna of type (none declared)"),
        ({"separation": "15 cm"}, "under the granted 20 cm"),
        (with_mode(name="low", power="15.1 dBm"), "above the module's own"),
        (with_mode(name="low", power="10 dBm"), None),
        (with_mode(name="low", eirp="16.1 dBm"), "above the module's own"),
        (with_mode(name="low", eirp="16 dBm"), None),
        (with_mode(name="low", duty_cycle="51 %"), "duty cycle at 2412–2462 MHz is above"),
        (with_mode(name="low", chains=2), "does not declare this mode"),
        (with_mode(name="low", frequency="2402-2480 MHz"), "does not declare this mode"),
        (with_mode(name="extra", frequency="2450 MHz"), "does not declare this mode"),
        ({"radios": {"lte": radio()}}, "transmits simultaneously with another radio"),
        ({"radios": {"lte": radio()}, "simultaneous": []}, None),
    ],
)
def test_exposure_and_the_grant_are_separate_answers(host, breach, tmp_path):
    write(
        tmp_path,
        {"module.toml": MODULE, "host.toml": {"name": "Host", "extends": ["module.toml"], **host}},
    )
    assessment = assess(load_device(tmp_path / "host.toml"))
    (checked,) = assessment.grants
    assert assessment.verdict.passes
    assert assessment.to_dict()["within_grant"] == (breach is None)
    assert [breach in text for text in checked.breaches] == [True] * (breach is not None)


def test_a_modules_own_radios_may_be_on_together_only_as_it_declares(tmp_path):
    module = MODULE | {
        "radios": MODULE["radios"] | {"bt": radio(gain=None, antenna="own")},
        "simultaneous": [],
    }
    host = {"name": "Host", "extends": "module.toml", "simultaneous": [["wifi", "bt"]]}
    write(tmp_path, {"module.toml": module, "host.toml": host})
    within = [
        assess(load_device(tmp_path / name)).within_grant for name in ("module.toml", "host.toml")
    ]
    assert within == [True, False]


def test_a_module_with_a_radiated_power_is_within_its_own_grant(tmp_path):
    wide = radio(power=None, eirp="20 dBm", gain=None, antenna="own", frequency="5180-5825 MHz")
    write(tmp_path, {"module.toml": MODULE | {"radios": {"wifi": wide}}})
    assert assess(load_device(tmp_path / "module.toml")).within_grant
