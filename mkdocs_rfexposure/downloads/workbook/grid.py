"""Gives each step of a plan its cells, and each cell its formula."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from ...formula.expression import DEVICE, Expr, Gather, Input, Step, references
from ...formula.number import Layout
from ...formula.spreadsheet import FUNCTIONS, cell_formula
from .plan import INPUTS, Plan

SUMMARY = "Summary"
FIRST_ROW = 2
LABEL_COLUMNS = 2
_letter = cache(xl_col_to_name)
_quoted = cache(quote_sheetname)


class Spot(NamedTuple):
    """The top cell of a step's column, counted from 0."""

    tab: str
    row: int
    column: int

    def below(self, rows: int) -> "Spot":
        return Spot(self.tab, self.row + rows, self.column)

    def prefix(self, seen_from: str) -> str:
        return "" if self.tab == seen_from else f"{_quoted(self.tab)}!"

    def cells(self, count: int = 1) -> str:
        letter = _letter(self.column)
        first = f"{letter}{self.row + 1}"
        return first if count == 1 else f"{first}:{letter}{self.row + count}"

    def address(self) -> str:
        return self.addresses(1)[0]

    def addresses(self, count: int, seen_from: str = "") -> list[str]:
        start = self.prefix(seen_from) + _letter(self.column)
        return [f"{start}{row}" for row in range(self.row + 1, self.row + 1 + count)]

    def fixed(self, seen_from: str = "") -> str:
        return f"{self.prefix(seen_from)}${_letter(self.column)}${self.row + 1}"


@cache
def _template(formula: Expr) -> tuple[str, list[Step | Gather]]:
    columns = list(dict.fromkeys(references(formula)))
    slots = {column: f"{{{index}}}" for index, column in enumerate(columns)}
    return cell_formula(formula, slots.__getitem__), columns


class Grid:
    def __init__(self, plan: Plan, layout: Layout, antenna_rows: int) -> None:
        self.plan, self.layout = plan, layout
        self.ends: dict[str, int] = {}
        """The first free row of each sheet."""
        self.spots = {
            s: Spot(SUMMARY, row, 1) for row, s in enumerate(plan.device_steps, FIRST_ROW + 1)
        }
        for tab, blocks in plan.blocks.items():
            row = FIRST_ROW + antenna_rows if tab == INPUTS else FIRST_ROW
            for block in blocks:
                # A block has a title, headings, its rows and a gap.
                for column, step in enumerate(block.steps, LABEL_COLUMNS):
                    self.spots[step] = Spot(tab, row + 2, column)
                row += 3 + layout.sizes[block.level]
            self.ends[tab] = row
        self.formulas = {s: self._formulas(s) for s in self.spots if not isinstance(s, Input)}

    def _formulas(self, step: Step) -> tuple[str, ...]:
        template, columns = _template(step.formula)
        size = self.layout.sizes[step.level]
        addresses = [
            self._addresses(column, step.level, self.spots[step].tab) for column in columns
        ]
        return tuple(map(template.format, *addresses)) if columns else (template,) * size

    def _addresses(self, column: Step | Gather, level: str, tab: str) -> Sequence[str]:
        size = self.layout.sizes[level]
        if isinstance(column, Gather):
            groups = self.layout.groups(column.step.level, column.by)
            gathered = {key: self._gathered(column, rows, tab) for key, rows in groups.items()}
            return [gathered.get(key, "0") for key in self.layout.key_column(level, column.by)]
        spot = self.spots[column]
        if column.level == DEVICE:
            return [spot.fixed(tab)] * size
        return spot.addresses(size, tab)

    def _gathered(self, gather: Gather, rows: list[int], tab: str) -> str:
        runs: list[list[int]] = []
        for row in rows:
            if runs and sum(runs[-1]) == row:
                runs[-1][1] += 1
            else:
                runs.append([row, 1])
        top = self.spots[gather.step]
        cells = ",".join(top.prefix(tab) + top.below(start).cells(count) for start, count in runs)
        return cells if gather.operation == "only" else f"{FUNCTIONS[gather.operation]}({cells})"


grid_for = lru_cache(maxsize=32)(Grid)
"""Devices of one shape, as most in a product line are, have the same formulas."""
