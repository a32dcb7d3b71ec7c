"""Works formulas out in Python, one column at a time and only when asked."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from .expression import (
    DEVICE,
    Call,
    Const,
    Expr,
    Gather,
    Input,
    Step,
    Value,
    branch_taken,
    references,
)

_TEMPLATES = {
    "add": "({} + {})",
    "sub": "({} - {})",
    "mul": "({} * {})",
    "div": "({} / {})",
    "pow": "({} ** {})",
    "lt": "({} < {})",
    "le": "({} <= {})",
    "gt": "({} > {})",
    "ge": "({} >= {})",
    "eq": "({} == {})",
    "not": "(not {})",
    "if": "({1} if {0} else {2})",
    "known": "(type({}) is not str)",
    "sqrt": "sqrt({})",
    "log10": "log10({})",
    "floor": "floor({})",
    "round": "(floor({0} * 10 ** {1} + 0.5) / 10 ** {1})",
}


def _numbers(values: Sequence[Any]) -> list[Any]:
    return [value for value in values if type(value) is not str]


_COMBINE: dict[str, Callable[[Sequence[Any]], Any]] = {
    "least": lambda values: min(_numbers(values) or (0,)),
    "greatest": lambda values: max(_numbers(values) or (0,)),
    "total": lambda values: sum(_numbers(values)),
    "count": lambda values: len(_numbers(values)),
    "only": lambda values: values[0],
}
_NAMES = {"sqrt": math.sqrt, "log10": math.log10, "floor": math.floor, **_COMBINE}


def _source(formula: Expr, names: Mapping[Expr, str]) -> str:
    if isinstance(formula, Const):
        return f"({formula.value!r})"
    if not isinstance(formula, Call):
        return names[formula]
    parts = [_source(operand, names) for operand in formula.operands]
    if formula.operation in ("and", "or"):
        return "(" + f" {formula.operation} ".join(parts) + ")"
    if formula.operation == "choose":
        position, *options, last = parts
        cases = (f"{option} if {position} == {i} else " for i, option in enumerate(options, 1))
        return f"({''.join(cases)}{last})"
    if formula.operation in _COMBINE:
        return f"{formula.operation}(({', '.join(parts)},))"
    return _TEMPLATES[formula.operation].format(*parts)


@cache
def _function(source: str) -> Callable[..., Any]:
    # The source holds only the rules' own operations and numbers; declared values are arguments.
    function: Callable[..., Any] = eval(source, _NAMES)
    return function


def compile_formula(formula: Expr) -> tuple[Callable[..., Any], tuple[Step | Gather, ...]]:
    """A Python function, and the columns whose values it takes."""
    columns = tuple(dict.fromkeys(references(formula)))
    names: dict[Expr, str] = {column: f"c{i}" for i, column in enumerate(columns)}
    return _function(f"lambda {', '.join(names.values())}: {_source(formula, names)}"), columns


_compiled = cache(compile_formula)


def constant_value(formula: Expr) -> Any:
    """The value of a formula that reads no column."""
    return compile_formula(formula)[0]()


class Layout:
    """How many rows each level has, and the keys that tie rows of different levels together."""

    def __init__(self, keys: Mapping[str, Mapping[str, Sequence[int]]]) -> None:
        self.keys = keys
        self.sizes = {level: len(next(iter(by.values()))) for level, by in keys.items()}
        self.sizes[DEVICE] = 1
        self._groups: dict[tuple[str, str], dict[int, list[int]]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layout) and self.keys == other.keys

    def __hash__(self) -> int:
        return hash(tuple(self.sizes.values()))

    def key_column(self, level: str, by: str) -> Sequence[int]:
        return self.keys[level][by] if by else [0] * self.sizes[level]

    def groups(self, level: str, by: str) -> dict[int, list[int]]:
        """The row numbers of a level, by key."""
        if (level, by) not in self._groups:
            groups = self._groups[level, by] = {}
            for index, key in enumerate(self.key_column(level, by)):
                groups.setdefault(key, []).append(index)
        return self._groups[level, by]


class Sheet:
    """A calculation's values for one set of inputs. `sheet[step]` is that step's column."""

    def __init__(self, layout: Layout, inputs: Mapping[Input, Sequence[Value]]) -> None:
        self.layout = layout
        self.inputs = inputs
        self._columns: dict[Step, Sequence[Any]] = dict(inputs.items())

    def __getitem__(self, step: Step) -> Sequence[Any]:
        column = self._columns.get(step)
        if column is None:
            column = self._columns[step] = self.work_out(step.formula, step.level)
        return column

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Sheet:
        return Sheet(self.layout, {**self.inputs, **changes})

    def work_out(self, formula: Expr, level: str) -> Sequence[Any]:
        """The column of a formula that belongs to the rules, and so is worth compiling."""
        size = self.layout.sizes[level]
        if not size:
            return []
        if isinstance(formula, Const):
            return [formula.value] * size
        if isinstance(formula, Step | Gather):
            return self._seen_from(level, formula)
        if isinstance(formula, Call) and formula.operation in ("if", "choose"):
            # Where all rows take one branch, the steps behind the others are never worked out.
            selectors = self.work_out(formula.operands[0], level)
            if selectors.count(selectors[0]) == size:
                return self.work_out(branch_taken(formula, selectors[0]), level)
        function, columns = _compiled(formula)
        if not columns:
            return [function()] * size
        return list(map(function, *[self._seen_from(level, column) for column in columns]))

    def value_at(self, formula: Expr, level: str, row: int) -> Any:
        """For a formula that may be impossible to work out in the other rows."""
        function, columns = _compiled(formula)
        return function(*(self._seen_from(level, column)[row] for column in columns))

    def _seen_from(self, level: str, column: Step | Gather) -> Sequence[Any]:
        if isinstance(column, Step):
            values = self[column]
            if column.level == level:
                return values
            if column.level != DEVICE:
                raise TypeError(f"{column} is of another level than {level}: gather it")
            return [values[0]] * self.layout.sizes[level]
        if not self.layout.sizes[column.step.level]:
            return [0] * self.layout.sizes[level]
        values, combine = self[column.step], _COMBINE[column.operation]
        groups = self.layout.groups(column.step.level, column.by)
        combined = {key: combine([values[i] for i in rows]) for key, rows in groups.items()}
        return [combined.get(key, 0) for key in self.layout.key_column(level, column.by)]
