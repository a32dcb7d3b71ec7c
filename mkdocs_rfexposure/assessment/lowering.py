"""Lowers the gains on offer until every radio can use any of them at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..formula.arithmetic import SLACK
from ..formula.expression import NONE, Input, Step, Value
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from .offered_antennas import Offer
from .results import Audience
from .trial import Trial, first_passing

LOWEST_DBI, _HIGHEST_DBI = given.GAIN_RANGE_DBI
_STEPS_PER_DB = 100
_DEEPEST_DB = 500


@dataclass(frozen=True)
class Demand:
    """In each of the `places` that a trial leads to, two columns must stay at or under `most`."""

    places: Callable[[Trial], list[Trial]]
    of_rows: Step
    of_sets: Step
    most: float

    @classmethod
    def to_pass(cls, trial: Trial) -> "Demand":
        return cls(lambda each: [each], trial.steps.rank, trial.steps.set_rank, COMPLIES)

    @classmethod
    def not_to_exceed(cls, trial: Trial, audience: Audience, from_cm: float) -> "Demand":
        steps = trial.steps
        return cls(
            lambda each: each.of(audience).worst_from(from_cm),
            steps.evaluated_term,
            steps.set_evaluated,
            SLACK,
        )

    def unmet(self, trial: Trial) -> tuple[set[int], set[int]]:
        """The rows and the sets that miss it."""
        sheets = [place.sheet for place in self.places(trial)]
        rows, sets = (
            {
                i
                for sheet in sheets
                for i, v in enumerate(sheet[step])
                if v != NONE and v > self.most
            }
            for step in (self.of_rows, self.of_sets)
        )
        return rows, sets

    def is_met(self, trial: Trial) -> bool:
        return not any(self.unmet(trial))


class Lowering:
    """A list of gains has one for each offer."""

    def __init__(self, trial: Trial, offers: Sequence[Offer]) -> None:
        self._trial, self._offers, self._rows = trial, offers, trial.result.rows

    def trial_on(self, gains_dbi: Sequence[float]) -> Trial:
        """With each row on the best antenna that is offered for it, or on its own if better."""
        best_dbi = [float(LOWEST_DBI)] * len(self._rows)
        for offer, gain_dbi in zip(self._offers, gains_dbi, strict=True):
            for row in offer.rows:
                best_dbi[row] = max(best_dbi[row], gain_dbi)
        return self._with_rows_at(best_dbi)

    def _with_rows_at(self, gains_dbi: Sequence[float]) -> Trial:
        sheet = self._trial.sheet
        changes: dict[Input, Sequence[Value]] = {}
        for chain in (chain for chain in given.CHAIN_GAINS_DBI if chain in sheet.inputs):
            changes[chain] = column = list(sheet[chain])
            for row, ((mode, _, _), own_dbi) in enumerate(zip(self._rows, column, strict=True)):
                if own_dbi != NONE and not mode.keeps_antenna:
                    column[row] = (
                        gains_dbi[row] if mode.solves_gain else max(own_dbi, gains_dbi[row])
                    )
        return self._trial.edited(changes)

    def assessed_dbi(self, *, solved_too: bool = True) -> list[float]:
        """For each offer, the gain that all the modes it serves have already been assessed with."""
        sheet = self._trial.sheet
        chains = [sheet[chain] for chain in given.CHAIN_GAINS_DBI if chain in sheet.inputs]
        found = []
        for offer in self._offers:
            by_mode: dict[object, float] = {}
            for row in offer.rows:
                mode, _, span = self._rows[row]
                own_dbi = min(chain[row] for chain in chains if chain[row] != NONE)
                if mode.solves_gain and not solved_too:
                    own_dbi = LOWEST_DBI
                if not mode.keeps_antenna:
                    key = mode.subject, span
                    by_mode[key] = max(own_dbi, by_mode.get(key, own_dbi))
            found.append(min([offer.antenna.max_gain_dbi, *by_mode.values()]))
        return found

    def lowered(
        self, gains_dbi: list[float], floors_dbi: list[float], demand: Demand
    ) -> list[float]:
        """First as far as each row alone needs, and then as far as the sets do."""
        rows, sets = demand.unmet(self.trial_on(gains_dbi))
        if not rows and not sets:
            return gains_dbi
        floors_dbi = list(map(min, gains_dbi, floors_dbi))
        if not demand.is_met(self.trial_on(floors_dbi)):
            # Two antennas that each pass may not, if one band of each is taken.
            floors_dbi = [LOWEST_DBI] * len(gains_dbi)
        if rows:
            borne_dbi = self._borne_dbi(demand)
            gains_dbi = [
                max(
                    floor_dbi,
                    min([gain_dbi, *(borne_dbi[row] for row in offer.rows if row in rows)]),
                )
                for offer, gain_dbi, floor_dbi in zip(
                    self._offers, gains_dbi, floors_dbi, strict=True
                )
            ]
        return self._levelled(gains_dbi, floors_dbi, demand)

    def _borne_dbi(self, demand: Demand) -> list[float]:
        """The largest gain of each row alone. All are found in one search, by halving."""
        size = len(self._rows)
        low, high = [LOWEST_DBI * _STEPS_PER_DB] * size, [_HIGHEST_DBI * _STEPS_PER_DB] * size
        for _ in range((high[0] - low[0]).bit_length()):
            middles = [(below + above) // 2 for below, above in zip(low, high, strict=True)]
            failing, _ = demand.unmet(self._with_rows_at([m / _STEPS_PER_DB for m in middles]))
            for row, middle in enumerate(middles):
                (high if row in failing else low)[row] = middle
        return [steps / _STEPS_PER_DB for steps in low]

    def _levelled(
        self, gains_dbi: list[float], floors_dbi: list[float], demand: Demand
    ) -> list[float]:
        """Cuts the largest terms to one level, so that an antenna with room to spare is left."""
        trial = self.trial_on(gains_dbi)
        rows, sets = demand.unmet(trial)
        radios = {radio for index in sets for radio in trial.result.device.sets[index]}
        radios.update(self._rows[row].mode.radio for row in rows)
        if not radios:
            return gains_dbi
        terms = demand.places(trial)[0].sheet[trial.steps.term]
        largest = [max(terms[r] if terms[r] != NONE else 1 for r in o.rows) for o in self._offers]

        def cut_to(steps: int) -> list[float]:
            cut_dbi = list(gains_dbi)
            for i, offer in enumerate(self._offers):
                if offer.antenna.radio in radios:
                    at_limit_dbi = gains_dbi[i] - 10 * math.log10(largest[i] or 1)
                    level_dbi = (math.floor(at_limit_dbi * _STEPS_PER_DB) - steps) / _STEPS_PER_DB
                    cut_dbi[i] = max(floors_dbi[i], min(gains_dbi[i], level_dbi))
            return cut_dbi

        deepest = _DEEPEST_DB * _STEPS_PER_DB
        return cut_to(first_passing(-1, deepest, lambda n: demand.is_met(self.trial_on(cut_to(n)))))
