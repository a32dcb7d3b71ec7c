"""The sets of radios that are on together."""

from collections.abc import Iterator

from .. import limits
from ..model.device import RadioSet
from ..problems import Problem, quoted, suggestion
from .copies import Copy, LocalName, by_use, uses_of
from .layers import Layer


def radio_sets(radios: list[Copy]) -> tuple[RadioSet, ...]:
    """A file speaks for one use of itself. Nothing says that any other radio is ever off."""
    spoken_for: dict[Layer, list[tuple[Copy, LocalName]]] = {}
    always_on = []
    for copy in radios:
        layer = _deciding(copy)
        if layer and (local := _local_name(layer, copy)):
            spoken_for.setdefault(layer, []).append((copy, local))
        else:
            always_on.append(copy.name)
    combined: list[RadioSet] = [()]
    for layer, named_radios in spoken_for.items():
        for use in by_use(named_radios):
            choices = _choices(layer, use)
            if len(combined) > 1 and len(combined) * len(choices) > limits.SETS:
                # Too many to list, and all at once is never less than any of them.
                choices = [tuple(copy.name for copy in use.values())]
            combined = [(*members, *choice) for members in combined for choice in choices]
    sets: dict[frozenset[str], RadioSet] = {}
    for members in combined:
        if len(members := (*members, *always_on)) > 1:
            sets.setdefault(frozenset(members), members)
    return tuple(sets.values())


def sets_within(layer: Layer, own: list[Copy], radios: list[Copy]) -> Iterator[RadioSet]:
    """Yields a file's own sets by a device's names, for each time that the device holds the file.

    `own` are the file's radios, and `radios` the device's.
    """
    declared = radio_sets([copy for copy in own if not copy.is_dropped])
    for use in uses_of(layer, radios):
        if layer.radios:
            yield from (tuple(use[n].name for n in members if n in use) for members in declared)
        else:
            yield tuple(copy.name for copy in use.values())


def dropped_sets(
    top: Layer, copies: dict[Layer, list[Copy]], radios: list[Copy]
) -> Iterator[RadioSet]:
    """Finds the sets of an extended file that no set of the device holds whole."""
    if top.ancestors and top.last_with("simultaneous"):
        kept = [set(members) for members in radio_sets(radios)]
        for layer in top.ancestors:
            # A file without a name says nothing of which are on together, unless it has the key.
            if layer.is_module or (layer.radios and "simultaneous" in layer.entries):
                for members in sets_within(layer, copies[layer], radios):
                    if len(members) > 1 and not any(each.issuperset(members) for each in kept):
                        yield members


def set_problems(top: Layer, radios: list[Copy], ever_named: set[str]) -> Iterator[Problem]:
    """An extended file may name a radio that has since been dropped."""
    present = dict.fromkeys(name for copy in radios for name in (copy.radio, copy.name))
    for layer in filter(None, {top.last_with("simultaneous"), *map(_deciding, radios)}):
        for index, names in enumerate(_declared(layer)):
            for name in names:
                if name not in (present if layer is top else ever_named):
                    message = f"there is no radio {quoted(name)}. {suggestion(name, present)}"
                elif names.count(name) > 1:
                    message = f"{quoted(name)} is named twice. Declare two radios if there are two."
                else:
                    continue
                yield layer.entries["simultaneous"].place.at(index).problem(message)
                break


def _deciding(copy: Copy) -> Layer | None:
    return next((layer for layer in reversed(copy.layers) if "simultaneous" in layer.entries), None)


def _declared(layer: Layer) -> list[list[str]]:
    return [list(filter(None, members or ())) for members in layer.get("simultaneous") or ()]


def _local_name(layer: Layer, copy: Copy) -> LocalName | None:
    """A file also speaks for a radio that it only names. One without radios, only for those."""
    named = {name for names in _declared(layer) for name in names}
    local = copy.local_names.get(layer)
    if local is None:
        return LocalName(copy.radio) if copy.radio in named - layer.radios else None
    return local if layer.radios or not named or named & {copy.radio, local.name} else None


def _choices(layer: Layer, use: dict[str, Copy]) -> list[RadioSet]:
    """Copies of one radio are on together, unless the list is empty or names one of them."""
    declared = _declared(layer)
    named = {name for names in declared for name in names}
    told_apart = {copy.radio for name, copy in use.items() if name in named or not declared}
    meant: dict[str, list[str]] = {}
    rest: dict[str, list[str]] = {}
    for name, copy in use.items():
        for address in {name, copy.radio}:
            meant.setdefault(address, []).append(copy.name)
        if not named & {name, copy.radio}:
            rest.setdefault(name if copy.radio in told_apart else copy.radio, []).append(copy.name)
    listed = ([radio for name in names for radio in meant.get(name, ())] for names in declared)
    return [tuple(dict.fromkeys(members)) for members in (*listed, *rest.values()) if members]
