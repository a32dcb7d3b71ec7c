"""A lab's result, held against a rule set's SAR or power density limit."""

from dataclasses import dataclass, replace

from ...formula.arithmetic import at_least, at_most
from ...formula.expression import Expr, Operand, Step, known, when
from ...formula.rewrite import Rewrite
from .. import inputs as given
from ..duty import AVERAGED_DUTY
from ..inputs import EXTREMITY, MEASURED_DENSITY_MW_CM2, OCCUPATIONAL, inputs_for
from ..power import (
    BAND_HIGH_MHZ,
    BAND_LOW_MHZ,
)
from ..rule_set import Condition, Method
from ..tables import LimitTable
from .as_measured import MEASURED_DUTY, as_measured_unless, has_sar_or_density
from .far_field import MOBILE, MOBILE_CM, DensityLimits

SAR_UNIT = "W/kg"
SAR_FROM_MHZ, SAR_UP_TO_MHZ = 0.1, 6000


@dataclass(frozen=True)
class SarLimits:
    """Peak spatial SAR in W/kg, as `(head and body, extremity)`, and where each tier ends."""

    general_w_kg: tuple[float, float]
    occupational_w_kg: tuple[float, float]
    general_up_to_mhz: float = SAR_UP_TO_MHZ
    occupational_up_to_mhz: float = SAR_UP_TO_MHZ
    settles_from_mhz: float = SAR_FROM_MHZ
    """Higher where the rule also limits nerve stimulation, of which a SAR says nothing."""

    def tables(self) -> tuple[LimitTable, ...]:
        tiers = (
            ("general", self.general_up_to_mhz, self.general_w_kg),
            ("occupational", self.occupational_up_to_mhz, self.occupational_w_kg),
        )
        return tuple(
            LimitTable(
                f"SAR limits, {population}",
                ("Head and body (W/kg)", "Extremity (W/kg)"),
                ((SAR_FROM_MHZ, up_to_mhz, *limits_w_kg),),
                population=population,
                legend="",
            )
            for population, up_to_mhz, limits_w_kg in tiers
        )


def by_body(limits: tuple[Operand, Operand]) -> Expr:
    return when(EXTREMITY, limits[1], limits[0])


def measured(rule_id: str, sar: SarLimits, density: DensityLimits) -> Method:
    sar_w_kg = inputs_for(rule_id).measured_sar_w_kg
    has_sar, has_density = known(sar_w_kg), known(MEASURED_DENSITY_MW_CM2)
    sar_limit = when(OCCUPATIONAL, by_body(sar.occupational_w_kg), by_body(sar.general_w_kg))
    sar_top_mhz = when(OCCUPATIONAL, sar.occupational_up_to_mhz, sar.general_up_to_mhz)
    # The peak follows from the duty at which the mean was read, and does not rise with less duty.
    at_the_lab = Rewrite({AVERAGED_DUTY: MEASURED_DUTY})
    lab_density = at_the_lab(density.held(density.from_mw_cm2(MEASURED_DENSITY_MW_CM2)))
    density_limit = at_the_lab(density.limit)
    sar_ratio = Step("SAR ratio", when(has_sar, sar_w_kg / sar_limit, -1), style="ratio")
    density_ratio = Step(
        "Density ratio", when(has_density, lab_density / density_limit, -1), style="ratio"
    )
    by_sar = Step("SAR decides", sar_ratio >= density_ratio)
    either_unit = f"W/kg or {density.unit}"

    # 47 CFR 2.1093(d)(1): SAR alone counts for a portable device, and density alone above it.
    right_kind = Step(
        "The measured quantity counts here",
        (has_sar & (has_density | at_most(BAND_HIGH_MHZ, sar_top_mhz)))
        | (has_density & (MOBILE.holds | ~at_most(BAND_LOW_MHZ, sar_top_mhz))),
    )
    stimulation = ""
    if sar.settles_from_mhz > SAR_FROM_MHZ:
        stimulation = ", below which a SAR does not settle nerve stimulation"
    over = ~at_most(when(by_sar, sar_ratio, density_ratio), 1)
    return Method(
        id="measured",
        title="Measurement",
        clause="",
        conditions=(
            Condition(
                ~has_sar | at_least(BAND_LOW_MHZ, sar.settles_from_mhz) | over,
                f"the whole band at or above {sar.settles_from_mhz:g} MHz{stimulation}",
                met_by_others=True,
            ),
            Condition(
                right_kind | over,
                f"a SAR result for use within {MOBILE_CM} cm, and a power density result for "
                "frequencies above the range of the SAR limit",
            ),
            Condition(~has_density | density.in_range.holds, density.in_range.needs),
            Condition(
                ~inputs_for(rule_id).sar_is_for_more_mass | over,
                "a SAR over 1 g, declared for this rule set by name",
            ),
            as_measured_unless(over),
        ),
        frequency_mhz=when(by_sar, given.LOW_MHZ, density.worst.frequency_mhz),
        value=Step("Measured value", when(by_sar, sar_w_kg, lab_density), either_unit, "M"),
        limit=Step(
            "Limit that applies", when(by_sar, sar_limit, density_limit), either_unit, "M_limit"
        ),
        unit=when(by_sar, SAR_UNIT, density.unit),
        offered_if=has_sar_or_density(rule_id),
        is_measurement=True,
        evaluation=True,
        tables=sar.tables(),
        notes=tuple(replace(n, applies=~by_sar & at_the_lab(n.applies)) for n in density.notes),
    )
