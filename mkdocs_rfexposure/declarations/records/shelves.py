"""Where records lie: `_filed/<id>/<rule set>.<date>.<number>.json`, in a folder above the device.

A record goes by the device's id, which is unique in a portal, so it still counts after a move.
"""

import re
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...writing import make_folder, write_new_file
from ..ids import folded
from ..problems import DeclarationError, Problem

SHELF = "_filed"
_NAME = re.compile(r"([\w-]+)\.(\d{4}-\d\d-\d\d)\.(\d{1,9})\.json")


class RecordName(NamedTuple):
    """Of two for one rule set, the later sorts last."""

    rule_id: str
    date: str
    number: int


def record_name(path: Path) -> RecordName | None:
    found = _NAME.fullmatch(path.name)
    if found is None or path.parent.parent.name != SHELF:
        return None
    return RecordName(found[1], found[2], int(found[3]))


def visible_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith(("_", ".")))


class Shelves:
    """Looks at each folder once, however many devices lie under it."""

    def __init__(self) -> None:
        self._above: dict[Path, list[dict[str, Path]]] = {}
        self.seen: dict[Path, dict[str, Path]] = {}
        """For each shelf, its devices' folders by id, in folded case."""

    def above(self, folder: Path) -> list[dict[str, Path]]:
        if folder not in self._above:
            shelves = [] if folder == folder.parent else self.above(folder.parent)
            if (shelf := folder / SHELF).is_dir():
                self.seen[shelf] = {folded(p.name): p for p in visible_in(shelf) if p.is_dir()}
                shelves = [*shelves, self.seen[shelf]]
            self._above[folder] = shelves
        return self._above[folder]

    def latest(self, declaration: Path) -> dict[Path, bytes]:
        """The record that counts for each rule set."""
        device_id = folded(declaration.stem)
        try:
            folders = (s[device_id] for s in self.above(declaration.parent) if device_id in s)
            named = sorted(pair for folder in folders for pair in _records_in(folder))
            latest = {name.rule_id: path for name, path in named}
            return {path: path.read_bytes() for path in latest.values()}
        except OSError as error:
            message = f"it cannot be read ({error.strerror}). Check its permissions."
            raise DeclarationError([Problem(Path(error.filename), 0, "", message)]) from None


def _records_in(folder: Path) -> list[tuple[RecordName, Path]]:
    names = {p: record_name(p) for p in visible_in(folder) if p.suffix.lower() == ".json"}
    if misnamed := [path for path, name in names.items() if name is None]:
        message = "a record's name is like fcc.2026-01-31.1.json. Restore it, or move the file out."
        raise DeclarationError(Problem(path, 0, "", message) for path in misnamed)
    return [(name, path) for path, name in names.items() if name]


def shelve(folder: Path, rule_id: str, date: str, text: str) -> Path:
    """Writes a new file in a device's folder, even while another process does the same."""
    make_folder(folder)
    taken = (name.number for name, _ in _records_in(folder) if name[:2] == (rule_id, date))
    numbers = count(max(taken, default=0) + 1)
    while True:
        path = folder / f"{rule_id}.{date}.{next(numbers)}.json"
        if write_new_file(path, text.encode()):
            return path
