"""One sheet of a workbook, as it is being written."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from xlsxwriter.utility import xl_range, xl_range_abs

from ...formula.expression import Value
from . import sheet_xml
from .cell_xml import (
    KINDS,
    StoredResults,
    Texts,
    formula_cell,
    letter,
    row_xml,
    sheet_prefix,
    value_cell,
)
from .sheet_xml import Validation


class Tab:
    """A worksheet. Rows and columns count from 0, and each row is written from left to right."""

    def __init__(
        self,
        name: str,
        widths: Sequence[float],
        texts: Texts,
        results: StoredResults,
        protected: bool,
    ) -> None:
        self._protected = protected
        self.name, self.widths, self.texts, self.results = name, list(widths), texts, results
        self.prefix = sheet_prefix(name)
        """What another sheet writes before the address of a cell here."""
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
        self._blocks: dict[int, Callable[[], str]] = {}
        self._blocks_end = 0
        self._rows: defaultdict[int, list[str]] = defaultdict(list)

    def content(self, value: Value) -> str:
        """A cell's XML after its style. It holds on every sheet of the book."""
        if isinstance(value, str):
            return self.texts[value]
        return f"{KINDS[type(value)]}><v>{self.results[value]}</v></c>"

    def values(self, row: int, column: int, values: Sequence[Value], style: str = "label") -> None:
        """Down a column."""
        for offset, value in enumerate(values):
            self.value(row + offset, column, value, style)

    def across(self, row: int, column: int, texts: Iterable[str], style: str = "label") -> None:
        self._rows[row + 1] += [
            value_cell(f"{letter(each)}{row + 1}", self.texts[text], style)
            for each, text in enumerate(texts, column)
        ]

    def value(self, row: int, column: int, value: Value, style: str = "label") -> None:
        address = f"{letter(column)}{row + 1}"
        self._rows[row + 1].append(value_cell(address, self.content(value), style))

    def formula(self, row: int, column: int, formula: str, result: Value, style: str) -> None:
        kind, address = KINDS[type(result)], f"{letter(column)}{row + 1}"
        self._rows[row + 1].append(
            formula_cell(address, formula, kind, self.results[result], style)
        )

    def cells(self, row: int, xml: str) -> None:
        self._rows[row + 1].append(xml)

    def whole_rows(self, top: int, count: int, xml: Callable[[], str]) -> None:
        """Adds rows whose XML is made only when the sheet is written."""
        self._blocks[top + 1] = xml
        self._blocks_end = max(self._blocks_end, top + count)

    def headings(
        self, row: int, labels: Sequence[str], figures: Sequence[str], height: float = 32
    ) -> None:
        self.heights[row] = height
        self.across(row, 0, labels, "heading")
        self.across(row, len(labels), figures, "figure heading")

    def merge(self, row: int, column: int, columns: int) -> None:
        self._merged.append(f"{letter(column)}{row + 1}:{letter(column + columns - 1)}{row + 1}")

    def paragraph(self, row: int, columns: int, text: str, style: str = "paragraph") -> None:
        self.merge(row, 0, columns)
        self.value(row, 0, text, style)
        self.heights[row] = 15 * (1 + len(text) // sum(self.widths[:columns])) + 2

    def _end(self) -> int:
        return max([self._blocks_end, *self._rows])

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
        return {f"_xlnm.{n}": f"{self.prefix}{at}" for n, at in names.items()}

    def rows_xml(self) -> Iterator[str]:
        for number in sorted([*self._rows, *self._blocks]):
            if number in self._blocks:
                yield self._blocks.pop(number)()
            else:
                yield row_xml(number, self._rows[number], self.heights.get(number - 1))

    def xml(self, title: str, footer: str, *, has_chart: bool) -> str:
        extent = f"A1:{letter(len(self.widths) - 1)}{self._end()}"
        corner = f"{letter(self.frozen[1])}{self.frozen[0] + 1}"
        grey = not self.is_printed
        parts = [
            sheet_xml.opening(extent, self.widths, self.frozen, corner, grey=grey),
            "<sheetData>",
            *self.rows_xml(),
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
        return "".join(parts)
