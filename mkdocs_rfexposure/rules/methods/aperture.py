"""A dish on its axis: OET Bulletin 65, equations 11 to 18. Lengths are in m and powers in W."""

from functools import cache

from ...formula.arithmetic import at_least, at_most, from_db
from ...formula.expression import PI, Const, Expr, Step, first, greatest, known, least, sqrt, when
from ...formula.rewrite import Rewrite
from ..band import WorstCase
from ..inputs import DIAMETER_M, EFFICIENCY, FEED_DIAMETER_M, LOW_MHZ
from ..power import ANTENNA_GAIN_DBI, DIRECTIONAL_GAIN_DBI, LIGHT_SPEED_CM_MHZ, SEPARATION_CM
from ..rule_set import Method, Note, Unconfirmed
from ..tables import F_MHZ
from .far_field import MOBILE, MOBILE_CM, DensityLimits

CM_PER_M = 100
_LIGHT_M_MHZ = LIGHT_SPEED_CM_MHZ / CM_PER_M
_NEAR_FIELD_SHARE, _FAR_FIELD_SHARE = 0.25, 0.6

_distance_m = SEPARATION_CM / CM_PER_M
_wavelength_m = Step("Wavelength", _LIGHT_M_MHZ / F_MHZ, "m", "λ")
_near_field_m = Step(
    "End of the near field", _NEAR_FIELD_SHARE * DIAMETER_M**2 / _wavelength_m, "m", "R_nf"
)
_far_field_m = Step(
    "Start of the far field", _FAR_FIELD_SHARE * DIAMETER_M**2 / _wavelength_m, "m", "R_ff"
)
_in_far_field = at_least(_distance_m, _far_field_m)

PERFECT_GAIN = (PI * DIAMETER_M / _wavelength_m) ** 2
"""Equation 15: the numeric gain at `F_MHZ` of a dish with an efficiency of 100 %."""
_gain = from_db(ANTENNA_GAIN_DBI)
_efficiency = Step("Efficiency", when(known(EFFICIENCY), EFFICIENCY, _gain / PERFECT_GAIN), "", "η")
_at_low_edge = Rewrite({F_MHZ: LOW_MHZ})

# Within a band, the separation may lie just at the end of a region.
_REGION_ENDS_MHZ = [
    Step(label, _LIGHT_M_MHZ * _distance_m / (share * DIAMETER_M**2) * 1.000001, "MHz")
    for label, share in (
        ("The near field's reach", _NEAR_FIELD_SHARE),
        ("The far field's reach", _FAR_FIELD_SHARE),
    )
]


@cache
def aperture(limits: DensityLimits) -> Method:
    unit, limit = limits.unit, limits.with_pulse(limits.at_f)
    eirp_w = limits.source_mw / 1000
    fed_w = Step("Power at the feed", eirp_w / _gain, "W", "P_feed")

    def far_at(distance_m: Expr) -> Expr:
        return limits.from_w_m2(eirp_w / (4 * PI * distance_m**2))

    def across(diameter_m: Expr) -> Expr:
        """Equation 11: four times the power over the area."""
        return limits.from_w_m2(16 * fed_w / (PI * diameter_m**2))

    near = Step("Density in the near field", across(DIAMETER_M) * _efficiency, unit, "S_nf")
    density = Step(
        "Power density",
        first(
            (_in_far_field, far_at(_distance_m)),
            (_distance_m <= _near_field_m, near),
            otherwise=near * _near_field_m / _distance_m,
        ),
        unit,
        "S",
    )
    worst = WorstCase(Step("Margin", limit / density), [*limits.dips_mhz, *_REGION_ENDS_MHZ])
    held_to = worst.at(limit)

    def highest_ratio(label: str, part: Expr) -> Expr:
        """Looks all over the band, since the worst frequency need not have the lowest limit."""
        return worst.greatest(Step(label, part / limit, style="ratio"))

    def in_band(label: str, part: Expr) -> Expr:
        """Gives the greatest share of the limit that a part takes, as a density."""
        return held_to * highest_ratio(label, part)

    # The density steps up where the far field starts, so that may decide although it is farther.
    beyond = far_at(greatest(_distance_m, _far_field_m))
    # With a declared efficiency, gain counts only in the far field.
    fixed = when(known(EFFICIENCY) & ~_in_far_field, density, 0)
    grows = when(known(EFFICIENCY), beyond, greatest(density, beyond))

    far_reach_m = sqrt(far_at(Const(1)) / limit)
    near_is_over = Step(
        "The near field is over the limit", ~at_most(highest_ratio("Near-field ratio", near), 1)
    )
    reach_m = first(
        (at_least(far_reach_m, _far_field_m), far_reach_m),
        (near_is_over, least(near * _near_field_m / limit, _far_field_m)),
        otherwise=0,
    )
    envelope_m2 = greatest(far_at(Const(1)), near * _near_field_m * _far_field_m) / limit
    surface = Step("Density at the surface", across(DIAMETER_M), unit)
    feed = Step("Density at the feed", when(known(FEED_DIAMETER_M), across(FEED_DIAMETER_M)), unit)
    perfect = _at_low_edge(PERFECT_GAIN)
    # More gain from the same dish means more efficiency, and so a stronger near field.
    most_gain = when(known(EFFICIENCY), greatest(EFFICIENCY * perfect, _gain), perfect)
    return Method(
        id="aperture",
        title="Aperture evaluation",
        clause="",
        conditions=(MOBILE, limits.in_range),
        frequency_mhz=worst.frequency_mhz,
        value=worst.at(density),
        limit=held_to,
        unit=unit,
        offered_if=known(DIAMETER_M),
        evaluation=True,
        radiated=in_band("Ratio that grows with gain", grows),
        conducted=in_band("Ratio at any gain", fixed),
        distance_cm=CM_PER_M * worst.greatest(Step("Distance needed", reach_m, "m")),
        far_field_from_cm=Const(MOBILE_CM),
        envelope_cm2=CM_PER_M**2 * worst.greatest(Step("Ratio at 1 m, at most", envelope_m2)),
        peak_cm=CM_PER_M * _at_low_edge(_far_field_m.formula),
        most_gain=most_gain * from_db(DIRECTIONAL_GAIN_DBI) / _gain,
        keep_out={
            "surface": highest_ratio("Ratio at the surface", surface),
            "feed": when(
                known(feed), highest_ratio("Ratio at the feed", when(known(feed), feed, 0))
            ),
        },
        details={
            "efficiency": worst.at(_efficiency),
            "feed_density": feed,
            "surface_density": surface,
            "near_field_density": worst.at(near),
            "near_field_end_m": worst.at(_near_field_m),
            "transition_end_density": worst.at(
                Step(
                    "Density at the end of the transition",
                    near * _near_field_m / _far_field_m,
                    unit,
                )
            ),
            "far_field_start_m": worst.at(_far_field_m),
            "far_field_density": worst.at(
                Step("Density where the far field starts", far_at(_far_field_m), unit)
            ),
        },
        tables=(limits.general, limits.occupational),
        notes=(
            Note(
                "The figures hold on the axis of the beam. The surface and the feed do not decide "
                "the verdict. A feed whose diameter is not declared is taken to be over the limit.",
                is_result=True,
            ),
            Unconfirmed(
                "the formula for the density at the feed",
                "OET Bulletin 65",
                "Four times the power, over the area of the feed.",
            ).where(known(FEED_DIAMETER_M)),
            *limits.notes,
        ),
    )
