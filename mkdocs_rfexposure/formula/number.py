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
from .layout import Layout
from .python import compile_column, compile_row, constant_value

Column = Sequence[Any]
Maker = Callable[["Sheet"], Column]

_COMBINE: dict[str, Callable[[Sequence[Any]], Any]] = {
    "least": min,
    "greatest": max,
    "total": sum,
    "count": len,
}


class Sheet(dict[Step, Column]):
    """A calculation's values for one set of inputs. `sheet[step]` is that step's column."""

    def __init__(self, layout: Layout, inputs: Mapping[Input, Sequence[Value]]) -> None:
        super().__init__(inputs.items())
        self.layout, self.sizes = layout, layout.sizes
        self.inputs = inputs

    def __missing__(self, step: Step) -> Column:
        column = self[step] = _MAKERS[step](self) if self.sizes[step.level] else []
        return column

    def edited(self, changes: Mapping[Input, Sequence[Value]]) -> Sheet:
        """Returns a copy with other inputs. It shares the columns that they do not reach."""
        return _Edited(self, changes)

    def work_out(self, formula: Expr, level: str) -> Column:
        """Returns the column of a formula that belongs to the rules, and so is worth compiling."""
        return self[_as_step(formula, level)]

    def value_at(self, formula: Expr, level: str, row: int) -> Any:
        """Works a formula out for one row alone, as it may be impossible in the others."""
        function, steps = _row_function(formula, level)
        return function(self, steps, row)


class JoinedSheet(Sheet):
    """The rows of several sheets, one after the other. Only the device's steps are worked out."""

    def __init__(self, parts: Sequence[Sheet]) -> None:
        self._parts = parts
        given = dict.fromkeys(step for part in parts for step in part.inputs)
        inputs = {s: parts[0][s] if s.level == DEVICE else self._joined(s) for s in given}
        super().__init__(Layout.joined([part.layout for part in parts]), inputs)

    def _joined(self, step: Step) -> Column:
        return [value for part in self._parts for value in part[step]]

    def __missing__(self, step: Step) -> Column:
        if step.level == DEVICE:
            return super().__missing__(step)
        column = self[step] = self._joined(step)
        return column


class _Edited(Sheet):
    def __init__(self, original: Sheet, changes: Mapping[Input, Sequence[Value]]) -> None:
        super().__init__(original.layout, changes)
        self.inputs = {**original.inputs, **changes}
        self._original, self._changed = original, frozenset(changes)

    def __missing__(self, step: Step) -> Column:
        is_reached = self.sizes[step.level] and not self._changed.isdisjoint(_inputs_behind(step))
        column = self[step] = _MAKERS[step](self) if is_reached else self._original[step]
        return column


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
    function, columns = compile_row(formula)
    return function, [_as_step(column, level) for column in columns]


class _Makers(dict[Step, Maker]):
    """Decides once how a step's column is made, because it is made for every device."""

    def __missing__(self, step: Step) -> Maker:
        maker = self[step] = _maker(step.formula, step.level)
        return maker


_MAKERS = _Makers()


def _maker(formula: Expr, level: str) -> Maker:
    if isinstance(formula, Gather):
        return partial(_gathered, formula, level)
    if isinstance(formula, Step):
        if formula.level == level:
            return itemgetter(formula)
        if formula.level != DEVICE:
            raise TypeError(f"{formula} is of another level than {level}: gather it")
        return lambda sheet: [*sheet[formula]] * sheet.sizes[level]
    if not references(formula):
        value = constant_value(formula)
        return lambda sheet: [value] * sheet.sizes[level]
    assert isinstance(formula, Call)
    is_branch = formula.operation in ("if", "choose")
    return _by_branch(formula, level) if is_branch else _row_by_row(formula, level)


def _by_branch(formula: Call, level: str) -> Maker:
    """Where all rows take one branch, the steps behind the others are never worked out."""
    select = _maker(formula.operands[0], level)
    branches: dict[Value, Maker] = {}
    for_mixed_rows = cache(lambda: _row_by_row(formula, level))

    def make(sheet: Sheet) -> Column:
        selectors = select(sheet)
        if selectors.count(selector := selectors[0]) < len(selectors):
            return for_mixed_rows()(sheet)
        if selector not in branches:
            branches[selector] = _maker(branch_taken(formula, selector), level)
        return branches[selector](sheet)

    return make


def _row_by_row(formula: Call, level: str) -> Maker:
    reading, columns = compile_column(formula)
    maker: Maker = reading(*(_as_step(column, level) for column in columns))
    return maker


def _gathered(gather: Gather, level: str, sheet: Sheet) -> Column:
    layout, values = sheet.layout, sheet[gather.step]
    groups = layout.groups(gather.step.level, gather.by)
    is_alone = level == gather.step.level and len(groups) == len(values)
    if is_alone and gather.operation in ("least", "greatest", "total"):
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
