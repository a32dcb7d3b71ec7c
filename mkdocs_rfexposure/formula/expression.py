"""The expression type in which every rule is stated.

A calculation is a graph of named steps. Each step is one column of a table, and its `level` names
the table. Steps of the level `device` have one value, which every other level may use.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

Value: TypeAlias = float | str | bool

# Text, because spreadsheets have no null: their MIN, MAX, SUM and COUNT skip text instead.
NONE: Final = "–"
DEVICE: Final = "device"
ROW: Final = "row"


class Expr:
    """A formula. Python's operators build larger ones; `&`, `|` and `~` are the logical ones."""

    def __add__(self, other: Operand) -> Expr:
        return call("add", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return call("add", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return call("sub", self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return call("sub", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return call("mul", self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return call("mul", other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return call("div", self, other)

    def __rtruediv__(self, other: Operand) -> Expr:
        return call("div", other, self)

    def __pow__(self, other: Operand) -> Expr:
        return call("pow", self, other)

    def __rpow__(self, other: Operand) -> Expr:
        return call("pow", other, self)

    def __lt__(self, other: Operand) -> Expr:
        return call("lt", self, other)

    def __le__(self, other: Operand) -> Expr:
        return call("le", self, other)

    def __gt__(self, other: Operand) -> Expr:
        return call("gt", self, other)

    def __ge__(self, other: Operand) -> Expr:
        return call("ge", self, other)

    def __and__(self, other: Operand) -> Expr:
        return all_of(self, other)

    def __or__(self, other: Operand) -> Expr:
        return any_of(self, other)

    def __invert__(self) -> Expr:
        return call("not", self)

    def equals(self, other: Operand) -> Expr:
        return call("eq", self, other)

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value: use when(), &, | or ~")


Operand: TypeAlias = Expr | Value


@dataclass(frozen=True, eq=False)
class Const(Expr):
    value: Value


@dataclass(frozen=True, eq=False)
class Call(Expr):
    operation: str
    operands: tuple[Expr, ...]


@dataclass(frozen=True)
class Section:
    """A titled group of steps. `owner` is a rule set's id, or empty for what all of them share."""

    title: str
    owner: str = ""
    clause: str = ""
    is_trial: bool = False
    """It repeats other steps on a trial value, to solve for an input."""


@dataclass(frozen=True, eq=False, repr=False)
class Step(Expr):
    """A named column. A reader sees those with a `symbol`, and the others are workings."""

    label: str
    formula: Expr
    unit: str = ""
    symbol: str = ""
    level: str = ROW
    section: Section | None = None
    style: Literal["", "ratio", "budget", "verdict", "decibel", "plain"] = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def __repr__(self) -> str:
        return f"<{self.label}>"


@dataclass(frozen=True, eq=False, repr=False)
class Input(Step):
    """A column that comes from a declaration. Its formula is the value when none is given."""

    bounds: tuple[float, float] | None = None
    """The range that a reader may type. Without one, the input cannot be edited."""
    order: int = field(default_factory=itertools.count().__next__)
    """Inputs are shown in the order in which they are defined."""

    @property
    def default(self) -> Value:
        assert isinstance(self.formula, Const)
        return self.formula.value


@dataclass(frozen=True, eq=False)
class Gather(Expr):
    """Combines a step over the rows that share the key `by` with this row, or over all rows."""

    operation: Literal["least", "greatest", "total", "count", "only"]
    step: Step
    by: str = ""


PI: Final = Const(math.pi)


def formula_of(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Const(operand)


def call(operation: str, *operands: Operand) -> Expr:
    return Call(operation, tuple(map(formula_of, operands)))


def _flat(operation: str, operands: Iterable[Operand]) -> Expr:
    parts: list[Expr] = []
    for part in map(formula_of, operands):
        nested = isinstance(part, Call) and part.operation == operation
        parts.extend(operands_of(part) if nested else [part])
    return parts[0] if len(parts) == 1 else Call(operation, tuple(parts))


def all_of(*conditions: Operand) -> Expr:
    """Spreadsheets work out every operand, so guard what could fail with `when` instead."""
    return _flat("and", conditions or [True])


def any_of(*conditions: Operand) -> Expr:
    return _flat("or", conditions)


def when(condition: Operand, then: Operand, otherwise: Operand = NONE) -> Expr:
    return call("if", condition, then, otherwise)


def first(*cases: tuple[Operand, Operand], otherwise: Operand = NONE) -> Expr:
    """The result of the first case whose condition holds."""
    result = formula_of(otherwise)
    for condition, then in reversed(cases):
        result = when(condition, then, result)
    return result


def choose(position: Operand, *options: Operand) -> Expr:
    """Picks an option, counting from 1."""
    return call("choose", position, *options)


def known(operand: Operand) -> Expr:
    return call("known", operand)


def count(*steps: Expr) -> Expr:
    """How many of the steps hold a number."""
    return call("count", *steps)


def least(*operands: Operand) -> Expr:
    """Skips steps that hold no number, and gives 0 if none does, as spreadsheets do."""
    return _flat("least", operands)


def greatest(*operands: Operand) -> Expr:
    """Skips steps that hold no number, and gives 0 if none does, as spreadsheets do."""
    return _flat("greatest", operands)


def total(*operands: Expr) -> Expr:
    return sum(operands[1:], operands[0])


def sqrt(operand: Operand) -> Expr:
    return call("sqrt", operand)


def log10(operand: Operand) -> Expr:
    return call("log10", operand)


def floor(operand: Operand) -> Expr:
    return call("floor", operand)


def operands_of(formula: Expr) -> tuple[Expr, ...]:
    return formula.operands if isinstance(formula, Call) else ()


def branch_taken(formula: Call, selector: Value) -> Expr:
    """The operand that a `when` or a `choose` comes down to."""
    return formula.operands[int(selector) if formula.operation == "choose" else 2 - bool(selector)]


def references(formula: Expr) -> list[Step | Gather]:
    """The columns that a formula reads, from left to right."""
    found: list[Step | Gather] = []
    waiting = [formula]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Call):
            waiting += part.operands[::-1]
        elif isinstance(part, (Step, Gather)):
            found.append(part)
    return found


def steps_behind(results: Iterable[Expr]) -> list[Step]:
    """Every step that the results need, each after those that it reads."""
    found: dict[Step, None] = {}

    def visit(formula: Expr) -> None:
        for reference in references(formula):
            step = reference.step if isinstance(reference, Gather) else reference
            if step not in found:
                visit(step.formula)
                found[step] = None

    for result in results:
        visit(result)
    return list(found)
