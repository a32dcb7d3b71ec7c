"""Dishes and radar: OET Bulletin 65, equations 11 to 18. Filings are named by their FCC number."""

from math import log10, pi

import pytest

from tests.rules.figures import printed
from tests.support import assessed, device, mode_result, radio

LIGHT_M_MHZ = 299.792458
SURFACE, FEED = "surface", "feed"


def dish(diameter_m, mhz, watts, dbi, percent=None):
    return {
        "diameter": f"{diameter_m} m",
        "frequency": f"{mhz} MHz",
        "power": f"{watts} W",
        "gain": dbi if dbi == "max" else f"{dbi} dBi",
        "efficiency": percent and f"{percent} %",
    }


# SES-LIC-20180501-00417. Its near field ends at 17.112 m, and its far field starts at 41.068 m.
TERMINAL = dish(1.2, LIGHT_M_MHZ / 0.02103807, 87.10, 43.2, 65)
# 0640-EX-ST-2004.
LARGE = dish(2.4, 14_200, 2.17, 49.2)


def details(keys, *names):
    found = mode_result("fcc", "10 m", **keys).details
    return [found[name] for name in names]


def on_axis_w_m2(distance_m, diameter_m, mhz, watts, dbi, percent=None):
    wavelength_m, gain = LIGHT_M_MHZ / mhz, 10 ** (dbi / 10)
    if distance_m >= 0.6 * diameter_m**2 / wavelength_m:
        return watts * gain / (4 * pi * distance_m**2)
    efficiency = percent / 100 if percent else gain * (wavelength_m / (pi * diameter_m)) ** 2
    near = 16 * efficiency * watts / (pi * diameter_m**2)
    return near * min(1, diameter_m**2 / (4 * wavelength_m) / distance_m)


@pytest.mark.parametrize(
    ("keys", "figures"),
    [
        (TERMINAL, ("17.112", "20.023", "41.068", "8.586")),
        # SES-LIC-20100806-01013, which prints 31.641.
        (
            dish(1.35, LIGHT_M_MHZ / 0.0211, 174.19, 44.1, 65),
            ("21.594", "31.64", "51.825", "13.266"),
        ),
    ],
)
def test_regions_of_filed_earth_stations(keys, figures):
    names = "near_field_end_m", "near_field_density", "far_field_start_m", "far_field_density"
    assert details(keys, *names) == printed(*figures)


def test_efficiency_follows_from_the_gain():
    """The filing's 21.70 m for the near field is too low by a factor of π."""
    names = "efficiency", "surface_density", "near_field_density", "near_field_end_m"
    assert details(LARGE, *names) == printed("0.652", "0.192", "0.125", "68.21")


def test_the_surface_has_four_times_the_mean_density():
    """The filing prints half of equation 11."""
    assert details(TERMINAL, "surface_density") == printed("30.805")


def test_the_transition_region():
    """FCC ID SBRFL8310, which takes light to travel at 3e8 m/s and prints W/m²."""
    keys = dish(0.6096, 5800 * LIGHT_M_MHZ / 300, 0.05, 28, 100)
    assert details(keys, "near_field_end_m", "near_field_density") == printed("1.7961", "0.06853")
    assert [mode_result("fcc", "2 m", **keys).value] == printed("0.06154")


def test_the_wavelength_comes_from_the_frequency():
    """SES-LIC-20150612-00353 has it ten times too long, and prints 6.417 m and 3193.637."""
    keys = dish(1.5, 14_250, 522.58, 45)
    assert details(keys, "far_field_start_m", "far_field_density") == printed("64.17", "31.94")


@pytest.mark.parametrize(
    ("watts", "population", "least_m"),
    [
        (87.10, "general", 120.34),
        (87.10, "occupational", 53.82),
        # In the transition region, where the far-field formula would give 38.05 m.
        (8.710, "general", 34.26),
    ],
)
def test_least_distance(watts, population, least_m):
    keys = TERMINAL | {"power": f"{watts} W", "population": population}
    assert mode_result("fcc", "10 m", **keys).min_distance_cm / 100 == pytest.approx(
        least_m, abs=0.01
    )
    solved = mode_result("fcc", "min", **keys)
    assert solved.separation_cm / 100 == pytest.approx(least_m, abs=0.01)
    assert solved.verdict == "complies"


def test_a_dish_under_the_limit_all_along_its_axis_has_no_least_distance():
    mode = mode_result("fcc", "1 m", **LARGE)
    assert (mode.method, mode.verdict, mode.min_distance_cm) == ("aperture", "complies", None)


def test_a_pass_just_short_of_the_far_field_is_no_promise_beyond():
    """At 41 m the density is 0.985 mW/cm². It steps up to 1.011 where the far field starts."""
    keys = TERMINAL | {"power": "10.26 W", "efficiency": None}
    assessment = assessed(device("41.05 m", ["fcc"], **keys))
    assert assessment.rule_sets["fcc"].verdict == "complies"
    reach_m = (10.26 * 10**4.32 / (4 * pi * 10)) ** 0.5
    assert assessment.conditions["fcc"].distance_cm == pytest.approx(100 * reach_m + 0.05, abs=0.05)
    assert "exceeds-farther-out" in {finding.code for finding in assessment.findings}


def test_a_dish_above_its_gains_efficiency_passes_from_where_the_far_field_starts():
    keys = TERMINAL | {"power": "10 W", "efficiency": "100 %"}
    assert mode_result("fcc", "min", **keys).separation_cm == pytest.approx(4106.9)


def test_least_distance_covers_a_band_whose_limit_rises_past_the_near_field():
    """RSS-102 allows 9.04 W/m² at 5150 MHz and 9.83 at 5850 MHz. The near field has 9.5."""
    watts = 9.5 * pi / (16 * 0.6)
    keys = dish(1, "5150-5850", watts, 32, 60)
    least_cm = mode_result("ised", "1 m", **keys).min_distance_cm
    assert mode_result("ised", f"{least_cm} cm", **keys).verdict == "complies"


@pytest.mark.parametrize("distance_m", [5, 17.1, 17.2, 30, 41, 41.1, 60])
def test_largest_gain_holds_at_the_separation_and_beyond(distance_m):
    def highest_w_m2(dbi):
        reach_m = (distance_m, max(distance_m, 0.6 * 1.2**2 * 14_250 / LIGHT_M_MHZ))
        return max(on_axis_w_m2(d, 1.2, 14_250, 20, dbi) for d in reach_m)

    dbi = mode_result("fcc", f"{distance_m} m", **dish(1.2, 14_250, 20, 43.2)).max_gain_dbi
    assert highest_w_m2(dbi) == pytest.approx(10)
    solved = mode_result("fcc", f"{distance_m} m", **dish(1.2, 14_250, 20, "max"))
    assert dbi - 0.01 < solved.gain_dbi <= dbi
    assert solved.verdict == "complies"


@pytest.mark.parametrize("percent", [None, 50])
def test_a_solved_gain_is_one_that_the_dish_can_have(percent):
    """With more, its efficiency and so its near field would be higher than calculated."""
    most_dbi = 10 * log10((percent or 100) / 100 * (pi * 1.2 * 14_250 / LIGHT_M_MHZ) ** 2)
    mode = mode_result("fcc", "5 m", **dish(1.2, 14_250, 1, "max", percent))
    assert most_dbi - 0.01 < mode.gain_dbi <= most_dbi


def test_a_declared_gain_that_passes_is_not_above_the_largest():
    assert mode_result("fcc", "200 m", **TERMINAL).max_gain_dbi >= 43.2


@pytest.mark.parametrize("percent", [None, 90])
@pytest.mark.parametrize("distance_m", [10, 16, 25, 38, 50])
def test_a_band_has_the_density_of_its_worst_frequency(distance_m, percent):
    highest = max(
        on_axis_w_m2(distance_m, 1.2, mhz, 5, 42, percent) for mhz in range(12_000, 15_001)
    )
    mode = mode_result("eu", f"{distance_m} m", **dish(1.2, "12000-15000", 5, 42, percent))
    assert mode.value == pytest.approx(highest, rel=2e-4)


@pytest.mark.parametrize(
    ("keys", "regions"),
    [
        ({}, {FEED}),
        ({"power": "15 W"}, {SURFACE, FEED}),
        ({"power": "10 mW", "feed_diameter": "10 cm"}, set()),
        ({"power": "30 mW", "feed_diameter": "10 cm"}, {FEED}),
    ],
)
def test_the_surface_and_the_feed_are_conditions_and_no_verdict(keys, regions):
    conditions = assessed(device("10 m", ["fcc"], **LARGE | keys)).conditions["fcc"]
    assert set(conditions.keep_out) == regions


def test_the_surface_is_held_to_the_lowest_limit_in_the_band():
    """It has 9.5 W/m², and the axis is worst at 5850 MHz, where RSS-102 allows 9.83."""
    keys = dish(1, "5150-5850", 9.5 * pi / 16, 32, 60)
    assert SURFACE in assessed(device("7 m", ["ised"], **keys)).conditions["ised"].keep_out


def test_a_pulsed_radar():
    """RF Essentials' worked example: 1 MW for 6 µs at 300 Hz, with 1800 W and 189 m."""
    keys = {"frequency": "2800 MHz", "power": "1000 kW", "gain": "34 dBi", "duty_cycle": "0.18 %"}
    mode = mode_result("fcc", "200 m", **keys)
    assert [mode.power_mw / 1000, mode.min_distance_cm / 100] == printed("1800", "189.68")


def test_an_airborne_radar():
    """Bendix/King RDR 2100 manual: 40 kW for 1.5 µs at 400 Hz. AC 20-68B allows 100 W/m²."""
    keys = {"frequency": "9375 MHz", "power": "40 kW", "gain": "30 dBi"}
    mode = mode_result("fcc", "4.37 m", duty_cycle="1.5 µs per 2.5 ms", **keys)
    assert [mode.power_mw / 1000, mode.value] == printed("24.0", "10.00")


def test_the_eu_limits_a_dishs_pulse():
    """Recommendation 1999/519/EC, annex III: 1000 times the level while transmitting."""
    keys = dish(1.2, 9400, 25_000, 39) | {"duty_cycle": "0.01 %"}
    assert mode_result("eu", "5 m", **keys).ratio == pytest.approx(
        on_axis_w_m2(5, 1.2, 9400, 25_000, 39) / 10_000
    )


LINK = {"frequency": "18 GHz", "power": "27 dBm", "gain": "38.5 dBi", "diameter": "0.6 m"}


@pytest.mark.parametrize(("power", "distance_cm"), [("0 dBm", 20), ("38 dBm", 28.8)])
def test_the_least_distance_of_a_set_follows_the_true_sum(power, distance_cm):
    """OET 65, equations 13 and 15: the near field has 0.392 mW/cm², so the radio may add 0.608."""
    declaration = device("min", radios={"link": radio(**LINK), "small": radio(power=power)})
    assert assessed(declaration).separation_cm == distance_cm


@pytest.mark.parametrize(("sets", "regions"), [(None, ("surface", "feed")), ([], ("feed",))])
def test_carriers_add_up_at_the_surface_of_one_dish(sets, regions):
    """OET 65, equation 11: each gives 4 × 0.501 W / 0.2827 m², or 0.709 mW/cm²."""
    declaration = device(radios={"v": radio(**LINK), "h": radio(**LINK)}) | {"simultaneous": sets}
    assert assessed(declaration).conditions["fcc"].keep_out == regions


def test_an_antenna_is_listed_only_for_the_modes_that_were_assessed_on_its_kind():
    """As a point source, the link's 0.5 W on 20 dBi would give 10 mW/cm² at 20 cm."""
    plain = {"name": "beacon", "frequency": "18 GHz", "power": "1 mW", "gain": "20 dBi"}
    declaration = device(radios={"tx": {"modes": [{"name": "link", **LINK}, plain]}})
    listed = assessed(declaration).to_dict()["assessments"]["fcc"]["conditions"]["antennas"]
    assert [(a["max_gain_dbi"], a["modes"]) for a in listed] == [(38.5, ["link"]), (20, ["beacon"])]
