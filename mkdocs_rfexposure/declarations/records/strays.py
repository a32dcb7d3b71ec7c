"""Records that no declaration reaches, which would otherwise stop counting unnoticed."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..ids import folded
from ..loading import find_declarations, is_hidden
from ..problems import Problem, quoted, shown_path
from .shelves import Shelf, Shelves, is_shelf


def stray_records(paths: Iterable[Path]) -> Iterator[Problem]:
    """Looks on the shelves in or above these files and folders."""
    shelves, found = Shelves(), set[Shelf]()
    for path in paths:
        found.update(shelves.above(path if path.is_dir() else path.parent))
        for parent, folders, _ in os.walk(path):
            if any(map(is_shelf, folders)):
                found.update(shelves.above(Path(parent)))
            folders[:] = [name for name in folders if not is_hidden(name)]
    for shelf in found:
        yield from shelf.loose
        ids = {folded(path.stem) for path in find_declarations(shelf.path.parent)}
        for device_id, folder in shelf.folders.items():
            if device_id not in ids:
                yield Problem(
                    folder,
                    0,
                    "",
                    f"no declaration under {shown_path(shelf.path.parent)} has the id "
                    f"{quoted(folder.name)}, so these records count for nothing. Rename or move "
                    "this folder to follow it. For a retired device, start its name with _.",
                )
