"""The ways in which exposure has grown from one snapshot to another.

A reason names only what the later one has, so it never gives away what a draft held.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from ..declarations.model.device import ModeKey
from ..declarations.model.resolved_inputs import Listing
from ..graph.verdicts import Verdict
from ..rules import inputs as given
from ..rules.antenna_gain import Span
from . import listed_figures as listed
from .snapshot import Entry, Snapshot, differs, listed_subjects, subject_of

Reasons = Iterator[tuple[str, str]]
"""Each pair is a subject, and what has grown in it."""

_PASSING = [verdict.value for verdict in Verdict if verdict.passes]
_DEVICE = "the device"
_HIGHER_GAIN = f"its {given.GAIN_DBI.worse_words}"
_RISING = {
    "power_mw": "its available power is higher",
    "eirp_mw": "its EIRP is higher",
    "gain_dbi": _HIGHER_GAIN,
    "ratio": "its ratio is higher",
}


def _rose(before: object, after: object) -> bool:
    if isinstance(before, int | float) and isinstance(after, int | float):
        return after > before and differs(before, after)
    return False


def _stopped_passing(before: Entry, after: Entry) -> bool:
    return before.get("verdict") in _PASSING and after["verdict"] not in _PASSING


def _gain_rose(before: Sequence[float], after: Sequence[float]) -> bool:
    if len(before) == len(after):
        return any(map(_rose, before, after))
    return _rose(max(before), max(after))


def _is_worse(declared: given.DeclaredInput, before: object, after: object) -> bool:
    return _rose(before, after) if declared.worse is given.HIGHER else _rose(after, before)


def _worse_inputs(before: listed.ListedInputs, after: listed.ListedInputs) -> Iterator[str]:
    """Finds what a result would hide, such as more power at less duty, or a higher lab result."""
    for declared in given.INPUTS:
        # The tolerance is read as part of the power.
        if declared.worse and declared is not given.TOLERANCE_DB:
            old, new = (listed.figures_of(declared, side) for side in (before, after))
            if any(_is_worse(declared, old.get(key), value) for key, value in new.items()):
                yield f"its {declared.worse_words}"


def _new_ranges_or_antennas(
    before: listed.ListedInputs, after: listed.ListedInputs
) -> Iterator[str]:
    old_spans = listed.spans(before)
    if not all(any(old.holds(span) for old in old_spans) for span in listed.spans(after)):
        yield "it covers new frequencies"
    old_dbi, new_dbi = map(listed.antenna_gains_dbi, (before, after))
    old_types, new_types = map(listed.antenna_types, (before, after))
    if 0 < len(old_dbi) < len(new_dbi) or (old_types and new_types - old_types):
        yield "it has a new antenna"
    if any(gains not in old_dbi for gains in new_dbi) and any(map(_gain_rose, old_dbi, new_dbi)):
        yield _HIGHER_GAIN


def _input_growth(before: Listing, after: Listing) -> Reasons:
    for subject, name in listed_subjects(after).items():
        old, new = before.get(subject), after[subject]
        if old is None:
            yield name, "it is new"
        elif old != new:
            reasons = chain(_new_ranges_or_antennas(old, new), _worse_inputs(old, new))
            yield from ((name or _DEVICE, reason) for reason in reasons)


def _for_population(earlier: Sequence[Entry], entry: Entry) -> Sequence[Entry]:
    """Picks the entries for the same population, or all where only one side has populations."""
    return [old for old in earlier if old.get("population") == entry.get("population")] or earlier


def _mode_growth(before: Entry, after: Entry) -> Reasons:
    earlier: dict[ModeKey, list[Entry]] = {}
    for mode in before["modes"]:
        earlier.setdefault(ModeKey(mode["radio"], mode["mode"]), []).append(mode)
    for mode in after["modes"]:
        subject = subject_of(mode)
        namesakes = earlier.get(ModeKey(mode["radio"], mode["mode"]), [])
        for old in _for_population(namesakes, mode):
            for field, reason in _RISING.items():
                if _rose(old.get(field), mode.get(field)):
                    yield subject, reason
            separation = given.OWN_SEPARATION_CM
            if _is_worse(separation, old.get("separation_cm"), mode.get("separation_cm")):
                yield subject, f"its {separation.worse_words}"
            # A larger dish has a longer near field, which a solved separation hides from the ratio.
            if mode.get("details") and _rose(old.get("min_distance_cm"), mode["min_distance_cm"]):
                yield subject, "it needs a greater distance"
            if _stopped_passing(old, mode):
                yield subject, "it no longer passes"


def _set_growth(before: Entry, after: Entry) -> Reasons:
    for together in after["sets"]:
        subject, radios = subject_of(together), set(together["radios"])
        covering = [old for old in before["sets"] if radios <= set(old["radios"])]
        same = [old for old in covering if radios == set(old["radios"])]
        covering = list(_for_population(same or covering, together))
        if not covering:
            yield subject, "their simultaneous transmission is new"
            continue
        if all(_rose(old.get("sum"), together["sum"]) for old in covering):
            yield subject, "the sum is higher"
        if all(_stopped_passing(old, together) for old in covering):
            yield subject, "it no longer passes"


def _span(antenna: Entry) -> Span:
    return Span(antenna["low_mhz"], antenna["high_mhz"])


def _allowed_growth(before: Entry, after: Entry) -> Reasons:
    if not (before.get("conditions") and after.get("conditions")):
        return
    earlier: dict[str, list[Entry]] = {}
    for antenna in before["conditions"]["antennas"]:
        earlier.setdefault(antenna["radio"], []).append(antenna)
    for antenna in after["conditions"]["antennas"]:
        radio, span, kind = antenna["radio"], _span(antenna), (antenna["type"] or "").casefold()
        in_band = [old for old in earlier.get(radio, ()) if _span(old).overlaps(span)]
        alike = [old for old in in_band if (old["type"] or "").casefold() in ("", kind)]
        # A type that is only left unsaid is held against those that were named.
        alike = alike if alike or kind else in_band
        whole_dbi = [old["max_gain_dbi"] for old in alike if _span(old).holds(span)]
        least_dbi = min((old["max_gain_dbi"] for old in alike), default=None)
        if in_band and not alike:
            yield radio, "a new type of antenna is allowed"
        elif _rose(max(whole_dbi, default=least_dbi), antenna["max_gain_dbi"]):
            yield radio, "a higher antenna gain is allowed"


def growth(before: Snapshot, after: Snapshot) -> list[str]:
    """Compares under the rule sets that both have. Subjects that grew alike share a line."""
    found = list(_input_growth(before.inputs, after.inputs))
    for rule_id, new in after.results.items():
        if old := before.results.get(rule_id):
            found += chain(_mode_growth(old, new), _set_growth(old, new), _allowed_growth(old, new))
            if not found and _stopped_passing(old, new):
                found.append((_DEVICE, "it no longer passes"))
    reasons: dict[str, dict[str, None]] = {}
    for subject, reason in found:
        reasons.setdefault(subject, {})[reason] = None
    subjects: dict[str, list[str]] = {}
    for subject, its_reasons in reasons.items():
        subjects.setdefault(", ".join(its_reasons), []).append(subject)
    return [f"{', '.join(names)}: {reason}" for reason, names in subjects.items()]
