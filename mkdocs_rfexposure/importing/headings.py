"""Finds a table's header, and says what each column holds."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ..declarations.problems import BadValue, quoted, suggestion
from ..declarations.values import quantities as q
from .document import Grid

_POWER = r"(?:power|\bpwr\b|output)"
_TUNE_UP = r"tun(?:e|ing).?up"
_LOW, _HIGH = "low|start|from|min", "high|stop|end|to|max"
# The first pattern that a heading matches decides. An empty role means that it is ignored.
_ROLES = (
    ("", r"densit|\bmpe\b|\bratio|threshold|margin|verdict|\bsar\b|\bpth\b"),
    ("", r"\bpsd\b|dbm ?/ ?\d* ?[km]?hz"),
    ("", r"back.?off|setting|\bclass\b|scaling|consum|supply|\bdc\b|\bppm\b|(?:return|path) loss"),
    ("", rf"\bmin(?:imum)?\b.*(?:{_POWER}|{_TUNE_UP})|(?:{_POWER}|{_TUNE_UP}).*\bmin(?:imum)?\b"),
    # Distances that are results, or that are not to a person.
    ("", r"(?:safe|complian|calculat|required|measur|to.antenna).*(?:distance|separation)"),
    ("", r"\btest\w* distance|(?:body|head|hand|polari\w+|mismatch|wall) loss"),
    ("", r"(?:distance|separation) (?:between|of) (?:the )?antennas"),
    (
        "target",
        rf"{_POWER}.*(?:without|w/o|excl|before).*tol|{_TUNE_UP}.*target|target.*{_TUNE_UP}",
    ),
    ("tune_up", rf"{_TUNE_UP}.*limit|{_TUNE_UP}.*tol.*{_POWER}"),
    ("", r"limit|result"),
    ("duty_cycle", rf"^(?!.*{_POWER}).*duty"),
    ("separation", r"distance|separation"),
    ("eirp", r"\be\.? ?i\.? ?r\.? ?p\b"),
    ("erp", r"\be\.? ?r\.? ?p\b"),
    ("", rf"radiated.*{_POWER}|{_POWER}.*(?:radiated|(?<!power )gain)"),
    ("gain", r"\bgain"),
    ("cable_loss", rf"^(?!.*{_POWER}).*\bloss"),
    ("tune_up", rf"{_POWER}.*(?:incl|with|w/|\+).*tol|{_TUNE_UP}(?!.*tol)"),
    ("target", rf"(?:target|nominal|{_POWER}).*(?:±|\+/-).*tol"),
    ("tolerance", r"\btol|±"),
    ("measured_power", r"^(?!.*freq).*measured"),
    ("target", r"^(?!.*freq).*(?:target|nominal|\brated)"),
    ("power", rf"{_POWER}|conducted|\bp(?:out|max|tx)\b|^(?:max|total)\w*\W*(?:dbm|mw)"),
    ("low", rf"\b(?:{_LOW}|lowest|lower|fmin|flow)\b.*(?:freq|hz)|freq.*\b(?:{_LOW})\b"),
    ("high", rf"\b(?:{_HIGH}|highest|upper|fmax|fhigh)\b.*(?:freq|hz)|freq.*\b(?:{_HIGH})\b"),
    ("", r"width|\bbw\b|spacing"),
    ("frequency", r"freq|[kmg]hz\W*$"),
    ("mode", r"\bmode\b|modulation|^name$"),
    ("radio", r"radio|technology|transmitter"),
    ("band", r"\bband\b"),
    ("type", r"^type$|standard|protocol"),
)
IGNORE = "ignore"
LABELS = ("radio", "type", "band", "mode")
POWER_ROLES = ("tune_up", "target", "power", "measured_power", "eirp", "erp")
DIMENSIONS = {
    **dict.fromkeys(POWER_ROLES, q.POWER),
    **dict.fromkeys(("frequency", "low", "high"), q.FREQUENCY),
    **{"gain": q.GAIN, "tolerance": q.TOLERANCE, "duty_cycle": q.DUTY},
    **{"cable_loss": q.LOSS, "separation": q.DISTANCE},
}
_CHOOSABLE = [*dict.fromkeys(role for role, _ in _ROLES if role), IGNORE]
_HEADER_ROWS_AT_MOST = 3


class Column(NamedTuple):
    position: int
    heading: str
    role: str
    unit: str

    def cell(self, cells: list[str]) -> str:
        return cells[self.position] if self.position < len(cells) else ""


@dataclass(frozen=True)
class Header:
    lines: list[int]
    columns: list[Column]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns if column.role}


def _unit(heading: str, role: str) -> str:
    """The one unit that the heading names, in brackets or failing that in its words."""
    if role not in DIMENSIONS:
        return ""
    heading = heading.replace("\u03bc", "u")
    # "in" and "w/" are words before they are units, as in "Distance in air".
    words = re.sub(r"\bin (?=\w)|\bw/o?", "", heading, flags=re.IGNORECASE)
    for text in (" ".join(re.findall(r"[(\[][^)\]]*", words)), words):
        units = {_symbol(word, role) for word in re.findall(r"[^\W\d_]+|%", text)} - {""}
        if units:
            return units.pop() if len(units) == 1 else ""
    return ""


def _symbol(word: str, role: str) -> str:
    """Also the units that do not fit, so that the message can say why."""
    if word.startswith("M") and word.upper() == "MW":
        return "MW"
    return DIMENSIONS[role].symbol(word) or {"db": "dB", "dbm": "dBm"}.get(word.lower(), "")


def _by_content(column: Column, first_row: list[str], chosen: dict[str, str]) -> Column:
    """Labs write "17±1" under "Tune-up tolerance", which is a target with its tolerance."""
    has_level = re.search(r"\d\D{0,4}(?:±|\+/?-)", column.cell(first_row))
    if column.role == "tolerance" and has_level and column.heading.casefold() not in chosen:
        role = "" if set(chosen.values()) & set(POWER_ROLES) else "target"
        return column._replace(role=role, unit=_unit(column.heading, role))
    return column


def _column(index: int, heading: str, chosen: dict[str, str]) -> Column:
    plain = unicodedata.normalize("NFKC", heading[:200]).replace("_", " ")
    role = next((role for role, pattern in _ROLES if re.search(pattern, plain.lower())), "")
    if role in chosen.values() or (role in POWER_ROLES and set(chosen.values()) & set(POWER_ROLES)):
        role = ""
    role = chosen.get(heading.casefold(), role).replace(IGNORE, "")
    return Column(index, heading, role, _unit(plain, role))


def _has_figures(cells: Sequence[str]) -> bool:
    return any(re.match(r"[-+−±]? ?[.,]?\d", cell) for cell in cells)


def _joined(rows: Sequence[list[str]]) -> list[str]:
    """A heading that spans columns stands over the first of them only."""
    headings, above = [], ""
    for top, *below in zip_longest(*rows, fillvalue=""):
        above = top or (above if any(below) else "")
        # One that has a unit of its own does not span a column with another.
        spans = top or not re.search(r"[(\[]", above) or not re.match(r"[(\[]", "".join(below))
        headings.append(" ".join(dict.fromkeys(filter(None, (above if spans else "", *below)))))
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
        columns = [_column(i, heading, chosen) for i, heading in enumerate(headings)]
        first_row = grid.rows[below[count]]
        header = Header(own, [_by_content(column, first_row, chosen) for column in columns])
        names_columns = sum(bool(column.role) for column in top) >= min(len(own), 2)
        if names_columns and len(header.roles) > 1 and header.roles & set(POWER_ROLES):
            return header
    return None
