"""Writes files so that each appears whole or not at all."""

import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class WriteError(Exception):
    """The message names what could not be written, and says what to do."""

    def __init__(self, target: Path | str, reason: str) -> None:
        super().__init__(target, reason)
        self.target, self.reason = target, reason

    def __str__(self) -> str:
        return f"{self.target}: {self.reason}"


@contextmanager
def writing(target: Path | str) -> Iterator[None]:
    """Turns a failure into a `WriteError`. A `target` that is no path is a name for the message."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        advice = "Check the free space and the permissions there, and try again."
        if isinstance(target, Path):
            folders = [*target.parents, *([target] if isinstance(error, FileExistsError) else [])]
            with suppress(OSError):
                for file in (folder for folder in folders if folder.is_file()):
                    advice = f"{file} is not a folder. Move it, or write elsewhere."
        raise WriteError(target, f"it cannot be written ({error.strerror}). {advice}") from None


def make_folder(folder: Path) -> None:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)


@contextmanager
def _beside(path: Path) -> Iterator[Path]:
    """Gives a hidden name, so that nothing reads what a killed process leaves there."""
    unfinished = path.parent / f".{uuid.uuid4().hex[:12]}.tmp"
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield unfinished
        finally:
            with suppress(OSError):
                unfinished.unlink()


def write_file(path: Path, chunks: Iterable[bytes]) -> None:
    """Replaces any file at `path`, which stays as it was if this fails."""
    with _beside(path) as unfinished:
        with unfinished.open("xb") as file:
            file.writelines(chunks)
        unfinished.replace(path)


def write_new_file(path: Path, data: bytes) -> bool:
    """Returns False if the name is taken, even by another process at the same moment."""
    if os.path.lexists(path):
        return False
    with _beside(path) as unfinished:
        with unfinished.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        try:
            _take_name(unfinished, path)
        except FileExistsError:
            return False
    return True


def _take_name(finished: Path, path: Path) -> None:
    try:
        os.link(finished, path)
    except OSError:
        # FAT and some network drives have no hard links, so an empty file holds the name.
        path.touch(exist_ok=False)
        try:
            finished.replace(path)
        except OSError:
            path.unlink()
            raise
