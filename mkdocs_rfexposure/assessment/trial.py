"""Runs one rule set of a device again, on other inputs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, Self

from ..formula.arithmetic import SLACK
from ..formula.expression import NONE, Input, Step, Value
from ..formula.number import Sheet
from ..graph.model import Scope, model_for
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.far_field import MOBILE_CM
from .results import Audience, RuleResult

_MOST_ROWS_TOGETHER = 400


def first_passing(fails: int, passes: int, is_passing: Callable[[int], bool]) -> int:
    """By halving. It gives `passes` or a number that it has tried, even where there are gaps."""
    while passes - fails > 1:
        middle = (fails + passes) // 2
        fails, passes = (fails, middle) if is_passing(middle) else (middle, passes)
    return passes


class Trial:
    """A solved separation is taken as given, and so are solved gains unless `solves_gain`.

    A lab's result can be tried on a device without one only if `adds_measurement`.
    """

    def __init__(
        self, result: RuleResult, *, solves_gain: bool = False, adds_measurement: bool = False
    ) -> None:
        self.audience: Audience | None = None
        """With both populations, the one that is moved and judged. None stands for all."""
        self.result, rule_id = result, result.rule_set.id
        scope = Scope(solves_gain, adds_measurement or result.model.scope.has_dish_or_measurement)
        self.steps = model_for((rule_id,), scope).rules[rule_id].results
        following = next(i for i, row in enumerate(result.rows) if not row.mode.own_separation)
        settled = {
            given.DEVICE_SEPARATION_CM: [result.value(result.steps.separation_cm, following)]
        }
        if not solves_gain:
            settled[given.GAIN_DBI] = list(result.sheet[result.steps.antenna_gain_dbi])
        self.sheet: Sheet = result.sheet
        self.sheet = self.edited(settled).sheet

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Self:
        real = {key: values for key, values in changes.items() if values != self.sheet[key]}
        return self._on(self.sheet.edited(real)) if real else self

    def _on(self, sheet: Sheet) -> Self:
        trial = copy(self)
        trial.sheet = sheet
        return trial

    def of(self, audience: Audience) -> Self:
        if len(self.result.audiences) == 1:
            return self
        trial = copy(self)
        trial.audience = audience
        return trial

    def _with(self, value: Value, others: Step) -> list[Value]:
        """A column with one value in the audience's rows."""
        if self.audience is None:
            return [value] * len(self.result.rows)
        column = list(self.sheet[others])
        for row in self.audience.rows:
            column[row] = value
        return column

    def _all_at(self, separation_cm: float) -> dict[Input, Sequence[Value]]:
        own_cm = self._with(NONE, self.steps.separation_cm)
        return {given.DEVICE_SEPARATION_CM: [separation_cm], given.OWN_SEPARATION_CM: own_cm}

    def at(self, separation_cm: float) -> Self:
        """With every mode at one distance."""
        return self.edited(self._all_at(separation_cm))

    def at_each(self, separations_cm: Sequence[float]) -> Iterator[Self]:
        """The same for several distances, which a small device works out together."""
        together = 1 + _MOST_ROWS_TOGETHER // max(self.sheet.sizes.values())
        for start in range(0, len(separations_cm), together):
            ways = list(map(self._all_at, separations_cm[start : start + together]))
            yield from map(self._on, self.sheet.edited_in_several_ways(ways))

    def unpinned(self) -> Self:
        pin = given.inputs_for(self.result.rule_set.id).pinned_method
        return self.edited({pin: self._with(NONE, pin)})

    def _highest(self, overall: Step, of_rows: Step, of_sets: Step) -> Any:
        if self.audience is None:
            return self.sheet[overall][0]
        values = [self.sheet[of_rows][row] for row in self.audience.rows]
        values += [self.sheet[of_sets][index] for index in self.audience.sets]
        return max((value for value in values if value != NONE), default=0)

    @property
    def passes(self) -> bool:
        steps = self.steps
        return bool(self._highest(steps.device_rank, steps.rank, steps.set_rank) <= COMPLIES)

    @property
    def highest_ratio(self) -> float | None:
        steps = self.steps
        ratio = self._highest(steps.worst_ratio, steps.ratio, steps.set_ratio)
        return None if ratio == NONE or not (self.passes or ratio > SLACK) else float(ratio)

    def row_passes(self, row: int) -> bool:
        return bool(self.sheet[self.steps.rank][row] <= COMPLIES)

    def worst_from(self, distance_cm: float) -> list[Self]:
        """The places, from a distance outwards, at which an evaluation can be highest.

        The far field is first evaluated at 20 cm, and falls from there, except where a dish's
        starts. A pinned exemption would hide an excess, and not prevent it.
        """
        nearest = self.unpinned().at(max(distance_cm, MOBILE_CM))
        peaks_cm = {cm for cm in nearest.sheet[self.steps.peak_cm] if cm != NONE}
        return [
            nearest,
            *(nearest.at(cm) for cm in sorted(peaks_cm) if cm > max(distance_cm, MOBILE_CM)),
        ]

    @property
    def exceeds(self) -> bool:
        steps = self.steps
        return bool(
            self._highest(steps.evaluated_ratio, steps.evaluated_term, steps.set_evaluated) > SLACK
        )

    def exceeds_from(self, distance_cm: float) -> bool:
        return any(trial.exceeds for trial in self.worst_from(distance_cm))
