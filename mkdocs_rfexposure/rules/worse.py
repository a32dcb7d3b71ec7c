"""Compares an input with an earlier value of it, in the direction that its table line gives."""

from ..formula.arithmetic import RELATIVE_TOLERANCE, at_least, at_most
from ..formula.expression import Expr, known, when
from . import inputs as given
from .duty import AVERAGED_DUTY
from .inputs import DIFFERENT, HIGHER, DeclaredInput
from .power import BURST_POWER_DBM, CHAIN_TUNE_UPS_DBM, DIRECTIONAL_GAIN_DBI, SEPARATION_CM

_COMBINED: dict[DeclaredInput, tuple[Expr, ...]] = {
    # Power that moves to one chain heats one spot more, although the total stays.
    given.POWER_DBM: (BURST_POWER_DBM, *CHAIN_TUNE_UPS_DBM),
    given.DUTY: (AVERAGED_DUTY,),
    given.GAIN_DBI: (DIRECTIONAL_GAIN_DBI,),
    given.OWN_SEPARATION_CM: (SEPARATION_CM,),
}


def compared_figures(declared: DeclaredInput) -> tuple[Expr, ...]:
    """Returns the figures that stand for an input together with those that are part of it."""
    return _COMBINED.get(declared, (declared,))


def is_worse(declared: DeclaredInput, now: Expr, before: Expr) -> Expr:
    """Tells whether a figure of this input means more exposure now. Both must be known for that."""
    assert declared.worse is not None
    if declared.worse is DIFFERENT:
        return ~now.equals(before)
    is_higher_worse = declared.worse is HIGHER
    if declared.unit.startswith("dB"):
        beyond = (now - before if is_higher_worse else before - now) > RELATIVE_TOLERANCE
    else:
        beyond = ~(at_most if is_higher_worse else at_least)(now, before)
    return when(known(now) & known(before), beyond, False)
