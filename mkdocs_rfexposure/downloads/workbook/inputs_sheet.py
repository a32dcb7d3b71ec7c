"""The cells that hold inputs: their marks, their validation and the links between them.

Every one is written by `InputCells._column`, which also gives it its check.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...assessment.assessment import Assessment
from ...assessment.rows import Row
from ...formula.expression import DEVICE, NONE, ROW, Const, Gather, Input, Step, Value
from ...formula.spreadsheet import cell_formula
from ...rules import inputs as given
from ...rules.antenna_gain import GainTable, gain_formula
from .allowed import CHAIN_OF_GAIN, Allowed, allowed_in
from .cells import Tab
from .checks_sheet import Checks
from .grid import FIRST_ROW, Grid, Spot
from .plan import INPUTS, LABEL_COLUMNS, heading_of
from .sheet_xml import Validation

_ANTENNAS = "Antenna gain by band"


class _Cell(NamedTuple):
    owner: str
    declared: Value
    allowed: Allowed | None
    link: str | None = None


def _style(step: Input, cell: _Cell) -> str:
    if not cell.allowed:
        return "logical" if isinstance(cell.declared, bool) else "plain"
    if cell.link:
        return "linked input"
    if step is given.DUTY:
        return "percent input"
    return "decibel input" if step.unit.startswith("dB") else "input"


def _owner(row: Row) -> str:
    return row.feed.name or row.mode.radio


class InputCells:
    def __init__(self, assessment: Assessment, checks: Checks) -> None:
        self._assessment, self._checks = assessment, checks
        self._radiated = [row.mode.is_radiated for row in assessment.rows]
        self._tables: dict[tuple[str, GainTable], Spot] = {}
        """The first cell of each table of gains by band."""
        self._leaders: dict[object, int] = {}
        self._radiated_tables: set[tuple[str, GainTable]] = set()
        row = FIRST_ROW + 2
        for source, radiated in zip(assessment.rows, self._radiated, strict=True):
            for table in source.feed.gains:
                if table[0].span and (_owner(source), table) not in self._tables:
                    self._tables[_owner(source), table] = Spot(INPUTS, row, LABEL_COLUMNS)
                    row += len(table)
                if radiated:
                    self._radiated_tables.add((_owner(source), table))
        self.antenna_rows = row + 1 - FIRST_ROW if self._tables else 0

    def write_antennas(self, tab: Tab) -> None:
        """The gains that the modes look up by their frequency."""
        if not self._tables:
            return
        tab.value(FIRST_ROW, 0, _ANTENNAS, "section")
        tab.headings(FIRST_ROW + 1, ["Antenna", "Band"], ["Gain (dBi)"], 17)
        for (owner, table), top in self._tables.items():
            tab.values(top.row, 0, [owner] * len(table))
            tab.values(top.row, 1, [str(band.span) for band in table])
            radiated = (owner, table) in self._radiated_tables
            cells = [
                _Cell(f"{owner}, {span}", dbi, allowed_in(given.GAIN_DBI, dbi, radiated=radiated))
                for span, dbi in table
            ]
            self._column(tab, top, given.GAIN_DBI, cells)
        under = Spot(tab.name, FIRST_ROW + self.antenna_rows - 1, 0)
        self._checks.table_end(_ANTENNAS, under, LABEL_COLUMNS + 1)

    def write(self, tab: Tab, step: Input, grid: Grid, owners: Sequence[str]) -> None:
        spot, values = grid.spots[step], self._assessment.sheet[step]
        cells = [
            _Cell(owner, value, self._allowed(step, index, value), self._link(step, index, grid))
            for index, (owner, value) in enumerate(zip(owners, values, strict=True))
        ]
        self._column(tab, spot, step, cells)
        if step is given.OWN_SEPARATION_CM:
            self._checks.separation_followed(spot, len(values), heading_of(step))
        if step.bounds and step.at_most is not None and (other := grid.spots.get(step.at_most)):
            for index, owner in enumerate(owners):
                self._checks.at_most(
                    spot.below(index).address(),
                    heading_of(step),
                    owner,
                    other.below(0 if step.at_most.level == DEVICE else index).address(),
                    heading_of(step.at_most),
                )

    def _allowed(self, step: Input, index: int, declared: Value) -> Allowed | None:
        return allowed_in(step, declared, radiated=step.level == ROW and self._radiated[index])

    def _column(self, tab: Tab, top: Spot, step: Input, cells: Sequence[_Cell]) -> None:
        heading = heading_of(step)
        for index, (cell, address) in enumerate(zip(cells, top.addresses(len(cells)), strict=True)):
            style = _style(step, cell)
            if cell.link:
                tab.formula(top.row + index, top.column, cell.link, cell.declared, style)
            else:
                tab.value(top.row + index, top.column, cell.declared, style)
            self._checks.cell(address, heading, cell.owner, cell.declared, cell.allowed)
        for allowed, run in groupby(cell.allowed for cell in cells):
            count = len(list(run))
            if allowed:
                test, message = allowed.test(top.cells()), f"Enter {allowed.needs}."
                tab.validations.append(Validation(top.cells(count), test, message))
            top = top.below(count)

    def _leader(self, step: Input, index: int) -> int:
        """The first row with this same figure of a mode. An edit there must reach all of them."""
        mode, feed, span = self._assessment.rows[index]
        values = self._assessment.sheet[step]
        if values[index] == NONE or not step.bounds:
            return index
        by_range = step in (given.LOW_MHZ, given.HIGH_MHZ, *CHAIN_OF_GAIN)
        subject = self._assessment.device.as_declared(mode.radio), mode.name
        if step is given.OWN_SEPARATION_CM:
            subject = mode.subject
        key = step, subject, by_range and span, step in CHAIN_OF_GAIN and feed, values[index]
        return self._leaders.setdefault(key, index)

    def _link(self, step: Input, index: int, grid: Grid) -> str | None:
        row = self._assessment.rows[index] if step.level == ROW else None
        if row and (leader := self._leader(step, index)) != index:
            return grid.spots[step].below(leader).cells()
        if row and step is given.HIGH_MHZ:
            is_one_channel = row.span.low_mhz == row.span.high_mhz
            return grid.spots[given.LOW_MHZ].below(index).cells() if is_one_channel else None
        if not (row and self._tables and step in CHAIN_OF_GAIN):
            return None
        table = next(iter(row.feed.gains[CHAIN_OF_GAIN[step] :]), ())
        top = self._tables.get((_owner(row), table))
        if top is None:
            return None
        gains = [Input(str(band.span), Const(NONE)) for band in table]
        cells: dict[Step | Gather, str] = {
            **{
                edge: grid.spots[edge].below(index).cells()
                for edge in (given.LOW_MHZ, given.HIGH_MHZ)
            },
            **{gain: top.below(offset).fixed(top.tab) for offset, gain in enumerate(gains)},
        }
        bands = [(band.span, gain) for band, gain in zip(table, gains, strict=True) if band.span]
        lookup = gain_formula(bands, given.LOW_MHZ, given.HIGH_MHZ, lowest=self._radiated[index])
        return cell_formula(lookup, cells.__getitem__)
