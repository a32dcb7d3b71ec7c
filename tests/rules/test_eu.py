"""Recommendation 1999/519/EC, Directive 2013/35/EU and EN 62479."""

from math import sqrt

import pytest

from tests.rules.figures import pinned, printed
from tests.support import assessed, device, mode_result, radio


@pytest.mark.parametrize(
    ("mhz", "public", "workers"),
    [
        (10, 2, 61**2 / 377),
        (399, 2, 61**2 / 377),
        (400, 2, 60**2 / 377),
        (401, 2.005, 9 * 401 / 377),
        (900, 4.5, 90**2 / 377),
        (1999, 9.995, 9 * 1999 / 377),
        (2000, 10, 9 * 2000 / 377),
        (2001, 10, 140**2 / 377),
        (5999, 10, 140**2 / 377),
        (6000, 10, 50),
        (6001, 10, 50),
        (300_000, 10, 50),
        ("380-470", 2, 60**2 / 377),
    ],
)
def test_reference_and_action_levels(mhz, public, workers):
    """Annex III of each. Below 6 GHz the Directive gives a field strength and no density."""
    limits = [pinned("eu", "mpe", mhz, 20, population=p).limit for p in ("general", "occupational")]
    assert limits == pytest.approx([public, workers])


@pytest.mark.parametrize(("cm", "volts_per_metre"), [(100, "10.95"), (500, "2.19")])
def test_field_strength_of_an_rfid_reader(cm, volts_per_metre):
    """Siemens RF600 manual, 2.3.3, which prints 10.9 and 2.2 V/m."""
    density = pinned("eu", "mpe", 900, cm, power="4 W").value
    assert [sqrt(377 * density)] == printed(volts_per_metre)


@pytest.mark.parametrize(("power", "metres"), [("0.02 W", "0.178"), ("0.005 W", "0.089")])
def test_distances_in_a_product_manual(power, metres):
    """Cambium PTP 250, table 4-19."""
    mode = pinned("eu", "mpe", 5800, 20, power=power, gain="200 numeric")
    assert [mode.min_distance_cm / 100] == printed(metres)


def test_a_workers_distance_with_cable_loss():
    """Andrew TFAM manual, at 50 W/m²."""
    keys = {"power": "0.226 W", "gain": "7 dBi", "cable_loss": "5.25 dB"}
    mode = pinned("eu", "mpe", 6000, 20, population="occupational", **keys)
    assert [mode.min_distance_cm / 100] == printed("0.023")


def test_each_band_of_a_sum_has_its_own_level():
    """The EIRPs are those of the Andrew TFAM manual, example 3. The sum follows annex IV."""
    radios = {
        name: radio(frequency=f"{mhz} MHz", power="0.05 W", gain="7 dBi", cable_loss=f"{loss} dB")
        for name, mhz, loss in (("low", 900, 0.7), ("high", 2100, 1.8))
    }
    result = assessed(device(rules=["eu"], radios=radios)).rule_sets["eu"]
    assert [mode.eirp_mw for mode in result.modes] == printed("213.3", "165.6")
    assert [mode.ratio for mode in result.modes] == printed("0.09429", "0.03294")
    assert [result.sets[0].sum] == printed("0.12723")


@pytest.mark.parametrize(
    ("mhz", "population", "body", "limit"),
    [
        (2450, "general", "head-body", 20),
        (2450, "general", "extremity", 40),
        (2450, "occupational", "head-body", 100),
        (2450, "occupational", "extremity", 200),
        (10_000, "general", "extremity", 40),
        ("9000-10001", "general", "extremity", 20),
        (10_001, "occupational", "extremity", 100),
    ],
)
def test_low_power_thresholds(mhz, population, body, limit):
    """EN 62479, table A.1: the local SAR limit times 10 g."""
    assert pinned("eu", "low-power", mhz, 0, population=population, body=body).limit == limit


@pytest.mark.parametrize(
    ("power", "gain", "verdict"),
    [
        ("13 dBm", "0 dBi", "exempt"),
        ("20 mW", "0 dBi", "exempt"),
        ("20.01 mW", "-5 dBi", "needs-evaluation"),
        ("13 dBm", "0.02 dBi", "needs-evaluation"),
    ],
)
def test_low_power_takes_the_greater_of_power_and_eirp(power, gain, verdict):
    assert mode_result("eu", "5 mm", power=power, gain=gain).verdict == verdict


@pytest.mark.parametrize(
    ("method", "inside", "outside"),
    [
        ("mpe", (2450, 20), (2450, 19.99)),
        ("mpe", (10, 20), (9.99, 20)),
        ("mpe", (300_000, 20), (300_001, 20)),
        ("low-power", (10, 0), (9.99, 0)),
        ("low-power", (300_000, 500), (300_001, 500)),
    ],
)
def test_method_ranges(method, inside, outside):
    assert pinned("eu", method, *inside).method == method
    assert pinned("eu", method, *outside).method is None
