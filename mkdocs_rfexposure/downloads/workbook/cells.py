"""Writes cells into a workbook's frame.

Cells go straight to XML. A sheet has thousands, and XlsxWriter, which searches each formula for
newer functions, takes fifteen times as long over them.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from html import escape

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range, xl_range_abs

from ...formula.expression import NONE, Value
from . import sheet_xml
from .frame import COMPANY, STYLE_IDS, TITLE, Chart, frame_for
from .sheet_xml import Validation

_PLACEHOLDER = re.compile(f"{TITLE}|{COMPANY}")
_CHART_CACHE = re.compile('<c:ptCount val="1"/><c:pt idx="0">.*?</c:pt>')
_CHART = "xl/charts/chart1.xml"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_HEADER_CHARACTERS = 100
_ROWS_AT_A_TIME = 1000
KINDS: dict[type, str] = {str: ' t="str"', bool: ' t="b"', float: "", int: ""}
"""A cell's attribute for the type of its formula's result."""
_letter = cache(xl_col_to_name)


@lru_cache(maxsize=4096)
def _xml_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("", text), quote=False)


@lru_cache(maxsize=4096)
def _shared_string(text: str) -> str:
    # Spreadsheets read _x0041_ as the letter A unless its first underscore is written that way too.
    literal = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _xml_text(text))
    return f'<si><t xml:space="preserve">{literal}</t></si>'


@lru_cache(maxsize=4096, typed=True)
def stored(result: Value) -> str:
    """A formula's result, for viewers that do not calculate."""
    if isinstance(result, str):
        return _xml_text(result)
    return str(int(result) if isinstance(result, bool) else result)


def formula_cell(address: str, formula: str, kind: str, result: Value, style: str) -> str:
    text = formula.replace("&", "&amp;").replace("<", "&lt;")
    return f'<c r="{address}" s="{STYLE_IDS[style]}"{kind}><f>{text}</f><v>{result}</v></c>'


@cache
def _heading_cells(labels: int, figures: int) -> list[tuple[str, str]]:
    """Each cell's XML up to its row number, and from there to its content."""
    styles = ["heading"] * labels + ["figure heading"] * figures
    return [(f'<c r="{_letter(i)}', f'" s="{STYLE_IDS[style]}"') for i, style in enumerate(styles)]


class Tab:
    """A worksheet. Rows and columns count from 0, and each row is written from left to right."""

    def __init__(
        self, name: str, widths: Sequence[float], strings: dict[str, int], protected: bool
    ) -> None:
        self._protected = protected
        self.name, self.widths, self._strings = name, list(widths), strings
        self.paper = "letter"
        self.is_printed = True
        self.marks: list[tuple[str, str, str]] = []
        """Cells, a test about the first of them, and the look that they take while it holds."""
        self.frozen = (1, 0)
        self.heights: dict[int, float] = {}
        self.validations: list[Validation] = []
        self.verdict_ranges: list[str] = []
        self.list_range: tuple[int, int, int, int] | None = None
        """A list with a filter, whose first row is repeated in print."""
        self._merged: list[str] = []
        self._blocks: dict[int, Iterable[str]] = {}
        self._blocks_end = 0
        self._rows: defaultdict[int, list[str]] = defaultdict(list)

    def _content(self, value: Value) -> str:
        """A cell's XML after its style. Text is always text, whatever it starts with."""
        if isinstance(value, str):
            strings = self._strings
            return f' t="s"><v>{strings.setdefault(value, len(strings))}</v></c>' if value else "/>"
        return f' t="b"><v>{value:d}</v></c>' if type(value) is bool else f"><v>{value}</v></c>"

    def contents(self, values: Iterable[Value]) -> list[str]:
        """They hold on every sheet of the book."""
        return list(map(self._content, values))

    def values(self, row: int, column: int, values: Sequence[Value], style: str = "label") -> None:
        """Down a column."""
        letter, style_id, rows = _letter(column), STYLE_IDS[style], self._rows
        for number, content in enumerate(map(self._content, values), row + 1):
            rows[number].append(f'<c r="{letter}{number}" s="{style_id}"{content}')

    def value(self, row: int, column: int, value: Value, style: str = "label") -> None:
        self._rows[row + 1].append(
            f'<c r="{_letter(column)}{row + 1}" s="{STYLE_IDS[style]}"{self._content(value)}'
        )

    def formula(self, row: int, column: int, formula: str, result: Value, style: str) -> None:
        kind, address = KINDS[type(result)], f"{_letter(column)}{row + 1}"
        cell = formula_cell(address, formula, kind, stored(result) if kind else result, style)
        self._rows[row + 1].append(cell)

    def whole_rows(self, top: int, count: int, rows: Iterable[str]) -> None:
        """They are read only as the file is written, so a large book is never in memory whole."""
        self._blocks[top + 1] = rows
        self._blocks_end = max(self._blocks_end, top + count)

    def headings(
        self, row: int, labels: Sequence[str], figures: Sequence[str], height: float = 32
    ) -> None:
        self.heights[row], number = height, str(row + 1)
        cells = _heading_cells(len(labels), len(figures))
        contents = map(self._content, (*labels, *figures))
        self._rows[row + 1] += [
            f"{start}{number}{style}{content}"
            for (start, style), content in zip(cells, contents, strict=True)
        ]

    def merge(self, row: int, column: int, columns: int) -> None:
        self._merged.append(xl_range(row, column, row, column + columns - 1))

    def paragraph(self, row: int, columns: int, text: str, style: str = "paragraph") -> None:
        self.merge(row, 0, columns)
        self.value(row, 0, text, style)
        self.heights[row] = 15 * (1 + len(text) // sum(self.widths[:columns])) + 2

    def _end(self) -> int:
        return max(self._blocks_end, *self._rows)

    def names(self) -> dict[str, str]:
        """The ranges that a spreadsheet knows by built-in names."""
        names = {}
        if self.list_range:
            row = self.list_range[0] + 1
            names["_FilterDatabase"] = xl_range_abs(*self.list_range)
            names["Print_Titles"] = f"${row}:${row}"
        end = self._end()
        # No setting keeps a sheet out of print, but an empty cell as its print area does.
        area = (
            (0, 0, end - 1, len(self.widths) - 1) if self.is_printed else (end + 1, 0, end + 1, 0)
        )
        names["Print_Area"] = xl_range_abs(*area)
        return {f"_xlnm.{n}": f"{quote_sheetname(self.name)}!{at}" for n, at in names.items()}

    def xml(self, title: str, footer: str, *, has_chart: bool) -> Iterator[str]:
        extent = f"A1:{_letter(len(self.widths) - 1)}{self._end()}"
        corner = f"{_letter(self.frozen[1])}{self.frozen[0] + 1}"
        grey = not self.is_printed
        parts = [sheet_xml.opening(extent, self.widths, self.frozen, corner, grey=grey)]
        parts.append("<sheetData>")
        for number in sorted([*self._rows, *self._blocks]):
            if number in self._blocks:
                parts += self._blocks.pop(number)
            else:
                height = self.heights.get(number - 1)
                size = f' ht="{height:g}" customHeight="1"' if height else ""
                parts.append(f'<row r="{number}"{size}>{"".join(self._rows[number])}</row>')
            if len(parts) > _ROWS_AT_A_TIME:
                yield "".join(parts)
                parts = []
        parts += [
            "</sheetData>",
            sheet_xml.PROTECTION if self._protected else "",
            f'<autoFilter ref="{xl_range(*self.list_range)}"/>' if self.list_range else "",
            sheet_xml.merges(self._merged),
            *sheet_xml.colours(self.verdict_ranges, self.marks),
            sheet_xml.validations(self.validations),
            sheet_xml.page(self.paper, title, footer),
            '<drawing r:id="rId1"/>' if has_chart else "",
            "</worksheet>",
        ]
        yield "".join(parts)


class Book:
    def __init__(self, title: str, company: str, footer: str, *, protected: bool = False) -> None:
        self._protected = protected
        self._texts = {TITLE: title, COMPANY: company}
        self._footer = footer
        self._chart: Chart | None = None
        self._chart_columns: Sequence[Sequence[Value]] = ()
        self.names: dict[str, str] = {}
        self._tabs: list[Tab] = []
        self._strings: dict[str, int] = {}

    def tab(self, name: str, widths: Sequence[float]) -> Tab:
        self._tabs.append(Tab(name, widths, self._strings, self._protected))
        return self._tabs[-1]

    def chart(self, chart: Chart, labels: Sequence[str], values: Sequence[Value]) -> None:
        self._chart, self._chart_columns = chart, (labels, values)

    def _defined_names(self) -> str:
        local = [
            f'<definedName name="{name}" localSheetId="{number}">{_xml_text(cells)}</definedName>'
            for number, tab in enumerate(self._tabs)
            for name, cells in tab.names().items()
        ]
        ours = [f'<definedName name="{n}">{cell}</definedName>' for n, cell in self.names.items()]
        return f"<definedNames>{''.join(local + ours)}</definedNames>"

    def close(self) -> bytes:
        parts = dict(frame_for(tuple(tab.name for tab in self._tabs), self._chart))
        for name in ("docProps/core.xml", "docProps/app.xml"):
            parts[name] = _filled(parts[name], self._texts)
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
            "</sheets>", f"</sheets>{self._defined_names()}"
        )
        if self._chart:
            points = map(_chart_points, self._chart_columns)
            parts[_CHART] = _CHART_CACHE.sub(lambda _: next(points), parts[_CHART])
        title, footer = (
            _xml_text(text[:_HEADER_CHARACTERS].replace("&", "&&"))
            for text in (self._texts[TITLE], self._footer)
        )
        sheets = {
            f"xl/worksheets/sheet{number}.xml": tab.xml(
                title, footer, has_chart=number == 1 and self._chart is not None
            )
            for number, tab in enumerate(self._tabs, 1)
        }
        opening = parts["xl/sharedStrings.xml"].partition(" count=")[0]
        parts["xl/sharedStrings.xml"] = (
            f"{opening}>{''.join(map(_shared_string, self._strings))}</sst>"
        )
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
            for name, xml in parts.items():
                # A file that is opened by name has a fixed date, which keeps the bytes the same.
                with package.open(name, "w") as file:
                    for piece in sheets.get(name, [xml]):
                        file.write(piece.encode())
        return buffer.getvalue()


def _chart_points(values: Sequence[Value]) -> str:
    points = (
        f'<c:pt idx="{index}"><c:v>{_xml_text(str(value))}</c:v></c:pt>'
        for index, value in enumerate(values)
        if value != NONE
    )
    return f'<c:ptCount val="{len(values)}"/>{"".join(points)}'


def _filled(xml: str, texts: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda match: _xml_text(texts[match[0]]), xml)
