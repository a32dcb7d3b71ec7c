"""Which methods a mode may use, and which of them decides."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..formula.arithmetic import at_most, round_up_cm
from ..formula.expression import (
    NONE,
    Const,
    Expr,
    Gather,
    Operand,
    Section,
    Step,
    all_of,
    any_of,
    choose,
    first,
    formula_of,
    greatest,
    known,
    least,
    when,
)
from ..formula.rewrite import Rewrite
from ..rules.inputs import MODE, OCCUPATIONAL, POPULATION, inputs_for
from ..rules.methods.as_measured import IS_NEARER_THAN_THE_PUBLIC, has_measurement
from ..rules.rule_set import Method, RuleSet


class _Placement(Rewrite):
    """Copies a method's steps into a section, each worked out only where `gate` holds."""

    def __init__(self, section: Section, gate: Expr) -> None:
        super().__init__({})
        self.section, self.gate = section, gate

    def rewrite_step(self, step: Step) -> Expr:
        if step.section:
            return step
        return replace(step, formula=when(self.gate, self(step.formula)), section=self.section)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A method within one calculation."""

    method: Method
    place: Callable[[Operand], Expr]
    """Turns a formula of the method into the one that this calculation holds."""
    offered: Expr
    """No pin and no measurement rules the method out."""
    in_play: Step
    ratio: Step
    mode_ratio: Step
    """The worst ratio among the mode's frequency ranges."""
    may_sum: Expr


def candidates(rule_set: RuleSet, methods: Sequence[Method]) -> list[Candidate]:
    pin, measured = inputs_for(rule_set.id).pinned_method, has_measurement(rule_set.id)
    found: list[Candidate] = []
    for method in methods:
        section = Section(method.title, rule_set.id, method.clause)
        pinned = pin.equals(method.id)
        offered = formula_of(method.offered_if)
        if not method.is_measurement:
            allowed = ~measured & (pin.equals(NONE) | pinned)
            offered = allowed if method.is_always_offered else offered & allowed
        offered &= inputs_for(rule_set.id).is_assessed
        place = _Placement(section, offered)
        other_labs = [earlier.in_play for earlier in found if earlier.method.is_measurement]
        conditions = [
            any_of(place(each.holds), *other_labs) if each.met_by_others else place(each.holds)
            for each in method.conditions
        ]
        not_taken = [
            ~earlier.in_play
            for earlier in found
            if earlier.method.evaluation and not earlier.method.is_measurement
        ]
        in_play = Step(
            "Applies", when(offered, all_of(*conditions, *not_taken), False), section=section
        )
        place.gate = in_play
        # Always a new step: one that a condition has used has a value even where that is unmet.
        formula = method.value / method.limit if method.ratio is None else method.ratio
        ratio = place.step(Step("Ratio", formula, "", "ratio", style="ratio"))
        mode_ratio = Step(
            "Ratio of the whole mode",
            when(known(ratio), Gather("greatest", ratio, MODE)),
            section=section,
            style="ratio",
        )
        may_sum = pinned if method.sums == "if pinned" else Const(True)
        found.append(Candidate(method, place, offered, in_play, ratio, mode_ratio, may_sum))
    return found


class Choice:
    """The candidate with the lowest ratio, among those that have one."""

    def __init__(
        self, label: str, section: Section, options: Sequence[Candidate], ratios: Sequence[Step]
    ) -> None:
        self._options = options
        lowest = Step(
            f"Lowest ratio for the {label}", least(*ratios), section=section, style="ratio"
        )
        cases = (
            (known(ratio) & ratio.equals(lowest), number) for number, ratio in enumerate(ratios, 1)
        )
        self.number = Step(
            f"Number of the {label}",
            first(*cases, otherwise=len(ratios) + 1),
            section=section,
            style="plain",
        )

    def pick(self, part: Callable[[Candidate], Operand | None], otherwise: Operand = NONE) -> Expr:
        parts = [(option, part(option)) for option in self._options]
        placed = (otherwise if found is None else option.place(found) for option, found in parts)
        return choose(self.number, *placed, otherwise)

    def is_one_with(self, trait: Callable[[Method], bool]) -> Expr:
        numbers = [i for i, option in enumerate(self._options, 1) if trait(option.method)]
        return any_of(False, *(self.number.equals(number) for number in numbers))


class Modes:
    """Each row's result under the method that decides it, and its term in a sum."""

    def __init__(self, rule_set: RuleSet, methods: Sequence[Method]) -> None:
        self.candidates = options = candidates(rule_set, methods)
        choosing = Section("Choice of method", rule_set.id)
        self.section = Section("Results", rule_set.id, rule_set.edition)
        result, working = partial(Step, section=self.section), partial(Step, section=choosing)
        self.is_assessed = inputs_for(rule_set.id).is_assessed
        self._labs = [option for option in options if option.method.is_measurement]
        self._is_measured = has_measurement(rule_set.id)
        ratios = [self._unless_outranked(option, choosing) for option in options]
        choice = Choice("method", choosing, options, ratios)

        self.method = result("Method", choice.pick(lambda c: c.method.id))
        self.frequency_mhz = result(
            "Worst frequency", choice.pick(lambda c: c.method.frequency_mhz), "MHz", style="plain"
        )
        self.value = result("Value", choice.pick(lambda c: c.method.value))
        self.unrounded = result("Unrounded value", choice.pick(lambda c: c.method.unrounded))
        self.limit = result("Limit", choice.pick(lambda c: c.method.limit))
        self.e_v_m = result("Field strength", choice.pick(lambda c: c.method.e_v_m), "V/m")
        self.e_limit_v_m = result(
            "Field strength limit", choice.pick(lambda c: c.method.e_limit_v_m), "V/m"
        )
        self.unit = result("Unit", choice.pick(lambda c: c.method.unit))
        self.ratio = result("Ratio", choice.pick(lambda c: c.ratio), style="ratio")
        self.evaluation = working("Is an evaluation", choice.is_one_with(lambda m: m.evaluation))
        self.only_bounds = working(
            "Read nearer than the public stands",
            when(self._is_measured, IS_NEARER_THAN_THE_PUBLIC, False),
        )

        reach_cm = working("Reaches its limit at", choice.pick(_distance_cm), "cm")
        self.min_distance_cm = working(
            "Mode reaches its limit at",
            when(known(reach_cm), Gather("greatest", reach_cm, MODE)),
            "cm",
        )
        self.far_field_from_cm = working(
            "Far-field method holds from", choice.pick(lambda c: c.method.far_field_from_cm), "cm"
        )
        self.envelope_cm2 = working(
            "Ratio at 1 cm, at most", choice.pick(lambda c: c.method.envelope_cm2)
        )
        self.peak_cm = working("Ratio steps up at", choice.pick(lambda c: c.method.peak_cm), "cm")
        self.keep_cm = result(
            "Least distance",
            when(
                known(reach_cm), round_up_cm(greatest(self.min_distance_cm, self.far_field_from_cm))
            ),
            "cm",
            style="plain",
        )

        if any(option.method.sums == "if pinned" for option in options):
            ratios = [_ratio_in_sums(*pair, choosing) for pair in zip(options, ratios, strict=True)]
            choice = Choice("method in sums", choosing, options, ratios)
        self.term_method = working("Method in sums", choice.pick(lambda c: c.method.id))
        self.term = working("Term in sums", self._term(choice, term_of), style="ratio")
        stimulation = [
            c.place(c.method.stimulation_term)
            for c in options
            if c.method.stimulation_term is not None
        ]
        self.stimulation_term = working(
            "Term for stimulation", greatest(0, *stimulation), style="ratio"
        )
        self._summed = choice

    def _unless_outranked(self, option: Candidate, section: Section) -> Step:
        """The choice takes the lowest ratio, but of several lab results the worst must decide."""
        rivals = [lab.mode_ratio for lab in self._labs if lab is not option]
        if option not in self._labs or not rivals:
            return option.mode_ratio
        own = option.mode_ratio
        worst = when(known(own), when(own >= greatest(0, *rivals), own))
        return Step(
            f"{option.method.title}, if it is the worst", worst, section=section, style="ratio"
        )

    def _term(self, choice: Choice, term: Callable[[Candidate], Expr | None]) -> Expr:
        """A mode with several lab results counts with the greatest of their terms."""
        of_labs = greatest(0, *(found for lab in self._labs if (found := term(lab)) is not None))
        by_others = choice.pick(lambda c: None if c.method.is_measurement else term(c))
        return when(self._is_measured, when(known(self.ratio), of_labs), by_others)

    def general_term(self, section: Section) -> Step:
        """An evaluation's term, had it been held against the general limits."""
        as_general = Rewrite(
            {POPULATION: "general"}, lambda step: replace(step, label=f"{step.label}, general")
        )
        term = self._term(
            self._summed, lambda c: as_general(term_of(c)) if c.method.evaluation else None
        )
        return Step(
            "Term against the general limit",
            when(OCCUPATIONAL, term),
            section=section,
            style="ratio",
        )


def _distance_cm(option: Candidate) -> Step | None:
    distance_cm = option.method.distance_cm
    return None if distance_cm is None else Step("Distance at the limit", distance_cm, "cm")


def _ratio_in_sums(option: Candidate, ratio: Step, section: Section) -> Step:
    if option.method.sums != "if pinned":
        return ratio
    label = f"{option.method.title}, if it may enter a sum"
    return Step(label, when(option.may_sum, ratio), section=section, style="ratio")


def term_of(option: Candidate) -> Expr:
    method = option.method
    term: Expr = option.ratio if method.term_weight == 1 else method.term_weight * option.ratio
    if method.term is not None:
        term = option.place(method.term)
    return when(at_most(option.ratio, 1), term) if method.sums == "while exempt" else term
