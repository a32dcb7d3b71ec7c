"""The grants among a device's files, each with the radios that it holds for."""

from collections.abc import Iterator

from ..model.device import Grant, ModeKey, RadioSet
from ..values.readers import values_of
from .copies import Copy, uses_of
from .layers import Layer
from .merged_radios import MergedRadio
from .overlay import antenna_of
from .simultaneous import radio_sets


def grants_of(
    top: Layer, copies: dict[Layer, list[Copy]], radios: list[MergedRadio]
) -> Iterator[Grant]:
    for layer in top.stack:
        if "grant" in layer.entries:
            terms = values_of(layer.get("grant"))
            covered = [each for each in radios if layer in each.copy.local_names]
            yield Grant(
                part=layer.part,
                place=layer.entries["grant"].place,
                modes={
                    ModeKey(each.copy.name, name): mode._replace(radio=each.copy.name)
                    for each in covered
                    for (radio, name), mode in each.baselines.modes_of(layer).items()
                    if radio == each.copy.radio
                },
                radios=frozenset(each.copy.name for each in covered),
                sets=tuple(_own_sets(layer, copies[layer], [each.copy for each in covered])),
                antennas=tuple(antenna_of("", values_of(a)) for a in terms.get("antennas", ())),
                separation_cm=terms.get("separation"),
                co_location=terms.get("co_location", False),
                net_of_cable_loss=terms.get("net_of_cable_loss", False),
            )


def _own_sets(layer: Layer, own: list[Copy], covered: list[Copy]) -> Iterator[RadioSet]:
    """Yields them for each use of the module, as its grant does not cover a second one."""
    declared = radio_sets([copy for copy in own if not copy.is_dropped])
    for use in uses_of(layer, covered):
        if layer.radios:
            yield from (tuple(use[n].name for n in members if n in use) for members in declared)
        else:
            yield tuple(copy.name for copy in use.values())
