"""An antenna's gain for a frequency range, from its gain per band."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..formula.expression import Expr, Operand, any_of, formula_of, greatest, least, when
from ..formula.number import constant_value
from .inputs import GAIN_RANGE_DBI


class Span(NamedTuple):
    low_mhz: float
    high_mhz: float

    def holds(self, other: "Span") -> bool:
        return self.low_mhz <= other.low_mhz and other.high_mhz <= self.high_mhz

    def touches(self, other: "Span") -> bool:
        return self.low_mhz <= other.high_mhz and other.low_mhz <= self.high_mhz

    def overlaps(self, other: "Span") -> bool:
        """Ranges that only share an end do not, but a single channel at an end does."""
        inside = self.low_mhz < other.high_mhz and other.low_mhz < self.high_mhz
        return inside or self.holds(other) or other.holds(self)

    def __str__(self) -> str:
        ends = (f"{end:.10g}" for end in dict.fromkeys(self))
        return "–".join(ends) + " MHz"


class BandGain(NamedTuple):
    span: Span | None
    """None if the gain holds at every frequency."""
    gain_dbi: float


GainTable = tuple[BandGain, ...]


def gain_formula(
    bands: Sequence[tuple[Span, Operand]], low_mhz: Expr, high_mhz: Expr, *, lowest: bool = False
) -> Expr:
    """The highest (or lowest) gain of the bands that the range meets, if they cover all of it."""

    def inside(span: Span) -> Expr:
        return (low_mhz >= span.low_mhz) & (high_mhz <= span.high_mhz)

    def meets(span: Span) -> Expr:
        return inside(span) | ((low_mhz < span.high_mhz) & (high_mhz > span.low_mhz))

    covered: list[Span] = []
    for span in sorted(span for span, _ in bands):
        if covered and span.low_mhz <= covered[-1].high_mhz:
            covered[-1] = Span(covered[-1].low_mhz, max(covered[-1].high_mhz, span.high_mhz))
        else:
            covered.append(span)
    pick, unmet_dbi = (least, GAIN_RANGE_DBI[1]) if lowest else (greatest, GAIN_RANGE_DBI[0])
    gains = (when(meets(span), gain, unmet_dbi) for span, gain in bands)
    return when(any_of(*map(inside, covered)), pick(*gains))


@lru_cache(maxsize=4096)
def gain_in(table: GainTable, span: Span, *, lowest: bool = False) -> float | None:
    bands = [(band.span, band.gain_dbi) for band in table if band.span]
    if not bands:
        return table[0].gain_dbi
    gain_dbi = constant_value(gain_formula(bands, *map(formula_of, span), lowest=lowest))
    return None if isinstance(gain_dbi, str) else float(gain_dbi)
