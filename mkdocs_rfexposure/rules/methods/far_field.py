"""The far-field evaluation, which every rule set uses with its own table."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

from ...formula.arithmetic import at_least, at_most
from ...formula.expression import PI, Const, Expr, Step, known, sqrt, when
from ...formula.rewrite import Rewrite
from ..band import WorstCase, band_within, frequency_text
from ..duty import AVERAGED_DUTY
from ..inputs import HIGH_MHZ, OCCUPATIONAL, REFLECTION
from ..power import BAND_LOW_MHZ, EIRP_MW, SEPARATION_CM
from ..rule_set import Condition, Method, Note
from ..tables import F_MHZ, LimitTable

MOBILE_CM = 20
"""Nearer than this, a device is portable: 47 CFR 2.1091(b), 2.1093(b)."""
MOBILE = Condition(at_least(SEPARATION_CM, MOBILE_CM), f"a separation of {MOBILE_CM} cm or more")

GROUND_REFLECTION = 2.56
"""OET Bulletin 65, equation 7."""
W_M2_PER_MW_CM2 = 10
IMPEDANCE_OHM = 377
AVERAGING, E_FIELD, H_FIELD, FLUX = "Averaging (min)", "E (V/m)", "H (A/m)", "B (µT)"
"""The headings of those columns of a table."""


@dataclass(frozen=True, eq=False)
class DensityLimits:
    general: LimitTable
    occupational: LimitTable
    unit: str
    pulse_factor: float | None = None
    """How many times the limit the density may reach while transmitting, if that is limited."""
    shows_field: bool = False
    reflection: Expr = REFLECTION
    includes_lowest: bool = True
    """Whether the table's first frequency is within its range."""

    @cached_property
    def at_f(self) -> Step:
        limit = when(OCCUPATIONAL, self.occupational.limit, self.general.limit)
        return Step("Limit", limit, self.unit, "S_limit")

    @cached_property
    def worst(self) -> WorstCase:
        return WorstCase(self.at_f, self.dips_mhz)

    @property
    def dips_mhz(self) -> list[float]:
        return sorted({*self.general.dips_mhz, *self.occupational.dips_mhz})

    @cached_property
    def pulse_decides(self) -> Expr:
        """The mean and the pulse have one ratio at a duty cycle of 1 / `pulse_factor`."""
        return AVERAGED_DUTY < 1 / self.pulse_factor if self.pulse_factor else Const(False)

    @cached_property
    def limit(self) -> Step:
        return self.with_pulse(self.worst.at(self.at_f))

    def with_pulse(self, on_the_mean: Step) -> Step:
        if self.pulse_factor is None:
            return on_the_mean
        limit = when(self.pulse_decides, self.pulse_factor * on_the_mean, on_the_mean)
        return Step("Limit", limit, self.unit, "S_max")

    def held(self, mean: Expr) -> Expr:
        """The figure that is held against `limit`: the mean, or that while transmitting."""
        return when(self.pulse_decides, mean / AVERAGED_DUTY, mean) if self.pulse_factor else mean

    @property
    def notes(self) -> tuple[Note, ...]:
        if self.pulse_factor is None:
            return ()
        text = (
            f"While transmitting, the density may be at most {self.pulse_factor:,} times the "
            f"limit. That decides at a duty cycle under {100 / self.pulse_factor:g} %, and is "
            "then what is shown."
        )
        return (Note(text, self.pulse_decides),)

    @property
    def averaging_min(self) -> Expr:
        """From the tables' own column. It never grows with frequency, so the top edge decides."""
        tiers = (table.under(AVERAGING) for table in (self.occupational, self.general))
        return Rewrite({F_MHZ: HIGH_MHZ})(when(OCCUPATIONAL, *tiers))

    @property
    def in_range(self) -> Condition:
        low_mhz, *_, high_mhz = self.general.edges_mhz
        within = band_within(low_mhz, high_mhz)
        if self.includes_lowest:
            return within
        needs = f"the whole band above {frequency_text(low_mhz)}, up to {frequency_text(high_mhz)}"
        return Condition(within.holds & ~at_most(BAND_LOW_MHZ, low_mhz), needs)

    @property
    def source_mw(self) -> Expr:
        """The EIRP that counts."""
        return self.held(when(REFLECTION.equals(1), EIRP_MW, self.reflection * EIRP_MW))

    def from_w_m2(self, density_w_m2: Expr) -> Expr:
        return density_w_m2 / W_M2_PER_MW_CM2 if self.unit == "mW/cm²" else density_w_m2

    def from_mw_cm2(self, density_mw_cm2: Expr) -> Expr:
        return density_mw_cm2 if self.unit == "mW/cm²" else W_M2_PER_MW_CM2 * density_mw_cm2


def _as_fields(limits: DensityLimits, density_w_m2: Step) -> tuple[Step, Step]:
    tiers = (table.under(E_FIELD) for table in (limits.occupational, limits.general))
    level = limits.worst.at(
        Step("Field strength limit", when(OCCUPATIONAL, *tiers), "V/m", "E_limit")
    )
    if limits.pulse_factor:
        # The same factor, which the rule rounds to 32 for a field.
        peak = when(known(level), round(limits.pulse_factor**0.5) * level)
        level = replace(level, formula=when(limits.pulse_decides, peak, level))
    return Step("Field strength", sqrt(IMPEDANCE_OHM * density_w_m2), "V/m", "E"), level


@cache
def far_field(limits: DensityLimits) -> Method:
    # OET Bulletin 65, equation 3.
    density = Step(
        "Power density",
        limits.from_mw_cm2(limits.source_mw / (4 * PI * SEPARATION_CM**2)),
        limits.unit,
        "S",
    )
    e_v_m, e_limit_v_m = _as_fields(limits, density) if limits.shows_field else (None, None)
    return Method(
        id="mpe",
        title="Far-field evaluation",
        clause="",
        conditions=(MOBILE, limits.in_range),
        frequency_mhz=limits.worst.frequency_mhz,
        value=density,
        limit=limits.limit,
        unit=limits.unit,
        evaluation=True,
        radiated=density,
        distance_cm=SEPARATION_CM * sqrt(density / limits.limit),
        far_field_from_cm=Const(MOBILE_CM),
        e_v_m=e_v_m,
        e_limit_v_m=e_limit_v_m,
        tables=(limits.general, limits.occupational),
        notes=limits.notes,
    )
