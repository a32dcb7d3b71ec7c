"""Where a report and a declaration differ in their inputs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..assessment.assessment import assess
from ..assessment.results import RuleResult
from ..declarations.model.device import Device
from ..declarations.problems import DeclarationError
from ..formula.expression import NONE, ROW, Expr
from ..importing.found import Found, FoundRow
from ..rules import inputs as given
from ..rules import power
from ..rules.worse import compared_figures
from .calculation import Calculation, calculation_of
from .results import BESIDE_THE_DIGITS
from .units import DB

_SAME_DB = DB.printed(1 + BESIDE_THE_DIGITS)
# Frequencies only serve to match a report's rows with the declared ones.
_COMPARED = [
    each
    for each in given.INPUTS
    if each.section == given.DECLARED and each.level == ROW and each.worse
    if each.part_of is None and each.key != "frequency"
]


@dataclass(frozen=True)
class Discrepancy:
    mode: str
    quantity: str
    """It is `mode` if one side lacks the whole mode."""
    report: float | None
    declaration: float | None
    unit: str
    higher: str
    """This is the side that gives more exposure: `report` or `declaration`."""


def _words(*names: str) -> set[str]:
    return set(re.findall(r"[a-z]+|\d+", " ".join(names).casefold()))


def _match(row: FoundRow, calculation: Calculation, result: RuleResult) -> list[int]:
    """Finds the declared rows that share a frequency with it and are named most like it."""
    low_mhz, high_mhz = calculation.values(given.LOW_MHZ), calculation.values(given.HIGH_MHZ)
    words, likeness = _words(row.name, row.label, row.radio), {}
    for index, (mode, feed, span) in enumerate(result.rows):
        own = _words(mode.name, mode.band, feed.name, result.label_of(index))
        overlaps = min(low_mhz) <= span.high_mhz and span.low_mhz <= max(high_mhz)
        if bool(own & words) if "frequency" in calculation.lacks else overlaps:
            likeness[index] = (len(own & words), -len(_words(mode.name) - words))
    best = max(likeness.values(), default=None)
    return [index for index, score in likeness.items() if score == best]


def differences(found: Found, device: Device) -> list[Discrepancy]:
    results = assess(device).rule_sets
    result = next((results[i] for i in found.rules if i in results), results[device.rules[0]])
    matched: dict[int, list[Calculation]] = {}
    seen, listed = set(), []
    for row in found.rows:
        try:
            calculation = calculation_of(row.settings)
        except DeclarationError:
            indices = []
        else:
            indices = _match(row, calculation, result)
        if indices:
            seen |= {result.rows[index].mode.key for index in indices}
            matched.setdefault(result.worst_row(indices), []).append(calculation)
        else:
            listed.append(Discrepancy(row.name or row.where, "mode", None, None, "", "report"))
    for index, calculations in sorted(matched.items()):
        listed += _compared(calculations, result, index)
    return listed + [
        Discrepancy(" ".join(mode.key), "mode", None, None, "", "declaration")
        for mode in result.device.modes
        if mode.key not in seen
    ]


def _figure(declared: given.DeclaredInput) -> Expr:
    """Reports print the tune-up power, whichever kind of power that is."""
    return power.TUNE_UP_DBM if declared is given.POWER_DBM else compared_figures(declared)[0]


def _compared(rows: list[Calculation], result: RuleResult, index: int) -> Iterator[Discrepancy]:
    """Of a report's several channels for one mode, the worst counts."""
    mode = result.rows[index].mode
    compared = {each.key: (each.unit, _figure(each), each.worse) for each in _COMPARED}
    if any(row.value(given.POWER_KIND) != mode.power_kind for row in rows):
        # A radiated power holds gain and loss already, so only the outcome can be compared.
        eirp = "mW", power.EIRP_MW, given.POWER_DBM.worse
        compared = {"eirp": eirp, "separation": compared["separation"]}
    for quantity, (unit, figure, sign) in compared.items():
        assert sign
        values = [v for row in rows if quantity not in row.lacks for v in row.values(figure)]
        declared = result.sheet.value_at(result.model.bind(figure), ROW, index)
        if values and declared != NONE:
            reported = max(values) if sign > 0 else min(values)
            room = _SAME_DB if unit.startswith("dB") else BESIDE_THE_DIGITS * declared
            if abs(reported - declared) > room:
                higher = "report" if sign * (reported - declared) > 0 else "declaration"
                name = " ".join(mode.key)
                yield Discrepancy(name, quantity, reported, declared, unit, higher)
