"""Quantities with their units. Each reader gives a value in one fixed unit, or a `BadValue`."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...rules import inputs
from ...rules.antenna_gain import Span
from ...rules.methods.far_field import IMPEDANCE_OHM, W_M2_PER_MW_CM2
from ...rules.methods.field import A_M_PER_UT
from ...rules.power import DIPOLE_GAIN_DBI
from ..problems import BadValue, quoted
from .numbers import NUMBER, UNSIGNED, normalise, read_number

Convert = Callable[[Decimal], float]
_VALUE_AND_UNIT = re.compile(rf"({NUMBER}) ?(.*)", re.ASCII)
_RANGE = re.compile(rf"({UNSIGNED}) ?([a-z]*?) ?(?:-|~|to) ?({UNSIGNED}) ?([a-z]*)", re.I | re.A)
_PER_BANDWIDTH = re.compile(rf" ?/ ?({UNSIGNED})? ?([kMG]?Hz)", re.I | re.A)
_remembered = lru_cache(maxsize=8192)


def times(factor: str | int) -> Convert:
    return lambda number: float(number * Decimal(factor))


def _plus(offset_db: float) -> Convert:
    return lambda number: float(number + Decimal(str(offset_db)))


def _in_db(factor: str | int, per_decade: int = 10) -> Convert:
    def convert(number: Decimal) -> float:
        if number <= 0:
            raise BadValue(
                f"{number} must be above zero. Only a value in decibels can be negative."
            )
        return float(per_decade * (number * Decimal(factor)).log10())

    return convert


def _folded(unit: str) -> str:
    return unit.replace(" ", "").replace("^", "").lower()


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    example: str
    units: Mapping[str, Convert]
    """By their spellings, separated by `|`. The first spelling is the one that messages name."""
    bounds: tuple[float, float]
    unit: str

    @cached_property
    def _by_spelling(self) -> dict[str, str]:
        return {word: key for key in self.units for word in normalise(key).lower().split("|")}

    def symbol(self, unit: str) -> str:
        """The usual spelling of a unit, or nothing if it is not one of this dimension."""
        return self._by_spelling.get(_folded(unit), "").partition("|")[0]

    def converter(self, unit: str, text: str) -> Convert:
        folded = _folded(unit)
        if folded.startswith("mw") and unit.startswith("M") and "mW" in "".join(self.units):
            raise BadValue(f"{quoted(text)} says megawatts. Write mW for milliwatts, or kW.")
        if folded in self._by_spelling:
            return self.units[self._by_spelling[folded]]
        fault = (
            f"has the unit {quoted(unit)}, which is not one of {self.name}"
            if unit
            else "has no unit"
        )
        raise BadValue(f"{quoted(text)} {fault}. {self.advice}")

    @property
    def advice(self) -> str:
        names = ", ".join(spellings.split("|")[0] for spellings in self.units)
        return f"Use {names}, as in {quoted(self.example)}."

    def within_bounds(self, value: float, text: str) -> float:
        low, high = self.bounds
        if not low <= value <= high:
            raise BadValue(
                f"{quoted(text)} is out of range. Write a {self.name} from {low:,.10g} to "
                f"{high:,.10g} {self.unit}."
            )
        return value + 0.0

    def split(self, text: str) -> tuple[str, str]:
        if not (match := _VALUE_AND_UNIT.fullmatch(text)):
            raise BadValue(f"{quoted(text)} is not a number with a unit. {self.advice}")
        return match[1], match[2]

    def convert(self, number: str, unit: str, text: str) -> float:
        return self.within_bounds(self.converter(unit, text)(read_number(number, unit)), text)

    def read(self, text: str) -> float:
        return _read(self, text)


@_remembered
def _read(dimension: Dimension, text: str) -> float:
    return dimension.convert(*dimension.split(normalise(text)), text)


def _metric(symbol: str, prefix: str = "") -> str:
    return "|".join([symbol, *(prefix + word for word in ("metre", "metres", "meter", "meters"))])


FREQUENCY = Dimension(
    "frequency",
    "2412-2462 MHz",
    {
        "Hz|hertz": times("1e-6"),
        "kHz|kilohertz": times("1e-3"),
        "MHz|megahertz": times(1),
        "GHz|gigahertz": times(1000),
    },
    inputs.FREQUENCY_RANGE_MHZ,
    "MHz",
)
POWER = Dimension(
    "power",
    "17 dBm",
    {
        "dBm|dBmW": _plus(0),
        "dBW": _plus(30),
        "nW": _in_db("1e-6"),
        "µW|microwatt|microwatts": _in_db("1e-3"),
        "mW|milliwatt|milliwatts": _in_db(1),
        "W|watt|watts": _in_db(1000),
        "kW|kilowatt|kilowatts": _in_db(1_000_000),
    },
    inputs.POWER_RANGE_DBM,
    "dBm",
)
FIELD = Dimension(
    "field strength",
    "96.7 dBuV/m at 3 m",
    {
        "dBµV/m": _plus(0),
        "µV/m": _in_db(1, 20),
        "mV/m": _in_db(1000, 20),
        "V/m": _in_db(10**6, 20),
        # A reading of H stands for the plane wave that has it.
        "dBµA/m": _plus(20 * math.log10(IMPEDANCE_OHM)),
        "µA/m": _in_db(IMPEDANCE_OHM, 20),
    },
    inputs.FIELD_RANGE_DBUV_M,
    "dBµV/m",
)
GAIN = Dimension(
    "gain",
    "2.4 dBi",
    {"dBi": _plus(0), "dBd": _plus(DIPOLE_GAIN_DBI), "numeric|linear|(numeric)": _in_db(1)},
    inputs.GAIN_RANGE_DBI,
    "dBi",
)
TOLERANCE = Dimension(
    "tolerance",
    "1 dB",
    {"dB": _plus(0), "%|percent": lambda percent: _in_db("0.01")(max(100 + percent, Decimal(1)))},
    inputs.TOLERANCE_RANGE_DB,
    "dB",
)
LOSS = Dimension("loss", "0.5 dB", {"dB": _plus(0)}, inputs.LOSS_RANGE_DB, "dB")
DUTY = Dimension("duty cycle", "25 %", {"%|percent": times(1)}, inputs.DUTY_RANGE_PERCENT, "%")
DISTANCE = Dimension(
    "distance",
    "20 cm",
    {
        _metric("mm", "milli"): times("0.1"),
        _metric("cm", "centi"): times(1),
        _metric("m"): times(100),
        "in|inch|inches": times("2.54"),
        "ft|foot|feet": times("30.48"),
    },
    inputs.DISTANCE_RANGE_CM,
    "cm",
)
SAR = Dimension("SAR", "0.8 W/kg", {"W/kg|mW/g": times(1)}, inputs.SAR_RANGE_W_KG, "W/kg")
DENSITY = Dimension(
    "power density",
    "0.4 mW/cm²",
    {
        "mW/cm²": times(1),
        "µW/cm²": times("1e-3"),
        "W/m²": lambda number: float(number / W_M2_PER_MW_CM2),
    },
    inputs.DENSITY_RANGE_MW_CM2,
    "mW/cm²",
)


def _from_field_db(reference: float) -> Convert:
    return lambda number: reference * 10 ** (min(float(number), 400) / 20)


E_FIELD = Dimension(
    "field strength",
    "12 V/m",
    {
        "V/m": times(1),
        "mV/m": times("1e-3"),
        "µV/m": times("1e-6"),
        "kV/m": times(1000),
        "dBV/m": _from_field_db(1),
        "dBµV/m": _from_field_db(1e-6),
    },
    inputs.E_RANGE_V_M,
    "V/m",
)
H_FIELD = Dimension(
    "magnetic field strength",
    "0.5 A/m",
    {
        "A/m": times(1),
        "mA/m": times("1e-3"),
        "µA/m": times("1e-6"),
        "µT": times(str(A_M_PER_UT)),
        "mT": times(str(1000 * A_M_PER_UT)),
        "nT": times(str(A_M_PER_UT / 1000)),
        "dBA/m": _from_field_db(1),
        "dBµA/m": _from_field_db(1e-6),
        "dBµT": _from_field_db(A_M_PER_UT),
        "dBpT": _from_field_db(A_M_PER_UT * 1e-6),
    },
    inputs.H_RANGE_A_M,
    "A/m",
)
EFFICIENCY = Dimension(
    "share", "60 %", {"%|percent": times(1)}, inputs.EFFICIENCY_RANGE_PERCENT, "%"
)


def read_diameter_m(text: str) -> float:
    diameter_m, (least_m, most_m) = DISTANCE.read(text) / 100, inputs.DIAMETER_RANGE_M
    if not least_m <= diameter_m <= most_m:
        raise BadValue(f"{quoted(text)} is out of range. Write from {least_m} to {most_m} m.")
    return diameter_m


class Level(NamedTuple):
    """A power in dBm, or a field strength in dBµV/m with the distance it was measured at."""

    level_db: float
    tolerance_db: float | None = None
    distance_m: float | None = None
    is_spectral: bool = False
    """The level is then in dBm/MHz."""
    reference_mhz: float = 1
    """A spectral density was written for this width."""
    chains_db: tuple[float, ...] = ()
    """Each chain's share, where `level_db` is their total."""


@_remembered
def read_span(text: str) -> Span:
    plain = normalise(text)
    if not (match := _RANGE.fullmatch(plain)):
        frequency_mhz = FREQUENCY.read(text)
        return Span(frequency_mhz, frequency_mhz)
    low, low_unit, high, high_unit = match.groups()
    span = Span(
        FREQUENCY.convert(low, low_unit or high_unit, text),
        FREQUENCY.convert(high, high_unit or low_unit, text),
    )
    if span.low_mhz > span.high_mhz:
        raise BadValue(f"the range {quoted(text)} is reversed. Write the lower frequency first.")
    return span


def _read_level(dimension: Dimension, plain: str, text: str) -> Level:
    level, sign, spread = (part.strip() for part in plain.partition("±"))
    number, unit = dimension.split(level.removesuffix("(").strip())
    if not sign:
        return Level(dimension.convert(number, unit, text))
    spread_number, spread_unit = TOLERANCE.split(spread.removesuffix(")"))
    if not unit and spread_unit.lower() in ("db", "%"):
        raise BadValue(f"{quoted(text)} has no unit for the level. {dimension.advice}")
    unit = unit or spread_unit
    level_db = dimension.convert(number, unit, text)
    in_decibels = unit.lower().startswith("db")
    if in_decibels and spread_unit.lower() in ("", unit.lower()):
        spread_unit = "dB"
    if spread_unit != unit:
        return Level(level_db, TOLERANCE.convert(spread_number, spread_unit, text))
    top = read_number(number, unit) + read_number(spread_number, unit)
    return Level(
        level_db, TOLERANCE.within_bounds(dimension.converter(unit, text)(top) - level_db, text)
    )


@_remembered
def read_power(text: str) -> Level:
    plain = normalise(text)
    if not (per := _PER_BANDWIDTH.search(plain)):
        return _read_level(POWER, plain, text)
    level = _read_level(POWER, plain[: per.start()] + plain[per.end() :], text)
    reference_mhz = FREQUENCY.read(f"{per[1] or 1} {per[2]}")
    level_db = POWER.within_bounds(level.level_db - 10 * math.log10(reference_mhz), text)
    return level._replace(level_db=level_db, is_spectral=True, reference_mhz=reference_mhz)


def by_chain(levels: Sequence[Level]) -> Level:
    """With the widest tolerance for all, and each chain's maximum kept as it is."""
    if any(level.is_spectral for level in levels):
        raise BadValue(
            "a list gives each chain's power. Write a spectral density for all together."
        )
    written_db = [level.tolerance_db for level in levels if level.tolerance_db is not None]
    if 0 < len(written_db) < len(levels):
        raise BadValue(
            "only some chains have a ±. Give one for each, or the key tolerance for all."
        )
    widest_db = max(written_db, default=None)
    chains_db = tuple(
        each.level_db + (each.tolerance_db or 0) - (widest_db or 0) for each in levels
    )
    total_db = 10 * math.log10(sum(10 ** (level_db / 10) for level_db in chains_db))
    return Level(total_db, widest_db, chains_db=chains_db)


def read_field_strength(text: str) -> Level:
    level, *distance = re.split(r" ?(?:@| at) ?", normalise(text), maxsplit=1, flags=re.I)
    if not distance:
        raise BadValue(f"{quoted(text)} does not say where it was measured. {FIELD.advice}")
    distance_m = DISTANCE.read(distance[0]) / 100
    nearest_m, farthest_m = inputs.FIELD_DISTANCE_RANGE_M
    if not nearest_m <= distance_m <= farthest_m:
        raise BadValue(f"{quoted(text)} needs a distance from {nearest_m} to {farthest_m:,} m.")
    return _read_level(FIELD, level, text)._replace(distance_m=distance_m)


@_remembered
def read_tolerance_db(text: str) -> float:
    return TOLERANCE.read(normalise(text).removeprefix("±").strip())


@_remembered
def read_gain_dbi(text: str) -> float:
    if re.fullmatch(rf"{NUMBER} ?db", normalise(text), re.I):
        raise BadValue(
            f"{quoted(text)} does not say over what. Write dBi (isotropic) or dBd (a dipole, "
            f"{DIPOLE_GAIN_DBI} dB more)."
        )
    return GAIN.read(text)
