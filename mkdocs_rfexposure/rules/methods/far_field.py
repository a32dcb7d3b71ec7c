"""The far-field evaluation, which every rule set uses with its own table."""

from dataclasses import dataclass
from functools import cached_property

from ...formula.arithmetic import at_least
from ...formula.expression import PI, Const, Expr, Step, sqrt, when
from ..band import WorstCase, band_within
from ..inputs import OCCUPATIONAL, REFLECTION
from ..power import EIRP_MW, SEPARATION_CM
from ..rule_set import Condition, Method, Note
from ..tables import LimitTable

MOBILE_CM = 20
"""Nearer than this, a device is portable: 47 CFR 2.1091(b), 2.1093(b)."""
MOBILE = Condition(at_least(SEPARATION_CM, MOBILE_CM), f"a separation of {MOBILE_CM} cm or more")

GROUND_REFLECTION = 2.56
"""OET Bulletin 65, equation 7."""
W_M2_PER_MW_CM2 = 10


@dataclass(frozen=True, eq=False)
class DensityLimits:
    general: LimitTable
    occupational: LimitTable
    unit: str

    @cached_property
    def _limit(self) -> Step:
        limit = when(OCCUPATIONAL, self.occupational.limit, self.general.limit)
        return Step("Limit", limit, self.unit, "S_limit")

    @cached_property
    def worst(self) -> WorstCase:
        dips_mhz = sorted({*self.general.dips_mhz, *self.occupational.dips_mhz})
        return WorstCase(self._limit, dips_mhz)

    @property
    def limit(self) -> Step:
        return self.worst.at(self._limit)

    @property
    def in_range(self) -> Condition:
        return band_within(self.general.edges_mhz[0], self.general.edges_mhz[-1])

    def from_mw_cm2(self, density_mw_cm2: Expr) -> Expr:
        return density_mw_cm2 if self.unit == "mW/cm²" else W_M2_PER_MW_CM2 * density_mw_cm2


def far_field(limits: DensityLimits, clause: str, notes: tuple[Note, ...] = ()) -> Method:
    # OET Bulletin 65, equation 3.
    source_mw = when(REFLECTION.equals(1), EIRP_MW, REFLECTION * EIRP_MW)
    density = Step(
        "Power density",
        limits.from_mw_cm2(source_mw / (4 * PI * SEPARATION_CM**2)),
        limits.unit,
        "S",
    )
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
        tables=(limits.general, limits.occupational),
        notes=notes,
    )
