"""What the other radios of its sets leave a mode: the largest term with which they all pass."""

from functools import partial

from ..formula.expression import Expr, Gather, Step, least, when
from ..rules.inputs import MEMBER, RADIO, SET
from .methods import Modes
from .sets import Sums
from .totals import flag, for_members

UNLIMITED = 1e99


def budget_of(modes: Modes, sums: Sums, solves_gain: Step | None = None) -> Step:
    """Radios whose gain is being solved share what is left equally."""
    step = partial(Step, "Budget", section=sums.section, style="budget")
    solving = None
    if solves_gain is not None:
        label = "Solves for gain"
        solving = for_members(label, flag(label, solves_gain, sums.section), sums.section)
    others_have_terms = Gather("total", sums.lacking, SET).equals(sums.lacking)
    left = when(others_have_terms, sums.terms.left(solving), 0)
    if sums.low_power is None:
        return step(_for_rows("Budget", left, sums))

    # In a low-power set, only the evaluated terms have to fit.
    is_low_power = Gather("only", sums.low_power, SET)
    evaluated_left = sums.evaluated.left(solving)
    for_evaluation = when(is_low_power, evaluated_left, left)
    for_exemption = when(is_low_power, when(evaluated_left >= 0, UNLIMITED, 0), left)
    return step(
        when(
            modes.evaluation,
            _for_rows("Budget for an evaluation", for_evaluation, sums),
            _tightest("Budget for an exemption", for_exemption, sums),
        )
    )


def _tightest(label: str, member_left: Expr, sums: Sums) -> Expr:
    """For each row, the least that any set with its radio leaves."""
    step = partial(Step, label, section=sums.section, style="budget")
    member = step(member_left, level=MEMBER)
    in_sets = Gather("count", member, RADIO) > 0
    of_radio = step(when(in_sets, Gather("least", member, RADIO), UNLIMITED), level=RADIO)
    return Gather("only", of_radio, RADIO)


def _for_rows(label: str, member_left: Expr, sums: Sums) -> Expr:
    """The same, where a mixed sum may count the row's term several times over."""
    tightest, mixed = _tightest(label, member_left, sums), sums.mixed
    if mixed is None:
        return tightest
    in_mixed = _tightest(f"{label} in mixed sums", when(mixed.holds, member_left, UNLIMITED), sums)
    scaled = when(in_mixed < UNLIMITED, least(tightest, in_mixed / mixed.factor), tightest)
    return when(mixed.factor > 1, scaled, tightest)
