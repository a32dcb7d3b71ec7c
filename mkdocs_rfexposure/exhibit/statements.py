"""Wording for user manuals and integration guides, for a device that passes."""

from collections.abc import Iterator, Sequence

from ..assessment.assessment import Assessment
from ..assessment.results import RuleResult
from ..calculation.grant import GRANTED_GAIN_DBI, GRANTED_SEPARATION_CM
from ..declarations.device import Device
from ..formula.arithmetic import round_down_db
from ..formula.expression import NONE
from ..formula.number import compile_formula
from ..rules.antenna_gain import Span
from ..rules.inputs import GAIN_DBI
from ..rules.rule_set import Wording
from .blocks import Statement
from .conclusion import distance_to_keep_cm
from .words import decibels, least_cm

MANUAL, INTEGRATION = "User manual", "Module integration"
_round_down_db = compile_formula(round_down_db(GAIN_DBI))[0]

Gains = dict[tuple[str, Span, float], float]


def statements(assessment: Assessment) -> Iterator[Statement]:
    if not assessment.verdict.passes:
        return
    markets = dict.fromkeys(result.rule_set.market for result in assessment.rule_sets.values())
    for market in markets:
        results = [r for r in assessment.rule_sets.values() if r.rule_set.market is market]
        gains = _gains_dbi(assessment, results)
        granted_cm = [
            d for g in assessment.grants for d in g.sheet[GRANTED_SEPARATION_CM] if d != NONE
        ]
        keep_cm = max([distance_to_keep_cm(results[0]), *granted_cm])
        for wording in market.statements:
            texts = _texts(assessment.device, wording, keep_cm, gains)
            for purpose, sentences in zip((MANUAL, INTEGRATION), texts, strict=True):
                audience, text = (
                    f"{market.name}, {wording.language_name}",
                    " ".join(filter(None, sentences)),
                )
                yield Statement(purpose, audience, market.id, wording.language, text)


def _gains_dbi(assessment: Assessment, results: Sequence[RuleResult]) -> Gains:
    """By radio, band and cable loss, gains that may all be used at once.

    A largest gain leaves the other radios as declared, so a radio in a set keeps its own gain.
    """
    in_sets = {radio for radios in assessment.device.sets for radio in radios}
    bounds: list[tuple[int, float]] = []
    for result in results:
        for index, row in enumerate(result.rows):
            largest_dbi = result.value(result.steps.shown_gain_dbi, index)
            bounds += [] if largest_dbi is None else [(index, largest_dbi)]
            if row.feed.gains and (largest_dbi is None or row.mode.radio in in_sets):
                same_mode = (r for r in result.rows if r.mode is row.mode and r.span == row.span)
                declared = max(
                    min(r.gain_dbi(c) or 0 for c in range(len(r.feed.gains))) for r in same_mode
                )
                bounds.append((index, _round_down_db(declared)))
    for checked in assessment.grants:
        granted = zip(checked.pieces, checked.sheet[GRANTED_GAIN_DBI], strict=True)
        bounds += [(piece.row, _round_down_db(gain)) for piece, gain in granted if gain != NONE]
    gains: Gains = {}
    for index, gain_dbi in sorted(bounds):
        mode, _, span = assessment.rows[index]
        key = mode.radio, span, mode.cable_loss_db
        gains[key] = min(gain_dbi, gains.get(key, gain_dbi))
    return gains


def _texts(
    device: Device, wording: Wording, keep_cm: float, gains: Gains
) -> tuple[list[str], list[str]]:
    def local(figure: object) -> str:
        return str(figure).replace(".", wording.decimal_mark)

    occupational = any(mode.population == "occupational" for mode in device.modes)
    use = [
        wording.meets.format(environment=wording.occupational if occupational else wording.general),
        wording.keep.format(distance=local(least_cm(keep_cm))) if keep_cm else wording.contact,
        wording.extremity if any(mode.body == "extremity" for mode in device.modes) else "",
    ]
    own_id = getattr(device, wording.identifier) if wording.identifier else ""
    contained = device.contained_ids(wording.identifier) if wording.identifier else []
    phrases = [
        wording.gain.format(gain=local(decibels(gain_dbi)), band=local(span))
        + (f" ({radio})" if len(device.radios) > 1 else "")
        + (wording.cable.format(loss=local(decibels(loss_db))) if loss_db else "")
        for (radio, span, loss_db), gain_dbi in gains.items()
    ]
    gain_limits = wording.gains.format(gains="; ".join(phrases)) if phrases else ""
    # Where no antenna is declared, its limit is a condition of use for everyone.
    open_antenna = any(mode.solves_gain for mode in device.modes)
    manual = [
        *use,
        gain_limits * open_antenna,
        wording.co_location,
        *(wording.contains.format(id=i) + "." for i in contained),
    ]
    integration = [
        *use,
        gain_limits,
        _radios_together(device, wording),
        wording.co_location,
        wording.label.format(label=wording.contains.format(id=own_id)) if own_id else "",
    ]
    return manual, integration


def _radios_together(device: Device, wording: Wording) -> str:
    if len(device.radios) == 1 or any(len(radios) == len(device.radios) for radios in device.sets):
        return ""
    if not device.sets:
        return wording.apart
    return wording.together.format(sets="; ".join(" + ".join(radios) for radios in device.sets))
