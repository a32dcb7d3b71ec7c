"""Writes cells into a workbook's frame.

Cells go straight to XML. A sheet has thousands, and XlsxWriter, which searches each formula for
newer functions, takes fifteen times as long over them.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Sequence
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
_letter = cache(xl_col_to_name)


@lru_cache(maxsize=4096)
def _xml_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("", text), quote=False)


@lru_cache(maxsize=4096)
def _shared_string(text: str) -> str:
    # Spreadsheets read _x0041_ as the letter A unless its first underscore is written that way too.
    literal = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _xml_text(text))
    return f'<si><t xml:space="preserve">{literal}</t></si>'


@lru_cache(maxsize=4096)
def _formula_cells(
    row: int, column: int, formulas: tuple[str, ...], style: str
) -> list[tuple[str, str]]:
    """Each cell's XML before its result's type, and from there to the result."""
    letter, style_id = _letter(column), STYLE_IDS[style]
    return [
        (f'<c r="{letter}{number}" s="{style_id}"', f"><f>{escape(formula, quote=False)}</f><v>")
        for number, formula in enumerate(formulas, row + 1)
    ]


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
        self._rows: defaultdict[int, list[str]] = defaultdict(list)

    def values(self, row: int, column: int, values: Sequence[Value], style: str = "label") -> None:
        """Down a column. Text is always text, whatever it starts with."""
        letter, style_id, strings = _letter(column), STYLE_IDS[style], self._strings
        for number, value in enumerate(values, row + 1):
            if isinstance(value, str):
                rest = (
                    f' t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
                    if value
                    else "/>"
                )
            else:
                rest = (
                    f' t="b"><v>{value:d}</v></c>'
                    if isinstance(value, bool)
                    else f"><v>{value}</v></c>"
                )
            self._rows[number].append(f'<c r="{letter}{number}" s="{style_id}"{rest}')

    def value(self, row: int, column: int, value: Value, style: str = "label") -> None:
        self.values(row, column, (value,), style)

    def formulas(
        self, row: int, column: int, formulas: tuple[str, ...], results: Sequence[Value], style: str
    ) -> None:
        """Down a column, each with its result for viewers that do not calculate."""
        rows, number = self._rows, row
        for (start, middle), result in zip(
            _formula_cells(row, column, formulas, style), results, strict=True
        ):
            number += 1
            if type(result) is str:
                rows[number].append(f'{start} t="str"{middle}{_xml_text(result)}</v></c>')
            elif type(result) is bool:
                rows[number].append(f'{start} t="b"{middle}{"01"[result]}</v></c>')
            else:
                rows[number].append(f"{start}{middle}{result}</v></c>")

    def formula(self, row: int, column: int, formula: str, result: Value, style: str) -> None:
        if type(result) is str:
            kind, result = ' t="str"', _xml_text(result)
        elif type(result) is bool:
            kind, result = ' t="b"', int(result)
        else:
            kind = ""
        self._rows[row + 1].append(
            f'<c r="{_letter(column)}{row + 1}" s="{STYLE_IDS[style]}"{kind}>'
            f"<f>{escape(formula, quote=False)}</f><v>{result}</v></c>"
        )

    def headings(
        self, row: int, labels: Sequence[str], figures: Sequence[str], height: float = 32
    ) -> None:
        self.heights[row] = height
        for column, heading in enumerate([*labels, *figures]):
            self.value(
                row, column, heading, "heading" if column < len(labels) else "figure heading"
            )

    def merge(self, row: int, column: int, columns: int) -> None:
        self._merged.append(xl_range(row, column, row, column + columns - 1))

    def paragraph(self, row: int, columns: int, text: str, style: str = "paragraph") -> None:
        self.merge(row, 0, columns)
        self.value(row, 0, text, style)
        self.heights[row] = 15 * (1 + len(text) // sum(self.widths[:columns])) + 2

    def names(self) -> dict[str, str]:
        """The ranges that a spreadsheet knows by built-in names."""
        names = {}
        if self.list_range:
            row = self.list_range[0] + 1
            names["_FilterDatabase"] = xl_range_abs(*self.list_range)
            names["Print_Titles"] = f"${row}:${row}"
        end = max(self._rows)
        # No setting keeps a sheet out of print, but an empty cell as its print area does.
        area = (
            (0, 0, end - 1, len(self.widths) - 1) if self.is_printed else (end + 1, 0, end + 1, 0)
        )
        names["Print_Area"] = xl_range_abs(*area)
        return {f"_xlnm.{n}": f"{quote_sheetname(self.name)}!{at}" for n, at in names.items()}

    def xml(self, title: str, footer: str, *, has_chart: bool) -> str:
        heights = {
            row + 1: f' ht="{height:g}" customHeight="1"' for row, height in self.heights.items()
        }
        rows = [
            f'<row r="{number}"{heights.get(number, "")}>{"".join(cells)}</row>'
            for number, cells in sorted(self._rows.items())
        ]
        extent = f"A1:{_letter(len(self.widths) - 1)}{max(self._rows)}"
        corner = f"{_letter(self.frozen[1])}{self.frozen[0] + 1}"
        return "".join(
            [
                sheet_xml.opening(
                    extent, self.widths, self.frozen, corner, grey=not self.is_printed
                ),
                "<sheetData>",
                *rows,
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
        )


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
        for number, tab in enumerate(self._tabs, 1):
            has_chart = number == 1 and self._chart is not None
            parts[f"xl/worksheets/sheet{number}.xml"] = tab.xml(title, footer, has_chart=has_chart)
        opening = parts["xl/sharedStrings.xml"].partition(" count=")[0]
        parts["xl/sharedStrings.xml"] = (
            f"{opening}>{''.join(map(_shared_string, self._strings))}</sst>"
        )
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as package:
            for name, xml in parts.items():
                package.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED, compresslevel=1)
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
