"""What a file plainly says of the product, and of the rules that it was assessed under."""

import re
from collections.abc import Iterable, Sequence

from ...rules import RULE_SETS
from ..found import FoundRow

_IDENTITY = {
    "name": r"(?i)^(?:product|eut|equipment)(?: name| description)? ?:(.+)"
    r"|^(?:product|eut) (?:name|description) (.+)",
    "model": r"(?i)^(?:test )?model(?: name| no\.?| number)? ?:(.+)"
    r"|^model (?:name|no\.?|number) (.+)|^model (\S*\d\S*)$",
    "fcc_id": r"(?<![Cc]ontains )\bFCC ID ?:? ?([A-Z0-9][A-Z0-9-]{3,18})(?![\w-])",
    "ic_id": r"(?<![Cc]ontains )\b(?:IC|ISED)(?: ID)? ?:? ?(\d{3,6}[A-Z]?-[A-Z0-9-]{1,14})\b",
}
_USES = (
    ("population", "occupational", r"exposure category:? occupational(?: \(controlled\))?"),
    ("body", "extremity", r"part of the body:? extremit(?:y|ies)"),
)
_BEYOND_POWER = ("the size of a dish", "measured fields", "a lab's results")
_LONGEST = 80


def identity_in(lines: Iterable[str]) -> dict[str, str]:
    identity: dict[str, str] = {}
    for text in lines:
        for key, pattern in _IDENTITY.items():
            if match := re.search(pattern, text[:500].replace("\uff1a", ":")):
                value = next(filter(None, match.groups())).strip(" :")
                if 0 < len(value) <= _LONGEST and value.isprintable():
                    identity.setdefault(key, value)
    return identity


def use_in(lines: Iterable[str]) -> dict[str, str]:
    """Only a line that names no other choice counts, as these keys raise the limits."""
    return {
        key: value
        for text in lines
        for key, value, pattern in _USES
        if re.fullmatch(pattern, text, re.IGNORECASE)
    }


def beyond_power_in(lines: Iterable[str]) -> list[str]:
    """What one of our own reports rests on, where its table of power is not all."""
    stated = (text.lower() for text in lines if text.startswith("Assessed from "))
    return [words for text in stated for words in _BEYOND_POWER if words in text]


def rules_in(lines: Iterable[str], rows: Sequence[FoundRow]) -> tuple[str, ...]:
    text = " ".join(lines)
    # One market's report may cite another's tables, so the standard on its cover comes first.
    if named := [i for i, each in RULE_SETS.items() if f"Standard {each.edition}" in text]:
        return tuple(named)
    printed = {figure.quantity for row in rows for figure in row.printed}
    rules = []
    if re.search(r"47 ?CFR|\bFCC\b(?! ID)|KDB ?447498|§ ?[12]\.1\d{3}", text):
        # Reports on power density cite D01 too, so it takes its index or its formula.
        has_index = "index" in printed or (
            "density" not in printed
            and re.search(r"√ ?\(?f", text)
            and not re.search(r"ERP ?20|D04", text)
        )
        rules.append("fcc-d01" if has_index and re.search(r"447498|D01", text) else "fcc")
    if re.search(r"RSS[ -]?102", text):
        issues = re.findall(r"(?i)RSS[ -]?102\W{0,4}issue ?(\d)", text)
        rules.append("ised-5" if set(issues) == {"5"} else "ised")
    if re.search(r"\bEN ?(?:IEC ?)?(?:62311|62479|50665|50663|50385)|1999/519", text) or (
        "field" in printed and not rules
    ):
        rules.append("eu")
    return tuple(rules)
