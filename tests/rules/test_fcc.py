"""47 CFR 1.1310 and 1.1307(b)(3)."""

from math import pi

import pytest

from tests.rules.figures import pinned, printed, table_row
from tests.rules.published_tables import D04_TABLE_B2, NEAR_MM
from tests.support import mode_result


@pytest.mark.parametrize("rule", ["fcc", "fcc-d01"])
@pytest.mark.parametrize(
    ("mhz", "general", "occupational"),
    [
        (0.3, 100, 100),
        (1.339, 100, 100),
        (1.34, 100, 100),
        (1.341, 180 / 1.341**2, 100),
        (2.99, 180 / 2.99**2, 100),
        (3, 20, 100),
        (3.01, 180 / 3.01**2, 900 / 3.01**2),
        (29.9, 180 / 29.9**2, 900 / 29.9**2),
        (30, 0.2, 1),
        (30.1, 0.2, 1),
        (299, 0.2, 1),
        (300, 0.2, 1),
        (301, 301 / 1500, 301 / 300),
        (1499, 1499 / 1500, 1499 / 300),
        (1500, 1, 5),
        (1501, 1, 5),
        (100_000, 1, 5),
        ("10-20", 180 / 400, 900 / 400),
        ("20-400", 0.2, 1),
        ("900-2000", 0.6, 3),
    ],
)
def test_table_1_limits(rule, mhz, general, occupational):
    limits = [pinned(rule, "mpe", mhz, 20, population=p).limit for p in ("general", "occupational")]
    assert limits == pytest.approx([general, occupational])


@pytest.mark.parametrize(
    ("mode", "figures"),
    [
        (("2405 MHz", "20.37 dBm", "2 dBi", "100 %"), ("0.034334", "1.000000", "16.643")),
        (("824 MHz", "32.13 dBm", "3 dBi", "2/8"), ("0.162058", "0.549333", "8.302")),
    ],
)
def test_density_limit_and_highest_gain_as_filed(mode, figures):
    """FCC IDs XXMJN5189M16 and RI7UC864G."""
    keys = dict(zip(("frequency", "power", "gain", "duty_cycle"), mode, strict=True))
    found = mode_result(**keys)
    assert [found.value, found.limit, found.max_gain_dbi] == printed(*figures)


def test_ground_reflection():
    """The example of OET Bulletin 65: about 124 µW/cm²."""
    keys = {"power": None, "gain": None, "erp": "10 kW", "ground_reflection": True}
    assert [1000 * pinned("fcc", "mpe", 100, 5200, **keys).value] == printed("124")


@pytest.mark.parametrize("mhz", D04_TABLE_B2)
def test_d04_table_b2(mhz):
    row = table_row("fcc", "sar-exemption", mhz, NEAR_MM)
    assert [round(limit) for limit in row] == D04_TABLE_B2[mhz]


@pytest.mark.parametrize(
    ("mhz", "cm", "threshold"),
    [
        (2480, 0.5, "2.7172"),
        (2400, 0.5, "2.7895"),
        (5200, 0.5, "1.5016"),
        (5800, 0.5, "1.3758"),
        (2402, 1.8, "31.697"),
        (2462, 1.8, "31.291"),
        (5320, 1.8, "20.915"),
        (5500, 1.8, "20.554"),
        (5745, 1.8, "20.091"),
        (450, 1, "44.3725"),
        (1499, 20, "3057.96"),
        (1500, 20, "3060.00"),
        (1501, 20, "3060.00"),
        (900, 20.1, "1836.00"),
        (900, 40, "1836.00"),
    ],
)
def test_sar_based_thresholds(mhz, cm, threshold):
    """The formula of (i)(B). Filings and lab notices print the first ten to fewer digits."""
    assert [pinned("fcc", "sar-exemption", mhz, cm).limit] == printed(threshold)


@pytest.mark.parametrize(("cm", "worst_mhz"), [(4.2, 900), (4.4, 700)])
def test_the_worst_edge_below_1500_mhz_changes_at_4_31_cm(cm, worst_mhz):
    assert pinned("fcc", "sar-exemption", "700-900", cm).frequency_mhz == worst_mhz


@pytest.mark.parametrize(
    ("method", "keys", "limit"),
    [
        ("sar-exemption", {"body": "extremity"}, 2.5 * 3060),
        ("sar-exemption", {"population": "occupational"}, 3060),
        ("mpe-exemption", {"body": "extremity", "population": "occupational"}, 768),
        ("1mw", {"body": "extremity", "population": "occupational"}, 1),
    ],
)
def test_only_the_sar_based_threshold_has_a_factor_and_only_for_extremities(method, keys, limit):
    assert pinned("fcc", method, 2450, 20, **keys).limit == pytest.approx(limit)


@pytest.mark.parametrize(
    ("mhz", "watts_at_one_metre"),
    [
        (0.3, 1920),
        (1.339, 1920),
        (1.34, 1920),
        (1.341, 3450 / 1.341**2),
        (29.9, 3450 / 29.9**2),
        (30, 3.83),
        (30.1, 3.83),
        (299, 3.83),
        (300, 3.83),
        (301, 0.0128 * 301),
        (1499, 0.0128 * 1499),
        (1500, 19.2),
        (1501, 19.2),
        (100_000, 19.2),
        ("20-400", 3.83),
    ],
)
def test_mpe_based_thresholds(mhz, watts_at_one_metre):
    """Table 1 to (i)(C), at 200 m."""
    limit_mw = pinned("fcc", "mpe-exemption", mhz, 20_000).limit
    assert limit_mw == pytest.approx(1000 * watts_at_one_metre * 200**2)


@pytest.mark.parametrize(
    ("method", "inside", "outside"),
    [
        ("mpe", (2450, 20), (2450, 19.99)),
        ("mpe", (0.3, 20), (0.299, 20)),
        ("mpe", (100_000, 20), ("99000-100001", 20)),
        ("sar-exemption", (2450, 0.5), (2450, 0.499)),
        ("sar-exemption", (2450, 40), (2450, 40.01)),
        ("sar-exemption", (300, 1), ("299.9-400", 1)),
        ("sar-exemption", (6000, 1), ("5925-6000.1", 1)),
        ("mpe-exemption", (146, 32.69), (146, 32.67)),
        ("mpe-exemption", ("146-148", 32.69), ("144-148", 32.69)),
        ("mpe-exemption", (0.3, 20_000), (0.299, 20_000)),
        ("mpe-exemption", (100_000, 1), (100_001, 1)),
        ("1mw", (0.1, 0), (0.099, 0)),
        ("1mw", (100_000, 0), (100_001, 0)),
    ],
)
def test_method_ranges(method, inside, outside):
    assert pinned("fcc", method, *inside).method == method
    assert pinned("fcc", method, *outside).method is None


@pytest.mark.parametrize(
    ("power", "verdict"), [("1 mW", "exempt"), ("1.001 mW", "needs-evaluation")]
)
def test_one_milliwatt_is_held_against_available_power(power, verdict):
    mode = mode_result("fcc", "0 mm", power=power, gain="10 dBi")
    assert (mode.method, mode.verdict) == ("1mw", verdict)


@pytest.mark.parametrize(("factor", "verdict"), [(1, "complies"), (1.000001, "exceeds")])
def test_a_density_equal_to_the_limit_complies(factor, verdict):
    assert mode_result(power=f"{factor * 4 * pi * 400} mW").verdict == verdict
