"""Limit tables. One object both calculates and is printed, so the two cannot differ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..formula.expression import NONE, Const, Expr, Input, Operand, first, formula_of
from ..formula.python import constant_value
from ..formula.rewrite import Rewrite

F_MHZ = Input("Frequency", Const(NONE), "MHz", "f")
"""Stands for the frequency in a rule's formulas, until `band.WorstCase` puts one in."""


@dataclass(frozen=True, eq=False)
class LimitTable:
    """Rows of `(from MHz, to MHz, cell, ...)`. Each cell must be monotonic in `F_MHZ`."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Operand | None, ...], ...]
    column: int = 0
    """Which of the headings holds the limit that is calculated with."""
    population: str = ""
    legend: str = "f is in MHz."
    rows_share_ends: bool = True
    """If not, each row stops short of its upper end."""
    rows_keep_upper_end: bool = False
    """Each row holds up to and including its upper end, even if the next is stricter."""

    @cached_property
    def edges_mhz(self) -> list[float]:
        ends = [self.rows[0][0], *(row[1] for row in self.rows)]
        return [end for end in ends if isinstance(end, int | float)]

    @cached_property
    def limit(self) -> Expr:
        return self.under(self.headings[self.column])

    def under(self, heading: str) -> Expr:
        """A column at `F_MHZ`. Where two rows share an end point, the stricter holds."""
        if heading not in self.headings:
            return formula_of(NONE)
        column = 2 + self.headings.index(heading)
        cells = [formula_of(NONE if (cell := row[column]) is None else cell) for row in self.rows]
        cases = []
        for edge, (below, above) in zip(self.edges_mhz[1:-1], pairwise(cells), strict=True):
            if isinstance(below, Const) and isinstance(above, Const) and below.value == above.value:
                continue
            below_holds = self.rows_keep_upper_end or (
                self.rows_share_ends and _at(below, edge) <= _at(above, edge)
            )
            cases.append((F_MHZ <= edge if below_holds else F_MHZ < edge, below))
        return first(*cases, otherwise=cells[-1])

    @cached_property
    def dips_mhz(self) -> list[float]:
        """The breaks at which a band's limit can be lower than at both of its edges."""
        nudge = 1e-7
        return [
            edge
            for edge in self.edges_mhz[1:-1]
            if _at(self.limit, edge * (1 - nudge))
            > _at(self.limit, edge)
            <= _at(self.limit, edge * (1 + nudge))
        ]


@dataclass(frozen=True, eq=False)
class ThresholdTable:
    """Holds exemption thresholds by frequency and distance."""

    title: str
    distances_mm: Sequence[float]
    rows: dict[float, Sequence[float]]
    legend: str

    @cached_property
    def dips_mhz(self) -> list[float]:
        """The rows that lie below the next one at some distance."""
        return [
            frequency_mhz
            for (frequency_mhz, row), (_, above) in pairwise(self.rows.items())
            if any(cell < higher for cell, higher in zip(row, above, strict=True))
        ]


def _at(formula: Expr, frequency_mhz: float) -> float:
    """An empty cell sets no limit."""
    value = constant_value(Rewrite({F_MHZ: frequency_mhz})(formula))
    return math.inf if value == NONE else float(value)
