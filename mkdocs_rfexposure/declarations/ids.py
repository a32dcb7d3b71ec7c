"""A device's id, which is its file's name. macOS may write an accent apart from its letter."""

import re
import unicodedata
from pathlib import Path

ID = re.compile(r"\w[\w .+()-]{0,99}(?<![ .])")


def composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def spellings(name: str) -> list[str]:
    """As it is, and then with its accents written the other way."""
    return [*dict.fromkeys([name, composed(name), unicodedata.normalize("NFD", name)])]


def id_of(path: Path) -> str:
    """A name that is an id as it stands keeps its address."""
    return path.stem if ID.fullmatch(path.stem) else composed(path.stem)


def folded(name: str) -> str:
    """The same for all names that some file system takes for one."""
    return composed(name).casefold()
