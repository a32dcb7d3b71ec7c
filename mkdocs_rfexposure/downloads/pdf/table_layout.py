"""The sizes of a table's columns. typst would measure every cell twice to find them."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from ...exhibit.blocks import Table
from ...exhibit.words import VERDICT_LABELS

# typst needs tens of kilobytes for a cell, and about as much for a whole line of text.
_MOST_CELLS = 1500
_LINE_CHARACTERS = 125
_TEXT_CHARACTERS = 34
_PADDING_CHARACTERS = 1.6
_LISTED_TEXT_CHARACTERS = 24
# Wider than the space between words, so that the columns can be told apart when read back.
_COLUMN_GAP = "  "
_LABELS = {verdict.value: label for verdict, label in VERDICT_LABELS.items()}


def _longest_word(text: str) -> int:
    """A sign stays with its figure."""
    return max(map(len, text.replace("< ", "<_").split()), default=0)


def _needs(table: Table) -> Iterator[tuple[float, float]]:
    """For each column, the characters that it must have, and those that would spare it wrapping."""
    for column, cells in zip(table.columns, zip(*table.rows, strict=True), strict=False):
        heading = 1.1 * _longest_word(column.heading)
        if column.style == "verdict":
            least = most = max(_longest_word(_LABELS.get(cell, "")) for cell in cells) + 1
        else:
            least, most = max(map(_longest_word, cells)), max(map(len, cells))
            if column.heading == "Unit":  # Its letters are the widest that there are.
                least = most = most + 1
        yield (
            max(heading, min(least, _TEXT_CHARACTERS / 2)) + _PADDING_CHARACTERS,
            max(heading, min(most, _TEXT_CHARACTERS)) + _PADDING_CHARACTERS,
        )


def _widths(table: Table) -> list[float]:
    """In characters. Cells wrap before the type gets too small to read."""
    needs = list(_needs(table))
    least, most = (sum(widths) for widths in zip(*needs, strict=True))
    share = min(max((_LINE_CHARACTERS - least) / (most - least), 0), 1) if most > least else 0
    return [round(low + share * (high - low), 1) for low, high in needs]


def _listing(table: Table) -> dict[str, Any]:
    """The table as lines in a fixed-width font."""
    styles = [column.style for column in table.columns]
    rows = [
        [
            _LABELS.get(c, c) if style == "verdict" else c
            for c, style in zip(row, styles, strict=True)
        ]
        for row in table.rows
    ]
    widths = [
        max(_longest_word(column.heading), min(max(map(len, cells)), _LISTED_TEXT_CHARACTERS))
        for column, cells in zip(table.columns, zip(*rows, strict=True), strict=True)
    ]

    def written(row: Sequence[str]) -> str:
        wrapped = (
            [cell] if len(cell) <= width else textwrap.wrap(cell, width)
            for cell, width in zip(row, widths, strict=True)
        )
        return "\n".join(
            _COLUMN_GAP.join(
                part.ljust(width) if style == "text" else part.rjust(width)
                for part, width, style in zip(line, widths, styles, strict=True)
            )
            for line in zip_longest(*wrapped, fillvalue="")
        )

    return {
        "kind": "listing",
        "heading": written([column.heading for column in table.columns]),
        "rows": list(map(written, rows)),
        "characters": sum(widths) + len(_COLUMN_GAP) * len(widths),
    }


def laid_out(table: Table) -> dict[str, Any]:
    if len(table.rows) * len(table.columns) > _MOST_CELLS:
        return vars(table) | _listing(table)
    return vars(table) | {"widths": _widths(table)}
