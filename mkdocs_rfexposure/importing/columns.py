"""Decides which of a table's columns go into the declaration, and under which keys."""

import re
from collections.abc import Collection, Iterator

from ..declarations.problems import BadValue, quoted
from .headings import DIMENSIONS, LABELS, POWER_ROLES, Column, Header

# What a heading says that its figures include must not be applied to them a second time.
_INCLUDES = {
    "duty_cycle": r"(?:time|frame|source).?(?:av|based)|duty",
    "cable_loss": r"loss|\bnet\b",
}
_ONE_CHAIN = re.compile(r"(?i)(?:per|each|/) ?(?:chain|port|ant)|\b(?:chain|port|ant\w*)\W?\d")
_MEASURED_BESIDE = {
    "tune_up": ("measured_power", "power"),
    "target": ("measured_power", "power"),
    "power": ("measured_power",),
}


class Selection:
    def __init__(self, header: Header, chosen: Collection[str]) -> None:
        self._header = header
        self.power = next(role for role in POWER_ROLES if role in header.roles)
        self.columns = {self.power: self._choose(self.power)}
        """By role."""
        heading = self.columns[self.power].heading
        if _ONE_CHAIN.search(heading) and heading.casefold() not in chosen:
            raise BadValue(
                f"{quoted(heading)} seems to be the power of one chain, and a declaration needs "
                "the "
                "total. Add a column with that. If this is it, pass --column "
                f'"{self.power}={heading}".'
            )
        self.keys = {self.power: self.power if self.power in ("eirp", "erp") else "power"}
        """The declaration's key for each role that holds a quantity."""
        ranged = {"low", "high"} <= header.roles
        frequency = ("low", "high") if ranged else ("frequency",)
        for role in (*frequency, "gain", "tolerance", "cable_loss", "duty_cycle", "separation"):
            if role in header.roles and not self._is_included(role):
                self.columns[role], self.keys[role] = self._choose(role), role
        for role in _MEASURED_BESIDE.get(self.power, ()):
            if len(candidates := self._best(role)) == 1:
                self.columns[role], self.keys[role] = candidates[0], "measured_power"
                break
        self.columns |= {role: self.all_of(role)[0] for role in LABELS if role in header.roles}

    def all_of(self, role: str) -> list[Column]:
        return [column for column in self._header.columns if column.role == role]

    def remarks(self) -> Iterator[str]:
        yield f"Power is from the column {quoted(self.columns[self.power].heading)}."
        if self.power == "measured_power":
            yield "A measured power is not the tune-up maximum. Check that the tolerance covers it."
        used = self.columns.values()
        if ignored := [c.heading for c in self._header.columns if c.heading and c not in used]:
            yield f"Ignored columns: {', '.join(map(quoted, ignored))}."

    def _is_included(self, role: str) -> bool:
        power = self.columns[self.power].heading.lower()
        if role == "tolerance":
            says_maximum = re.search("max|limit|upper|tol", power)
            return self.power == "tune_up" and bool(says_maximum or self.all_of("target"))
        gain = self.columns["gain"].heading.lower() if "gain" in self.columns else ""
        return role in _INCLUDES and bool(re.search(_INCLUDES[role], f"{power} {gain}"))

    def _best(self, role: str) -> list[Column]:
        columns = self.all_of(role)
        best = min(map(_preference, columns), default=0)
        # Plain dB beside dBi is no second unit but a further gain, such as that of beamforming.
        return [c for c in columns if _preference(c) == best or (role, c.unit) == ("gain", "dB")]

    def _choose(self, role: str) -> Column:
        first, *rivals = self._best(role)
        if rivals:
            raise BadValue(
                f"both {quoted(first.heading)} and {quoted(rivals[0].heading)} could be the "
                f'{role.replace("_", " ")}. Choose one with --column "{role}={first.heading}".'
            )
        return first


def _preference(column: Column) -> int:
    """Where a figure stands in two units, the one in decibels has lost least to rounding."""
    dimension = DIMENSIONS[column.role]
    if column.role in (*POWER_ROLES, "gain"):
        return 0 if column.unit in ("dBm", "dBi") else 1 if column.unit.startswith("dB") else 2
    return 1 if column.role == "duty_cycle" and column.unit != dimension.unit else 0
