"""Works formulas out in Python, one column at a time and only when asked."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from operator import itemgetter
from typing import Any

from .expression import (
    DEVICE,
    Call,
    Expr,
    Gather,
    Input,
    Step,
    Value,
    branch_taken,
    references,
)
from .python import compile_column, compile_formula, constant_value

Column = Sequence[Any]
Maker = Callable[["Sheet"], Column]

_COMBINE: dict[str, Callable[[Sequence[Any]], Any]] = {
    "least": min,
    "greatest": max,
    "total": sum,
    "count": len,
}
# A row that is alone in its group gets its own number from these.
_OF_ONE = ("least", "greatest", "total")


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
        self.layout, self.sizes = layout, layout.sizes
        self.inputs = inputs
        self._original: Sheet | None = None
        self._changed: frozenset[Step] = frozenset()

    def __missing__(self, step: Step) -> Column:
        if self._original is not None and self._changed.isdisjoint(_inputs_behind(step)):
            column = self._original[step]
        else:
            column = _step_maker(step)(self) if self.sizes[step.level] else []
        self[step] = column
        return column

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Sheet:
        """A copy with other inputs. It shares the columns that they do not reach."""
        sheet = Sheet(self.layout, {**self.inputs, **changes})
        sheet._original, sheet._changed = self, frozenset(changes)
        return sheet

    def work_out(self, formula: Expr, level: str) -> Column:
        """The column of a formula that belongs to the rules, and so is worth compiling."""
        return self[_as_step(formula, level)]

    def value_at(self, formula: Expr, level: str, row: int) -> Any:
        """For a formula that may be impossible to work out in the other rows."""
        function, steps = _row_function(formula, level)
        return function(*[self[step][row] for step in steps])


@cache
def _inputs_behind(step: Step) -> frozenset[Step]:
    if isinstance(step, Input):
        return frozenset([step])
    read = (c.step if isinstance(c, Gather) else c for c in references(step.formula))
    return frozenset().union(*map(_inputs_behind, read))


@cache
def _as_step(formula: Expr, level: str) -> Step:
    """A sheet keeps only the columns of steps, so this lets it keep that of any formula."""
    if isinstance(formula, Step) and formula.level == level:
        return formula
    return Step("", formula, level=level)


@cache
def _row_function(formula: Expr, level: str) -> tuple[Callable[..., Any], list[Step]]:
    function, columns = compile_formula(formula)
    return function, [_as_step(column, level) for column in columns]


@cache
def _step_maker(step: Step) -> Maker:
    """Decides once how a column is made, because it is made for every device."""
    return _maker(step.formula, step.level)


def _maker(formula: Expr, level: str) -> Maker:
    if isinstance(formula, Gather):
        return partial(_gathered, formula, level)
    if isinstance(formula, Step):
        if formula.level == level:
            return itemgetter(formula)
        if formula.level != DEVICE:
            raise TypeError(f"{formula} is of another level than {level}: gather it")
        return lambda sheet: [sheet[formula][0]] * sheet.sizes[level]
    if not references(formula):
        value = constant_value(formula)
        return lambda sheet: [value] * sheet.sizes[level]
    assert isinstance(formula, Call)
    is_branch = formula.operation in ("if", "choose")
    return _by_branch(formula, level) if is_branch else _row_by_row(formula, level)


def _by_branch(formula: Call, level: str) -> Maker:
    """Where all rows take one branch, the steps behind the others are never worked out."""
    select = _maker(formula.operands[0], level)
    for_branch = cache(lambda selector: _maker(branch_taken(formula, selector), level))
    for_mixed_rows = cache(lambda: _row_by_row(formula, level))

    def make(sheet: Sheet) -> Column:
        selectors = select(sheet)
        if selectors.count(selectors[0]) < len(selectors):
            return for_mixed_rows()(sheet)
        return for_branch(selectors[0])(sheet)

    return make


def _row_by_row(formula: Call, level: str) -> Maker:
    function, columns = compile_column(formula)
    first, *others = steps = [_as_step(column, level) for column in columns]
    if not others:
        return lambda sheet: function(sheet[first])
    read = itemgetter(*steps)
    return lambda sheet: function(*read(sheet))


def _gathered(gather: Gather, level: str, sheet: Sheet) -> Column:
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
