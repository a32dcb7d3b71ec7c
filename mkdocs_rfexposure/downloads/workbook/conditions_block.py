"""A rule set's conditions of use. They are text, so they are marked where they may not hold."""

import textwrap

from ...assessment.conditions import Conditions
from ...exhibit.blocks import Table
from ...exhibit.conditions import antenna_table, condition_sentences
from ...graph.verdicts import Verdict
from .grid import Spot
from .tab import Tab

_TITLE = "Conditions of use"
_HOLD = "These hold for the declared figures, and do not follow edits."
_VOID = "Do not use these: they hold for the declared figures, and this sheet now shows no pass."
_PARAGRAPH_CHARACTERS = 1200
_MOST_ANTENNAS = 16


def _write_antennas(tab: Tab, row: int, table: Table) -> int:
    headings = [column.heading for column in table.columns]
    # The first two columns are the wide ones. Each of the others takes two narrow ones.
    spans = [(0, 1), (1, 1), *((column, 2) for column in range(2, 2 * len(headings) - 2, 2))]
    tab.widths += [10.5] * (sum(spans[-1]) - len(tab.widths))
    tab.heights[row] = 32
    for number, cells in enumerate([headings, *table.rows], row):
        for (column, span), text in zip(spans, cells, strict=False):
            style = "heading" if number == row else "wrapped label"
            if more_lines := len(text) // sum(tab.widths[column : column + span]):
                tab.heights[number] = max(tab.heights.get(number, 0), 15 * (1 + more_lines))
            tab.value(number, column, text, style)
            if span > 1:
                tab.value(number, column + 1, "", style)
                tab.merge(number, column, span)
    return row + 1 + len(table.rows)


def _mark(tab: Tab, top: int, end: int, verdict: str) -> None:
    passes = ",".join(f'{verdict}="{word}"' for word in Verdict if word.passes)
    tab.formula(top + 1, 0, f'IF(OR({passes}),"{_HOLD}","{_VOID}")', _HOLD, "note")
    void = f'$A${top + 2}<>"{_HOLD}"'
    last = Spot(tab.name, end - 1, len(tab.widths) - 1).cells()
    tab.marks += [(f"A{top + 2}", void, "warning"), (f"A{top + 3}:{last}", void, "stale")]


def write_conditions(
    conditions: Conditions, at: tuple[Tab, int], room: int, verdict: Spot, rest: tuple[Tab, int]
) -> None:
    """What does not fit into `room` rows goes to `rest`, whole: a part of it could mislead."""
    text, antennas = " ".join(condition_sentences(conditions)), antenna_table(conditions)
    is_long = len(text) > _PARAGRAPH_CHARACTERS
    is_tall = len(antennas.rows) > min(room - 4, _MOST_ANTENNAS)
    pointer = f"at the end of the sheet “{rest[0].name}”."
    blocks = [(at, [text], bool(conditions.antennas))]
    if is_long or is_tall:
        short = f"{text} The antennas that may be used are listed {pointer}"
        blocks = [
            (
                at,
                [f"They are too long for this page, and stand {pointer}" if is_long else short],
                False,
            ),
            (rest, textwrap.wrap(text, _PARAGRAPH_CHARACTERS), bool(conditions.antennas)),
        ]
    for (tab, top), paragraphs, has_antennas in blocks:
        tab.value(top, 0, _TITLE, "section")
        end = top + 2 + len(paragraphs)
        if has_antennas:
            end = _write_antennas(tab, end, antennas)
        for row, paragraph in enumerate(paragraphs, top + 2):
            tab.paragraph(row, len(tab.widths), paragraph, "text")
        _mark(tab, top, end, verdict.fixed(tab.name))
