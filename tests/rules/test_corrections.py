"""Rules that depend on more than a mode's power. Expected figures are worked by hand."""

from math import pi

import pytest

from mkdocs_rfexposure import DeclarationError
from tests.support import assessed, device, load, mode_result, radio

AT_20_CM = 4 * pi * 400


def findings(declaration):
    return {finding.code: finding.level for finding in assessed(declaration).findings}


@pytest.mark.parametrize("band", ["U-NII-1", "Wi-Fi 5 GHz", "Wi-Fi 6 GHz", "U-NII-7"])
@pytest.mark.parametrize(("rule", "limit"), [("fcc", 1), ("fcc-d01", 1), ("eu", 50)])
def test_a_unii_band_has_the_general_limits_in_the_united_states(band, rule, limit):
    # 47 CFR 2.1091(d)(1).
    result = mode_result(rule, frequency=None, band=band, population="occupational")
    assert result.limit == pytest.approx(limit, rel=0.04)


def test_a_bare_unii_frequency_may_be_another_service():
    declaration = device(frequency="5800 MHz", population="occupational")
    assert assessed(declaration).rule_sets["fcc"].modes[0].limit == 5
    assert findings(declaration)["occupational-in-unii"] == "info"


@pytest.mark.parametrize(
    ("method", "total", "verdict"),
    [
        ("sar-exemption", 10_000 / AT_20_CM + 1000 / 3060, "needs-evaluation"),
        ("mpe", 11_000 / AT_20_CM / 5, "complies"),
    ],
)
def test_a_sum_with_an_exempt_term_has_the_general_limits(method, total, verdict):
    # 47 CFR 1.1307(b)(3)(ii)(B).
    radios = {"a": radio(power="10 W"), "b": radio(power="1 W", method={"fcc": method})}
    (result,) = assessed(device(radios=radios) | {"population": "occupational"}).rule_sets.values()
    assert (result.sets[0].sum, result.verdict) == (pytest.approx(total), verdict)


def test_a_solved_gain_fits_a_mixed_sum():
    exempt = radio(power="1530 mW", method={"fcc": "sar-exemption"})
    radios = {"a": radio(power="1 W", gain="max", population="occupational"), "b": exempt}
    # Half of the general limit is left: 4π × 400 / 2 mW over 1 W is 4.00 dB.
    assert assessed(device(radios=radios)).rule_sets["fcc"].modes[0].gain_dbi == 4


def test_a_pinned_milliwatt_in_a_sum_is_pointed_out():
    radios = {"a": radio(), "b": radio(power="0.1 mW", method={"fcc": "1mw"})}
    assert findings(device(radios=radios))["one-milliwatt-in-sum"] == "info"


@pytest.mark.parametrize(("duty", "share"), [("0.01 %", 0.001), ("0.1 %", 0.001), ("1 %", 0.01)])
def test_the_eu_limits_a_pulse_to_1000_times_the_level(duty, share):
    result = mode_result("eu", "1 m", frequency="9.4 GHz", power="1000 kW", duty_cycle=duty)
    assert result.ratio == pytest.approx(1e6 * share / (4 * pi) / 10)


def test_a_measured_mean_does_not_hide_a_pulse():
    result = mode_result("eu", measured_density="5 W/m2", duty_cycle="0.01 %")
    assert (result.ratio, result.verdict) == (pytest.approx(5), "exceeds")


@pytest.mark.parametrize("rule", ["ised", "ised-5", "eu"])
@pytest.mark.parametrize(
    ("frequency", "verdict"), [("9-14 MHz", "needs-evaluation"), ("10-14 MHz", "complies")]
)
def test_a_sar_does_not_settle_nerve_stimulation(rule, frequency, verdict):
    assert (
        mode_result(rule, "0 cm", frequency=frequency, measured_sar="0.1 W/kg").verdict == verdict
    )


@pytest.mark.parametrize(
    ("frequency", "level"), [("125 kHz", "warning"), ("13.56 MHz", "info"), ("433 MHz", None)]
)
def test_a_field_strength_inside_the_near_field(frequency, level):
    declaration = device(frequency=frequency, power=None, field_strength="60 dBuV/m at 3 m")
    assert findings(declaration).get("field-strength-near-field") == level


@pytest.mark.parametrize(
    ("rule", "mode", "duty"),
    [
        ("fcc", {"duty_cycle": "40 s per 24 h"}, 40 / 1800),
        ("fcc", {"duty_cycle": "40 s per 24 h", "population": "occupational"}, 40 / 360),
        ("fcc", {"duty_cycle": "100 s per 14 min"}, 300 / 1800),
        ("fcc", {"duty_cycle": "2 h per 24 h"}, 1),
        ("fcc", {"duty_cycle": ["40 s per 24 h", "2/8"]}, 10 / 1800),
        # All ten seconds can fall inside the forty.
        ("fcc", {"duty_cycle": ["10 s per 60 s", "40 s per 24 h"]}, 10 / 1800),
        ("ised", {"duty_cycle": "40 s per 24 h"}, 40 / 360),
        ("ised", {"duty_cycle": "1 s per h", "frequency": "60 GHz"}, 60_000**1.2 / 616_000 / 60),
        ("eu", {"duty_cycle": "1 s per h", "frequency": "24-28 GHz"}, 28**1.05 / 68 / 60),
    ],
)
def test_duty_counts_over_the_averaging_time(rule, mode, duty):
    assert mode_result(rule, **mode).power_mw == pytest.approx(10 * duty)


@pytest.mark.parametrize(("duty", "level"), [("0.5 %", "info"), ("1 s per 24 h", None)])
def test_a_small_duty_without_a_period(duty, level):
    assert findings(device(duty_cycle=duty)).get("duty-without-period") == level


@pytest.mark.parametrize(("frequency", "cap_dbm"), [("3550-3700 MHz", 23), ("3700-3800 MHz", 30)])
def test_n78_has_the_cap_of_n48_inside_it(frequency, cap_dbm):
    # 47 CFR 96.41(b) and 27.50(j)(3).
    result = mode_result(band="n78", frequency=frequency, power="20 dBm")
    assert result.max_gain_cap_dbi == pytest.approx(cap_dbm - 20)


@pytest.mark.parametrize(
    ("name", "span"),
    [
        ("LTE 8", (880, 915)),
        ("n28", (703, 748)),
        ("NR n260", (37_000, 40_000)),
        ("WCDMA Band II", (1850, 1910)),
        ("UMTS B1", (1920, 1980)),
        ("GSM 1800", (1710, 1785)),
    ],
)
def test_uplinks_by_name(name, span):
    # 3GPP TS 36.101 and 38.104, as reprinted.
    assert load(device(frequency=None, band=name)).modes[0].spans == (span,)


@pytest.mark.parametrize("name", ["LTE 9", "LTE 46", "NR n79", "GSM 450", "U-NII-9", "WCDMA IX"])
def test_another_band_number_is_never_suggested(name):
    with pytest.raises(DeclarationError) as refusal:
        load(device(frequency=None, band=name))
    assert "Did you mean" not in str(refusal.value)
    assert "frequency" in str(refusal.value)
