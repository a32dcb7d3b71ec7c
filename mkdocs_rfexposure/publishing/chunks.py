"""Files as runs of chunks, so that a large one is never held whole."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path


def file_content(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, 1 << 20), b"")


def write_file(path: Path, chunks: Iterable[bytes]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.writelines(chunks)
