"""Canada: RSS-102 Issue 5, for reproducing filings made before 2024-12-15."""

import re

from ..rule_set import Citations, RuleSet
from ..tables import ThresholdTable
from . import ised

_TABLE_1 = ThresholdTable(
    "RSS-102 Issue 5, table 1: SAR exemption limits (mW)",
    ised.COLUMNS_MM,
    {
        300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    },
    "Linear in frequency, in the column of the next smaller distance. The outer columns and the "
    "first row hold beyond them.",
)

_LIMITS = "RSS-102 Issue 5, section 4"

_CITED_ISSUE = re.compile(r"(?i)RSS[ -]?102\W{0,4}issue ?(\d)")

RULE_SET = RuleSet(
    id="ised-5",
    name="ISED Issue 5",
    edition="RSS-102 Issue 5",
    citations=Citations(
        ised.LAW, ("RSS-102 Issue 5 (March 2015), Amendment 1 (February 2021)", ised.SAFETY_CODE)
    ),
    market=ised.CANADA,
    is_followed_by=lambda text, _: set(_CITED_ISSUE.findall(text)) == {"5"},
    methods=(
        *ised.evaluations_for("ised-5", _LIMITS, _LIMITS, _LIMITS),
        ised.eirp_exemption("RSS-102 Issue 5, 2.5.2"),
        ised.sar_exemption(_TABLE_1, "RSS-102 Issue 5, 2.5.1", linear_in_distance=False),
        ised.ONE_MILLIWATT,
    ),
    averaging_min=ised.AVERAGING_MIN,
    sum_clause="RSS-102 Issue 5, total exposure ratio",
)
