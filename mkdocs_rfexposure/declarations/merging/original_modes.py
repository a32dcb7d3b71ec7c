"""An extended file's modes as it declares them: what its measurements and its grant hold for."""

import math
from collections.abc import Iterator
from contextlib import suppress

from ...rules.antenna_gain import gain_in
from ...rules.inputs import BEHIND_AN_EIRP, INPUTS
from ..model.device import UNKNOWN_ANTENNA, Mode, ModeKey
from ..model.resolved_inputs import measuring_conditions
from ..problems import Place, Problem, quoted, shown_path
from .layers import Layer
from .modes import ModeResolver, Unresolved
from .overlay import Merged, MergedMode, Setting, Settings, for_rule_set

_MAY_BE_LEFT_OPEN = ("separation", "gain")
_FEED = dict.fromkeys(each.key for each in INPUTS if each.whole in BEHIND_AN_EIRP)
_NOISE_DB = 1e-9


class Baselines:
    def __init__(
        self, whole: Merged, merged: Merged, rules: tuple[str, ...], problems: list[Problem]
    ) -> None:
        self._top, self._whole, self._merged = whole.stack[-1], whole, merged
        self._rules, self._problems = rules, problems
        self._modes: dict[Layer, dict[ModeKey, Mode]] = {}
        self._without_separation: set[tuple[Layer, ModeKey]] = set()
        self.left_out: set[tuple[Layer, ModeKey]] = set()
        """These files declare these modes only for other rule sets."""

    def modes_of(self, layer: Layer) -> dict[ModeKey, Mode]:
        """What the file leaves open is taken from the first file that gives it."""
        if layer not in self._modes:
            then = self._merged.up_to(layer)
            own = {name: antenna for name, antenna in then.antennas().items() if antenna}
            antennas = self._whole.antennas(as_first_given=True)
            antennas |= self._merged.antennas(as_first_given=True) | own
            resolver = ModeResolver(self._rules, antennas, [])
            # The files that reach this copy come first, and only then another module's.
            sources = [
                {ModeKey(mode.radio, mode.name): mode for mode in merged.modes()}
                for merged in dict.fromkeys((self._merged, self._whole))
            ]
            self._modes[layer] = modes = {}
            for each in then.modes():
                radio, name, _, settings = each
                key, has_gain = ModeKey(radio, name), "gain" in settings
                if not each.is_assessed(then.rule_id):
                    self.left_out.add((layer, key))
                if "separation" not in settings:
                    self._without_separation.add((layer, key))
                for now in sources:
                    if key in now:
                        settings = _left_open(now[key], settings) | settings
                if "separation" not in settings and "separation" in self._whole.device.settings:
                    settings = settings | {"separation": self._whole.device.settings["separation"]}
                with suppress(Unresolved):
                    mode = resolver.resolve(radio, name, layer.place, settings)
                    # An antenna that another file adds is not known to be the measured one.
                    unknown = tuple(feed._replace(kind=UNKNOWN_ANTENNA) for feed in mode.feeds)
                    modes[key] = mode if has_gain else mode._replace(feeds=unknown)
        return self._modes[layer]

    def held_to_lab_results(self, mode: Mode, settings: Settings) -> Mode:
        """A host that changes a mode must not keep its module's results unseen."""
        if mode.is_radiated:
            self._check_radiated_power(mode, settings)
        return (
            mode._replace(as_measured=self._measured(mode, settings)) if mode.is_measured else mode
        )

    def _inherited_results(self, settings: Settings) -> list[Setting]:
        results = [for_rule_set(settings, "measured_sar", rule_id) for rule_id in self._rules]
        results += [settings.get("measured_density"), settings.get("measured_field")]
        inherited = [result for result in results if result and result.layer is not self._top]
        return sorted(inherited, key=lambda result: result.order)

    def results_without_distance(self, mode: MergedMode) -> Iterator[Place]:
        for result in self._inherited_results(mode.settings):
            if (result.layer, ModeKey(mode.radio, mode.name)) in self._without_separation:
                yield result.place

    def _measured(self, mode: Mode, settings: Settings) -> Mode | None:
        oldest = None
        for result in self._inherited_results(settings):
            then = self.modes_of(result.layer).get(mode.key)
            if then is None:
                fault = (
                    "which this file does not declare in full. Put it beside the mode that was "
                    "measured."
                )
            elif oldest and measuring_conditions(then) != measuring_conditions(oldest):
                fault = (
                    f"beside a result that {shown_path(oldest.place.document.path)} has for other "
                    "conditions. Give all of the mode's results in this file."
                )
            else:
                oldest = oldest or then
                continue
            self._problems.append(
                result.place.problem(
                    f"this measurement reaches mode {quoted(mode.name)} of "
                    f"{shown_path(self._top.path)}, {fault}"
                )
            )
        return oldest

    def _check_radiated_power(self, mode: Mode, settings: Settings) -> None:
        """Gain is never added to a radiated power, so a larger antenna would change nothing."""
        power = settings["power"]
        if power.layer is self._top:
            return
        then = self.modes_of(power.layer).get(mode.key)
        if then and _net_gain_db(mode) > _net_gain_db(then) + _NOISE_DB:
            later = (s for group in _FEED if (s := settings.get(group)) and s.order > power.order)
            place = next((setting.place for setting in later), self._top.place)
            self._problems.append(
                place.problem(
                    f"mode {quoted(mode.name)} has more gain or less loss here than its "
                    f"{power.key} at {power.place} holds for. Give the mode its new {power.key}, "
                    "or its conducted power."
                )
            )


def _left_open(mode: MergedMode, given: Settings) -> Settings:
    return {
        group: min(mode.history(group), key=lambda setting: (setting.order, -setting.depth))
        for group in _MAY_BE_LEFT_OPEN
        if group in mode.settings and group not in given
    }


def _net_gain_db(mode: Mode) -> float:
    """Gives the best antenna's net gain, roughly: it only tells whether that has grown."""
    gains_dbi = [
        gain_in(table, span) or 0
        for feed in mode.feeds
        for table in feed.gains
        for span in mode.spans
    ]
    array_db = 10 * math.log10(mode.chains) if mode.correlated else 0
    return max(gains_dbi, default=0) + array_db - mode.cable_loss_db
