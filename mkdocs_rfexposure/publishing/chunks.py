"""Files as runs of chunks, so that a large one is never held whole."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..declarations.loading import unreadable
from ..declarations.problems import DeclarationError


def file_content(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            yield from iter(partial(file.read, 1 << 20), b"")
    except OSError as error:
        raise DeclarationError([unreadable(path, error)]) from None
