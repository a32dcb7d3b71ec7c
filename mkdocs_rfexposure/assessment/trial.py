"""Runs one view of a device under one rule set again, on other inputs."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import Self

from ..formula.arithmetic import SLACK
from ..formula.expression import NONE, Input, Value
from ..formula.number import Sheet
from ..graph.model import Scope, model_for
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.far_field import MOBILE_CM
from .results import ViewResult


def first_passing(fails: int, passes: int, is_passing: Callable[[int], bool]) -> int:
    """Searches by halving. It gives `passes` or a number that it has tried, even across gaps."""
    while passes - fails > 1:
        middle = (fails + passes) // 2
        fails, passes = (fails, middle) if is_passing(middle) else (middle, passes)
    return passes


class Trial:
    """A solved separation is taken as given, and so are solved gains unless `solves_gain`.

    A lab's result can be tried on a device without one only if `adds_measurement`.
    """

    def __init__(
        self, result: ViewResult, *, solves_gain: bool = False, adds_measurement: bool = False
    ) -> None:
        self.result, rule_id = result, result.rule_set.id
        scope = Scope(solves_gain, adds_measurement or result.model.scope.has_dish_or_measurement)
        self.steps = model_for((rule_id,), scope).rules[rule_id].results
        settled: dict[Input, Sequence[Value]] = {
            given.DEVICE_SEPARATION_CM: result.sheet[result.steps.device_separation_cm]
        }
        if not solves_gain:
            settled[given.GAIN_DBI] = list(result.sheet[result.steps.antenna_gain_dbi])
        self.sheet: Sheet = result.sheet
        self.sheet = self.edited(settled).sheet

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Self:
        real = {key: values for key, values in changes.items() if values != self.sheet[key]}
        trial = copy(self)
        trial.sheet = self.sheet.edited(real) if real else self.sheet
        return trial

    def _blank(self) -> list[Value]:
        return [NONE] * len(self.result.rows)

    def at(self, separation_cm: float) -> Self:
        """Puts every mode at one distance."""
        own, common = given.OWN_SEPARATION_CM, given.DEVICE_SEPARATION_CM
        return self.edited({common: [separation_cm], own: self._blank()})

    def unpinned(self) -> Self:
        return self.edited({given.inputs_for(self.result.rule_set.id).pinned_method: self._blank()})

    @property
    def passes(self) -> bool:
        return bool(self.sheet[self.steps.device_rank][0] <= COMPLIES)

    @property
    def highest_ratio(self) -> float | None:
        (ratio,) = self.sheet[self.steps.worst_ratio]
        return None if ratio == NONE else float(ratio)

    def row_passes(self, row: int) -> bool:
        return bool(self.sheet[self.steps.rank][row] <= COMPLIES)

    def worst_from(self, distance_cm: float) -> list[Self]:
        """Finds the places, from a distance outwards, at which an evaluation can be highest.

        The far field is first evaluated at 20 cm, and falls from there, except where a dish's
        starts. A pinned exemption would hide an excess, and not prevent it.
        """
        nearest = self.unpinned().at(max(distance_cm, MOBILE_CM))
        peaks_cm = {cm for cm in nearest.sheet[self.steps.peak_cm] if cm != NONE}
        return [
            nearest,
            *(nearest.at(cm) for cm in sorted(peaks_cm) if cm > max(distance_cm, MOBILE_CM)),
        ]

    def exceeds_from(self, distance_cm: float) -> bool:
        places = self.worst_from(distance_cm)
        return any(place.sheet[self.steps.evaluated_ratio][0] > SLACK for place in places)
