"""One workbook that lists every device of a portal."""

from collections.abc import Sequence

from ...exhibit.summary import Summary, rule_sets_of
from ...exhibit.words import DISCLAIMER
from ...formula.expression import NONE
from .book import Book
from .grid import Spot

_LABELS = ("Device", "Id", "Model", "FCC ID", "Product line", "Conditions")
_HEADING_ROW = 3


def summary_workbook(summaries: Sequence[Summary], company: str) -> bytes:
    rule_sets = rule_sets_of(summaries)
    figures = ["Verdict", "Separation (cm)"]
    figures += [
        f"{r.name} {what}" for r in rule_sets for what in ("verdict", "highest ratio or sum")
    ]
    figures.append("Fingerprint")
    book = Book("RF exposure summary", company, "")
    tab = book.tab("Devices", [34, 22, 14, 18, 20, 30, *[15] * len(figures)])
    tab.value(0, 0, "RF exposure summary", "title")
    tab.value(1, 0, DISCLAIMER, "note")
    tab.headings(_HEADING_ROW, _LABELS, figures)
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
    for column in range(len(_LABELS), len(_LABELS) + len(figures) - 1, 2):
        tab.verdict_ranges.append(
            Spot(tab.name, _HEADING_ROW + 1, column).cells(len(summaries) or 1)
        )
    tab.frozen = (_HEADING_ROW + 1, 1)
    last_row, last_column = _HEADING_ROW + len(summaries), len(_LABELS) + len(figures) - 1
    tab.list_range = _HEADING_ROW, 0, last_row, last_column
    return book.close()
