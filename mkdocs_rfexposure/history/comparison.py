"""What differs between two assessments of a device."""

from dataclasses import dataclass, field

from ..assessment.assessment import Assessment
from ..assessment.search import least_distance_cm
from ..declarations.merging.layers import IDENTITY
from ..declarations.model.device import Device
from ..declarations.model.resolved_inputs import CONTAINS, listing, particulars
from ..filing.growth import growth
from ..filing.route import LikelyRoute, likely_route
from ..filing.snapshot import (
    Difference,
    Figure,
    Snapshot,
    differs,
    input_differences,
    particular_differences,
    subject_of,
)
from ..graph.verdicts import RANK, Verdict
from ..rules import RULE_SETS

VERDICT, RATIO, SUM = "verdict", "ratio", "sum"
_YES_OR_NO: dict[bool | None, str] = {True: "yes", False: "no"}
WORST_RATIO, LEAST_DISTANCE = "highest ratio or sum", "least distance"


@dataclass
class Comparison:
    inputs: list[Difference] = field(default_factory=list)
    results: list[Difference] = field(default_factory=list)
    growth: list[str] = field(default_factory=list)
    """The ways in which exposure has grown."""
    routes: dict[str, LikelyRoute] = field(default_factory=dict)
    """This is by rule set, for those under which it has."""

    @property
    def is_worse(self) -> bool:
        """A verdict has got worse, or a new rule set is not passed."""
        return any(
            RANK[Verdict(str(change.after))] > RANK[Verdict(str(change.before or Verdict.COMPLIES))]
            for change in self.results
            if change.name == VERDICT and not change.subject and change.after
        )

    def leave_out_drafts_of(self, device: Device) -> None:
        """A part that is now a draft may once have been published, with its ids."""
        if any(part.draft for part in device.parts):
            self.inputs = [change for change in self.inputs if change.name != CONTAINS]


def _figures(assessment: Assessment | None, rule_id: str) -> dict[tuple[str, str], Figure]:
    if assessment is None or rule_id not in assessment.rule_sets:
        return {}
    result, entry = assessment.rule_sets[rule_id], assessment.results_under(rule_id)
    figures: dict[tuple[str, str], Figure] = {
        ("", VERDICT): entry["verdict"],
        ("", WORST_RATIO): result.value(result.steps.worst_ratio),
        ("", LEAST_DISTANCE): least_distance_cm(result.views[0]),
    }
    # The JSON has only the bare far-field distance, and not the one to keep.
    keep_cm = (result.value(result.steps.keep_cm, row) for row in result.mode_rows)
    for mode in entry["modes"]:
        subject = subject_of(mode)
        figures[subject, "method"], figures[subject, RATIO] = mode["method"], mode["ratio"]
        figures[subject, LEAST_DISTANCE] = next(keep_cm, None)
        figures[subject, VERDICT] = mode["verdict"]
    for together in entry["sets"]:
        subject = subject_of(together)
        figures[subject, SUM], figures[subject, VERDICT] = together["sum"], together["verdict"]
    return figures


def _add_growth(found: Comparison, before: Assessment, after: Assessment) -> None:
    """Compares market by market, since each may have other modes and figures."""
    pairs: dict[tuple[Device, Device], list[str]] = {}
    for rule_id in (rule_id for rule_id in after.rule_sets if rule_id in before.rule_sets):
        markets = before.device.under(rule_id), after.device.under(rule_id)
        pairs.setdefault(markets, []).append(rule_id)
    for markets, rule_ids in (pairs or {(before.device, after.device): []}).items():
        old, new = (
            Snapshot(listing(market), {r: side.results_under(r) for r in rule_ids})
            for market, side in zip(markets, (before, after), strict=True)
        )
        where = f" (under {', '.join(rule_ids)})" if len(pairs) > 1 else ""
        reasons = growth(old, new)
        found.growth += (reason + where for reason in reasons)
        for rule_id in rule_ids if reasons else ():
            market = RULE_SETS[rule_id].market
            found.routes[rule_id] = likely_route(market, old.inputs, new.inputs, grown=True)


def result_differences(before: Assessment | None, after: Assessment | None) -> list[Difference]:
    old_rules, new_rules = (side.rule_sets if side else {} for side in (before, after))
    found = []
    for rule_id in new_rules | old_rules:
        old, new = _figures(before, rule_id), _figures(after, rule_id)
        found += [
            Difference(rule_id, *key, old.get(key), new.get(key))
            for key in new | old
            if differs(old.get(key), new.get(key)) and ((old and new) or not key[0])
        ]
    return found


def is_same_product(old: Device, new: Device) -> bool:
    """For a renamed file. Declarations are so alike that git's own guess is not enough."""
    return any(getattr(old, key) == getattr(new, key) != "" for key in IDENTITY)


def is_earlier_self(old: Device, new: Device) -> bool:
    """Under one file name a product may get a new name, but not new radios or ids along with it."""
    if is_same_product(old, new):
        return True
    replaced = [key for key in IDENTITY if getattr(old, key) and getattr(new, key)]
    if old.id != new.id or len(replaced) > 1:
        return False
    return not any(change.subject for change in input_differences(listing(old), listing(new)))


def compare(before: Assessment, after: Assessment, *, with_address: bool = False) -> Comparison:
    """Empty if only the spelling differs. `with_address` also compares id and draft state."""
    inputs = list(input_differences(listing(before.device), listing(after.device)))
    inputs += particular_differences(particulars(before.device), particulars(after.device))
    old, new = (
        {"id": side.device.id, "draft": _YES_OR_NO[side.device.draft]} for side in (before, after)
    )
    inputs += [
        Difference(None, "", key, old[key], new[key])
        for key in old
        if with_address and old[key] != new[key]
    ]
    results = result_differences(before, after) if inputs else []
    grants = [_YES_OR_NO.get(side.within_grant) for side in (before, after)]
    if grants[0] != grants[1]:
        results.append(Difference(None, "", "within the grant", *grants))
    found = Comparison(inputs, results)
    if inputs:
        _add_growth(found, before, after)
    return found
