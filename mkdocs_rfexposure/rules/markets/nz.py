"""New Zealand: NZS 2772.1:1999, whose limits are those of ICNIRP 1998, as the EU public's are."""

from dataclasses import replace

from ..methods.evaluations import Source, evaluations
from ..rule_set import Market, RuleSet, Unconfirmed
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
_STANDARD, _METHODS = "NZS 2772.1:1999", "AS/NZS 2772.2:2016"
_SOURCE = Source(f"{_STANDARD}; {_METHODS}", _LIMITS.unconfirmed(_STANDARD), _STANDARD)
_LOW_POWER = Unconfirmed("the low-power levels", _STANDARD, eu.LOW_POWER_LEVELS).where()

RULE_SET = RuleSet(
    id="nz",
    name="NZS 2772",
    edition=f"{_STANDARD} and {_METHODS}",
    market=Market(
        "New Zealand",
        "nz",
        cited_as=r"(?<!AS/)\bNZS ?2772[.:]1(?!\d)",
    ),
    methods=(
        *evaluations("nz", _LIMITS, calculated=_SOURCE, lab=_SOURCE, fields=_SOURCE),
        replace(eu.LOW_POWER, clause=_STANDARD, notes=(_LOW_POWER, *eu.LOW_POWER.notes)),
    ),
    averaging_min=eu.AVERAGING_MIN,
    sum_clause=_STANDARD,
)
