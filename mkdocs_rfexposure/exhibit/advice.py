"""Why a device does not pass under a rule set, and what would help."""

from collections.abc import Iterator

from ..assessment.results import RuleResult
from ..assessment.search import Search
from ..graph.gain import NO_GAIN
from .words import declared, figure, least_cm, listed, ratio_text

# Each explanation searches the whole device, so explaining all would grow with the square.
_EXPLAINED_AT_MOST = 12
_MEASURE = "declare a lab's SAR or power density result"


def row_name(result: RuleResult, index: int) -> str:
    mode, feed, _ = result.rows[index]
    return f"{mode.radio} {mode.name}" + (f" on {feed.name}" if len(mode.feeds) > 1 else "")


def shortfalls(result: RuleResult) -> Iterator[str]:
    """One sentence for each mode and set that does not pass, and then the distance that would."""
    if result.verdict.passes:
        return
    search = Search(result)
    rows = [index for index in result.shown_rows if not result.passes(index)]
    for index in rows[:_EXPLAINED_AT_MOST]:
        yield f"{row_name(result, index)}: {_row_shortfall(result, search, index)}"
    sets = [index for index, together in enumerate(result.sets) if not together.verdict.passes]
    for index in sets[:_EXPLAINED_AT_MOST]:
        radios = listed(list(result.sets[index].radios))
        yield f"{radios} together: {_set_shortfall(result, search, index)}"
    if more := len(rows[_EXPLAINED_AT_MOST:]) + len(sets[_EXPLAINED_AT_MOST:]):
        yield f"{more} more of the modes and sets do not pass."
    distance_cm = search.least_distance_cm()
    if distance_cm is not None:
        yield (
            f"At {least_cm(distance_cm)} from every antenna, it would pass under "
            f"{result.rule_set.name}."
        )


def _row_shortfall(result: RuleResult, search: Search, index: int) -> str:
    steps = result.steps
    method_id = result.value(steps.method, index)
    if method_id is None:
        reasons = [
            f"{m.title} needs {listed(needs)}." for m, needs in result.unmet_conditions(index)
        ]
        pinned = result.rows[index].mode.pinned.get(result.rule_set.id)
        remedy = f"remove the pinned method, or {_MEASURE}" if pinned else _MEASURE
        if result.rows[index].mode.is_measured:
            remedy = "measure it as it is declared here"
        return " ".join(["no method applies.", *reasons, f"To get a result, {remedy}."])
    if result.rows[index].mode.solves_gain and result.value(steps.gain_bound, index) == NO_GAIN:
        return (
            "no antenna gain passes, so it is shown at 0 dBi. Lower its power or that of the "
            "other radios."
        )
    method = result.rule_set.method(method_id)
    value, limit, unit, ratio = (
        result.value(s, index) for s in (steps.value, steps.limit, steps.unit, steps.ratio)
    )
    unit = "" if unit == "index" else f" {unit}"
    bound = "limit" if method.evaluation else "exemption's threshold"
    return (
        f"{figure(value)}{unit} is over the {bound} of {figure(limit)}{unit} (ratio "
        f"{ratio_text(ratio)}). "
        + _remedies(
            search.power_cut_db(search.steps.rank, index), "", result.rows[index].mode.is_measured
        )
    )


def _set_shortfall(result: RuleResult, search: Search, index: int) -> str:
    together = result.sets[index]
    cut_db = search.power_cut_db(search.steps.set_rank, index)
    reason = f"the sum is {ratio_text(together.sum)}, which is over 1."
    if together.sum is None:
        rows = (result.term_rows[radio] for radio in together.radios)
        lacking = [
            row_name(result, row) for row in rows if result.value(result.steps.term, row) is None
        ]
        reason = f"there is no sum, because no method that may enter one clears {listed(lacking)}."
    return f"{reason} {_remedies(cut_db, ' in each radio', False)}"


def _remedies(cut_db: float | None, scope: str, measured: bool) -> str:
    if measured:
        return "Lower the exposure, and measure it again."
    if cut_db is None:
        return f"To pass, {_MEASURE}."
    return f"To pass, use {declared(cut_db)} dB less power{scope}, or {_MEASURE}."
