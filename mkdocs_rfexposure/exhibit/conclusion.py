"""Verdicts in a sentence."""

from collections.abc import Sequence

from ..assessment.assessment import Assessment
from ..assessment.results import RuleResult
from ..graph.verdicts import Verdict
from .advice import row_name
from .conditions import EXTREMITIES
from .words import decibels, least_cm, listed, percent

_GAINS_NAMED_AT_MOST = 4
_OUTCOMES = {
    Verdict.EXEMPT: "is exempt from routine RF exposure evaluation",
    Verdict.COMPLIES: "is within the RF exposure limits",
    Verdict.NEEDS_EVALUATION: "needs further RF exposure evaluation",
    Verdict.EXCEEDS: "exceeds the RF exposure limits",
}


def _where(result: RuleResult) -> str:
    modes, distance_cm = result.device.modes, result.distance_to_keep_cm
    extremity = all(mode.body == "extremity" for mode in modes)
    if not distance_cm:
        return f"in contact with {EXTREMITIES if extremity else 'the body'}"
    if result.verdict.passes:
        workers = any(mode.population == "occupational" for mode in modes)
        who = EXTREMITIES if extremity else "trained workers" if workers else "people"
        return f"when kept at least {least_cm(distance_cm)} from {who}"
    if len(set(result.sheet[result.steps.separation_cm])) > 1:
        return "at its declared separations"
    return f"at a separation of {least_cm(distance_cm)}"


def limiting_case(result: RuleResult) -> str:
    """The mode or set with the highest ratio."""
    worst = result.value(result.steps.worst_ratio)
    for index, together in enumerate(result.sets):
        if result.value(result.steps.set_ratio, index) == worst:
            return f"{listed(list(together.radios))} together"
    return row_name(result, list(result.sheet[result.steps.ratio]).index(worst))


def _margin(result: RuleResult, suffix: str = "") -> str:
    margin_db, ratio = result.value(result.steps.margin_db), result.value(result.steps.worst_ratio)
    if margin_db is None:
        return ""
    share = f"{limiting_case(result)}, at {percent(ratio)} of what is allowed"
    if result.verdict.passes:
        margin = decibels(margin_db) if margin_db > 0 else "less than 0.01"
        return f" The closest margin is {margin}\u00a0dB{suffix}: {share}."
    return f" The worst case{suffix} is {share}."


def _solved_gains(results: Sequence[RuleResult]) -> str:
    """Where a gain is solved, passing holds only up to that gain, and the verdict must say so."""
    gains_dbi: dict[str, float] = {}
    for result in results:
        for index, row in enumerate(result.rows):
            gain_dbi = (
                result.value(result.steps.shown_gain_dbi, index) if row.mode.solves_gain else None
            )
            if gain_dbi is not None:
                name = row_name(result, index)
                gains_dbi[name] = min(gain_dbi, gains_dbi.get(name, gain_dbi))
    if not gains_dbi or not all(result.verdict.passes for result in results):
        return ""
    if len(gains_dbi) > _GAINS_NAMED_AT_MOST:
        return " This holds only up to the largest antenna gains that are listed below."
    limits = [f"{decibels(gain_dbi)}\u00a0dBi for {name}" for name, gain_dbi in gains_dbi.items()]
    return f" This holds only up to an antenna gain of {listed(limits)}."


def rule_conclusion(result: RuleResult, least_distance_cm: float | None) -> str:
    sentence = f"{result.device.name} {_OUTCOMES[result.verdict]} {_where(result)}."
    sentence += _solved_gains([result]) + _margin(result)
    if (
        result.verdict.passes
        and least_distance_cm
        and least_distance_cm < result.distance_to_keep_cm
    ):
        sentence += f" It would still pass here at {least_cm(least_distance_cm)}."
    return sentence


def conclusion(assessment: Assessment) -> str:
    results = list(assessment.rule_sets.values())
    passes = assessment.verdict.passes
    deciding = [result for result in results if passes or result.verdict == assessment.verdict]
    closest = max(deciding, key=lambda result: result.value(result.steps.worst_ratio) or 0)
    names = listed([result.rule_set.name for result in deciding])
    suffix = f" under {closest.rule_set.name}" if len(deciding) > 1 else ""
    return (
        f"{assessment.device.name} {_OUTCOMES[assessment.verdict]} under the {names} rules "
        f"{_where(closest)}.{_solved_gains(results)}{_margin(closest, suffix)}"
    )
