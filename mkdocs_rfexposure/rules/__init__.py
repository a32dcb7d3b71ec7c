"""The rule sets: tables, methods and citations. Nothing here reads or writes a file."""

from .markets import au, eu, fcc, fcc_d01, ised, ised_5, jp, nz, uk

_MODULES = (fcc, fcc_d01, ised, ised_5, eu, uk, au, nz, jp)
RULE_SETS = {module.RULE_SET.id: module.RULE_SET for module in _MODULES}
