"""The share of the time on air, over the time that a rule set averages over."""

from functools import partial

from ..formula.expression import Const, Expr, Input, Section, Step, floor, known, least, when
from .inputs import DUTY, TIMINGS

SECONDS_PER_MINUTE = 60
AVERAGING_S = Input("Averaging time", Const(30 * SECONDS_PER_MINUTE), "s", "W")
"""Each rule set puts in its own. Grants are compared over the longest that any of them has."""

_step = partial(Step, section=Section("Duty cycle"))
(ON_TIME_S, PERIOD_S), (_PULSE_S, _PULSE_PERIOD_S) = TIMINGS


def _busiest(on_time_s: Expr, period_s: Expr, window_s: Expr) -> Expr:
    """The window starts with an on-time: it holds some whole periods, and part of one more."""
    periods = floor(window_s / period_s)
    return (periods * on_time_s + least(on_time_s, window_s - periods * period_s)) / window_s


_TIMED = _step(
    "Share of the averaging time",
    when(known(ON_TIME_S), _busiest(ON_TIME_S, PERIOD_S, AVERAGING_S), 1),
    symbol="D_t",
)
# Counted over the whole averaging time, the pulses could all fall inside the on-time.
_PULSED = _step(
    "Share of the on-time",
    when(known(_PULSE_S), _busiest(_PULSE_S, _PULSE_PERIOD_S, least(ON_TIME_S, AVERAGING_S)), 1),
    symbol="D_p",
)
AVERAGED_DUTY = _step(
    "Duty cycle that counts",
    when(known(ON_TIME_S), DUTY * _TIMED * when(known(_PULSE_S), _PULSED, 1), DUTY),
    symbol="D_avg",
)
