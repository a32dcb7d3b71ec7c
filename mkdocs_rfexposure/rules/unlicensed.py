"""The caps on radiated power in unlicensed bands, by market and class of equipment.

The US rules limit conducted power, and lower it dB for dB above 6 dBi. The EIRPs here follow from
that. All are upper bounds: a limit on spectral density or on narrow channels may allow less.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from .antenna_gain import Span
from .power import DIPOLE_GAIN_DBI

CLIENT, ACCESS_POINT, POINT_TO_POINT = "client", "access-point", "point-to-point"
STANDARD_POWER, VERY_LOW_POWER = "standard-power", "very-low-power"
EQUIPMENT_CLASSES = (CLIENT, ACCESS_POINT, POINT_TO_POINT, STANDARD_POWER, VERY_LOW_POWER)
_COUNTS_AS = {STANDARD_POWER: ACCESS_POINT, VERY_LOW_POWER: CLIENT}

LINK_POWER_DBM, LINK_EIRP_DB_PER_DB = 30, 2
"""47 CFR 15.247(c)(1)(i): each dB of power under this allows 3 dB more gain, so 2 dB more EIRP."""
UPPER_BOUNDS = (
    "The caps in unlicensed bands are upper bounds. Limits on conducted power, on spectral "
    "density, on narrow or few channels, and on equipment without power control may allow less."
)


class RangeCap(NamedTuple):
    """The cap that holds for one frequency range of a mode."""

    eirp_dbm: float
    clause: str
    rises_with_gain: bool = False


class UnlicensedBand(NamedTuple):
    span: Span
    eirp_dbm: Mapping[str, float]
    """The keys are classes of equipment. One that is missing has no cap."""
    clause: str
    is_confirmed: bool = True
    links_may_rise: bool = False

    def cap_for(self, equipment_class: str) -> float | None:
        otherwise = self.eirp_dbm.get(_COUNTS_AS.get(equipment_class, ""))
        return self.eirp_dbm.get(equipment_class, otherwise)


def _dbm(power_mw: float) -> float:
    return 10 * math.log10(power_mw)


def _by_class(client_dbm: float, access_dbm: float, link_dbm: float | None) -> dict[str, float]:
    link = {} if link_dbm is None else {POINT_TO_POINT: link_dbm}
    return {CLIENT: client_dbm, ACCESS_POINT: access_dbm, **link}


def _all(eirp_dbm: float) -> dict[str, float]:
    return _by_class(eirp_dbm, eirp_dbm, eirp_dbm)


_2G4, _UNII_3 = Span(2400, 2483.5), Span(5725, 5850)
_250_MW_ON_6_DBI = _dbm(250) + 6
_UNITED_STATES = (
    UnlicensedBand(Span(902, 928), _all(36), "47 CFR 15.247(b)"),
    UnlicensedBand(_2G4, _all(36), "47 CFR 15.247(b), (c)(1)(i)", links_may_rise=True),
    UnlicensedBand(Span(5150, 5250), _by_class(_250_MW_ON_6_DBI, 36, 53), "47 CFR 15.407(a)(1)"),
    UnlicensedBand(Span(5250, 5350), _all(_250_MW_ON_6_DBI), "47 CFR 15.407(a)(2)"),
    UnlicensedBand(Span(5470, 5725), _all(_250_MW_ON_6_DBI), "47 CFR 15.407(a)(2)"),
    UnlicensedBand(_UNII_3, _by_class(36, 36, None), "47 CFR 15.407(a)(3)"),
    UnlicensedBand(Span(5850, 5895), _by_class(30, 36, 36), "47 CFR 15.407(a)(3)"),
    UnlicensedBand(
        Span(5925, 7125),
        _by_class(24, 30, 36) | {STANDARD_POWER: 36, VERY_LOW_POWER: 14},
        "47 CFR 15.407(a)",
    ),
)
_SHORT_RANGE, _RLAN = "EN 300 220-2", "Decision (EU) 2022/179"
_HIGH_POWER_SRD = Span(869.4, 869.65)
_EUROPEAN_UNION = (
    UnlicensedBand(Span(433.05, 434.79), _all(_dbm(10) + DIPOLE_GAIN_DBI), _SHORT_RANGE, False),
    UnlicensedBand(Span(863, 869.4), _all(_dbm(25) + DIPOLE_GAIN_DBI), _SHORT_RANGE, False),
    UnlicensedBand(_HIGH_POWER_SRD, _all(_dbm(500) + DIPOLE_GAIN_DBI), _SHORT_RANGE, False),
    UnlicensedBand(Span(869.65, 870), _all(_dbm(25) + DIPOLE_GAIN_DBI), _SHORT_RANGE, False),
    UnlicensedBand(_2G4, _all(20), "EN 300 328", False),
    UnlicensedBand(Span(5150, 5350), _all(_dbm(200)), _RLAN),
    UnlicensedBand(Span(5470, 5725), _all(30), _RLAN),
    UnlicensedBand(Span(5945, 6425), _all(23) | {VERY_LOW_POWER: 14}, "Decision (EU) 2021/1067"),
)
_CANADA = (
    UnlicensedBand(_2G4, _by_class(36, 36, None), "RSS-247", False),
    UnlicensedBand(Span(5150, 5250), _all(_dbm(200)), "RSS-247", False),
    UnlicensedBand(_UNII_3, _by_class(36, 36, None), "RSS-247", False),
)
UNLICENSED_BANDS = {"fcc": _UNITED_STATES, "ised": _CANADA, "eu": _EUROPEAN_UNION}
"""The keys are the ids of markets. No caps are known for the others."""

# A range that only passes through one of these, as a cellular band may, is not unlicensed.
_UNLICENSED = (
    *(Span(433.05, 434.79), Span(863, 870), Span(902, 928), _2G4),
    *(Span(5150, 5895), Span(5925, 7125)),
)


def _is_unlicensed(span: Span) -> bool:
    """A range that is written a little too wide, such as 2400-2500 MHz, keeps its cap."""
    inside_mhz = sum(
        max(0, min(whole.high_mhz, span.high_mhz) - max(whole.low_mhz, span.low_mhz))
        for whole in _UNLICENSED
    )
    is_mostly_inside = inside_mhz > (span.high_mhz - span.low_mhz) / 2
    return is_mostly_inside or any(whole.holds(span) for whole in _UNLICENSED)


def unlicensed_cap(market_id: str, equipment_class: str, span: Span) -> RangeCap | None:
    """Returns the lowest cap of the bands that a range meets."""
    if not _is_unlicensed(span):
        return None
    caps = (
        RangeCap(cap_dbm, band.clause, band.links_may_rise and equipment_class == POINT_TO_POINT)
        for band in UNLICENSED_BANDS.get(market_id, ())
        if band.span.overlaps(span) and (cap_dbm := band.cap_for(equipment_class)) is not None
    )
    return min(caps, default=None)
