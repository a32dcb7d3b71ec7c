"""The cells that a reader may edit: their marks, their validation and the links between them."""

from collections.abc import Sequence
from typing import Any

from ..assessment.assessment import Assessment
from ..assessment.rows import Row
from ..formula.expression import NONE, ROW, Const, Gather, Input, Step
from ..formula.spreadsheet import cell_formula
from ..rules import inputs as given
from ..rules.antenna_gain import GainTable, gain_formula
from .book import Tab
from .grid import Grid, Spot

_CHAIN_GAINS = (given.GAIN_DBI, *given.FURTHER_CHAIN_GAINS_DBI)


def _validation(step: Input, cell: str, word: str = "") -> dict[str, Any]:
    assert step.bounds
    low, high = step.bounds
    advice = f"Enter a number from {low:,.10g} to {high:,.10g} {step.unit}"
    if word:
        test = f'=OR({cell}="{word}",AND(ISNUMBER({cell}),{cell}>={low},{cell}<={high}))'
        return {"validate": "custom", "value": test, "error_message": f"{advice}, or {word}."}
    rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
    return {**rule, "error_message": f"{advice}."}


class InputCells:
    def __init__(self, assessment: Assessment, grid: Grid) -> None:
        self._assessment, self._grid = assessment, grid
        self._band_gains: dict[tuple[str, GainTable], list[Spot]] = {}

    def write_antennas(self, tab: Tab, row: int) -> int:
        """The gains that the modes look up by their frequency. Gives the next free row."""
        tables = dict.fromkeys(
            (_owner(source), table)
            for source in self._assessment.rows
            for table in source.feed.gains
            if table[0].span
        )
        if not tables:
            return row
        tab.text(row, 0, "Antenna gain by band", "section")
        tab.headings(row + 1, ["Antenna", "Band"], ["Gain (dBi)"])
        row = top = row + 2
        for owner, table in tables:
            self._band_gains[owner, table] = []
            for span, gain_dbi in table:
                tab.text(row, 0, owner)
                tab.text(row, 1, str(span))
                tab.value(row, 2, gain_dbi, "input")
                self._band_gains[owner, table].append(Spot(tab.name, row, 2))
                row += 1
        tab.validate(Spot(tab.name, top, 2).cells(row - top), _validation(given.GAIN_DBI, ""))
        return row + 1

    def write(self, tab: Tab, step: Input) -> None:
        spot, values = self._grid.spots[step], self._assessment.sheet[step]
        for index, value in enumerate(values):
            link = self._link(step, index) if step.level == ROW else None
            if link:
                tab.formulas(spot.row + index, spot.column, [link], [value], "linked input")
            else:
                tab.value(spot.row + index, spot.column, value, "input" if step.bounds else "plain")
        if step.bounds:
            word = (
                given.SOLVE_GAIN if step is given.GAIN_DBI and self._assessment.solves_gain else ""
            )
            tab.validate(spot.cells(len(values)), _validation(step, spot.cells(), word))

    def _cell(self, step: Step, index: int) -> str:
        top = self._grid.spots[step]
        return Spot(top.tab, top.row + index, top.column).cells()

    def _link(self, step: Input, index: int) -> str | None:
        row = self._assessment.rows[index]
        if step is given.HIGH_MHZ and row.span.low_mhz == row.span.high_mhz:
            return self._cell(given.LOW_MHZ, index)
        if self._band_gains and step in _CHAIN_GAINS:
            return self._gain_lookup(row, index, row.feed.gains[_CHAIN_GAINS.index(step) :])
        return None

    def _gain_lookup(self, row: Row, index: int, tables: Sequence[GainTable]) -> str | None:
        if not tables or not tables[0][0].span:
            return None
        cells: dict[Step | Gather, str] = {
            s: self._cell(s, index) for s in (given.LOW_MHZ, given.HIGH_MHZ)
        }
        bands = []
        for (span, _), spot in zip(
            tables[0], self._band_gains[_owner(row), tables[0]], strict=True
        ):
            assert span
            gain = Input(str(span), Const(NONE))
            cells[gain] = spot.fixed(spot.tab)
            bands.append((span, gain))
        lookup = gain_formula(
            bands, given.LOW_MHZ, given.HIGH_MHZ, lowest=row.mode.power_kind != "power"
        )
        return cell_formula(lookup, cells.__getitem__)


def _owner(row: Row) -> str:
    return row.feed.name or row.mode.radio
