"""The rule that a report applies: its clauses, its limit tables in full, and its formulas."""

from collections.abc import Iterator

from ...assessment.results import RuleResult
from ..blocks import Block, Text
from ..limits import limit_table, tables_of
from ..words import listed


def limit_blocks(result: RuleResult) -> Iterator[Block]:
    offered = result.rule_set.methods
    # Where no method applies, the reader needs to see what each of them asks for.
    methods = result.methods_used or [method for method in offered if method.is_always_offered]
    for method in methods:
        needs = [condition.needs for condition in method.conditions if not method.is_measurement]
        scope = f" It needs {listed(needs)}." if needs else ""
        yield Text(f"{method.title}: {method.clause}.{scope}")
    if any(mode.measured_density_mw_cm2 is not None for mode in result.device.modes):
        methods = [
            method
            for method in offered
            if method in methods or (method.evaluation and method.is_always_offered)
        ]
    populations = set(result.sheet[result.steps.population])
    if any(result.sheet[result.steps.set_is_mixed]):
        populations.add("general")
    yield from map(limit_table, tables_of(methods, populations))
