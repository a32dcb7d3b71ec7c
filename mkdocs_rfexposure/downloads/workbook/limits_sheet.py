"""The sheet of limits and notes. Many devices have the same tables, and share their XML."""

from dataclasses import dataclass
from functools import lru_cache

from ...assessment.assessment import Assessment
from ...exhibit.limits import limit_table, tables_of
from ...rules.tables import LimitTable, ThresholdTable
from .cell_xml import StoredResults, Texts
from .plan import Plan
from .tab import Tab

LIMITS, LIMITS_WIDTHS = "Limits", (24, *[20] * 3, *[15] * 7)


@dataclass(frozen=True, eq=False)
class LimitRows:
    xml: str
    count: int
    texts: Texts
    """A book that holds these rows must start its own texts from these."""


def limit_rows(assessment: Assessment, plan: Plan) -> LimitRows:
    populations = {mode.population for mode in assessment.device.modes}
    titles = {block.section.title for blocks in plan.blocks.values() for block in blocks}
    results = assessment.rule_sets.values()
    methods = [m for result in results for m in result.rule_set.methods if m.title in titles]
    return _rows_of(*tables_of(methods, populations))


@lru_cache(maxsize=64)
def _rows_of(*tables: LimitTable | ThresholdTable) -> LimitRows:
    tab = Tab(LIMITS, LIMITS_WIDTHS, Texts(), StoredResults(), protected=True)
    tab.value(0, 0, "Limits and notes", "title")
    tab.value(1, 0, "For reference: the formulas hold these same figures.", "note")
    row = 3
    for table in map(limit_table, tables):
        tab.value(row, 0, table.caption, "section")
        headings = [column.heading for column in table.columns]
        tab.headings(row + 1, headings[:1], headings[1:])
        row += 2
        for band, *cells in table.rows:
            tab.value(row, 0, band)
            tab.across(row, 1, cells, "plain")
            row += 1
        tab.value(row, 0, table.note, "note")
        row += 2
    return LimitRows("".join(tab.rows_xml()), row - 1, tab.texts)


def write_limits(tab: Tab, rows: LimitRows, assessment: Assessment) -> None:
    tab.whole_rows(0, rows.count, lambda: rows.xml)
    notes = (note.text for result in assessment.rule_sets.values() for note in result.notes)
    for row, text in enumerate(dict.fromkeys(notes), rows.count + 1):
        tab.paragraph(row, 6, text)
