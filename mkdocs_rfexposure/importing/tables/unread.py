"""Reports the figures outside the tables of power that may be a power."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...declarations.problems import quoted
from ..document import TextGrid
from .cells import is_figure
from .finding import Contents, is_report, where
from .printed import result_in

_STRAY_POWER = re.compile(r"(?i)^(?!.*(?:limit|threshold|sensitiv|=)).*(?:\d ?|\()dBm\b")


class Unread(NamedTuple):
    remark: str
    line: str = ""
    """This is the text itself, if its powers can be held against those that were taken."""


def unread(grid: TextGrid, contents: Contents) -> Iterator[Unread]:
    others = [table for table in contents.tables if not table.has_power]
    in_tables = {line for table in others for line, _ in table.rows}
    for line, text in contents.text:
        has_figures = sum(map(is_figure, grid.rows[line])) > 1
        is_stray = has_figures and not is_report(grid) and line not in in_tables
        if is_stray or _STRAY_POWER.search(text[:500]):
            remark = f"No power was read from {where(grid, line)}: {quoted(text)}."
            yield Unread(remark, "" if is_stray else text)
    for table in others:
        # A report's tables of limits, equipment and revisions name no modes.
        if is_report(grid) and not table.header.roles & {"mode", "band", "channel"}:
            continue
        for column in table.header.columns:
            is_unknown = not column.role and not result_in(column.heading)
            if is_unknown and any(is_figure(column.cell(cells)) for _, cells in table.rows):
                yield Unread(
                    f"No power was read from the table in {where(grid, table.header.lines[0])}. "
                    f"If {quoted(column.heading)} is one, add Power and its unit to that heading."
                )
