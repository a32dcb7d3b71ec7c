"""Gathers a PDF's characters into lines, and splits a line where it has wide gaps."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from .text import join_runs, tidy

# In heights of the type.
_WORD_GAP, _COLUMN_GAP = 0.14, 0.7
_SAME_LINE, _RAISED, _HIGHEST_MARK = 0.25, 0.15, 0.65


class Character(NamedTuple):
    text: str
    left: float
    right: float
    base: float
    """From the top of the page."""
    size: float
    is_small_digit: bool


class TextRun(NamedTuple):
    text: str
    left: float
    right: float


class PdfLine(NamedTuple):
    pieces: list[TextRun]
    base: float
    size: float

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


def characters_of(found: list[dict[str, Any]]) -> list[Character]:
    # A font's own superscript has the text, size and baseline of a digit, and is only narrower.
    widest: dict[tuple[str, str], float] = defaultdict(float)
    for c in found:
        key = str(c["fontname"]), c["text"]
        widest[key] = max(widest[key], c["width"] / c["size"])
    characters = []
    for c in found:
        narrow = c["width"] / c["size"] < 0.8 * widest[str(c["fontname"]), c["text"]]
        # The matrix gives the baseline, which unlike the box is the same in every font.
        base = c["bottom"] - min(max(c["matrix"][5] - c["y0"], 0), c["size"] / 2)
        text = c["text"].replace("\xad", "-")
        characters.append(
            Character(text, c["x0"], c["x1"], base, c["size"], narrow and text.isdigit())
        )
    return characters


def lines_of(characters: Iterable[Character]) -> list[PdfLine]:
    groups: list[list[Character]] = []
    for c in sorted(characters, key=lambda c: c.base):
        if groups and c.base - groups[-1][0].base < _SAME_LINE * min(c.size, groups[-1][0].size):
            groups[-1].append(c)
        elif c.text.strip():
            groups.append([c])
    for upper, lower in pairwise(groups):
        _move_marks(upper, lower)
        _move_marks(lower, upper)
    return [line for group in groups if group and (line := _line(group)).pieces]


def _move_marks(source: list[Character], target: list[Character]) -> None:
    """Superscripts and subscripts join the line of the larger text that they touch."""
    if not source or not target or abs(source[0].base - target[0].base) > 2 * target[0].size:
        return
    anchors, kept = [(c, c) for c in target], []
    largest = max(c.size for c in target)
    for c in sorted(source, key=lambda c: c.left):
        hosts = (
            host
            for near, host in anchors
            if c.size < 0.9 * host.size
            and abs(c.base - host.base) < _HIGHEST_MARK * host.size
            and max(c.left - near.right, near.left - c.right) < 0.4 * host.size
        )
        if c.size < 0.9 * largest and (host := next(hosts, None)):
            anchors.append((c, host))
            target.append(c)
        else:
            kept.append(c)
    source[:] = kept


def _line(group: list[Character]) -> PdfLine:
    pieces: list[list[Character]] = []
    spaces = [c for c in group if not c.text.strip()]
    for c in sorted((c for c in group if c.text.strip()), key=lambda c: c.left):
        last = pieces[-1][-1] if pieces else None
        if not last or c.left - last.right > _COLUMN_GAP * max(c.size, last.size):
            pieces.append([c])
        # Some programs make bold type by printing a character twice.
        elif c.text != last.text or c.left - last.left > 0.4 * (last.right - last.left):
            pieces[-1].append(c)
    main = max(group, key=lambda c: c.size)
    return PdfLine([_piece(piece, spaces) for piece in pieces], main.base, main.size)


def _piece(characters: list[Character], spaces: list[Character]) -> TextRun:
    main = max(characters, key=lambda c: (round(c.size, 1), c.base))
    runs: list[tuple[str, bool]] = []
    for last, c in zip([characters[0], *characters], characters, strict=False):
        raised = c.is_small_digit or main.base - c.base > _RAISED * main.size
        gap = (c.left - last.right) / main.size
        lowered = c.size < 0.9 * last.size and not raised and last.text.isdigit()
        if (
            gap > _WORD_GAP
            or (gap > 0.05 and any(abs(space.left - last.right) < 0.1 for space in spaces))
            or (lowered and c.text.isdigit())
        ):
            runs.append((" ", raised and runs[-1][1]))
        runs.append((c.text, raised))
    return TextRun(tidy(join_runs(runs)), characters[0].left, characters[-1].right)
