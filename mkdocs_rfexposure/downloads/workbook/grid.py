"""Gives each step of a plan its cells."""

from typing import NamedTuple

from ...formula.expression import DEVICE, Gather, Step
from ...formula.layout import Layout
from ...formula.spreadsheet import FUNCTIONS, cell_formula
from .cell_xml import letter, row_numbers, sheet_prefix
from .plan import FIRST_ROW, INPUTS, SUMMARY, Block, Plan


class Spot(NamedTuple):
    """The top cell of a step's column, counted from 0."""

    tab: str
    row: int
    column: int

    def below(self, rows: int) -> "Spot":
        return Spot(self.tab, self.row + rows, self.column)

    def prefix(self, seen_from: str) -> str:
        return sheet_prefix(self.tab, seen_from)

    def cells(self, count: int = 1) -> str:
        first = f"{letter(self.column)}{self.row + 1}"
        return first if count == 1 else f"{first}:{letter(self.column)}{self.row + count}"

    def address(self) -> str:
        return f"{sheet_prefix(self.tab)}{letter(self.column)}{self.row + 1}"

    def addresses(self, count: int, seen_from: str = "") -> list[str]:
        start = self.prefix(seen_from) + letter(self.column)
        return [f"{start}{row}" for row in range(self.row + 1, self.row + 1 + count)]

    def fixed(self, seen_from: str = "") -> str:
        return f"{self.prefix(seen_from)}${letter(self.column)}${self.row + 1}"


class _Spots(dict[Step, Spot]):
    """Most steps are never asked for, because the workings have templates."""

    def __init__(self, plan: Plan, tops: dict[Block, int]) -> None:
        self._places, self._tops = plan.places, tops

    def __missing__(self, step: Step) -> Spot:
        tab, column, block, row = self._places[step]
        spot = self[step] = Spot(tab, self._tops[block] if block else row, column)
        return spot


class Grid:
    def __init__(self, plan: Plan, layout: Layout, antenna_rows: int) -> None:
        self.plan, self.layout = plan, layout
        self._runs: dict[tuple[str, str], dict[int, list[list[int]]]] = {}
        self.ends: dict[str, int] = {}
        """The first free row of each sheet."""
        self.tops: dict[Block, int] = {}
        self.spots = _Spots(plan, self.tops)
        for tab, blocks in plan.blocks.items():
            row = FIRST_ROW + antenna_rows if tab == INPUTS else FIRST_ROW
            for block in blocks:
                # A block has a title, headings, its rows and a gap.
                self.tops[block] = row + 2
                row += 3 + layout.sizes[block.level]
            self.ends[tab] = row

    def summary_formula(self, step: Step) -> str:
        def address(source: Step | Gather) -> str:
            if isinstance(source, Gather):
                return self.gathered(source, DEVICE, SUMMARY)[0]
            return self.spots[source].fixed(SUMMARY)

        return cell_formula(step.formula, address)

    def gathered(self, gather: Gather, level: str, tab: str) -> list[str]:
        """What stands for `gather` in each row of a level."""
        top, texts = self.spots[gather.step], {}
        prefix, column = top.prefix(tab), letter(top.column)
        numbers = row_numbers(top.row, self.layout.sizes[gather.step.level])
        function = "" if gather.operation == "only" else FUNCTIONS[gather.operation]
        for key, runs in self._runs_of(gather.step.level, gather.by).items():
            ranges = []
            for start, end in runs:
                first = f"{prefix}{column}{numbers[start]}"
                ranges.append(f"{first}:{column}{numbers[end]}" if end > start else first)
            texts[key] = f"{function}({','.join(ranges)})" if function else ",".join(ranges)
        return [texts.get(key, "0") for key in self.layout.key_column(level, gather.by)]

    def _runs_of(self, level: str, by: str) -> dict[int, list[list[int]]]:
        """For each key, the first and last row of each unbroken stretch of its rows."""
        if (level, by) not in self._runs:
            by_key = self._runs[level, by] = {}
            for row, key in enumerate(self.layout.key_column(level, by)):
                runs = by_key.setdefault(key, [])
                if runs and runs[-1][1] == row - 1:
                    runs[-1][1] = row
                else:
                    runs.append([row, row])
        return self._runs[level, by]
