"""Radios that take turns are assessed apart, although they share one averaging time."""

from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from ..declarations.model.device import RadioSet
from ..declarations.values.finding_codes import Code
from ..formula.arithmetic import RELATIVE_TOLERANCE, SLACK
from .findings import Finding, finding
from .results import ViewResult


class _Load(NamedTuple):
    """What a mode adds to a sum, and the share of the time on air that it takes for that."""

    term: float
    duty: float

    @property
    def while_on(self) -> float:
        return self.term / self.duty


def _loads(result: ViewResult) -> dict[str, list[_Load]]:
    steps, found = result.steps, dict[str, list[_Load]]()
    columns = map(result.column, (steps.term, steps.ratio, steps.duty, steps.term_method))
    for row, term, ratio, duty, method_id in zip(result.rows, *columns, strict=True):
        if term and ratio:
            # A field reading takes no credit for a duty, so it counts in full while it is on.
            is_averaged = result.rule_set.method(method_id).stimulation_term is None
            load = _Load(min(term, ratio) * (1 if is_averaged else duty), duty)
            found.setdefault(row.mode.radio, []).append(load)
    return found


def _shared_out(groups: Sequence[RadioSet], loads: Mapping[str, _Load]) -> dict[str, float]:
    """Gives each moment to the radios that expose most and have duty left. Returns the terms."""
    left = {radio: load.duty for radio, load in loads.items()}
    time_left, terms = 1.0, dict[str, float]()
    while left and time_left > RELATIVE_TOLERANCE:
        options = ([radio for radio in group if radio in left] for group in groups)
        on = max(options, key=lambda radios: sum(loads[radio].while_on for radio in radios))
        time = min(time_left, *(left[radio] for radio in on))
        time_left -= time
        for radio in on:
            terms[radio] = terms.get(radio, 0) + time * loads[radio].while_on
            left[radio] -= time
        left = {radio: duty for radio, duty in left.items() if duty > 0}
    return terms


def review_turns(result: ViewResult) -> Iterator[Finding]:
    view = result.view
    in_sets = {radio for radios in view.sets for radio in radios}
    groups = [*view.sets, *((radio,) for radio in view.radios if radio not in in_sets)]
    if len(groups) < 2 or all(mode.duty.long_run_percent == 100 for mode in view.modes):
        return
    by_radio = _loads(result)
    # A radio's worst mode is the one with the highest term, or the one that exposes most while on.
    choices = (
        {radio: max(loads, key=attrgetter(name)) for radio, loads in by_radio.items()}
        for name in ("term", "while_on")
    )
    terms = max((_shared_out(groups, loads) for loads in choices), key=lambda t: sum(t.values()))
    total = sum(terms.values())
    if total > SLACK and not any(terms.keys() <= set(group) for group in groups):
        radios = " and ".join(radio for radio in view.radios if radio in terms)
        yield finding(
            Code.TURNS_ADD_UP,
            result.device.place.at("simultaneous"),
            f"{radios}{view.people} are assessed apart. Taking turns within one averaging time, "
            f"each within its duty cycle, they would sum to {total:.4g} under "
            f"{result.rule_set.name}.",
            "Put them in one set, or accept this finding with what keeps them from taking turns.",
            figure=f"{total:.4g}",
        )
