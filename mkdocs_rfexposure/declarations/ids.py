"""A device's id, which is its file's name. macOS may write an accent apart from its letter."""

import re
import unicodedata
from pathlib import Path

ID = re.compile(r"\w[\w .+()-]{0,99}(?<![ .])")


def composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def id_of(path: Path) -> str:
    """A name that is an id as it stands keeps its address."""
    return path.stem if ID.fullmatch(path.stem) else composed(path.stem)


def folded(name: str) -> str:
    """The same for all names that some file system takes for one."""
    return composed(name).casefold()
