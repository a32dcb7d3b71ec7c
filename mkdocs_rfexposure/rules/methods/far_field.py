"""The far-field evaluation, which every rule set uses with its own table."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...formula.arithmetic import at_least
from ...formula.expression import PI, Const, Expr, Step, known, sqrt, when
from ...formula.rewrite import Rewrite
from ..band import WorstCase, band_within
from ..duty import AVERAGED_DUTY
from ..inputs import HIGH_MHZ, OCCUPATIONAL, REFLECTION
from ..power import EIRP_MW, SEPARATION_CM
from ..rule_set import Condition, Method, Note
from ..tables import F_MHZ, LimitTable

MOBILE_CM = 20
"""Nearer than this, a device is portable: 47 CFR 2.1091(b), 2.1093(b)."""
MOBILE = Condition(at_least(SEPARATION_CM, MOBILE_CM), f"a separation of {MOBILE_CM} cm or more")

GROUND_REFLECTION = 2.56
"""OET Bulletin 65, equation 7."""
W_M2_PER_MW_CM2 = 10
IMPEDANCE_OHM = 377
AVERAGING, E_FIELD = "Averaging (min)", "E (V/m)"
"""The headings of those columns of a table."""


@dataclass(frozen=True, eq=False)
class DensityLimits:
    general: LimitTable
    occupational: LimitTable
    unit: str
    pulse_factor: float | None = None
    """How many times the limit the density may reach while transmitting, if that is limited."""
    shows_field: bool = False

    @cached_property
    def _limit(self) -> Step:
        limit = when(OCCUPATIONAL, self.occupational.limit, self.general.limit)
        return Step("Limit", limit, self.unit, "S_limit")

    @cached_property
    def worst(self) -> WorstCase:
        dips_mhz = sorted({*self.general.dips_mhz, *self.occupational.dips_mhz})
        return WorstCase(self._limit, dips_mhz)

    @cached_property
    def pulse_decides(self) -> Expr:
        """The mean and the pulse have one ratio at a duty cycle of 1 / `pulse_factor`."""
        return AVERAGED_DUTY < 1 / self.pulse_factor if self.pulse_factor else Const(False)

    @cached_property
    def limit(self) -> Step:
        on_the_mean = self.worst.at(self._limit)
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
        return band_within(self.general.edges_mhz[0], self.general.edges_mhz[-1])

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


def far_field(limits: DensityLimits, clause: str, notes: tuple[Note, ...] = ()) -> Method:
    # OET Bulletin 65, equation 3.
    source_mw = limits.held(when(REFLECTION.equals(1), EIRP_MW, REFLECTION * EIRP_MW))
    density = Step(
        "Power density",
        limits.from_mw_cm2(source_mw / (4 * PI * SEPARATION_CM**2)),
        limits.unit,
        "S",
    )
    e_v_m, e_limit_v_m = _as_fields(limits, density) if limits.shows_field else (None, None)
    return Method(
        id="mpe",
        title="Far-field evaluation",
        clause=clause,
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
        notes=(*notes, *limits.notes),
    )
