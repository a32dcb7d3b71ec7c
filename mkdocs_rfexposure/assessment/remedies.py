"""What would let a failing rule set pass. Each remedy has been tried on every view of it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property, partial

from ..declarations.model.device import ModeKey
from ..formula.expression import NONE, Input, Value
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.as_measured import AS_MEASURED
from ..rules.methods.measured import SAR_UP_TO_MHZ
from .results import RuleResult, ViewResult
from .trial import Trial, first_passing

_STEPS_PER_DB = 10
_DEEPEST_CUT_DB = 100
# No lab reports 0, and where the others leave nothing of a sum, only 0 would pass.
_LOW_RESULT = 0.0001
Edits = Mapping[Input, Sequence[Value]]


def _edited(
    trial: Trial, inputs: Sequence[Input], modes: Collection[ModeKey], change: Callable[..., Value]
) -> Edits:
    rows = trial.result.rows
    return {
        each: [
            change(value) if row.mode.key in modes else value
            for row, value in zip(rows, trial.sheet[each], strict=True)
        ]
        for each in inputs
    }


class Remedies:
    def __init__(self, result: RuleResult) -> None:
        self._result = result
        modes = {row.mode.key: row.mode for row in result.rows}
        in_failing_sets = {r for s in result.sets if not s.verdict.passes for r in s.radios}
        failing = {row.mode.key for i, row in enumerate(result.rows) if not result.passes(i)}
        self.changeable = {key for key, mode in modes.items() if not mode.is_measured}
        """Changing a measured mode would leave its result as it is."""
        self.suspects = {k for k in self.changeable if k in failing or k.radio in in_failing_sets}

    @cached_property
    def _trials(self) -> list[Trial]:
        return [Trial(each, solves_gain=each.solves_gain) for each in self._result.views]

    def _works(self, edits_for: Callable[[Trial], Edits]) -> bool:
        """Tries the edits as they would be declared, with any gain or separation solved again."""
        for trial in self._trials:
            result, edits = trial.result, edits_for(trial)
            sheet = result.sheet.edited(edits)
            if sheet[result.steps.device_rank][0] > COMPLIES:
                return False
            if trial.edited(edits).exceeds_from(max(sheet[result.steps.separation_cm])):
                return False
        return True

    def power_cut_db(self, modes: Collection[ModeKey]) -> float | None:
        def works(steps: int) -> bool:
            def lowered(level_db: Value) -> Value:
                return level_db if isinstance(level_db, str) else level_db - steps / _STEPS_PER_DB

            levels = [each for each in given.LEVELS if each in self._result.sheet.inputs]
            return self._works(partial(_edited, inputs=levels, modes=modes, change=lowered))

        deepest = _DEEPEST_CUT_DB * _STEPS_PER_DB
        return first_passing(0, deepest, works) / _STEPS_PER_DB if works(deepest) else None

    def unpinning_works(self) -> bool:
        pin = given.inputs_for(self._result.rule_set.id).pinned_method
        is_pinned = any(method != NONE for method in self._result.sheet[pin])
        return is_pinned and self._works(lambda trial: {pin: [NONE] * len(trial.result.rows)})

    def measurements(self) -> dict[str, set[ModeKey]]:
        """Gives the modes to measure, by kind of lab result. It is empty if none could help."""
        sar = given.inputs_for(self._result.rule_set.id).measured_sar_w_kg
        density = given.MEASURED_DENSITY_MW_CM2
        kinds = {
            "power density": [density],
            "SAR": [sar],
            "SAR and power density": [sar, density],
            "field strength": [given.MEASURED_E_V_M, given.MEASURED_H_A_M],
        }
        trials = [self._as_if_measured_here(each) for each in self._result.views]
        remaining, found = self.suspects, {}

        def measured(results: Sequence[Input], modes: Collection[ModeKey]) -> list[Trial]:
            return [
                each.edited(_edited(each, results, modes, lambda _: _LOW_RESULT)) for each in trials
            ]

        for kind, results in kinds.items():
            # One result stands for all of a mode's rows, for the public and for workers.
            uncleared = {
                row.mode.key
                for tried in measured(results, remaining)
                for index, row in enumerate(tried.result.rows)
                if not tried.row_passes(index)
            }
            if cleared := remaining - uncleared:
                found[kind], trials = cleared, measured(results, cleared)
                remaining = remaining - cleared
        return found if all(trial.passes for trial in trials) else {}

    def _as_if_measured_here(self, result: ViewResult) -> Trial:
        trial = Trial(result, adds_measurement=True)
        is_new = [row.mode.key in self.changeable for row in result.rows]
        edits: dict[Input, Sequence[Value]] = {}
        for declared, copy in AS_MEASURED.items():
            is_separation = declared is given.DEVICE_SEPARATION_CM
            now = trial.sheet[trial.steps.separation_cm if is_separation else declared]
            choices = zip(is_new, now, trial.sheet[copy], strict=True)
            edits[copy] = [new if takes_new else old for takes_new, new, old in choices]
        return trial.edited(edits)

    @cached_property
    def _halves(self) -> list[list[tuple[Trial, int]]]:
        """Each side of 6 GHz has, for each row, the trial of its view and its place there."""
        halves = []
        for pick in (min, max):
            edges = (given.LOW_MHZ, given.HIGH_MHZ)
            trials = (
                trial.edited({e: [pick(f, SAR_UP_TO_MHZ) for f in trial.sheet[e]] for e in edges})
                for trial in map(Trial, self._result.views)
            )
            halves.append([(t, row) for t in trials for row in range(len(t.result.rows))])
        return halves

    def splitting_helps(self, row: int) -> bool:
        """Tells whether a mode lies on both sides of 6 GHz, and each side alone fares better."""
        result = self._result
        spans = result.rows[row].mode.spans
        if not min(spans).low_mhz < SAR_UP_TO_MHZ < max(span.high_mhz for span in spans):
            return False
        sides = [half[row] for half in self._halves]
        if result.value(result.steps.method, row) is None:
            return all(trial.sheet[trial.steps.method][i] != NONE for trial, i in sides)
        return all(trial.row_passes(i) for trial, i in sides)
