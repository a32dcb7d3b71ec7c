"""One file of a declaration, with its values read."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..decoding import parse_toml
from ..model.device import Part
from ..problems import DeclarationError, Place, Problem, without_follow_on
from ..values.keys import DECLARATION, FORMAT
from ..values.readers import Entries, Given

IDENTITY = ("name", "model", "fcc_id", "ic_id")


@dataclass(eq=False)
class Layer:
    """One file, with its values read, and the files that it extends, farthest first."""

    place: Place
    entries: Entries
    problems: list[Problem]
    ancestors: list[Layer] = field(default_factory=list)
    parents: list[Layer] = field(default_factory=list)
    """Those that it lists itself, as often as it lists them."""
    depth: int = 0

    @property
    def path(self) -> Path:
        return self.place.document.path

    def get(self, key: str, default: Any = "") -> Any:
        return self.entries[key].value if key in self.entries else default

    @property
    def stack(self) -> list[Layer]:
        return [*self.ancestors, self]

    def last_with(self, key: str) -> Layer | None:
        return next((layer for layer in reversed(self.stack) if key in layer.entries), None)

    @property
    def has_identity(self) -> bool:
        return any(key in self.entries for key in IDENTITY)

    @property
    def is_module(self) -> bool:
        return "name" in self.entries and bool(self.radios)

    @property
    def part(self) -> Part:
        name, fcc_id, ic_id = map(self.get, ("name", "fcc_id", "ic_id"))
        return Part(self.path, name, fcc_id, ic_id, self.get("draft", False))

    @property
    def radio_tables(self) -> dict[str, Given]:
        return self.get("radios", None) or {}

    @cached_property
    def radios(self) -> frozenset[str]:
        """Those that it or its ancestors name."""
        return frozenset(name for layer in self.stack for name in layer.radio_tables)

    def is_foreign_to(self, radio: str) -> bool:
        """A file without radios holds defaults, and so speaks for any radio."""
        return bool(self.radios) and radio not in self.radios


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
    if any(problem.is_over_limit for problem in problems):
        raise DeclarationError(without_follow_on(problems))
    return Layer(place, entries, problems)
