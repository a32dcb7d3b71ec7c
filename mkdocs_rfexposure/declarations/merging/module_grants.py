"""The grants among a device's files, each with the radios that it holds for."""

from collections.abc import Iterator

from ..model.device import Grant, Mode, ModeKey
from ..values.readers import values_of
from ..values.rule_set_values import names
from .copies import Copy
from .layers import Layer
from .merged_radios import MergedRadio
from .overlay import antenna_of
from .simultaneous import sets_within


def grants_of(
    top: Layer, copies: dict[Layer, list[Copy]], radios: list[MergedRadio], rule_id: str
) -> Iterator[Grant]:
    for layer in top.stack:
        terms = values_of(layer.get("grant", {}))
        if "grant" in layer.entries and names(terms.get("rules"), rule_id):
            covered = [each for each in radios if layer in each.copy.local_names]
            yield Grant(
                part=layer.part,
                place=layer.entries["grant"].place,
                modes=modes_within(layer, covered),
                declares_modes=any(
                    key.radio == each.copy.radio
                    for each in covered
                    for key in each.baselines.modes_of(layer)
                    or [k for file, k in each.baselines.left_out if file is layer]
                ),
                radios=frozenset(each.copy.name for each in covered),
                sets=tuple(sets_within(layer, copies[layer], [each.copy for each in covered])),
                antennas=tuple(antenna_of("", values_of(a)) for a in terms.get("antennas", ())),
                separation_cm=terms.get("separation"),
                co_location=terms.get("co_location", False),
                net_of_cable_loss=terms.get("net_of_cable_loss", False),
            )


def modes_within(layer: Layer, radios: list[MergedRadio]) -> dict[ModeKey, Mode]:
    """Gives the modes as one file declares them, under the device's names for their radios."""
    return {
        ModeKey(each.copy.name, name): mode._replace(radio=each.copy.name)
        for each in radios
        for (radio, name), mode in each.baselines.modes_of(layer).items()
        if radio == each.copy.radio and (layer, (radio, name)) not in each.baselines.left_out
    }
