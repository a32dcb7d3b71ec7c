"""Sums for radios that are on together, worked by hand from each rule."""

from math import pi, sqrt

import pytest

from tests.support import assessed, device, radio

SPHERE_CM2 = 4 * pi * 20**2
NFC = {"frequency": "13.56 MHz"}


def together(rule, separation, *modes, **keys):
    radios = {f"r{index}": radio(**mode) for index, mode in enumerate(modes)}
    (found,) = assessed(device(separation, [rule], radios) | keys).rule_sets[rule].sets
    return found


def test_a_lone_radio_forms_no_set():
    assert not assessed(device()).rule_sets["fcc"].sets


def test_radios_declared_apart_are_not_added():
    declaration = device(radios={"a": radio(power="3 W"), "b": radio(power="3 W")})
    assert assessed(declaration).verdict == "exceeds"
    assert assessed(declaration | {"simultaneous": []}).verdict == "complies"


@pytest.mark.parametrize(
    ("second", "verdict"), [("1060", "exempt"), ("1060.01", "needs-evaluation")]
)
def test_a_sum_of_exactly_one_passes(second, verdict):
    """47 CFR 1.1307(b)(3)(ii)(B), with a threshold of 3060 mW."""
    modes = {"power": "2000 mW"}, {"power": f"{second} mW"}
    assert together("fcc", "30 cm", *modes, method={"fcc": "sar-exemption"}).verdict == verdict


@pytest.mark.parametrize(("watts", "verdict"), [(1, "complies"), (2.5, "needs-evaluation")])
def test_an_evaluation_beside_an_exemption(watts, verdict):
    mode = {"power": f"{watts} W"}
    found = together("fcc", "20 cm", mode, mode | {"method": {"fcc": "sar-exemption"}})
    assert found.sum == pytest.approx(1000 * watts * (1 / SPHERE_CM2 + 1 / 3060))
    assert found.verdict == verdict


@pytest.mark.parametrize(
    ("powers_mw", "spacing", "verdict"),
    [
        ((0.5, 0.499), None, "exempt"),
        ((0.5, 0.5), None, "needs-evaluation"),
        ((1, 1), "2 cm", "exempt"),
        ((1, 1), "1.99 cm", "needs-evaluation"),
        ((1.001, 0.1), "2 cm", "needs-evaluation"),
    ],
)
def test_low_power_sets(powers_mw, spacing, verdict):
    """47 CFR 1.1307(b)(3)(ii)(A)."""
    modes = [NFC | {"power": f"{mw} mW"} for mw in powers_mw]
    found = together("fcc", "0 mm", *modes, antenna_spacing=spacing)
    assert (found.sum, found.verdict) == (None, verdict)


def test_low_power_does_not_excuse_evaluations_that_sum_over_one():
    measured = {"power": "0.1 mW", "measured_sar": "1 W/kg"}
    found = together("fcc", "0 mm", measured, measured, NFC | {"power": "0.1 mW"})
    assert found.verdict == "needs-evaluation"


def test_a_pinned_one_milliwatt_exemption_counts_its_power():
    pinned = NFC | {"power": "0.4 mW", "method": {"fcc": "1mw"}}
    found = together("fcc", "30 cm", pinned, {"power": "1 W"})
    assert found.sum == pytest.approx(0.4 + 1000 / (4 * pi * 30**2))


@pytest.mark.parametrize(
    ("rule", "separation", "mode", "term"),
    [
        ("fcc-d01", "5 mm", {"power": "4.4 mW"}, 4.4 / 5 * sqrt(2.45) / 7.5 / 1.6),
        ("fcc-d01", "5 mm", {"body": "extremity"}, 10 / 5 * sqrt(2.45) / 18.75 / 4),
        ("fcc-d01", "5 mm", {"power": "4 mW", "population": "occupational"}, sqrt(2.45) / 15),
        ("fcc-d01", "60 mm", {}, 0.4 / 1.6),
        ("fcc-d01", "60 mm", {"body": "extremity"}, 1 / 4),
        ("fcc-d01", "5 mm", {"frequency": "10 MHz"}, 0.25 * 10 / 474),
        ("ised", "5 mm", {"power": "2 mW"}, 0.25 * 2 / 3),
        ("ised-5", "5 mm", {"power": "1 mW"}, 1 / 4),
        ("ised", "5 mm", {"frequency": "8 GHz", "power": "0.5 mW"}, 0.05),
        ("ised-5", "5 mm", {"frequency": "8 GHz", "power": "0.5 mW"}, 0.05),
        ("eu", "5 mm", {"power": "8 mW"}, 8 / 20),
    ],
)
def test_terms_of_exempt_modes(rule, separation, mode, term):
    """KDB 447498 D01 4.3.2; RSS-102 Issue 6, 7.1.8; ISED Notice 2021-DRS0005; EN 62479."""
    found = together(rule, separation, mode, mode)
    assert (found.sum, found.verdict) == (pytest.approx(2 * term), "exempt")


@pytest.mark.parametrize(
    ("rule", "missed"),
    [("fcc-d01", {}), ("ised", {}), ("ised", {"frequency": "8 GHz", "power": "2 mW"})],
)
def test_a_missed_exemption_gives_no_scaled_down_term(rule, missed):
    found = together(rule, "5 mm", missed, {"power": "1 mW"})
    assert (found.sum, found.verdict) == (None, "needs-evaluation")


def test_a_band_across_100_mhz_gives_the_largest_term_of_its_channels():
    """KDB 447498 D01: the index is worst at 450 MHz, but the term is largest under 100 MHz."""
    wide = {"frequency": "90-450 MHz", "power": "550 mW"}
    found = together("fcc-d01", "50 mm", wide, {"measured_sar": "3.2 W/kg"}, body="extremity")
    assert found.sum == pytest.approx(0.25 * 550 / 593 + 3.2 / 4, rel=1e-5)
    assert found.verdict == "needs-evaluation"


def test_a_measurement_of_zero_is_still_an_evaluation():
    found = together("fcc", "5 mm", {"measured_sar": "0 W/kg"}, {"power": "2 mW"})
    assert found.verdict == "complies"
