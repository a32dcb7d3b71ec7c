"""Counts radios: each module in a host brings its own, even from a part that another also uses."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from .. import limits
from ..problems import DeclarationError
from ..values.readers import Given
from .layers import Layer

TOO_MANY_RADIOS = f"there are over {limits.RADIOS} radios. Split the device."


class LocalName(NamedTuple):
    """The name that one file has for a radio."""

    name: str
    path: tuple[int, ...] = ()
    """These positions in `extends` lead to the file, and so tell its uses apart."""


@dataclass(frozen=True, eq=False)
class Copy:
    """One physical radio."""

    radio: str
    """All copies share this name."""
    name: str
    layers: list[Layer]
    """The settings of these files reach it, the farthest first."""
    local_names: dict[Layer, LocalName]
    origin: tuple[Layer, str] | None
    """This is the outermost module that brings it, and its name there."""

    def own_table(self, layer: Layer) -> Given | None:
        """Returns what a file says of this copy alone."""
        local = self.local_names.get(layer)
        return layer.radio_tables.get(local.name) if local and local.name != self.radio else None

    def _said(self, key: str) -> list[object]:
        tables = (
            table
            for layer in self.layers
            for table in (layer.radio_tables.get(self.radio), self.own_table(layer))
            if table and table.value is not None
        )
        return [table.value[key].value if key in table.value else None for table in tables]

    @property
    def is_dropped(self) -> bool:
        return any(self._said("drop")[-1:])

    @property
    def has_modes(self) -> bool:
        return any(self._said("modes"))


_Brought = list[tuple[int, Copy]]
"""One radio as each entry of `extends` has it, with that entry's position."""


def copies_by_layer(top: Layer) -> dict[Layer, list[Copy]]:
    found: dict[Layer, list[Copy]] = {}
    for layer in top.stack:
        found[layer] = list(_copies(layer, found))
    return found


def by_use(named_radios: Iterable[tuple[Copy, LocalName]]) -> list[dict[str, Copy]]:
    """Gives, for each time that a device holds a file, its radios by that file's names."""
    pairs = list(named_radios)
    is_repeated = len({local.name for _, local in pairs}) < len(pairs)
    uses: dict[object, dict[str, Copy]] = {}
    for copy, local in pairs:
        path = local.path if is_repeated else ()
        # Two radios under one name cannot belong to one use, whichever way they came.
        uses.setdefault(copy if local.name in uses.get(path, ()) else path, {})[local.name] = copy
    return list(uses.values())


def uses_of(layer: Layer, copies: Iterable[Copy]) -> list[dict[str, Copy]]:
    return by_use((copy, copy.local_names[layer]) for copy in copies if layer in copy.local_names)


def _copies(layer: Layer, found: dict[Layer, list[Copy]]) -> Iterator[Copy]:
    radios = _brought(layer, found)
    further = sum(len(copies) - 1 for copies in radios.values())
    if further >= limits.RADIOS:
        raise DeclarationError([layer.place.at("extends").too_large(TOO_MANY_RADIOS)])
    taken = set(radios)
    for radio, copies in radios.items():
        names = [brought[0][1].name for brought in copies]
        if len(names) > 1 and (radio in names or len(set(names)) < len(names)):
            free = (name for n in count(1) if (name := f"{radio} #{n}") not in radios)
            names = [next(free) for _ in copies]
        taken.update(names)
        for name, brought in zip(names, copies, strict=True):
            yield _joined(layer, radio, name, brought, apart=further > 0)
    for radio in layer.radio_tables:
        if radio not in taken:
            yield _joined(layer, radio, radio, [], apart=False)


def _brought(layer: Layer, found: dict[Layer, list[Copy]]) -> dict[str, list[_Brought]]:
    """Paths that meet in one module bring one radio. What is in no module adds to every copy."""
    owned: dict[str, dict[object, _Brought]] = {}
    loose: dict[str, _Brought] = {}
    listed: Counter[object] = Counter()
    for position, parent in enumerate(layer.parents):
        for copy in found[parent]:
            if parent.is_module and copy.has_modes:
                if copy.is_dropped:
                    continue
                copy = replace(copy, origin=(parent, copy.name))
            copies = owned.setdefault(copy.radio, {})
            if copy.origin:
                listed[parent, copy.origin] += 1
                identity = copy.origin, listed[parent, copy.origin]
                copies.setdefault(identity, []).append((position, copy))
            else:
                loose.setdefault(copy.radio, []).append((position, copy))
    return {
        radio: [brought + loose.get(radio, []) for brought in copies.values() or [[]]]
        for radio, copies in owned.items()
    }


def _joined(layer: Layer, radio: str, name: str, brought: _Brought, *, apart: bool) -> Copy:
    """With `apart`, the host has copies, and no module's files reach another's radios."""
    origin = brought[0][1].origin if brought else None
    local_names = {layer: LocalName(name)}
    for position, copy in brought:
        for source, local in copy.local_names.items():
            local_names.setdefault(source, local._replace(path=(position, *local.path)))
    layers: list[Layer] = []
    through = dict(brought)
    for position, parent in enumerate(layer.parents):
        is_common = not origin or not any(source.is_module for source in parent.stack)
        if position in through:
            layers += through[position].layers
        elif is_common or not (apart or radio in parent.radios):
            layers += parent.stack
        if is_common:
            for source in parent.stack:
                if not source.is_foreign_to(radio):
                    local_names.setdefault(source, LocalName(name))
    return Copy(radio, name, [*dict.fromkeys(layers), layer], local_names, origin)
