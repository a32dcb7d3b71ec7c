"""What would let a failing rule set pass. Each remedy has been tried on the whole device."""

from collections.abc import Collection, Sequence
from functools import cached_property

from ..formula.expression import NONE, Input, Value
from ..formula.number import Column
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.as_measured import AS_MEASURED
from ..rules.methods.measured import SAR_UP_TO_MHZ
from .results import RuleResult
from .trial import Trial, first_passing

_STEPS_PER_DB = 10
_DEEPEST_CUT_DB = 100


class Remedies:
    def __init__(self, result: RuleResult) -> None:
        self._result, self._rows = result, range(len(result.rows))
        in_failing_sets = {r for s in result.sets if not s.verdict.passes for r in s.radios}
        failing = {self._mode_of(i) for i in self._rows if not result.passes(i)}
        self.changeable = [i for i in self._rows if not result.rows[i].mode.is_measured]
        """Changing a measured mode would leave its result as it is."""
        self.suspects = [
            i
            for i in self.changeable
            if (mode := self._mode_of(i)) in failing or mode[0] in in_failing_sets
        ]

    def _mode_of(self, row: int) -> tuple[str, str]:
        mode = self._result.rows[row].mode
        return self._result.device.as_declared(mode.radio), mode.name

    def _works(self, changes: dict[Input, Sequence[Value]]) -> bool:
        """As it would be declared: with any gain or separation solved again."""
        result = self._result
        sheet = result.sheet.edited(changes)
        if sheet[result.steps.device_rank][0] > COMPLIES:
            return False
        trial = Trial(result, solves_gain=result.solves_gain).edited(changes)
        separations_cm = sheet[result.steps.separation_cm]
        return not any(
            trial.of(audience).exceeds_from(max(separations_cm[row] for row in audience.rows))
            for audience in result.audiences
        )

    def power_cut_db(self, rows: Collection[int]) -> float | None:
        sheet, chosen = self._result.sheet, set(rows)

        def works(steps: int) -> bool:
            def lowered(levels_db: Column) -> list[Value]:
                return [
                    level_db - steps / _STEPS_PER_DB
                    if i in chosen and level_db != NONE
                    else level_db
                    for i, level_db in enumerate(levels_db)
                ]

            return self._works(
                {key: lowered(sheet[key]) for key in given.LEVELS if key in sheet.inputs}
            )

        deepest = _DEEPEST_CUT_DB * _STEPS_PER_DB
        return first_passing(0, deepest, works) / _STEPS_PER_DB if works(deepest) else None

    def unpinning_works(self) -> bool:
        pin = given.inputs_for(self._result.rule_set.id).pinned_method
        unpinned = [NONE] * len(self._rows)
        return self._result.sheet[pin] != unpinned and self._works({pin: unpinned})

    def measurements(self) -> dict[str, list[int]]:
        """By the kind of lab result, the rows to measure. Empty if no results could clear them."""
        sar = given.inputs_for(self._result.rule_set.id).measured_sar_w_kg
        density = given.MEASURED_DENSITY_MW_CM2
        kinds = {
            "power density": [density],
            "SAR": [sar],
            "SAR and power density": [sar, density],
            "field strength": [given.MEASURED_E_V_M, given.MEASURED_H_A_M],
        }
        trial, remaining, found = self._as_if_measured_here(), self.suspects, {}

        def measured(results: list[Input], rows: list[int]) -> Trial:
            chosen = set(rows)
            columns = {key: enumerate(trial.sheet[key]) for key in results}
            return trial.edited(
                {
                    key: [0 if i in chosen else v for i, v in column]
                    for key, column in columns.items()
                }
            )

        for kind, results in kinds.items():
            tried = measured(results, remaining)
            # One result stands for all of a mode's rows, for the public and for workers.
            uncleared = {self._mode_of(row) for row in remaining if not tried.row_passes(row)}
            if cleared := [row for row in remaining if self._mode_of(row) not in uncleared]:
                found[kind], trial = cleared, measured(results, cleared)
                remaining = [row for row in remaining if self._mode_of(row) in uncleared]
        return found if trial.passes else {}

    def _as_if_measured_here(self) -> Trial:
        trial, changeable = Trial(self._result, adds_measurement=True), set(self.changeable)
        changes: dict[Input, Sequence[Value]] = {}
        for declared, copy in AS_MEASURED.items():
            is_separation = declared is given.DEVICE_SEPARATION_CM
            now = trial.sheet[trial.steps.separation_cm if is_separation else declared]
            changes[copy] = [
                now[i] if i in changeable else trial.sheet[copy][i] for i in self._rows
            ]
        return trial.edited(changes)

    @cached_property
    def _halves(self) -> list[Trial]:
        trial = Trial(self._result)
        edges = (given.LOW_MHZ, given.HIGH_MHZ)
        return [
            trial.edited(
                {edge: [pick(f, SAR_UP_TO_MHZ) for f in trial.sheet[edge]] for edge in edges}
            )
            for pick in (min, max)
        ]

    def splitting_helps(self, row: int) -> bool:
        """The mode lies on both sides of 6 GHz, and each side alone would fare better."""
        result = self._result
        spans = result.rows[row].mode.spans
        if not min(spans).low_mhz < SAR_UP_TO_MHZ < max(span.high_mhz for span in spans):
            return False
        if result.value(result.steps.method, row) is None:
            return all(half.sheet[half.steps.method][row] != NONE for half in self._halves)
        return all(half.row_passes(row) for half in self._halves)
