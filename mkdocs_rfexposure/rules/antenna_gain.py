"""An antenna's gain for a frequency range, from its gain per band."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..formula.expression import Expr, Operand, any_of, greatest, least, when
from .inputs import GAIN_RANGE_DBI


class Span(NamedTuple):
    low_mhz: float
    high_mhz: float

    def holds(self, other: "Span") -> bool:
        return self.low_mhz <= other.low_mhz and other.high_mhz <= self.high_mhz

    def touches(self, other: "Span") -> bool:
        return self.low_mhz <= other.high_mhz and other.low_mhz <= self.high_mhz

    def crosses(self, other: "Span") -> bool:
        """Each starts below the other's end."""
        return self.low_mhz < other.high_mhz and other.low_mhz < self.high_mhz

    def overlaps(self, other: "Span") -> bool:
        """Ranges that only share an end do not, but a single channel at an end does."""
        return self.crosses(other) or self.holds(other) or other.holds(self)

    def __str__(self) -> str:
        low_mhz, high_mhz = self
        return f"{low_mhz:.10g}{f'–{high_mhz:.10g}' if high_mhz != low_mhz else ''} MHz"


class BandGain(NamedTuple):
    span: Span | None
    """None if the gain holds at every frequency."""
    gain_dbi: float


GainTable = tuple[BandGain, ...]


def joined_spans(spans: Iterable[Span]) -> list[Span]:
    """Spans that touch become one."""
    joined: list[Span] = []
    for span in sorted(spans):
        if joined and span.low_mhz <= joined[-1].high_mhz:
            joined[-1] = Span(joined[-1].low_mhz, max(joined[-1].high_mhz, span.high_mhz))
        else:
            joined.append(span)
    return joined


def gain_in(table: GainTable, span: Span, *, lowest: bool = False) -> float | None:
    """The highest (or lowest) gain of the bands that the range meets, if they cover all of it."""
    bands = [(band.span, band.gain_dbi) for band in table if band.span]
    if not bands:
        return table[0].gain_dbi
    if not any(covered.holds(span) for covered in joined_spans(band for band, _ in bands)):
        return None
    met_dbi = [gain_dbi for band, gain_dbi in bands if band.holds(span) or band.crosses(span)]
    return float(min(met_dbi) if lowest else max(met_dbi))


def gain_formula(
    bands: Sequence[tuple[Span, Operand]], low_mhz: Expr, high_mhz: Expr, *, lowest: bool = False
) -> Expr:
    """`gain_in` for a workbook, in which the gains and the range can be edited."""

    def inside(span: Span) -> Expr:
        return (low_mhz >= span.low_mhz) & (high_mhz <= span.high_mhz)

    def meets(span: Span) -> Expr:
        return inside(span) | ((low_mhz < span.high_mhz) & (high_mhz > span.low_mhz))

    covered = joined_spans(span for span, _ in bands)
    pick, unmet_dbi = (least, GAIN_RANGE_DBI[1]) if lowest else (greatest, GAIN_RANGE_DBI[0])
    gains = (when(meets(span), gain, unmet_dbi) for span, gain in bands)
    return when(any_of(*map(inside, covered)), pick(*gains))
