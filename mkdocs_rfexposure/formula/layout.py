"""How many rows each level has, and the keys that tie rows of different levels together."""

from collections import Counter
from collections.abc import Mapping, Sequence

from .expression import DEVICE


class Layout:
    def __init__(self, keys: Mapping[str, Mapping[str, Sequence[int]]]) -> None:
        self.keys = keys
        self.sizes = {level: len(next(iter(by.values()))) for level, by in keys.items()}
        self.sizes[DEVICE] = 1
        self._groups: dict[tuple[str, str], dict[int, list[int]]] = {}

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

    def key_column(self, level: str, by: str) -> Sequence[int]:
        return self.keys[level][by] if by else [0] * self.sizes[level]

    def groups(self, level: str, by: str) -> dict[int, list[int]]:
        """Returns the row numbers of a level, by key."""
        if (level, by) not in self._groups:
            groups = self._groups[level, by] = {}
            for index, key in enumerate(self.key_column(level, by)):
                groups.setdefault(key, []).append(index)
        return self._groups[level, by]
