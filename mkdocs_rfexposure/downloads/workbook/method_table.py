"""The columns of one method's table, and the formulas of each kind of row in it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ...formula.expression import Gather, Input, Step, references
from ...formula.spreadsheet import cell_formula
from ...graph.reading import Reading
from ...rules.inputs import POWER_DBM, TOLERANCE_DB
from .allowed import SHARES
from .cell_xml import RowTemplate, formula_cell, letter, value_cell
from .plan import LABEL_COLUMNS, cell_style

# Reports give the tune-up power, and leave its two parts to the table of inputs.
_WITHIN_TUNE_UP = (POWER_DBM, TOLERANCE_DB)
_SHARE_LABELS = {step.label for step in SHARES}


class Figures(NamedTuple):
    """The cells of one kind of row, between its labels and its verdict."""

    template: RowTemplate
    """A line. Its fields: the row, a dash, the kind and value of each result, and `sources`."""
    results: list[Step]
    sources: list[Step]
    """Each stands for its address among the inputs or the workings."""


def _in_order(readings: Iterable[Reading]) -> list[Step]:
    """Every step of any reading, each before those that follow it there."""
    steps: list[Step] = []
    for reading in readings:
        place = len(steps)
        for step in reversed(reading.formulas):
            if step in steps:
                place = min(place, steps.index(step))
            else:
                steps.insert(place, step)
    return steps


def _origin(reading: Reading, step: Step) -> Step:
    """The step that this one only repeats."""
    formula = reading.formulas[step]
    return _origin(reading, formula) if isinstance(formula, Step) else step


def _worth_a_column(reading: Reading) -> set[Step]:
    """Not a step that repeats another column, nor an input that changes nothing."""
    read = {reading.frequency, reading.value, reading.limit}
    worth: set[Step] = set()
    for step, formula in reading.formulas.items():
        if formula is not None and not isinstance(formula, Step):
            worth.add(step)
            read.update(source for source in references(formula) if isinstance(source, Step))
        elif formula is None and step.section and step.section.owner:
            worth.add(step)
    for step in read:
        origin = _origin(reading, step)
        if origin not in worth and origin not in (*reading.neutral, *_WITHIN_TUNE_UP):
            is_given = isinstance(origin, Input) or origin.level != step.level
            worth.add(step if is_given else origin)
    return worth


def _only_repeats(step: Step, columns: set[Step], readings: tuple[Reading, ...]) -> bool:
    formulas = (reading.formulas[step] for reading in readings if step in reading.formulas)
    return all(formula in columns for formula in formulas)


def _has_either_unit(step: Step) -> bool:
    """Then the unit differs from row to row, and has a column of its own."""
    return " or " in step.unit


class MethodTable:
    def __init__(self, readings: tuple[Reading, ...]) -> None:
        worth = set().union(*map(_worth_a_column, readings))
        worth -= {step for step in worth if _only_repeats(step, worth, readings)}
        if not any(_has_either_unit(step) for step in worth):
            worth -= {reading.unit for reading in readings}
        self.steps = [step for step in _in_order(readings) if step in worth]
        self._letters: dict[Step, str] = {
            s: letter(i) for i, s in enumerate(self.steps, LABEL_COLUMNS)
        }
        named = [self._named_after(step, readings) for step in self.steps]
        self.headings = [s.label if _has_either_unit(s) else s.heading for s in named]
        self._styles = [
            "percent" if name.label in _SHARE_LABELS else cell_style(step) or "figure"
            for name, step in zip(named, self.steps, strict=True)
        ]
        self.figures = {reading: self._figures(reading) for reading in readings}

    def _named_after(self, step: Step, readings: tuple[Reading, ...]) -> Step:
        """An antenna's gain is called that, until some row makes a directional gain of it."""
        first, *others = {_origin(r, step) for r in readings if step in r.formulas}
        return (
            first if isinstance(first, Input) and not others and first not in self.steps else step
        )

    def cell(self, reading: Reading, step: Step, row: int) -> str:
        """Where a row shows the step, or the one that it repeats."""
        return f"{self._letters[self._shown_as(reading, step)]}{row + 1}"

    def _shown_as(self, reading: Reading, step: Step) -> Step:
        formula = reading.formulas[step]
        if step not in self._letters and isinstance(formula, Step):
            return self._shown_as(reading, formula)
        return step

    def _figures(self, reading: Reading) -> Figures:
        results = [step for step in self.steps if step in reading.formulas]
        sources: dict[Step, str] = {}

        def elsewhere(source: Step) -> str:
            return sources.setdefault(source, f"{{{2 + 2 * len(results) + len(sources)}}}")

        def address(source: Step | Gather) -> str:
            assert isinstance(source, Step)
            shown = self._shown_as(reading, source)
            return self._letters[shown] + "{0}" if shown in self._letters else elsewhere(shown)

        cells = []
        for step, style in zip(self.steps, self._styles, strict=True):
            cell = self._letters[step] + "{0}"
            if step in results:
                formula, kind = reading.formulas[step], 2 + 2 * results.index(step)
                text = elsewhere(step) if formula is None else cell_formula(formula, address)
                cells.append(formula_cell(cell, text, f"{{{kind}}}", f"{{{kind + 1}}}", style))
            else:
                cells.append(value_cell(cell, "{1}", "plain"))
        return Figures(RowTemplate("".join(cells) + "\n"), results, list(sources))


method_table = lru_cache(maxsize=512)(MethodTable)
