"""The grants among a device's files, each with the radios that it holds for."""

from collections.abc import Iterator

from ..model.device import Grant
from ..values.readers import values_of
from .copies import Copy, uses_of
from .layers import Layer
from .overlay import antenna_of
from .simultaneous import RadioSet, radio_sets
from .views import View


def grants_of(top: Layer, copies: dict[Layer, list[Copy]], views: list[View]) -> Iterator[Grant]:
    for layer in top.stack:
        if "grant" in layer.entries:
            terms = values_of(layer.get("grant"))
            covered = [view for view in views if layer in view.copy.seats]
            yield Grant(
                part=layer.part,
                place=layer.entries["grant"].place,
                modes={
                    (view.copy.name, name): mode._replace(radio=view.copy.name)
                    for view in covered
                    for (radio, name), mode in view.baselines.modes_of(layer).items()
                    if radio == view.copy.radio
                },
                radios=frozenset(view.copy.name for view in covered),
                sets=tuple(_own_sets(layer, copies[layer], [view.copy for view in covered])),
                antennas=tuple(antenna_of("", values_of(a)) for a in terms.get("antennas", ())),
                separation_cm=terms.get("separation"),
                co_location=terms.get("co_location", False),
                net_of_cable_loss=terms.get("net_of_cable_loss", False),
            )


def _own_sets(layer: Layer, own: list[Copy], covered: list[Copy]) -> Iterator[RadioSet]:
    """Once for each use of the module: its grant does not cover a second module beside it."""
    declared = radio_sets([copy for copy in own if not copy.is_dropped])
    for use in uses_of(layer, covered):
        if layer.radios:
            yield from (tuple(use[n].name for n in members if n in use) for members in declared)
        else:
            yield tuple(copy.name for copy in use.values())
