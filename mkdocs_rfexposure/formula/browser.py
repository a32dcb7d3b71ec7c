"""Writes a calculation as JSON, for the interpreter in the portal's `sheet.js`."""

from collections.abc import Iterable
from typing import Any

from .expression import Call, Const, Expr, Gather, Step, steps_behind


class Program:
    """The steps behind some results, each as `[level, formula]` and known by its position."""

    def __init__(self, results: Iterable[Step]) -> None:
        self.position = {step: index for index, step in enumerate(steps_behind(results))}
        self.steps = [[step.level, self._tree(step.formula)] for step in self.position]

    def _tree(self, formula: Expr) -> Any:
        if isinstance(formula, Const):
            return formula.value
        if isinstance(formula, Step):
            return ["step", self.position[formula]]
        if isinstance(formula, Gather):
            return ["gather", formula.operation, self.position[formula.step], formula.by]
        assert isinstance(formula, Call)
        return [formula.operation, *map(self._tree, formula.operands)]
