"""Which steps a device's workbook holds, and in which blocks.

Inputs that nobody can edit are folded into the formulas, so a workbook has only the columns that
can matter to its device. Devices of the same shape share one plan.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from ...assessment.assessment import Assessment
from ...formula.expression import (
    DEVICE,
    NONE,
    Call,
    Const,
    Expr,
    Gather,
    Input,
    Section,
    Step,
    Value,
    references,
    steps_behind,
)
from ...formula.rewrite import Rewrite
from ...formula.spreadsheet import cell_formula
from ...graph.model import Model, RuleModel
from ...rules import RULE_SETS
from ...rules.inputs import DECLARED, DEVICE_SEPARATION_CM, MEMBER, MODE, SET
from ...rules.power import EIRP_MW

LABEL_COLUMNS, BLOCK_COLUMNS = 2, 11
FIRST_ROW = 2
SUMMARY = "Summary"
INPUTS = "Inputs"
_POWER_TITLES = {step.section.title for step in steps_behind([EIRP_MW]) if step.section}
_LOGICAL = ("and", "or", "not", "known", "eq", "lt", "le", "gt", "ge")


@dataclass(frozen=True, eq=False)
class Block:
    section: Section
    level: str
    steps: tuple[Step, ...]
    continued: bool


class Position(NamedTuple):
    """Where a step stands, as far as that does not depend on the number of rows."""

    tab: str
    column: int
    block: Block | None
    row: int = 0
    """For a step of the Summary, which is in no block."""


@dataclass(frozen=True, eq=False)
class Plan:
    blocks: dict[str, list[Block]]
    """By the name of their sheet."""
    device_steps: list[Step]
    separation_cm: Step
    verdict: Step
    conclusions: dict[str, list[Step]]
    """For each rule set: verdict, highest ratio, margin and least distance."""
    originals: dict[Step, Step]
    """The steps of the whole calculation, whose values Python has already worked out."""
    find: Callable[[Step], Expr]
    """What a step of the whole calculation has become: a step here, or a constant."""

    @cached_property
    def places(self) -> dict[Step, Position]:
        return {
            step: Position(SUMMARY, 1, None, row)
            for row, step in enumerate(self.device_steps, FIRST_ROW + 1)
        } | {
            step: Position(tab, column, block)
            for tab, blocks in self.blocks.items()
            for block in blocks
            for column, step in enumerate(block.steps, LABEL_COLUMNS)
        }


def workings_name(owner: str) -> str:
    return f"{RULE_SETS[owner].name} workings" if owner else "Power workings"


def _is_logical(formula: Expr) -> bool:
    if isinstance(formula, Call):
        branches = formula.operands[1:] if formula.operation == "if" else ()
        return formula.operation in _LOGICAL or any(map(_is_logical, branches))
    return isinstance(formula, Const) and isinstance(formula.value, bool)


def cell_style(step: Step) -> str:
    return "logical" if _is_logical(step.formula) else step.style


class _Specialised(Rewrite):
    def __init__(
        self, fixed: dict[Step, Value], kept: set[Step], one_range: bool, has_sets: bool
    ) -> None:
        super().__init__(fixed)
        self.originals: dict[Step, Step] = {}
        self._shared: dict[tuple[str, str], Step] = {}
        self._kept, self._one_range, self._has_sets = kept, one_range, has_sets

    def rewrite_gather(self, gather: Gather) -> Expr:
        if gather.step.level in (SET, MEMBER) and not self._has_sets:
            return Const(0)
        if gather.by == MODE and self._one_range:
            return self(gather.step)
        return super().rewrite_gather(gather)

    def rewrite_step(self, step: Step) -> Expr:
        formula = self(step.formula)
        if isinstance(formula, Const) or (isinstance(formula, Step) and step not in self._kept):
            return formula
        shorter = step if formula is step.formula else replace(step, formula=formula)
        shorter = self._shared_if_alike(shorter)
        self.originals[shorter] = step
        return shorter

    def _shared_if_alike(self, step: Step) -> Step:
        """Rule sets' steps of power differ only where a duty has a period, or a gain is solved."""
        if not step.section or step.section.title not in _POWER_TITLES:
            return step
        read = [c.step if isinstance(c, Gather) else c for c in references(step.formula)]
        if any(source.section and source.section.owner for source in read):
            return step
        key = step.label, cell_formula(step.formula, _identity)
        if key not in self._shared:
            self._shared[key] = replace(step, section=replace(step.section, owner=""))
        return self._shared[key]


def _identity(column: Step | Gather) -> str:
    if isinstance(column, Gather):
        return f"{column.operation}({id(column.step)} by {column.by})"
    return str(id(column))


_CONCLUSION = attrgetter("device_verdict", "worst_ratio", "margin_db", "least_distance_cm")
_BY_ROW = attrgetter(
    *("method", "frequency_mhz", "value", "unrounded_value", "limit", "unit", "ratio", "verdict"),
    *("keep_cm", "e_v_m", "e_limit_v_m", "rank", "shown_gain_dbi", "gain_bound", "over_cap_db"),
)


def _shown(rule: RuleModel, has_sets: bool) -> list[Step]:
    results = rule.results
    by_set = [results.set_sum, results.set_verdict, results.set_rank, rule.member_term]
    return [*_CONCLUSION(results), *_BY_ROW(results), *(by_set if has_sets else [])]


def _is_fixed(step: Input, column: Sequence[Value]) -> bool:
    """Whether all rows have one value, which nobody can edit."""
    first = column[0]
    if step is DEVICE_SEPARATION_CM or column.count(first) < len(column):
        return False
    return first == NONE if step.bounds else first == step.default or isinstance(first, str | bool)


def plan_for(assessment: Assessment) -> Plan:
    one_range = all(len(mode.spans) == 1 for mode in assessment.device.modes)
    declared = tuple(
        (step, column[0] if _is_fixed(step, column) else None)
        for step, column in assessment.sheet.inputs.items()
    )
    return _plan(assessment.model, declared, one_range, bool(assessment.device.sets))


_Declared = tuple[tuple[Input, Value | None], ...]
"""Each input that a device gives, with its value if that is fixed."""


def _inputs(model: Model) -> list[Input]:
    results = [step for rule in model.rules.values() for step in rule.results]
    return [step for step in steps_behind(results) if isinstance(step, Input)]


def _fixed(model: Model, declared: _Declared) -> dict[Step, Value]:
    defaults = {step: step.default for step in _inputs(model) if _is_fixed(step, [step.default])}
    return {s: value for s, value in (defaults | dict(declared)).items() if value is not None}


@lru_cache(maxsize=64)
def _plan(model: Model, declared: _Declared, one_range: bool, has_sets: bool) -> Plan:
    shown = [step for rule in model.rules.values() for step in _shown(rule, has_sets)]
    special = _Specialised(_fixed(model, declared), set(shown), one_range, has_sets)
    placed = {step: special.step(step) for step in shown}
    conclusions = {
        rule_id: [placed[step] for step in _CONCLUSION(rule.results)]
        for rule_id, rule in model.rules.items()
    }
    leading = [
        step
        for step in placed.values()
        if step.level == DEVICE
        or not (isinstance(step.formula, Const) and step.formula.value == NONE)
    ]
    verdict, separation_cm = special.step(model.verdict), special.step(model.separation_cm)
    steps = list(dict.fromkeys([*leading, *steps_behind([*leading, verdict, separation_cm])]))
    inputs = sorted(
        (s for s in steps if isinstance(s, Input)), key=lambda s: (s.section != DECLARED, s.order)
    )
    grouped: dict[tuple[Section, str], list[Step]] = {}
    for step in dict.fromkeys([*inputs, *steps]):
        assert step.section
        grouped.setdefault((step.section, step.level), []).append(step)
    blocks: dict[str, list[Block]] = {INPUTS: []}
    blocks |= {workings_name(owner): [] for owner in ("", *model.rules)}
    device_steps = []
    for (section, level), members in grouped.items():
        if level == DEVICE and not section.owner:
            device_steps += members
            continue
        remaining = iter(members)
        while some := tuple(islice(remaining, BLOCK_COLUMNS)):
            tab = INPUTS if isinstance(some[0], Input) else workings_name(section.owner)
            blocks[tab].append(Block(section, level, some, some[0] is not members[0]))
    for owned in blocks.values():
        owned.sort(key=lambda block: block.section.is_trial)
    device_steps.sort(key=lambda step: step is not verdict)
    return Plan(
        blocks,
        device_steps,
        separation_cm,
        verdict,
        conclusions,
        special.originals,
        lambda step: placed[step] if step in placed else special(step),
    )
