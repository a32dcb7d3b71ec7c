"""Finds the tables of a PDF page whose columns are set apart only by space."""

from collections.abc import Iterator
from itertools import pairwise

from .pdf_lines import Line, Piece
from .pdf_ruled import Table
from .report import Row
from .text import is_figure, join_lines

# From one baseline to the next, in heights of the type.
_WIDEST_ROW_PITCH, _WIDEST_LINE_PITCH = 3.2, 1.45
Span = tuple[float, float]


def unruled_tables(lines: list[Line], page: int) -> Iterator[Line | Table]:
    """The same lines in order, with those that form a table replaced by it."""
    done = 0
    index = 0
    while index < len(lines):
        if not _has_figures(lines[index]):
            index += 1
            continue
        end = _body_end(lines, index)
        columns = _columns(lines[index:end])
        start = index
        while start > done and _is_heading(lines[start - 1], lines[start], columns):
            start -= 1
        while start < index and not _starts_heading(lines[start], lines[start + 1], columns):
            start += 1
        yield from lines[done:start]
        if len(columns) > 1:
            yield _table(lines[start:index], lines[index:end], columns, page)
        else:
            yield from lines[start:end]
        done = index = end
    yield from lines[done:]


def _has_figures(line: Line) -> bool:
    """A number before one text is that of a section or a note."""
    return any(is_figure(piece.text) for piece in line.pieces[1:]) or (
        len(line.pieces) > 2 and is_figure(line.pieces[0].text)
    )


def _pitch(upper: Line, lower: Line) -> float:
    return (lower.base - upper.base) / min(upper.size, lower.size)


def _columns(lines: list[Line]) -> list[Span]:
    spans: list[Span] = []
    for left, right in sorted((p.left, p.right) for line in lines for p in line.pieces):
        if spans and left <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    return spans


def _under(piece: Piece, columns: list[Span]) -> list[int]:
    return [
        i for i, (left, right) in enumerate(columns) if piece.left < right and left < piece.right
    ]


def _body_end(lines: list[Line], start: int) -> int:
    """Rows go on while they keep to the columns, up to the heading of another table."""
    end = start + 1
    for index in range(start + 1, len(lines)):
        line, body = lines[index], lines[start : index + 1]
        pitch = _pitch(lines[index - 1], line)
        if pitch > _WIDEST_ROW_PITCH or len(_columns(body)) < max(len(b.pieces) for b in body):
            break
        if _has_figures(line):
            end = index + 1
        elif sum("(" in piece.text for piece in line.pieces) > 1:
            break
        elif end == index and (len(line.pieces) > 1 or _wraps(lines[index - 1], line, body)):
            end = index + 1
    return end


def _wraps(upper: Line, lower: Line, body: list[Line]) -> bool:
    """Whether a line only continues cells of the line above, being closer than rows are."""
    pitch = _pitch(upper, lower)
    rows = [_pitch(a, b) for a, b in pairwise(body) if _has_figures(b)]
    is_closer = pitch < _WIDEST_LINE_PITCH and pitch < 0.9 * min(rows, default=_WIDEST_ROW_PITCH)
    return is_closer and not _has_figures(lower)


def _is_heading(line: Line, below: Line, columns: list[Span]) -> bool:
    return _pitch(line, below) <= _WIDEST_ROW_PITCH and (
        len(line.pieces) > 1
        or len(_under(line.pieces[0], columns)) <= 1
        or line.pieces[0].left > columns[0][1]
    )


def _starts_heading(line: Line, below: Line, columns: list[Span]) -> bool:
    """One text at the left is a caption, and so is one that stands well above the rest."""
    if len(line.pieces) > 1:
        return not line.pieces[0].text.endswith(":")
    return line.pieces[0].left > columns[0][1] and len(below.pieces) > 1 and _pitch(line, below) < 2


def _table(heading: list[Line], body: list[Line], columns: list[Span], page: int) -> Table:
    # A heading over no figures has an empty column, or stands to one side of its figures.
    for line in sorted(heading, key=lambda line: -len(line.pieces))[:1]:
        if len(line.pieces) > len(columns):
            spare = [(p.left, p.right) for p in line.pieces if not _under(p, columns)]
            columns = sorted([*columns, *spare])
    rows: list[list[str]] = []
    above, spanned = None, False
    for line in [*heading, *body]:
        cells = _cells(line, columns)
        units = line in heading and all(piece.text.startswith("(") for piece in line.pieces)
        if above and not spanned and (units or _wraps(above, line, [*heading[-1:], *body])):
            rows[-1] = [join_lines(pair) for pair in zip(rows[-1], cells, strict=True)]
        else:
            rows.append(cells)
        above, spanned = line, any(len(_under(piece, columns)) > 1 for piece in line.pieces)
    return Table([Row(cells, page) for cells in rows], columns, [*heading, *body][0].base)


def _cells(line: Line, columns: list[Span]) -> list[str]:
    if len(line.pieces) == len(columns):
        return [piece.text for piece in line.pieces]
    cells = [""] * len(columns)
    for piece in line.pieces:
        gaps = [max(left - piece.right, piece.left - right, 0) for left, right in columns]
        index = gaps.index(min(gaps))
        cells[index] = join_lines([cells[index], piece.text])
    return cells
