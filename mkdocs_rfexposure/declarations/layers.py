"""Lays files over one another: tables merge by key, and modes by name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .decoding import parse_toml
from .keys import DECLARATION, EVERY_RULE_SET, FORMAT, SETTINGS
from .problems import DeclarationError, Place, Problem, quoted, suggestion
from .shapes import Entries, Given

# Keys of one group replace one another: a mode has one source of power, and one of gain.
_GROUPS = {"eirp": "power", "erp": "power", "field_strength": "power", "antenna": "gain"}
PER_RULE_SET = ("eirp_limit", "erp_limit", "measured_sar", "method")


@dataclass(eq=False)
class Layer:
    """One file, with its values read, and the files that it extends, farthest first."""

    place: Place
    entries: Entries
    problems: list[Problem]
    ancestors: list[Layer] = field(default_factory=list)
    depth: int = 0

    @property
    def path(self) -> Path:
        return self.place.document.path

    def get(self, key: str, default: Any = "") -> Any:
        return self.entries[key].value if key in self.entries else default

    @property
    def stack(self) -> list[Layer]:
        return [*self.ancestors, self]

    @property
    def radios(self) -> set[str]:
        """Those that it or its ancestors name."""
        return {name for layer in self.stack for name in layer.get("radios", None) or ()}


def read_layer(path: Path, data: bytes) -> Layer:
    document, tables = parse_toml(path, data)
    place = Place(document)
    if isinstance(tables.get("format"), int) and tables["format"] > FORMAT:
        # Its other keys follow a format that this release cannot judge.
        tables = {"format": tables["format"]}
    problems: list[Problem] = []
    entries = DECLARATION.read(tables, place, problems)
    if problems and list(entries) == ["format"]:
        raise DeclarationError(problems)
    return Layer(place, entries, problems)


class Setting(NamedTuple):
    key: str
    value: Any
    place: Place
    layer: Layer
    order: int
    """The position of its file in the stack. Later files override earlier ones."""
    depth: int
    """0 on the device, 1 on a radio and 2 on a mode."""


Settings = dict[str, Setting]


@dataclass
class Node:
    """The device, a radio or a mode, with what all files say about it."""

    place: Place
    layer: Layer
    settings: Settings = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)


class Merged:
    def __init__(self, stack: Sequence[Layer], problems: list[Problem]) -> None:
        self.problems = problems
        self.device = Node(stack[-1].place, stack[-1])
        self.antennas: dict[str, Given] = {}
        for order, layer in enumerate(stack):
            self._layer, self._order = layer, order
            self._lay(self.device, layer.entries, 0)
            for name, antenna in (layer.get("antennas", None) or {}).items():
                known = self.antennas[name].value if name in self.antennas else {}
                self.antennas[name] = Given(known | (antenna.value or {}), antenna.place)
            for name, radio in (layer.get("radios", None) or {}).items():
                if node := self._child(self.device, name, radio, 1):
                    self._lay_modes(node, radio.value)

    def settings_by_mode(self) -> Iterator[tuple[tuple[str, str], Settings]]:
        """By radio and mode, the nearest of each setting."""
        for radio_name, radio in self.device.children.items():
            for name, mode in radio.children.items():
                yield (radio_name, name), self.device.settings | radio.settings | mode.settings

    def _lay_modes(self, radio: Node, entries: Entries) -> None:
        seen = set()
        modes = entries["modes"].value if "modes" in entries else None
        for index, mode in enumerate(modes or ()):
            if not mode or "name" not in mode or not (name := mode["name"].value):
                continue
            if name in seen:
                message = f"this radio already has a mode {quoted(name)}. Give each its own name."
                self.problems.append(mode["name"].place.problem(message))
            seen.add(name)
            self._child(radio, name, Given(mode, entries["modes"].place.at(index)), 2)

    def _child(self, parent: Node, name: str, given: Given, depth: int) -> Node | None:
        if given.value is None:
            return None
        if "drop" in given.value and given.value["drop"].value:
            if parent.children.pop(name, None) is None:
                message = (
                    f"no extended file declares {quoted(name)}. {suggestion(name, parent.children)}"
                )
                self.problems.append(given.value["drop"].place.problem(message))
            return None
        node = parent.children.get(name)
        if node is None:
            node = parent.children[name] = Node(given.place, self._layer)
        self._lay(node, given.value, depth)
        return node

    def _lay(self, node: Node, entries: Entries, depth: int) -> None:
        here: Settings = {}
        for key, (value, place) in entries.items():
            if key not in SETTINGS:
                continue
            if key in PER_RULE_SET:
                for scope, given in (value or {}).items():
                    here[f"{key}.{scope}"] = Setting(
                        key, given.value, given.place, self._layer, self._order, depth
                    )
                continue
            group = (
                "gain" if key == "chains" and isinstance(value, tuple) else _GROUPS.get(key, key)
            )
            if group in here:
                message = f'"{here[group].key}" is given here too. Keep one of the two.'
                self.problems.append(place.problem(message))
            here[group] = Setting(key, value, place, self._layer, self._order, depth)
        power = here.get("power")
        if "tolerance" in here and power and power.value and power.value.tolerance_db is not None:
            message = f"the tolerance is given twice. Remove this key, or the ± from {power.key}."
            self.problems.append(here["tolerance"].place.problem(message))
        for key in PER_RULE_SET:
            if f"{key}.{EVERY_RULE_SET}" in here:
                node.settings = {g: s for g, s in node.settings.items() if s.key != key}
        node.settings.update(here)
