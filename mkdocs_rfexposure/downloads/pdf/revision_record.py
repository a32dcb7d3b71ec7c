"""A report's revision record, from the revisions that git knows.

It names what changed, and gives no figure: an earlier distance or gain could be read as a
permission, and a result may be another market's.
"""

import re
from collections.abc import Iterator, Sequence

from ...declarations.model.paperwork import ReportRevision
from ...exhibit.grants import GRANT, grant_word
from ...history.revisions import Revision
from ...rules import RULE_SETS

_CHANGE = re.compile(r"(?P<name>[^(:]+?)(?: \((?P<scope>[^)]*)\).*?)?: .* → ", re.DOTALL)
_CANADIAN_IDS = ("HVIN", "PMN", "FVIN")


def _changed(revision: Revision, rule_id: str) -> Iterator[str]:
    for line in revision.inputs:
        change = _CHANGE.match(line)
        if change is None:
            yield "others"
        elif change["scope"] == rule_id or change["scope"] not in RULE_SETS:
            name = change["name"]
            if name.endswith(" ID") or name in _CANADIAN_IDS:
                yield "identifiers"
            elif name.lower() == GRANT:
                yield grant_word([rule_id])
            else:
                yield name if name.split()[0].isupper() else name[0].lower() + name[1:]


def _change(revision: Revision, rule_id: str) -> str:
    if not revision.results:
        return f"{revision.inputs[0]}."
    names = ", ".join(dict.fromkeys(_changed(revision, rule_id)))
    return f"Changed: {names}." if names else "No change under this standard."


def recorded(history: Sequence[Revision], rule_id: str) -> list[ReportRevision]:
    """Oldest first, and numbered from 1."""
    numbered = enumerate(reversed(history), 1)
    return [ReportRevision(str(n), r.date, _change(r, rule_id)) for n, r in numbered]
