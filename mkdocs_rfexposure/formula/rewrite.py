"""Derives one calculation from another: the same steps on other inputs, or with some fixed."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .expression import (
    NONE,
    Call,
    Const,
    Expr,
    Gather,
    Input,
    Operand,
    Step,
    branch_taken,
    call,
    formula_of,
    operands_of,
)
from .python import constant_value

_ORDERINGS = ("lt", "le", "gt", "ge")
_NEED_NUMBERS = ("add", "sub", "mul", "div", "pow", "sqrt", "log10", "floor", "round", *_ORDERINGS)


class Rewrite:
    """Substitutes formulas for steps. What depends on them is copied, and the rest is shared."""

    def __init__(
        self, substitutes: Mapping[Step, Operand], restyle: Callable[[Step], Step] | None = None
    ) -> None:
        self._done: dict[Expr, Expr] = {old: formula_of(new) for old, new in substitutes.items()}
        self._restyle = restyle or (lambda step: step)

    def __call__(self, formula: Operand) -> Expr:
        if not isinstance(formula, Expr):
            return Const(formula)
        done = self._done.get(formula)
        if done is None:
            done = self._done[formula] = self._rewrite(formula)
        return done

    def step(self, step: Step) -> Step:
        """Rewrites a step that must remain one, even where it comes down to a constant."""
        result = self(step)
        return result if isinstance(result, Step) else self._restyle(replace(step, formula=result))

    def _rewrite(self, formula: Expr) -> Expr:
        if isinstance(formula, Call):
            return self._rewrite_call(formula)
        if isinstance(formula, Gather):
            return self.rewrite_gather(formula)
        if isinstance(formula, Step) and not isinstance(formula, Input):
            return self.rewrite_step(formula)
        return formula

    def rewrite_gather(self, gather: Gather) -> Expr:
        if gather.operation != "count" and _is(self(gather.step), 0):
            return Const(0)
        step = self.step(gather.step)
        return gather if step is gather.step else replace(gather, step=step)

    def rewrite_step(self, step: Step) -> Expr:
        formula = self(step.formula)
        if formula is step.formula:
            return step
        if isinstance(formula, Const):
            return formula
        return self._restyle(replace(step, formula=formula))

    def _rewrite_call(self, formula: Call) -> Expr:
        if formula.operation in ("if", "choose"):
            # The branch not taken may be impossible to work out, so it is never visited.
            selector = self(formula.operands[0])
            if isinstance(selector, Const):
                return self(branch_taken(formula, selector.value))
        operands = tuple(map(self, formula.operands))
        # Formulas are equal only to themselves.
        return formula if operands == formula.operands else simplified(formula.operation, operands)


def _is(formula: Expr, value: object) -> bool:
    return isinstance(formula, Const) and formula.value == value


def simplified(operation: str, operands: tuple[Expr, ...]) -> Expr:
    """The call, without what its constant operands make needless."""
    constants = [operand.value for operand in operands if isinstance(operand, Const)]
    if operation in _NEED_NUMBERS and NONE in constants:
        # A guard keeps every row out of this branch, so it only has to be harmless.
        return Const(False if operation in _ORDERINGS else NONE)
    if len(constants) == len(operands):
        return Const(constant_value(call(operation, *operands)))
    if operation in ("and", "or"):
        decisive = operation == "or"
        if decisive in constants:
            return Const(decisive)
        return _without(operation, operands, not decisive)
    if operation in ("least", "greatest", "count"):
        return Call(operation, tuple(operand for operand in operands if not _is(operand, NONE)))
    if operation in ("add", "mul"):
        return _without(operation, operands, 0 if operation == "add" else 1)
    if operation in ("sub", "div") and _is(operands[1], 0 if operation == "sub" else 1):
        return operands[0]
    if operation in ("if", "choose"):
        return _simplified_branch(operation, operands)
    return Call(operation, operands)


def _without(operation: str, operands: tuple[Expr, ...], neutral: object) -> Expr:
    kept = tuple(operand for operand in operands if not _is(operand, neutral))
    return kept[0] if len(kept) == 1 else Call(operation, kept)


def _simplified_branch(operation: str, operands: tuple[Expr, ...]) -> Expr:
    selector, head, *rest = operands
    if isinstance(head, Const) and all(_is(branch, head.value) for branch in rest):
        return head
    tests_head = isinstance(selector, Call) and selector.operation == "known"
    if tests_head and operands_of(selector)[0] is head and _is(rest[0], NONE):
        return head
    return Call(operation, operands)
