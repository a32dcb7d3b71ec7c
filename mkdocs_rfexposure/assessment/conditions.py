"""The conditions of use: the one answer to "how may I use this?". Every output prints these.

They are a promise. With every radio on any listed antenna at once, the device passes at its
declared separations, and nothing exceeds at `distance_cm` or beyond.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..declarations.model.device import Device, Feed, ModeKey
from ..declarations.model.view import WORKERS
from ..formula.arithmetic import RELATIVE_TOLERANCE, SLACK
from ..formula.expression import NONE
from ..rules.antenna_gain import Span
from ..rules.inputs import ANTENNA_SPACING_CM, DISTANCE_RANGE_CM
from .bands import Frontier, RadioBand, over_overlaps
from .body_parts import for_one_part_only
from .grants import GrantResult
from .lowering import Lowering, Requirement
from .offered_antennas import (
    UNBOUNDED_DBI,
    AllowedAntenna,
    Family,
    declared_gains_dbi,
    offered_antennas,
)
from .results import RuleResult, ViewResult
from .search import least_cm_where
from .trial import Trial


class OwnAntenna(NamedTuple):
    """A declared antenna that its mode may keep, though other modes or chains could not bear it."""

    radio: str
    mode: str
    gains_dbi: tuple[float, ...]


@dataclass(frozen=True)
class Conditions:
    device: Device
    """This is the device as its market has it, or the whole one if they are for several."""
    distances_cm: Mapping[str | None, float]
    """The keys are the populations of the views."""
    limb_distance_cm: float
    """Hands, wrists, feet and ankles need only this distance, where modes are assessed for them."""
    is_farther_out: bool
    """Something exceeds at or beyond the declared separation, so the distance is greater."""
    antenna_spacing_cm: float | None
    offered: tuple[AllowedAntenna, ...]
    """The views of one market have the same ones in the same order, each with its own gains."""
    results: tuple[ViewResult, ...]

    @property
    def distance_cm(self) -> float:
        """With two populations, this is the public's distance."""
        return max(cm for population, cm in self.distances_cm.items() if population != WORKERS)

    @property
    def workers_distance_cm(self) -> float | None:
        return self.distances_cm.get(WORKERS)

    @property
    def extremity_distance_cm(self) -> float | None:
        """This is set only where limbs may come nearer than the head and body."""
        is_nearer = self.limb_distance_cm < self.distance_cm and self.workers_distance_cm is None
        return self.limb_distance_cm if is_nearer else None

    @property
    def radios_kept_from_limbs(self) -> list[str]:
        """These are assessed only for the body, farther away, so limbs keep that distance too."""
        return list(
            dict.fromkeys(
                mode.radio
                for result in self.results
                for mode in for_one_part_only(result.view.modes)
                if not mode.is_for_limbs
                and (result.separation_cm if mode.separation_cm is None else mode.separation_cm)
                > self.limb_distance_cm
            )
        )

    @cached_property
    def antennas(self) -> list[AllowedAntenna]:
        """This leaves out each antenna that one with a wider band and as much gain covers."""
        families: dict[Family, list[AllowedAntenna]] = {}
        for antenna in self.offered:
            families.setdefault(antenna.family, []).append(antenna)
        return [antenna for family in families.values() for antenna in _uncovered(family)]

    def gains_dbi(
        self, bands: Iterable[RadioBand], kind: str | None = None
    ) -> dict[RadioBand, float]:
        """Gives the most that is allowed all over each band, for one type of antenna or for any."""
        kinds = self._by_type if kind is None else {"", kind.casefold()}
        fitting = [pair for each in kinds for pair in self._by_type.get(each, ())]
        bands = set(bands)
        edges = sorted(
            {(b.radio, b.diameter_m, f) for b in (*bands, *dict(fitting)) for f in b.span}
        )
        stretches = [
            RadioBand(low[0], Span(low[2], high[2]), low[1])
            for low, high in pairwise(edges)
            if low[:2] == high[:2]
        ]
        ranges = (pair for pair in fitting if not pair[0].is_one_channel)
        along_dbi = over_overlaps(min, over_overlaps(max, ranges, stretches).items(), bands)
        met_dbi = over_overlaps(max, fitting, bands)
        return met_dbi | {band: dbi for band, dbi in along_dbi.items() if not band.is_one_channel}

    @cached_property
    def _by_type(self) -> dict[str, list[tuple[RadioBand, float]]]:
        found: dict[str, list[tuple[RadioBand, float]]] = {}
        for each in self.antennas:
            found.setdefault(each.type.casefold(), []).append((each.band, each.max_gain_dbi))
        return found

    @cached_property
    def over_cap(self) -> set[tuple[ModeKey, Feed, Span]]:
        """These rows may not keep their declared antenna, as it puts them over a cap."""
        return {
            (mode.key, feed, span)
            for result in self.results
            for row, (mode, feed, span) in enumerate(result.rows)
            if result.rule_set.id in mode.caps and result.value(result.steps.over_cap_db, row)
        }

    @cached_property
    def own_antennas(self) -> list[OwnAntenna]:
        return list(dict.fromkeys(self._own_antennas()))

    def _own_antennas(self) -> Iterator[OwnAntenna]:
        if all(antenna.limited_by == "grant" for antenna in self.offered):
            return
        # Only a gain that is above some listed gain of its band can be above the best of them.
        rows = [
            row for each in dict.fromkeys(r.tabulation for r in self.results) for row in each.rows
        ]
        listed = ((a.band, a.max_gain_dbi) for a in self.offered)
        least_dbi = over_overlaps(min, listed, (row.band for row in rows))
        declared = ((row, declared_gains_dbi(row)) for row in rows)
        above = [
            (r, dbi) for r, dbi in declared if dbi and max(dbi) > least_dbi.get(r.band, math.inf)
        ]
        listed_dbi = self.gains_dbi(row.band for row, _ in above) if above else {}
        for row, gains_dbi in above:
            if (
                max(gains_dbi) > listed_dbi.get(row.band, math.inf) + RELATIVE_TOLERANCE
                and (row.mode.key, row.feed, row.span) not in self.over_cap
            ):
                yield OwnAntenna(row.mode.radio, row.mode.name, tuple(gains_dbi))

    @property
    def radios_as_tested(self) -> list[str]:
        """These have a mode whose result holds only for the antenna that it had in the lab."""
        return list(dict.fromkeys(mode.radio for mode in self.device.modes if mode.keeps_antenna))

    @property
    def lacks_a_cap(self) -> bool:
        """A gain is solved with no cap, or with one that is only an upper bound."""
        return any(
            mode.solves_gain
            and (result.rule_set.id not in mode.caps or mode.caps[result.rule_set.id].by_range)
            for result in self.results
            for mode in result.view.modes
        )

    @property
    def is_for_workers(self) -> bool:
        """Tells whether the device is assessed for workers, and not for the public as well."""
        return self.workers_distance_cm is None and any(
            "occupational" in result.sheet[result.steps.population] for result in self.results
        )

    @cached_property
    def keep_out(self) -> tuple[str, ...]:
        """These regions are over the limit, although they decide no verdict."""
        over = (region for result in self.results for region in _regions_over(result))
        return tuple(sorted(set(over), reverse=True))


def _regions_over(result: ViewResult) -> Iterator[str]:
    """Radios that are on together add up at the surface and the feed of a dish that they share."""
    highest: dict[tuple[str, object], dict[str, float]] = {}
    for index, (mode, feed, _) in enumerate(result.rows):
        ratios = result.of_method(index, lambda method: method.keep_out) if feed.dish else {}
        for region, ratio in ratios.items():
            by_radio = highest.setdefault((region, feed.name or feed.dish), {})
            # A feed of unknown size is taken to be over the limit.
            known = math.inf if ratio is None else ratio
            by_radio[mode.radio] = max(known, by_radio.get(mode.radio, 0))
    for (region, _), by_radio in highest.items():
        sums = (sum(by_radio.get(radio, 0) for radio in radios) for radios in result.view.sets)
        if max([*by_radio.values(), *sums]) > SLACK:
            yield region


def _uncovered(family: Sequence[AllowedAntenna]) -> Iterator[AllowedAntenna]:
    wider: Frontier[float] = Frontier(max)
    # In this order, an antenna comes after every one that covers it.
    for each in sorted(family, key=lambda a: (a.span.low_mhz, -a.span.high_mhz, -a.max_gain_dbi)):
        if wider.add(each.span.high_mhz, each.max_gain_dbi):
            yield each


def conditions_of(result: RuleResult, grants: Sequence[GrantResult]) -> Conditions | None:
    """Returns None for a rule set that the device does not pass."""
    if not result.verdict.passes:
        return None
    return strictest([_of_view(each, grants) for each in result.views])


def _of_view(result: ViewResult, grants: Sequence[GrantResult]) -> Conditions:
    """Lowers the offered gains until the view passes, then until nothing exceeds farther out."""
    trial, offered = Trial(result), offered_antennas(result, grants)
    lowering = Lowering(trial, offered)
    assessed_dbi = lowering.assessed_dbi()
    gains_dbi = [antenna.max_gain_dbi for antenna in offered]
    gains_dbi = lowering.lowered(gains_dbi, assessed_dbi, Requirement.to_pass(trial))

    floors_dbi = lowering.assessed_dbi(solved_too=False) if result.solves_gain else assessed_dbi
    distance_cm = result.separation_cm
    if lowering.trial_on(floors_dbi).exceeds_from(distance_cm):
        # Even the lowest gains exceed, so the assessed ones stay and the distance grows.
        floors_dbi = assessed_dbi
        distance_cm = _clear_from_cm(lowering.trial_on(floors_dbi), distance_cm)
    requirement = Requirement.not_to_exceed(trial, distance_cm)
    gains_dbi = lowering.lowered(gains_dbi, floors_dbi, requirement)

    spacing_cm = result.device.antenna_spacing_cm
    if spacing_cm and lowering.trial_on(gains_dbi).edited({ANTENNA_SPACING_CM: [NONE]}).passes:
        # The device passes without its antenna spacing, so that is no condition.
        spacing_cm = None
    antennas = (
        # Where no limit bounds a solved gain, it is the one that the results are shown at.
        antenna.at_most(gain_dbi if gain_dbi < UNBOUNDED_DBI else own_dbi, "exposure")
        for antenna, gain_dbi, own_dbi in zip(offered, gains_dbi, assessed_dbi, strict=True)
    )
    return Conditions(
        device=result.device,
        distances_cm={result.view.population: distance_cm},
        limb_distance_cm=_limb_distance_cm(lowering.trial_on(gains_dbi), distance_cm)
        if any(mode.is_for_limbs for mode in result.view.modes)
        else distance_cm,
        is_farther_out=distance_cm != result.separation_cm,
        antenna_spacing_cm=spacing_cm or None,
        offered=tuple(antennas),
        results=(result,),
    )


def _limb_distance_cm(trial: Trial, distance_cm: float) -> float:
    pairs = zip(trial.result.rows, trial.sheet[trial.steps.separation_cm], strict=True)
    limb_cm: float = max(separation_cm for row, separation_cm in pairs if row.mode.is_for_limbs)
    return distance_cm if trial.exceeds_from(limb_cm) else limb_cm


def _clear_from_cm(trial: Trial, declared_cm: float) -> float:
    found_cm = least_cm_where(lambda d: not trial.exceeds_from(d), declared_cm, declared_cm)
    return DISTANCE_RANGE_CM[1] if found_cm is None else found_cm


def strictest(each: Sequence[Conditions]) -> Conditions:
    """Returns the conditions that keep to those of several views or rule sets of one market."""
    if len(each) == 1:
        return each[0]
    alike = zip(*(conditions.offered for conditions in each), strict=True)
    offered = (min(antennas, key=lambda a: a.max_gain_dbi) for antennas in alike)
    return with_greatest_distances(each, each[0].device, offered)


def with_greatest_distances(
    each: Sequence[Conditions], device: Device, offered: Iterable[AllowedAntenna]
) -> Conditions:
    distances_cm: dict[str | None, float] = {}
    for population, distance_cm in (pair for c in each for pair in c.distances_cm.items()):
        distances_cm[population] = max(distance_cm, distances_cm.get(population, 0))
    return Conditions(
        device=device,
        distances_cm=distances_cm,
        limb_distance_cm=max(conditions.limb_distance_cm for conditions in each),
        is_farther_out=any(conditions.is_farther_out for conditions in each),
        antenna_spacing_cm=max(conditions.antenna_spacing_cm or 0 for conditions in each) or None,
        offered=tuple(offered),
        results=tuple(result for conditions in each for result in conditions.results),
    )
