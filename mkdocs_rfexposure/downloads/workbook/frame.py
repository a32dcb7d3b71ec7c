"""A workbook without its cells: styles, the chart and the package, made by XlsxWriter."""

import datetime
import io
import re
import zipfile
from functools import lru_cache
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from ...formula.arithmetic import SLACK
from ...formula.expression import NONE
from ...graph.verdicts import Verdict

TITLE, COMPANY = "@title@", "@company@"
"""Stand for a device's own text, so that devices with the same sheets share a frame."""
CHECK_INPUTS = "check inputs"
"""Stands in place of every verdict while an input is spoiled."""

SUMMARY_WIDTHS = (30, 20, 17, 12, 20, 56)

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
_LINKED = {**_INPUT, "italic": True, "font_color": _INK}
_HEADING = {
    "bold": True,
    "font_size": 10,
    "bg_color": "#E4E9EF",
    "text_wrap": True,
    "valign": "vcenter",
}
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
    "text": {"text_wrap": True, "valign": "top"},
    "check heading": {**_HEADING, "indent": 1, "align": "left"},
    "row check": {**_CELL, "font_color": _MUTED, "indent": 1},
    "percent": {**_FIGURE, "num_format": "0.0###%"},
    "notice": {"font_color": _MUTED, "text_wrap": True, "valign": "vcenter"},
    "input": _INPUT,
    "decibel input": {**_INPUT, "num_format": "0.00##"},
    # In a percent cell, a typed 50 and a typed 50% both mean a half.
    "percent input": {**_INPUT, "num_format": "0.0###%"},
    "linked input": _LINKED,
    "linked decibel input": {**_LINKED, "num_format": "0.00##"},
    "linked percent input": {**_LINKED, "num_format": "0.0###%"},
    # Formulas need a number there, but nobody declared it.
    "unused": {**_FIGURE, "num_format": ";".join([f'"{NONE}"'] * 4)},
    "plain": _FIGURE,
    # Otherwise LibreOffice shows TRUE as 1.
    "logical": {**_FIGURE, "num_format": '"TRUE";"TRUE";"FALSE"'},
    "": {**_FIGURE, "num_format": '[>=1E+90]"any";[>=1]#,##0.000;0.000000'},
    "figure": {**_FIGURE, "num_format": "[>=1000]#,##0.0;[>=1]0.000;0.000000", "shrink": True},
    "decibel": {**_FIGURE, "num_format": "0.00"},
    # A ratio just over 1 gets the digits that show it to be over.
    "ratio": {**_FIGURE, "num_format": f"[>=1.0001]0.0000;[>{SLACK!r}]0.000000000;0.0000"},
    "budget": {**_FIGURE, "num_format": '[>=1E+90]"no limit";0.0000'},
    "verdict": {**_FIGURE, "bold": True, "shrink": True},
}
STYLE_IDS = {name: str(number) for number, name in enumerate(STYLES, 1)}
VERDICT_COLOURS = {
    Verdict.EXEMPT: ("#DDF3E4", "#14602F"),
    Verdict.COMPLIES: ("#DDF3E4", "#14602F"),
    Verdict.NEEDS_EVALUATION: ("#FFE9C2", "#7A4A00"),
    Verdict.EXCEEDS: ("#FBDADA", "#9B1C1C"),
}
_MARKS: dict[str, dict[str, Any]] = {
    **{
        word: {"bg_color": fill, "font_color": ink} for word, (fill, ink) in VERDICT_COLOURS.items()
    },
    CHECK_INPUTS: {"bg_color": "#9B1C1C", "font_color": "#FFFFFF", "bold": True},
    "warning": {"font_color": "#9B1C1C", "bold": True},
    "stale": {"font_color": "#9AA5B1", "font_strikeout": True},
}
_DISTINCT_MARKS = list(dict.fromkeys(map(str, _MARKS.values())))
MARK_IDS = {name: _DISTINCT_MARKS.index(str(look)) for name, look in _MARKS.items()}
# A fixed date keeps the same input giving the same bytes.
_CREATED = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)


class Chart(NamedTuple):
    """Bars on the first sheet, one for each of some rows."""

    title: str
    first_row: int
    rows: int
    label_column: int
    value_column: int
    at_row: int


def _checked(code: int | None) -> None:
    if code:
        raise RuntimeError(f"XlsxWriter refused a setting with code {code}")


def _add_chart(workbook: Any, bars: Chart) -> None:
    sheet, last_row = workbook.worksheets()[0], bars.first_row + bars.rows - 1
    chart = workbook.add_chart({"type": "bar"})
    labels, values = (
        [sheet.name, bars.first_row, column, last_row, column]
        for column in (bars.label_column, bars.value_column)
    )
    chart.add_series(
        {
            "name": bars.title,
            "categories": labels,
            "values": values,
            # Previewers draw the values that are stored in the chart. `Book` fills them in.
            "categories_data": ["label"],
            "values_data": [0],
            "fill": {"color": "#9CC0E7"},
            "gap": 50,
            "data_labels": {"value": True, "position": "inside_base", "num_format": "0.0%"},
        }
    )
    chart.set_title({"name": bars.title, "name_font": {"size": 11, "color": _INK}})
    chart.set_legend({"none": True})
    grid = {"visible": True, "line": {"color": _RULE}}
    # The axis ends at the limit, so that a small share looks small.
    chart.set_x_axis({"min": 0, "max": 1, "num_format": "0%", "major_gridlines": grid})
    chart.set_y_axis({"reverse": True})
    chart.set_size({"width": 760, "height": 20 * chart_rows(bars.rows) - 10})
    _checked(sheet.insert_chart(bars.at_row, 0, chart, {"description": bars.title}))


def chart_rows(bars: int) -> int:
    return 6 + bars


@lru_cache(maxsize=64)
def frame_for(tab_names: tuple[str, ...], chart: Chart | None) -> dict[str, str]:
    """The package's XML, by file name. Nothing in it depends on the size of a table."""
    buffer = io.BytesIO()
    workbook = Workbook(buffer, {"in_memory": True})
    workbook.set_properties({"title": TITLE, "company": COMPANY, "created": _CREATED})
    first, *_ = [workbook.add_worksheet(name) for name in tab_names]
    if chart:
        # A chart is anchored to cells, so its size depends on their widths.
        for column, width in enumerate(SUMMARY_WIDTHS):
            first.set_column(column, column, width)
        _add_chart(workbook, chart)
    for look in _MARKS.values():
        rule = {"type": "formula", "criteria": "=TRUE", "format": workbook.add_format(look)}
        _checked(first.conditional_format("A1", rule))
    # A style gets its number when a cell uses it, so a row of samples uses each in turn.
    for column, look in enumerate(STYLES.values()):
        style = workbook.add_format({"font_color": _INK, **look})
        _checked(first.write_string(0, column, "sample", style))
    workbook.close()
    with zipfile.ZipFile(buffer) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    samples = re.findall(r'<c r="[A-Z]+1" s="(\d+)"', parts["xl/worksheets/sheet1.xml"])
    if samples != list(STYLE_IDS.values()):
        raise RuntimeError("XlsxWriter has numbered the styles in another way")
    return parts
