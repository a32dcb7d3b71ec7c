"""Finds the overrides that merging would lose, or would carry further than their author meant."""

from collections.abc import Iterator
from itertools import combinations

from ...rules.inputs import INPUTS
from ..model.device import Mode, Slip
from ..problems import Place, Problem, quoted
from ..values.finding_codes import Code
from ..values.readers import values_of
from ..values.rule_set_values import scopes_of
from .layers import Layer
from .overlay import GAP, PER_MARKET, Merged, MergedMode, Setting, Settings, for_rule_set

# These describe a module's own radios, and could understate any other, unless at their default.
_PARTICULAR = {each.key: each.default for each in INPUTS if not each.suits_any_radio}


def override_problems(
    mode: MergedMode, merged: Merged, rules: tuple[str, ...]
) -> Iterator[Problem]:
    yield from _defeated(mode, rules)
    if gain := mode.settings.get("gain"):
        yield from _lost_chains(mode, gain)
        yield from _foreign_antennas(mode, gain, merged)


def borrowed_places(mode: MergedMode) -> Iterator[Place]:
    """Finds a module's device-wide settings that decide for a radio that is not its own."""
    for group, setting in mode.settings.items():
        if setting.depth == 0 and setting.layer.is_foreign_to(mode.radio) and GAP not in group:
            before, key = mode.before(group), group.split(".")[0]
            is_particular = key in _PARTICULAR and setting.value != _PARTICULAR[key]
            if is_particular or (before and before.value != setting.value):
                yield setting.place


def dropped_tolerance(mode: MergedMode, resolved: Mode) -> Iterator[Slip]:
    """Finds the `±` of an inherited power that a later power has replaced without a word on it."""
    power, tolerance = mode.settings.get("power"), mode.settings.get("tolerance")
    if power is None or _has_tolerance(power):
        return
    earlier = (s for s in mode.history("power") if s.order < power.order and _has_tolerance(s))
    lost = max(earlier, key=lambda setting: setting.order, default=None)
    if lost is None or (tolerance and tolerance.order > lost.order):
        return
    if lost.value.tolerance_db > resolved.tolerance_db:
        figure = f"{lost.value.tolerance_db:.3g} dB"
        yield Slip(Code.TOLERANCE_DROPPED, power.place, mode=resolved.key, figure=figure)


def doubled_radios(top: Layer) -> Iterator[tuple[str, Place]]:
    """Only modules bring radios of their own, but two parts that disagree may mean two radios."""
    for layer in top.stack:
        parts = [p for p in layer.parents if "name" not in p.entries and p.get("radios", None)]
        for one, other in combinations(parts, 2):
            for radio in one.get("radios").keys() & other.get("radios").keys():
                are_siblings = any(
                    radio in a.radios and a in other.ancestors for a in one.ancestors
                )
                first, second = (values_of(p.get("radios")[radio].value) for p in (one, other))
                shared = first.keys() & second.keys() - {"modes"}
                disagree = any(first[key] != second[key] for key in shared)
                if (one is other and not one.ancestors) or (are_siblings and disagree):
                    yield radio, layer.entries["extends"].place


def _defeated(mode: MergedMode, rules: tuple[str, ...]) -> Iterator[Problem]:
    for node in mode.nodes[:-1]:
        for group, setting in node.settings.items():
            if group.startswith(GAP):
                continue
            for nearer in _rivals(group, setting, mode.settings, rules):
                if nearer and nearer.depth > setting.depth and nearer.order < setting.order:
                    yield setting.place.problem(
                        f"this would have no effect where {nearer.key} at {nearer.place} is nearer "
                        f"to the mode. Set it on that {('radio', 'mode')[nearer.depth - 1]} "
                        "instead."
                    )


def _rivals(
    group: str, setting: Setting, settings: Settings, rules: tuple[str, ...]
) -> Iterator[Setting | None]:
    """Yields the winning settings that decide the same thing as `setting`."""
    if setting.key in PER_MARKET:
        scope = group.partition(".")[2]
        yield from (for_rule_set(settings, setting.key, r) for r in rules if scope in scopes_of(r))
        return
    yield settings[group]
    power, gain = settings.get("power"), settings.get("gain")
    if group in ("frequency", "band"):
        yield settings.get("band" if group == "frequency" else "frequency")
    elif group == "tolerance" and _has_tolerance(power):
        yield power
    elif setting is power and _has_tolerance(power):
        yield settings.get("tolerance")
    elif group == "chains" and gain and gain.key == "chains":
        yield gain


def _has_tolerance(power: Setting | None) -> bool:
    return bool(power and power.value and power.value.tolerance_db is not None)


def _lost_chains(mode: MergedMode, gain: Setting) -> Iterator[Problem]:
    """A list of chains is also their count, which a new antenna would silently take back to 1."""
    if gain.key == "chains" or gain.order <= mode.nodes[-1].order:
        return
    before, count = mode.before("gain"), mode.settings.get("chains")
    if before and before.key == "chains" and not (count and count.order >= gain.order):
        yield gain.place.problem(
            f"this replaces the chains listed at {before.place}. Say how many there are now, as "
            f"in chains = {len(before.value)}, or list them instead."
        )


def _foreign_antennas(mode: MergedMode, gain: Setting, merged: Merged) -> Iterator[Problem]:
    for name in gain.antenna_names:
        versions = merged.antenna_versions.get(name)
        if not versions or not (last := versions[-1]).layer.is_foreign_to(mode.radio):
            continue
        own = [version for version in versions if version.layer in gain.layer.stack]
        if own and own[-1].values != last.values:
            yield last.place.problem(
                f"this would also replace the antenna {quoted(name)} of radio "
                f"{quoted(mode.radio)} at {own[-1].place}, as one device extends both files. "
                "Rename one of the antennas."
            )
