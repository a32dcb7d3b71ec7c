"""Decides which of a table's columns go into the declaration, and under which keys."""

import re
from collections.abc import Collection, Iterator

from ...declarations.problems import BadValue, quoted
from .headings import DIMENSIONS, LABELS, POWER_ROLES, HeadedColumn, Header

TIME_AVERAGED = r"(?:time|frame|source).?(?:av|based)|duty"
# What a heading says that its figures include must not be applied to them a second time.
_INCLUDES = {
    "duty_cycle": TIME_AVERAGED,
    "cable_loss": r"loss|\bnet\b",
}
PER_CHAIN = re.compile(r"(?i)(?:per|each|/) ?(?:chain|port|ant)")
# Columns that differ by such a word measure one signal, so the highest covers the others.
_STATISTIC = re.compile(
    r"(?i)\b(?:typ|max|peak|av[eg]|mean|nominal|rms|total|both|burst|direction)"
)
_FURTHER_GAIN = re.compile(r"(?i)beam|array|addition|\bbf\b")
RADIATED = ("eirp", "erp", "field_strength")
_MEASURED_BESIDE = {
    "tune_up": ("measured_power", "power"),
    "target": ("measured_power", "power"),
    "power": ("measured_power",),
}


class Selection:
    def __init__(self, header: Header, chosen: Collection[str]) -> None:
        self._header = header
        self.power = next(role for role in POWER_ROLES if role in header.roles)
        self.rivals: dict[str, list[HeadedColumn]] = {}
        """The columns of a role, of which the highest counts in each row."""
        self.columns = {self.power: self._choose(self.power)}
        """By role."""
        if self.power == "target" and "tolerance" not in header.roles:
            self.rivals["target"] += [c for c in self._best("power") if "max" in c.heading.lower()]
        heading = self.columns[self.power].heading
        is_partial = PER_CHAIN.search(heading) and not header.roles & {"chains", "chain"}
        is_one_chain = all(column.chain for column in self.rivals[self.power])
        if (is_partial or is_one_chain) and heading.casefold() not in chosen:
            raise BadValue(
                f"{quoted(heading)} seems to be the power of one chain, and a declaration needs "
                'the total. Add a column with that, or a column "Chains" with their number.'
            )
        self.keys = {self.power: self.power if self.power in RADIATED else "power"}
        """The declaration's key for each role that holds a quantity."""
        ranged = {"low", "high"} <= header.roles
        frequency = ("low", "high") if ranged else ("frequency",)
        for role in (*frequency, "gain", "tolerance", "cable_loss", "duty_cycle", "separation"):
            if role in header.roles and not self._is_included(role):
                self.columns[role], self.keys[role] = self._choose(role), role
        for role in _MEASURED_BESIDE.get(self.power, ()):
            candidates = [c for c in self._best(role) if self._is_measured(c)]
            if len(candidates) == 1:
                self.columns[role], self.keys[role] = candidates[0], "measured_power"
                break
        self.labels = [c for role in LABELS for c in self.all_of(role)]

    def _is_measured(self, column: HeadedColumn) -> bool:
        """A plain power in watts beside a tune-up power only repeats it."""
        is_derived = re.search(TIME_AVERAGED, column.heading.lower()) or (
            column.role == "power" and column.unit.endswith("W")
        )
        return not is_derived and column not in self.rivals[self.power]

    def all_of(self, role: str) -> list[HeadedColumn]:
        return [column for column in self._header.columns if column.role == role]

    def used(self) -> list[HeadedColumn]:
        rivals = (column for columns in self.rivals.values() for column in columns)
        counts = (c for role in ("chains", "ground_reflection") for c in self.all_of(role))
        return [*self.columns.values(), *rivals, *self.labels, *counts]

    def remarks(self) -> Iterator[str]:
        headings = [quoted(column.heading) for column in self.rivals[self.power]]
        source = "the highest of" if len(headings) > 1 else "the column"
        yield f"Power is from {source} {', '.join(headings)}."
        if self.power == "measured_power":
            yield "A measured power is not the tune-up maximum. Check that the tolerance covers it."

    def _is_included(self, role: str) -> bool:
        power = self.columns[self.power].heading.lower()
        if role == "tolerance":
            says_maximum = re.search("max|limit|upper|tol", power)
            return self.power == "tune_up" and bool(says_maximum or self.all_of("target"))
        gain = self.columns["gain"].heading.lower() if "gain" in self.columns else ""
        return role in _INCLUDES and bool(re.search(_INCLUDES[role], f"{power} {gain}"))

    def _best(self, role: str) -> list[HeadedColumn]:
        columns = self.all_of(role)
        best = min(map(_preference, columns), default=0)
        # Plain dB beside dBi is no second unit but a further gain, such as that of beamforming.
        return [c for c in columns if _preference(c) == best or (role, c.unit) == ("gain", "dB")]

    def _choose(self, role: str) -> HeadedColumn:
        first, *others = columns = self._best(role)
        if role == "gain":
            is_one_figure = not any(
                c.unit == "dB" or _FURTHER_GAIN.search(c.heading) for c in columns
            )
        else:
            plain = [column for column in columns if not _STATISTIC.search(column.heading)]
            is_one_figure = role in POWER_ROLES and len(plain) < 2
        if others and not is_one_figure:
            raise BadValue(
                f"both {quoted(first.heading)} and {quoted(others[0].heading)} could be the "
                f"{role.replace('_', ' ')}. If they add up, add a column with the total. Name the "
                f'column that covers both with --column "{role}=HEADING".'
            )
        if role in (*POWER_ROLES, "gain"):
            self.rivals[role] = columns
        return first


def _preference(column: HeadedColumn) -> int:
    """Where a figure stands in two units, the one in decibels has lost least to rounding."""
    dimension = DIMENSIONS[column.role]
    if column.role in (*POWER_ROLES, "gain"):
        rank = 0 if column.unit in ("dBm", "dBi") else 1 if column.unit.startswith("dB") else 2
        return rank + 3 if re.search(TIME_AVERAGED, column.heading.lower()) else rank
    return 1 if column.role == "duty_cycle" and column.unit != dimension.unit else 0
