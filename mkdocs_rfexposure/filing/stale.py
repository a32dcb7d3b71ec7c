"""Which documents no longer say what they said at a filing."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..declarations.model.resolved_inputs import CONTAINS
from .radio_bands import bands_of
from .snapshot import Difference, Entry, Snapshot, differs

EXHIBIT, MANUAL, LABEL = "exhibit", "manual", "label"
_ON_THE_LABEL = ("FCC ID", "IC ID", CONTAINS)
# A manual states these beside the conditions that the results hold.
_IN_THE_MANUAL = ("duty cycle", "on together", "population", "body region")


def _is_same(before: Any, after: Any) -> bool:
    """A record may lack fields that came later, and a manual does not say what limits a gain."""
    if isinstance(before, dict) and isinstance(after, dict):
        return all(_is_same(before[key], after.get(key)) for key in before if key != "limited_by")
    if isinstance(before, list) and isinstance(after, list):
        return len(before) == len(after) and all(map(_is_same, before, after))
    return not differs(before, after)


def _with_a_duty(side: Snapshot) -> set[tuple[str, ...]]:
    always_on = "100 %"
    return {
        s for s, listed in side.inputs.items() if listed.get("duty cycle", always_on) != always_on
    }


def _conditions(side: Snapshot) -> list[Entry | None]:
    return [results.get("conditions") for results in side.results.values()]


def stale_documents(
    before: Snapshot, after: Snapshot, changes: Sequence[Difference], *, lists_powers: bool
) -> Iterator[str]:
    """This is for a device that is not as filed. Some manuals list each band and its power."""
    yield EXHIBIT
    names = {change.name for change in changes}
    if (
        not _is_same(_conditions(before), _conditions(after))
        or names.intersection(_IN_THE_MANUAL)
        or _with_a_duty(before) != _with_a_duty(after)
        or (lists_powers and bands_of(before.inputs) != bands_of(after.inputs))
    ):
        yield MANUAL
    if names.intersection(_ON_THE_LABEL):
        yield LABEL
