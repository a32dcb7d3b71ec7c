"""One workbook that lists every device of a portal, or of a product line."""

from collections.abc import Sequence

from ...exhibit.summary import Summary, rule_sets_of
from ...exhibit.words import DISCLAIMER
from ...formula.expression import NONE
from .book import Book
from .grid import Spot

_LABELS = ("Device", "Id", "Model", "FCC ID", "Product line", "Conditions")
_OF_A_FILING = ("reference", "date", "status")
_HEADING_ROW = 3


def summary_workbook(summaries: Sequence[Summary], company: str, line: str = "") -> bytes:
    rule_sets = rule_sets_of(summaries)
    figures = ["Verdict", "Separation (cm)"]
    figures += [
        f"{r.name} {what}" for r in rule_sets for what in ("verdict", "highest ratio or sum")
    ]
    figures.append("Fingerprint")
    # These come last, because users' own formulas refer to the columns before them by place.
    paperwork = ["IC ID", *(f"{r.name} filing {what}" for r in rule_sets for what in _OF_A_FILING)]
    first_of_paperwork = len(_LABELS) + len(figures)
    title = f"RF exposure summary: {line}" if line else "RF exposure summary"
    book = Book(title, company, "")
    widths = [34, 22, 14, 18, 20, 30, *[15] * len(figures), *[18] * len(paperwork)]
    tab = book.tab("Devices", widths)
    tab.value(0, 0, title, "title")
    tab.value(1, 0, DISCLAIMER, "note")
    tab.headings(_HEADING_ROW, _LABELS, figures)
    tab.across(_HEADING_ROW, first_of_paperwork, paperwork, "heading")
    for row, device in enumerate(summaries, _HEADING_ROW + 1):
        labels = device.name, device.id, device.model, device.fcc_id, device.line, device.conditions
        tab.across(row, 0, labels)
        cells: list[tuple[str | float, str]] = [
            (device.verdict, "verdict"),
            (device.separation_cm, "plain"),
        ]
        for rule_set in rule_sets:
            verdict, ratio = device.markets.get(rule_set.id, (NONE, None))
            cells += [(verdict, "verdict"), (NONE if ratio is None else ratio, "ratio")]
        for column, (value, style) in enumerate(
            [*cells, (device.fingerprint, "plain")], len(labels)
        ):
            tab.value(row, column, value, style)
        filings = (device.filed.get(rule_set.name, {}) for rule_set in rule_sets)
        facts = (filing.get(what, NONE) for filing in filings for what in _OF_A_FILING)
        tab.across(row, first_of_paperwork, [device.ic_id, *facts])
    for column in range(len(_LABELS), first_of_paperwork - 1, 2):
        tab.verdict_ranges.append(
            Spot(tab.name, _HEADING_ROW + 1, column).cells(len(summaries) or 1)
        )
    tab.frozen = (_HEADING_ROW + 1, 1)
    last_row, last_column = _HEADING_ROW + len(summaries), len(widths) - 1
    tab.list_range = _HEADING_ROW, 0, last_row, last_column
    return book.close()
