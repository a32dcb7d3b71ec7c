"""The cells that a reader may edit: their marks, their validation and the links between them."""

from ...assessment.assessment import Assessment
from ...assessment.rows import Row
from ...formula.expression import NONE, ROW, Const, Gather, Input, Step
from ...formula.spreadsheet import cell_formula
from ...rules import inputs as given
from ...rules.antenna_gain import GainTable, gain_formula
from .cells import Tab
from .frame import Validation
from .grid import FIRST_ROW, LABEL_COLUMNS, Grid, Spot, tab_name

_CHAINS = {
    step: chain for chain, step in enumerate((given.GAIN_DBI, *given.FURTHER_CHAIN_GAINS_DBI))
}


def _validation(step: Input, cells: str, word: str = "") -> Validation:
    assert step.bounds
    low, high = step.bounds
    advice = f"Enter a number from {low:,.10g} to {high:,.10g} {step.unit}"
    if step is given.DUTY:
        advice = "Enter a percentage above 0 and up to 100"
    return Validation(cells, low, high, f"{advice}, or {word}." if word else f"{advice}.", word)


def _style(step: Input) -> str:
    if not step.bounds:
        return "plain"
    if step is given.DUTY:
        return "percent input"
    return "decibel input" if step.unit.startswith("dB") else "input"


def _owner(row: Row) -> str:
    return row.feed.name or row.mode.radio


class InputCells:
    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._tables: dict[tuple[str, GainTable], Spot] = {}
        """The first cell of each table of gains by band."""
        row = FIRST_ROW + 2
        for source in assessment.rows:
            for table in source.feed.gains:
                if table[0].span and (_owner(source), table) not in self._tables:
                    self._tables[_owner(source), table] = Spot(tab_name(""), row, LABEL_COLUMNS)
                    row += len(table)
        self.antenna_rows = row + 1 - FIRST_ROW if self._tables else 0

    def write_antennas(self, tab: Tab) -> None:
        """The gains that the modes look up by their frequency."""
        if self._tables:
            tab.value(FIRST_ROW, 0, "Antenna gain by band", "section")
            tab.headings(FIRST_ROW + 1, ["Antenna", "Band"], ["Gain (dBi)"], 17)
        for (owner, table), top in self._tables.items():
            tab.values(top.row, 0, [owner] * len(table))
            tab.values(top.row, 1, [str(band.span) for band in table])
            tab.values(top.row, top.column, [band.gain_dbi for band in table], "decibel input")
            tab.validations.append(_validation(given.GAIN_DBI, top.cells(len(table))))

    def write(self, tab: Tab, step: Input, grid: Grid) -> None:
        spot, values = grid.spots[step], self._assessment.sheet[step]
        style = _style(step)
        if step.level == ROW and (step is given.HIGH_MHZ or (self._tables and step in _CHAINS)):
            for index, value in enumerate(values):
                if link := self._link(step, index, grid):
                    tab.formulas(spot.row + index, spot.column, (link,), [value], "linked input")
                else:
                    tab.value(spot.row + index, spot.column, value, style)
        else:
            tab.values(spot.row, spot.column, values, style)
        if step.bounds:
            may_solve = step is given.GAIN_DBI and self._assessment.solves_gain
            tab.validations.append(
                _validation(step, spot.cells(len(values)), given.SOLVE_GAIN * may_solve)
            )

    def _link(self, step: Input, index: int, grid: Grid) -> str | None:
        row = self._assessment.rows[index]
        if step is given.HIGH_MHZ:
            is_one_channel = row.span.low_mhz == row.span.high_mhz
            return grid.spots[given.LOW_MHZ].below(index).cells() if is_one_channel else None
        table = next(iter(row.feed.gains[_CHAINS[step] :]), ())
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
        lookup = gain_formula(
            bands, given.LOW_MHZ, given.HIGH_MHZ, lowest=row.mode.power_kind != "power"
        )
        return cell_formula(lookup, cells.__getitem__)
