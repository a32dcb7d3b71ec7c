"""One row worked through: each formula in symbols, then with its numbers, then its result."""

from ..assessment.results import RuleResult
from ..formula import notation
from ..formula.expression import ROW, Call, Const, Expr, Input, Step, branch_taken, references
from ..formula.notation import Notation, lay_out
from ..formula.rewrite import simplified
from .blocks import Working
from .words import declared, figure, ratio_text

_WORKING_DIGITS = 5


class _Row:
    def __init__(self, result: RuleResult, index: int) -> None:
        self._sheet, self._index = result.sheet, index
        self._unit = result.value(result.steps.unit, index)
        self._formulas: dict[Step, Expr] = {}

    def _value(self, formula: Expr) -> float:
        value: float = self._sheet.value_at(formula, ROW, self._index)
        return value

    def _formula(self, step: Step) -> Expr:
        if step not in self._formulas:
            self._formulas[step] = self._taken(step.formula)
        return self._formulas[step]

    def _taken(self, formula: Expr) -> Expr:
        """The branches that this row takes, without inputs that are at their neutral default."""
        if isinstance(formula, Input):
            return formula.formula if self._value(formula) == formula.default else formula
        if isinstance(formula, Step):
            same = self._formula(formula) if formula.symbol else None
            if isinstance(same, Const) and same.value == 1 and not formula.unit:
                return same
            return same if isinstance(same, Step) and same.symbol else formula
        if not isinstance(formula, Call):
            return formula
        if formula.operation in ("if", "choose"):
            return self._taken(branch_taken(formula, self._value(formula.operands[0])))
        operands = tuple(map(self._taken, formula.operands))
        if operands == formula.operands:
            return formula
        return simplified(formula.operation, operands)

    def _number(self, step: Step) -> Notation:
        value = self._value(step)
        if step.style == "ratio":
            return notation.number(ratio_text(value) if value >= 0.01 else figure(value, 3))
        exact = step.style == "plain" and not step.unit.startswith("dB")
        return notation.number(declared(value) if exact else figure(value, _WORKING_DIGITS))

    def _symbol(self, step: Step) -> Notation:
        return notation.symbol(step.symbol) if step.symbol else self._number(step)

    def lines(self, step: Step, found: dict[Step, tuple[str, list[Notation]]]) -> None:
        """Adds the lines of the steps that `step` needs, and then its own."""
        if step in found or not step.symbol:
            return
        sides = [self._symbol(step)]
        formula = step if isinstance(step, Input) or step.level != ROW else self._formula(step)
        if isinstance(formula, Call) and all(isinstance(r, Step) for r in references(formula)):
            for needed in references(formula):
                assert isinstance(needed, Step)
                self.lines(needed, found)
            sides += dict.fromkeys([lay_out(formula, self._symbol), lay_out(formula, self._number)])
        unit = self._unit if " or " in step.unit else step.unit
        with_unit = [("unit", unit)] if unit and unit != "index" else []
        found[step] = step.label, [*sides, notation.row(self._number(step), *with_unit)]


def worked_example(result: RuleResult, index: int, caption: str) -> Working:
    candidate = result.candidate(result.value(result.steps.method, index))
    ratio = result.model.bind(candidate.ratio)
    assert isinstance(ratio, Step)
    found: dict[Step, tuple[str, list[Notation]]] = {}
    _Row(result, index).lines(ratio, found)
    return Working(
        caption,
        [(label, sides) for label, sides in found.values() if len(sides) > 2],
        [
            (label, notation.row(name, ("sign", "="), value))
            for label, (name, value, *more) in found.values()
            if not more
        ],
    )
