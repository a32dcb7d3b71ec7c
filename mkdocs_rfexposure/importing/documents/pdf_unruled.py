"""Finds the tables of a PDF page whose columns are set apart only by space."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise, takewhile

from .pdf_lines import PdfLine, TextRun
from .pdf_ruled import PdfTable, Rule
from .report import DocumentRow
from .text import is_figure, join_lines

# From one baseline to the next, in heights of the type.
_WIDEST_ROW_PITCH, _WIDEST_LINE_PITCH = 3.2, 1.45
Span = tuple[float, float]
_FORMULA = re.compile("^=|=$|[\U0001d400-\U0001d7ff]")


def unruled_tables(
    lines: list[PdfLine], rules: list[Rule], page: int
) -> Iterator[PdfLine | PdfTable]:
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
        yield from _facts(lines[done:start], page)
        yield _table(lines[start:index], lines[index:end], columns, rules, page)
        done = index = end
    yield from _facts(lines[done:], page)


def heads_table(lines: list[PdfLine]) -> bool:
    """Whether the first line has three headings or more, and leads down to a row of figures."""
    if len(lines[0].pieces) < 3:
        return False
    rows = takewhile(lambda pair: _is_next_row(*pair), pairwise(lines))
    first = next((lower for _, lower in rows if _has_figures(lower)), None)
    return first is not None and len(first.pieces) <= 2 * len(lines[0].pieces)


def _facts(lines: list[PdfLine], page: int) -> Iterator[PdfLine | PdfTable]:
    """Labels with their values in line beside them are a table of two columns."""
    start = 0
    while start < len(lines):
        first, end = lines[start], start + 1
        rows = [DocumentRow([piece.text for piece in first.pieces], page)]
        is_fact = len(first.pieces) == 2 and first.text[0].isalpha() and not _is_formula(first)
        while is_fact and end < len(lines) and _is_next_row(lines[end - 1], lines[end]):
            *labels, value = lines[end].pieces
            if len(labels) > 1 or abs(value.left - first.pieces[1].left) > 1:
                break
            if labels:
                rows.append(DocumentRow([labels[0].text, value.text], page))
            else:
                rows[-1].cells[1] += f" {value.text}"
            end += 1
        yield PdfTable(rows, _columns([first]), first.base) if end > start + 1 else first
        start = end


def _is_formula(line: PdfLine) -> bool:
    return any(_FORMULA.search(piece.text) for piece in line.pieces)


def _is_next_row(upper: PdfLine, lower: PdfLine) -> bool:
    """Larger type is that of a section's heading."""
    return (
        _pitch(upper, lower) <= _WIDEST_ROW_PITCH
        and 0.81 < upper.size / lower.size < 1.23
        and not (_is_formula(upper) or _is_formula(lower))
    )


def _has_figures(line: PdfLine) -> bool:
    """A number before one text is that of a section or a note."""
    if _is_formula(line):
        return False
    return any(is_figure(piece.text) for piece in line.pieces[1:]) or (
        len(line.pieces) > 2 and is_figure(line.pieces[0].text)
    )


def _pitch(upper: PdfLine, lower: PdfLine) -> float:
    return (lower.base - upper.base) / min(upper.size, lower.size)


def _columns(lines: list[PdfLine]) -> list[Span]:
    spans: list[Span] = []
    for left, right in sorted((p.left, p.right) for line in lines for p in line.pieces):
        if spans and left <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    return spans


def _under(piece: TextRun, columns: list[Span]) -> list[int]:
    return [
        i for i, (left, right) in enumerate(columns) if piece.left < right and left < piece.right
    ]


def _body_end(lines: list[PdfLine], start: int) -> int:
    """Rows go on while they keep to the columns, up to the heading of another table."""
    end = start + 1
    for index in range(start + 1, len(lines)):
        line, body = lines[index], lines[start : index + 1]
        if not _is_next_row(lines[index - 1], line) or len(_columns(body)) < max(
            len(b.pieces) for b in body
        ):
            break
        if _has_figures(line):
            end = index + 1
        elif sum("(" in piece.text for piece in line.pieces) > 1:
            break
        elif end == index and (len(line.pieces) > 1 or _wraps(lines[index - 1], line, body)):
            end = index + 1
    return end


def _wraps(upper: PdfLine, lower: PdfLine, body: list[PdfLine]) -> bool:
    """Whether a line only continues cells of the line above, being closer than rows are."""
    pitch = _pitch(upper, lower)
    rows = [_pitch(a, b) for a, b in pairwise(body) if _has_figures(b)]
    is_closer = pitch < _WIDEST_LINE_PITCH and pitch < 0.9 * min(rows, default=_WIDEST_ROW_PITCH)
    return is_closer and not _has_figures(lower)


def _is_heading(line: PdfLine, below: PdfLine, columns: list[Span]) -> bool:
    return _is_next_row(line, below) and (
        len(line.pieces) > 1
        or len(_under(line.pieces[0], columns)) <= 1
        or line.pieces[0].left > columns[0][1]
    )


def _starts_heading(line: PdfLine, below: PdfLine, columns: list[Span]) -> bool:
    """One text at the left is a caption, and so is one that stands well above the rest."""
    if len(line.pieces) > 1:
        return not line.pieces[0].text.endswith(":")
    return line.pieces[0].left > columns[0][1] and len(below.pieces) > 1 and _pitch(line, below) < 2


def _table(
    heading: list[PdfLine], body: list[PdfLine], columns: list[Span], rules: list[Rule], page: int
) -> PdfTable:
    columns = _with_headings(columns, heading)
    rows = _rows_by_rules([*heading, *body], columns, rules) or _rows_by_space(
        heading, body, columns
    )
    return PdfTable(
        [DocumentRow(cells, page) for cells in rows], columns, [*heading, *body][0].base
    )


def _with_headings(columns: list[Span], heading: list[PdfLine]) -> list[Span]:
    """A heading may stand to one side of its figures, nearer to another's, or over none."""
    most = max((len(line.pieces) for line in heading), default=0)
    titles = _columns([line for line in heading if len(line.pieces) == most])
    titles = max(titles, _columns(heading), key=len)
    if len(titles) == len(columns):
        paired = [(min(*a, *b), max(*a, *b)) for a, b in zip(titles, columns, strict=True)]
        if all(a[1] < b[0] for a, b in pairwise(paired)):
            return paired
    # Figures under no heading are refused later, which is safer than the nearest heading.
    spare = [title for title in titles if not _under(TextRun("", *title), columns)]
    return sorted([*columns, *spare]) if len(titles) >= len(columns) else columns


def _rows_by_rules(lines: list[PdfLine], columns: list[Span], rules: list[Rule]) -> list[list[str]]:
    """Empty unless rules part all rows. A text stands in every row between its own rules."""
    rules = [rule for rule in rules if lines[0].base < rule.top < lines[-1].base]
    tops = sorted({rule.top for rule in rules})
    figures = [bisect_left(tops, line.base) for line in lines if _has_figures(line)]
    if len(set(figures)) < max(len(figures), 2):
        return []
    rows = [[""] * len(columns) for _ in range(len(tops) + 1)]
    for index, (left, right) in enumerate(columns):
        own = {rule.top for rule in rules if rule.left <= (left + right) / 2 <= rule.right}
        ends = [-1, *(row for row, top in enumerate(tops) if top in own or not own), len(tops)]
        for line in lines:
            if text := _cells(line, columns)[index]:
                band = bisect_left(ends, bisect_left(tops, line.base))
                for row in rows[ends[band - 1] + 1 : ends[band] + 1]:
                    row[index] = join_lines([row[index], text])
    # A thick rule has two edges, and the sliver between them is no row.
    slivers = {row + 1 for row, (a, b) in enumerate(pairwise(tops)) if b - a < lines[0].size / 2}
    return [cells for row, cells in enumerate(rows) if row not in slivers and any(cells)]


def _rows_by_space(
    heading: list[PdfLine], body: list[PdfLine], columns: list[Span]
) -> list[list[str]]:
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
    return rows


def _cells(line: PdfLine, columns: list[Span]) -> list[str]:
    if len(line.pieces) == len(columns):
        return [piece.text for piece in line.pieces]
    cells = [""] * len(columns)
    for piece in line.pieces:
        gaps = [max(left - piece.right, piece.left - right, 0) for left, right in columns]
        index = gaps.index(min(gaps))
        cells[index] = join_lines([cells[index], piece.text])
    return cells
