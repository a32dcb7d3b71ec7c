"""Inputs that must fit together. A declaration that breaks one is refused, and so is an edit."""

from typing import NamedTuple

from ..formula.arithmetic import from_db
from ..formula.expression import Expr, Input, greatest, known, when
from ..formula.rewrite import Rewrite
from ..rules import inputs as given
from ..rules.methods.aperture import PERFECT_GAIN
from ..rules.tables import F_MHZ


class Relation(NamedTuple):
    about: Input
    """The relation concerns only the rows that have this figure."""
    holds: Expr
    needs: str


_LEAST_PERCENT, _MOST_PERCENT = given.EFFICIENCY_RANGE_PERCENT
_implied_percent = (
    100 * from_db(greatest(*given.CHAIN_GAINS_DBI)) / Rewrite({F_MHZ: given.LOW_MHZ})(PERFECT_GAIN)
)
RELATIONS = (
    Relation(
        given.DIAMETER_M,
        when(
            known(given.DIAMETER_M) & known(given.GAIN_DBI),
            (_implied_percent >= _LEAST_PERCENT)
            & (known(given.EFFICIENCY) | (_implied_percent <= _MOST_PERCENT)),
            True,
        ),
        f"a size that fits the gain and frequency, with an efficiency of {_LEAST_PERCENT} to "
        f"{_MOST_PERCENT} %",
    ),
    Relation(
        given.SPECTRAL_DBM_MHZ,
        ~known(given.SPECTRAL_DBM_MHZ)
        | known(given.BANDWIDTH_MHZ)
        | (given.HIGH_MHZ > given.LOW_MHZ),
        "a range of frequencies to spread over",
    ),
)
