"""Writes a block of workings a whole row at a time.

Most of a workbook's cells are here. A row's XML depends on the plan alone, apart from its row
numbers and results, so devices of any size share one template for it.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from ...formula.expression import DEVICE, Gather, Step
from ...formula.number import Sheet
from ...formula.spreadsheet import cell_formula
from .cell_xml import KINDS, RowTemplate, formula_cell, row_numbers
from .checks_sheet import guard
from .frame import STYLE_IDS
from .grid import Grid
from .plan import LABEL_COLUMNS, Block, Plan, cell_style
from .tab import Tab


class _RowTemplate(NamedTuple):
    text: RowTemplate
    """Its fields: the row, the labels, each step's kind and result, and then the `sources`."""
    sources: list[Step | Gather]
    """A step stands for the row that is read in the block which it opens."""
    results: list[Step]
    verdicts: list[Step]


@lru_cache(maxsize=4096)
def _row_template(plan: Plan, block: Block) -> _RowTemplate:
    tab, sources = plan.places[block.steps[0]].tab, dict[Step | Gather, str]()
    first_source = 1 + LABEL_COLUMNS + 2 * len(block.steps)

    def field(source: Step | Gather) -> str:
        return sources.setdefault(source, f"{{{first_source + len(sources)}}}")

    def address(source: Step | Gather) -> str:
        if isinstance(source, Gather):
            return field(source)
        place, fixed = plan.places[source], "$" * (source.level == DEVICE)
        prefix = "" if place.tab == tab else f"{quote_sheetname(place.tab)}!"
        return f"{prefix}{fixed}{xl_col_to_name(place.column)}{fixed}{field(place.opener)}"

    cells = [
        f'<c r="{xl_col_to_name(column)}{{0}}" s="{STYLE_IDS["label"]}"{{{column + 1}}}'
        for column in range(LABEL_COLUMNS)
    ]
    verdicts = [step for step in block.steps if step.style == "verdict"]
    for index, step in enumerate(block.steps):
        formula, kind = cell_formula(step.formula, address), 1 + LABEL_COLUMNS + 2 * index
        cells.append(
            formula_cell(
                xl_col_to_name(LABEL_COLUMNS + index) + "{0}",
                guard(formula) if step in verdicts else formula,
                f"{{{kind}}}",
                f"{{{kind + 1}}}",
                cell_style(step),
            )
        )
    text = f'<row r="{{0}}">{"".join(cells)}</row>'
    results = [plan.originals.get(step, step) for step in block.steps]
    return _RowTemplate(RowTemplate(text), list(sources), results, verdicts)


def write_workings(
    tab: Tab, block: Block, grid: Grid, sheet: Sheet, labels: Sequence[Sequence[str]]
) -> None:
    """`labels` are columns from `Tab.contents`."""
    template = _row_template(grid.plan, block)
    top, size = grid.spots[block.steps[0]].row, sheet.layout.sizes[block.level]
    fields: list[Iterable[str]] = [row_numbers(top, size), *labels]
    kind_of, stored = KINDS.__getitem__, tab.results.__getitem__
    for step in template.results:
        column = sheet[step]
        fields += map(kind_of, map(type, column)), map(stored, column)
    for source in template.sources:
        if isinstance(source, Gather):
            fields.append(grid.gathered(source, block.level, tab.name))
        elif source.level == DEVICE:
            fields.append(row_numbers(grid.spots[source].row, 1) * size)
        else:
            fields.append(row_numbers(grid.spots[source].row, size))
    tab.whole_rows(top, size, template.text.rows(*fields))
    tab.verdict_ranges += [grid.spots[step].cells(size) for step in template.verdicts]
