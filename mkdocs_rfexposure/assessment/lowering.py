"""Lowers the gains on offer until every radio can use any of them at once."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..declarations.model.device import ModeKey
from ..formula.arithmetic import SLACK
from ..formula.expression import NONE, Input, Step, Value
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from .bands import RadioBand, over_overlaps
from .offered_antennas import AllowedAntenna
from .trial import Trial, first_passing

LOWEST_DBI, _HIGHEST_DBI = given.GAIN_RANGE_DBI
_STEPS_PER_DB = 100
_DEEPEST_DB = 500


@dataclass(frozen=True)
class Requirement:
    """In each of the `places` that a trial leads to, two columns must stay at or under `most`."""

    places: Callable[[Trial], list[Trial]]
    of_rows: Step
    of_sets: Step
    most: float

    @classmethod
    def to_pass(cls, trial: Trial) -> "Requirement":
        return cls(lambda each: [each], trial.steps.rank, trial.steps.set_rank, COMPLIES)

    @classmethod
    def not_to_exceed(cls, trial: Trial, from_cm: float) -> "Requirement":
        steps = trial.steps
        return cls(
            lambda each: each.worst_from(from_cm),
            steps.evaluated_term,
            steps.set_evaluated,
            SLACK,
        )

    def unmet(self, trial: Trial) -> tuple[set[int], set[int]]:
        """Returns the rows and the sets that miss the requirement."""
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
    """A list of gains here has one for each of the antennas."""

    def __init__(self, trial: Trial, antennas: Sequence[AllowedAntenna]) -> None:
        self._trial, self._antennas, self._rows = trial, antennas, trial.result.rows
        self._bands = [antenna.band for antenna in antennas]
        self._row_bands = [row.band for row in self._rows]

    def trial_on(self, gains_dbi: Sequence[float]) -> Trial:
        """Puts each row on the best antenna that is offered for it, or on its own if better."""
        best_dbi = over_overlaps(max, zip(self._bands, gains_dbi, strict=True), self._row_bands)
        return self._with_rows_at([best_dbi.get(band, LOWEST_DBI) for band in self._row_bands])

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
        """Gives each antenna the gain that all the modes it serves have been assessed with."""
        sheet = self._trial.sheet
        chains = [sheet[chain] for chain in given.CHAIN_GAINS_DBI if chain in sheet.inputs]
        by_mode: dict[tuple[RadioBand, ModeKey], float] = {}
        for row, (mode, _, _) in enumerate(self._rows):
            own_dbi = min(chain[row] for chain in chains if chain[row] != NONE)
            if mode.solves_gain and not solved_too:
                own_dbi = LOWEST_DBI
            if not mode.keeps_antenna:
                key = self._row_bands[row], mode.key
                by_mode[key] = max(own_dbi, by_mode.get(key, own_dbi))
        offered_dbi = [antenna.max_gain_dbi for antenna in self._antennas]
        return self._held_to(offered_dbi, ((band, dbi) for (band, _), dbi in by_mode.items()))

    def _held_to(
        self, gains_dbi: Sequence[float], limits_dbi: Iterable[tuple[RadioBand, float]]
    ) -> list[float]:
        least_dbi = over_overlaps(min, limits_dbi, self._bands)
        pairs = zip(self._bands, gains_dbi, strict=True)
        return [min(gain_dbi, least_dbi.get(band, gain_dbi)) for band, gain_dbi in pairs]

    def lowered(
        self, gains_dbi: list[float], floors_dbi: list[float], requirement: Requirement
    ) -> list[float]:
        """Lowers the gains as far as each row alone needs, and then as far as the sets do."""
        rows, sets = requirement.unmet(self.trial_on(gains_dbi))
        if not rows and not sets:
            return gains_dbi
        floors_dbi = list(map(min, gains_dbi, floors_dbi))
        if not requirement.is_met(self.trial_on(floors_dbi)):
            # Two antennas that each pass may not, if one band of each is taken.
            floors_dbi = [LOWEST_DBI] * len(gains_dbi)
        if rows:
            largest_dbi = self._largest_dbi(requirement)
            limits_dbi = ((self._row_bands[row], largest_dbi[row]) for row in rows)
            gains_dbi = list(map(max, floors_dbi, self._held_to(gains_dbi, limits_dbi)))
        return self._levelled(gains_dbi, floors_dbi, requirement)

    def _largest_dbi(self, requirement: Requirement) -> list[float]:
        """Finds the largest gain of each row alone, all in one search by halving."""
        size = len(self._rows)
        low, high = [LOWEST_DBI * _STEPS_PER_DB] * size, [_HIGHEST_DBI * _STEPS_PER_DB] * size
        for _ in range((high[0] - low[0]).bit_length()):
            middles = [(below + above) // 2 for below, above in zip(low, high, strict=True)]
            failing, _ = requirement.unmet(self._with_rows_at([m / _STEPS_PER_DB for m in middles]))
            for row, middle in enumerate(middles):
                (high if row in failing else low)[row] = middle
        return [steps / _STEPS_PER_DB for steps in low]

    def _levelled(
        self, gains_dbi: list[float], floors_dbi: list[float], requirement: Requirement
    ) -> list[float]:
        """Cuts the largest terms to one level, so that an antenna with room to spare is left."""
        trial = self.trial_on(gains_dbi)
        rows, sets = requirement.unmet(trial)
        radios = {radio for index in sets for radio in trial.result.view.sets[index]}
        radios.update(self._rows[row].mode.radio for row in rows)
        if not radios:
            return gains_dbi
        terms = requirement.places(trial)[0].sheet[trial.steps.term]
        by_row = (1 if term == NONE else term for term in terms)
        largest = over_overlaps(max, zip(self._row_bands, by_row, strict=True), self._bands)

        def cut_to(steps: int) -> list[float]:
            cut_dbi = list(gains_dbi)
            for i, band in enumerate(self._bands):
                if band.radio in radios:
                    at_limit_dbi = gains_dbi[i] - 10 * math.log10(largest[band] or 1)
                    level_dbi = (math.floor(at_limit_dbi * _STEPS_PER_DB) - steps) / _STEPS_PER_DB
                    cut_dbi[i] = max(floors_dbi[i], min(gains_dbi[i], level_dbi))
            return cut_dbi

        deepest = _DEEPEST_DB * _STEPS_PER_DB
        return cut_to(
            first_passing(-1, deepest, lambda n: requirement.is_met(self.trial_on(cut_to(n))))
        )
