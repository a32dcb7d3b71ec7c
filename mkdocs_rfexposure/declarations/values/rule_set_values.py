"""Values that may differ from one rule set to the next."""

from collections.abc import Collection, Iterable
from typing import Any

from ...rules import RULE_SETS
from ..problems import BadValue, Place, Problem
from .readers import Entries, Given, Shape, either, table

EVERY_RULE_SET = "default"


def scopes_of(rule_id: str) -> tuple[str, ...]:
    """Gives the keys that speak for a rule set, the most specific first."""
    return rule_id, RULE_SETS[rule_id].market.id, EVERY_RULE_SET


def _by_scope(shape: Shape) -> Shape:
    return table(dict.fromkeys([EVERY_RULE_SET, *RULE_SETS], shape))


def per_rule_set(shape: Shape) -> Shape:
    """Reads one value for all rule sets, or a table by rule set. Both become the table."""
    for_all = Shape(
        lambda value, place, problems: {
            EVERY_RULE_SET: Given(shape.read(value, place, problems), place)
        },
        shape.schema,
    )
    return either(dict, _by_scope(shape), for_all)


class ByRuleSet(dict[str, Given]):
    """A setting that was written as a table, with a value for each of some rule sets."""

    def under(self, rule_id: str) -> Given | None:
        return next((self[scope] for scope in scopes_of(rule_id) if scope in self), None)


def values_under(scoped: Entries, rule_ids: Iterable[str]) -> dict[str, Any]:
    """Gives the value of each rule set that a table speaks for."""
    return {r: given.value for r in rule_ids if (given := ByRuleSet(scoped).under(r))}


def by_rule_set(shape: Shape) -> Shape:
    """Reads one value as it is, or a table by rule set as a `ByRuleSet`."""

    def filled(entries: Entries) -> ByRuleSet:
        if not entries:
            raise BadValue('the table is empty. Write { default = "...", eu = "..." }.')
        return ByRuleSet(entries)

    either_form = either(dict, _by_scope(shape).then(filled), shape)
    described = {
        key: shape.schema[key] for key in ("description", "examples") if key in shape.schema
    }
    return Shape(either_form.read, either_form.schema | described)


def for_every_market(shape: Shape, instead: str) -> Shape:
    """Refuses a table by rule set with a better reason than its own shape would give."""

    def read(value: Any, place: Place, problems: list[Problem]) -> Any:
        if isinstance(value, dict) and value.keys() & {EVERY_RULE_SET, *RULE_SETS}:
            problems.append(place.problem(f"this cannot be given by rule set. {instead}"))
            return None
        return shape.read(value, place, problems)

    return Shape(read, shape.schema)


def names(rule_ids: Collection[str] | None, rule_id: str) -> bool:
    """Tells whether a list of rule sets holds for one. Having no list stands for all of them."""
    return rule_ids is None or any(scope in rule_ids for scope in scopes_of(rule_id))
