"""New Zealand: NZS 2772.1:1999, whose limits are those of ICNIRP 1998, as the EU public's are."""

from dataclasses import replace

from ..inputs import OCCUPATIONAL
from ..methods.evaluations import Source, evaluations
from ..rule_set import Market, Note, RuleSet
from ..tables import F_MHZ, LimitTable
from . import eu

f = F_MHZ

_WORKERS = LimitTable(
    "NZS 2772.1:1999 (ICNIRP 1998): occupational",
    ("S (W/m²)",),
    ((10, 400, 10), (400, 2000, f / 40), (2000, 300_000, 50)),
    population="occupational",
)
_EU = eu.LIMITS
_LIMITS = replace(
    _EU,
    density=replace(_EU.density, occupational=_WORKERS),
    # Its field limits for workers are not known, and the EU Directive's are not the same.
    fields=replace(
        _EU.fields,
        heating=(_EU.fields.heating[0], None),
        stimulation=(_EU.fields.stimulation[0], None),
    ),
)
_SOURCE = Source(
    "NZS 2772.1:1999; AS/NZS 2772.2:2016",
    (
        Note(
            "NZS 2772.1 was not read. That it has the limits of ICNIRP 1998 is from secondary "
            "sources.",
            unconfirmed=True,
        ),
        Note("Its limits for workers are unconfirmed.", OCCUPATIONAL, unconfirmed=True),
    ),
)
_LOW_POWER = Note("New Zealand's low-power levels are unconfirmed.", unconfirmed=True)

RULE_SET = RuleSet(
    id="nz",
    name="NZS 2772",
    edition="NZS 2772.1:1999 and AS/NZS 2772.2:2016",
    market=Market(
        "New Zealand",
        "nz",
        cited_as=r"(?<!AS/)\bNZS ?2772[.:]1(?!\d)",
    ),
    methods=(
        *evaluations("nz", _LIMITS, calculated=_SOURCE, lab=_SOURCE, fields=_SOURCE),
        replace(eu.LOW_POWER, clause="NZS 2772.1:1999", notes=(_LOW_POWER, *eu.LOW_POWER.notes)),
    ),
    averaging_min=eu.AVERAGING_MIN,
    sum_clause="NZS 2772.1:1999",
    unconfirmed=(
        "Neither standard was read. The public's limits are printed from the EU's table.",
    ),
)
