"""The ways in which exposure has grown from one snapshot to another.

A reason names only what the later one has, so it never gives away what a draft held.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from ..declarations.model.device import ModeKey
from ..declarations.model.resolved_inputs import Listing
from ..graph.verdicts import Verdict
from ..rules.antenna_gain import Span
from . import listed_figures as listed
from .snapshot import Entry, Snapshot, differs, listed_subject, subject_of

Reasons = Iterator[tuple[str, str]]
"""Each a subject, and what has grown in it."""

_PASSING = [verdict.value for verdict in Verdict if verdict.passes]
_DEVICE = "the device"
_HIGHER_GAIN = "its antenna gain is higher"
_RISING = {
    "power_mw": "its available power is higher",
    "eirp_mw": "its EIRP is higher",
    "gain_dbi": _HIGHER_GAIN,
    "ratio": "its ratio is higher",
}
_RISING_INPUTS = (
    ("measured E", "V/m", "its measured electric field is higher"),
    ("measured H", "A/m", "its measured magnetic field is higher"),
    ("bandwidth", "MHz", "its bandwidth is wider"),
)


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


def _declared_growth(before: listed.Inputs, after: listed.Inputs) -> Iterator[str]:
    """What a result would hide, such as more power at less duty, or a weaker second antenna."""
    old_spans, old_dbm = listed.spans(before), listed.tune_up_dbm(before)
    if not all(any(old.holds(span) for old in old_spans) for span in listed.spans(after)):
        yield "it covers new frequencies"
    # To the listing's six decimals, so that a sum of power and tolerance adds no noise.
    if any(
        round(level_dbm - old_dbm.get(key, level_dbm), 5) > 0
        for key, level_dbm in listed.tune_up_dbm(after).items()
    ):
        yield "its tune-up power is higher"
    if _rose(listed.duty_share(before), listed.duty_share(after)):
        yield "its duty cycle is higher"
    old_dbi, new_dbi = map(listed.antenna_gains_dbi, (before, after))
    old_types, new_types = map(listed.antenna_types, (before, after))
    if 0 < len(old_dbi) < len(new_dbi) or (old_types and new_types - old_types):
        yield "it has a new antenna"
    if any(gains not in old_dbi for gains in new_dbi) and any(map(_gain_rose, old_dbi, new_dbi)):
        yield _HIGHER_GAIN


def _reading_growth(before: listed.Inputs, after: listed.Inputs) -> Iterator[str]:
    """A ratio shows only the field that is nearer its limit."""
    for name, unit, reason in _RISING_INPUTS:
        old, new = (listed.figures(side.get(name, ""), unit) for side in (before, after))
        if any(map(_rose, old, new)):
            yield reason


def _dish_growth(before: listed.Inputs, after: listed.Inputs) -> Iterator[str]:
    """Each raises the density in some region, which need not be that of the separation."""
    old_m, old_percent, old_feeds_m = listed.dish_figures(before)
    new_m, new_percent, new_feeds_m = listed.dish_figures(after)
    if any(map(_rose, new_m, old_m)):
        yield "its dish is smaller"
    if any(map(_rose, reversed(old_percent), reversed(new_percent))):
        yield "its dish is more efficient"
    if any(map(_rose, new_feeds_m, old_feeds_m)):
        yield "its feed is smaller"


def _input_growth(before: Listing, after: Listing, workers_radios: Mapping[str, str]) -> Reasons:
    for subject in filter(None, after):
        name = listed_subject(subject, workers_radios)
        if not (old := before.get(subject)):
            yield name, "it is new"
            continue
        for reasons in (_declared_growth, _reading_growth, _dish_growth):
            yield from ((name, reason) for reason in reasons(old, after[subject]))
    old_cm, new_cm = (
        listed.figures(side[()].get("antenna spacing", ""), "cm") for side in (before, after)
    )
    if any(map(_rose, new_cm, old_cm)):
        yield _DEVICE, "its antennas are closer together"


def _for_population(earlier: Sequence[Entry], entry: Entry) -> Sequence[Entry]:
    """All of them, where only one side tells the populations apart."""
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
            if _rose(mode.get("separation_cm"), old.get("separation_cm")):
                yield subject, "its separation is shorter"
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
    """Under the rule sets that both have. Subjects that grew alike share a line."""
    found = list(_input_growth(before.inputs, after.inputs, after.workers_radios))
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
