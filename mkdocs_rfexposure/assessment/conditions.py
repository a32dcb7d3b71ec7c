"""The conditions of use: the one answer to "how may I use this?". Every output prints these.

They are a promise. With every radio on any listed antenna at once, the device passes at its
declared separations, and nothing exceeds at `distance_cm` or beyond.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..formula.arithmetic import RELATIVE_TOLERANCE
from ..formula.expression import NONE
from ..rules.antenna_gain import Span
from ..rules.inputs import ANTENNA_SPACING_CM, DISTANCE_RANGE_CM
from .grants import GrantResult
from .lowering import Demand, Lowering
from .offered_antennas import UNBOUNDED_DBI, AllowedAntenna, Family, declared_gains_dbi, offers_for
from .results import RuleResult
from .search import least_cm_where
from .trial import Trial


class OwnAntenna(NamedTuple):
    """A declared antenna that its mode may keep, though other modes or chains could not bear it."""

    radio: str
    mode: str
    gains_dbi: tuple[float, ...]


@dataclass(frozen=True)
class Conditions:
    distance_cm: float
    workers_distance_cm: float | None
    """Set if both populations are assessed. `distance_cm` is then the public's."""
    is_farther_out: bool
    """Something exceeds at or beyond the declared separation, so the distance is greater."""
    antenna_spacing_cm: float | None
    offered: tuple[AllowedAntenna, ...]
    """Each rule set of a device has the same ones in the same order, with its own gains."""
    results: tuple[RuleResult, ...]

    @cached_property
    def antennas(self) -> list[AllowedAntenna]:
        """Without those that a wider band with as much gain covers."""
        kept: dict[Family, list[AllowedAntenna]] = {antenna.family: [] for antenna in self.offered}
        # In this order, an antenna comes after every one that covers it.
        for antenna in sorted(
            self.offered, key=lambda a: (a.span.low_mhz, -a.span.high_mhz, -a.max_gain_dbi)
        ):
            if not any(wider.covers(antenna) for wider in kept[antenna.family]):
                kept[antenna.family].append(antenna)
        return [antenna for family in kept.values() for antenna in family]

    def gain_dbi(self, radio: str, span: Span, kind: str | None = None) -> float | None:
        """The most that is allowed over a whole range, for one type of antenna or for any."""
        fitting = [
            antenna
            for antenna in self._by_radio.get(radio, ())
            if antenna.span.overlaps(span)
            and (kind is None or antenna.type.casefold() in ("", kind.casefold()))
        ]
        if len(fitting) == 1:
            return fitting[0].max_gain_dbi
        parts = {
            Span(max(a.span.low_mhz, span.low_mhz), min(a.span.high_mhz, span.high_mhz))
            for a in fitting
        }
        return min(
            (max(a.max_gain_dbi for a in fitting if a.span.holds(part)) for part in parts),
            default=None,
        )

    @cached_property
    def _by_radio(self) -> dict[str, list[AllowedAntenna]]:
        by_radio: dict[str, list[AllowedAntenna]] = {}
        for antenna in self.antennas:
            by_radio.setdefault(antenna.radio, []).append(antenna)
        return by_radio

    def keeps_own_antenna(self, row: int) -> bool:
        """Whether a row's declared gain is allowed, be it listed or not."""
        return all(
            result.value(result.steps.over_cap_db, row) is None
            for result in self.results
            if result.rule_set.id in result.rows[row].mode.caps
        )

    @cached_property
    def own_antennas(self) -> list[OwnAntenna]:
        return list(dict.fromkeys(self._own_antennas()))

    def _own_antennas(self) -> Iterator[OwnAntenna]:
        result = self.results[0]
        if all(antenna.limited_by == "grant" for antenna in self.offered):
            return
        for row in result.audiences[0].rows:
            mode, _, span = result.rows[row]
            gains_dbi, listed_dbi = declared_gains_dbi(result, row), self.gain_dbi(mode.radio, span)
            if (
                gains_dbi
                and listed_dbi is not None
                and max(gains_dbi) > listed_dbi + RELATIVE_TOLERANCE
                and self.keeps_own_antenna(row)
            ):
                yield OwnAntenna(mode.radio, mode.name, tuple(gains_dbi))

    @property
    def radios_as_tested(self) -> list[str]:
        """Those with a mode whose result holds only for the antenna that it had in the lab."""
        device = self.results[0].device
        return list(
            dict.fromkeys(device.as_declared(m.radio) for m in device.modes if m.keeps_antenna)
        )

    @property
    def lacks_a_cap(self) -> bool:
        """A gain is solved from exposure alone, so a service rule may allow less."""
        return any(
            mode.solves_gain and result.rule_set.id not in mode.caps
            for result in self.results
            for mode in result.device.modes
        )

    @property
    def is_for_workers(self) -> bool:
        """For them alone."""
        return self.workers_distance_cm is None and any(
            "occupational" in result.sheet[result.steps.population] for result in self.results
        )

    @cached_property
    def keep_out(self) -> tuple[str, ...]:
        """The regions that are over the limit, although they decide no verdict."""
        over = (
            region
            for result in self.results
            if any(method.keep_out for method in result.methods_used)
            for row in range(len(result.rows))
            for region, is_over in result.of_method(row, lambda method: method.keep_out).items()
            if is_over
        )
        return tuple(sorted(set(over), reverse=True))


def conditions_of(result: RuleResult, grants: Sequence[GrantResult]) -> Conditions | None:
    """Lowers the offered gains until the device passes, then until nothing exceeds farther out."""
    if not result.verdict.passes:
        return None
    trial, offers = Trial(result), offers_for(result, grants)
    lowering = Lowering(trial, offers)
    assessed_dbi = lowering.assessed_dbi()
    gains_dbi = [offer.antenna.max_gain_dbi for offer in offers]
    gains_dbi = lowering.lowered(gains_dbi, assessed_dbi, Demand.to_pass(trial))

    lowest_dbi = lowering.assessed_dbi(solved_too=False) if result.solves_gain else assessed_dbi
    distances_cm = []
    for audience in result.audiences:
        floors_dbi, distance_cm = lowest_dbi, audience.separation_cm
        if lowering.trial_on(floors_dbi).of(audience).exceeds_from(distance_cm):
            # Even the lowest gains exceed, so the assessed ones stay and the distance grows.
            floors_dbi = assessed_dbi
            distance_cm = _clear_from_cm(lowering.trial_on(floors_dbi).of(audience), distance_cm)
        demand = Demand.not_to_exceed(trial, audience, distance_cm)
        gains_dbi = lowering.lowered(gains_dbi, floors_dbi, demand)
        distances_cm.append(distance_cm)

    spacing_cm = result.device.antenna_spacing_cm
    if spacing_cm and lowering.trial_on(gains_dbi).edited({ANTENNA_SPACING_CM: [NONE]}).passes:
        # The device passes without its antenna spacing, so that is no condition.
        spacing_cm = None
    antennas = (
        # Where no limit bounds a solved gain, it is the one that the results are shown at.
        offer.antenna.at_most(gain_dbi if gain_dbi < UNBOUNDED_DBI else own_dbi, "exposure")
        for offer, gain_dbi, own_dbi in zip(offers, gains_dbi, assessed_dbi, strict=True)
    )
    return Conditions(
        distance_cm=distances_cm[0],
        workers_distance_cm=distances_cm[1] if len(distances_cm) > 1 else None,
        is_farther_out=distances_cm != [audience.separation_cm for audience in result.audiences],
        antenna_spacing_cm=spacing_cm or None,
        offered=tuple(antennas),
        results=(result,),
    )


def _clear_from_cm(trial: Trial, declared_cm: float) -> float:
    found_cm = least_cm_where(lambda d: not trial.exceeds_from(d), declared_cm, declared_cm)
    return DISTANCE_RANGE_CM[1] if found_cm is None else found_cm


def strictest(each: Sequence[Conditions]) -> Conditions:
    """The conditions that keep to those of several rule sets at once."""
    if len(each) == 1:
        return each[0]
    alike = zip(*(conditions.offered for conditions in each), strict=True)
    workers_cm = [c.workers_distance_cm for c in each if c.workers_distance_cm is not None]
    return Conditions(
        distance_cm=max(conditions.distance_cm for conditions in each),
        workers_distance_cm=max(workers_cm, default=None),
        is_farther_out=any(conditions.is_farther_out for conditions in each),
        antenna_spacing_cm=max(conditions.antenna_spacing_cm or 0 for conditions in each) or None,
        offered=tuple(min(antennas, key=lambda a: a.max_gain_dbi) for antennas in alike),
        results=tuple(result for conditions in each for result in conditions.results),
    )
