"""Canada: RSS-102 Issue 6. Issue 5 differs only in its SAR exemption, and builds on this."""

from collections.abc import Sequence
from dataclasses import replace

from ...formula.arithmetic import at_least, at_most
from ...formula.expression import (
    Const,
    Expr,
    Operand,
    Step,
    any_of,
    choose,
    first,
    floor,
    greatest,
    least,
    sqrt,
    total,
    when,
)
from ..band import WorstCase, band_within
from ..inputs import EXTREMITY, LOW_MHZ, OCCUPATIONAL
from ..methods.evaluations import Limits, Source, evaluations
from ..methods.far_field import AVERAGING, MOBILE, MOBILE_CM, DensityLimits
from ..methods.field import FIELD_HEADINGS, FieldLimits
from ..methods.measured import SarLimits
from ..power import (
    BAND_HIGH_MHZ,
    EIRP_MW,
    POWER_MW,
    POWER_OR_EIRP_MW,
    SEPARATION_CM,
    STIMULATION_UP_TO_MHZ,
)
from ..routes import REVIEW, Route
from ..rule_set import (
    Citations,
    Condition,
    Declarations,
    Market,
    Method,
    Note,
    RuleSet,
    Unconfirmed,
)
from ..tables import F_MHZ, LimitTable, ThresholdTable

f = F_MHZ

_HEADINGS = ("E (V/m)", "H (A/m)", "S (W/m²)", AVERAGING)
_SHORTER_MIN = 616_000 / f**1.2
_REFERENCE_LEVELS = DensityLimits(
    general=LimitTable(
        "RSS-102 reference levels: uncontrolled environment",
        _HEADINGS,
        (
            (10, 20, 27.46, 0.0728, 2, 6),
            (20, 48, 58.07 / f**0.25, 0.1540 / f**0.25, 8.944 / sqrt(f), 6),
            (48, 300, 22.06, 0.05852, 1.291, 6),
            (300, 6000, 3.142 * f**0.3417, 0.008335 * f**0.3417, 0.02619 * f**0.6834, 6),
            (6000, 15_000, 61.4, 0.163, 10, 6),
            (15_000, 150_000, 61.4, 0.163, 10, _SHORTER_MIN),
            (150_000, 300_000, 0.158 * sqrt(f), 4.21e-4 * sqrt(f), 6.67e-5 * f, _SHORTER_MIN),
        ),
        column=2,
        population="general",
    ),
    occupational=LimitTable(
        "RSS-102 reference levels: controlled environment",
        _HEADINGS,
        (
            (10, 20, 61.4, 0.163, 10, 6),
            (20, 48, 129.8 / f**0.25, 0.3444 / f**0.25, 44.72 / sqrt(f), 6),
            (48, 100, 49.33, 0.1309, 6.455, 6),
            (100, 6000, 15.60 * f**0.25, 0.04138 * f**0.25, 0.6455 * sqrt(f), 6),
            (6000, 15_000, 137, 0.364, 50, 6),
            (15_000, 150_000, 137, 0.364, 50, _SHORTER_MIN),
            (150_000, 300_000, 0.354 * sqrt(f), 9.40e-4 * sqrt(f), 3.33e-4 * f, _SHORTER_MIN),
        ),
        column=2,
        population="occupational",
    ),
    unit="W/m²",
)
_SAR_LIMITS = SarLimits(
    general_w_kg=(1.6, 4), occupational_w_kg=(8, 20), settles_from_mhz=STIMULATION_UP_TO_MHZ
)
AVERAGING_MIN = _REFERENCE_LEVELS.averaging_min

_PORTABLE = Condition(at_most(SEPARATION_CM, MOBILE_CM), f"a separation of {MOBILE_CM} cm or less")
_AT_THE_BOUNDARY = Note(
    f"By the standard's wording, exactly {MOBILE_CM} cm falls on the SAR side. It is taken here as "
    "mobile use.",
    _PORTABLE.holds,
)
_COLUMN_MM = 5
COLUMNS_MM = tuple(range(_COLUMN_MM, 55, _COLUMN_MM))


def _below_10_mhz(effect: str, population: str, *rows: tuple[Operand | None, ...]) -> LimitTable:
    environment = "uncontrolled" if population == "general" else "controlled"
    title = f"RSS-102 {effect} limits under 10 MHz: {environment} environment"
    return LimitTable(title, FIELD_HEADINGS, rows, population=population)


_FIELD_LIMITS = FieldLimits(
    (0.003, 300_000),
    heating=(
        (
            _below_10_mhz(
                "heating", "general", (0.1, 1.1, None, 0.73 / f), (1.1, 10, 87 / sqrt(f), 0.73 / f)
            ),
            _REFERENCE_LEVELS.general,
        ),
        (
            _below_10_mhz(
                "heating",
                "occupational",
                (0.1, 1.29, None, 1.6 / f),
                (1.29, 10, 193 / sqrt(f), 1.6 / f),
            ),
            _REFERENCE_LEVELS.occupational,
        ),
    ),
    stimulation=(
        (_below_10_mhz("nerve stimulation", "general", (0.003, 10, 83, 90)),),
        (_below_10_mhz("nerve stimulation", "occupational", (0.003, 10, 170, 180)),),
    ),
)
_OTHER_SAR_LIMITS = Unconfirmed(
    "the SAR limits for limbs and for controlled use", "", tables=_SAR_LIMITS.tables()
).where(EXTREMITY | OCCUPATIONAL)
_FIELDS = Unconfirmed("the field strength limits", "", tables=_FIELD_LIMITS.tables).where()
_SUM = Unconfirmed(
    "the summing of exposure ratios",
    "",
    "Each transmitter's value over its own limit or threshold is added, and the sum may reach 1.",
).where(about_sums=True)
_CONTROLLED_FACTOR, _LIMB_FACTOR = 5, 2.5


def evaluations_for(
    rule_id: str, levels: str, lab: str, fields: str, *notes: Note
) -> tuple[Method, ...]:
    return evaluations(
        rule_id,
        Limits(_REFERENCE_LEVELS, _SAR_LIMITS, _FIELD_LIMITS),
        calculated=Source(levels, (_AT_THE_BOUNDARY, *notes, _SUM)),
        lab=Source(lab, (_OTHER_SAR_LIMITS, _SUM)),
        fields=Source(fields, (_FIELDS,)),
    )


def eirp_exemption(clause: str) -> Method:
    table = LimitTable(
        "RSS-102 exemption limits beyond 20 cm",
        ("EIRP (W)",),
        (
            (10, 20, 1),
            (20, 48, 4.49 / sqrt(f)),
            (48, 300, 0.6),
            (300, 6000, 0.0131 * f**0.6834),
            (6000, 300_000, 5),
        ),
        legend="f is in MHz. A row stops short of its upper end.",
        rows_share_ends=False,
    )
    threshold_mw = Step("Threshold", 1000 * table.limit, "mW", "EIRP_th")
    worst = WorstCase(threshold_mw, table.dips_mhz)
    return Method(
        id="eirp-exemption",
        title="EIRP exemption",
        clause=clause,
        conditions=(MOBILE, band_within(table.edges_mhz[0], table.edges_mhz[-1])),
        frequency_mhz=worst.frequency_mhz,
        value=EIRP_MW,
        limit=worst.at(threshold_mw),
        unit="mW",
        radiated=EIRP_MW,
        distance_cm=when(at_most(EIRP_MW, worst.at(threshold_mw)), MOBILE_CM),
        tables=(table,),
        notes=(_AT_THE_BOUNDARY, _SUM),
    )


def _between(index: Expr, weight: Expr, points: Sequence[Operand]) -> Expr:
    """The straight line from the point at `index` to the next."""
    return (1 - weight) * choose(index, *points[:-1]) + weight * choose(index, *points[1:])


def _thresholds_at_f(grid: ThresholdTable) -> list[Step]:
    """Each column at `f`. The first row holds below it, and the last slope goes on above."""
    rows_mhz = list(grid.rows)
    row = Step("Table row", total(Const(1), *(f >= edge for edge in rows_mhz[1:-1])), style="plain")
    below, above = choose(row, *rows_mhz[:-1]), choose(row, *rows_mhz[1:])
    weight = Step("Share of the next row", greatest(f - below, 0) / (above - below))
    columns = zip(*grid.rows.values(), strict=True)
    return [
        Step(f"{distance_mm} mm column", _between(row, weight, column), "mW", f"T_{distance_mm}")
        for distance_mm, column in zip(grid.distances_mm, columns, strict=True)
    ]


def sar_exemption(grid: ThresholdTable, clause: str, *, linear_in_distance: bool) -> Method:
    columns = _thresholds_at_f(grid)
    last = len(columns)
    position = Step(
        "Place among the columns", least(greatest(10 * SEPARATION_CM / _COLUMN_MM, 1), last)
    )
    factor = Step(
        "Factor",
        first((OCCUPATIONAL, _CONTROLLED_FACTOR), (EXTREMITY, _LIMB_FACTOR), otherwise=1),
        style="plain",
    )
    needed_mw = Step("Table value needed", POWER_OR_EIRP_MW / factor, "mW")
    missed = Step(
        "Columns missed",
        total(*(~at_least(column, needed_mw) for column in columns)),
        style="plain",
    )
    if linear_in_distance:
        column = Step("Column", least(floor(position), last - 1), style="plain")
        table_mw = _between(column, Step("Share of the next column", position - column), columns)
        below, above = choose(missed, *columns[:-1]), choose(missed, *columns[1:])
        inside = missed + (needed_mw - below) / (above - below)
        reach = first((missed.equals(0), 1), (missed < last, inside), otherwise=last + 1)
    else:
        column = Step(
            "Column", total(*(at_least(position, i + 1) for i in range(last))), style="plain"
        )
        table_mw, reach = choose(column, *columns), missed + 1
    table_step = Step("Table value", table_mw, "mW", "P_table")
    threshold_mw = Step(
        "Threshold", when(factor.equals(1), table_step, factor * table_step), "mW", "P_th"
    )
    worst = WorstCase(threshold_mw, grid.dips_mhz)
    needed = worst.greatest(Step("Column needed", reach))
    return Method(
        id="sar-exemption",
        title="SAR exemption",
        clause=clause,
        conditions=(_PORTABLE, band_within(10, 6000)),
        frequency_mhz=worst.frequency_mhz,
        value=POWER_OR_EIRP_MW,
        limit=worst.at(threshold_mw),
        unit="mW",
        radiated=EIRP_MW,
        conducted=POWER_MW,
        distance_cm=when(needed < last + 1, needed * _COLUMN_MM / 10),
        tables=(grid,),
        notes=(
            Unconfirmed(
                "the interpolation between frequencies",
                "",
                "A SAR exemption limit is linear in frequency between two rows of its table.",
            ).where(
                (worst.frequency_mhz > min(grid.rows))
                & ~any_of(*(worst.frequency_mhz.equals(row_mhz) for row_mhz in grid.rows))
            ),
            Unconfirmed(
                "the factor for limbs",
                "",
                f"A SAR exemption limit counts {_LIMB_FACTOR} times.",
            ).where(EXTREMITY & ~OCCUPATIONAL),
            Unconfirmed(
                "the factor for controlled use",
                "",
                f"A SAR exemption limit counts {_CONTROLLED_FACTOR} times, also for limbs.",
            ).where(OCCUPATIONAL),
            Note(
                f"The table ends at {max(grid.rows):g} MHz. Its last slope is carried on to 6 GHz.",
                BAND_HIGH_MHZ > max(grid.rows),
            ),
        ),
    )


ONE_MILLIWATT = Method(
    id="1mw",
    title="1 mW exemption",
    clause="ISED Notice 2021-DRS0005",
    conditions=(_PORTABLE, band_within(6000, 30_000)),
    frequency_mhz=LOW_MHZ,
    value=POWER_OR_EIRP_MW,
    limit=Step("Threshold", Const(1), "mW", "P_th"),
    unit="mW",
    radiated=EIRP_MW,
    conducted=POWER_MW,
    sums="while exempt",
    term_weight=0.1,
)

_REVIEW = Route(
    REVIEW,
    "review of the certification",
    "Hardware that affects RF is class II, and may add no band. Firmware that does is class III, "
    "and a module in a new host is class IV. A change without effect on RF is class I, and needs "
    "a notice only for a new HVIN or PMN.",
    "RSP-100, section 10",
)
CANADA = Market(
    "Canada",
    "ised",
    languages=("en", "fr"),
    identifier="ic_id",
    routes=(_REVIEW,),
    paper="letter",
    sar_mass_g=1,
    cited_as=r"RSS[ -]?102",
    declarations=Declarations(
        evaluated="I declare that the information in this report and on its cover sheet is "
        "correct, that the device was evaluated as {edition} requires, and that it meets the "
        "exposure limits of that standard under the conditions of use in this report.",
        exempt="I declare that the information in this report and on its cover sheet is correct, "
        "and that the device meets the limits for exemption from routine evaluation in {edition} "
        "under the conditions of use in this report.",
        caveat="This annex gives the data and a declaration for the forms of RSS-102. Where they "
        "differ, ISED's own form governs.",
    ),
)
LAW, SAFETY_CODE = "Radiocommunication Act", "Health Canada Safety Code 6 (2015)"

_TABLE_11 = ThresholdTable(
    "RSS-102 Issue 6, table 11: SAR exemption limits (mW)",
    COLUMNS_MM,
    {
        300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    },
    "Linear in frequency and in distance. The outer columns and the first row hold beyond them.",
)
_LEVELS = Unconfirmed(
    "the reference levels", "", tables=(_REFERENCE_LEVELS.general, _REFERENCE_LEVELS.occupational)
).where()
_SAR_EXEMPTION = sar_exemption(_TABLE_11, "RSS-102 Issue 6, 6.3", linear_in_distance=True)
_THRESHOLDS = Unconfirmed("the SAR exemption limits of table 11", "", tables=(_TABLE_11,)).where()
_EXEMPT_WEIGHT = 0.25
_ESTIMATED_SAR = Unconfirmed(
    "the share of an exempt transmitter in a sum",
    "",
    f"Under 7.1.8, it counts with {_EXEMPT_WEIGHT} × its power over its SAR exemption limit.",
).where(about_sums=True)

RULE_SET = RuleSet(
    id="ised",
    name="ISED",
    edition="RSS-102 Issue 6",
    citations=Citations(LAW, ("RSS-102 Issue 6 (December 2023)", SAFETY_CODE)),
    market=CANADA,
    methods=(
        *evaluations_for(
            "ised",
            "RSS-102 Issue 6, 5.3.2",
            "RSS-102 Issue 6, 5.2.2 and 5.3.2",
            "RSS-102 Issue 6, 5.3.1 and 5.3.2",
            _LEVELS,
        ),
        eirp_exemption("RSS-102 Issue 6, 6.6"),
        replace(
            _SAR_EXEMPTION,
            sums="while exempt",
            term_weight=_EXEMPT_WEIGHT,
            notes=(_THRESHOLDS, *_SAR_EXEMPTION.notes, _ESTIMATED_SAR),
        ),
        ONE_MILLIWATT,
    ),
    averaging_min=AVERAGING_MIN,
    sum_clause="RSS-102 Issue 6, 8.2",
)
