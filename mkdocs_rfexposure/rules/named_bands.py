"""Bands that a declaration may give by name, with the US caps on user equipment.

Cellular ranges are the uplinks of 3GPP TS 36.101 and 38.101-1. Where a rule has several caps for
a band, the one for hand-held equipment stands here, and a cap per channel width counts as a total.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

from .antenna_gain import Span


@dataclass(frozen=True)
class Cap:
    kind: Literal["eirp_limit", "erp_limit"]
    level_dbm: float
    clause: str
    market: str = "fcc"
    is_listed: bool = True
    """Only the caps that format 1 first had count among a device's inputs, and its fingerprint."""


@dataclass(frozen=True)
class NamedBand:
    name: str
    low_mhz: float
    high_mhz: float
    cap: Cap | None = None
    is_unii: bool = False
    holds_inner_band: bool = False

    @property
    def span(self) -> Span:
        return Span(self.low_mhz, self.high_mhz)


def _eirp(power_w: float, clause: str) -> Cap:
    return Cap("eirp_limit", 10 * math.log10(power_w * 1000), f"47 CFR {clause}")


def _erp(power_w: float, clause: str) -> Cap:
    return Cap("erp_limit", 10 * math.log10(power_w * 1000), f"47 CFR {clause}")


_PCS, _CELLULAR = _eirp(2, "24.232(c)"), _erp(7, "22.913(a)")
_AWS, _BRS = _eirp(1, "27.50(d)(4)"), _eirp(2, "27.50(h)(2)")
_LOWER_700, _MID_BAND = _erp(3, "27.50(c)(10)"), _eirp(1, "27.50(j)(3), (k)(3)")
_CAPPED: dict[int, tuple[float, float, Cap]] = {
    2: (1850, 1910, _PCS),
    4: (1710, 1755, _AWS),
    5: (824, 849, _CELLULAR),
    7: (2500, 2570, _BRS),
    12: (699, 716, _LOWER_700),
    13: (777, 787, _erp(3, "27.50(b)(10)")),
    14: (788, 798, _erp(3, "90.542(a)(7)")),
    17: (704, 716, _LOWER_700),
    25: (1850, 1915, _PCS),
    26: (814, 849, _CELLULAR),
    30: (2305, 2315, _eirp(0.25, "27.50(a)(3)")),
    38: (2570, 2620, _BRS),
    41: (2496, 2690, _BRS),
    48: (3550, 3700, Cap("eirp_limit", 23, "47 CFR 96.41(b)")),
    66: (1710, 1780, _AWS),
    71: (663, 698, _LOWER_700),
}
_UNLISTED = {
    42: (3400, 3600, _MID_BAND),
    43: (3600, 3800, _MID_BAND),
    53: (2483.5, 2495, Cap("eirp_limit", 36, "47 CFR 25.149(c)(4)(iii)")),
    70: (1695, 1710, _AWS),
    85: (698, 716, _LOWER_700),
    106: (896, 901, _erp(3, "27.1507(a)(4)")),
}
_CAPPED |= {n: (low, high, replace(c, is_listed=False)) for n, (low, high, c) in _UNLISTED.items()}
_MILLIMETRE_WAVE = Cap("eirp_limit", 43, "47 CFR 30.202(b)", is_listed=False)
_WITHOUT_A_KNOWN_CAP = {
    1: (1920, 1980),
    3: (1710, 1785),
    8: (880, 915),
    20: (832, 862),
    24: (1626.5, 1660.5),
    28: (703, 748),
    31: (452.5, 457.5),
    40: (2300, 2400),
    72: (451, 456),
}
_UPLINKS: dict[int, tuple[float, float, Cap | None]] = dict(
    sorted([*_CAPPED.items(), *((n, (*ends, None)) for n, ends in _WITHOUT_A_KNOWN_CAP.items())])
)
_LTE_ONLY = (4, 17, 42, 43)
WCDMA_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V", 8: "VIII"}

INNER_BAND = NamedBand("NR n48", *_UPLINKS[48])
"""It lies inside n77, n78 and LTE 42 and 43, and its cap holds there under whichever name."""

NAMED_BANDS = (
    *(
        NamedBand(f"LTE {n}", *uplink, holds_inner_band=n in (42, 43))
        for n, uplink in _UPLINKS.items()
    ),
    *(NamedBand(f"NR n{n}", *uplink) for n, uplink in _UPLINKS.items() if n not in _LTE_ONLY),
    NamedBand("NR n77", 3300, 4200, _MID_BAND, holds_inner_band=True),
    NamedBand("NR n78", 3300, 3800, _MID_BAND, holds_inner_band=True),
    NamedBand("NR n258", 24_250, 27_500, _MILLIMETRE_WAVE),
    NamedBand("NR n260", 37_000, 40_000, _MILLIMETRE_WAVE),
    NamedBand("NR n261", 27_500, 28_350, _MILLIMETRE_WAVE),
    *(NamedBand(f"WCDMA {numeral}", *_UPLINKS[n]) for n, numeral in WCDMA_NUMERALS.items()),
    NamedBand("GSM 850", *_UPLINKS[5]),
    NamedBand("GSM 900", *_UPLINKS[8]),
    NamedBand("GSM 1800", *_UPLINKS[3]),
    NamedBand("GSM 1900", *_UPLINKS[2]),
    NamedBand("Bluetooth", 2402, 2480),
    NamedBand("BLE", 2402, 2480),
    NamedBand("Zigbee", 2405, 2480),
    NamedBand("Thread", 2405, 2480),
    NamedBand("Wi-Fi 2.4 GHz", 2400, 2483.5),
    NamedBand("Wi-Fi 5 GHz", 5150, 5850, is_unii=True),
    NamedBand("Wi-Fi 6 GHz", 5925, 7125, is_unii=True),
    NamedBand("U-NII-1", 5150, 5250, is_unii=True),
    NamedBand("U-NII-2A", 5250, 5350, is_unii=True),
    NamedBand("U-NII-2C", 5470, 5725, is_unii=True),
    NamedBand("U-NII-3", 5725, 5850, is_unii=True),
    NamedBand("U-NII-4", 5850, 5895, is_unii=True),
    NamedBand("U-NII-5", 5925, 6425, is_unii=True),
    NamedBand("U-NII-6", 6425, 6525, is_unii=True),
    NamedBand("U-NII-7", 6525, 6875, is_unii=True),
    NamedBand("U-NII-8", 6875, 7125, is_unii=True),
    NamedBand("ISM 433", 433.05, 434.79),
    NamedBand("SRD 868", 863, 870),
    NamedBand("ISM 915", 902, 928),
)
