"""Why a device does not pass under a rule set, and what would help."""

from collections.abc import Collection, Iterator, Sequence

from ..assessment.remedies import Remedies
from ..assessment.results import Results, RuleResult
from ..assessment.search import least_distance_cm
from ..declarations.model.device import ModeKey
from ..graph.gain import NO_GAIN
from ..graph.verdicts import Verdict
from ..rules.band import frequency_text
from ..rules.methods.measured import SAR_UP_TO_MHZ
from .words import declared, figure, least_cm, listed, ratio_text

_EXPLAINED_AT_MOST = 12
_NAMED_AT_MOST = 6


def row_name(result: Results, index: int) -> str:
    mode, feed, _ = result.rows[index]
    return f"{result.label_of(index)} {mode.name}" + (
        f" on {feed.name}" if len(mode.feeds) > 1 else ""
    )


def shortfalls(result: RuleResult) -> Iterator[str]:
    """Yields one sentence for each mode and set that does not pass, and then the remedies."""
    if result.verdict.passes:
        return
    remedies = Remedies(result)
    rows = [index for index in result.shown_rows if not result.passes(index)]
    for index in rows[:_EXPLAINED_AT_MOST]:
        text = f"{row_name(result, index)}: {_row_shortfall(result, index)}"
        if remedies.splitting_helps(index):
            text += (
                f" Its band spans {frequency_text(SAR_UP_TO_MHZ)}: declare it as two ranges, up "
                "to there and from there, each in a mode of its own."
            )
        yield text
    sets = [index for index, together in enumerate(result.sets) if not together.verdict.passes]
    for index in sets[:_EXPLAINED_AT_MOST]:
        view, radios = result.tabulation.sets[index]
        names = _some([*map(view.label, radios)])
        yield f"{names}, transmitting simultaneously: {_set_shortfall(result, index)}"
    if more := len(rows[_EXPLAINED_AT_MOST:]) + len(sets[_EXPLAINED_AT_MOST:]):
        yield f"{more} more of the modes and sums do not pass."
    name = result.rule_set.name
    if options := list(_options(result, remedies)):
        yield f"To pass under {name}, {', or '.join(options)}."
    distances = []
    for each in result.views:
        if (distance_cm := least_distance_cm(each)) is None:
            return
        who = {"general": " for the public", "occupational": " for workers"}
        distances.append(least_cm(distance_cm) + who.get(each.view.population or "", ""))
    yield f"At {listed(distances)} from every antenna, it would pass under {name}."


def _some(names: Sequence[str]) -> str:
    more = len(names) - _NAMED_AT_MOST
    return listed([*names[:_NAMED_AT_MOST], f"{more} more"] if more > 1 else list(names))


def _row_shortfall(result: RuleResult, index: int) -> str:
    steps, mode = result.steps, result.rows[index].mode
    method_id = result.value(steps.method, index)
    if method_id is None:
        reasons = [
            f"{m.title} needs {listed(needs)}." for m, needs in result.unmet_conditions(index)
        ]
        return " ".join(["no method applies.", *reasons])
    if mode.solves_gain and result.value(steps.gain_bound, index) == NO_GAIN:
        return "no antenna gain passes, so it is shown at 0 dBi."
    value, limit, unit, ratio = (
        result.value(s, index) for s in (steps.value, steps.limit, steps.unit, steps.ratio)
    )
    unit = "" if unit == "index" else f" {unit}"
    bound = "limit" if result.rule_set.method(method_id).evaluation else "exemption's threshold"
    text = (
        f"{figure(value)}{unit} is over the {bound} of {figure(limit)}{unit} "
        f"(ratio {ratio_text(ratio)})."
    )
    if not mode.is_measured:
        return text
    if result.value(steps.verdict, index) == Verdict.NEEDS_EVALUATION:
        return f"{text} That was read nearer than the public stands, so it does not settle theirs."
    return f"{text} Lower the exposure, and measure it again."


def _set_shortfall(result: RuleResult, index: int) -> str:
    total = result.sets[index].sum
    if total is None:
        lacking = [row_name(result, row) for row, term in result.terms(index) if term is None]
        return f"there is no sum, because no method that may enter one clears {_some(lacking)}."
    text = f"the sum is {ratio_text(total)}, which is over 1."
    if result.value(result.steps.set_is_mixed, index):
        text += " It has an exempt term, so the general limits hold for the others."
    return text


def _subjects(result: RuleResult, chosen: Collection[ModeKey]) -> list[str]:
    """Names some modes, with a radio's name standing for all of several."""
    by_radio: dict[str, list[str]] = {}
    for mode in result.views[0].view.modes:
        by_radio.setdefault(mode.radio, []).append(mode.name)
    single, whole = [], []
    for radio, modes in by_radio.items():
        label = result.device.name_of(radio)
        own = [f"{label} {mode}" for mode in modes if (radio, mode) in chosen]
        if 1 < len(own) == len(modes):
            whole.append(f"every mode of {label}")
        else:
            single += own
    return single + whole


def _options(result: RuleResult, remedies: Remedies) -> Iterator[str]:
    everywhere = "every mode"
    if any(row.mode.is_measured for row in result.rows):
        everywhere += " without a lab result"
    scopes = [(remedies.changeable, everywhere)]
    if 0 < len(names := _subjects(result, remedies.suspects)) <= _NAMED_AT_MOST:
        scopes.insert(0, (remedies.suspects, listed(names)))
    for chosen, scope in scopes:
        if (cut_db := remedies.power_cut_db(chosen)) is not None:
            yield f"use {declared(cut_db)} dB less power in {scope}"
            break
    if remedies.unpinning_works():
        gain = (
            ""
            if all(row.has_gain or row.mode.is_measured for row in result.rows)
            else " and declare 0 dBi or less"
        )
        yield f"remove the pinned method{gain}"
    if kinds := remedies.measurements():
        results = [
            f"{kind} result for {_some(_subjects(result, keys))}" for kind, keys in kinds.items()
        ]
        modes = [row.mode for row in result.rows if any(row.mode.key in k for k in kinds.values())]
        text = "declare a lab's " + " and its ".join(results)
        if any(mode.solves_gain or mode.separation_cm is None for mode in modes):
            text += ", with the gain and separation that were measured"
        yield text
