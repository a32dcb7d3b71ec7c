"""The rule sets: tables, methods and citations. Nothing here reads or writes a file."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from .inputs import inputs_for
from .rule_set import RuleSet

_IDS = ("fcc", "fcc-d01", "ised", "ised-5", "eu", "uk", "au", "nz", "jp")
DEFAULT_RULES = ("fcc",)
"""A device that names no rule set is assessed under these."""


class _RuleSets(Mapping[str, RuleSet]):
    """Each is imported from `markets/` on first use, since building its formulas takes time."""

    def __getitem__(self, rule_id: str) -> RuleSet:
        if rule_id not in _IDS:
            raise KeyError(rule_id)
        found: RuleSet = import_module(f".markets.{rule_id.replace('-', '_')}", __name__).RULE_SET
        return found

    def __contains__(self, rule_id: object) -> bool:
        return rule_id in _IDS

    def __iter__(self) -> Iterator[str]:
        return iter(_IDS)

    def __len__(self) -> int:
        return len(_IDS)


RULE_SETS = _RuleSets()

# Inputs are shown in the order of their making, which must not depend on who asks first.
for _rule_id in _IDS:
    inputs_for(_rule_id)
