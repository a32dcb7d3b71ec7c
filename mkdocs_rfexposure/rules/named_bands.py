"""Bands that a declaration may give by name, with the US caps on user equipment.

Cellular ranges are the uplinks of 3GPP TS 36.101 and 38.101-1. Where a rule has several caps for
a band, the one for hand-held equipment stands here, and a cap per channel width counts as a total.
"""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Cap:
    kind: Literal["eirp_limit", "erp_limit"]
    level_dbm: float
    clause: str
    market: str = "fcc"


@dataclass(frozen=True)
class NamedBand:
    name: str
    low_mhz: float
    high_mhz: float
    cap: Cap | None = None


def _eirp(power_w: float, clause: str) -> Cap:
    return Cap("eirp_limit", 10 * math.log10(power_w * 1000), f"47 CFR {clause}")


def _erp(power_w: float, clause: str) -> Cap:
    return Cap("erp_limit", 10 * math.log10(power_w * 1000), f"47 CFR {clause}")


_PCS, _CELLULAR = _eirp(2, "24.232(c)"), _erp(7, "22.913(a)")
_AWS, _BRS = _eirp(1, "27.50(d)(4)"), _eirp(2, "27.50(h)(2)")
_LOWER_700, _MID_BAND = _erp(3, "27.50(c)(10)"), _eirp(1, "27.50(j)(3), (k)(3)")
_UPLINKS = {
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
_LTE_ONLY = (4, 17)

NAMED_BANDS = (
    *(NamedBand(f"LTE {number}", *uplink) for number, uplink in _UPLINKS.items()),
    *(NamedBand(f"NR n{n}", *uplink) for n, uplink in _UPLINKS.items() if n not in _LTE_ONLY),
    NamedBand("NR n77", 3300, 4200, _MID_BAND),
    NamedBand("NR n78", 3300, 3800, _MID_BAND),
    NamedBand("GSM 850", *_UPLINKS[5]),
    NamedBand("GSM 1900", *_UPLINKS[2]),
    NamedBand("Bluetooth", 2402, 2480),
    NamedBand("BLE", 2402, 2480),
    NamedBand("Zigbee", 2405, 2480),
    NamedBand("Thread", 2405, 2480),
    NamedBand("Wi-Fi 2.4 GHz", 2400, 2483.5),
    NamedBand("Wi-Fi 5 GHz", 5150, 5850),
    NamedBand("Wi-Fi 6 GHz", 5925, 7125),
    NamedBand("U-NII-1", 5150, 5250),
    NamedBand("U-NII-2A", 5250, 5350),
    NamedBand("U-NII-2C", 5470, 5725),
    NamedBand("U-NII-3", 5725, 5850),
    NamedBand("ISM 433", 433.05, 434.79),
    NamedBand("SRD 868", 863, 870),
    NamedBand("ISM 915", 902, 928),
)
