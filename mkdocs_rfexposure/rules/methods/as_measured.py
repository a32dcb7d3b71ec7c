"""A lab's result keeps the conditions under which it was measured.

It holds only while none of them is worse or unknown, as the table of inputs judges that.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...formula.arithmetic import at_least
from ...formula.expression import ROW, Expr, Section, Step, all_of, greatest, known, when
from ...formula.rewrite import Rewrite
from .. import inputs as given
from ..duty import AVERAGED_DUTY
from ..inputs import (
    MEASURED_DENSITY_MW_CM2,
    MEASURED_E_V_M,
    MEASURED_H_A_M,
    DeclaredInput,
    inputs_for,
)
from ..power import SEPARATION_CM
from ..rule_set import Condition
from ..worse import compared_figures, is_worse

_AT_THE_LAB = Section("The modes as measured")
AS_MEASURED: dict[DeclaredInput, DeclaredInput] = {
    declared: replace(declared, section=_AT_THE_LAB, bounds=None, level=ROW)
    for declared in given.INPUTS
    if declared.whole.worse is not None
    and declared.whole.level == ROW
    and declared.whole.section != given.LAB
}
"""This gives each condition of a measurement a copy that no edit reaches."""

_then = Rewrite(
    dict(AS_MEASURED.items()),
    lambda step: replace(step, label=f"{step.label} as measured", section=None, symbol=""),
)


def _is_kept(declared: DeclaredInput) -> Iterator[Expr]:
    for now in compared_figures(declared):
        # A dish of any other size has another near field, which a reading says nothing about.
        if declared.section == given.DISH:
            yield now.equals(_then(now))
        else:
            yield known(now).equals(known(_then(now))) & ~is_worse(declared, now, _then(now))


_STILL_AS_MEASURED = Condition(
    Step(
        "Still as measured",
        all_of(*(kept for each in AS_MEASURED if each.part_of is None for kept in _is_kept(each))),
    ),
    "the mode as it was measured: the same band, kind of antenna and body region, no more power, "
    "duty, gain or reflection, and no less cable loss or separation",
)
HAS_FIELDS = known(MEASURED_E_V_M) | known(MEASURED_H_A_M)
MEASURED_DUTY = _then(AVERAGED_DUTY)
_PUBLIC_CM = greatest(SEPARATION_CM, given.DEVICE_SEPARATION_CM)
IS_NEARER_THAN_THE_PUBLIC = when(
    given.IS_BESIDE_WORKERS, ~at_least(AS_MEASURED[given.DEVICE_SEPARATION_CM], _PUBLIC_CM), False
)
"""A reading at the workers' distance can clear the public, but cannot show it over the limit."""


def as_measured_unless(is_over: Expr) -> Condition:
    """A result that is over its limit does not stop counting when its conditions get worse."""
    return replace(_STILL_AS_MEASURED, holds=_STILL_AS_MEASURED.holds | is_over)


def has_sar_or_density(rule_id: str) -> Expr:
    return known(inputs_for(rule_id).measured_sar_w_kg) | known(MEASURED_DENSITY_MW_CM2)


def has_measurement(rule_id: str) -> Expr:
    return has_sar_or_density(rule_id) | HAS_FIELDS
