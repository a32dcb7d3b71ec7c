"""Doubts about the results under one rule set."""

import math
from collections.abc import Iterator

from ..declarations.model.device import Mode
from ..declarations.model.resolved_inputs import level_text
from ..declarations.values.finding_codes import Code
from ..formula.arithmetic import RELATIVE_TOLERANCE, SLACK
from ..formula.expression import NONE, Value
from ..graph.verdicts import COMPLIES, EXEMPT
from ..rules import inputs as given
from ..rules.antenna_gain import Span
from ..rules.methods.far_field import MOBILE_CM
from ..rules.methods.measured import SAR_UNIT
from ..rules.named_bands import NAMED_BANDS
from ..rules.power import NEAR_FIELD_CM, STIMULATION_UP_TO_MHZ
from ..rules.rule_set import RuleSet
from ..rules.unlicensed import ACCESS_POINT, RangeCap, unlicensed_cap
from .bands import over_overlaps
from .conditions import Conditions
from .findings import Finding, about, finding
from .results import RuleResult, ViewResult
from .review_inputs import is_read_in_near_field
from .review_turns import review_turns
from .sar_notice import sar_notice
from .trial import Trial
from .unconfirmed import review_unconfirmed

THIN_MARGIN_DB = 0.5
_SMALL_ANTENNA_DBI = -6
_THIN_RATIO = 10 ** (-THIN_MARGIN_DB / 10)


def review_result(result: RuleResult, conditions: Conditions | None) -> Iterator[Finding]:
    if conditions and conditions.is_farther_out:
        yield finding(
            Code.EXCEEDS_FARTHER_OUT,
            result.device.place.at("separation"),
            f"it passes under {result.rule_set.name} as declared, but exceeds the limit farther "
            f"out, up to {conditions.distance_cm:g} cm. Its conditions of use give that distance.",
            "Lower the power or the gain, or have it evaluated at the declared separation.",
            figure=f"{conditions.distance_cm:g} cm",
        )
    for check in (_over_cap, _doubtful_measurements, _near_field, _band_edge, _thin_margin):
        yield from check(result)
    for each in result.views:
        yield from _assumed_gain(each)
        yield from review_turns(each)
    yield from _over_usual_cap(result.views[0], conditions)
    yield from _exempt_coils(result)
    yield from _lab_practice(result)
    yield from _may_be_unii(result)
    yield from review_unconfirmed(result, conditions)
    if notice := sar_notice(result):
        remedy = "If it is sold there, add a lab's values to the manual."
        yield finding(Code.SAR_IN_MANUAL, result.device.place.at("rules"), notice, remedy)


def _over_cap(result: RuleResult) -> Iterator[Finding]:
    for row, over_db in zip(result.rows, result.column(result.steps.over_cap_db), strict=True):
        if over_db is not None:
            yield from about(
                Code.OVER_CAP,
                [(row.mode, f"{over_db:.3g} dB")],
                f"radiated power is {over_db:.3g} dB over its cap under {result.rule_set.name}.",
                "Lower the power or the antenna gain.",
            )


def _unapplied_cap(rule_set: RuleSet, mode: Mode, span: Span) -> RangeCap | None:
    """Gives the cap that a declared limit has replaced, or an access point's if none is known."""
    own, market_id = mode.caps.get(rule_set.id), rule_set.market.id
    if mode.equipment_class:
        is_replaced = own and not own.by_range
        return unlicensed_cap(market_id, mode.equipment_class, span) if is_replaced else None
    return None if own else unlicensed_cap(market_id, ACCESS_POINT, span)


def _over_usual_cap(result: ViewResult, conditions: Conditions | None) -> Iterator[Finding]:
    rule_set = result.rule_set
    caps = [_unapplied_cap(rule_set, mode, span) for mode, _, span in result.rows]
    if not any(caps):
        return
    caps_dbm: list[Value] = [cap.eirp_dbm if cap else NONE for cap in caps]
    capped = Trial(result).edited({given.inputs_for(rule_set.id).range_cap_dbm: caps_dbm})
    listed = ((a.band, a.max_gain_dbi) for a in (conditions.antennas if conditions else ()))
    listed_dbi = over_overlaps(max, listed, (row.band for row in result.rows))
    over_db, allowed_dbi = capped.sheet[capped.steps.over_cap_db], capped.steps.max_gain_cap_dbi

    def is_over(row: int) -> bool:
        most_dbi, best_dbi = (
            capped.sheet[allowed_dbi][row],
            listed_dbi.get(result.rows[row].band, -math.inf),
        )
        is_listed_over = most_dbi != NONE and best_dbi > most_dbi + RELATIVE_TOLERANCE
        return bool(over_db[row] != NONE or is_listed_over)

    yield from about(
        Code.OVER_USUAL_CAP,
        ((row.mode, "") for i, row in enumerate(result.rows) if caps[i] and is_over(i)),
        f"radiated power, as declared or on a listed antenna, is over the usual cap in this band "
        f"under {rule_set.name}.",
        'Declare the class, as in equipment_class = "client", and no limit of your own for this '
        "market, so that the cap is applied.",
    )


def _doubtful_measurements(result: RuleResult) -> Iterator[Finding]:
    steps, measured = result.steps, [i for i, row in enumerate(result.rows) if row.mode.is_measured]

    def scaled_ratio(index: int) -> float:
        lab_dbm, ratio = (
            result.rows[index].mode.measured_power_dbm,
            result.value(steps.ratio, index),
        )
        if lab_dbm is None or not result.passes(index):
            return 0
        return float(ratio * 10 ** ((result.value(steps.tune_up_dbm, index) - lab_dbm) / 10))

    yield from about(
        Code.UNSCALED_MEASUREMENT,
        ((result.rows[i].mode, f"{r:.3g}") for i in measured if (r := scaled_ratio(i)) > SLACK),
        "the lab's power was below the tune-up maximum, and its result scaled up to that would "
        f"exceed the {result.rule_set.name} limit.",
        "Declare the reported result, scaled to tune-up. If this is it, accept this finding.",
    )
    yield from about(
        Code.SAR_AT_A_DISTANCE,
        (
            (result.rows[index].mode, f"{result.value(steps.separation_cm, index):g} cm")
            for index in measured
            if result.value(steps.unit, index) == SAR_UNIT
            and result.rows[index].mode.measured_density_mw_cm2 is None
            and result.value(steps.separation_cm, index) > MOBILE_CM * SLACK
        ),
        f"a SAR result stands in for the far-field evaluation under {result.rule_set.name}, at "
        f"over {MOBILE_CM} cm.",
        "Check that it was measured with this antenna and separation, or remove it.",
    )


def _near_field(result: RuleResult) -> Iterator[Finding]:
    steps = result.steps
    columns = map(result.column, (steps.far_field_from_cm, steps.separation_cm, NEAR_FIELD_CM))
    yield from about(
        Code.NEAR_FIELD,
        (
            (row.mode, f"{separation_cm:g} cm")
            for row, from_cm, separation_cm, near_cm in zip(result.rows, *columns, strict=True)
            if from_cm is not None and separation_cm * SLACK < near_cm
        ),
        f"the far-field result under {result.rule_set.name} lies inside λ/2π, where the formula "
        "may not hold.",
        "Increase the separation, or declare a measurement.",
    )


def _assumed_gain(result: ViewResult) -> Iterator[Finding]:
    """Tries a small antenna behind each radiated power that has no gain."""
    rows = result.rows
    assumed = {i for i, row in enumerate(rows) if row.mode.is_radiated and not row.feed.gains}
    if not assumed:
        return
    trial = Trial(result)
    gains_dbi = enumerate(trial.sheet[given.GAIN_DBI])
    small = trial.edited(
        {given.GAIN_DBI: [_SMALL_ANTENNA_DBI if i in assumed else dbi for i, dbi in gains_dbi]}
    )
    ranks = zip(trial.sheet[trial.steps.set_rank], small.sheet[trial.steps.set_rank], strict=True)
    in_lost_sets = {
        radio
        for radios, (now, then) in zip(result.view.sets, ranks, strict=True)
        if now <= COMPLIES < then
        for radio in radios
    }
    yield from about(
        Code.GAIN_ASSUMED,
        (
            (rows[i].mode, level_text(rows[i].mode))
            for i in sorted(assumed)
            if trial.row_passes(i)
            and (not small.row_passes(i) or rows[i].mode.radio in in_lost_sets)
        ),
        f"the exemption under {result.rule_set.name} takes the antenna to have 0 dBi, and would be "
        f"missed at {_SMALL_ANTENNA_DBI} dBi, where the same radiated power needs more to be fed.",
        "Declare the antenna's gain, or the conducted power.",
    )


def _exempt_coils(result: RuleResult) -> Iterator[Finding]:
    yield from about(
        Code.FIELD_STRENGTH_NEAR_FIELD,
        (
            (mode, level_text(mode))
            for i, (mode, _, span) in enumerate(result.rows)
            if mode.is_radiated
            and span.low_mhz < STIMULATION_UP_TO_MHZ
            and result.value(result.steps.rank, i) == EXEMPT
            and not is_read_in_near_field(result, i)
        ),
        f"an exemption under {STIMULATION_UP_TO_MHZ} MHz rests on a radiated power, and a coil "
        "takes far more power than it radiates.",
        "Declare the conducted power, or the fields that a lab has read where people are.",
    )


def _band_around(span: Span) -> Span:
    """Finds the narrowest known band that holds a single channel."""
    bands = [band.span for band in NAMED_BANDS]
    around = (band for band in bands if band.holds(span))
    return min(around, key=lambda band: band.high_mhz - band.low_mhz, default=span)


def _band_edge(result: RuleResult) -> Iterator[Finding]:
    single = {
        index: _band_around(span)
        for index, (mode, _, span) in enumerate(result.rows)
        if span.low_mhz == span.high_mhz and len(mode.spans) == 1 and not mode.is_measured
    }
    if not single or not result.verdict.passes:
        return
    spans = [single.get(index, row.span) for index, row in enumerate(result.rows)]
    low_mhz, high_mhz = zip(*spans, strict=True)
    widened = result.sheet.edited({given.LOW_MHZ: low_mhz, given.HIGH_MHZ: high_mhz})
    if widened[result.steps.device_rank][0] > COMPLIES:
        failing = [index for index in single if widened[result.steps.rank][index] > COMPLIES]
        suspects = failing or [
            index for index, band in single.items() if band != result.rows[index].span
        ]
        yield from about(
            Code.BAND_EDGE,
            ((result.rows[i].mode, str(result.rows[i].span)) for i in suspects),
            f"one channel is declared, and at the edge of {spans[suspects[0]]} the device would "
            f"not pass under {result.rule_set.name}.",
            "Declare the whole range that the mode uses.",
        )


def _margin(ratio: float) -> str:
    return f"{abs(10 * math.log10(ratio)):.2f} dB"


def _thin_margin(result: RuleResult) -> Iterator[Finding]:
    def is_thin(ratio: float | None) -> bool:
        return ratio is not None and _THIN_RATIO < ratio <= SLACK

    # A solved gain or distance is at the limit by design.
    def is_solved(mode: Mode) -> bool:
        return mode.solves_gain or mode.separation_cm is None

    reason = f"the margin under {result.rule_set.name} is less than {THIN_MARGIN_DB} dB."
    remedy = "Check the inputs against the test report, then add margin or accept this finding."
    ratios = zip(result.rows, result.column(result.steps.ratio), strict=True)
    thin = ((row.mode, _margin(r)) for row, r in ratios if is_thin(r) and not is_solved(row.mode))
    yield from about(Code.THIN_MARGIN, thin, reason, remedy)
    solved = {mode.radio for mode, _, _ in result.rows if is_solved(mode)}
    for together in result.sets:
        if together.sum and is_thin(together.sum) and solved.isdisjoint(together.radios):
            margin, place = _margin(together.sum), result.device.place.at("simultaneous")
            message = f"{' + '.join(together.radios)}, summed ({margin}): {reason}"
            yield finding(Code.THIN_MARGIN, place, message, remedy, figure=margin)


def _lab_practice(result: RuleResult) -> Iterator[Finding]:
    yield from about(
        Code.ONE_MILLIWATT_IN_SUM,
        (
            (result.rows[row].mode, "")
            for row, method_id in result.summed_rows
            if method_id != NONE and result.rule_set.method(method_id).sums == "if pinned"
        ),
        f"the 1 mW exemption is a term of a sum under {result.rule_set.name}. Labs do that, but "
        "the rule has no such term.",
        "Remove the pinned method, so that another gives the term.",
    )


def _may_be_unii(result: RuleResult) -> Iterator[Finding]:
    if isinstance(result.rule_set.always_general, bool):
        return
    bands = [band.span for band in NAMED_BANDS if band.is_unii]
    yield from about(
        Code.OCCUPATIONAL_IN_UNII,
        (
            (row.mode, "")
            for row, population in zip(
                result.rows, result.sheet[result.steps.population], strict=True
            )
            if population == "occupational" and any(map(row.span.overlaps, bands))
        ),
        f"occupational limits are used under {result.rule_set.name} at a U-NII frequency, and a "
        "U-NII device must keep to the general limits.",
        'If it is one, name its band, as in band = "U-NII-3".',
    )
