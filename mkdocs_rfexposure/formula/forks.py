"""Remembers what was made for a row, for all rows that take the same branches."""

from collections.abc import Callable
from functools import cache
from typing import Generic, TypeVar

from .expression import ROW, Expr, Input, Value
from .number import Sheet

Made = TypeVar("Made")
Ask = Callable[[Expr], Value]
"""Gives a formula's value in the row. A question must be the same object each time."""


@cache
def at_default(step: Input) -> Expr:
    return step.equals(step.formula)


class Fork(Generic[Made]):
    """A question about a row, and where each answer leads. The last fork holds what was made."""

    def __init__(self) -> None:
        self._question: Expr | None = None
        self._onward: dict[Value, Fork[Made]] = {}
        self._made: Made | None = None

    def follow(self, sheet: Sheet, row: int, make: Callable[[Ask], Made]) -> Made:
        """`make` may learn about the row only by asking."""
        fork = self
        while fork._question is not None:
            fork = fork._onward.get(sheet.value_at(fork._question, ROW, row)) or Fork()
        return self._add(sheet, row, make) if fork._made is None else fork._made

    def _add(self, sheet: Sheet, row: int, make: Callable[[Ask], Made]) -> Made:
        answers: dict[Expr, Value] = {}
        made = make(lambda asked: answers.setdefault(asked, sheet.value_at(asked, ROW, row)))
        fork = self
        for question, answer in answers.items():
            fork._question = question
            fork = fork._onward.setdefault(answer, Fork())
        fork._made = made
        return made
