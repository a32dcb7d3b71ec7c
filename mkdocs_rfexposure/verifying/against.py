"""Where a report and a declaration differ in their inputs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..assessment.assessment import assess
from ..assessment.results import RuleResult
from ..declarations.model.device import Device
from ..declarations.problems import DeclarationError
from ..importing.found import Found, FoundRow
from ..rules import inputs as given
from ..rules import power
from ..rules.duty import AVERAGED_DUTY
from .calculation import Calculation, calculation_of
from .results import BESIDE_THE_DIGITS
from .units import DB

_SAME_DB = DB.printed(1 + BESIDE_THE_DIGITS)


@dataclass(frozen=True)
class Difference:
    mode: str
    quantity: str
    """`mode` if one side lacks it."""
    report: float | None
    declaration: float | None
    unit: str
    higher: str
    """The side that gives more exposure: `report` or `declaration`."""


def _words(*names: str) -> set[str]:
    return set(re.findall(r"[a-z]+|\d+", " ".join(names).casefold()))


def _match(row: FoundRow, calculation: Calculation, result: RuleResult) -> list[int]:
    """The declared rows that share a frequency with it and are named most like it."""
    low_mhz, high_mhz = calculation.values(given.LOW_MHZ), calculation.values(given.HIGH_MHZ)
    words, likeness = _words(row.name, row.label, row.radio), {}
    for index, (mode, feed, span) in enumerate(result.rows):
        own = _words(mode.name, mode.band, feed.name, result.device.label(mode.radio))
        overlaps = min(low_mhz) <= span.high_mhz and span.low_mhz <= max(high_mhz)
        if bool(own & words) if "frequency" in calculation.lacks else overlaps:
            likeness[index] = (len(own & words), -len(_words(mode.name) - words))
    best = max(likeness.values(), default=None)
    return [index for index, score in likeness.items() if score == best]


def differences(found: Found, device: Device) -> list[Difference]:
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
            seen |= {result.rows[index].mode.subject for index in indices}
            matched.setdefault(result.worst_row(indices), []).append(calculation)
        else:
            listed.append(Difference(row.name or row.where, "mode", None, None, "", "report"))
    for index, calculations in sorted(matched.items()):
        listed += _compared(calculations, result, index)
    return listed + [
        Difference(" ".join(mode.subject), "mode", None, None, "", "declaration")
        for mode in device.modes
        if mode.subject not in seen
    ]


def _compared(rows: list[Calculation], result: RuleResult, index: int) -> Iterator[Difference]:
    """Of a report's several channels for one mode, the worst counts."""
    steps, mode = result.steps, result.rows[index].mode
    inputs = [
        ("power", "dBm", power.TUNE_UP_DBM, steps.tune_up_dbm, 1),
        ("gain", "dBi", power.DIRECTIONAL_GAIN_DBI, steps.gain_dbi, 1),
        ("cable_loss", "dB", given.CABLE_LOSS_DB, given.CABLE_LOSS_DB, -1),
        ("duty_cycle", "", AVERAGED_DUTY, steps.duty, 1),
        ("separation", "cm", power.SEPARATION_CM, steps.separation_cm, -1),
    ]
    if any(row.value(given.POWER_KIND) != mode.power_kind for row in rows):
        # A radiated power holds gain and loss already, so only the outcome can be compared.
        inputs[:4] = [("eirp", "mW", power.EIRP_MW, steps.eirp_mw, 1)]
    for quantity, unit, theirs, ours, sign in inputs:
        values = [v for row in rows if quantity not in row.lacks for v in row.values(theirs)]
        declared = result.value(ours, index)
        if values and declared is not None:
            reported = max(values) if sign > 0 else min(values)
            room = _SAME_DB if unit.startswith("dB") else BESIDE_THE_DIGITS * declared
            if abs(reported - declared) > room:
                higher = "report" if sign * (reported - declared) > 0 else "declaration"
                name = " ".join(mode.subject)
                yield Difference(name, quantity, reported, declared, unit, higher)
