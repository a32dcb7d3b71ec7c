"""Turns a data sheet's table of parameters, with Min, Typ, Max and Unit, into a table of power."""

import re

from ..document import TextGrid
from .headings import POWER_ROLES, column_of

_STATISTIC = re.compile(r"(?i)(?:min|typ|max)\w*\.?|value")


def with_powers_headed(grid: TextGrid) -> TextGrid:
    """The rows of power get a header of their own. Every other row becomes a line of text."""
    rows, prose = dict(grid.rows), grid.prose
    unit_at: int | None = None
    figures: list[int] = []
    parameter = unit = ""
    for line, cells in grid.rows.items():
        units = [index for index, cell in enumerate(cells) if cell.lower() in ("unit", "units")]
        statistics = [index for index, cell in enumerate(cells) if _STATISTIC.fullmatch(cell)]
        if units and statistics and statistics[0]:
            unit_at, figures, parameter, unit = units[0], statistics, "", ""
            rows[line] = [
                f"Power {cell}" if index in figures else "Mode" if index < figures[0] else cell
                for index, cell in enumerate(cells)
            ]
        elif unit_at is not None and line not in prose and len(cells) > unit_at:
            parameter, unit = cells[0] or parameter, cells[unit_at] or ("" if cells[0] else unit)
            is_level = re.fullmatch(r"dBm|m?W", unit) and any(cells[index] for index in figures)
            if is_level and (
                column_of(0, parameter, {}).role in POWER_ROLES or _is_mode(parameter, unit)
            ):
                rows[line] = [
                    f"{cell} {unit}" if index in figures and cell[-1:].isdigit() else cell
                    for index, cell in enumerate(cells)
                ]
            else:
                rows[line] = [" ".join(filter(None, cells))]
        elif sum(map(bool, cells)) > 1 or line in prose:
            unit_at = None
    return grid._replace(rows=rows)


def _is_mode(parameter: str, unit: str) -> bool:
    """Any level in dBm is taken to be sent, unless its name says otherwise."""
    others = r"(?i)sensitiv|receiv|\brx\b|input|spurious|harmonic|block|rssi|leak"
    return unit == "dBm" and not re.search(others, parameter)
