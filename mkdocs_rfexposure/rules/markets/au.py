"""Australia: ARPANSA RPS S-1, which follows ICNIRP 2020.

A far-field peak that meets the whole-body level also meets the local one, which is at least twice
as high, provided that the duty cycle counts over the local level's shorter time.
"""

from ...formula.expression import Const, Expr, Step, known, sqrt, when
from ..band import WorstCase, band_within
from ..duty import ON_TIME_S
from ..inputs import OCCUPATIONAL
from ..methods.evaluations import Limits, Source, evaluations
from ..methods.far_field import DensityLimits
from ..methods.field import FIELD_HEADINGS, FieldLimits
from ..methods.measured import SarLimits
from ..power import POWER_MW, STIMULATION_UP_TO_MHZ
from ..rule_set import Citations, Market, Method, Note, RuleSet, Unconfirmed
from ..tables import F_MHZ, LimitTable

f = F_MHZ

_HEADINGS = (*FIELD_HEADINGS, "S (W/m²)")
_WHOLE_BODY = DensityLimits(
    general=LimitTable(
        "RPS S-1 whole-body reference levels: general public",
        _HEADINGS,
        (
            (30, 400, 27.7, 0.073, 2),
            (400, 2000, 1.375 * sqrt(f), 0.0037 * sqrt(f), f / 200),
            (2000, 300_000, None, None, 10),
        ),
        column=2,
        population="general",
    ),
    occupational=LimitTable(
        "RPS S-1 whole-body reference levels: occupational",
        _HEADINGS,
        (
            (30, 400, 61, 0.16, 10),
            (400, 2000, 3 * sqrt(f), 0.008 * sqrt(f), f / 40),
            (2000, 300_000, None, None, 50),
        ),
        column=2,
        population="occupational",
    ),
    unit="W/m²",
    shows_field=True,
    includes_lowest=False,
)


def _tier(title: str, population: str, *row: float | Expr) -> LimitTable:
    return LimitTable(
        f"RPS S-1 {title}: {population}", FIELD_HEADINGS, (row,), population=population
    )


_UP_TO_30_MHZ, _NERVES = "whole-body levels up to 30 MHz", "nerve stimulation"
_FIELDS = FieldLimits(
    (0.1, 2000),
    heating=(
        (_tier(_UP_TO_30_MHZ, "general", 0.1, 30, 300 / f**0.7, 2.2 / f), _WHOLE_BODY.general),
        (
            _tier(_UP_TO_30_MHZ, "occupational", 0.1, 30, 660 / f**0.7, 4.9 / f),
            _WHOLE_BODY.occupational,
        ),
    ),
    stimulation=(
        (_tier(_NERVES, "general", 0.1, 10, 83, 21),),
        (_tier(_NERVES, "occupational", 0.1, 10, 170, 80),),
    ),
)
_SAR = SarLimits((2, 4), (10, 20), settles_from_mhz=STIMULATION_UP_TO_MHZ)
_LIMITS = Limits(_WHOLE_BODY, _SAR, _FIELDS)
_STANDARD, _METHODS = "ARPANSA RPS S-1 (Rev. 1)", "AS/NZS 2772.2:2016"
_ADVISORY_NOTE = "ARPANSA's advisory note to RPS S-1"
_SOURCE = Source(
    f"{_STANDARD}; {_METHODS}",
    (
        *_LIMITS.unconfirmed(_STANDARD),
        Note("The limits on brief exposure are not assessed.", known(ON_TIME_S), is_result=True),
    ),
    _STANDARD,
)


def _low_power() -> Method:
    table = LimitTable(
        "RPS S-1 advisory note, table 1: low-power exclusion",
        ("General public (mW)", "Occupational (mW)"),
        ((0.1, 6000, 20, 100), (6000, 30_000, 8, 40), (30_000, 300_000, 4, 20)),
        legend="f is in MHz. A row includes its upper end.",
        rows_keep_upper_end=True,
    )
    public_mw, workers_mw = map(table.under, table.headings)
    threshold_mw = Step("Threshold", when(OCCUPATIONAL, workers_mw, public_mw), "mW", "P_th")
    worst = WorstCase(threshold_mw)
    return Method(
        id="low-power",
        title="Low-power exclusion",
        clause="RPS S-1 advisory note, table 1",
        conditions=(band_within(table.edges_mhz[0], table.edges_mhz[-1]),),
        frequency_mhz=worst.frequency_mhz,
        value=POWER_MW,
        limit=worst.at(threshold_mw),
        unit="mW",
        tables=(table,),
        notes=(
            Unconfirmed(
                "the low-power levels for the public", _ADVISORY_NOTE, tables=(table,)
            ).where(~OCCUPATIONAL),
            Unconfirmed(
                "the summing of low-power ratios",
                _ADVISORY_NOTE,
                "Each transmitter's power over its level is added, and the sum may reach 1.",
            ).where(about_sums=True),
        ),
    )


RULE_SET = RuleSet(
    id="au",
    name="ARPANSA",
    edition="RPS S-1 (Rev. 1, 2021); Radiocommunications Equipment (General) Rules 2021, "
    "schedule 4",
    citations=Citations(for_evaluation=(_METHODS,)),
    market=Market(
        "Australia",
        "au",
        # New Zealand shares AS/NZS 2772.2, but its reports cite their limits, NZS 2772.1, too.
        cited_as=r"\bARPANSA\b|\bRPS ?S-?1\b|^(?!.*NZS ?2772[.:]1).*AS/NZS ?2772\.2",
    ),
    methods=(
        *evaluations(
            "au",
            _LIMITS,
            calculated=_SOURCE,
            lab=_SOURCE,
            fields=_SOURCE,
        ),
        _low_power(),
    ),
    averaging_min=Const(6),
    sum_clause="RPS S-1, simultaneous exposure",
)
