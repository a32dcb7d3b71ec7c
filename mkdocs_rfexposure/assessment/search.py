"""Distances that have no closed form, found by running the same calculation at many."""

import math
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from ..formula.arithmetic import SLACK
from ..formula.expression import NONE
from ..rules.inputs import DEVICE_SEPARATION_CM
from ..rules.methods.far_field import MOBILE_CM
from .results import ViewResult
from .trial import Trial, first_passing

STEPS_PER_CM = 10
# Methods begin and end at different distances, so passing farther out is looked for in stages.
OUTWARD_CM = (0.5, 1, 2, 5, 10, MOBILE_CM - 0.1, MOBILE_CM, 40, 100, 1000, 10_000, 1_000_000)
_CURVE_STEPS, _HALVINGS = 8, 2

Curve = dict[float, float | None]


def least_cm_where(
    holds: Callable[[float], bool], nearest_cm: float, declared_cm: float
) -> float | None:
    """Finds the least distance from `nearest_cm` on, in steps of 0.1 cm, if there is one."""

    def holds_at(steps: int) -> bool:
        return holds(steps / STEPS_PER_CM)

    fails = round(nearest_cm * STEPS_PER_CM) - 1
    declared = math.ceil(declared_cm * STEPS_PER_CM)
    for stage in (declared, *(round(stage_cm * STEPS_PER_CM) for stage_cm in OUTWARD_CM)):
        if stage >= declared:
            if holds_at(stage):
                return first_passing(fails, stage, holds_at) / STEPS_PER_CM
            fails = stage
    return None


def _nearest_cm(result: ViewResult) -> float:
    """A far-field evaluation is never stretched to distances where it does not hold."""
    evaluations = {method.id for method in result.methods_used if method.evaluation}
    floors_cm = [
        result.value(result.steps.far_field_from_cm, i) or 0
        for i in range(len(result.rows))
        if result.value(result.steps.method, i) in evaluations
    ]
    return float(max(floors_cm, default=0))


def least_distance_cm(result: ViewResult) -> float | None:
    """Finds the least separation at which the view passes, and beyond which nothing exceeds."""
    # For a device that fails it is advice, and whoever follows it has their gains solved again.
    solves_gain = result.solves_gain and not result.verdict.passes
    closed_form_cm: float | None = result.value(result.steps.least_distance_cm)
    if closed_form_cm is not None and not solves_gain:
        return closed_form_cm
    trial = Trial(result, solves_gain=solves_gain)
    return least_cm_where(
        lambda distance_cm: trial.at(distance_cm).passes and not trial.exceeds_from(distance_cm),
        _nearest_cm(result),
        result.separation_cm,
    )


def ratio_by_distance(
    result: ViewResult, mark_cm: float | None
) -> list[tuple[float, float | None]]:
    """Gives the highest ratio or sum by distance, or None, around the separation and a mark."""
    farthest_cm = max(result.separation_cm, mark_cm or 0, 1)
    ratio = result.value(result.steps.worst_ratio)
    if ratio is not None and result.value(result.steps.least_distance_cm) is not None:
        return sorted(_inverse_square(result, ratio, 5 * farthest_cm).items())
    return sorted(_tried_curve(result, 2.5 * farthest_cm, mark_cm or 0).items())


def _inverse_square(result: ViewResult, ratio: float, end_cm: float) -> Curve:
    """On logarithmic axes it is a straight line, so its two ends draw it."""
    separation_cm = result.separation_cm
    nearest_cm = max(result.sheet[result.steps.far_field_from_cm])
    curve: Curve = {
        d: ratio * (separation_cm / d) ** 2 for d in (nearest_cm, separation_cm, end_cm)
    }
    return curve | {nearest_cm / 2: None}


def _tried_curve(result: ViewResult, end_cm: float, mark_cm: float) -> Curve:
    trial, nearest_cm = Trial(result), _nearest_cm(result)
    curve: Curve = {}

    def add_points(new_cm: Collection[float]) -> None:
        curve.update({d: trial.at(d).highest_ratio if d >= nearest_cm else None for d in new_cm})

    steps_cm = (end_cm / _CURVE_STEPS * i for i in range(_CURVE_STEPS + 1))
    add_points({result.separation_cm, nearest_cm, mark_cm, max(mark_cm - 0.1, 0), *steps_cm})
    for _ in range(_HALVINGS):
        # Each point costs a calculation, so more go only where the answer changes.
        add_points(
            [
                (near_cm + far_cm) / 2
                for near_cm, far_cm in pairwise(sorted(curve))
                if _side_of_limit(curve[near_cm]) != _side_of_limit(curve[far_cm])
            ]
        )
    return curve


def _side_of_limit(ratio: float | None) -> bool | None:
    return None if ratio is None else ratio > SLACK


def values_by_distance(
    result: ViewResult, row: int, distances_cm: Sequence[float]
) -> list[tuple[float, float]]:
    """Gives one row's value at each distance, such as a dish's density along its axis."""
    trial = Trial(result)
    return [(cm, trial.at(cm).sheet[trial.steps.value][row]) for cm in distances_cm]


def least_common_cm(results: Sequence[ViewResult], enough_cm: float) -> float:
    """Narrows a separation that the graph has solved with a bound on a dish's share of a sum.

    It finds the least from which every rule set passes outwards, with own separations left alone.
    """
    trials = [Trial(result) for result in results]

    def passes_from(steps: int) -> bool:
        distance_cm = steps / STEPS_PER_CM
        for trial in trials:
            here = trial.edited({DEVICE_SEPARATION_CM: [distance_cm]})
            peaks_cm = {cm for cm in here.sheet[trial.steps.peak_cm] if cm != NONE}
            farther = (
                trial.edited({DEVICE_SEPARATION_CM: [cm]}) for cm in peaks_cm if cm > distance_cm
            )
            if not (here.passes and all(each.passes for each in farther)):
                return False
        return True

    too_near, enough = MOBILE_CM * STEPS_PER_CM - 1, round(enough_cm * STEPS_PER_CM)
    return first_passing(too_near, enough, passes_from) / STEPS_PER_CM
