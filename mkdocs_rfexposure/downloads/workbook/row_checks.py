"""Holds each row of a rule set's sheet against the workings, which alone give its verdict.

A row's formulas are those of the branches that its declared figures take. After an edit, or with
a cell typed over, they may be the wrong ones. Comparing the results notices every such case.
"""

from collections.abc import Sequence

from ...formula.arithmetic import RELATIVE_TOLERANCE
from ...formula.expression import NONE, Const, Input
from ...formula.spreadsheet import cell_formula
from ...graph.verdicts import verdict_word
from .cell_xml import letter
from .checks_sheet import guard
from .grid import Spot
from .plan import LABEL_COLUMNS
from .tab import Tab

CURRENT = "ok"
OTHER_ROW = '"stale: other antenna or range"'
_TITLE = "Checks of the rows shown"
_WORD, _AGREES, _NOTE = range(LABEL_COLUMNS, LABEL_COLUMNS + 3)
_TOLERANCE = f"{RELATIVE_TOLERANCE:G}"
_WORD_FOR_RANK = cell_formula(verdict_word(Input("Rank", Const(NONE))), lambda _: "{}")


def other_method(cell: str, method_id: str) -> tuple[str, str]:
    name = f'IF({cell}="{NONE}","no method",{cell})'
    return f'{cell}<>"{method_id}"', f'"stale: now "&{name}'


class RowChecks:
    def __init__(self, workings: Tab, top: int, shown_on: Tab) -> None:
        self._workings, self._tab, self.row = workings, shown_on, top + 2
        workings.value(top, 0, _TITLE, "section")
        workings.headings(top + 1, ["Row", ""], ["Verdict", "Figures agree", "Row check"], 17)

    def close_row(
        self,
        at: Spot,
        labels: Sequence[str],
        ranks: str,
        verdict: str,
        pairs: Sequence[tuple[str, str]] = (),
        changes: Sequence[tuple[str, str]] = (),
    ) -> None:
        """Writes a row's verdict at `at`, and beside it whether the row is still right.

        `pairs` are a cell of the row and its twin in the workings. `changes` are a test and the
        words to show if it holds.
        """
        workings, row = self._workings, self.row
        word, agrees, note = (f"{letter(column)}{row + 1}" for column in (_WORD, _AGREES, _NOTE))
        says = f'IF(NOT({agrees}),"stale: see the workings","{CURRENT}")'
        for test, words in reversed(changes):
            says = f"IF({test},{words},{says})"
        says = f'IF({at.address()}<>{word},"typed over: "&{word},{says})'
        close = [f"ABS({self._tab.prefix}{a}-{b})<={_TOLERANCE}*{b}" for a, b in pairs]
        agreement = f"IFERROR(AND({','.join(close)}),FALSE)" if close else "TRUE"
        worst = _WORD_FOR_RANK.replace("{}", f"MAX({ranks})")
        workings.across(row, 0, labels)
        workings.formula(row, _WORD, guard(worst), verdict, "verdict")
        workings.formula(row, _AGREES, agreement, True, "logical")
        workings.formula(row, _NOTE, guard(says), CURRENT, "row check")
        self._tab.formula(at.row, at.column, workings.prefix + word, verdict, "verdict")
        self._tab.formula(at.row, at.column + 1, workings.prefix + note, CURRENT, "row check")
        self.row += 1
