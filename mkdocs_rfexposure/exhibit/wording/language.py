"""The sentences of one language, and the files that the package has them in."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ENGLISH = "en"
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_FOLDER = Path(__file__).parent / "languages"


@dataclass(frozen=True)
class Wording:
    language: str
    name: str
    sentences: Mapping[str, str]
    markets: Mapping[str, Mapping[str, str]]
    """By a market's id, this has the words that name its place and its standard."""

    def say(self, key: str, **values: str) -> str:
        """Fills in a sentence. `str.format` would let a site's file reach into attributes."""
        return PLACEHOLDER.sub(lambda match: values[match[1]], self.sentences[key])

    def local(self, figures: str) -> str:
        """Writes rounded figures in this language's form. The text must hold no user's words.

        Digits are not grouped, since 2.450 MHz would be read in two ways.
        """
        return figures.replace(".", decimal_mark(self.language))


@cache
def decimal_mark(language: str) -> str:
    """Raises `ValueError` for a code that names no language."""
    if language == ENGLISH:
        return "."
    # Babel's data is slow to load, and English has no use for it.
    from babel import Locale, UnknownLocaleError
    from babel.numbers import get_decimal_symbol

    try:
        return get_decimal_symbol(Locale.parse(language, sep="-"))
    except UnknownLocaleError as error:
        raise ValueError(language) from error


@cache
def built_in_languages() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))


@cache
def built_in(language: str) -> Wording:
    tables: dict[str, Any] = tomllib.loads((_FOLDER / f"{language}.toml").read_text("utf-8"))
    return Wording(language, **tables)
