"""Accounts for what a table of power holds beside the figures that were taken from it."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress

from ...declarations.problems import BadValue, quoted
from ...declarations.values import quantities as q
from ..found import Settings
from .cells import is_nothing
from .cross_checks import ROUNDING_DB
from .finding import FoundTable, where
from .headings import unit_of
from .mode_row import ModeRow
from .printed import result_in

_POWER = re.compile(r"(?<![\w.,])([-−]?\d+(?:[.,]\d+)?) ?(dBm|dBW|mW|W)\b(?! ?/)")
_UNIT_FIRST = re.compile(r"\((dBm|mW)\)[ :=]*([-−]?\d+(?:[.,]\d+)?)")
_EXPLAINED = re.compile(
    r"(?i)limit|threshold|sensitiv|receiv|suppl|consum|densit|\bpsd\b|/ ?(?:c?m|[km]hz)"
)
_RADIATED = re.compile(r"(?i)\be\.?i?\.?r\.?p|radiated|gain")


def _highest_dbm(rows: Iterable[Settings], *, radiated: bool) -> float:
    """Gives the highest power that was taken, with its tolerance."""
    found = [-1e9]
    for settings in rows:
        for key in settings.keys() & {"power", "eirp", "erp"}:
            with suppress(BadValue):
                level = q.read_power(str(settings[key]))
                spread_db = q.read_tolerance_db(str(settings.get("tolerance", "0 dB")))
                found.append(level.level_db + (level.tolerance_db or spread_db))
                if radiated and key == "power":
                    found[-1] += max(0, q.read_gain_dbi(str(settings.get("gain", "0 dBi"))))
    return max(found)


def has_higher_power(text: str, rows: Iterable[Settings], about: str = "") -> bool:
    """Tells whether a text gives more power than any row, and does not say why it may."""
    if _EXPLAINED.search(about or text):
        return False
    levels_dbm = []
    for number, unit in _POWER.findall(_UNIT_FIRST.sub(r"\2 \1", text[:500])):
        with suppress(BadValue):
            levels_dbm.append(q.read_power(f"{number.replace(',', '.')} {unit}").level_db)
    is_radiated = bool(_RADIATED.search(about or text))
    return (
        bool(levels_dbm)
        and max(levels_dbm) > _highest_dbm(rows, radiated=is_radiated) + ROUNDING_DB
    )


def spare_in(table: FoundTable, rows: Sequence[ModeRow], used: Collection[int]) -> Iterator[str]:
    """`used` are the positions of the columns that the rows were read from."""
    by_line: dict[int, list[Settings]] = {}
    for row in rows:
        by_line.setdefault(row.line, []).append(row.settings)
    read = [(line, cells) for line, cells in table.rows if line in by_line]
    for line, cells in read if table.grid.delimiter else ():
        if len(cells) <= max(used):
            yield (
                f"The row in {where(table.grid, line)} has fewer cells than the header, so its "
                "figures may stand under the wrong headings."
            )
    for column in table.header.columns:
        # A column that has a role has been held against the power already.
        if column.role or result_in(column.heading):
            continue
        unit = unit_of(column.heading, "power")
        for line, cells in read:
            if has_higher_power(f"{column.cell(cells)} {unit}", by_line[line], column.heading):
                yield (
                    f"In {where(table.grid, line)}, {quoted(column.heading)} is higher than the "
                    "power that was taken."
                )
                break


def unread_results(table: FoundTable, rows: Sequence[ModeRow]) -> Iterator[str]:
    """Finds the printed results that are no plain number, such as "<0.2"."""
    cells_in = dict(table.rows)
    for column in table.header.columns:
        if not column.role and result_in(column.heading) in ("density", "field", "ratio", "sum"):
            for row in rows:
                cell = column.cell(cells_in.get(row.line, []))
                is_read = any(each.heading == column.heading for each in row.printed)
                if not (is_read or is_nothing(cell)) and re.search(r"\d", cell):
                    heading = quoted(column.heading)
                    yield f"{row.where}: {quoted(cell)} under {heading} was not read."
                    break
