"""Wording for user manuals, integration guides and labels, for a device that passes."""

from collections.abc import Iterator, Sequence

from ..assessment.assessment import Assessment
from ..assessment.conditions import Conditions
from ..declarations.model.device import Device
from ..rules.rule_set import Market
from .blocks import Statement
from .wording.language import ENGLISH, Wording
from .wording.module_items import is_sold_as_module, module_items
from .wording.phrasebook import BUILT_IN, Phrasebook
from .wording.powers import band_lines
from .wording.sentences import Sentences
from .words import IDENTIFIER_LABELS

MANUAL, INTEGRATION, LABEL = "User manual", "Integration and installation", "Label"
PURPOSES = MANUAL, LABEL, INTEGRATION


def shown_purposes(device: Device, *, has_hosts: bool) -> Sequence[str]:
    """Only a module's page has wording for integrators."""
    return PURPOSES if device.is_module or has_hosts else (MANUAL, LABEL)


def conditions_by_market(assessment: Assessment) -> dict[Market, Conditions]:
    """This is empty unless the device passes everywhere."""
    markets: dict[Market, list[str]] = {}
    for rule_id, result in assessment.rule_sets.items() if assessment.verdict.passes else ():
        markets.setdefault(result.rule_set.market, []).append(rule_id)
    found = ((market, assessment.conditions_under(ids)) for market, ids in markets.items())
    return {market: conditions for market, conditions in found if conditions}


def statements(
    assessment: Assessment,
    purposes: Sequence[str] = PURPOSES,
    book: Phrasebook = BUILT_IN,
    *,
    has_hosts: bool = False,
) -> Iterator[Statement]:
    """Yields every market's wording in the languages that the site shows."""
    markets = conditions_by_market(assessment)
    for purpose in purposes:
        for market, conditions in markets.items():
            yield from statements_for(purpose, market, conditions, book, has_hosts=has_hosts)


def statements_for(
    purpose: str,
    market: Market,
    conditions: Conditions,
    book: Phrasebook,
    languages: Sequence[str] = (),
    *,
    has_hosts: bool,
) -> Iterator[Statement]:
    """Without `languages`, it takes those that the site shows. A label needs only the first."""
    shown = book.shown(market)[: 1 if purpose == LABEL else None]
    for wording in map(book.wording, languages or shown):
        if purpose == LABEL:
            lines, audience = _label(market, conditions.device, wording), market.name
        else:
            lines = _text(purpose, market, conditions, wording, has_hosts=has_hosts)
            audience = f"{market.name}, {wording.name}"
        if lines:
            yield Statement(purpose, audience, market.id, wording.language, "\n".join(lines))


def _own_id(market: Market, device: Device) -> str:
    return getattr(device, market.identifier) if market.identifier else ""


def _contains(market: Market, identifier: str, wording: Wording) -> str:
    return wording.say("contains", kind=IDENTIFIER_LABELS[market.identifier], id=identifier)


def _label(market: Market, device: Device, wording: Wording) -> list[str]:
    if not market.identifier:
        return []
    own_id = _own_id(market, device)
    own = [f"{IDENTIFIER_LABELS[market.identifier]}: {own_id}"] if own_id else []
    return own + [_contains(market, i, wording) for i in device.contained_ids(market.identifier)]


def _text(
    purpose: str, market: Market, conditions: Conditions, wording: Wording, *, has_hosts: bool
) -> list[str]:
    device, sentences = conditions.device, Sentences(conditions, wording)
    population = "occupational" if conditions.is_for_workers else "general"
    if conditions.workers_distance_cm is not None:
        population = "both"
    opening, co_location = wording.markets[market.id][population], wording.say("co_location")
    label = ""
    if purpose == INTEGRATION and (own_id := _own_id(market, device)):
        label = wording.say("label", label=_contains(market, own_id, wording))
    if (
        purpose == INTEGRATION
        and market.has_module_items
        and wording.language == ENGLISH
        and is_sold_as_module(device, has_hosts=has_hosts)
    ):
        return module_items(
            device, sentences, opening=opening, co_location=co_location, label=label
        )
    use = [*sentences.distances(), *sentences.antennas(), *sentences.operation()]
    paragraph = " ".join(filter(None, [opening, *use, co_location, label]))
    return [paragraph, *(band_lines(conditions.results, wording) if market.lists_bands else ())]
