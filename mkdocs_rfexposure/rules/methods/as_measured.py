"""A lab's result holds only for the mode as it was measured."""

from dataclasses import replace

from ...formula.arithmetic import at_least, at_most, from_db
from ...formula.expression import ROW, Expr, Input, Section, Step, all_of, known, when
from ...formula.rewrite import Rewrite
from .. import inputs as given
from ..duty import AVERAGED_DUTY
from ..inputs import MEASURED_DENSITY_MW_CM2, MEASURED_E_V_M, MEASURED_H_A_M, inputs_for
from ..power import (
    DIRECTIONAL_GAIN_DBI,
    EIRP_MW,
    HAS_POWER,
    POWER_MW,
    SEPARATION_CM,
)
from ..rule_set import Condition

_AT_THE_LAB = Section("The modes as measured")
AS_MEASURED: dict[Input, Input] = {
    declared: replace(declared, section=_AT_THE_LAB, bounds=None, level=ROW)
    for declared in (
        given.LOW_MHZ,
        given.HIGH_MHZ,
        given.POWER_KIND,
        *given.LEVELS,
        given.BANDWIDTH_MHZ,
        given.DIAMETER_M,
        given.FIELD_DISTANCE_M,
        given.TOLERANCE_DB,
        given.DUTY,
        *(time_s for timing in given.TIMINGS for time_s in timing),
        given.GAIN_DBI,
        given.CABLE_LOSS_DB,
        given.CHAINS,
        given.CORRELATED,
        *given.FURTHER_CHAIN_GAINS_DBI,
        given.DEVICE_SEPARATION_CM,
        given.REFLECTION,
        given.POPULATION,
        given.BODY,
    )
}
"""A copy of each input that no edit reaches."""

_then = Rewrite(
    dict(AS_MEASURED.items()),
    lambda step: replace(step, label=f"{step.label} as measured", section=None, symbol=""),
)
_SECOND_CHAIN_DBM = given.FURTHER_CHAIN_POWERS_DBM[0]
# Power that moves to one chain heats one spot more, although the total stays.
_NO_CHAIN_STRONGER = when(
    known(_SECOND_CHAIN_DBM) | known(_then(_SECOND_CHAIN_DBM)),
    all_of(
        *(
            when(known(now_dbm), when(known(then_dbm), now_dbm <= then_dbm, False), True)
            for now_dbm, then_dbm in ((each, _then(each)) for each in given.CHAIN_POWERS_DBM)
        )
    ),
    True,
)
_NO_STRONGER = all_of(
    at_most(POWER_MW, _then(POWER_MW)), at_most(EIRP_MW, _then(EIRP_MW)), _NO_CHAIN_STRONGER
)
# With no power declared, these alone show that the mode has become stronger.
_NO_BUSIER = at_most(AVERAGED_DUTY, _then(AVERAGED_DUTY)) & at_least(
    given.CABLE_LOSS_DB, AS_MEASURED[given.CABLE_LOSS_DB]
)
_SAME = Condition(
    all_of(
        when(
            HAS_POWER & _then(HAS_POWER), _NO_STRONGER, ~HAS_POWER & ~_then(HAS_POWER) & _NO_BUSIER
        ),
        given.DIAMETER_M.equals(AS_MEASURED[given.DIAMETER_M]),
        at_most(from_db(DIRECTIONAL_GAIN_DBI), from_db(_then(DIRECTIONAL_GAIN_DBI))),
        at_most(given.REFLECTION, AS_MEASURED[given.REFLECTION]),
        at_least(SEPARATION_CM, AS_MEASURED[given.DEVICE_SEPARATION_CM]),
        at_least(given.LOW_MHZ, AS_MEASURED[given.LOW_MHZ]),
        at_most(given.HIGH_MHZ, AS_MEASURED[given.HIGH_MHZ]),
        given.BODY.equals(AS_MEASURED[given.BODY]),
    ),
    "the mode as it was measured: the same band and body region, no more power, gain or "
    "reflection, and no less separation",
)


STILL_AS_MEASURED = replace(_SAME, holds=Step("Still as measured", _SAME.holds))
HAS_FIELDS = known(MEASURED_E_V_M) | known(MEASURED_H_A_M)


def has_sar_or_density(rule_id: str) -> Expr:
    return known(inputs_for(rule_id).measured_sar_w_kg) | known(MEASURED_DENSITY_MW_CM2)


def has_measurement(rule_id: str) -> Expr:
    return has_sar_or_density(rule_id) | HAS_FIELDS
