"""The text of cells, as every format gives it."""

import re
from collections.abc import Iterable
from itertools import groupby

from ...declarations.problems import BadValue
from ..document import Exact, TextGrid
from . import limits

# Word keeps the signs of the Symbol font in a private range. Soft hyphens and the like never show.
_SIGNS = str.maketrans(
    "\uf020\uf02b\uf02d\uf02e\uf03c\uf03d\uf03e\uf06d\uf070\uf0a3\uf0b1\uf0b3\uf0b4",
    " +-.<=>µπ≤±≥×",
    "\ufeff\u200b\u2060",
)
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_TIMES_TEN = re.compile(r"[×x*·] ?10$")
_FIGURE = re.compile(
    r"[-−–+±<>≤≥]? ?\d[-−–+±~/\d.,e ]*(?:dB[mid]?|[mµ]?W|[kMG]Hz|[cm]?m|%)?\**(?: \[.*\])?"
)


def tidy(text: str) -> str:
    return text if isinstance(text, Exact) else " ".join(text.translate(_SIGNS).split())


def is_figure(cell: str) -> bool:
    return bool(_FIGURE.fullmatch(cell))


def join_runs(runs: Iterable[tuple[str, bool]]) -> str:
    """Joins plain and raised text. A power stays raised, and a footnote's mark gets brackets."""
    text = ""
    for raised, group in groupby((run for run in runs if run[0]), key=lambda run: run[1]):
        part = "".join(words for words, _ in group)
        mark = part.strip()
        if not raised or not mark:
            text += part
        elif re.fullmatch(r"[-−–+]?\d+", mark) and _takes_power(text.rstrip()[-8:], mark):
            text = text.rstrip() + part.lstrip().translate(_RAISED)
        else:
            text += f" [{mark.strip('[]()')}] "
    return text


def _takes_power(before: str, mark: str) -> bool:
    is_squared = mark == "2" and re.search(r"(?:(?<![A-Za-z])(?:[cm]?m|[a-zA-Z])|\|)$", before)
    return bool(is_squared or _TIMES_TEN.search(before))


def join_lines(lines: Iterable[str]) -> str:
    """A cell's lines. A unit that a narrow column has broken is made whole, but never a number."""
    text = ""
    for line in filter(None, map(tidy, lines)):
        in_unit = re.search(r"\([A-Za-zµ/]*$", text[-12:]) and re.match(
            r"[A-Za-z/]{0,3}[2²]?\)", line
        )
        text += line if not text or in_unit or line[0] == "²" else f" {line}"
    return text


def grid_of(name: str, rows: Iterable[tuple[int, list[str]]]) -> TextGrid:
    kept = {}
    for number, cells in rows:
        if any(cell.strip() for cell in cells[limits.COLUMNS :]):
            raise BadValue(limits.TOO_WIDE)
        if any(tidied := [tidy(cell) for cell in cells[: limits.COLUMNS]]):
            kept[number] = tidied
        if len(kept) > limits.ROWS:
            raise BadValue(limits.TOO_LONG)
    return TextGrid(name, kept)
