"""Runs one rule set of a device again, on other inputs."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import Self

from ..formula.arithmetic import SLACK
from ..formula.expression import NONE, Input, Value
from ..formula.number import Sheet
from ..graph.model import model_for
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.methods.far_field import MOBILE_CM
from .results import RuleResult


def first_passing(fails: int, passes: int, is_passing: Callable[[int], bool]) -> int:
    """By halving. It gives `passes` or a number that it has tried, even where there are gaps."""
    while passes - fails > 1:
        middle = (fails + passes) // 2
        fails, passes = (fails, middle) if is_passing(middle) else (middle, passes)
    return passes


class Trial:
    """A solved separation is taken as given, and so are solved gains unless `solves_gain`."""

    def __init__(self, result: RuleResult, *, solves_gain: bool = False) -> None:
        self.result, rule_id = result, result.rule_set.id
        self.steps = model_for((rule_id,), solves_gain, False).rules[rule_id].results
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
        trial = copy(self)
        trial.sheet = self.sheet.edited(real) if real else self.sheet
        return trial

    def at(self, separation_cm: float) -> Self:
        """With every mode at one distance."""
        own_cm = [NONE] * len(self.result.rows)
        return self.edited(
            {given.DEVICE_SEPARATION_CM: [separation_cm], given.OWN_SEPARATION_CM: own_cm}
        )

    def unpinned(self) -> Self:
        pin = given.inputs_for(self.result.rule_set.id).pinned_method
        return self.edited({pin: [NONE] * len(self.result.rows)})

    @property
    def passes(self) -> bool:
        return bool(self.sheet[self.steps.device_rank][0] <= COMPLIES)

    def row_passes(self, row: int) -> bool:
        return bool(self.sheet[self.steps.rank][row] <= COMPLIES)

    def worst_from(self, distance_cm: float) -> list[Self]:
        """The places, from a distance outwards, at which an evaluation can be highest.

        The far field is first evaluated at 20 cm, and falls from there. A pinned exemption would
        hide an excess, and not prevent it.
        """
        return [self.unpinned().at(max(distance_cm, MOBILE_CM))]

    @property
    def exceeds(self) -> bool:
        return bool(self.sheet[self.steps.evaluated_ratio][0] > SLACK)

    def exceeds_from(self, distance_cm: float) -> bool:
        return any(trial.exceeds for trial in self.worst_from(distance_cm))
