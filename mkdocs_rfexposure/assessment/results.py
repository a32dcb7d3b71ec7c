"""The results under one rule set: of each view of a device, and of its views together."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from ..declarations.model.device import ModeKey
from ..declarations.model.view import View
from ..formula.expression import NONE, ROW, Expr, Operand, Step
from ..graph.methods import Candidate
from ..graph.model import ResultSteps, RuleModel
from ..graph.verdicts import Verdict
from ..rules.inputs import MEMBER, MODE, RADIO, SET
from ..rules.rule_set import Method, Note
from .rows import Tabulation, joined


@dataclass(kw_only=True)
class ModeResult:
    """A mode on its worst antenna and at its worst frequency. Figures are unrounded."""

    radio: str
    mode: str
    population: str | None
    antenna: str | None
    method: str | None
    clause: str | None
    verdict: Verdict
    frequency_mhz: float | None
    separation_cm: float
    power_mw: float | None
    gain_dbi: float | None
    eirp_mw: float | None
    erp_mw: float | None
    value: float | None
    unrounded_value: float | None
    limit: float | None
    unit: str | None
    ratio: float | None
    min_distance_cm: float | None
    max_gain_dbi: float | None
    max_gain_exposure_dbi: float | None
    max_gain_cap_dbi: float | None
    e_v_m: float | None
    e_limit_v_m: float | None
    details: dict[str, float | None] | None


@dataclass(slots=True, kw_only=True)
class SetResult:
    """Radios that are on together. `sum` is None if a mode has no term."""

    radios: tuple[str, ...]
    population: str | None
    sum: float | None
    verdict: Verdict


_SAME_NAME = [each.name for each in fields(ModeResult) if each.name in ResultSteps._fields]
"""These fields of a mode are simply the step of the same name."""


class Results:
    """One rule set's figures for the rows and sets of a tabulation."""

    def __init__(self, tabulation: Tabulation, model: RuleModel) -> None:
        self.tabulation, self.model = tabulation, model
        self.device = tabulation.views[0].device
        self.rows, self.sheet = tabulation.rows, tabulation.sheet
        self.rule_set, self.steps = model.rule_set, model.results
        self._term_rows: dict[Step, list[int]] = {}
        self.verdict = Verdict(self.sheet[self.steps.device_verdict][0])

    def column(self, step: Step) -> list[Any]:
        """Returns a step's values, with None where there is none."""
        return [None if value == NONE else value for value in self.sheet[step]]

    def value(self, step: Step, row: int = 0) -> Any:
        value = self.sheet[step][row]
        return None if value == NONE else value

    def label_of(self, row: int) -> str:
        """Names a row's radio, with its population where there are two."""
        return self.tabulation.view_of(row).label(self.rows[row].mode.radio)

    def label_of_set(self, index: int) -> str:
        view, radios = self.tabulation.sets[index]
        return view.label(*radios)

    def of_method(self, row: int, part: Callable[[Method], Mapping[str, Expr]]) -> dict[str, Any]:
        """Works out some named formulas of the method that decides a row."""
        method_id = self.sheet[self.steps.method][row]
        if method_id == NONE or not (formulas := part(self.rule_set.method(method_id))):
            return {}
        candidate = self.model.candidate(method_id)
        values = {
            n: self.sheet.value_at(self.placed(candidate, f), ROW, row) for n, f in formulas.items()
        }
        return {name: None if value == NONE else value for name, value in values.items()}

    def details(self, row: int) -> dict[str, Any]:
        return self.of_method(row, lambda method: method.details)

    @cached_property
    def solves_gain(self) -> bool:
        return any(mode.solves_gain for view in self.tabulation.views for mode in view.modes)

    def passes(self, row: int) -> bool:
        return Verdict(self.sheet[self.steps.verdict][row]).passes

    def worst_row(self, rows: Sequence[int]) -> int:
        if len(rows) == 1:
            return rows[0]
        ranks, ratios = self.sheet[self.steps.rank], self.sheet[self.steps.ratio]
        return max(rows, key=lambda i: (ranks[i], -1 if ratios[i] == NONE else ratios[i]))

    @cached_property
    def shown_rows(self) -> list[int]:
        """This has, for each mode on each antenna, the row of the worst frequency range."""
        return [self.worst_row(rows) for rows in self.sheet.layout.groups(ROW, MODE).values()]

    def terms(self, index: int) -> list[tuple[int, float | None]]:
        """Gives each radio of a set the row with its largest term or with none, and that term."""
        is_mixed, layout = self.sheet[self.steps.set_is_mixed][index], self.sheet.layout
        step = self.steps.mixed_term if is_mixed else self.steps.term
        if step not in self._term_rows:
            terms = self.sheet[step]
            self._term_rows[step] = [
                max(rows, key=lambda i: float("inf") if terms[i] == NONE else terms[i])
                for rows in layout.groups(ROW, RADIO).values()
            ]
        radios = (layout.keys[MEMBER][RADIO][i] for i in layout.groups(MEMBER, SET)[index])
        rows = (self._term_rows[step][radio] for radio in radios)
        return [(row, self.value(step, row)) for row in rows]

    @cached_property
    def mode_rows(self) -> list[int]:
        """This has, for each mode, the row of its worst antenna."""
        by_mode: dict[tuple[View, ModeKey], list[int]] = {}
        for index in self.shown_rows:
            key = self.tabulation.view_of(index), self.rows[index].mode.key
            by_mode.setdefault(key, []).append(index)
        return [self.worst_row(rows) for rows in by_mode.values()]

    @cached_property
    def modes(self) -> tuple[ModeResult, ...]:
        return tuple(self._mode_results())

    def _mode_results(self) -> Iterator[ModeResult]:
        steps, column = self.steps, self.column
        clauses = {method.id: method.clause for method in self.rule_set.methods}
        by_row = list(zip(*(column(getattr(steps, name)) for name in _SAME_NAME), strict=True))
        for index in self.mode_rows:
            mode, feed, _ = self.rows[index]
            figures = dict(zip(_SAME_NAME, by_row[index], strict=True))
            if not self.rows[index].has_gain:
                figures.update(gain_dbi=None, eirp_mw=None, erp_mw=None)
            # A dish that is under the limit all along its axis has no least distance.
            figures["min_distance_cm"] = figures["min_distance_cm"] or None
            figures["population"] = self.tabulation.view_of(index).population
            figures["verdict"] = Verdict(figures["verdict"])
            yield ModeResult(
                radio=mode.radio,
                details=self.details(index) or None,
                mode=mode.name,
                antenna=feed.name or None,
                clause=clauses.get(figures["method"]),
                **figures,
            )

    @cached_property
    def sets(self) -> tuple[SetResult, ...]:
        sums, verdicts = self.column(self.steps.set_sum), self.sheet[self.steps.set_verdict]
        return tuple(
            SetResult(radios=radios, population=view.population, sum=total, verdict=Verdict(word))
            for (view, radios), total, word in zip(
                self.tabulation.sets, sums, verdicts, strict=True
            )
        )

    def set_clause(self, index: int) -> str:
        exemption = self.rule_set.set_exemption
        excused = exemption and self.sheet[self.steps.set_excused][index]
        return exemption.clause if exemption and excused else self.rule_set.sum_clause

    @cached_property
    def methods_used(self) -> list[Method]:
        used = {*self.sheet[self.steps.method], *(method for _, method in self.summed_rows)}
        return [method for method in self.rule_set.methods if method.id in used]

    @cached_property
    def summed_rows(self) -> list[tuple[int, str]]:
        """This has each row whose radio is in a set, with the method that gives its term."""
        keys = self.sheet.layout.keys
        in_sets = set(keys[MEMBER][RADIO])
        methods = self.sheet[self.steps.term_method] if in_sets else ()
        return [(i, method) for i, method in enumerate(methods) if keys[ROW][RADIO][i] in in_sets]

    def placed(self, candidate: Candidate, formula: Operand) -> Expr:
        """Returns a method's formula as this calculation holds it."""
        return self.model.bind(candidate.place(formula))

    @cached_property
    def notes(self) -> list[Note]:
        """These are the methods' notes that bear on a verdict here."""
        found: dict[Note, None] = {}
        for method in self.methods_used:
            for note in method.notes:
                used = [] if note.about_sums else list(enumerate(self.sheet[self.steps.method]))
                rows = (i for i, used_id in (*used, *self.summed_rows) if used_id == method.id)
                applies = self.placed(self.model.candidate(method.id), note.applies)
                if any(self.sheet.value_at(applies, ROW, row) for row in rows):
                    found[note] = None
        return list(found)

    def unmet_conditions(self, row: int) -> Iterator[tuple[Method, list[str]]]:
        """Yields each method that the row could use, with what it lacks for that."""
        for candidate in self.model.candidates:
            if self.sheet.value_at(self.model.bind(candidate.offered), ROW, row):
                needs = [
                    condition.needs
                    for condition in candidate.method.conditions
                    if not self.sheet.value_at(self.placed(candidate, condition.holds), ROW, row)
                ]
                if needs:
                    yield candidate.method, needs


class ViewResult(Results):
    """One view under one rule set. Conditions of use and least distances are found for each."""

    def __init__(self, tabulation: Tabulation, model: RuleModel) -> None:
        super().__init__(tabulation, model)
        (self.view,) = tabulation.views

    @property
    def separation_cm(self) -> float:
        """This is the greatest separation that is declared or solved."""
        return float(max(self.sheet[self.steps.separation_cm]))


class RuleResult(Results):
    """A device under one rule set. Only `verdict`, `modes` and `sets` are public."""

    def __init__(self, views: Sequence[ViewResult]) -> None:
        super().__init__(joined([each.tabulation for each in views]), views[0].model)
        self.views = views
        """With two populations, the public comes first."""
