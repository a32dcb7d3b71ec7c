"""Answers that have no closed form, found by running the same calculation on other inputs."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from ..formula.expression import NONE, Step
from ..formula.number import Sheet
from ..graph.model import model_for
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.far_field import MOBILE_CM
from .results import RuleResult

STEPS_PER_CM = 10
# Methods begin and end at different distances, so passing farther out is looked for in stages.
OUTWARD_CM = (0.5, 1, 2, 5, 10, MOBILE_CM - 0.1, MOBILE_CM, 40, 100, 1000, 10_000, 1_000_000)
_CURVE_STEPS = 30
_STEPS_PER_DB = 10
_DEEPEST_CUT_DB = 100


def _first_passing(fails: int, passes: int, is_passing: Callable[[int], bool]) -> int:
    while passes - fails > 1:
        middle = (fails + passes) // 2
        fails, passes = (fails, middle) if is_passing(middle) else (middle, passes)
    return passes


def _device_separation_cm(result: RuleResult) -> float:
    following = next(i for i, row in enumerate(result.rows) if not row.mode.own_separation)
    return float(result.value(result.steps.separation_cm, following))


class Search:
    """One rule set, with any solved gain and separation now taken as given."""

    def __init__(self, result: RuleResult) -> None:
        self._result = result
        rule_id, sheet = result.rule_set.id, result.sheet
        self.steps = model_for((rule_id,), False, False).rules[rule_id].results
        self.separation_cm = result.distance_to_keep_cm
        settled = {
            given.GAIN_DBI: sheet[result.steps.antenna_gain_dbi],
            given.DEVICE_SEPARATION_CM: [_device_separation_cm(result)],
        }
        self._settled = sheet.edited(
            {key: values for key, values in settled.items() if values != sheet[key]}
        )

    def at(self, separation_cm: float) -> Sheet:
        """With every mode at one distance."""
        own_cm = [NONE] * len(self._result.rows)
        return self._settled.edited(
            {given.DEVICE_SEPARATION_CM: [separation_cm], given.OWN_SEPARATION_CM: own_cm}
        )

    @property
    def nearest_cm(self) -> float:
        """A far-field evaluation is never stretched to distances where it does not hold."""
        result = self._result
        evaluations = {method.id for method in result.methods_used if method.evaluation}
        floors_cm = [
            result.value(result.steps.far_field_from_cm, i) or 0
            for i in range(len(result.rows))
            if result.value(result.steps.method, i) in evaluations
        ]
        return float(max(floors_cm, default=0))

    def least_distance_cm(self) -> float | None:
        """The least separation at which the device passes, or None if there is none."""
        closed_form_cm: float | None = self._result.value(self._result.steps.least_distance_cm)
        if closed_form_cm is not None:
            return closed_form_cm

        def passes(steps: int) -> bool:
            return bool(self.at(steps / STEPS_PER_CM)[self.steps.device_rank][0] <= COMPLIES)

        fails = round(self.nearest_cm * STEPS_PER_CM) - 1
        declared = math.ceil(self.separation_cm * STEPS_PER_CM)
        for stage in (declared, *(round(stage_cm * STEPS_PER_CM) for stage_cm in OUTWARD_CM)):
            if stage >= declared:
                if passes(stage):
                    return _first_passing(fails, stage, passes) / STEPS_PER_CM
                fails = stage
        return None

    def curve(self, least_cm: float | None) -> list[tuple[float, float | None]]:
        """The highest ratio or sum by distance. It is None where there is none."""
        result = self._result
        farthest_cm = max(self.separation_cm, least_cm or 0, 1)
        nearest_cm = self.nearest_cm
        if result.value(result.steps.least_distance_cm) is not None:
            # An inverse square is a straight line on logarithmic axes: its two ends draw it.
            nearest_cm = max(result.sheet[result.steps.far_field_from_cm])
            distances_cm = sorted({nearest_cm / 2, nearest_cm, self.separation_cm, 5 * farthest_cm})
        else:
            marks_cm = {
                self.separation_cm,
                nearest_cm,
                least_cm or 0,
                max((least_cm or 0) - 0.1, 0),
            }
            step_cm = 2.5 * farthest_cm / _CURVE_STEPS
            distances_cm = sorted(marks_cm | {step_cm * i for i in range(_CURVE_STEPS + 1)})
        ratios: Iterator[Any] = (
            self.at(d)[self.steps.worst_ratio][0] if d >= nearest_cm else NONE for d in distances_cm
        )
        return [
            (d, None if ratio == NONE else ratio)
            for d, ratio in zip(distances_cm, ratios, strict=True)
        ]

    def power_cut_db(self, rank: Step, index: int) -> float | None:
        """How much less power, in every mode, lets one row or one set pass."""

        def passes(steps: int) -> bool:
            def lowered(levels_db: Any) -> list[Any]:
                return [v if v == NONE else v - steps / _STEPS_PER_DB for v in levels_db]

            levels = (given.POWER_DBM, given.FIELD_DBUV_M)
            sheet = self._settled.edited({key: lowered(self._settled[key]) for key in levels})
            return bool(sheet[rank][index] <= COMPLIES)

        deepest = _DEEPEST_CUT_DB * _STEPS_PER_DB
        if passes(0) or not passes(deepest):
            return None
        return _first_passing(0, deepest, passes) / _STEPS_PER_DB
