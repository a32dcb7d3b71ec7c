"""A thin layer over XlsxWriter: the house style, text that stays text, and errors that raise."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from ..calculation.verdicts import Verdict
from ..formula.arithmetic import SLACK
from ..formula.expression import Value

_INK, _MUTED, _RULE = "#1F2933", "#52606D", "#CBD2D9"
_CELL = {"bottom": 1, "bottom_color": _RULE, "valign": "vcenter"}
_FIGURE = {**_CELL, "align": "right"}
_INPUT = {
    **_FIGURE,
    "bg_color": "#FFF8D6",
    "font_color": "#0B3FA8",
    "border": 1,
    "border_color": _RULE,
}
_HEADING = {"bold": True, "bg_color": "#E4E9EF", "text_wrap": True, "valign": "vcenter"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "valign": "vcenter"},
    "section": {"bold": True, "font_size": 12},
    "note": {"font_color": _MUTED},
    "paragraph": {"font_color": _MUTED, "text_wrap": True, "valign": "top"},
    "heading": _HEADING,
    "figure heading": {**_HEADING, "align": "right"},
    "label": _CELL,
    "long label": {**_CELL, "text_wrap": True},
    "input": _INPUT,
    "linked input": {**_INPUT, "italic": True, "font_color": _INK},
    "plain": _FIGURE,
    "": {**_FIGURE, "num_format": '[>=1E+90]"any";[>=1]#,##0.000;0.000000'},
    "decibel": {**_FIGURE, "num_format": "0.00"},
    # A ratio just over 1 gets the digits that show it to be over.
    "ratio": {**_FIGURE, "num_format": f"[>=1.0001]0.0000;[>{SLACK!r}]0.000000000;0.0000"},
    "budget": {**_FIGURE, "num_format": '[>=1E+90]"no limit";0.0000'},
    "verdict": {**_FIGURE, "bold": True},
}
_VERDICT_COLOURS = {
    Verdict.EXEMPT: ("#DDF3E4", "#14602F"),
    Verdict.COMPLIES: ("#DDF3E4", "#14602F"),
    Verdict.NEEDS_EVALUATION: ("#FFE9C2", "#7A4A00"),
    Verdict.EXCEEDS: ("#FBDADA", "#9B1C1C"),
}
# A fixed date keeps the same input giving the same bytes.
_CREATED = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)
_LETTER_PAPER = 1


def _checked(code: int | None) -> None:
    if code:
        raise RuntimeError(f"XlsxWriter refused a cell with code {code}")


class Book:
    def __init__(self, title: str, company: str, footer: str) -> None:
        self._buffer = io.BytesIO()
        self.workbook = Workbook(self._buffer, {"in_memory": True})
        self.workbook.set_properties({"title": title, "company": company, "created": _CREATED})
        self.title, self.footer = title, footer
        self._formats: dict[str, Any] = {}
        self._tabs: list[Tab] = []

    def style(self, name: str) -> Any:
        if name not in self._formats:
            self._formats[name] = self.workbook.add_format({"font_color": _INK, **STYLES[name]})
        return self._formats[name]

    def tab(self, name: str, widths: Sequence[float]) -> "Tab":
        self._tabs.append(Tab(self, name, widths))
        return self._tabs[-1]

    def close(self) -> bytes:
        colours = {
            verdict: self.workbook.add_format({"bg_color": fill, "font_color": ink})
            for verdict, (fill, ink) in _VERDICT_COLOURS.items()
        }
        for tab in self._tabs:
            for verdict, colour in colours.items() if tab.verdict_ranges else ():
                rule = {"type": "cell", "criteria": "==", "value": f'"{verdict}"', "format": colour}
                ranges = {"multi_range": " ".join(tab.verdict_ranges)}
                _checked(tab.sheet.conditional_format(tab.verdict_ranges[0], rule | ranges))
        self.workbook.close()
        return self._buffer.getvalue()


class Tab:
    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self.name, self.style = name, book.style
        self.verdict_ranges: list[str] = []
        self.sheet = sheet = book.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_LETTER_PAPER)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.75, 0.75)
        # The font code ends the control sequence, so that a title cannot add to it.
        sheet.set_header('&L&"-,Regular"' + book.title[:100].replace("&", "&&") + "&R&A")
        sheet.set_footer(f"&L{book.footer}&RPage &P of &N")

    def text(self, row: int, column: int, text: str, style: str = "label") -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich text markup.
            _checked(
                self.sheet.write_rich_string(
                    row, column, text[0], text[1], text[2:], self.style(style)
                )
            )
        elif text:
            _checked(self.sheet.write_string(row, column, text, self.style(style)))
        else:
            _checked(self.sheet.write_blank(row, column, None, self.style(style)))

    def value(self, row: int, column: int, value: Value, style: str) -> None:
        if isinstance(value, str):
            self.text(row, column, value, style)
        elif isinstance(value, bool):
            _checked(self.sheet.write_boolean(row, column, value, self.style(style)))
        else:
            _checked(self.sheet.write_number(row, column, value, self.style(style)))

    def formulas(
        self, row: int, column: int, formulas: Sequence[str], results: Sequence[Value], style: str
    ) -> None:
        """Down a column, each with its result for viewers that do not calculate."""
        for offset, (formula, result) in enumerate(zip(formulas, results, strict=True)):
            _checked(
                self.sheet.write_formula(row + offset, column, formula, self.style(style), result)
            )

    def headings(
        self, row: int, labels: Sequence[str], figures: Sequence[str], height: float = 32
    ) -> None:
        self.sheet.set_row(row, height)
        for column, heading in enumerate([*labels, *figures]):
            self.text(row, column, heading, "heading" if column < len(labels) else "figure heading")

    def paragraph(self, row: int, columns: int, text: str, characters_per_line: int) -> None:
        self.sheet.merge_range(row, 0, row, columns - 1, "", self.style("paragraph"))
        self.text(row, 0, text, "paragraph")
        self.sheet.set_row(row, 15 * (1 + len(text) // characters_per_line) + 2)

    def validate(self, cells: str, rule: dict[str, Any]) -> None:
        _checked(self.sheet.data_validation(cells.split()[0], {**rule, "multi_range": cells}))
