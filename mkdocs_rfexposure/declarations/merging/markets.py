"""Resolves a device once for each group of rule sets that its files treat differently.

Each group gets just what a declaration that was written for it alone would give.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from ...rules import DEFAULT_RULES, RULE_SETS
from ..model.device import Device, Mode, ModeKey
from ..problems import DeclarationError, Problem
from ..values.keys import BY_MARKET
from ..values.readers import Entries, Given
from ..values.rule_set_values import ByRuleSet, names
from .layers import Layer
from .resolving import Resolver
from .separation import device_separation


def _tables(top: Layer) -> Iterator[Entries]:
    """Yields the tables that may say something by rule set, without each file's own `rules`."""
    for layer in top.stack:
        yield {key: layer.entries[key] for key in BY_MARKET if key in layer.entries}
        yield layer.get("grant", None) or {}
        for radio in (given.value for given in layer.radio_tables.values() if given.value):
            yield radio
            yield from filter(None, ("modes" in radio and radio["modes"].value) or ())


def _other_editions(by_market: list[Given], rule_ids: tuple[str, ...]) -> Iterator[Problem]:
    """What is said of a market under an edition that the device lacks would be lost unseen."""
    for named, place in by_market:
        for other in (name for name in named or () if name in RULE_SETS and name not in rule_ids):
            if (rule_id := _market_id(other)) in rule_ids and rule_id not in named:
                yield place.problem(
                    f"this names {other}, and the device is assessed under {rule_id}. "
                    f"Write {rule_id}, which stands for both."
                )


def _market_id(rule_id: str) -> str:
    return RULE_SETS[rule_id].market.id


def _misplaced_rules(top: Layer, rule_ids: tuple[str, ...]) -> Iterator[Problem]:
    """A device's `rules` that slips under a radio's heading becomes the radio's."""
    for radio in () if "rules" in top.entries else top.radio_tables.values():
        if own := (radio.value or {}).get("rules"):
            markets = {*rule_ids, *map(_market_id, rule_ids)}
            if missing := [name for name in own.value or () if name not in markets]:
                yield own.place.problem(
                    f"the device is not assessed under {missing[0]}, and rules on a radio cannot "
                    "add that. Write the device's rules above the first [heading]."
                )


def _groups(by_market: list[Given], rule_ids: tuple[str, ...]) -> list[tuple[str, ...]]:
    groups: dict[str, list[str]] = {}
    for rule_id in rule_ids:
        taken = [
            (own := value.under(rule_id)) and own.value
            if isinstance(value, ByRuleSet)
            else names(value, rule_id)
            for value, _ in by_market
        ]
        groups.setdefault(repr(taken), []).append(rule_id)
    return [tuple(group) for group in groups.values()]


def device_of(top: Layer) -> Device:
    stated = top.last_with("rules")
    rule_ids = tuple(dict.fromkeys((stated and stated.get("rules")) or DEFAULT_RULES))
    by_market = [
        given
        for entries in _tables(top)
        for key, given in entries.items()
        if key == "rules" or isinstance(given.value, ByRuleSet)
    ]
    markets = []
    problems = [*_other_editions(by_market, rule_ids), *_misplaced_rules(top, rule_ids)]
    resolvers = [Resolver(top, rules) for rules in _groups(by_market, rule_ids)]
    for resolver in resolvers:
        try:
            markets.append(resolver.device())
        except DeclarationError as error:
            problems += error.problems
    if problems:
        raise DeclarationError(dict.fromkeys(problems))
    if len(markets) == 1:
        return markets[0]
    return _together(markets, rule_ids, resolvers)


def _together(markets: list[Device], rules: tuple[str, ...], resolvers: list[Resolver]) -> Device:
    # The workbook and the checker have one separation for the whole device.
    problems: list[Problem] = []
    resolved = [mode for resolver in resolvers for mode in resolver.resolved_modes]
    separation_cm, modes = device_separation(resolved, problems)
    if problems:
        raise DeclarationError(problems)
    remaining = iter(modes)
    markets = [
        replace(each, separation_cm=separation_cm, modes=tuple(islice(remaining, len(each.modes))))
        for each in markets
    ]
    distinct: dict[ModeKey, list[Mode]] = {key: [] for key in resolvers[0].declared_modes}
    for mode in modes:
        alike = distinct[mode.key]
        twin = next((n for n, each in enumerate(alike) if _figures(each) == _figures(mode)), None)
        if twin is None:
            alike.append(mode)
        else:
            alike[twin] = alike[twin]._replace(rules=alike[twin].rules + mode.rules)
    first = markets[0]
    reports = [each.paperwork.report for each in markets]
    by_rule_set: dict[str, Any] = {
        key: {rule_id: value for each in reports for rule_id, value in getattr(each, key).items()}
        for key in ("numbers", "purposes", "standards")
    }
    return replace(
        first,
        rules=rules,
        markets=tuple(markets),
        left_out=(),
        modes=tuple(mode for alike in distinct.values() for mode in alike),
        sets=tuple(dict.fromkeys(radios for each in markets for radios in each.sets)),
        antennas=tuple(dict.fromkeys(antenna for each in markets for antenna in each.antennas)),
        grants=tuple(
            {grant.part.path: grant for each in markets for grant in each.grants}.values()
        ),
        slips=tuple(slip for each in markets for slip in each.slips),
        acceptances=tuple(accepted for each in markets for accepted in each.acceptances),
        approvals={rule_id: text for each in markets for rule_id, text in each.approvals.items()},
        paperwork=replace(first.paperwork, report=replace(reports[0], **by_rule_set)),
    )


def _figures(mode: Mode) -> Mode:
    """Leaves out what a mode holds by rule set in any case."""
    return mode._replace(
        rules=(),
        pinned={},
        caps={},
        measured_sar_w_kg={},
        sar_is_for_more_mass=frozenset(),
        as_measured=None,
    )
