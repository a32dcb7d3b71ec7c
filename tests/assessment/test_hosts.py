"""What a host may keep of its module's lab results, tolerances, sets and acceptances."""

import json

import pytest

from tests.support import command, device, radio, write

DIPOLE = {"antennas": {"whip": {"type": "Dipole", "model": "D-1", "gain": "3 dBi"}}}
ON_A_DIPOLE = device("5 mm", gain=None, antenna="whip", measured_sar="1.4 W/kg") | DIPOLE
SAR_ALONE = device("5 mm", power=None, gain=None, measured_sar="1.4 W/kg")
COIL = {"frequency": "125 kHz", "gain": None, "measured_field": {"e": "20 V/m", "h": "4 A/m"}}


def mode(**keys):
    return {"radios": {"tx": {"modes": [{"name": "main", **keys}]}}}


@pytest.fixture
def host_of(tmp_path):
    def checked(module, *changes, parts=("_module.toml",)):
        host = {"name": "Host", "extends": list(parts)}
        for change in changes:
            host |= change
        write(tmp_path, {"_module.toml": module, "host.toml": host})
        (result,) = json.loads(command("check", "--json", tmp_path / "host.toml").stdout)["devices"]
        result["warnings"] = [f["code"] for f in result["findings"] if f["level"] == "warning"]
        return result

    return checked


def antenna(**keys):
    return {"antennas": {"other": {"gain": "1 dBi", **keys}}} | mode(antenna="other")


@pytest.mark.parametrize(
    ("module", "change", "holds"),
    [
        (ON_A_DIPOLE, {}, True),
        (ON_A_DIPOLE, antenna(type="dipole", model="d-1"), True),
        (ON_A_DIPOLE, antenna(type="Chip"), False),
        (ON_A_DIPOLE, antenna(type="Dipole", model="D-2"), False),
        (ON_A_DIPOLE, antenna(type="Dipole"), False),
        (ON_A_DIPOLE, mode(gain="1 dBi"), False),
        (ON_A_DIPOLE, mode(power="20 mW", duty_cycle="10 %", duty_basis="Slots"), False),
        (ON_A_DIPOLE, mode(power="9 ± 1 dBm"), True),
        (SAR_ALONE, {}, True),
        (SAR_ALONE, mode(gain="-5 dBi"), False),
        (SAR_ALONE, antenna(), False),
        (SAR_ALONE | {"rules": ["eu"]}, {"rules": ["eu", "jp"]}, True),
        (SAR_ALONE | {"rules": ["eu"]}, {"rules": ["fcc"]}, False),
        (SAR_ALONE | {"rules": ["eu"]}, {"rules": ["ised-5"]}, False),
        (SAR_ALONE | {"rules": ["eu", "ised"]}, {"rules": ["fcc"]}, True),
        (device("5 mm", ["eu"], measured_sar={"fcc": "1 W/kg"}), {"rules": ["fcc"]}, True),
        (device(rules=["eu"], **COIL), mode(power="40 mW", duty_cycle="1/4"), False),
    ],
)
def test_a_lab_result_holds_only_as_it_was_measured(module, change, holds, host_of):
    assert host_of(module, change)["verdict"] == ("complies" if holds else "needs-evaluation")


def test_a_result_over_its_limit_does_not_lapse_with_more_power(host_of):
    assert host_of(device("5 mm", measured_sar="2 W/kg"), mode(power="1 W"))["verdict"] == "exceeds"


def test_less_duty_does_not_raise_the_peak_of_a_measured_density(host_of):
    """2 of the 10 W/m² of Recommendation 1999/519/EC, read while it sent all the time."""
    module = device(rules=["eu"], measured_density="2 W/m2")
    result = host_of(module, mode(duty_cycle="50 ms per 1 h", duty_basis="Firmware"))
    assert result["assessments"]["eu"]["modes"][0]["ratio"] == pytest.approx(0.2)


TWO = device(radios={"a": radio(), "b": radio()})
NO_DISTANCE = {"radios": {"tx": radio(measured_density="0.1 mW/cm2")}}


@pytest.mark.parametrize(
    ("code", "module", "raising", "sound"),
    [
        ("tolerance-dropped", device(power="9 ± 2 dBm"), mode(power="8 dBm"), {}),
        (
            "tolerance-dropped",
            device(power="9 ± 2 dBm"),
            mode(power="8 dBm"),
            mode(power="8 ± 0 dBm"),
        ),
        (
            "tolerance-dropped",
            device(power="9 ± 2 dBm") | {"tolerance": "1 dB"},
            mode(power="8 dBm"),
            mode(power="8 dBm", tolerance="1 dB"),
        ),
        ("set-dropped", TWO, {"simultaneous": []}, {"simultaneous": [["b", "a"]]}),
        (
            "set-dropped",
            TWO | {"name": None, "simultaneous": [["a", "b"]]},
            {"simultaneous": []},
            {"simultaneous": [], "radios": {"b": {"drop": True}}},
        ),
        (
            "measurement-without-distance",
            NO_DISTANCE,
            {"separation": "20 cm"},
            {"separation": "20 cm"} | mode(measured_density="0.1 mW/cm2"),
        ),
    ],
)
def test_a_host_is_warned_of_what_it_loses(code, module, raising, sound, host_of):
    assert host_of(module, raising)["warnings"] == [code]
    assert host_of(module, sound)["warnings"] == []
    assert host_of(module, raising, {"accept": {code: "Reviewed"}})["warnings"] == []


def test_a_plain_list_of_radios_has_no_set_to_lose(host_of):
    assert host_of(TWO | {"name": None}, {"simultaneous": []})["warnings"] == []


# 47 CFR 24.232(c) allows 2 W, which is 33.01 dBm.
OVER_CAP = device(band="GSM 1900", frequency=None, power="30 dBm", gain="3.1 dBi", duty_cycle="2/8")
ACCEPTING = {"accept": {"over-cap": "Within tolerance", "duty-without-basis": "The frame"}}


@pytest.mark.parametrize("module", [{}, {"name": None}, {"name": None, "separation": None}])
@pytest.mark.parametrize(
    ("change", "warnings"),
    [
        ({}, []),
        (mode(gain="8 dBi"), ["over-cap"]),
        (mode(duty_cycle="1/8"), ["duty-without-basis"]),
        ({"radios": {"own": radio(duty_cycle="2/8")}}, ["duty-without-basis"]),
    ],
)
def test_a_module_accepts_only_what_it_raises_itself(module, change, warnings, host_of):
    result = host_of(OVER_CAP | ACCEPTING | module, {"separation": "20 cm"}, change)
    assert result["warnings"] == warnings


def test_it_does_so_for_each_of_its_copies_and_company_defaults_for_any_device(host_of):
    assert host_of(OVER_CAP | ACCEPTING, parts=["_module.toml"] * 2)["warnings"] == []
    assert host_of(ACCEPTING, OVER_CAP)["warnings"] == []


@pytest.mark.parametrize(
    ("scope", "is_accepted"),
    [
        ({"radio": "tx", "mode": "main", "figure": "0.0897 dB"}, True),
        ({"radio": "other"}, False),
        ({"mode": "other"}, False),
        ({"figure": "0.05 dB"}, False),
    ],
)
def test_an_acceptance_can_name_what_it_covers(scope, is_accepted, host_of):
    accept = {"over-cap": [{"reason": "Reviewed", **scope}], "duty-without-basis": "The frame"}
    result = host_of(OVER_CAP, {"accept": accept})
    assert result["warnings"] == ([] if is_accepted else ["over-cap"])
    assert ({"code": "over-cap", "reason": "Reviewed"} in result["accepted"]) == is_accepted
