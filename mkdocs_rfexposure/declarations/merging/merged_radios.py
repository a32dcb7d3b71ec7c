"""Each radio of a device, merged from the files that reach it."""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.device import Antenna
from ..problems import Problem
from .copies import Copy
from .modes import LAB_KEYS
from .original_modes import Baselines
from .overlay import Merged, MergedMode, Node, Settings


class MergedRadio(NamedTuple):
    copy: Copy
    merged: Merged
    antennas: dict[str, Antenna | None]
    baselines: Baselines

    @property
    def node(self) -> Node:
        return self.merged.device.children[self.copy.radio]

    def modes(self, whole: Merged) -> Iterator[tuple[MergedMode, Settings]]:
        """Yields each mode, with the settings that it needs and only another module gives."""
        radio = self.copy.radio
        others = {mode.name: mode for mode in whole.modes(radio)}
        for mode in self.merged.modes(radio):
            other = others.get(mode.name)
            lacking = _lacking(mode.settings) if self.merged is not whole else []
            if other and lacking:
                first, declaring = other.nodes[-1].layer, mode.nodes[-1].layer
                if first not in self.copy.layers and first in declaring.ancestors:
                    continue  # The host changes a mode that only another copy has.
            offered = other.settings if other else whole.device.settings
            lent = {group: offered[group] for group in lacking if group in offered}
            yield mode._replace(settings=lent | mode.settings), lent


def _lacking(settings: Settings) -> list[str]:
    power = settings.get("power")
    is_measured = any(group.partition(".")[0] in LAB_KEYS for group in settings)
    needed = ["separation"] if is_measured and not power else ["power", "separation"]
    needed += [] if (power.key != "power" if power else is_measured) else ["gain"]
    needed += [] if settings.keys() & {"frequency", "band"} else ["frequency", "band"]
    return [group for group in needed if group not in settings]


def merged_radios(
    whole: Merged, copies: list[Copy], rules: tuple[str, ...], problems: list[Problem]
) -> list[MergedRadio]:
    """Merges each radio that is not dropped. One that every file reaches shares `whole`."""
    antennas = whole.antennas()
    shared = whole, antennas, Baselines(whole, whole, rules, problems)
    radios = []
    for copy in copies:
        if copy.layers == whole.stack and all(
            s.name == copy.radio for s in copy.local_names.values()
        ):
            radios.append(MergedRadio(copy, *shared))
        else:
            merged = Merged(copy.layers, whole.rule_id, problems, copy)
            own = {name: antenna for name, antenna in merged.antennas().items() if antenna}
            radios.append(
                MergedRadio(copy, merged, antennas | own, Baselines(whole, merged, rules, problems))
            )
    position = {radio: index for index, radio in enumerate(whole.device.children)}
    return sorted(
        (each for each in radios if each.copy.radio in each.merged.device.children),
        key=lambda each: position.get(each.copy.radio, len(position)),
    )
