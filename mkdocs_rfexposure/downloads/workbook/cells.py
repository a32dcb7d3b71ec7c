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

from xlsxwriter.utility import xl_col_to_name, xl_range

from ...formula.expression import Value
from .frame import COMPANY, FOOTER, STYLE_IDS, TITLE, TabSetup, Validation, frame_for

_PLACEHOLDER = re.compile("|".join((TITLE, COMPANY, FOOTER)))
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_SHEET_DATA = re.compile(r"<sheetData/>|<sheetData>.*</sheetData>")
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
        self.name, self._widths, self._strings = name, tuple(widths), strings
        self.frozen = (1, 0)
        self.heights: dict[int, float] = {}
        self.validations: list[Validation] = []
        self.verdict_ranges: list[str] = []
        self.list_range: tuple[int, int, int, int] | None = None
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

    def paragraph(self, row: int, columns: int, text: str) -> None:
        self.merge(row, 0, columns)
        self.value(row, 0, text, "paragraph")
        self.heights[row] = 15 * (1 + len(text) // sum(self._widths[:columns])) + 2

    def setup(self) -> TabSetup:
        return TabSetup(
            self.name,
            self._widths,
            self.frozen,
            tuple(self._merged),
            tuple(self.validations),
            tuple(self.verdict_ranges),
            self.list_range,
            self._protected,
        )

    def inside(self, sheet_xml: str) -> str:
        heights = {
            row + 1: f' ht="{height:g}" customHeight="1"' for row, height in self.heights.items()
        }
        rows = [
            f'<row r="{number}"{heights.get(number, "")}>{"".join(cells)}</row>'
            for number, cells in sorted(self._rows.items())
        ]
        before, after = _SHEET_DATA.split(sheet_xml)
        extent = f'<dimension ref="{xl_range(0, 0, max(self._rows) - 1, len(self._widths) - 1)}"/>'
        before = re.sub("<dimension [^>]*>", extent, before)
        return f"{before}<sheetData>{''.join(rows)}</sheetData>{after}"


class Book:
    def __init__(self, title: str, company: str, footer: str, *, protected: bool = False) -> None:
        self._protected = protected
        self._texts = {TITLE: title, COMPANY: company, FOOTER: footer}
        self.names: dict[str, str] = {}
        self._tabs: list[Tab] = []
        self._strings: dict[str, int] = {}

    def tab(self, name: str, widths: Sequence[float]) -> Tab:
        self._tabs.append(Tab(name, widths, self._strings, self._protected))
        return self._tabs[-1]

    def close(self) -> bytes:
        parts = dict(frame_for(tuple(tab.setup() for tab in self._tabs), tuple(self.names.items())))
        for name in ("docProps/core.xml", "docProps/app.xml"):
            parts[name] = _filled(parts[name], self._texts)
        in_header = {
            key: text[:_HEADER_CHARACTERS].replace("&", "&&") for key, text in self._texts.items()
        }
        for number, tab in enumerate(self._tabs, 1):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = tab.inside(_filled(parts[name], in_header))
        opening = parts["xl/sharedStrings.xml"].partition(" count=")[0]
        parts["xl/sharedStrings.xml"] = (
            f"{opening}>{''.join(map(_shared_string, self._strings))}</sst>"
        )
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as package:
            for name, xml in parts.items():
                package.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED, compresslevel=1)
        return buffer.getvalue()


def _filled(xml: str, texts: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda match: _xml_text(texts[match[0]]), xml)
