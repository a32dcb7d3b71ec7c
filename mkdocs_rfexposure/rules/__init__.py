"""The rule sets: tables, methods and citations. Nothing here reads or writes a file."""

from .markets import eu, fcc, fcc_d01, ised, ised_5

RULE_SETS = {module.RULE_SET.id: module.RULE_SET for module in (fcc, fcc_d01, ised, ised_5, eu)}
