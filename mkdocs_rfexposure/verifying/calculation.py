"""The rules' own steps, worked out on one row of a report."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..assessment.rows import tabulate
from ..declarations.loading import Sources, absolute
from ..declarations.model.view import views_of
from ..declarations.values.keys import SOLVE_SEPARATION
from ..formula.expression import NONE, ROW, Expr, Value
from ..formula.number import Sheet
from ..importing.found import Settings
from ..rules import inputs as given
from .units import DB

Changes = Mapping[given.DeclaredInput, Value]

_STAND_INS: Settings = {"frequency": "2450 MHz", "gain": "0 dBi", "separation": "20 cm"}
"""They only let a row load. A figure that rests on one is never checked."""
_SOLVED = (given.SOLVE_GAIN, SOLVE_SEPARATION)


@dataclass(frozen=True)
class Calculation:
    sheet: Sheet
    lacks: frozenset[str]
    """The inputs that the row does not give."""
    measured_power_dbm: float | None
    leeway: tuple[float, float] = (1, 1)
    """The factors by which the power may be lower and higher, given the digits printed."""

    def value(self, formula: Expr) -> Any:
        """For the row's first frequency range and antenna."""
        return self.sheet.value_at(formula, ROW, 0)

    def values(self, formula: Expr) -> list[float]:
        try:
            return [value for value in self.sheet.work_out(formula, ROW) if value != NONE]
        except ZeroDivisionError:  # The far-field formula has no value in contact.
            return []

    def possible(self, formula: Expr) -> list[float]:
        """At the worst frequency and at the band's edges, with the power at both its ends."""
        return [value for variant in self._variants for value in variant.values(formula)]

    def edited(self, changes: Changes) -> "Calculation":
        size = self.sheet.layout.sizes[ROW]
        return replace(self, sheet=self.sheet.edited({k: [v] * size for k, v in changes.items()}))

    def louder(self, factor: float) -> Changes:
        return {given.TOLERANCE_DB: self.value(given.TOLERANCE_DB) + DB.printed(factor)}

    def _channels(self) -> Iterator["Calculation"]:
        yield self
        low_mhz, high_mhz = self.sheet[given.LOW_MHZ], self.sheet[given.HIGH_MHZ]
        if low_mhz != high_mhz:
            yield replace(self, sheet=self.sheet.edited({given.HIGH_MHZ: low_mhz}))
            yield replace(self, sheet=self.sheet.edited({given.LOW_MHZ: high_mhz}))

    @cached_property
    def _variants(self) -> list["Calculation"]:
        factors = set(self.leeway)
        return [each.edited(self.louder(factor)) for each in self._channels() for factor in factors]


def calculation_of(settings: Settings) -> Calculation:
    """Reads the row as a declaration of one mode, so it means what it would mean there."""
    mode = {key: value for key, value in settings.items() if value not in _SOLVED}
    lacks = _STAND_INS.keys() - mode.keys() - ({"frequency"} if "band" in mode else set())
    mode |= {key: _STAND_INS[key] for key in lacks} | {"name": "Row"}
    separation = mode.pop("separation")
    pairs = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in mode.items())
    text = "\n".join(
        [f'name = "Row"\nseparation = {json.dumps(separation)}', "[[radios.row.modes]]", *pairs]
    )
    path = absolute(Path("row.toml"))
    device = Sources(path, {path: text.encode(errors="replace")}).device()
    sheet = tabulate(views_of(device)[0], device.separation_cm).sheet
    return Calculation(sheet, frozenset(lacks), device.modes[0].measured_power_dbm)
