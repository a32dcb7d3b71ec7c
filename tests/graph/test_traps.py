"""Devices that a careless calculation passes. Each is worked by hand from the clause it names."""

from math import pi

import pytest

from tests.rules.figures import pinned
from tests.support import ORACLE_RULES, assessed, device, mode_result, radio

SPHERE_CM2 = 4 * pi * 20**2
BLUETOOTH = "2402-2480 MHz"


def test_radios_that_pass_alone_exceed_together():
    """47 CFR 1.1307(b)(3)(ii)(B). With no `simultaneous`, all radios are on together."""
    radios = {
        "lte": radio(frequency="699-716 MHz", power="31.5 dBm"),
        "wifi": radio(frequency="2412-2462 MHz", power="30 dBm", gain="4 dBi"),
    }
    result = assessed(device(radios=radios)).rule_sets["fcc"]
    assert [mode.verdict for mode in result.modes] == ["complies", "complies"]
    assert result.sets[0].sum == pytest.approx((10**3.15 / 0.466 + 10**3.4) / SPHERE_CM2)
    assert result.verdict == "exceeds"


def test_the_lowest_limit_of_a_band_is_not_at_its_low_edge():
    """47 CFR 1.1310, Table 1: 0.266 mW/cm² at 26 MHz, and 0.2 from 30 MHz."""
    assert mode_result("fcc", "3 m", frequency="26-32 MHz").limit == pytest.approx(0.2)


def test_rule_sets_disagree_about_one_radio():
    """Each rule set's threshold for 2480 MHz at 5 mm."""
    assessment = assessed(device("5 mm", ORACLE_RULES, frequency=BLUETOOTH, power="3.5 mW"))
    found = {rule: (r.modes[0].limit, r.verdict) for rule, r in assessment.rule_sets.items()}
    assert found == {
        "fcc": (pytest.approx(2.7172, abs=5e-5), "needs-evaluation"),
        "fcc-d01": (3, "exempt"),
        "ised": (pytest.approx(3 - 30 / 1050), "needs-evaluation"),
        "ised-5": (pytest.approx(4 - 60 / 1050), "exempt"),
        "eu": (20, "exempt"),
    }
    assert assessment.verdict == "needs-evaluation"


@pytest.mark.parametrize(("power", "verdict"), [(3.06, "exempt"), (3.060001, "needs-evaluation")])
def test_equality_passes_and_nothing_more(power, verdict):
    """47 CFR 1.1307(b)(3)(i)(B): 3060 mW."""
    mode = pinned("fcc", "sar-exemption", 2450, 30, power=f"{power} W", gain="2.15 dBi")
    assert mode.verdict == verdict


def test_a_high_gain_antenna_is_not_exempt_by_its_conducted_power():
    """OET Bulletin 65, equation 3."""
    mode = mode_result(power="0.5 W", gain="20 dBi")
    assert (mode.method, mode.verdict) == ("mpe", "exceeds")
    assert mode.value == pytest.approx(50_000 / SPHERE_CM2)


def test_a_lossy_antenna_does_not_lower_the_power_compared():
    """47 CFR 1.1307(b)(3)(i)(B): the greater of power and ERP."""
    mode = mode_result("fcc", "5 mm", frequency="2480 MHz", power="4 mW", gain="-3 dBi")
    assert (mode.value, mode.verdict) == (pytest.approx(4), "needs-evaluation")


def test_a_portable_is_not_cleared_by_the_far_field_formula():
    """47 CFR 2.1093(d)(1). The formula would give 0.92 mW/cm²."""
    mode = mode_result("fcc", "5 mm", frequency=BLUETOOTH, power="2.9 mW")
    assert (mode.method, mode.verdict) == ("sar-exemption", "needs-evaluation")


@pytest.mark.parametrize(("method", "mhz", "cm"), [("mpe", 2450, 10), ("mpe-exemption", 146, 30)])
def test_no_method_steps_in_for_a_pinned_one_that_does_not_apply(method, mhz, cm):
    """47 CFR 2.1091(b) asks for 20 cm; 1.1307(b)(3)(i)(C) for λ/2π, here 32.7 cm."""
    mode = pinned("fcc", method, mhz, cm, power="0.1 mW")
    assert (mode.method, mode.ratio, mode.verdict) == (None, None, "needs-evaluation")


def test_an_exemption_does_not_hide_a_measurement_over_the_limit():
    """47 CFR 1.1310(c): 1.6 W/kg."""
    mode = mode_result("fcc", "10 mm", power="5 mW", measured_sar="1.7 W/kg")
    assert (mode.method, mode.verdict) == ("measured", "exceeds")
    assert mode.ratio == pytest.approx(1.7 / 1.6)


@pytest.mark.parametrize(
    ("separation", "power", "verdict"),
    [("5 mm", "1.5 mW", "needs-evaluation"), ("0 mm", "0.5 mW", "exempt")],
)
def test_one_milliwatt_mixes_only_within_a_low_power_set(separation, power, verdict):
    """47 CFR 1.1307(b)(3)(i)(A) and (ii)(A)."""
    radios = {
        "nfc": radio(frequency="13.56 MHz", power="0.2 mW"),
        "ble": radio(frequency=BLUETOOTH, power=power),
    }
    result = assessed(device(separation, radios=radios)).rule_sets["fcc"]
    assert [mode.verdict for mode in result.modes] == ["exempt", "exempt"]
    assert (result.modes[0].method, result.sets[0].sum, result.verdict) == ("1mw", None, verdict)
