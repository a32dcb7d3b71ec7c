"""Printed figures on a linear scale: mW, numeric gain, mW/cm², V/m, cm or a plain number."""

import math
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ..declarations.values import quantities as q
from ..declarations.values.numbers import normalise


class Unit(NamedTuple):
    kind: str
    worth: float
    """Of 1 in a linear unit, and of 0 in a logarithmic one."""
    db_per_decade: int = 0

    def linear(self, number: float) -> float:
        if not self.db_per_decade:
            return number * self.worth
        # No real level comes near the bound, which keeps a wild figure from overflowing.
        return self.worth * math.pow(10, max(min(number / self.db_per_decade, 100), -100))

    def printed(self, value: float) -> float:
        share = value / self.worth
        return self.db_per_decade * math.log10(share) if self.db_per_decade else share


PLAIN = Unit("plain", 1)
DB = Unit("plain", 1, 10)
_MICROVOLT_V = 1e-6
_LOGARITHMIC = {
    "power": (q.POWER, DB),
    "gain": (q.GAIN, DB),
    "field": (q.FIELD, Unit("plain", _MICROVOLT_V, 20)),
}


@cache
def unit_of(text: str) -> Unit | None:
    text = normalise(text)
    if text in ("", "index", "%"):
        return Unit("plain", 0.01) if text == "%" else PLAIN
    for kind, (dimension, scale) in _LOGARITHMIC.items():
        if dimension.symbol(text):
            in_db = text.lower().startswith("db")
            level_db = dimension.converter(text, text)(Decimal(0 if in_db else 1))
            return Unit(kind, scale.linear(level_db), scale.db_per_decade * in_db)
    for kind, dimension in (("density", q.DENSITY), ("distance", q.DISTANCE)):
        if dimension.symbol(text):
            return Unit(kind, dimension.converter(text, text)(Decimal(1)))
    return None
