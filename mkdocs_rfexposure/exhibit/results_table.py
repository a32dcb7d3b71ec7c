"""Builds the results table of pages and PDFs. A row reads from the power to the exposure ratio."""

from collections.abc import Callable, Sequence

from ..assessment.results import RuleResult
from ..formula.arithmetic import from_db
from ..formula.expression import NONE, Step
from ..formula.python import compile_formula
from ..rules.inputs import GAIN_DBI
from .blocks import Column, Table, table_of
from .words import decibels, declared, figure, ratio_text

Cells = tuple[Column, Sequence[str]] | None
_RADIATED = {"eirp": "EIRP", "erp": "ERP", "field_strength": "EIRP"}
_numeric = compile_formula(from_db(GAIN_DBI))[0]


def _unless_all(usual: str, column: Cells) -> Cells:
    return column if column and set(column[1]) - {usual, NONE} else None


def _if_it_varies(heading: str, cells: Sequence[str]) -> Cells:
    return (Column(heading, "text"), cells) if len(set(cells)) > 1 else None


class _Columns:
    def __init__(self, result: RuleResult) -> None:
        self._result, self._steps, self._indices = result, result.steps, result.shown_rows
        self._rows = [result.rows[index] for index in self._indices]
        self._modes = [row.mode for row in self._rows]
        methods = result.methods_used
        self._value_name = methods[0].value.label if len(methods) == 1 else "Value"
        steps = result.steps
        pairs_cm = zip(self._values(steps.keep_cm), self._values(steps.separation_cm), strict=True)
        self.shows_distance_alone = any(alone not in (None, used) for alone, used in pairs_cm)

    def _values(self, step: Step) -> list[float | None]:
        return [self._result.value(step, index) for index in self._indices]

    def _words(self, step: Step) -> list[str]:
        return [self._result.sheet[step][index] for index in self._indices]

    def _of(self, heading: str, step: Step, write: Callable[[float | None], str] = figure) -> Cells:
        return Column(heading), [write(value) for value in self._values(step)]

    def subject(self) -> list[Cells]:
        result, modes = self._result, self._modes
        titles = {method.id: method.title for method in result.rule_set.methods}
        populations = [
            result.tabulation.view_of(row).population or result.value(self._steps.population, row)
            for row in self._indices
        ]
        has_alternatives = any(len(mode.feeds) > 1 for mode in modes)
        return [
            (Column("Radio", "text"), [result.device.name_of(mode.radio) for mode in modes]),
            (Column("Mode", "text"), [mode.name for mode in modes]),
            (Column("Antenna", "text"), [row.feed.name for row in self._rows if has_alternatives]),
            _if_it_varies("Population", populations),
            _if_it_varies(
                "Method", [titles.get(m, "None applies") for m in self._words(self._steps.method)]
            ),
            self._of("Freq. (MHz)", self._steps.frequency_mhz, lambda value: figure(value, 7)),
        ]

    def power(self) -> list[Cells]:
        steps, modes = self._steps, self._modes
        tune_up = [
            f"{decibels(level_dbm)} {_RADIATED.get(mode.power_kind, '')}".strip()
            for mode, level_dbm in zip(modes, self._values(steps.tune_up_dbm), strict=True)
        ]
        return [
            (Column("Measured (dBm)"), [decibels(mode.measured_power_dbm) for mode in modes]),
            (Column("Tune-up (dBm)"), tune_up),
            _unless_all("1", self._of("Duty factor", steps.duty)),
            self._of("Power (mW)", steps.power_mw),
        ]

    def gain(self) -> list[Cells]:
        modes, methods = self._modes, self._result.methods_used
        if all(method.radiated is None for method in methods):
            # These methods ignore gain, but a solved or directional gain is a result in itself.
            is_derived = any(mode.solves_gain or mode.chains > 1 for mode in modes)
            return [self._of("Gain (dBi)", self._steps.gain_dbi, decibels)] if is_derived else []
        gains_dbi = [
            gain_dbi if row.has_gain else None
            for row, gain_dbi in zip(self._rows, self._values(self._steps.gain_dbi), strict=True)
        ]
        # A radiated power holds its gain already, so nothing is multiplied by it.
        numeric = [
            NONE
            if gain_dbi is None or mode.is_radiated
            else figure(_numeric(gain_dbi - mode.cable_loss_db))
            for mode, gain_dbi in zip(modes, gains_dbi, strict=True)
        ]
        losses = Column("Loss (dB)"), [decibels(mode.cable_loss_db) for mode in modes]
        reflections = Column("Reflection factor"), [declared(mode.reflection) for mode in modes]
        shows_eirp = any(mode.is_radiated for mode in modes) or (
            None not in gains_dbi and self._value_name != "EIRP"
        )
        return [
            (Column("Gain (dBi)"), list(map(decibels, gains_dbi))),
            _unless_all(decibels(0), losses),
            (Column("Numeric gain"), numeric),
            self._of("EIRP (mW)", self._steps.eirp_mw) if shows_eirp else None,
            _unless_all("1", reflections),
        ]

    def outcome(self) -> list[Cells]:
        steps, methods = self._steps, self._result.methods_used
        units = self._words(steps.unit)
        shared = set(units) - {NONE}
        unit = f" ({next(iter(shared))})" if len(shared) == 1 else ""
        bound = "Limit" if any(method.evaluation for method in methods) else "Threshold"
        return [
            self._of("Distance (cm)", steps.separation_cm, declared),
            self._of("E (V/m)", steps.e_v_m),
            self._of("E limit (V/m)", steps.e_limit_v_m),
            self._of("Unrounded index", steps.unrounded_value),
            self._of(self._value_name + unit, steps.value),
            self._of(bound + unit, steps.limit),
            None if unit else (Column("Unit", "text"), units),
            self._of("Exposure ratio", steps.ratio, ratio_text),
            self._of("Distance alone (cm)", steps.keep_cm, declared)
            if self.shows_distance_alone
            else None,
            (Column("Verdict", "verdict"), self._words(steps.verdict)),
        ]


def results_table(result: RuleResult) -> Table:
    """Gives a row for each mode and antenna, and leaves out the columns that say nothing."""
    columns, rows = _Columns(result), result.shown_rows
    note = "Each mode is shown at its worst frequency. An exposure ratio of up to 1 passes."
    if len(rows) > 1:
        note += " The worst case is in bold."
    if columns.shows_distance_alone:
        note += " “Distance alone” is what a mode needs by itself, and is not a condition of use."
    return table_of(
        [*columns.subject(), *columns.power(), *columns.gain(), *columns.outcome()],
        marked=rows.index(result.worst_row(rows)) if len(rows) > 1 else None,
        note=note,
    )
