"""Resolves a device once for each group of rule sets that its files treat differently.

Each group gets just what a declaration that was written for it alone would give.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from ...rules import DEFAULT_RULES
from ..model.device import Device, Mode, ModeKey
from ..problems import DeclarationError, Problem
from ..values.keys import BY_MARKET
from ..values.readers import Entries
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


def _groups(top: Layer) -> list[tuple[str, ...]]:
    stated = top.last_with("rules")
    rule_ids = dict.fromkeys((stated and stated.get("rules")) or DEFAULT_RULES)
    by_market = [
        value
        for entries in _tables(top)
        for key, (value, _) in entries.items()
        if key == "rules" or isinstance(value, ByRuleSet)
    ]
    groups: dict[str, list[str]] = {}
    for rule_id in rule_ids:
        taken = [
            (own := value.under(rule_id)) and own.value
            if isinstance(value, ByRuleSet)
            else names(value, rule_id)
            for value in by_market
        ]
        groups.setdefault(repr(taken), []).append(rule_id)
    return [tuple(group) for group in groups.values()]


def device_of(top: Layer) -> Device:
    markets, problems = [], list[Problem]()
    for rules in _groups(top):
        resolver = Resolver(top, rules)
        try:
            markets.append(resolver.device())
        except DeclarationError as error:
            problems += error.problems
    if problems:
        raise DeclarationError(dict.fromkeys(problems))
    if len(markets) == 1:
        return markets[0]
    stated = top.last_with("rules")
    assert stated
    return _together(markets, tuple(dict.fromkeys(stated.get("rules"))), resolver.declared_modes)


def _together(markets: list[Device], rules: tuple[str, ...], order: Iterable[ModeKey]) -> Device:
    # The workbook and the checker have one separation for the whole device.
    problems: list[Problem] = []
    separation_cm, modes = device_separation([m for each in markets for m in each.modes], problems)
    if problems:
        raise DeclarationError(problems)
    remaining = iter(modes)
    markets = [
        replace(each, separation_cm=separation_cm, modes=tuple(islice(remaining, len(each.modes))))
        for each in markets
    ]
    distinct: dict[ModeKey, list[Mode]] = {key: [] for key in order}
    for mode in modes:
        alike = distinct[mode.key]
        twin = next((n for n, each in enumerate(alike) if _figures(each) == _figures(mode)), None)
        if twin is None:
            alike.append(mode)
        else:
            alike[twin] = alike[twin]._replace(rules=alike[twin].rules + mode.rules)
    first = markets[0]
    reports = [each.paperwork.report for each in markets]
    numbers = {rule_id: number for report in reports for rule_id, number in report.numbers.items()}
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
        paperwork=replace(first.paperwork, report=replace(reports[0], numbers=numbers)),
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
