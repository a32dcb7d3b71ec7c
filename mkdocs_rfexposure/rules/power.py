"""From declared figures to available and radiated power. All rule sets start here."""

from functools import partial
from typing import Literal

from ..formula.arithmetic import from_db, to_db
from ..formula.expression import (
    PI,
    Expr,
    Gather,
    Section,
    Step,
    first,
    greatest,
    known,
    total,
    when,
)
from . import inputs as given
from .duty import AVERAGED_DUTY
from .inputs import CHAINS, CORRELATED, GAIN_DBI, MODE, NO_POWER, POWER_KIND

DIPOLE_GAIN_DBI = 2.15
LIGHT_SPEED_CM_MHZ = 29979.2458

_step = partial(
    Step,
    section=Section(
        "Power", clause="47 CFR 1.1307(b)(2); field strength: KDB 412172; chains: KDB 662911"
    ),
)

CONDUCTED = POWER_KIND.equals("power")
HAS_POWER = ~POWER_KIND.equals(NO_POWER)
_BY_CHAIN = known(given.FURTHER_CHAIN_POWERS_DBM[0])
_FROM_FIELD = POWER_KIND.equals("field_strength")

SEPARATION_CM = _step(
    "Separation",
    when(known(given.OWN_SEPARATION_CM), given.OWN_SEPARATION_CM, given.DEVICE_SEPARATION_CM),
    "cm",
    "d",
    style="plain",
)
BAND_LOW_MHZ = _step("Mode's lowest frequency", Gather("least", given.LOW_MHZ, MODE), "MHz")
BAND_HIGH_MHZ = _step("Mode's highest frequency", Gather("greatest", given.HIGH_MHZ, MODE), "MHz")
NEAR_FIELD_CM = _step(
    "λ/2π at the lowest frequency", LIGHT_SPEED_CM_MHZ / (2 * PI * BAND_LOW_MHZ), "cm"
)
STIMULATION_UP_TO_MHZ = 10
"""Under this, a field can stimulate nerves as well as heat, and comes from a coil more often."""

# KDB 412172 D01: EIRP in W = (E d)² / 30, with E in V/m and d in m.
_FIELD_V_M = _step(
    "Field strength", when(_FROM_FIELD, 10 ** ((given.FIELD_DBUV_M - 120) / 20)), "V/m", "E"
)
# A band that an edit has closed up must not make the power vanish.
_NARROWEST_MHZ = 1
_BANDWIDTH_MHZ = _step(
    "Bandwidth",
    # A signal that is narrower than the width its density is given for has all of that power.
    greatest(
        when(
            known(given.BANDWIDTH_MHZ),
            given.BANDWIDTH_MHZ,
            greatest(given.HIGH_MHZ - given.LOW_MHZ, _NARROWEST_MHZ),
        ),
        given.REFERENCE_MHZ,
    ),
    "MHz",
    "B",
    style="plain",
)


def _over_chains(label: str, divisor_db: int, *, with_gains: bool) -> Step:
    """Adds up the chains' powers, or with a divisor of 20 their fields."""
    terms = []
    for power_dbm, gain_dbi in zip(given.CHAIN_POWERS_DBM, given.CHAIN_GAINS_DBI, strict=True):
        own_dbi = GAIN_DBI if gain_dbi is GAIN_DBI else when(known(gain_dbi), gain_dbi, GAIN_DBI)
        level_db = power_dbm + own_dbi if with_gains else power_dbm
        terms.append(when(known(power_dbm), 10 ** (level_db / divisor_db), 0))
    return _step(label, when(_BY_CHAIN, total(*terms)), "", "Σ_PG" if with_gains else "Σ_P")


_LEVEL_DBM = _step(
    "Declared level",
    first(
        (_FROM_FIELD, to_db((_FIELD_V_M * given.FIELD_DISTANCE_M) ** 2 / 30 * 1000)),
        (known(given.SPECTRAL_DBM_MHZ), given.SPECTRAL_DBM_MHZ + to_db(_BANDWIDTH_MHZ)),
        (_BY_CHAIN, to_db(_over_chains("Sum of the chains' powers", 10, with_gains=False))),
        otherwise=given.POWER_DBM,
    ),
    "dBm",
    "P_declared",
    style="decibel",
)


def _of_power(label: str, formula: Expr, unit: str, symbol: str = "") -> Step:
    style: Literal["", "decibel"] = "decibel" if unit == "dBm" else ""
    return _step(label, when(HAS_POWER, formula), unit, symbol, style=style)


TUNE_UP_DBM = _of_power("Tune-up power", _LEVEL_DBM + given.TOLERANCE_DB, "dBm", "P_max")
CHAIN_TUNE_UPS_DBM = tuple(
    when(_BY_CHAIN & known(power_dbm), power_dbm + given.TOLERANCE_DB)
    for power_dbm in given.CHAIN_POWERS_DBM
)
"""These are known only where each chain has a power of its own."""
_AVERAGE_MW = _of_power("Time-averaged power", from_db(TUNE_UP_DBM) * AVERAGED_DUTY, "mW", "P_avg")


def _chain_sum(label: str, divisor_db: int) -> Step:
    further = (
        when(known(gain), 10 ** (gain / divisor_db), 0) for gain in given.FURTHER_CHAIN_GAINS_DBI
    )
    return _step(label, when(_UNEQUAL, total(10 ** (GAIN_DBI / divisor_db), *further)), "", "Σ")


# KDB 662911 D01 v02r01, section F.
_UNEQUAL = known(given.FURTHER_CHAIN_GAINS_DBI[0])
ARRAY_GAIN_DB = _step(
    "Array gain",
    first(
        (~CORRELATED, 0),
        (
            _BY_CHAIN,
            to_db(_over_chains("Sum of the chains' amplitudes", 20, with_gains=False) ** 2)
            - _LEVEL_DBM,
        ),
        otherwise=to_db(CHAINS),
    ),
    "dB",
    style="decibel",
)
DIRECTIONAL_GAIN_DBI = _step(
    "Directional gain",
    first(
        # The KDB assumes equal powers, which is too low if the stronger has the better antenna.
        (
            _BY_CHAIN & CORRELATED,
            to_db(_over_chains("Sum of the chains' fields", 20, with_gains=True) ** 2) - _LEVEL_DBM,
        ),
        (
            _BY_CHAIN,
            to_db(_over_chains("Sum of the chains' EIRPs", 10, with_gains=True)) - _LEVEL_DBM,
        ),
        (
            _UNEQUAL & CORRELATED,
            to_db(_chain_sum("Sum of the chains' field gains", 20) ** 2 / CHAINS),
        ),
        (_UNEQUAL, to_db(_chain_sum("Sum of the chains' power gains", 10) / CHAINS)),
        (CHAINS > 1, GAIN_DBI + ARRAY_GAIN_DB),
        otherwise=GAIN_DBI,
    ),
    "dBi",
    "G_dir",
    style="decibel",
)
_NET_GAIN = _step("Numeric gain", from_db(DIRECTIONAL_GAIN_DBI - given.CABLE_LOSS_DB), "", "g")

EIRP_MW = _of_power(
    "EIRP",
    first(
        (CONDUCTED, _AVERAGE_MW * _NET_GAIN),
        (POWER_KIND.equals("erp"), _AVERAGE_MW * from_db(DIPOLE_GAIN_DBI)),
        otherwise=_AVERAGE_MW,
    ),
    "mW",
    "EIRP",
)
ERP_MW = _of_power("ERP", EIRP_MW / from_db(DIPOLE_GAIN_DBI), "mW", "ERP")
# Chains count as correlated by default, which must not make the power behind an EIRP look smaller.
ANTENNA_GAIN_DBI = DIRECTIONAL_GAIN_DBI - when(CHAINS > 1, ARRAY_GAIN_DB, 0)
_GAIN_BEHIND = from_db(ANTENNA_GAIN_DBI - given.CABLE_LOSS_DB)
POWER_MW = _of_power(
    "Available power", when(CONDUCTED, _AVERAGE_MW, EIRP_MW / _GAIN_BEHIND), "mW", "P"
)
POWER_OR_EIRP_MW = Step("Greater of power and EIRP", greatest(POWER_MW, EIRP_MW), "mW", "P_test")
"""It has no section, so each method that compares it gets a copy among its own steps."""
# Service rules cap the power while transmitting, so duty does not relax them.
BURST_EIRP_DBM = _of_power("EIRP while transmitting", to_db(EIRP_MW / AVERAGED_DUTY), "dBm")
BURST_POWER_DBM = _of_power("Power while transmitting", to_db(POWER_MW / AVERAGED_DUTY), "dBm")
