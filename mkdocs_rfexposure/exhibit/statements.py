"""Wording for user manuals and integration guides, for a device that passes."""

from collections.abc import Iterator

from ..assessment.assessment import Assessment
from ..assessment.permitted_gains import Gains, permitted_gains_dbi
from ..declarations.model.device import Device
from ..rules.rule_set import Wording
from .blocks import Statement
from .words import decibels, figure, greatest_dbi, least_cm

MANUAL, INTEGRATION = "User manual", "Integration and installation"


def statements(assessment: Assessment) -> Iterator[Statement]:
    if not assessment.verdict.passes:
        return
    markets = dict.fromkeys(result.rule_set.market for result in assessment.rule_sets.values())
    for market in markets:
        results = [r for r in assessment.rule_sets.values() if r.rule_set.market is market]
        gains, keep_cm = permitted_gains_dbi(assessment, results), results[0].distance_to_keep_cm
        for wording in market.statements:
            audience = f"{market.name}, {wording.language_name}"
            for purpose, sentences in _texts(assessment.device, wording, keep_cm, gains).items():
                text = " ".join(filter(None, sentences))
                yield Statement(purpose, audience, market.id, wording.language, text)


def _texts(device: Device, wording: Wording, keep_cm: float, gains: Gains) -> dict[str, list[str]]:
    def local(text: object) -> str:
        return str(text).replace(".", wording.decimal_mark)

    occupational = any(mode.population == "occupational" for mode in device.modes)
    extremity = any(mode.body == "extremity" for mode in device.modes)
    keep = (wording.keep_workers if occupational else wording.keep).format(
        distance=local(least_cm(keep_cm))
    )
    use = [
        wording.meets.format(environment=wording.occupational if occupational else wording.general),
        wording.extremity * extremity,
        keep if keep_cm else wording.contact * (not extremity),
        _radios_together(device, wording),
    ]
    phrases = [
        wording.gain.format(gain=local(" + ".join(map(greatest_dbi, gains_dbi))), band=local(span))
        + f" ({radio})" * (len(device.radios) > 1)
        + (wording.cable.format(loss=local(decibels(loss_db))) if loss_db else "")
        for (radio, span, loss_db, _), gains_dbi in gains.items()
    ]
    gain_limits = wording.gains.format(gains="; ".join(phrases)) if phrases else ""
    duties = [
        f"{local(figure(mode.duty_percent))}\u00a0% ({mode.radio} {mode.name})"
        for mode in device.modes
        if mode.duty_percent < 100
    ]
    own_id = getattr(device, wording.identifier) if wording.identifier else ""
    contained = device.contained_ids(wording.identifier) if wording.identifier else []
    return {
        MANUAL: [
            *use,
            # Where no antenna is declared, its limit is a condition of use for everyone.
            gain_limits * any(mode.solves_gain for mode in device.modes),
            wording.co_location,
            *(wording.contains.format(id=each) + "." for each in contained),
        ],
        INTEGRATION: [
            *use,
            gain_limits,
            wording.duty.format(duties="; ".join(duties)) if duties else "",
            wording.co_location,
            wording.label.format(label=wording.contains.format(id=own_id)) if own_id else "",
        ],
    }


def _radios_together(device: Device, wording: Wording) -> str:
    if len(device.radios) == 1 or any(len(radios) == len(device.radios) for radios in device.sets):
        return ""
    if not device.sets:
        return wording.apart
    return wording.together.format(sets="; ".join(" + ".join(radios) for radios in device.sets))
