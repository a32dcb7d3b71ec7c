"""RSS-102 Issue 5, 2.5.1: the SAR exemption, in which alone it differs from Issue 6."""

import pytest

from tests.rules.figures import pinned, printed, table_row
from tests.rules.published_tables import NEAR_MM, RSS_102_ISSUE_5


def exemption(mhz, cm, **keys):
    return pinned("ised-5", "sar-exemption", mhz, cm, **keys)


@pytest.mark.parametrize("mhz", RSS_102_ISSUE_5)
def test_table_1(mhz):
    row = RSS_102_ISSUE_5[mhz]
    found = table_row("ised-5", "sar-exemption", mhz, [0, *NEAR_MM, 200])
    assert found == pytest.approx([row[0], *row, row[-1]])


def test_a_distance_between_columns_takes_the_smaller_one():
    found = table_row("ised-5", "sar-exemption", 2450, [mm + 4.99 for mm in NEAR_MM])
    assert found == pytest.approx(RSS_102_ISSUE_5[2450])


@pytest.mark.parametrize(
    ("mhz", "cm", "threshold"),
    [
        (433.92, 0.5, "54.037"),
        (915, 0.5, "16.249"),
        (2402, 0.5, "4.2618"),
        (2480, 0.5, "3.9429"),
        (6000, 5, "90.000"),
        ("700-1000", 5, "130.00"),
        ("2000-3000", 1.5, "15.000"),
    ],
)
def test_table_1_is_interpolated_in_frequency(mhz, cm, threshold):
    assert [exemption(mhz, cm).limit] == printed(threshold)


def test_conducted_power_counts_when_it_is_the_greater():
    """FCC ID PRDMU73 prints the EIRP of 0.426 mW, which is the lesser."""
    mode = exemption(2450, 0.5, power="0.6095 mW", gain="-1.5532 dBi")
    assert [mode.eirp_mw, mode.value, mode.limit] == printed("0.426", "0.6095", "4.000")
    assert mode.verdict == "exempt"


def test_no_exemption_comes_from_interpolating_in_distance():
    """The Vicon Origin's manual claims one. The 5 mm column gives 4.2455 mW."""
    mode = exemption(2405, 0.669, power=None, gain=None, eirp="4.3 mW")
    assert [mode.limit] == printed("4.2455")
    assert mode.verdict == "needs-evaluation"
