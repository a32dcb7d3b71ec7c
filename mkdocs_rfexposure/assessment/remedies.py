"""What would let a failing rule set pass. Each remedy has been tried on the whole device."""

from collections.abc import Collection, Sequence
from functools import cached_property

from ..formula.expression import NONE, Input, Value
from ..formula.number import Column
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.measured import AS_MEASURED, SAR_UP_TO_MHZ
from .results import RuleResult
from .trial import Trial, first_passing

_STEPS_PER_DB = 10
_DEEPEST_CUT_DB = 100


class Remedies:
    def __init__(self, result: RuleResult) -> None:
        self._result, self._rows = result, range(len(result.rows))
        in_failing_sets = {r for s in result.sets if not s.verdict.passes for r in s.radios}
        failing = {result.rows[i].mode.subject for i in self._rows if not result.passes(i)}
        self.changeable = [i for i in self._rows if not result.rows[i].mode.is_measured]
        """Changing a measured mode would leave its result as it is."""
        self.suspects = [
            i
            for i in self.changeable
            if (mode := result.rows[i].mode).subject in failing or mode.radio in in_failing_sets
        ]

    def _works(self, changes: dict[Input, Sequence[Value]]) -> bool:
        """As it would be declared: with any gain or separation solved again."""
        result = self._result
        sheet = result.sheet.edited(changes)
        if sheet[result.steps.device_rank][0] > COMPLIES:
            return False
        trial = Trial(result, solves_gain=result.solves_gain).edited(changes)
        return not trial.exceeds_from(max(sheet[result.steps.separation_cm]))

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

            return self._works({key: lowered(sheet[key]) for key in given.LEVELS})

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
        kinds = {"power density": [density], "SAR": [sar], "SAR and power density": [sar, density]}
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
            if cleared := [row for row in remaining if tried.row_passes(row)]:
                found[kind], trial = cleared, measured(results, cleared)
                remaining = [row for row in remaining if not tried.row_passes(row)]
        return found if trial.passes else {}

    def _as_if_measured_here(self) -> Trial:
        trial, changeable = Trial(self._result), set(self.changeable)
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
