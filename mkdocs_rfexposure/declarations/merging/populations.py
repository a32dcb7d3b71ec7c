"""A device for both populations is calculated as two in one: each radio is there again for workers.

No set holds radios of both, so every rule applies to each population as it would to a device.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..model.device import Mode
from .simultaneous import RadioSet


class Populations(NamedTuple):
    modes: tuple[Mode, ...]
    sets: tuple[RadioSet, ...]
    workers_radios: dict[str, str]


def _for_public(mode: Mode) -> Mode:
    then = mode.as_measured and _for_public(mode.as_measured)
    return mode._replace(population="general", workers_separation_cm=None, as_measured=then)


def _for_workers(mode: Mode, radio: str) -> Mode:
    """A mode with one separation has it for both, which its empty `workers_separation_cm` tells."""
    own_cm = mode.workers_separation_cm
    return mode._replace(
        radio=radio,
        population="occupational",
        separation_cm=mode.separation_cm if own_cm is None else own_cm,
        own_separation=True,
        as_measured=mode.as_measured and _for_workers(mode.as_measured, radio),
    )


def is_read_at_two_distances(mode: Mode) -> bool:
    """A reading taken where the public stands says nothing of where workers do."""
    then = mode.as_measured or mode
    return then.is_measured and then.workers_separation_cm not in (None, then.separation_cm)


def by_population(modes: Sequence[Mode], sets: tuple[RadioSet, ...]) -> Populations:
    if all(mode.workers_separation_cm is None for mode in modes):
        return Populations(tuple(modes), sets, {})
    taken, names = {mode.radio for mode in modes}, {}
    for radio in dict.fromkeys(mode.radio for mode in modes):
        name = f"{radio} (occupational)"
        while name in taken:
            name += "+"
        names[radio] = name
    return Populations(
        (*map(_for_public, modes), *(_for_workers(mode, names[mode.radio]) for mode in modes)),
        (*sets, *(tuple(names[radio] for radio in radios) for radios in sets)),
        {name: radio for radio, name in names.items()},
    )
