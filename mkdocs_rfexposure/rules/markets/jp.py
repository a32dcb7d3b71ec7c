"""Japan: Radio Act Enforcement Regulations, article 21-4, and Radio Equipment Regulations, 14-2.

The law has one table for everyone, so workers are held to it too.
"""

from ...formula.expression import Const, Step, sqrt, when
from ..band import band_within
from ..duty import AVERAGED_DUTY
from ..inputs import LOW_MHZ, REFLECTION, REFLECTION_RANGE
from ..methods.evaluations import Limits, Source, evaluations
from ..methods.far_field import MOBILE_CM, DensityLimits
from ..methods.field import FIELD_HEADINGS, FieldLimits
from ..methods.measured import SAR_FROM_MHZ, SAR_UP_TO_MHZ, SarLimits
from ..power import POWER_MW, SEPARATION_CM, STIMULATION_UP_TO_MHZ
from ..rule_set import Market, Method, Note, RuleSet, Unconfirmed
from ..tables import F_MHZ, LimitTable

f = F_MHZ

_TABLE = LimitTable(
    "Table 2-3-3, above 30 MHz",
    (*FIELD_HEADINGS, "S (mW/cm²)"),
    (
        (30, 300, 27.5, 0.0728, 0.2),
        (300, 1500, 1.585 * sqrt(f), sqrt(f) / 237.8, f / 1500),
        (1500, 300_000, 61.4, 0.163, 1),
    ),
    column=2,
)
_HEATING = LimitTable(
    "Table 2-3-3, up to 30 MHz",
    FIELD_HEADINGS,
    ((0.1, 3, 275, 2.18 / f), (3, 30, 824 / f, 2.18 / f)),
)
_STIMULATION = LimitTable("Table 2-3-3, instantaneous", FIELD_HEADINGS, ((0.01, 10, 83, 21),))
# Notice 300 of 1999: under 76 MHz the ground reflects fully.
_FULL_REFLECTION_UNDER_MHZ = 76
_REFLECTS_FULLY = (REFLECTION > 1) & (LOW_MHZ < _FULL_REFLECTION_UNDER_MHZ)
_SAR_W_KG = (2, 4)
_LIMITS = Limits(
    DensityLimits(
        _TABLE,
        _TABLE,
        "mW/cm²",
        reflection=when(_REFLECTS_FULLY, REFLECTION_RANGE[1], REFLECTION),
        includes_lowest=False,
    ),
    SarLimits(_SAR_W_KG, _SAR_W_KG, settles_from_mhz=STIMULATION_UP_TO_MHZ),
    FieldLimits(
        (0.01, 300_000),
        heating=((_HEATING, _TABLE), (_HEATING, _TABLE)),
        stimulation=((_STIMULATION,), (_STIMULATION,)),
    ),
)
_STATIONS = "Radio Act Enforcement Regulations, article 21-4 and table 2-3-3"
_NEAR_THE_BODY = "Radio Equipment Regulations, article 14-2"
_AVERAGING_MIN, _LOW_POWER_MW = 6, 20
_FAR_FIELD_NOTES = (
    Note(
        f"By the rule's wording, exactly {MOBILE_CM} cm falls on the SAR side for the radios that "
        "it lists, such as cellular ones. It is taken here as use at a distance.",
        SEPARATION_CM <= MOBILE_CM,
    ),
    Note(
        f"Under {_FULL_REFLECTION_UNDER_MHZ} MHz, ground reflection counts "
        f"{REFLECTION_RANGE[1]} times.",
        _REFLECTS_FULLY,
    ),
    Unconfirmed(
        "the averaging time", _STATIONS, f"Power is averaged over {_AVERAGING_MIN} minutes."
    ).where(AVERAGED_DUTY < 1),
    Unconfirmed(
        "the summing of exposure ratios",
        _STATIONS,
        "Each transmitter's power density over its limit is added, and the sum may reach 1.",
    ).where(about_sums=True),
)

_LOW_POWER = Method(
    id="low-power",
    title="Low-power exemption",
    clause=f"Radio Act Enforcement Regulations, article 21-4; {_NEAR_THE_BODY}",
    conditions=(band_within(SAR_FROM_MHZ, SAR_UP_TO_MHZ),),
    frequency_mhz=LOW_MHZ,
    value=POWER_MW,
    limit=Step("Threshold", Const(_LOW_POWER_MW), "mW", "P_th"),
    unit="mW",
    notes=(
        Unconfirmed(
            "the scope of the low-power level",
            _NEAR_THE_BODY,
            f"The level of {_LOW_POWER_MW} mW also holds within {MOBILE_CM} cm, and counts over "
            "the radios that transmit together.",
        ).where(),
    ),
)

RULE_SET = RuleSet(
    id="jp",
    name="MIC",
    edition=f"{_STATIONS}; {_NEAR_THE_BODY}",
    market=Market(
        "Japan",
        "jp",
        cited_as=r"Radio (?:Act|Law) Enforcement|Japan\S* Radio (?:Act|Law)|電波法",
    ),
    methods=(
        *evaluations(
            "jp",
            _LIMITS,
            calculated=Source(_STATIONS, _FAR_FIELD_NOTES),
            lab=Source(f"{_NEAR_THE_BODY}; table 2-3-3"),
            fields=Source(_STATIONS, document=_STATIONS),
        ),
        _LOW_POWER,
    ),
    averaging_min=Const(_AVERAGING_MIN),
    always_general=True,
    sum_clause=_NEAR_THE_BODY,
)
