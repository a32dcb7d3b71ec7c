"""The sets of radios that are on together."""

from collections.abc import Iterator

from ..problems import Problem, quoted, suggestion
from .layers import Layer

RadioSet = tuple[str, ...]


def radio_sets(top: Layer, radios: list[str], problems: list[Problem]) -> tuple[RadioSet, ...]:
    layer = top.last_with("simultaneous")
    if layer is None:
        declared = [tuple(radios)]
    else:
        declared = list(_declared(layer, top, radios, problems))
        known = layer.radios.union(*declared)
        if known and (added := [radio for radio in radios if radio not in known]):
            # That file could not know of these radios, so nothing says that they are ever off.
            grouped = {radio for members in declared for radio in members}
            alone = [(radio,) for radio in radios if radio in known and radio not in grouped]
            declared = [(*members, *added) for members in [*declared, *alone] or [()]]
    sets: dict[frozenset[str], RadioSet] = {}
    for members in declared:
        if len(members) > 1:
            sets.setdefault(frozenset(members), members)
    return tuple(sets.values())


def _declared(
    layer: Layer, top: Layer, radios: list[str], problems: list[Problem]
) -> Iterator[RadioSet]:
    """An extended file may name a radio that has since been dropped."""
    allowed = set(radios) if layer is top else top.radios
    for index, members in enumerate(layer.get("simultaneous") or ()):
        place = layer.entries["simultaneous"].place.at(index)
        names = [name for name in members or () if name]
        for name in names:
            if name not in allowed:
                message = f"there is no radio {quoted(name)}. {suggestion(name, radios)}"
            elif names.count(name) > 1:
                message = f"{quoted(name)} is named twice. Declare two radios if there are two."
            else:
                continue
            problems.append(place.problem(message))
            break
        yield tuple(name for name in names if name in radios)
