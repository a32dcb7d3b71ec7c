"""Fills a block of workings with a device's rows."""

from collections.abc import Sequence

from ...formula.expression import DEVICE, Gather
from ...formula.number import Sheet
from .block_templates import Rows
from .cell_xml import row_numbers
from .grid import Grid
from .plan import Block
from .tab import Tab


def workings_xml(
    tab: Tab, block: Block, rows: Rows, grid: Grid, sheet: Sheet, labels: Sequence[Sequence[str]]
) -> str:
    """`labels` are columns of `Tab.content`."""
    size = sheet.sizes[block.level]
    fields = [
        row_numbers(grid.tops[block], size),
        *labels,
        *tab.results.fields(map(sheet.__getitem__, rows.results)),
    ]
    for source in rows.sources:
        if isinstance(source, Gather):
            fields.append(grid.gathered(source, block.level, tab.name))
        elif source.level == DEVICE:
            fields.append(row_numbers(grid.tops[source], 1) * size)
        else:
            fields.append(row_numbers(grid.tops[source], size))
    return rows.template.filled(*fields)
