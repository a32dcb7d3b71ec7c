"""The pieces that an exhibit is made of. All text in them is plain, never markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ..formula.expression import NONE
from ..formula.notation import Notation

_EMPTY = frozenset(["", NONE])


@dataclass(frozen=True)
class Text:
    text: str
    tone: Literal["", "lead", "note"] = ""
    kind: str = "text"


@dataclass(frozen=True)
class Items:
    title: str
    items: Sequence[str]
    tone: Literal["", "attention"] = ""
    kind: str = "items"


class Column(NamedTuple):
    heading: str
    style: Literal["text", "figure", "verdict"] = "figure"


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    note: str = ""
    marked: int | None = None
    """The row that decides."""
    kind: str = "table"


@dataclass(frozen=True)
class Working:
    caption: str
    lines: Sequence[tuple[str, Sequence[Notation]]]
    """A label, and the sides of an equation."""
    given: Sequence[tuple[str, Notation]] = ()
    """The inputs, each as a label and one short equation."""
    kind: str = "working"


@dataclass(frozen=True)
class Charts:
    svgs: Sequence[str]
    """The one exception: markup, with its text already escaped."""
    kind: str = "charts"


@dataclass(frozen=True)
class Statement:
    purpose: str
    audience: str
    market: str
    language: str
    text: str


Block: TypeAlias = Text | Items | Table | Working | Charts


@dataclass(frozen=True)
class Chapter:
    title: str
    anchor: str
    blocks: Sequence[Block] = field(default_factory=list)
    level: int = 2


def table_of(
    columns: Iterable[tuple[Column, Sequence[str]] | None],
    *,
    caption: str = "",
    note: str = "",
    marked: int | None = None,
) -> Table:
    """From whole columns, leaving out those that are missing or have nothing in them."""
    kept = [column for column in columns if column and not _EMPTY.issuperset(column[1])]
    rows = list(zip(*(cells for _, cells in kept), strict=True))
    return Table([column for column, _ in kept], rows, caption, note, marked)
