"""Measured E and H, held against the limits on heating and on nerve stimulation.

Near a coil neither field gives the other, so both are read. A reading is never scaled, for
distance or for duty.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

from ...formula.arithmetic import at_least, at_most
from ...formula.expression import Expr, Operand, Step, first, greatest, known, when
from ..band import WorstCase, band_within, frequency_text
from ..inputs import MEASURED_E_V_M, MEASURED_H_A_M, OCCUPATIONAL
from ..power import BAND_HIGH_MHZ
from ..rule_set import Condition, Method, Note, Unconfirmed
from ..tables import LimitTable
from .as_measured import HAS_FIELDS, as_measured_unless
from .chargers import charger_notes
from .far_field import E_FIELD, FLUX, H_FIELD, MOBILE, MOBILE_CM

A_M_PER_UT = 1 / (0.4 * math.pi)
FIELD_HEADINGS = (E_FIELD, H_FIELD)
_ENDLESS_MHZ = 1e9
Tables = tuple[LimitTable, ...]
"""In order of frequency, and with no gap between them."""


@dataclass(frozen=True, eq=False)
class FieldLimits:
    """Each effect has tables for the public, and for workers where the rule set has any."""

    range_mhz: tuple[float, float]
    heating: tuple[Tables, Tables | None]
    stimulation: tuple[Tables, Tables | None]
    h_alone_under_mhz: float = 0
    portable_under_mhz: float = 30
    """Higher up, a source near the body is too local for field limits, and needs a SAR."""
    half_limit_clause: str = ""
    """Where a charger's readings are asked to be under half the limit."""

    @property
    def tables(self) -> Tables:
        tiers = (*self.stimulation, *self.heating)
        return tuple(dict.fromkeys(table for tier in tiers for table in tier or ()))


def _cell(table: LimitTable, row: tuple[Operand | None, ...], heading: str) -> Operand | None:
    if heading in table.headings:
        return row[2 + table.headings.index(heading)]
    flux_ut = row[2 + table.headings.index(FLUX)]
    assert isinstance(flux_ut, Expr | float | int)
    return flux_ut * A_M_PER_UT


def _column(tables: Tables, heading: str) -> LimitTable:
    """One field's limits from end to end, with none beyond the tables."""
    rows = [(*row[:2], _cell(table, row, heading)) for table in tables for row in table.rows]
    padded = ((0, rows[0][0], None), *rows, (rows[-1][1], _ENDLESS_MHZ, None))
    return replace(tables[0], headings=(heading,), rows=padded, column=0)


class _Effect:
    """The limits of one effect at `F_MHZ`, and each reading over its limit."""

    def __init__(self, name: str, tiers: tuple[Tables, Tables | None]) -> None:
        general, occupational = tiers
        self.dips_mhz: set[float] = set()
        self.limits: list[Step] = []
        self.shares: list[Expr] = []
        for heading, reading in zip(FIELD_HEADINGS, (MEASURED_E_V_M, MEASURED_H_A_M), strict=True):
            public, workers = (
                _column(tier, heading) for tier in (general, occupational or general)
            )
            self.dips_mhz.update(public.dips_mhz, workers.dips_mhz)
            limit = Step(
                f"{reading.symbol} limit, {name}",
                when(OCCUPATIONAL, workers.limit, public.limit),
                reading.unit,
                f"{reading.symbol}_{name}",
            )
            self.limits.append(limit)
            self.shares.append(when(known(limit) & known(reading), reading / limit, 0))


def _conditions(limits: FieldLimits, is_over: Expr) -> list[Condition]:
    """A reading that is over a limit fails the mode, whatever else is lacking."""
    has_e, needs = known(MEASURED_E_V_M), "both E and H"
    if limits.h_alone_under_mhz:
        has_e |= ~at_least(BAND_HIGH_MHZ, limits.h_alone_under_mhz)
        needs += f", or H alone under {frequency_text(limits.h_alone_under_mhz)}"
    conditions = [
        Condition(has_e & known(MEASURED_H_A_M), needs),
        Condition(
            MOBILE.holds | (BAND_HIGH_MHZ < limits.portable_under_mhz),
            f"{MOBILE.needs}, or the whole band under {frequency_text(limits.portable_under_mhz)}",
        ),
    ]
    conditions = [replace(each, holds=each.holds | is_over) for each in conditions]
    if limits.heating[1] is None:
        conditions.append(Condition(~OCCUPATIONAL, "the general population"))
    return [band_within(*limits.range_mhz), *conditions, as_measured_unless(is_over)]


@cache
def field(limits: FieldLimits, document: str) -> Method:
    heat, nerves = _Effect("heating", limits.heating), _Effect("stimulation", limits.stimulation)
    heating = Step("Heating ratio", greatest(*heat.shares) ** 2, "", "r_h", style="ratio")
    stimulation = Step("Stimulation ratio", greatest(*nerves.shares), "", "r_s", style="ratio")
    margin = Step("Margin", 1 - greatest(heating, stimulation))
    worst = WorstCase(margin, sorted(heat.dips_mhz | nerves.dips_mhz))
    ratio = greatest(worst.at(heating), worst.at(stimulation))

    def of_the_deciding(options: tuple[Operand, Operand, Operand, Operand]) -> Expr:
        """Picks from stimulation by E and by H, and heating by E and by H."""
        by_nerves = stimulation > heating
        return first(
            (by_nerves & (nerves.shares[0] > nerves.shares[1]), options[0]),
            (by_nerves, options[1]),
            ((heat.shares[0] > heat.shares[1]) | ~known(MEASURED_H_A_M), options[2]),
            otherwise=options[3],
        )

    e, h, either = MEASURED_E_V_M, MEASURED_H_A_M, "V/m or A/m"
    all_limits = (nerves.limits[0], nerves.limits[1], heat.limits[0], heat.limits[1])
    share = worst.greatest(Step("Share of a limit", greatest(*heat.shares, *nerves.shares)))
    clause = limits.half_limit_clause
    return Method(
        id="field",
        title="Field measurement",
        clause="",
        conditions=tuple(_conditions(limits, ~at_most(ratio, 1))),
        frequency_mhz=worst.frequency_mhz,
        value=worst.at(Step("Reading", of_the_deciding((e, h, e, h)), either, "F")),
        limit=worst.at(Step("Its limit", of_the_deciding(all_limits), either, "F_limit")),
        unit=worst.at(Step("Unit", of_the_deciding((e.unit, h.unit, e.unit, h.unit)))),
        ratio=ratio,
        offered_if=HAS_FIELDS,
        is_measurement=True,
        evaluation=True,
        term=Step(heating.label, worst.greatest(heating), style="ratio"),
        stimulation_term=Step(stimulation.label, worst.greatest(stimulation), style="ratio"),
        details={
            "e_v_m": e,
            "h_a_m": h,
            "e_heating_limit_v_m": worst.at(heat.limits[0]),
            "h_heating_limit_a_m": worst.at(heat.limits[1]),
            "heating_ratio": worst.at(heating),
            "e_stimulation_limit_v_m": worst.at(nerves.limits[0]),
            "h_stimulation_limit_a_m": worst.at(nerves.limits[1]),
            "stimulation_ratio": worst.at(stimulation),
        },
        tables=limits.tables,
        notes=(
            Note(
                "For heating, the ratio of a field to its limit is squared. For stimulation it is "
                "not. The greater ratio decides, and so does the greater of the two sums.",
                is_result=True,
            ),
            *(charger_notes(clause, share) if clause else ()),
            Unconfirmed(
                f"the use of field limits within {MOBILE_CM} cm",
                document,
                f"Measured fields may stand in for SAR within {MOBILE_CM} cm.",
            ).where(~MOBILE.holds),
            Unconfirmed(
                "the summing of field ratios",
                document,
                "Heating ratios are squared and added. Stimulation ratios are added as they are, "
                "in a sum of their own. Each sum may reach 1.",
            ).where(about_sums=True),
        ),
    )
