"""How many rows each level has, and the keys that tie rows of different levels together."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeVar

from .expression import DEVICE

Item = TypeVar("Item")


class Layout:
    """With `copies`, every level holds that many devices, one after the other."""

    def __init__(self, keys: Mapping[str, Mapping[str, Sequence[int]]], copies: int = 1) -> None:
        self.keys, self.copies = keys, copies
        self.sizes = {level: len(next(iter(by.values()))) for level, by in keys.items()}
        self.sizes[DEVICE] = copies
        self._groups: dict[tuple[str, str], dict[int, list[int]]] = {}
        self._repeats: dict[int, Layout] = {}

    def repeated(self, copies: int) -> "Layout":
        """No row of one copy shares a key with a row of another."""
        if copies not in self._repeats:
            keys = {
                level: {
                    by: [key * copies + copy for copy in range(copies) for key in column]
                    for by, column in columns.items()
                }
                for level, columns in self.keys.items()
            }
            self._repeats[copies] = Layout(keys, copies)
        return self._repeats[copies]

    @staticmethod
    def joined(parts: Sequence["Layout"]) -> "Layout":
        """Puts the parts' rows one after the other. No row of one shares a key with another's."""
        keys: dict[str, dict[str, list[int]]] = {}
        taken: Counter[str] = Counter()
        for part in parts:
            starts = taken.copy()
            for level, columns in part.keys.items():
                for by, column in columns.items():
                    moved = [starts[by] + key for key in column]
                    keys.setdefault(level, {}).setdefault(by, []).extend(moved)
                    taken[by] = max(taken[by], max(moved, default=-1) + 1)
        return Layout(keys)

    def spread(self, of_devices: Sequence[Item], level: str) -> list[Item]:
        """A column that has each device's value in all of its rows."""
        column: list[Item] = []
        for value in of_devices:
            column += [value] * (self.sizes[level] // self.copies)
        return column

    def key_column(self, level: str, by: str) -> Sequence[int]:
        return self.keys[level][by] if by else self.spread(range(self.copies), level)

    def groups(self, level: str, by: str) -> dict[int, list[int]]:
        """The row numbers of a level, by key."""
        if (level, by) not in self._groups:
            groups = self._groups[level, by] = {}
            for index, key in enumerate(self.key_column(level, by)):
                groups.setdefault(key, []).append(index)
        return self._groups[level, by]
