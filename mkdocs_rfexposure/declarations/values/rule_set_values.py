"""Values that may differ from one rule set to the next."""

from ...rules import RULE_SETS
from .readers import Given, Shape, either, table

EVERY_RULE_SET = "default"


def scopes_of(rule_id: str) -> tuple[str, ...]:
    """The keys that speak for a rule set, the most specific first."""
    return rule_id, RULE_SETS[rule_id].market.id, EVERY_RULE_SET


def per_rule_set(shape: Shape) -> Shape:
    """One value for all rule sets, or a table by rule set. Both are read as the table."""
    by_rule_set = table(dict.fromkeys([EVERY_RULE_SET, *RULE_SETS], shape))
    for_all = Shape(
        lambda value, place, problems: {
            EVERY_RULE_SET: Given(shape.read(value, place, problems), place)
        },
        shape.schema,
    )
    return either(dict, by_rule_set, for_all)
