"""A method's steps for one row, as an engineer would write them down.

A reader sees the steps that have a `symbol`. Each formula is the rule's own, cut down to the
branches that the row takes and without the allowance for floating-point noise.
"""

from dataclasses import dataclass
from functools import cache

from ..formula.arithmetic import SLACK
from ..formula.expression import (
    NONE,
    ROW,
    Call,
    Const,
    Expr,
    Gather,
    Input,
    Operand,
    Step,
    branch_taken,
    call,
    operands_of,
    references,
)
from ..formula.forks import Ask, Fork, at_default
from ..formula.number import Sheet
from ..formula.rewrite import simplified
from ..rules.power import SEPARATION_CM
from .model import RuleModel

_ORDERINGS = ("lt", "le", "gt", "ge")


@dataclass(frozen=True, eq=False)
class Reading:
    formulas: dict[Step, Expr | None]
    """In reading order. None for an input, and for a step that is too long to write out."""
    neutral: frozenset[Step]
    """Inputs that a reader may edit, and that now change nothing, such as a loss of 0 dB."""
    frequency: Step
    value: Step
    limit: Step
    ratio: Step
    unit: Step


class _TooLongError(Exception):
    """The formula looks a table up, gathers rows or rests on a trial."""


def _without_slack(formula: Expr) -> Expr:
    *others, last = operands_of(formula) or (formula,)
    return others[0] if others and isinstance(last, Const) and last.value == SLACK else formula


@cache
def _rounds_alike(formula: Call) -> Expr:
    value, decimals = formula.operands
    return call("round", _without_slack(value), decimals).equals(formula)


class _Reader:
    def __init__(self, model: RuleModel, method_id: str, ask: Ask) -> None:
        self._model, self._ask = model, ask
        self._candidate = model.candidate(method_id)
        self._frequency = self._bound(self._candidate.method.frequency_mhz)
        self._separation = model.bind(SEPARATION_CM)
        self._formulas: dict[Step, Expr | None] = {model.results.frequency_mhz: None}
        self._neutral: set[Step] = set()

    def read(self) -> Reading:
        method = self._candidate.method
        if method.ratio is not None:
            # Such a ratio weighs several figures, which keep their order whichever one decides.
            for detail in method.details.values():
                if isinstance(detail, Input):
                    self._column(detail)
            self._column(self._model.bind(self._candidate.ratio))
        value = self._column(self._bound(method.value))
        if method.unrounded is not None:
            self._beside(method.unrounded)
        limit = self._column(self._bound(method.limit))
        for step in (method.e_v_m, method.e_limit_v_m):
            if step is not None:
                self._beside(step)
        if not isinstance(method.unit, str):
            self._formulas[self._model.results.unit] = None
        ratio = self._column(self._model.bind(self._candidate.ratio))
        frequency, unit = self._model.results.frequency_mhz, self._model.results.unit
        neutral = frozenset(self._neutral)
        return Reading(self._formulas, neutral, frequency, value, limit, ratio, unit)

    def _bound(self, formula: Operand) -> Expr:
        return self._model.bind(self._candidate.place(formula))

    def _beside(self, step: Step) -> None:
        column = self._column(self._bound(step))
        formula = self._formulas[column]
        if isinstance(formula, Const) and formula.value == NONE:
            del self._formulas[column]

    def _column(self, step: Expr) -> Step:
        assert isinstance(step, Step)
        if step in self._formulas:
            return step
        before, formula = list(self._formulas), None
        if not isinstance(step, Input) and step.level == ROW:
            try:
                formula = self._plain(step.formula)
            except _TooLongError:
                self._formulas = {kept: self._formulas[kept] for kept in before}
        self._formulas[step] = formula
        return step

    def _step(self, step: Step) -> Expr:
        if step is self._frequency:
            return self._model.results.frequency_mhz
        if isinstance(step, Input):
            if self._ask(at_default(step)):
                if not step.bounds:
                    return step.formula
                self._neutral.add(step)
            return self._column(step)
        if step.level == ROW and step.section and step.section.is_trial:
            raise _TooLongError
        return self._column(step) if step.symbol or step.level != ROW else self._plain(step.formula)

    def _is_table_edge(self, condition: Expr) -> bool:
        """Such a test stays in the formula, so that a band or a distance may move across it."""
        if not (isinstance(condition, Call) and condition.operation in _ORDERINGS):
            return False
        figure, edge = condition.operands
        is_round = isinstance(edge, Const) and float(f"{edge.value:.6g}") == edge.value
        return is_round and (figure is self._frequency or figure is self._separation)

    def _plain(self, formula: Expr) -> Expr:
        formula = _without_slack(formula)
        if isinstance(formula, Step):
            return self._step(formula)
        if isinstance(formula, Gather):
            raise _TooLongError
        if not isinstance(formula, Call) or not any(True for _ in references(formula)):
            return formula
        if formula.operation == "choose":
            raise _TooLongError
        if formula.operation == "round" and not self._ask(_rounds_alike(formula)):
            raise _TooLongError
        if formula.operation == "if" and not self._is_table_edge(formula.operands[0]):
            return self._plain(branch_taken(formula, self._ask(formula.operands[0])))
        return simplified(formula.operation, tuple(map(self._plain, formula.operands)))


@cache
def _readings(model: RuleModel, method_id: str) -> Fork[Reading]:
    return Fork()


def reading_of(model: RuleModel, method_id: str, sheet: Sheet, row: int) -> Reading:
    """The row must be one that the method decides."""
    readings = _readings(model, method_id)
    return readings.follow(sheet, row, lambda ask: _Reader(model, method_id, ask).read())
