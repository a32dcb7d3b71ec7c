"""What is wrong with a declaration, and where."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from .ids import spellings
from .positions import KeyPath, key_lines


class BadValue(ValueError):
    """One value cannot be read. The message says what to write instead."""


class TooLarge(BadValue):
    """A value is over one of the `limits`, and is left unread."""


@dataclass(frozen=True, eq=False)
class Document:
    path: Path
    text: str

    @cached_property
    def lines(self) -> dict[KeyPath, int]:
        return key_lines(self.text)


class Place(NamedTuple):
    """A key in a file. Its line is looked up only when a message needs it."""

    document: Document
    keys: KeyPath = ()

    def at(self, key: str | int) -> Place:
        return Place(self.document, (*self.keys, key))

    @property
    def line(self) -> int:
        lines = self.document.lines
        outward = (self.keys[:depth] for depth in range(len(self.keys), 0, -1))
        return next((lines[keys] for keys in outward if keys in lines), 1)

    def problem(self, message: str) -> Problem:
        key = "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in self.keys)
        return Problem(self.document.path, self.line, key.removeprefix("."), message)

    def too_large(self, message: str) -> Problem:
        return replace(self.problem(message), is_over_limit=True)

    def __str__(self) -> str:
        return f"{shown_path(self.document.path)}:{self.line}"


@dataclass(frozen=True, order=True)
class Problem:
    """One fault in the input. `line` is 0 and `key` is empty where there is none."""

    path: Path
    line: int
    key: str
    message: str
    is_over_limit: bool = field(default=False, compare=False, repr=False)

    def __str__(self) -> str:
        where = shown_path(self.path) + (f":{self.line}" if self.line else "")
        return printable(": ".join(filter(None, (where, self.key, self.message))))


class DeclarationError(Exception):
    """Invalid input. `problems` holds all that was found, not only the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(set(problems)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def without_follow_on(problems: Iterable[Problem]) -> list[Problem]:
    """Of one device. What is over a size limit is left unread, which causes other problems."""
    found = list(problems)
    return [problem for problem in found if problem.is_over_limit] or found


def path_from(file: Path, name: str) -> Path:
    """A path that a declaration gives, on whichever system it was written."""
    paths = [file.parent / each for each in spellings(name.replace("\\", "/"))]
    return paths[0] if len(paths) == 1 else next(filter(os.path.lexists, paths), paths[0])


def shown_path(path: Path) -> str:
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def printable(text: str) -> str:
    """Keeps control characters in users' text from acting on a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u00a0" else repr(c)[1:-1] for c in text)


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def quoted(value: object) -> str:
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def suggestion(word: str, known: Iterable[str]) -> str:
    """Names the nearest known word, or failing that all of them."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word[:100].casefold(), by_folded, n=1):
        return f"Did you mean {quoted(by_folded[nearest[0]])}?"
    return f"Use one of: {', '.join(by_folded.values())}." if by_folded else "None is declared."
