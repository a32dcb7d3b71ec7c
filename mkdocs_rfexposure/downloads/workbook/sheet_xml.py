"""Writes the XML of a worksheet that surrounds its cells."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from .frame import CHECK_INPUTS, MARK_IDS, VERDICT_COLOURS

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# There is no password: this stops a slip, and anyone may lift it.
PROTECTION = (
    '<sheetProtection sheet="1" objects="1" scenarios="1" formatColumns="0" formatRows="0"/>'
)
PAPER_CODES = {"letter": 1, "a4": 9}


class Validation(NamedTuple):
    cells: str
    test: str
    """This formula refers to the first of the cells."""
    message: str


def _columns(widths: Sequence[float]) -> str:
    return "".join(
        f'<col min="{number}" max="{number}" width="{width + 0.7:g}" customWidth="1"/>'
        for number, width in enumerate(widths, 1)
    )


def opening(
    extent: str, widths: Sequence[float], frozen: tuple[int, int], corner: str, *, grey: bool
) -> str:
    """`corner` is the first cell that scrolls."""
    rows, columns = frozen
    colour = '<tabColor rgb="FF9AA5B1"/>' if grey else ""
    split = f'xSplit="{columns}" ' if columns else ""
    pane = "bottomRight" if columns else "bottomLeft"
    sizes = _columns(widths)
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<worksheet xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f'<sheetPr>{colour}<pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="{extent}"/>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        f'<pane {split}ySplit="{rows}" topLeftCell="{corner}" activePane="{pane}" state="frozen"/>'
        f'</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15"/><cols>{sizes}</cols>'
    )


def _listed(tag: str, items: list[str]) -> str:
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' if items else ""


def merges(ranges: Iterable[str]) -> str:
    return _listed("mergeCells", [f'<mergeCell ref="{cells}"/>' for cells in ranges])


def validations(rules: Iterable[Validation]) -> str:
    return _listed(
        "dataValidations",
        [
            '<dataValidation type="custom" allowBlank="1" showErrorMessage="1" '
            f'error="{escape(message)}" sqref="{cells}">'
            f"<formula1>{escape(test, quote=False)}</formula1></dataValidation>"
            for cells, test, message in rules
        ],
    )


def _colour_rule(kind: str, formula: str, mark: str, priority: int) -> str:
    return (
        f'<cfRule {kind} dxfId="{MARK_IDS[mark]}" priority="{priority}">'
        f"<formula>{escape(formula, quote=False)}</formula></cfRule>"
    )


def colours(verdict_ranges: Sequence[str], marks: Sequence[tuple[str, str, str]]) -> Iterator[str]:
    for priority, (cells, test, mark) in enumerate(marks, 1):
        yield f'<conditionalFormatting sqref="{cells}">'
        yield _colour_rule('type="expression"', test, mark, priority)
        yield "</conditionalFormatting>"
    if verdict_ranges:
        yield f'<conditionalFormatting sqref="{" ".join(verdict_ranges)}">'
        for priority, word in enumerate([*VERDICT_COLOURS, CHECK_INPUTS], len(marks) + 1):
            yield _colour_rule('type="cellIs" operator="equal"', f'"{word}"', word, priority)
        yield "</conditionalFormatting>"


def page(paper: str, title: str, footer: str) -> str:
    # The font code ends the control sequence, so that a title cannot add to it.
    return (
        '<pageMargins left="0.4" right="0.4" top="0.65" bottom="0.65" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{PAPER_CODES[paper]}" fitToHeight="0" orientation="landscape"/>'
        f'<headerFooter><oddHeader>&amp;L&amp;"-,Regular"{title}&amp;R&amp;A</oddHeader>'
        f"<oddFooter>&amp;L{footer}&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>"
    )
