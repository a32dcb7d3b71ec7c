"""RSS-102 Issue 6, and what Issue 5 shares with it."""

from math import sqrt

import pytest

from tests.rules.figures import pinned, printed, table_row
from tests.rules.published_tables import NEAR_MM, RSS_102_ISSUE_6

both_issues = pytest.mark.parametrize("rule", ["ised", "ised-5"])


@both_issues
@pytest.mark.parametrize(
    ("mhz", "general", "occupational"),
    [
        (10, 2, 10),
        (19.9, 2, 10),
        (20, 8.944 / sqrt(20), 44.72 / sqrt(20)),
        (20.1, 8.944 / sqrt(20.1), 44.72 / sqrt(20.1)),
        (47.9, 8.944 / sqrt(47.9), 44.72 / sqrt(47.9)),
        (48, 8.944 / sqrt(48), 44.72 / sqrt(48)),
        (48.1, 1.291, 6.455),
        (99, 1.291, 6.455),
        (101, 1.291, 0.6455 * sqrt(101)),
        (299, 1.291, 0.6455 * sqrt(299)),
        (300, 1.291, 0.6455 * sqrt(300)),
        (301, 0.02619 * 301**0.6834, 0.6455 * sqrt(301)),
        (5999, 0.02619 * 5999**0.6834, 0.6455 * sqrt(5999)),
        (6000, 10, 50),
        (6001, 10, 50),
        (149_999, 10, 50),
        (150_000, 10, 49.95),
        (150_001, 6.67e-5 * 150_001, 3.33e-4 * 150_001),
        (300_000, 20.01, 99.9),
        ("30-400", 8.944 / sqrt(48), 44.72 / sqrt(48)),
        ("140000-160000", 10, 49.95),
    ],
)
def test_reference_levels(rule, mhz, general, occupational):
    limits = [pinned(rule, "mpe", mhz, 20, population=p).limit for p in ("general", "occupational")]
    assert limits == pytest.approx([general, occupational])


@both_issues
@pytest.mark.parametrize(
    ("mhz", "figures"), [(763, ("0.24", "1.8")), (2402, ("0.54", "3.2")), (5150, ("0.90", "4.6"))]
)
def test_limits_as_filed(rule, mhz, figures):
    """FCC ID OWDTR-0160-E, in mW/cm²."""
    limits = [pinned(rule, "mpe", mhz, 20, population=p).limit for p in ("general", "occupational")]
    assert [limit / 10 for limit in limits] == printed(*figures)


@both_issues
@pytest.mark.parametrize(
    ("mhz", "watts", "dbi", "population", "metres"),
    [
        (3450, 851, 0, "general", "3.14"),
        (3650, 33.84, 0, "general", "0.61"),
        (5725, 0.501, 24, "general", "1.02"),
        (420, 100, 15, "occupational", "4.36"),
        (1710, 100, 17.6, "occupational", "4.14"),
    ],
)
def test_distances_in_product_manuals(rule, mhz, watts, dbi, population, metres):
    """Cambium PMP 450 for the public, and Nokia AirScale for workers."""
    keys = {"power": f"{watts} W", "gain": f"{dbi} dBi", "population": population}
    assert [pinned(rule, "mpe", mhz, 20, **keys).min_distance_cm / 100] == printed(metres)


@both_issues
@pytest.mark.parametrize(
    ("mhz", "watts"),
    [
        (19.9, "1.0000"),
        (20, "1.0040"),
        (27.12, "0.8622"),
        (47.999, "0.6481"),
        (48, "0.6000"),
        (299.9, "0.6000"),
        (300, "0.6459"),
        (902, "1.3704"),
        (2402, "2.6764"),
        (5180, "4.5253"),
        (5999, "5.003"),
        (6000, "5.0000"),
        ("40-400", "0.6000"),
    ],
)
def test_eirp_exemption_thresholds(rule, mhz, watts):
    """The formulas of Issue 5, 2.5.2, whose rows stop short of their upper end."""
    assert [pinned(rule, "eirp-exemption", mhz, 20).limit / 1000] == printed(watts)


@both_issues
def test_the_eirp_exemption_takes_eirp_alone_and_has_no_allowances(rule):
    keys = {"gain": "-10 dBi", "population": "occupational", "body": "extremity"}
    mode = pinned(rule, "eirp-exemption", 100, 500, power="1 W", **keys)
    assert (mode.value, mode.limit) == pytest.approx((100, 600))


@pytest.mark.parametrize("mhz", RSS_102_ISSUE_6)
def test_table_11(mhz):
    row = RSS_102_ISSUE_6[mhz]
    found = table_row("ised", "sar-exemption", mhz, [0, *NEAR_MM, 200])
    assert found == pytest.approx([row[0], *row, row[-1]])


@pytest.mark.parametrize(
    ("mhz", "cm", "threshold"),
    [
        (13.56, 0.5, "45.000"),
        (433.92, 0.5, "33.394"),
        (915, 0.5, "19.873"),
        (2402, 0.5, "3.2618"),
        (2480, 0.5, "2.9714"),
        (5825, 0.5, "0.989"),
        (2440, 1.2, "10.647"),
        ("400-900", 5, "296.00"),
    ],
)
def test_table_11_is_interpolated_in_frequency_and_distance(mhz, cm, threshold):
    assert [pinned("ised", "sar-exemption", mhz, cm).limit] == printed(threshold)


@both_issues
@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"body": "extremity"}, 2.5),
        ({"population": "occupational"}, 5),
        ({"body": "extremity", "population": "occupational"}, 5),
    ],
)
def test_sar_exemption_factors_do_not_multiply(rule, keys, factor):
    assert pinned(rule, "sar-exemption", 2450, 1, **keys).limit == pytest.approx(7 * factor)


@both_issues
@pytest.mark.parametrize(("method", "mhz"), [("sar-exemption", 2450), ("1mw", 8000)])
@pytest.mark.parametrize(("gain", "value"), [("-10 dBi", 10), ("10 dBi", 100)])
def test_the_greater_of_power_and_eirp_counts_near_the_body(rule, method, mhz, gain, value):
    assert pinned(rule, method, mhz, 1, gain=gain).value == pytest.approx(value)


@both_issues
@pytest.mark.parametrize(
    ("method", "inside", "outside"),
    [
        ("mpe", (2450, 20), (2450, 19.99)),
        ("mpe", (10, 20), (9.99, 20)),
        ("mpe", (300_000, 20), (300_001, 20)),
        ("eirp-exemption", (2450, 20), (2450, 19.99)),
        ("eirp-exemption", (10, 20), (9.99, 20)),
        ("sar-exemption", (2450, 20), (2450, 20.01)),
        ("sar-exemption", (10, 1), (9.99, 1)),
        ("sar-exemption", (6000, 1), ("5925-6000.1", 1)),
        ("1mw", (8000, 20), (8000, 20.01)),
        ("1mw", (6000, 1), ("5999-7000", 1)),
        ("1mw", (30_000, 1), (30_001, 1)),
    ],
)
def test_method_ranges(rule, method, inside, outside):
    assert pinned(rule, method, *inside).method == method
    assert pinned(rule, method, *outside).method is None
