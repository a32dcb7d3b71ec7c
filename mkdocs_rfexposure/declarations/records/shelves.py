"""Where records lie: `_filed/<id>/<rule set>.<date>.<number>.json`, in a folder above the device.

A record goes by the device's id, which is unique in a portal, so it still counts after a move.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..ids import folded
from ..problems import DeclarationError, Problem, shown_path

SHELF = "_filed"
_NAME = re.compile(r"([\w-]+)\.(\d{4}-\d\d-\d\d)\.(\d{1,9})\.json")
_LIKE_A_NAME = re.compile(r"\.\d{4}-\d\d-\d\d\.\d")


class RecordName(NamedTuple):
    """Of two for one rule set, the later sorts last."""

    rule_id: str
    date: str
    number: int


def is_shelf(name: str) -> bool:
    return name.lower() == SHELF


def record_name(path: Path) -> RecordName | None:
    found = _NAME.fullmatch(path.name)
    if found is None or not any(map(is_shelf, path.parts)):
        return None
    return RecordName(found[1], found[2], int(found[3]))


def _files_in(folder: Path, above: tuple[str, ...] = ()) -> Iterator[Path]:
    """Walks every subfolder but those that are set aside, and follows no link in a circle."""
    if (real := os.path.realpath(folder)) in above:
        return
    for path in sorted(folder.iterdir()):
        if is_shelf(path.name) or not path.name.startswith(("_", ".")):
            yield from _files_in(path, (*above, real)) if path.is_dir() else [path]


class Shelf:
    """Sorts the records in one `_filed` folder by the id of their device, in folded case."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.folders: dict[str, Path] = {}
        """These are the devices' folders that hold any file."""
        self.loose: list[Problem] = []
        self._records: dict[str, list[Path]] = {}
        self._buried: dict[str, list[Path]] = {}
        for file in _files_in(path):
            self._add(file)

    def _add(self, file: Path) -> None:
        folders = file.relative_to(self.path).parts[:-1]
        if folders:
            self.folders[folded(folders[0])] = self.path / folders[0]
        # In a device's own folder any JSON file is taken for a record, however it was renamed.
        if file.suffix.lower() != ".json" or not (
            len(folders) == 1 or _LIKE_A_NAME.search(file.name)
        ):
            return
        if not folders:
            self.loose.append(self._misplaced(file, "<id of its device>"))
            return
        owner, *deeper = map(folded, folders)
        self._records.setdefault(owner, []).append(file)
        for name in set(deeper) - {owner}:
            self._buried.setdefault(name, []).append(file)

    def _misplaced(self, file: Path, folder: str) -> Problem:
        message = "this record is not in its device's folder, so it cannot count. Move it to"
        return Problem(file, 0, "", f"{message} {shown_path(self.path / folder)}.")

    def records_of(self, name: str) -> list[tuple[RecordName, Path]]:
        """A loose record may be any device's, so it is refused for all."""
        names = {path: record_name(path) for path in self._records.get(folded(name), ())}
        message = "a record's name is like fcc.2026-01-31.1.json. Restore it, or move the file out."
        if problems := [
            *self.loose,
            *(self._misplaced(path, name) for path in self._buried.get(folded(name), ())),
            *(Problem(path, 0, "", message) for path, found in names.items() if found is None),
        ]:
            raise DeclarationError(problems)
        return [(found, path) for path, found in names.items() if found]


def _shelves_in(folder: Path) -> list[Shelf]:
    try:
        names = sorted(path.name for path in folder.iterdir() if is_shelf(path.name))
    except OSError:
        # A folder far above the devices may allow passing through, but no listing.
        names = [SHELF]
    return [Shelf(folder / name) for name in names if (folder / name).is_dir()]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"it cannot be read ({error.strerror}). Check its permissions."
        raise DeclarationError([Problem(Path(error.filename), 0, "", message)]) from None


class Shelves:
    """Looks at each folder once, however many devices lie under it."""

    def __init__(self) -> None:
        self._above: dict[Path, list[Shelf]] = {}

    def above(self, folder: Path) -> list[Shelf]:
        if folder not in self._above:
            higher = [] if folder == folder.parent else self.above(folder.parent)
            with _reading():
                self._above[folder] = [*higher, *_shelves_in(folder)]
        return self._above[folder]

    def records_of(self, declaration: Path) -> list[tuple[RecordName, Path]]:
        """Lists the earliest first. Of two with one name, the one in a subfolder is the earlier."""
        shelves = self.above(declaration.parent)
        named = sorted(pair for shelf in shelves for pair in shelf.records_of(declaration.stem))
        return sorted(named, key=lambda pair: (pair[0], not is_shelf(pair[1].parent.parent.name)))

    def latest(self, declaration: Path) -> dict[Path, bytes]:
        """Reads the record that counts for each rule set."""
        latest = {name.rule_id: path for name, path in self.records_of(declaration)}
        with _reading():
            return {path: path.read_bytes() for path in latest.values()}
