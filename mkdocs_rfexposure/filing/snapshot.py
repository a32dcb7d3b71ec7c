"""A device's inputs and results as plain data, and how the inputs of two differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import isclose
from typing import Any

from ..declarations.model.resolved_inputs import Listing
from ..formula.arithmetic import RELATIVE_TOLERANCE

Figure = float | str | None
Entry = Mapping[str, Any]
"""An object of the results JSON. One from a record may lack fields that came later."""


@dataclass(frozen=True)
class Snapshot:
    inputs: Listing
    results: Mapping[str, Entry]
    """By rule set."""
    workers_radios: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Difference:
    """`subject` is empty for the whole device. `before` or `after` is None where there is none."""

    rules: str | None
    subject: str
    name: str
    before: Figure
    after: Figure


def differs(before: Figure, after: Figure) -> bool:
    if isinstance(before, int | float) and isinstance(after, int | float):
        return not isclose(before, after, rel_tol=RELATIVE_TOLERANCE)
    return before != after


def subject_of(entry: Entry) -> str:
    """Of a mode or a set."""
    is_set = "radios" in entry
    name = " + ".join(sorted(entry["radios"])) if is_set else f"{entry['radio']} {entry['mode']}"
    return f"{name} ({entry['population']})" if entry.get("population") else name


def listed_subject(subject: tuple[str, ...], workers_radios: Mapping[str, str]) -> str:
    """A mode's inputs go by the name of its results."""
    if not subject:
        return ""
    radio, mode = subject
    entry = {"radio": workers_radios.get(radio, radio), "mode": mode}
    if entry["radio"] in workers_radios.values():
        entry["population"] = "occupational" if radio in workers_radios else "general"
    return subject_of(entry)


def input_differences(
    old: Listing, new: Listing, workers_radios: Mapping[str, str]
) -> Iterator[Difference]:
    for subject in new | old:
        label = listed_subject(subject, workers_radios)
        if subject not in old or subject not in new:
            texts = (
                "; ".join(f"{k} {v}" for k, v in list(side[subject].items())[:2])
                if subject in side
                else None
                for side in (old, new)
            )
            yield Difference(None, label, "mode", *texts)
            continue
        for name in new[subject] | old[subject]:
            if old[subject].get(name) != new[subject].get(name):
                yield Difference(None, label, name, old[subject].get(name), new[subject].get(name))
