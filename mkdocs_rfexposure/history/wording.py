"""Differences in words, for a diff and for a page's revision table."""

from collections.abc import Iterable

from ..exhibit.words import least_cm, ratio_text
from ..filing.snapshot import Difference, Figure
from ..rules import RULE_SETS
from .comparison import LEAST_DISTANCE

REVIEW = "Exposure has grown, so this change needs review:"
_NAMED_AT_MOST = 4
# Fingerprints and the JSON hold the names on the left.
_TRADE_WORDS = {
    "on together": "simultaneous transmission",
    LEAST_DISTANCE: "minimum distance",
    "contains": "contained IDs",
}


def _text(name: str, figure: Figure) -> str:
    if figure is None or isinstance(figure, str):
        return figure or "none"
    return least_cm(figure) if name == LEAST_DISTANCE else ratio_text(figure)


def grouped(differences: Iterable[Difference], mode_count: int) -> list[tuple[str, str, str]]:
    """What changed, before and after. Modes that changed alike share a line."""
    subjects: dict[tuple[str | None, str, bool, str, str], list[str]] = {}
    for d in differences:
        key = d.rules, d.name, bool(d.subject), _text(d.name, d.before), _text(d.name, d.after)
        subjects.setdefault(key, []).append(d.subject)
    lines = []
    for (rules, name, of_modes, before, after), found in subjects.items():
        who = ", ".join(found[:_NAMED_AT_MOST])
        if len(found) > _NAMED_AT_MOST:
            who += f" and {len(found) - _NAMED_AT_MOST} more"
        if of_modes and rules is None and 1 < len(found) == mode_count:
            who = "all modes"
        what = " ".join(
            filter(None, (rules and RULE_SETS[rules].name, _TRADE_WORDS.get(name, name)))
        )
        if before != after:
            lines.append((f"{what} ({who})" if who else what, before, after))
    return lines
