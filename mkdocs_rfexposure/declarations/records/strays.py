"""Records that no declaration reaches, which would otherwise stop counting unnoticed."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..ids import folded
from ..loading import find_declarations, is_hidden
from ..problems import Problem, quoted, shown_path
from .shelves import SHELF, Shelves, visible_in


def stray_records(paths: Iterable[Path]) -> Iterator[Problem]:
    """On the shelves in or above these files and folders."""
    shelves = Shelves()
    for path in paths:
        shelves.above(path if path.is_dir() else path.parent)
        for parent, folders, _ in os.walk(path):
            if SHELF in folders:
                shelves.above(Path(parent))
            folders[:] = [name for name in folders if not is_hidden(name)]
    for shelf, folders_by_id in shelves.seen.items():
        ids = {folded(path.stem) for path in find_declarations(shelf.parent)}
        for device_id, folder in folders_by_id.items():
            if device_id not in ids and visible_in(folder):
                yield Problem(
                    folder,
                    0,
                    "",
                    f"no declaration under {shown_path(shelf.parent)} has the id "
                    f"{quoted(folder.name)}, so these records count for nothing. Rename or move "
                    "this folder to follow it. For a retired device, start its name with _.",
                )
