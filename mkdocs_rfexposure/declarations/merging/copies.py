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


class Seat(NamedTuple):
    """How a file that speaks of a radio knows it."""

    name: str
    route: tuple[int, ...] = ()
    """The positions in `extends` that lead to the file, which tell its uses apart."""


@dataclass(frozen=True, eq=False)
class Copy:
    """One physical radio."""

    radio: str
    """The name that all copies share."""
    name: str
    layers: list[Layer]
    """The files whose settings reach it, farthest first."""
    seats: dict[Layer, Seat]
    origin: tuple[Layer, str] | None
    """The outermost module that brings it, and its name there."""

    def own_table(self, layer: Layer) -> Given | None:
        """What a file says of this copy alone."""
        seat = self.seats.get(layer)
        return layer.radio_tables.get(seat.name) if seat and seat.name != self.radio else None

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


def by_use(seated: Iterable[tuple[Copy, Seat]]) -> list[dict[str, Copy]]:
    """For each time that a device holds a file, its radios by the names that it has for them."""
    pairs = list(seated)
    is_repeated = len({seat.name for _, seat in pairs}) < len(pairs)
    uses: dict[object, dict[str, Copy]] = {}
    for copy, seat in pairs:
        route = seat.route if is_repeated else ()
        # Two radios under one name cannot belong to one use, whichever way they came.
        uses.setdefault(copy if seat.name in uses.get(route, ()) else route, {})[seat.name] = copy
    return list(uses.values())


def uses_of(layer: Layer, copies: Iterable[Copy]) -> list[dict[str, Copy]]:
    return by_use((copy, copy.seats[layer]) for copy in copies if layer in copy.seats)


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
    """Routes that meet in one module bring one radio. What is in no module adds to every copy."""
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
    seats = {layer: Seat(name)}
    for position, copy in brought:
        for source, seat in copy.seats.items():
            seats.setdefault(source, seat._replace(route=(position, *seat.route)))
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
                    seats.setdefault(source, Seat(name))
    return Copy(radio, name, [*dict.fromkeys(layers), layer], seats, origin)
