"""Lays a formula out as mathematics.

The layout is a tree of plain tuples such as `("frac", top, bottom)`. It is written here as MathML
and as text, and the PDF template typesets the same tree.
"""

from collections.abc import Callable
from functools import lru_cache
from html import escape
from typing import Any, TypeAlias

from .arithmetic import SLACK
from .expression import PI, Call, Const, Expr, Step

Notation: TypeAlias = tuple[Any, ...]

_SIGNS = {"add": ("+", 1), "sub": ("−", 1), "mul": ("×", 2)}
_COMPARISONS = {"lt": "<", "le": "≤", "gt": ">", "ge": "≥", "eq": "="}
_OPPOSITES = {"lt": "≥", "le": ">", "gt": "≤", "ge": "<", "eq": "≠"}
_FUNCTIONS = {"least": "min", "greatest": "max", "round": "round", "floor": "floor"}
_TIGHTEST = 4


def number(text: str) -> Notation:
    return ("number", text.replace("-", "−"))


def symbol(name: str) -> Notation:
    """`P_th` is P with the subscript th."""
    return ("symbol", *name.split("_", 1))


def row(*parts: Notation) -> Notation:
    return ("row", *parts)


def lay_out(formula: Expr, show: Callable[[Step], Notation], within: int = 0) -> Notation:
    """For formulas without branches. `show` gives each step's symbol or its value."""
    if formula is PI:
        return symbol("π")
    if isinstance(formula, (Const, Step)):
        leaf = show(formula) if isinstance(formula, Step) else number(f"{formula.value:.6g}")
        return ("group", leaf) if within > 1 and leaf[1].startswith("−") else leaf
    assert isinstance(formula, Call)
    operands = formula.operands
    if isinstance(operands[-1], Const) and operands[-1].value == SLACK:
        return lay_out(operands[0], show, within)
    laid_out, precedence = _lay_out_call(formula, show)
    return ("group", laid_out) if precedence < within else laid_out


def _lay_out_call(formula: Call, show: Callable[[Step], Notation]) -> tuple[Notation, int]:
    operation, (head, *rest) = formula.operation, formula.operands
    if operation in _SIGNS:
        sign, precedence = _SIGNS[operation]
        right = lay_out(rest[0], show, 2)
        return row(lay_out(head, show, precedence), ("sign", sign), right), precedence
    if operation == "div":
        return ("frac", lay_out(head, show), lay_out(rest[0], show)), 3
    if operation == "pow":
        return ("power", lay_out(head, show, _TIGHTEST), _inline(lay_out(rest[0], show))), 3
    if operation == "sqrt":
        return ("root", lay_out(head, show)), 3
    arguments = [lay_out(head, show)]
    for operand in rest:
        arguments += [("sign", ","), lay_out(operand, show)]
    name = ("word", _FUNCTIONS[operation]) if operation in _FUNCTIONS else ("word", "log", "10")
    return row(name, ("group", row(*arguments))), 3


def _inline(notation: Notation) -> Notation:
    """A stacked fraction is too small to read in an exponent."""
    if notation[0] != "frac":
        return notation
    top, bottom = (("group", part) if part[0] == "row" else part for part in notation[1:])
    return row(top, ("sign", "/"), bottom)


def condition_text(condition: Expr, holds: bool, show: Callable[[Step], Notation]) -> str:
    """A condition, or its opposite, in a few words."""
    if isinstance(condition, Step):
        return condition.label.lower() if holds else f"not {condition.label.lower()}"
    assert isinstance(condition, Call)
    operation, (head, *rest) = condition.operation, condition.operands
    if operation == "not":
        return condition_text(head, not holds, show)
    if operation in ("and", "or"):
        word = " and " if (operation == "and") == holds else " or "
        return word.join(condition_text(operand, holds, show) for operand in condition.operands)
    if operation == "known":
        return f"{'with' if holds else 'without'} {as_text(lay_out(head, show))}"
    if isinstance(rest[0], Const) and isinstance(rest[0].value, str):
        return f"{'' if holds else 'not '}{rest[0].value}"
    sign = (_COMPARISONS if holds else _OPPOSITES)[operation]
    return f"{as_text(lay_out(head, show))} {sign} {as_text(lay_out(rest[0], show))}"


@lru_cache(maxsize=4096)
def as_mathml(notation: Notation) -> str:
    kind, *parts = notation
    if kind in ("symbol", "word"):
        name = f"<mi>{escape(parts[0])}</mi>"
        return f"<msub>{name}<mtext>{escape(parts[1])}</mtext></msub>" if parts[1:] else name
    if kind == "number":
        return f"<mn>{escape(parts[0])}</mn>"
    if kind == "sign":
        return f"<mo>{escape(parts[0])}</mo>"
    if kind == "unit":
        return f"<mtext>&nbsp;{escape(parts[0])}</mtext>"
    inner = "".join(map(as_mathml, parts))
    if kind == "group":
        return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"
    tag = {"row": "mrow", "frac": "mfrac", "power": "msup", "root": "msqrt"}[kind]
    return f"<{tag}>{inner}</{tag}>"


def as_text(notation: Notation) -> str:
    kind, *parts = notation
    if isinstance(parts[0], str):
        return f" {parts[0]} " if kind == "sign" else "".join(parts)
    texts = [as_text(part) for part in parts]
    if kind == "group":
        return f"({texts[0]})"
    if kind == "row":
        return "".join(texts)
    left, *right = (f"({text})" if " " in text and text[0] != "(" else text for text in texts)
    if kind == "root":
        return f"√{left}"
    if kind == "frac":
        return f"{left}/{right[0]}"
    return f"{left}²" if right == ["2"] else f"{left}^{right[0]}"
