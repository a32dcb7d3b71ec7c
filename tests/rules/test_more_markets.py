"""The United Kingdom, Australia, New Zealand and Japan."""

from math import sqrt

import pytest

from tests.rules.figures import pinned, printed
from tests.support import assessed, device, mode_result, radio

POPULATIONS = ("general", "occupational")


@pytest.mark.parametrize(
    ("rule", "mhz", "public", "workers"),
    [
        # Recommendation 1999/519/EC, and SI 2016/588 for workers.
        ("uk", 146, 2, 61**2 / 377),
        ("uk", 900, 4.5, 90**2 / 377),
        ("uk", 28_000, 10, 50),
        # ICNIRP 1998, tables 6 and 7.
        ("nz", 10, 2, 10),
        ("nz", 900, 4.5, 22.5),
        ("nz", 2450, 10, 50),
        # ICNIRP 2020, table 5.
        ("au", 30.1, 2, 10),
        ("au", 1000, 5, 25),
        ("au", 300_000, 10, 50),
        # Radio Act Enforcement Regulations, table 2-3-3, in mW/cm².
        ("jp", 30.1, 0.2, 0.2),
        ("jp", 900, 0.6, 0.6),
        ("jp", 300_000, 1, 1),
    ],
)
def test_power_density_limits(rule, mhz, public, workers):
    limits = [pinned(rule, "mpe", mhz, 20, population=p).limit for p in POPULATIONS]
    assert limits == pytest.approx([public, workers])


@pytest.mark.parametrize(("rule", "mhz"), [("au", 30), ("jp", "27-40"), ("uk", 9), ("nz", 9)])
def test_no_density_is_borrowed_where_a_table_has_none(rule, mhz):
    mode = mode_result(rule, "10 m", frequency=f"{mhz} MHz", power="1 W")
    assert mode.verdict == "needs-evaluation"


@pytest.mark.parametrize(
    ("rule", "mhz", "keys", "metres"),
    [
        # A safe-distance guide at noim3.com prints about 6 m, and under 3 m for workers.
        ("au", 900, {"eirp": "2000 W"}, 5.947),
        ("au", 900, {"eirp": "2000 W", "population": "occupational"}, 2.660),
        # Ofcom's calculator gives 2.04 m for marine VHF. The other two are worked by hand.
        ("uk", 156, {"erp": "25 W", "ground_reflection": True}, 2.044),
        ("uk", 145, {"eirp": "50 W", "ground_reflection": True}, 2.257),
        ("jp", 900, {"erp": "10 W", "ground_reflection": True}, 0.7463),
    ],
)
def test_distances(rule, mhz, keys, metres):
    mode = pinned(rule, "mpe", mhz, 500, power=None, gain=None, **keys)
    assert mode.min_distance_cm / 100 == pytest.approx(metres, abs=0.001)


@pytest.mark.parametrize(("mhz", "factor"), [(50, 4), ("70-80", 4), (76, 2.56)])
def test_japans_ground_reflects_fully_under_76_mhz(mhz, factor):
    """Notice 300 of 1999."""
    reflected, direct = (pinned("jp", "mpe", mhz, 500, ground_reflection=g) for g in (True, False))
    assert reflected.value == pytest.approx(factor * direct.value)


@pytest.mark.parametrize("rule", ["eu", "uk", "au", "nz"])
def test_the_field_strength_that_a_lab_prints(rule):
    """Report CHTEW22090087: 20.54 against 36.46 V/m, with 120π for the 377 here."""
    mode = pinned(rule, "mpe", "703-748", 20, power="27.5 dBm")
    assert [mode.e_v_m, mode.e_limit_v_m] == printed("20.54", "36.46")
    assert mode.e_v_m == pytest.approx(sqrt(377 * mode.value))


def test_australia_has_no_field_level_above_2_ghz():
    assert pinned("au", "mpe", 2450, 20).e_limit_v_m is None


@pytest.mark.parametrize(("rule", "ratio"), [("uk", 10), ("nz", 10), ("au", 1), ("jp", 1)])
def test_only_the_eus_figures_limit_a_pulse(rule, ratio):
    pulsed = pinned(rule, "mpe", 2450, 20, power="100 W", duty_cycle="0.01 %")
    assert pulsed.ratio == pytest.approx(ratio * pinned(rule, "mpe", 2450, 20).ratio)


@pytest.mark.parametrize(
    ("mhz", "public_mw"), [(0.1, 20), (6000, 20), ("5925-7125", 8), (30_000, 8), (60_000, 4)]
)
def test_australias_low_power_levels(mhz, public_mw):
    """ARPANSA's advisory note to RPS S-1, table 1."""
    limits = [pinned("au", "low-power", mhz, 1, population=p).limit for p in POPULATIONS]
    assert limits == [public_mw, 5 * public_mw]


@pytest.mark.parametrize(
    ("rule", "keys", "verdict"),
    [
        *((rule, {"power": "20 mW"}, "exempt") for rule in ("uk", "nz", "au", "jp")),
        *((rule, {"power": "21 mW"}, "needs-evaluation") for rule in ("uk", "nz", "au", "jp")),
        ("au", {"gain": "6 dBi"}, "exempt"),
        ("jp", {"gain": "6 dBi"}, "exempt"),
        ("uk", {"gain": "6 dBi"}, "needs-evaluation"),
        ("nz", {"gain": "6 dBi"}, "needs-evaluation"),
        ("jp", {"power": "1 mW", "frequency": "5925-6425 MHz"}, "needs-evaluation"),
        ("jp", {"power": "21 mW", "population": "occupational"}, "needs-evaluation"),
    ],
)
def test_low_power_near_the_body(rule, keys, verdict):
    assert mode_result(rule, "5 mm", **keys).verdict == verdict


@pytest.mark.parametrize(("rule", "workers"), [("uk", 10), ("nz", 10), ("au", 10), ("jp", 2)])
def test_sar_limits(rule, workers):
    def limit(**keys):
        return mode_result(rule, "5 mm", measured_sar="1 W/kg", **keys).limit

    assert [limit(), limit(body="extremity"), limit(population="occupational")] == [2, 4, workers]
    below = mode_result(rule, "5 mm", measured_sar="1 W/kg", frequency="6.78 MHz")
    assert below.verdict == "needs-evaluation"


@pytest.mark.parametrize(
    ("rule", "separation", "keys", "words"),
    [
        ("uk", "1 m", {}, "limits for the public (BS EN 50665:2017)"),
        ("uk", "5 mm", {}, "low-power levels for the public (BS EN 62479:2010)"),
        ("nz", "1 m", {}, "limits for the public (NZS 2772.1:1999)"),
        ("nz", "1 m", {"population": "occupational"}, "workers"),
        ("nz", "5 mm", {}, "low-power"),
        ("au", "1 m", {}, "limits for the public (ARPANSA RPS S-1"),
        ("au", "5 mm", {}, "public (ARPANSA's advisory note"),
        ("jp", "5 mm", {}, "low-power level (Radio Equipment Regulations"),
        ("jp", "1 m", {"duty_cycle": "50 %"}, "averaging time"),
        ("jp", "1 m", {"radios": {"a": radio(), "b": radio()}}, "summing"),
    ],
)
def test_a_verdict_on_an_unconfirmed_figure_says_so(rule, separation, keys, words):
    findings = assessed(device(separation, [rule], **keys)).findings
    (message,) = (f.message for f in findings if f.code == "unconfirmed-figure")
    assert words in message
