"""Compiles a formula into a Python function."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from .expression import Call, Const, Expr, Gather, Step, references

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
_EXTREMES = ("least", "greatest")


def _least(*values: Any) -> Any:
    found = None
    for value in values:
        if type(value) is not str and (found is None or value < found):
            found = value
    return 0 if found is None else found


def _greatest(*values: Any) -> Any:
    found = None
    for value in values:
        if type(value) is not str and (found is None or value > found):
            found = value
    return 0 if found is None else found


_NAMES = {
    "sqrt": math.sqrt,
    "log10": math.log10,
    "floor": math.floor,
    "least": _least,
    "greatest": _greatest,
}


def _source(formula: Expr, names: Mapping[Step | Gather, str]) -> str:
    if isinstance(formula, Const):
        return f"({formula.value!r})"
    if isinstance(formula, (Step, Gather)):
        return names[formula]
    assert isinstance(formula, Call)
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
        return f"{formula.operation}({', '.join(parts)})"
    return _TEMPLATES[formula.operation].format(*parts)


@cache
def _function(source: str) -> Callable[..., Any]:
    # The source holds only the rules' own operations and numbers; declared values are arguments.
    function: Callable[..., Any] = eval(source, _NAMES)
    return function


def compile_formula(formula: Expr) -> tuple[Callable[..., Any], tuple[Step | Gather, ...]]:
    """A function of one row's values, and the columns whose values it takes."""
    names = _names(formula)
    return _function(f"lambda {', '.join(names.values())}: {_source(formula, names)}"), (*names,)


def compile_column(formula: Expr) -> tuple[Callable[..., Any], tuple[Step | Gather, ...]]:
    """The same for a key to each column, and then a sheet. It gives the formula's whole column."""
    names = _names(formula)
    each, columns = ", ".join(names.values()), ", ".join(f"sheet[{key}]" for key in names.values())
    rows = f"zip({columns})" if len(names) > 1 else columns
    column = f"[{_source(formula, names)} for {each} in {rows}]"
    return _function(f"lambda {each}: lambda sheet: {column}"), (*names,)


def compile_row(formula: Expr) -> tuple[Callable[..., Any], tuple[Step | Gather, ...]]:
    """The same for a sheet, a key to it for each column, and a row. It reads only what it needs."""
    cells = {column: f"sheet[keys[{i}]][row]" for i, column in enumerate(_names(formula))}
    return _function(f"lambda sheet, keys, row: {_source(formula, cells)}"), (*cells,)


def _names(formula: Expr) -> dict[Step | Gather, str]:
    return {column: f"c{i}" for i, column in enumerate(dict.fromkeys(references(formula)))}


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
