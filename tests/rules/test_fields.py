"""Measured E and H. No worked report is public, so ratios are worked by hand from the tables."""

from math import pi, sqrt

import pytest

from tests.support import assessed, device, mode_result, radio

READINGS = {"e": "1 V/m", "h": "0.01 A/m"}
LIMITS = (
    "e_heating_limit_v_m",
    "h_heating_limit_a_m",
    "e_stimulation_limit_v_m",
    "h_stimulation_limit_a_m",
)
A_M_PER_UT = 1e-6 / (4e-7 * pi)


def coil(mhz, **readings):
    keys = {"frequency": f"{mhz} MHz", "measured_field": READINGS | readings}
    return keys | {"power": None, "gain": None}


def result(rule, *modes, separation="20 cm"):
    radios = {f"r{i}": radio(**mode) for i, mode in enumerate(modes)}
    return assessed(device(separation, [rule], radios)).rule_sets[rule]


def limits(rule, mhz, population="general"):
    details = mode_result(rule, population=population, **coil(mhz)).details
    return [details[name] for name in LIMITS]


@pytest.mark.parametrize(
    ("rule", "mhz", "expected"),
    [
        # KDB 680106 D01 v04 under 300 kHz, and 47 CFR 1.1310(e)(1) above.
        ("fcc", 0.099, [None, None, 83, 90]),
        ("fcc", 0.1, [614, 1.63, None, None]),
        ("fcc", 1.34, [614, 1.63, None, None]),
        ("fcc-d01", 6.78, [824 / 6.78, 2.19 / 6.78, None, None]),
        ("fcc", 13.56, [60.77, 0.1615, None, None]),
        ("fcc", 300, [27.5, 0.073, None, None]),
        # Health Canada, Safety Code 6 (2015).
        ("ised", 0.003, [None, None, 83, 90]),
        ("ised", 0.128, [None, 0.73 / 0.128, 83, 90]),
        ("ised-5", 6.78, [87 / sqrt(6.78), 0.73 / 6.78, 83, 90]),
        ("ised", 13.56, [27.46, 0.0728, None, None]),
        # Recommendation 1999/519/EC, annexes III and IV.
        ("eu", 0.05, [None, None, 87, 5]),
        ("eu", 0.128, [87 / sqrt(0.128), 0.73 / 0.128, 87, 5]),
        ("uk", 6.78, [87 / sqrt(6.78), 0.73 / 6.78, 87, 5]),
        ("nz", 13.56, [28, 0.073, None, None]),
        # ICNIRP 2020, tables 5 and 8.
        ("au", 1, [300, 2.2, 83, 21]),
        ("au", 13.56, [48.37, 0.16224, None, None]),
        ("au", 146, [27.7, 0.073, None, None]),
        # Japan's Radio Act Enforcement Regulations, table 2-3-3.
        ("jp", 0.05, [None, None, 83, 21]),
        ("jp", 1, [275, 2.18, 83, 21]),
        ("jp", 3.5, [235.43, 2.18 / 3.5, 83, 21]),
        ("jp", 7, [117.71, 2.18 / 7, 83, 21]),
        ("jp", 28, [29.43, 2.18 / 28, None, None]),
        ("jp", 300, [27.453, 0.0728, None, None]),
        ("jp", 1500, [61.387, 0.16287, None, None]),
    ],
)
def test_limits_for_the_public(rule, mhz, expected):
    assert limits(rule, mhz) == [x and pytest.approx(x, rel=1e-4) for x in expected]


@pytest.mark.parametrize(
    ("rule", "mhz", "expected"),
    [
        # The sources above, and for the EU, Directive 2013/35/EU, annexes II and III.
        ("fcc", 0.128, [614, 1.63, None, None]),
        ("fcc", 13.56, [1842 / 13.56, 4.89 / 13.56, None, None]),
        ("ised", 1.2, [None, 1.6 / 1.2, 170, 180]),
        ("ised", 4, [96.5, 0.4, 170, 180]),
        ("eu", 0.5, [610, 4 * A_M_PER_UT, 170, 100 * A_M_PER_UT]),
        ("uk", 5, [122, 0.4 * A_M_PER_UT, 170, 100 * A_M_PER_UT]),
        ("eu", 13.56, [61, 0.2 * A_M_PER_UT, None, None]),
        ("au", 1, [660, 4.9, 170, 80]),
        ("jp", 1, [275, 2.18, 83, 21]),
    ],
)
def test_limits_for_workers(rule, mhz, expected):
    assert limits(rule, mhz, "occupational") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rule", "heating", "stimulation"),
    [("fcc", 0.0941, 0), ("ised", 0.00769, 1 / 83), ("eu", 0.00769, 0.1)],
)
def test_a_charger_has_the_greater_of_two_ratios(rule, heating, stimulation):
    mode = mode_result(rule, **coil(0.128, h="0.5 A/m"))
    found = [mode.details["heating_ratio"], mode.details["stimulation_ratio"], mode.ratio]
    assert found == pytest.approx([heating, stimulation, max(heating, stimulation)], rel=1e-3)
    assert (mode.method, mode.verdict) == ("field", "complies")


def test_a_band_across_100_khz_meets_the_limits_of_both_sides():
    assert mode_result(**coil("0.09-0.11", h="2 A/m")).ratio == pytest.approx((2 / 1.63) ** 2)
    assert mode_result(**coil("0.09-0.11", e="100 V/m")).ratio == pytest.approx(100 / 83)


def test_a_band_is_held_to_a_limit_that_dips_inside_it():
    assert mode_result("eu", **coil("9-11", e="27.8 V/m")).ratio == pytest.approx(
        (27.8 / (87 / sqrt(10))) ** 2
    )


def test_duty_gives_a_reading_no_relief():
    assert mode_result("ised", duty_cycle="1 %", **coil(0.05, h="91 A/m")).verdict == "exceeds"


@pytest.mark.parametrize(
    ("rule", "separation", "mode", "verdict"),
    [
        ("fcc", "20 cm", coil(0.128, e=None), "complies"),
        ("fcc", "20 cm", coil(1, e=None), "needs-evaluation"),
        ("fcc", "20 cm", coil(0.128, h=None), "needs-evaluation"),
        ("eu", "20 cm", coil(0.128, e=None), "needs-evaluation"),
        ("eu", "20 cm", coil(0.128, e=None, h="6 A/m"), "exceeds"),
        ("fcc", "20 cm", coil(915), "needs-evaluation"),
        ("au", "20 cm", coil(0.05), "needs-evaluation"),
        ("au", "20 cm", coil(2450), "needs-evaluation"),
        ("nz", "20 cm", coil(0.128) | {"population": "occupational"}, "needs-evaluation"),
        ("fcc", "5 cm", coil(0.128), "complies"),
        ("fcc", "5 cm", coil(13.56), "needs-evaluation"),
        ("eu", "5 cm", coil(13.56), "complies"),
        ("eu", "20 cm", coil(868), "complies"),
        *((rule, "5 mm", coil(868), "needs-evaluation") for rule in ("ised", "eu", "au", "jp")),
    ],
)
def test_what_readings_can_settle(rule, separation, mode, verdict):
    assert mode_result(rule, separation, **mode).verdict == verdict


def test_stimulation_adds_up_unsquared():
    """Recommendation 1999/519/EC, annex IV: 3 / 5 twice, though heating stays under 0.6."""
    (both,) = result("eu", coil(0.125, h="3 A/m"), coil(0.128, h="3 A/m")).sets
    assert (both.sum, both.verdict) == (pytest.approx(1.2), "exceeds")


def test_other_radios_enter_the_sum_for_heating_only():
    wifi = {"power": "1 W"}
    (both,) = result("eu", coil(0.128, h="4 A/m"), wifi).sets
    assert both.sum == pytest.approx(4 / 5)
    (both,) = result("eu", coil(0.128, h="4 A/m"), wifi | {"power": "3 W"}).sets
    assert both.sum == pytest.approx((4 * 0.128 / 0.73) ** 2 + 3 / (4 * pi * 0.2**2) / 10)
    assert both.verdict == "exceeds"


def test_nfc_beside_wifi_under_icnirp_2020():
    (both,) = result("au", coil(13.56, h="0.05 A/m"), {"power": "100 mW", "gain": "3 dBi"}).sets
    assert both.sum == pytest.approx(0.09498 + 0.03969, abs=1e-5)


@pytest.mark.parametrize(
    ("h", "words"), [("0.81 A/m", "are under"), ("0.815 A/m", "must be asked")]
)
def test_half_the_limit_is_of_the_field_itself(h, words):
    """KDB 680106 D01."""
    (note,) = (n.text for n in result("fcc", coil(0.128, h=h)).notes if "half" in n.text)
    assert words in note


@pytest.mark.parametrize(
    ("rule", "mhz", "separation", "is_doubted"),
    [
        ("fcc", 0.128, "20 cm", True),
        ("fcc", 13.56, "20 cm", False),
        ("ised", 13.56, "20 cm", True),
        ("eu", 0.128, "20 cm", False),
        ("eu", 0.128, "5 cm", True),
        ("au", 0.128, "20 cm", True),
    ],
)
def test_unconfirmed_limits_say_so(rule, mhz, separation, is_doubted):
    notes = result(rule, coil(mhz), separation=separation).notes
    assert any(note.unconfirmed for note in notes) == is_doubted


def test_readings_in_other_units():
    """Kathrein's reader manual prints the EU's levels at 868 MHz in dBV/m and dBA/m."""
    details = mode_result("eu", **coil(868, e="32.15 dBV/m", h="-19.25 dBA/m")).details
    assert details["e_v_m"] == pytest.approx(1.375 * sqrt(868), rel=2e-4)
    assert details["h_a_m"] == pytest.approx(0.0037 * sqrt(868), rel=2e-4)
    for h in ("1 µT", "1 uT", "0.001 mT", "1000 nT", "120 dBpT", "118.016 dBµA/m"):
        assert mode_result(**coil(0.128, h=h)).details["h_a_m"] == pytest.approx(0.7958, rel=1e-4)


def pad(frequency="140 kHz", h="0.5 A/m"):
    return radio(frequency=frequency, measured_field={"e": "1 V/m", "h": h})


@pytest.mark.parametrize(
    ("declaration", "must_ask"),
    [
        (device(radios={"a": pad()}), False),
        (device("19 cm", radios={"a": pad()}), True),
        (device(radios={"a": pad("6.78 MHz", "0.01 A/m")}), True),
        (device(radios={"a": pad(), "b": pad()}), True),
        (device(radios={"a": pad(), "b": pad()}) | {"simultaneous": []}, False),
    ],
)
def test_a_charger_needs_no_inquiry_only_within_kdb_680106(declaration, must_ask):
    """Half of 1.63 A/m is 0.815, for all coils together, under 1 MHz and from 20 cm."""
    (note,) = (n.text for n in assessed(declaration).rule_sets["fcc"].notes if "half" in n.text)
    assert ("the FCC must be asked" in note) == must_ask
