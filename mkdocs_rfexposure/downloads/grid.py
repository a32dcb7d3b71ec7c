"""Gives each step of a plan its cells, and each cell its formula."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from ..formula.expression import DEVICE, Expr, Gather, Step, references
from ..formula.number import Layout
from ..formula.spreadsheet import FUNCTIONS, cell_formula


@dataclass(frozen=True)
class Spot:
    """The top cell of a step's column, counted from 0."""

    tab: str
    row: int
    column: int

    def prefix(self, seen_from: str) -> str:
        return "" if self.tab == seen_from else f"{quote_sheetname(self.tab)}!"

    def cells(self, count: int = 1) -> str:
        letter = xl_col_to_name(self.column)
        first = f"{letter}{self.row + 1}"
        return first if count == 1 else f"{first}:{letter}{self.row + count}"

    def fixed(self, seen_from: str = "") -> str:
        return f"{self.prefix(seen_from)}${xl_col_to_name(self.column)}${self.row + 1}"


@cache
def _template(formula: Expr) -> tuple[str, list[Step | Gather]]:
    columns = list(dict.fromkeys(references(formula)))
    slots = {column: f"{{{index}}}" for index, column in enumerate(columns)}
    return cell_formula(formula, slots.__getitem__), columns


class Grid:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.spots: dict[Step, Spot] = {}

    def formulas(self, step: Step) -> list[str]:
        template, columns = _template(step.formula)
        size = self.layout.sizes[step.level]
        addresses = [
            self._addresses(column, step.level, self.spots[step].tab) for column in columns
        ]
        return list(map(template.format, *addresses)) if columns else [template] * size

    def _addresses(self, column: Step | Gather, level: str, tab: str) -> Sequence[str]:
        size = self.layout.sizes[level]
        if isinstance(column, Gather):
            groups = self.layout.groups(column.step.level, column.by)
            gathered = {key: self._gathered(column, rows, tab) for key, rows in groups.items()}
            return [gathered.get(key, "0") for key in self.layout.key_column(level, column.by)]
        spot = self.spots[column]
        if column.level == DEVICE:
            return [spot.fixed(tab)] * size
        start = spot.prefix(tab) + xl_col_to_name(spot.column)
        return [f"{start}{row}" for row in range(spot.row + 1, spot.row + 1 + size)]

    def _gathered(self, gather: Gather, rows: list[int], tab: str) -> str:
        runs: list[list[int]] = []
        for row in rows:
            if runs and sum(runs[-1]) == row:
                runs[-1][1] += 1
            else:
                runs.append([row, 1])
        top = self.spots[gather.step]
        cells = ",".join(
            top.prefix(tab) + Spot(top.tab, top.row + start, top.column).cells(count)
            for start, count in runs
        )
        return cells if gather.operation == "only" else f"{FUNCTIONS[gather.operation]}({cells})"
