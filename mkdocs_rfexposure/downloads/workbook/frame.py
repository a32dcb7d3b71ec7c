"""A workbook without its cells: styles, page set-up, validation and names, made by XlsxWriter."""

import datetime
import io
import re
import zipfile
from functools import lru_cache
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from ...formula.arithmetic import SLACK
from ...graph.verdicts import Verdict

TITLE, COMPANY, FOOTER = "@title@", "@company@", "@footer@"
"""Stand for a device's own text, so that devices of one shape share a frame."""
CHECK_INPUTS = "check inputs"
"""Stands in place of every verdict while an input is spoiled."""

_INK, _MUTED, _RULE = "#1F2933", "#52606D", "#CBD2D9"
_CELL = {"bottom": 1, "bottom_color": _RULE, "valign": "vcenter"}
_FIGURE = {**_CELL, "align": "right"}
_INPUT = {
    **_FIGURE,
    "bg_color": "#FFF8D6",
    "font_color": "#0B3FA8",
    "border": 1,
    "border_color": _RULE,
    "locked": False,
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
    "wrapped label": {**_CELL, "text_wrap": True},
    "fact": {},
    "notice": {"font_color": _MUTED, "text_wrap": True, "valign": "vcenter"},
    "input": _INPUT,
    "decibel input": {**_INPUT, "num_format": "0.00##"},
    # In a percent cell, a typed 50 and a typed 50% both mean a half.
    "percent input": {**_INPUT, "num_format": "0.0###%"},
    "linked input": {**_INPUT, "italic": True, "font_color": _INK},
    "plain": _FIGURE,
    # Otherwise LibreOffice shows TRUE as 1.
    "logical": {**_FIGURE, "num_format": '"TRUE";"TRUE";"FALSE"'},
    "": {**_FIGURE, "num_format": '[>=1E+90]"any";[>=1]#,##0.000;0.000000'},
    "decibel": {**_FIGURE, "num_format": "0.00"},
    # A ratio just over 1 gets the digits that show it to be over.
    "ratio": {**_FIGURE, "num_format": f"[>=1.0001]0.0000;[>{SLACK!r}]0.000000000;0.0000"},
    "budget": {**_FIGURE, "num_format": '[>=1E+90]"no limit";0.0000'},
    "verdict": {**_FIGURE, "bold": True},
}
STYLE_IDS = {name: str(number) for number, name in enumerate(STYLES, 1)}
_VERDICT_COLOURS = {
    Verdict.EXEMPT: ("#DDF3E4", "#14602F"),
    Verdict.COMPLIES: ("#DDF3E4", "#14602F"),
    Verdict.NEEDS_EVALUATION: ("#FFE9C2", "#7A4A00"),
    Verdict.EXCEEDS: ("#FBDADA", "#9B1C1C"),
}
_WARNING = {"bg_color": "#9B1C1C", "font_color": "#FFFFFF", "bold": True}
# A fixed date keeps the same input giving the same bytes.
_CREATED = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)
_LETTER_PAPER = 1


class Validation(NamedTuple):
    cells: str
    test: str
    """A formula about the first of the cells."""
    message: str


class TabSetup(NamedTuple):
    name: str
    widths: tuple[float, ...]
    frozen: tuple[int, int]
    """How many rows and columns stay in view."""
    merged: tuple[str, ...]
    validations: tuple[Validation, ...]
    verdict_ranges: tuple[str, ...]
    list_range: tuple[int, int, int, int] | None
    """A list with a filter, whose first row is repeated in print."""
    protected: bool


def _checked(code: int | None) -> None:
    if code:
        raise RuntimeError(f"XlsxWriter refused a setting with code {code}")


def _set_up(sheet: Any, setup: TabSetup, verdict_rules: list[dict[str, Any]]) -> None:
    for column, width in enumerate(setup.widths):
        _checked(sheet.set_column(column, column, width))
    sheet.freeze_panes(*setup.frozen)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(_LETTER_PAPER)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(0.5, 0.5, 0.75, 0.75)
    # The font code ends the control sequence, so that a title cannot add to it.
    sheet.set_header(f'&L&"-,Regular"{TITLE}&R&A')
    sheet.set_footer(f"&L{FOOTER}&RPage &P of &N")
    for cells in setup.merged:
        _checked(sheet.merge_range(cells, ""))
    for cells, test, message in setup.validations:
        rule = {"validate": "custom", "value": f"={test}", "error_message": message}
        _checked(sheet.data_validation(cells, rule))
    if setup.protected:
        # There is no password: this stops a slip, and anyone may lift it.
        sheet.protect("", {"format_columns": True, "format_rows": True})
    for rule in verdict_rules if setup.verdict_ranges else ():
        everywhere = {"multi_range": " ".join(setup.verdict_ranges)}
        _checked(sheet.conditional_format(setup.verdict_ranges[0], rule | everywhere))
    if setup.list_range:
        sheet.autofilter(*setup.list_range)
        sheet.repeat_rows(setup.list_range[0])


def _verdict_rules(workbook: Any) -> list[dict[str, Any]]:
    rules = [
        {
            "type": "cell",
            "criteria": "==",
            "value": f'"{verdict}"',
            "format": workbook.add_format({"bg_color": fill, "font_color": ink}),
        }
        for verdict, (fill, ink) in _VERDICT_COLOURS.items()
    ]
    warning = {"type": "text", "criteria": "begins with", "value": CHECK_INPUTS}
    return [*rules, warning | {"format": workbook.add_format(_WARNING)}]


@lru_cache(maxsize=64)
def frame_for(setups: tuple[TabSetup, ...], names: tuple[tuple[str, str], ...]) -> dict[str, str]:
    """The package's XML, by file name."""
    buffer = io.BytesIO()
    workbook = Workbook(buffer, {"in_memory": True})
    workbook.set_properties({"title": TITLE, "company": COMPANY, "created": _CREATED})
    verdict_rules = _verdict_rules(workbook)
    for setup in setups:
        _set_up(workbook.add_worksheet(setup.name), setup, verdict_rules)
    for name, cell in names:
        _checked(workbook.define_name(name, f"={cell}"))
    # A style gets its number when a cell uses it, so a row of samples uses each in turn.
    for column, look in enumerate(STYLES.values()):
        style = workbook.add_format({"font_color": _INK, **look})
        _checked(workbook.worksheets()[0].write_string(0, column, "sample", style))
    workbook.close()
    with zipfile.ZipFile(buffer) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    samples = re.findall(r'<c r="[A-Z]+1" s="(\d+)"', parts["xl/worksheets/sheet1.xml"])
    if samples != list(STYLE_IDS.values()):
        raise RuntimeError("XlsxWriter has numbered the styles in another way")
    return parts
