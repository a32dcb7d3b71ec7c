"""The XML of a plan's blocks, with fields for what differs from device to device.

Most of a workbook's cells are in the workings. Their XML depends on the plan alone, apart from row
numbers and results, so devices of any size share it.
"""

from functools import lru_cache
from typing import NamedTuple

from ...formula.expression import DEVICE, Gather, Step
from ...formula.spreadsheet import cell_formula
from ...rules.inputs import MEMBER, RADIO, SET
from .cell_xml import RowTemplate, Texts, formula_cell, letter, row_xml, sheet_prefix, value_cell
from .checks_sheet import guard
from .labels import HEADINGS
from .limits_sheet import LimitRows
from .plan import INPUTS, LABEL_COLUMNS, Block, Plan, cell_style

_TITLE_ENDINGS = {RADIO: ", by radio", MEMBER: ", by radio in each set", SET: ", by set"}


class Rows(NamedTuple):
    template: RowTemplate
    """Its fields: the row, the labels, the kind and value of each of `results`, and `sources`."""
    results: list[Step]
    sources: list[Block | Gather]
    """A block stands for the row that is read in it."""
    verdicts: list[Step]


class BlockTemplates:
    def __init__(self, plan: Plan, limit_rows: LimitRows) -> None:
        self._plan, self.texts = plan, Texts(limit_rows.texts)
        self.heads = {block: self._head(block) for each in plan.blocks.values() for block in each}
        """A block's title and headings, to be formatted with their two row numbers."""
        self.rows = {
            block: self._rows(tab, block)
            for tab, blocks in plan.blocks.items()
            if tab != INPUTS
            for block in blocks
        }

    def _head(self, block: Block) -> str:
        title = block.section.title + _TITLE_ENDINGS.get(block.level, "")
        if block.continued:
            title += " (continued)"
        titles = [value_cell("A{0}", self.texts[title], "section")]
        if clause := block.section.clause:
            titles.append(value_cell(letter(LABEL_COLUMNS) + "{0}", self.texts[clause], "note"))
        figures = [step.heading for step in block.steps]
        headings = (
            value_cell(
                letter(column) + "{1}",
                self.texts[heading],
                "heading" if column < LABEL_COLUMNS else "figure heading",
            )
            for column, heading in enumerate([*HEADINGS[block.level], *figures])
        )
        height = 17 + 15 * (max(map(len, figures)) // 15)
        return row_xml("{0}", titles) + row_xml("{1}", headings, height)

    def _rows(self, tab: str, block: Block) -> Rows:
        sources: dict[Block | Gather, str] = {}
        first_source = 1 + LABEL_COLUMNS + 2 * len(block.steps)

        def field(source: Block | Gather) -> str:
            return sources.setdefault(source, f"{{{first_source + len(sources)}}}")

        def address(source: Step | Gather) -> str:
            if isinstance(source, Gather):
                return field(source)
            place = self._plan.places[source]
            prefix = sheet_prefix(place.tab, tab)
            row = place.row + 1 if place.block is None else field(place.block)
            if source.level == DEVICE:
                return f"{prefix}${letter(place.column)}${row}"
            return f"{prefix}{letter(place.column)}{row}"

        cells = [
            value_cell(letter(column) + "{0}", f"{{{column + 1}}}", "label")
            for column in range(LABEL_COLUMNS)
        ]
        verdicts = [step for step in block.steps if step.style == "verdict"]
        for index, step in enumerate(block.steps):
            formula, kind = cell_formula(step.formula, address), 1 + LABEL_COLUMNS + 2 * index
            cells.append(
                formula_cell(
                    letter(LABEL_COLUMNS + index) + "{0}",
                    guard(formula) if step in verdicts else formula,
                    f"{{{kind}}}",
                    f"{{{kind + 1}}}",
                    cell_style(step),
                )
            )
        results = [self._plan.originals.get(step, step) for step in block.steps]
        return Rows(RowTemplate(row_xml("{0}", cells)), results, list(sources), verdicts)


block_templates = lru_cache(maxsize=64)(BlockTemplates)
