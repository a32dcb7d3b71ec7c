"""The table of inputs: each one's key, label, unit, range, and the way in which it is worse.

Lab results, grants, growth since a filing, overrides, `verify`, the workbook and the checker all
read this table. A row is one mode on one antenna in one frequency range. Rows of the same mode and
antenna share the key `mode`, and so share one method.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any, Final

from ..formula.expression import DEVICE, NONE, ROW, Const, Input, Section, Value

RADIO: Final = "radio"
SET: Final = "set"
MEMBER: Final = "member"
"""This table has one row for each radio of each set."""
MODE: Final = "mode"

SOLVE_GAIN: Final = "max"
NO_POWER: Final = "none"
"""This is the kind of power of a measured mode that declares none."""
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


class Worse(IntEnum):
    """The way in which an input must change to mean more exposure. Its value is that sign."""

    HIGHER = 1
    LOWER = -1
    DIFFERENT = 0


HIGHER, LOWER, DIFFERENT = Worse


@dataclass(frozen=True, eq=False, repr=False)
class DeclaredInput(Input):
    """One line of the table."""

    key: str = ""
    """The key of a declaration that gives it."""
    worse: Worse | None = None
    worse_words: str = ""
    """These complete "its ..." or "the ..." to say that it has become worse."""
    part_of: DeclaredInput | None = None
    """It is compared only in combination with that input, as a tolerance is with its power."""
    attribute: str = ""
    """The field of a `Mode` that holds it, if one field does so as it is."""
    listed_as: str = ""
    """Its name in diffs and records. Records store the name, so it must never change."""
    is_always_listed: bool = False
    """Others are left out at their default, so that a new input changes no fingerprint."""
    suits_any_radio: bool = False
    """A module's value may reach the other radios of its host without a warning."""

    @property
    def whole(self) -> DeclaredInput:
        return self if self.part_of is None else self.part_of


INPUTS: list[DeclaredInput] = []


def _input(
    key: str,
    label: str,
    unit: str = "",
    symbol: str = "",
    bounds: tuple[float, float] | None = None,
    worse: tuple[Worse | None, str] = (None, ""),
    *,
    default: Value = NONE,
    section: Section = DECLARED,
    level: str = ROW,
    **facts: Any,
) -> DeclaredInput:
    facts |= {"key": key, "worse": worse[0], "worse_words": worse[1]}
    INPUTS.append(
        DeclaredInput(label, Const(default), unit, symbol, level, section, "plain", bounds, **facts)
    )
    return INPUTS[-1]


_MORE_POWER, _MORE_GAIN = (HIGHER, "tune-up power is higher"), (HIGHER, "antenna gain is higher")
_MORE_DUTY, _NEARER = (HIGHER, "duty cycle is higher"), (LOWER, "separation is shorter")

# fmt: off
LOW_MHZ = _input(
    "frequency", "Lowest frequency", "MHz", "", FREQUENCY_RANGE_MHZ, (LOWER, "band is wider"),
    suits_any_radio=True,
)
HIGH_MHZ = _input(
    "frequency", "Highest frequency", "MHz", "", FREQUENCY_RANGE_MHZ, (HIGHER, "band is wider"),
    suits_any_radio=True,
)
POWER_DBM = _input("power", "Power", "dBm", "P_declared", POWER_RANGE_DBM, _MORE_POWER)
POWER_KIND = _input(
    "power", "Power declared as", default="power", part_of=POWER_DBM, attribute="power_kind",
)
SPECTRAL_DBM_MHZ = _input(
    "power", "Spectral density", "dBm/MHz", "PSD", POWER_RANGE_DBM, _MORE_POWER, part_of=POWER_DBM,
)
BANDWIDTH_MHZ = _input(
    "bandwidth", "Bandwidth", "MHz", "B", FREQUENCY_RANGE_MHZ, (HIGHER, "bandwidth is wider"),
    part_of=POWER_DBM, attribute="bandwidth_mhz", listed_as="bandwidth",
)
REFERENCE_MHZ = _input(
    "power", "Density is given per", "MHz", "B_ref", default=1, section=FEED, part_of=POWER_DBM,
    attribute="reference_mhz",
)
FIELD_DBUV_M = _input(
    "power", "Field strength", "dBµV/m", "E_dB", FIELD_RANGE_DBUV_M, _MORE_POWER,
    part_of=POWER_DBM,
)
FIELD_DISTANCE_M = _input(
    "power", "Field measured at", "m", "r", FIELD_DISTANCE_RANGE_M, _MORE_POWER,
    part_of=POWER_DBM, attribute="field_distance_m",
)
TOLERANCE_DB = _input(
    "tolerance", "Tolerance", "dB", "Δ", TOLERANCE_RANGE_DB, _MORE_POWER, default=0,
    part_of=POWER_DBM, attribute="tolerance_db", listed_as="tolerance", is_always_listed=True,
    suits_any_radio=True,
)
DUTY = _input(
    "duty_cycle", "Duty cycle", "", "D", (DUTY_RANGE_PERCENT[0] / 100, 1), _MORE_DUTY, default=1,
)
"""It is a share and not a percentage, because that is what a spreadsheet stores for "50%"."""
GAIN_DBI = _input("gain", "Antenna gain", "dBi", "G", GAIN_RANGE_DBI, _MORE_GAIN)
CABLE_LOSS_DB = _input(
    "cable_loss", "Cable loss", "dB", "L", LOSS_RANGE_DB, (LOWER, "cable loss is lower"),
    default=0, attribute="cable_loss_db", listed_as="cable loss", is_always_listed=True,
)
OWN_SEPARATION_CM = _input(
    "separation", "Own separation", "cm", "d", DISTANCE_RANGE_CM, _NEARER, suits_any_radio=True,
)

ANTENNA = _input(
    "gain", "Kind of antenna", worse=(DIFFERENT, "antenna is another"), section=FEED,
)
"""This holds its type and model, or says that none is declared."""
CHAINS = _input(
    "chains", "Chains", "", "N", None, (HIGHER, "chains are more"), default=1, section=FEED,
    part_of=GAIN_DBI, attribute="chains", suits_any_radio=True,
)
CORRELATED = _input(
    "correlated", "Correlated", worse=(HIGHER, "chains are correlated"), default=True,
    section=FEED, part_of=GAIN_DBI, attribute="correlated",
)
FURTHER_CHAIN_GAINS_DBI = tuple(
    _input(
        "gain", f"Gain of chain {chain}", "dBi", f"G_{chain}", GAIN_RANGE_DBI, _MORE_GAIN,
        section=FEED, part_of=GAIN_DBI,
    )
    for chain in range(2, MOST_UNEQUAL_CHAINS + 1)
)
FURTHER_CHAIN_POWERS_DBM = tuple(
    _input(
        "power", f"Power of chain {chain}", "dBm", f"P_{chain}", POWER_RANGE_DBM, _MORE_POWER,
        section=FEED, part_of=POWER_DBM,
    )
    for chain in range(2, MOST_UNEQUAL_CHAINS + 1)
)
"""Where these are given, `POWER_DBM` is the first chain's and not the total."""


def _timing(on_time: str, period: str, mark: str) -> tuple[DeclaredInput, DeclaredInput]:
    on_time_s = _input(
        "duty_cycle", on_time, "s", f"t{mark}", TIME_RANGE_S, _MORE_DUTY, section=FEED,
        part_of=DUTY,
    )
    return on_time_s, _input(
        "duty_cycle", period, "s", f"T{mark}", TIME_RANGE_S, (LOWER, _MORE_DUTY[1]), section=FEED,
        part_of=DUTY,
    )


TIMINGS = (_timing("On-time", "Period", ""), _timing("Pulse", "Pulse period", "_p"))
"""These are an on-time with its period, and a shorter pair within it. Both multiply `DUTY`."""
REFLECTION = _input(
    "ground_reflection", "Reflection factor", "", "Γ", None,
    (HIGHER, "reflection factor is higher"), default=1, section=FEED, attribute="reflection",
    listed_as="reflection factor", suits_any_radio=True,
)
POPULATION = _input(
    "population", "Population", default="general", section=FEED, attribute="population",
    listed_as="population", is_always_listed=True,
)
EQUIPMENT_CLASS = _input(
    "equipment_class", "Class of equipment", section=FEED, attribute="equipment_class",
    listed_as="equipment class", suits_any_radio=True,
)
IS_BESIDE_WORKERS = _input(
    "separation", "Workers are assessed apart", default=False, section=FEED,
    suits_any_radio=True,
)
IN_UNII_BAND = _input(
    "band", "Named as a U-NII band", default=False, section=FEED, attribute="in_unii_band",
    suits_any_radio=True,
)
BODY = _input(
    "body", "Body region", worse=(DIFFERENT, "body region is another"), default="head-body",
    section=FEED, attribute="body", listed_as="body region", is_always_listed=True,
)

MEASURED_DENSITY_MW_CM2 = _input(
    "measured_density", "Measured density", "mW/cm²", "S_lab", DENSITY_RANGE_MW_CM2,
    (HIGHER, "measured power density is higher"), section=LAB,
    attribute="measured_density_mw_cm2", listed_as="measured density",
)
MEASURED_E_V_M = _input(
    "measured_field", "Measured E", "V/m", "E", E_RANGE_V_M,
    (HIGHER, "measured electric field is higher"), section=LAB, attribute="measured_e_v_m",
    listed_as="measured E",
)
MEASURED_H_A_M = _input(
    "measured_field", "Measured H", "A/m", "H", H_RANGE_A_M,
    (HIGHER, "measured magnetic field is higher"), section=LAB, attribute="measured_h_a_m",
    listed_as="measured H",
)

DIAMETER_M = _input(
    "diameter", "Diameter", "m", "Ø", DIAMETER_RANGE_M, (LOWER, "dish is smaller"), section=DISH,
)
EFFICIENCY = _input(
    "efficiency", "Efficiency", "", "η", (EFFICIENCY_RANGE_PERCENT[0] / 100, 1),
    (HIGHER, "dish is more efficient"), section=DISH,
)
FEED_DIAMETER_M = _input(
    "feed_diameter", "Feed diameter", "m", "Ø_feed", DIAMETER_RANGE_M, (LOWER, "feed is smaller"),
    section=DISH, suits_any_radio=True,
)

DEVICE_SEPARATION_CM = _input(
    "separation", "Separation", "cm", "d", DISTANCE_RANGE_CM, _NEARER, level=DEVICE,
    part_of=OWN_SEPARATION_CM, suits_any_radio=True,
)
ANTENNA_SPACING_CM = _input(
    "antenna_spacing", "Antenna spacing", "cm", "", DISTANCE_RANGE_CM,
    (LOWER, "antennas are closer together"), level=DEVICE, listed_as="antenna spacing",
)
# fmt: on

CHAIN_POWERS_DBM = (POWER_DBM, *FURTHER_CHAIN_POWERS_DBM)
LEVELS = (*CHAIN_POWERS_DBM, SPECTRAL_DBM_MHZ, FIELD_DBUV_M)
CHAIN_GAINS_DBI = (GAIN_DBI, *FURTHER_CHAIN_GAINS_DBI)
AT_MOST: dict[Input, Input] = {LOW_MHZ: HIGH_MHZ, **dict(TIMINGS)}
"""Each of these inputs must not exceed its partner."""
BEHIND_AN_EIRP = (GAIN_DBI, CABLE_LOSS_DB)
"""A radiated power holds these already, so making one worse would change no result."""
OCCUPATIONAL = POPULATION.equals("occupational")
EXTREMITY = BODY.equals("extremity")
MODE_INPUTS = tuple(each for each in INPUTS if each.attribute)
"""These need no code of their own to get from a declaration to the calculation and the records."""


@dataclass(frozen=True)
class RuleInputs:
    """The inputs that may differ from one rule set to the next."""

    is_assessed: DeclaredInput
    """It is false in the rows of a view that belongs to other rule sets."""
    pinned_method: DeclaredInput
    eirp_limit_dbm: DeclaredInput
    erp_limit_dbm: DeclaredInput
    range_cap_dbm: DeclaredInput
    """This EIRP cap comes with the row's own frequency range."""
    range_cap_rises: DeclaredInput
    """That cap is a point-to-point link's, and allows more for less conducted power."""
    measured_sar_w_kg: DeclaredInput
    sar_is_for_more_mass: DeclaredInput
    """The SAR was declared for markets that average it over more tissue than this one does."""
    has_inner_cap: DeclaredInput
    """The band's cap gives way to that of `named_bands.INNER_BAND`, for a range inside that."""


@cache
def inputs_for(rule_id: str) -> RuleInputs:
    common: dict[str, Any] = {"section": LAB, "suits_any_radio": True}
    return RuleInputs(
        _input("rules", f"Assessed, {rule_id}", default=True, **common),
        _input("method", f"Pinned method, {rule_id}", **common),
        _input("eirp_limit", f"EIRP cap, {rule_id}", "dBm", "", POWER_RANGE_DBM, **common),
        _input("erp_limit", f"ERP cap, {rule_id}", "dBm", "", POWER_RANGE_DBM, **common),
        _input("equipment_class", f"Band's EIRP cap, {rule_id}", "dBm", **common),
        _input("equipment_class", f"Cap rises with gain, {rule_id}", default=False, **common),
        _input(
            "measured_sar",
            f"Measured SAR, {rule_id}",
            "W/kg",
            "SAR",
            SAR_RANGE_W_KG,
            (HIGHER, "measured SAR is higher"),
            section=LAB,
            listed_as=f"measured SAR ({rule_id})",
        ),
        _input("measured_sar", f"SAR is over 10 g, {rule_id}", default=False, section=LAB),
        _input("band", f"Band has an inner cap, {rule_id}", default=False, **common),
    )
