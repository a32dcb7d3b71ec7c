"""Reads a duty cycle: a share, a level, an on-time with its period, or a list of those."""

import math
import re
from collections.abc import Sequence

from ...rules.inputs import TIME_RANGE_S, TIMINGS
from ..model.device import Duty, Timing
from ..problems import BadValue, quoted
from .numbers import NUMBER, UNSIGNED, normalise, read_number
from .quantities import DUTY, Dimension, times

_TIME = Dimension(
    "time",
    "40 s per 24 h",
    {
        "ns": times("1e-9"),
        "µs|microsecond|microseconds": times("1e-6"),
        "ms|millisecond|milliseconds": times("1e-3"),
        "s|sec|second|seconds": times(1),
        "min|minute|minutes": times(60),
        "h|hr|hour|hours": times(3600),
        "d|day|days": times(86_400),
    },
    TIME_RANGE_S,
    "s",
)
_FRACTION = re.compile(rf"({UNSIGNED}) ?[/:] ?({UNSIGNED})", re.A)
_LEVEL = re.compile(rf"({NUMBER}) ?db", re.I | re.A)
_TIMED = re.compile(r"(.*?[a-z]) ?(?:/| (?:per|in|every) ) ?(.+)", re.I)


def read_duty(text: str) -> Duty:
    plain = normalise(text)
    if match := _FRACTION.fullmatch(plain):
        part, whole = read_number(match[1]), read_number(match[2])
        return Duty(DUTY.within_bounds(float(100 * part / whole) if whole else math.inf, text))
    if match := _LEVEL.fullmatch(plain):
        level_db = float(read_number(match[1], "dB"))
        if level_db > 0:
            raise BadValue(f'{quoted(text)} is over 100 %. Write it negative, as in "-9.03 dB".')
        return Duty(DUTY.within_bounds(100 * 10 ** (level_db / 10), text))
    if match := _TIMED.fullmatch(plain):
        period = f"1 {match[2]}" if match[2].isalpha() else match[2]
        timing = Timing(_TIME.read(match[1]), _TIME.read(period))
        if timing.on_time_s > timing.period_s:
            raise BadValue(f"{quoted(text)} is on for longer than its period. Swap the two.")
        return Duty(100, (timing,))
    return Duty(DUTY.read(text))


def product_of(factors: Sequence[Duty]) -> Duty:
    timings = sorted((t for f in factors for t in f.timings), key=lambda t: -t.period_s)
    if len(timings) > len(TIMINGS):
        raise BadValue(
            f"at most {len(TIMINGS)} factors may have a period. Write the shortest as a percentage."
        )
    percent = 100 * math.prod(factor.percent / 100 for factor in factors)
    return Duty(DUTY.within_bounds(percent, f"{percent:g} %"), tuple(timings))
