"""Works formulas out in Python, one column at a time and only when asked."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from operator import itemgetter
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

Column = Sequence[Any]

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


_EXTREMES = {"least": ("min", "inf"), "greatest": ("max", "-inf")}
_NAMES = {"sqrt": math.sqrt, "log10": math.log10, "floor": math.floor, "inf": math.inf}
_COMBINE: dict[str, Callable[[Sequence[Any]], Any]] = {
    "least": min,
    "greatest": max,
    "total": sum,
    "count": len,
}
# A row that is alone in its group gets its own number from these.
_OF_ONE = ("least", "greatest", "total")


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
    if formula.operation == "count":
        return "(" + " + ".join(_TEMPLATES["known"].format(part) for part in parts) + " + 0)"
    if formula.operation in _EXTREMES:
        pick, never = _EXTREMES[formula.operation]
        numbers = ", ".join(f"({never} if type(x := {part}) is str else x)" for part in parts)
        return f"(0 if (x := {pick}({never}, {numbers})) == {never} else x)"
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


@cache
def _operation(operation: str, operands: int) -> Callable[..., Any]:
    places = tuple(Step("Operand", Const(0)) for _ in range(operands))
    return compile_formula(Call(operation, places))[0]


def constant_value(formula: Expr) -> Any:
    """The value of a formula that reads no column."""
    if isinstance(formula, Const):
        return formula.value
    if isinstance(formula, Call) and all(isinstance(each, Const) for each in formula.operands):
        # One function serves every call of an operation, since compiling is the slow part.
        values = [constant_value(each) for each in formula.operands]
        return _operation(formula.operation, len(values))(*values)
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


class Sheet(dict[Step, Column]):
    """A calculation's values for one set of inputs. `sheet[step]` is that step's column."""

    def __init__(self, layout: Layout, inputs: Mapping[Input, Sequence[Value]]) -> None:
        super().__init__(inputs.items())
        self.layout = layout
        self.inputs = inputs
        self._original: Sheet | None = None
        self._changed: frozenset[Step] = frozenset()

    def __missing__(self, step: Step) -> Column:
        if self._original is not None and self._changed.isdisjoint(_inputs_behind(step)):
            column = self._original[step]
        else:
            column = self.work_out(step.formula, step.level)
        self[step] = column
        return column

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Sheet:
        """A copy with other inputs. It shares the columns that they do not reach."""
        sheet = Sheet(self.layout, {**self.inputs, **changes})
        sheet._original, sheet._changed = self, frozenset(changes)
        return sheet

    def work_out(self, formula: Expr, level: str) -> Column:
        """The column of a formula that belongs to the rules, and so is worth compiling."""
        return _column_maker(formula, level)(self) if self.layout.sizes[level] else []

    def value_at(self, formula: Expr, level: str, row: int) -> Any:
        """For a formula that may be impossible to work out in the other rows."""
        function, columns = _compiled(formula)
        return function(*[self.work_out(column, level)[row] for column in columns])


@cache
def _inputs_behind(step: Step) -> frozenset[Step]:
    if isinstance(step, Input):
        return frozenset([step])
    read = (c.step if isinstance(c, Gather) else c for c in references(step.formula))
    return frozenset().union(*map(_inputs_behind, read))


@cache
def _column_maker(formula: Expr, level: str) -> Callable[[Sheet], Column]:
    """Decides once how a formula's column is made, because it is made for every device."""
    if isinstance(formula, Gather):
        return lambda sheet: _gathered(sheet, formula, level)
    if isinstance(formula, Step):
        if formula.level == level:
            return itemgetter(formula)
        if formula.level != DEVICE:
            raise TypeError(f"{formula} is of another level than {level}: gather it")
        return lambda sheet: [sheet[formula][0]] * sheet.layout.sizes[level]
    if isinstance(formula, Const):
        return lambda sheet: [formula.value] * sheet.layout.sizes[level]
    assert isinstance(formula, Call)
    if formula.operation not in ("if", "choose"):
        return _row_by_row(formula, level)
    select = _column_maker(formula.operands[0], level)
    branch_for = cache(lambda selector: _column_maker(branch_taken(formula, selector), level))

    def by_branch(sheet: Sheet) -> Column:
        # Where all rows take one branch, the steps behind the others are never worked out.
        selectors = select(sheet)
        if selectors.count(selectors[0]) < len(selectors):
            return _row_by_row(formula, level)(sheet)
        return branch_for(selectors[0])(sheet)

    return by_branch


@cache
def _row_by_row(formula: Call, level: str) -> Callable[[Sheet], Column]:
    function, columns = _compiled(formula)
    if not columns:
        return lambda sheet: [function()] * sheet.layout.sizes[level]
    makers = [_column_maker(column, level) for column in columns]
    return lambda sheet: list(map(function, *[make(sheet) for make in makers]))


def _gathered(sheet: Sheet, gather: Gather, level: str) -> Column:
    layout, values = sheet.layout, sheet[gather.step]
    groups = layout.groups(gather.step.level, gather.by)
    if level == gather.step.level and len(groups) == len(values) and gather.operation in _OF_ONE:
        return [0 if type(value) is str else value for value in values]
    if gather.operation == "only":
        combined = {key: values[rows[0]] for key, rows in groups.items()}
    else:
        combine = _COMBINE[gather.operation]
        combined = {
            key: combine(numbers)
            for key, rows in groups.items()
            if (numbers := [value for row in rows if type(value := values[row]) is not str])
        }
    return [combined.get(key, 0) for key in layout.key_column(level, gather.by)]
