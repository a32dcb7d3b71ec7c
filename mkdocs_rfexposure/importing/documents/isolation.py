"""Runs a format's library in a child process, so that no file can hang or exhaust this one."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

from ...declarations.problems import BadValue
from ..document import Exact, TextGrid
from . import limits

_TOO_BIG = (
    f"reading the file takes over {limits.MEMORY_BYTES:,} bytes of memory. {limits.SAVE_LESS}"
)


def read_isolated(kind: str, data: bytes, *options: str) -> list[TextGrid]:
    """`kind` is PDF, DOCX or XLSX. The options go to its reader."""
    try:
        # -P keeps the working folder, which may hold the outsider's files, off the module path.
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__, kind, str(limits.MEMORY_BYTES), *options],
            input=data,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=limits.SECONDS,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # Each thread counts against the cap.
        )
        answer = json.loads(child.stdout)
    except subprocess.TimeoutExpired:
        raise BadValue(
            f"reading the file takes over {limits.SECONDS} seconds. {limits.SAVE_LESS}"
        ) from None
    except ValueError:
        raise BadValue(_damaged(kind, "its reader stopped")) from None
    if isinstance(answer, str):
        raise BadValue(answer)
    return [_from_json(*grid) for grid in answer]


def read_here(kind: str, data: bytes, *options: str) -> list[TextGrid]:
    name = kind.lower()
    try:
        grids: list[TextGrid] = getattr(
            import_module(f"{__package__}.{name}_file"), f"read_{name}"
        )(data, *options)
    except BadValue:
        raise
    except ImportError as error:
        raise BadValue(
            f"the library that reads {kind} files does not load ({error}). Install it again, or "
            "save the table as CSV."
        ) from None
    except Exception as error:  # None of the libraries has one error type for a damaged file.
        if any(isinstance(cause, MemoryError) for cause in (error, *error.args)):
            raise BadValue(_TOO_BIG) from None
        raise BadValue(_damaged(kind, "it is damaged")) from None
    return grids


def _damaged(kind: str, reason: str) -> str:
    return f"this is not a readable {kind} file ({reason}). Save it again, or as CSV."


def _to_json(grid: TextGrid) -> list[Any]:
    rows = [
        (number, [[cell] if isinstance(cell, Exact) else cell for cell in cells])
        for number, cells in grid.rows.items()
    ]
    return [grid.name, rows, list(grid.pages.items()), list(grid.prose), grid.unread]


def _from_json(name: str, rows: Any, pages: Any, prose: Any, unread: Any) -> TextGrid:
    texts = {
        number: [Exact(cell[0]) if isinstance(cell, list) else cell for cell in cells]
        for number, cells in rows
    }
    return TextGrid(name, texts, pages=dict(pages), prose=frozenset(prose), unread=tuple(unread))


def _cap_memory(size_bytes: int) -> None:
    """Windows has no such cap, and macOS may refuse it. There, the limit on time stands alone."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (size_bytes, size_bytes))


def _answer(kind: str, *options: str) -> object:
    try:
        return [_to_json(grid) for grid in read_here(kind, sys.stdin.buffer.read(), *options)]
    except BadValue as error:
        return str(error)


if __name__ == "__main__":
    _cap_memory(int(sys.argv[2]))
    output, sys.stdout = sys.stdout, sys.stderr
    json.dump(_answer(sys.argv[1], *sys.argv[3:]), output)
