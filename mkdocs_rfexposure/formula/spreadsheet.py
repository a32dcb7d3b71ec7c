"""Writes a formula as a spreadsheet's cell text."""

from collections.abc import Callable

from .expression import PI, Call, Const, Expr, Gather, Step

_INFIX = {
    "eq": ("=", 1),
    "lt": ("<", 1),
    "le": ("<=", 1),
    "gt": (">", 1),
    "ge": (">=", 1),
    "add": ("+", 2),
    "sub": ("-", 2),
    "mul": ("*", 3),
    "div": ("/", 3),
    "pow": ("^", 4),
}
# All of these are in Excel 2007, so none needs the `_xlfn.` prefix.
FUNCTIONS = {
    "and": "AND",
    "or": "OR",
    "not": "NOT",
    "if": "IF",
    "choose": "CHOOSE",
    "known": "ISNUMBER",
    "count": "COUNT",
    "total": "SUM",
    "least": "MIN",
    "greatest": "MAX",
    "sqrt": "SQRT",
    "log10": "LOG10",
    "floor": "INT",
    "round": "ROUND",
}


def cell_formula(formula: Expr, address: Callable[[Step | Gather], str], within: int = 0) -> str:
    """The text after `=`. `within` is the precedence of the operator that surrounds it."""
    if isinstance(formula, (Step, Gather)):
        return address(formula)
    if isinstance(formula, Const):
        return _literal(formula)
    assert isinstance(formula, Call)
    if formula.operation in FUNCTIONS:
        operands = ",".join(cell_formula(operand, address) for operand in formula.operands)
        return f"{FUNCTIONS[formula.operation]}({operands})"
    sign, precedence = _INFIX[formula.operation]
    left, right = formula.operands
    text = (
        cell_formula(left, address, precedence)
        + sign
        + cell_formula(right, address, precedence + 1)
    )
    return f"({text})" if precedence < within else text


def _literal(constant: Const) -> str:
    value = constant.value
    if constant is PI:
        return "PI()"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    text = f"{value:.15G}"
    return f"({text})" if value < 0 else text
