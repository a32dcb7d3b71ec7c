"""Finds a table's header, and says what each column holds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..declarations import quantities as q
from ..declarations.numbers import normalise
from ..declarations.problems import BadValue, quoted, suggestion
from .reading import Grid

# The first pattern that a heading matches decides. An empty role marks a result, which is ignored.
_ROLES = (
    (
        "",
        r"limit|threshold|densit|\bmpe\b|\bratio|result|margin|verdict|\bsar\b|\bpsd\b|\bpth\b|back.?off|setting|\bclass\b",
    ),
    ("duty_cycle", r"duty"),
    ("cable_loss", r"\bloss"),
    ("separation", r"distance|separation"),
    ("eirp", r"\be\.? ?i\.? ?r\.? ?p\b"),
    ("erp", r"\be\.? ?r\.? ?p\b"),
    ("gain", r"\bgain"),
    ("tune_up", r"(?:power|pwr|output).*(?:incl|with|\+).*tol|tune.?up(?!.*tol)"),
    ("tolerance", r"\btol|±"),
    ("measured_power", r"measured"),
    ("target", r"target|nominal|rated"),
    ("power", r"power|\bpwr\b|output|conducted|\bp(?:out|max|tx)\b"),
    (
        "low",
        r"\b(?:low|lowest|lower|start|from|min|fmin|flow)\b.*(?:freq|hz)|freq.*\b(?:low|start|from|min)\b",
    ),
    (
        "high",
        r"\b(?:high|highest|upper|stop|end|to|max|fmax|fhigh)\b.*(?:freq|hz)|freq.*\b(?:high|stop|end|to|max)\b",
    ),
    ("", r"width|\bbw\b|spacing"),
    ("frequency", r"freq|[kmg]hz\W*$"),
    ("mode", r"\bmode\b|modulation|^name$"),
    ("radio", r"radio|technology|transmitter"),
    ("band", r"\bband\b"),
    ("type", r"^type$|standard|protocol"),
)
POWER_ROLES = ("tune_up", "target", "power", "measured_power", "eirp", "erp")
DIMENSIONS = {
    **dict.fromkeys(POWER_ROLES, q.POWER),
    **dict.fromkeys(("frequency", "low", "high"), q.FREQUENCY),
    **{"gain": q.GAIN, "tolerance": q.TOLERANCE, "duty_cycle": q.DUTY},
    **{"cable_loss": q.LOSS, "separation": q.DISTANCE},
}
_CHOOSABLE = [role for role, _ in _ROLES if role]
_HEADER_ROWS_AT_MOST = 3


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: str
    unit: str


@dataclass(frozen=True)
class Header:
    first_line: int
    last_line: int
    columns: list[Column]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns if column.role}


def _unit(heading: str, role: str) -> str:
    """The last word that is a unit of the column's quantity, or whatever stands in brackets."""
    if role not in DIMENSIONS:
        return ""
    words = re.findall(r"[^\W\d_]+|%", heading)
    # "in" is a word before it is a unit, as in "Distance in cm".
    for word in reversed(words):
        try:
            DIMENSIONS[role].converter(normalise(word), heading)
        except BadValue:
            if word.upper() == "MW" or word.lower() in ("db", "dbm"):
                return str(word)
        else:
            return str(word)
    return ""


def _column(index: int, heading: str, chosen: dict[str, str]) -> Column:
    plain = unicodedata.normalize("NFKC", heading[:200]).replace("_", " ")
    role = next((role for role, pattern in _ROLES if re.search(pattern, plain.lower())), "")
    if role in chosen.values() or (role in POWER_ROLES and set(chosen.values()) & set(POWER_ROLES)):
        role = ""
    role = chosen.get(heading.casefold(), role)
    return Column(index, heading, role, _unit(plain, role))


def _has_figures(cells: Sequence[str]) -> bool:
    return any(re.match(r"[-+−±]? ?[.,]?\d", cell) for cell in cells)


def _joined(rows: Sequence[list[str]]) -> list[str]:
    """A heading that spans columns stands over the first of them only."""
    headings, above = [], ""
    for top, *below in zip_longest(*rows, fillvalue=""):
        above = top or (above if any(below) else "")
        headings.append(" ".join(dict.fromkeys(filter(None, (above, *below)))))
    return headings


def chosen_columns(options: Sequence[str]) -> dict[str, str]:
    """From `--column KEY=HEADING`, the role of each heading."""
    chosen = {}
    for option in options:
        role, _, heading = option.partition("=")
        if role not in _CHOOSABLE or not heading:
            raise BadValue(
                f"--column {quoted(option)} is not KEY=HEADING. {suggestion(role, _CHOOSABLE)}"
            )
        chosen[" ".join(heading.split()).casefold()] = role
    return chosen


def find_header(grid: Grid, chosen: dict[str, str]) -> Header | None:
    """The first rows without figures that name a power column and at least one other."""
    lines = list(grid.rows)
    for start, line in enumerate(lines):
        if sum(map(bool, grid.rows[line])) < 2 or _has_figures(grid.rows[line]):
            continue
        below = lines[start + 1 : start + _HEADER_ROWS_AT_MOST + 1]
        count = next((i for i, other in enumerate(below) if _has_figures(grid.rows[other])), None)
        if count is None:
            continue
        # Title rows such as "Model: X" also have two cells, but name no column.
        top = [_column(i, heading, chosen) for i, heading in enumerate(grid.rows[line])]
        own = [line, *(other for other in below[:count] if any(grid.rows[other][1:]))]
        headings = _joined([grid.rows[each] for each in own])
        header = Header(line, own[-1], [_column(i, h, chosen) for i, h in enumerate(headings)])
        names_columns = sum(bool(column.role) for column in top) >= min(len(own), 2)
        if names_columns and len(header.roles) > 1 and header.roles & set(POWER_ROLES):
            return header
    return None


def columns_by_role(header: Header) -> dict[str, Column]:
    """One column for each role. Where a figure stands in two units, the one in decibels."""
    found = {}
    for role in header.roles:
        columns = [column for column in header.columns if column.role == role]
        best = min(_preference(column) for column in columns)
        first, *rivals = (column for column in columns if _preference(column) == best)
        if rivals and role in DIMENSIONS and role not in ("eirp", "erp", "measured_power"):
            raise BadValue(
                f"both {quoted(first.heading)} and {quoted(rivals[0].heading)} could be the "
                f'{role.replace("_", " ")}. Choose one with --column "{role}={first.heading}".'
            )
        found[role] = first
    return found


def _preference(column: Column) -> int:
    unit = column.unit.lower()
    return 0 if unit in ("dbm", "dbi") else 1 if unit.startswith("db") else 2
