"""A device's inputs and results as plain data, and how the inputs of two differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose
from typing import Any

from ..declarations.model.resolved_inputs import Listing, declared_radio
from ..declarations.model.view import PUBLIC, WORKERS
from ..formula.arithmetic import RELATIVE_TOLERANCE

Figure = float | str | None
Entry = Mapping[str, Any]
"""An object of the results JSON. One from a record may lack fields that came later."""


@dataclass(frozen=True)
class Snapshot:
    inputs: Listing
    results: Mapping[str, Entry]
    """The keys are the ids of rule sets."""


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
    """Names a mode or a set of the results."""
    is_set = "radios" in entry
    name = " + ".join(sorted(entry["radios"])) if is_set else f"{entry['radio']} {entry['mode']}"
    return f"{name} ({entry['population']})" if entry.get("population") else name


def listed_subjects(listing: Listing) -> dict[tuple[str, ...], str]:
    """Gives each mode's inputs the name that its results have, and the device's an empty one."""
    names: dict[tuple[str, ...], str] = {(): ""}
    for radio, mode in filter(None, listing):
        names[radio, mode] = subject_of({"radio": radio, "mode": mode})
        public = declared_radio(radio)
        if public != radio and (public, mode) in listing:
            for name, population in ((public, PUBLIC), (radio, WORKERS)):
                entry = {"radio": public, "mode": mode, "population": population}
                names[name, mode] = subject_of(entry)
    return names


def input_differences(old: Listing, new: Listing) -> Iterator[Difference]:
    labels = listed_subjects(old | new)
    for subject in new | old:
        label = labels[subject]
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


def particular_differences(old: Listing, new: Listing) -> Iterator[Difference]:
    """Compares only the modes that both have, since the inputs already show any other."""
    common = [subject for subject in new if subject in old]
    return input_differences({s: old[s] for s in common}, {s: new[s] for s in common})
