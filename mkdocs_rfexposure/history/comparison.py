"""What differs between two assessments of a device."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import isclose

from ..assessment.assessment import Assessment
from ..assessment.results import ModeResult, RuleResult
from ..assessment.search import least_distance_cm
from ..declarations.merging.layers import IDENTITY
from ..declarations.model.device import Device
from ..declarations.model.resolved_inputs import listing
from ..formula.arithmetic import RELATIVE_TOLERANCE
from ..graph.verdicts import RANK, Verdict

Figure = float | str | None
VERDICT, RATIO, SUM = "verdict", "ratio", "sum"
_YES_OR_NO: dict[bool | None, str] = {True: "yes", False: "no"}
WORST_RATIO, LEAST_DISTANCE = "highest ratio or sum", "least distance"


@dataclass(frozen=True)
class Difference:
    """`subject` is empty for the whole device. `before` or `after` is None where there is none."""

    rules: str | None
    subject: str
    name: str
    before: Figure
    after: Figure


@dataclass
class Comparison:
    inputs: list[Difference] = field(default_factory=list)
    results: list[Difference] = field(default_factory=list)
    growth: list[str] = field(default_factory=list)
    """The ways in which exposure has grown."""

    @property
    def is_worse(self) -> bool:
        """A verdict has got worse, or a new rule set is not passed."""
        return any(
            RANK[Verdict(str(change.after))] > RANK[Verdict(str(change.before or Verdict.COMPLIES))]
            for change in self.results
            if change.name == VERDICT and not change.subject and change.after
        )


def _differs(before: Figure, after: Figure) -> bool:
    if isinstance(before, int | float) and isinstance(after, int | float):
        return not isclose(before, after, rel_tol=RELATIVE_TOLERANCE)
    return before != after


def _rose(before: float | None, after: float | None) -> bool:
    return before is not None and after is not None and after > before and _differs(before, after)


def _input_differences(before: Assessment, after: Assessment) -> Iterator[Difference]:
    old, new = listing(before.device), listing(after.device)
    for subject in new | old:
        label = " ".join(subject)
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


def _figures(result: RuleResult | None) -> dict[tuple[str, str], Figure]:
    if result is None:
        return {}
    figures: dict[tuple[str, str], Figure] = {
        ("", VERDICT): result.verdict.value,
        ("", WORST_RATIO): result.value(result.steps.worst_ratio),
        ("", LEAST_DISTANCE): least_distance_cm(result),
    }
    for mode, row in zip(result.modes, result.mode_rows, strict=True):
        keep_cm = result.value(result.steps.keep_cm, row)
        subject = f"{mode.radio} {mode.mode}"
        figures[subject, "method"], figures[subject, RATIO] = mode.method, mode.ratio
        figures[subject, LEAST_DISTANCE], figures[subject, VERDICT] = keep_cm, mode.verdict.value
    for together in result.sets:
        subject = " + ".join(sorted(together.radios))
        figures[subject, SUM], figures[subject, VERDICT] = together.sum, together.verdict.value
    return figures


def _mode_growth(before: ModeResult, after: ModeResult) -> Iterator[str]:
    for rose, reason in (
        (_rose(before.power_mw, after.power_mw), "its available power is higher"),
        (_rose(before.eirp_mw, after.eirp_mw), "its EIRP is higher"),
        (_rose(after.separation_cm, before.separation_cm), "its separation is shorter"),
        (_rose(before.ratio, after.ratio), "its ratio is higher"),
        (before.verdict.passes and not after.verdict.passes, "it no longer passes"),
    ):
        if rose:
            yield reason


def _growth(before: Assessment, after: Assessment) -> Iterator[str]:
    old_spans = {(m.radio, m.name): m.spans for m in before.device.modes}
    reasons: dict[str, dict[str, None]] = {}
    for mode in after.device.modes:
        spans = old_spans.get((mode.radio, mode.name))
        found = reasons[f"{mode.radio} {mode.name}"] = {} if spans else {"it is new": None}
        if spans and not all(any(old.holds(span) for old in spans) for span in mode.spans):
            found["it covers new frequencies"] = None
    for rule_id in (rule_id for rule_id in after.rule_sets if rule_id in before.rule_sets):
        old, new = before.rule_sets[rule_id], after.rule_sets[rule_id]
        old_modes = {(mode.radio, mode.mode): mode for mode in old.modes}
        for result in new.modes:
            if earlier := old_modes.get((result.radio, result.mode)):
                reasons[f"{result.radio} {result.mode}"] |= dict.fromkeys(
                    _mode_growth(earlier, result)
                )
        for together in new.sets:
            covering = [s for s in old.sets if set(s.radios) >= set(together.radios)]
            found = reasons.setdefault(" + ".join(together.radios), {})
            if not covering:
                found["these radios are newly on together"] = None
            elif all(_rose(s.sum, together.sum) for s in covering):
                found["the sum is higher"] = None
    by_reason: dict[str, list[str]] = {}
    for subject, found in reasons.items():
        if found:
            by_reason.setdefault(", ".join(found), []).append(subject)
    return (f"{', '.join(subjects)}: {reason}" for reason, subjects in by_reason.items())


def result_differences(before: Assessment | None, after: Assessment | None) -> list[Difference]:
    old_rules, new_rules = (side.rule_sets if side else {} for side in (before, after))
    found = []
    for rule_id in new_rules | old_rules:
        old, new = _figures(old_rules.get(rule_id)), _figures(new_rules.get(rule_id))
        found += [
            Difference(rule_id, *key, old.get(key), new.get(key))
            for key in new | old
            if _differs(old.get(key), new.get(key)) and ((old and new) or not key[0])
        ]
    return found


def is_same_product(old: Device, new: Device) -> bool:
    """For a renamed file. Declarations are so alike that git's own guess is not enough."""
    return any(getattr(old, key) == getattr(new, key) != "" for key in IDENTITY)


def compare(before: Assessment, after: Assessment, *, with_address: bool = False) -> Comparison:
    """Empty if only the spelling differs. `with_address` also compares id and draft state."""
    inputs = list(_input_differences(before, after))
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
    return Comparison(inputs, results, list(_growth(before, after)) if inputs else [])
