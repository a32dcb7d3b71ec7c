"""United Kingdom: the EU's figures, under its own regulations."""

from dataclasses import replace

from ..inputs import OCCUPATIONAL
from ..methods.evaluations import Source, evaluations
from ..routes import technical_file_review
from ..rule_set import Citations, Market, RuleSet, Unconfirmed
from . import eu

_EU = eu.RULE_SET.citations
_CITATIONS = Citations(
    "Regulation 6(1)(a) of SI 2017/1206",
    for_evaluation=tuple(f"BS {name}" for name in _EU.for_evaluation),
    for_exemption=tuple(f"BS {name}" for name in _EU.for_exemption),
)
# The regulations hold no figure. The product standards tie the methods to the limits.
_METHOD, _PRODUCT_STANDARD = _CITATIONS.for_evaluation
_PUBLIC_LIMITS = Unconfirmed(
    "the limits for the public",
    _PRODUCT_STANDARD,
    "They are those of Recommendation 1999/519/EC.",
    eu.LIMITS.tables("general"),
).where(~OCCUPATIONAL)
_LOW_POWER = Unconfirmed(
    "the low-power levels for the public", _CITATIONS.for_exemption[0], eu.LOW_POWER_LEVELS
).where(~OCCUPATIONAL)
_SOURCE = Source(
    "SI 2017/1206, regulation 6(1)(a); SI 2016/588, schedule", (_PUBLIC_LIMITS,), _METHOD
)

RULE_SET = RuleSet(
    id="uk",
    name="UK",
    edition="Radio Equipment Regulations 2017 (SI 2017/1206) and SI 2016/588",
    citations=_CITATIONS,
    market=Market(
        "United Kingdom",
        "uk",
        lists_bands=True,
        routes=(technical_file_review("SI 2017/1206, regulation 17"),),
        # Reports for the EU cite "BS EN" standards too.
        cited_as=r"Radio Equipment Regulations,? 2017|\b2017(?:/| No\.? ?)1206|\b2016/588|\bUKCA\b",
    ),
    methods=(
        *evaluations(
            "uk",
            eu.LIMITS,
            calculated=replace(_SOURCE, clause=f"{_SOURCE.clause}; BS EN IEC 62311"),
            lab=_SOURCE,
            fields=_SOURCE,
        ),
        replace(
            eu.LOW_POWER,
            clause=f"BS {eu.LOW_POWER.clause}",
            notes=(_LOW_POWER, *eu.LOW_POWER.notes),
        ),
    ),
    averaging_min=eu.AVERAGING_MIN,
    sum_clause=eu.RULE_SET.sum_clause,
)
