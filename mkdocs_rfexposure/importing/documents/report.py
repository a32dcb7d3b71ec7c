"""Lays a report's running text and tables into one grid."""

from collections.abc import Iterable
from typing import NamedTuple

from ...declarations.problems import BadValue
from ..document import TextGrid
from . import limits
from .text import grid_of


class DocumentRow(NamedTuple):
    cells: list[str]
    page: int = 0


class Prose(NamedTuple):
    text: str
    page: int = 0


Block = Prose | list[DocumentRow]


def report_grid(blocks: Iterable[Block], unread: Iterable[str] = ()) -> TextGrid:
    rows: dict[int, DocumentRow] = {}
    prose, number = set(), 1
    for block in blocks:
        if isinstance(block, Prose):
            if block.text.strip():
                rows[number] = DocumentRow([block.text], block.page)
                prose.add(number)
                number += 1
        else:
            if any(any(row.cells[limits.COLUMNS :]) for row in block):
                raise BadValue(limits.TOO_WIDE)
            table = _without_padding(block)
            rows.update(enumerate(table, start=number + 1))
            number += len(table) + 2
    grid = grid_of("", ((number, row.cells) for number, row in rows.items()))
    return grid._replace(
        pages={number: rows[number].page for number in grid.rows if rows[number].page},
        prose=frozenset(prose & grid.rows.keys()),
        unread=tuple(unread),
    )


def _without_padding(table: list[DocumentRow]) -> list[DocumentRow]:
    filled = sorted({index for row in table for index, cell in enumerate(row.cells) if cell})
    return [
        DocumentRow([cells[index] if index < len(cells) else "" for index in filled], page)
        for cells, page in table
        if any(cells)
    ]
