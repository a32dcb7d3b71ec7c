"""United Kingdom: the EU's figures, under its own regulations."""

from dataclasses import replace

from ..inputs import OCCUPATIONAL
from ..methods.evaluations import Source, evaluations
from ..routes import technical_file_review
from ..rule_set import Market, Note, RuleSet
from . import eu

_AS_IN_THE_EU = Note(
    "That the United Kingdom keeps the EU's limits for the public is unconfirmed.",
    ~OCCUPATIONAL,
    unconfirmed=True,
)
_SOURCE = Source("SI 2017/1206, regulation 6(1)(a); SI 2016/588, schedule", (_AS_IN_THE_EU,))

RULE_SET = RuleSet(
    id="uk",
    name="UK",
    edition="Radio Equipment Regulations 2017 (SI 2017/1206) and SI 2016/588",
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
            notes=(_AS_IN_THE_EU, *eu.LOW_POWER.notes),
        ),
    ),
    averaging_min=eu.AVERAGING_MIN,
    sum_clause=eu.RULE_SET.sum_clause,
    unconfirmed=(
        "The workers' limits were read in SI 2016/588. The regulation's number and the BS EN "
        "numbers are unconfirmed. Ofcom's condition on licensed sites is not assessed.",
    ),
)
