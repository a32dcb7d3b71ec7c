"""Wording for user manuals and integration guides, for a device that passes."""

from collections.abc import Iterator

from ..assessment.assessment import Assessment
from ..assessment.conditions import Conditions
from ..declarations.model.device import Device
from ..rules.rule_set import Market, Wording
from .blocks import Statement
from .conditions import Sentences

MANUAL, INTEGRATION = "User manual", "Integration and installation"


def statements(assessment: Assessment) -> Iterator[Statement]:
    if not assessment.verdict.passes:
        return
    markets: dict[Market, list[str]] = {}
    for rule_id, result in assessment.rule_sets.items():
        markets.setdefault(result.rule_set.market, []).append(rule_id)
    for market, rule_ids in markets.items():
        conditions = assessment.conditions_under(rule_ids)
        assert conditions
        yield from statements_for(market, conditions)


def statements_for(market: Market, conditions: Conditions) -> Iterator[Statement]:
    for wording in market.statements:
        audience = f"{market.name}, {wording.language_name}"
        for purpose, sentences in _texts(conditions.device, wording, conditions).items():
            text = " ".join(filter(None, sentences))
            yield Statement(purpose, audience, market.id, wording.language, text)


def _texts(device: Device, wording: Wording, conditions: Conditions) -> dict[str, list[str]]:
    sentences = Sentences(conditions, wording)
    environment = wording.occupational if conditions.is_for_workers else wording.general
    if conditions.workers_distance_cm is not None:
        environment = wording.both
    use = [wording.meets.format(environment=environment), *sentences.use()]
    antennas = sentences.antennas()
    own_id = getattr(device, wording.identifier) if wording.identifier else ""
    contained = device.contained_ids(wording.identifier) if wording.identifier else []
    return {
        MANUAL: [
            *use,
            # Where no antenna is declared, its limit is a condition of use for everyone.
            *(antennas if any(mode.solves_gain for mode in device.modes) else ()),
            wording.co_location,
            *(wording.contains.format(id=each) + "." for each in contained),
        ],
        INTEGRATION: [
            *use,
            *antennas,
            sentences.duty(),
            wording.co_location,
            wording.label.format(label=wording.contains.format(id=own_id)) if own_id else "",
        ],
    }
