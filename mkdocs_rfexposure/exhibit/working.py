"""One row worked through: each formula in symbols, then with its numbers, then its result."""

from functools import cache
from typing import NamedTuple

from ..assessment.results import RuleResult
from ..formula import notation
from ..formula.expression import ROW, Call, Const, Expr, Input, Step, branch_taken, references
from ..formula.forks import Ask, Fork, at_default
from ..formula.notation import Notation, lay_out
from ..formula.rewrite import simplified
from .blocks import Working
from .words import declared, figure, ratio_text

_WORKING_DIGITS = 5


class _Line(NamedTuple):
    step: Step
    formula: Call | None = None
    """None for a figure that is given."""
    in_symbols: Notation | None = None
    """None if the formula reads a step without a symbol, which shows as its number."""


class _Outline:
    """The lines that lead to a step, along the branches that one row takes."""

    def __init__(self, ask: Ask, last: Step) -> None:
        self._ask = ask
        self._formulas: dict[Step, Expr] = {}
        self.lines: dict[Step, _Line] = {}
        self._add(last)

    def _formula(self, step: Step) -> Expr:
        if step not in self._formulas:
            self._formulas[step] = self._taken(step.formula)
        return self._formulas[step]

    def _taken(self, formula: Expr) -> Expr:
        """Without the other branches, and without inputs that are at their neutral default."""
        if isinstance(formula, Input):
            return formula.formula if self._ask(at_default(formula)) else formula
        if isinstance(formula, Step):
            same = self._formula(formula) if formula.symbol else None
            if isinstance(same, Const) and same.value == 1 and not formula.unit:
                return same
            return same if isinstance(same, Step) and same.symbol else formula
        if not isinstance(formula, Call):
            return formula
        if formula.operation in ("if", "choose"):
            return self._taken(branch_taken(formula, self._ask(formula.operands[0])))
        operands = tuple(map(self._taken, formula.operands))
        return formula if operands == formula.operands else simplified(formula.operation, operands)

    def _add(self, step: Step) -> None:
        """Adds the lines of the steps that `step` needs, and then its own."""
        if step in self.lines or not step.symbol:
            return
        formula = step if isinstance(step, Input) or step.level != ROW else self._formula(step)
        read = references(formula)
        needed = [each for each in read if isinstance(each, Step)]
        if not isinstance(formula, Call) or len(needed) < len(read):
            self.lines[step] = _Line(step)
            return
        for each in needed:
            self._add(each)
        has_symbols = all(each.symbol for each in needed)
        self.lines[step] = _Line(step, formula, lay_out(formula, _symbol) if has_symbols else None)


def _symbol(step: Step) -> Notation:
    return notation.symbol(step.symbol)


def _number(step: Step, value: float) -> Notation:
    if step.style == "ratio":
        return notation.number(ratio_text(value) if value >= 0.01 else figure(value, 3))
    exact = step.style == "plain" and not step.unit.startswith("dB")
    return notation.number(declared(value) if exact else figure(value, _WORKING_DIGITS))


@cache
def _outlines(last: Step) -> Fork[dict[Step, _Line]]:
    """Only the lines are kept, because an outline would keep its device's whole sheet alive."""
    return Fork()


def worked_example(result: RuleResult, index: int, caption: str) -> Working:
    candidate = result.model.candidate(result.value(result.steps.method, index))
    ratio = result.model.bind(candidate.ratio)
    assert isinstance(ratio, Step)
    lines = _outlines(ratio).follow(result.sheet, index, lambda ask: _Outline(ask, ratio).lines)

    def number(step: Step) -> Notation:
        return _number(step, result.sheet.value_at(step, ROW, index))

    def symbol_or_number(step: Step) -> Notation:
        return _symbol(step) if step.symbol else number(step)

    worked, given = [], []
    for step, formula, in_symbols in lines.values():
        unit = result.value(result.steps.unit, index) if " or " in step.unit else step.unit
        value = notation.row(number(step), *([("unit", unit)] if unit and unit != "index" else []))
        if formula is None:
            given.append((step.label, notation.row(_symbol(step), ("sign", "="), value)))
        else:
            sides = in_symbols or lay_out(formula, symbol_or_number), lay_out(formula, number)
            worked.append((step.label, [_symbol(step), *dict.fromkeys(sides), value]))
    return Working(caption, worked, given)
