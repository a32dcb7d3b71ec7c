"""What a calculation starts from, and the range that each input may take.

A row is one mode on one antenna in one frequency range. Rows of the same mode and antenna share
the key `mode`, and so share one method.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Final

from ..formula.expression import DEVICE, NONE, ROW, Const, Input, Section, Value

RADIO: Final = "radio"
SET: Final = "set"
MEMBER: Final = "member"
"""One row for each radio of each set."""
MODE: Final = "mode"

SOLVE_GAIN: Final = "max"
NO_POWER: Final = "none"
"""The kind of power of a measured mode that declares none."""
MOST_UNEQUAL_CHAINS: Final = 8

FREQUENCY_RANGE_MHZ: Final = (0.001, 3_000_000)
POWER_RANGE_DBM: Final = (-150, 100)
FIELD_RANGE_DBUV_M: Final = (-60, 220)
GAIN_RANGE_DBI: Final = (-100, 90)
TOLERANCE_RANGE_DB: Final = (0, 20)
LOSS_RANGE_DB: Final = (0, 100)
DUTY_RANGE_PERCENT: Final = (0.000001, 100)
DISTANCE_RANGE_CM: Final = (0, 1_000_000)
FIELD_DISTANCE_RANGE_M: Final = (0.01, 10_000)
SAR_RANGE_W_KG: Final = (0, 1000)
DENSITY_RANGE_MW_CM2: Final = (0, 100_000)
REFLECTION_RANGE: Final = (1, 4)
E_RANGE_V_M: Final = (0, 1_000_000)
H_RANGE_A_M: Final = (0, 100_000)
DIAMETER_RANGE_M: Final = (0.001, 500)
EFFICIENCY_RANGE_PERCENT: Final = (1, 100)
TIME_RANGE_S: Final = (1e-9, 1e9)

DECLARED = Section("Declared modes")
FEED = Section("Chains and conditions")
DISH = Section("Dishes")
LAB = Section("Caps and lab results")


def _input(
    label: str,
    unit: str = "",
    symbol: str = "",
    *,
    default: Value = NONE,
    bounds: tuple[float, float] | None = None,
    section: Section = DECLARED,
    level: str = ROW,
) -> Input:
    return Input(label, Const(default), unit, symbol, level, section, "plain", bounds)


LOW_MHZ = _input("Lowest frequency", "MHz", bounds=FREQUENCY_RANGE_MHZ)
HIGH_MHZ = _input("Highest frequency", "MHz", bounds=FREQUENCY_RANGE_MHZ)
LOW_MHZ = replace(LOW_MHZ, at_most=HIGH_MHZ)
POWER_KIND = _input("Power declared as", default="power")
POWER_DBM = _input("Power", "dBm", "P_declared", bounds=POWER_RANGE_DBM)
SPECTRAL_DBM_MHZ = _input("Spectral density", "dBm/MHz", "PSD", bounds=POWER_RANGE_DBM)
BANDWIDTH_MHZ = _input("Bandwidth", "MHz", "B", bounds=FREQUENCY_RANGE_MHZ)
FIELD_DBUV_M = _input("Field strength", "dBµV/m", "E_dB", bounds=FIELD_RANGE_DBUV_M)
FIELD_DISTANCE_M = _input("Field measured at", "m", "r", bounds=FIELD_DISTANCE_RANGE_M)
TOLERANCE_DB = _input("Tolerance", "dB", "Δ", default=0, bounds=TOLERANCE_RANGE_DB)
DUTY = _input("Duty cycle", "", "D", default=1, bounds=(DUTY_RANGE_PERCENT[0] / 100, 1))
"""A share and not a percentage, because that is what a spreadsheet stores for "50%"."""
GAIN_DBI = _input("Antenna gain", "dBi", "G", bounds=GAIN_RANGE_DBI)
CABLE_LOSS_DB = _input("Cable loss", "dB", "L", default=0, bounds=LOSS_RANGE_DB)
OWN_SEPARATION_CM = _input("Own separation", "cm", "d", bounds=DISTANCE_RANGE_CM)

CHAINS = _input("Chains", "", "N", default=1, section=FEED)
CORRELATED = _input("Correlated", default=True, section=FEED)
FURTHER_CHAIN_GAINS_DBI = tuple(
    _input(f"Gain of chain {chain}", "dBi", f"G_{chain}", bounds=GAIN_RANGE_DBI, section=FEED)
    for chain in range(2, MOST_UNEQUAL_CHAINS + 1)
)
FURTHER_CHAIN_POWERS_DBM = tuple(
    _input(f"Power of chain {chain}", "dBm", f"P_{chain}", bounds=POWER_RANGE_DBM, section=FEED)
    for chain in range(2, MOST_UNEQUAL_CHAINS + 1)
)
"""Where these are given, `POWER_DBM` is the first chain's and not the total."""


def _timing(on_time: str, period: str, mark: str) -> tuple[Input, Input]:
    period_s = _input(period, "s", f"T{mark}", bounds=TIME_RANGE_S, section=FEED)
    on_time_s = _input(on_time, "s", f"t{mark}", bounds=TIME_RANGE_S, section=FEED)
    return replace(on_time_s, at_most=period_s), period_s


TIMINGS = (_timing("On-time", "Period", ""), _timing("Pulse", "Pulse period", "_p"))
"""An on-time and its period, and a shorter pair within that on-time. Both multiply `DUTY`."""
REFLECTION = _input("Reflection factor", "", "Γ", default=1, section=FEED)
POPULATION = _input("Population", default="general", section=FEED)
IN_UNII_BAND = _input("Named as a U-NII band", default=False, section=FEED)
BODY = _input("Body region", default="head-body", section=FEED)
MEASURED_DENSITY_MW_CM2 = _input(
    "Measured density", "mW/cm²", "S_lab", bounds=DENSITY_RANGE_MW_CM2, section=LAB
)

MEASURED_E_V_M = _input("Measured E", "V/m", "E", bounds=E_RANGE_V_M, section=LAB)
MEASURED_H_A_M = _input("Measured H", "A/m", "H", bounds=H_RANGE_A_M, section=LAB)

DIAMETER_M = _input("Diameter", "m", "Ø", bounds=DIAMETER_RANGE_M, section=DISH)
EFFICIENCY = _input(
    "Efficiency", "", "η", bounds=(EFFICIENCY_RANGE_PERCENT[0] / 100, 1), section=DISH
)
FEED_DIAMETER_M = _input("Feed diameter", "m", "Ø_feed", bounds=DIAMETER_RANGE_M, section=DISH)

DEVICE_SEPARATION_CM = _input("Separation", "cm", "d", bounds=DISTANCE_RANGE_CM, level=DEVICE)
ANTENNA_SPACING_CM = _input("Antenna spacing", "cm", bounds=DISTANCE_RANGE_CM, level=DEVICE)

CHAIN_POWERS_DBM = (POWER_DBM, *FURTHER_CHAIN_POWERS_DBM)
LEVELS = (*CHAIN_POWERS_DBM, SPECTRAL_DBM_MHZ, FIELD_DBUV_M)
CHAIN_GAINS_DBI = (GAIN_DBI, *FURTHER_CHAIN_GAINS_DBI)
OCCUPATIONAL = POPULATION.equals("occupational")
EXTREMITY = BODY.equals("extremity")


@dataclass(frozen=True)
class RuleInputs:
    """The inputs that may differ from one rule set to the next."""

    pinned_method: Input
    eirp_limit_dbm: Input
    erp_limit_dbm: Input
    measured_sar_w_kg: Input
    has_inner_cap: Input
    """The band's cap gives way to that of `named_bands.INNER_BAND`, for a range inside that."""


@cache
def inputs_for(rule_id: str) -> RuleInputs:
    return RuleInputs(
        _input(f"Pinned method, {rule_id}", section=LAB),
        _input(f"EIRP cap, {rule_id}", "dBm", bounds=POWER_RANGE_DBM, section=LAB),
        _input(f"ERP cap, {rule_id}", "dBm", bounds=POWER_RANGE_DBM, section=LAB),
        _input(f"Measured SAR, {rule_id}", "W/kg", "SAR", bounds=SAR_RANGE_W_KG, section=LAB),
        _input(f"Band has an inner cap, {rule_id}", default=False, section=LAB),
    )
