"""Radios that are on together: their sum and its verdict."""

from functools import partial

from ..formula.arithmetic import at_most
from ..formula.expression import (
    NONE,
    Const,
    Expr,
    Gather,
    Section,
    Step,
    first,
    greatest,
    known,
    when,
)
from ..rules.inputs import MEMBER, RADIO, SET
from ..rules.rule_set import RuleSet
from .methods import Modes
from .totals import MixedSums, Total, flag, for_members
from .verdicts import COMPLIES, EXCEEDS, EXEMPT, NEEDS_EVALUATION, verdict_word


class Sums:
    """The sums over `term`, which is blank where a mode has none.

    A term is the share of its limit that a mode takes. A radio uses one mode at a time, so it adds
    its largest term to each set that it is a member of.
    """

    def __init__(self, rule_set: RuleSet, modes: Modes, term: Step) -> None:
        self.section = section = Section("Sums", rule_set.id, rule_set.sum_clause)
        step = partial(Step, section=section)
        self.mixed = MixedSums(modes, section) if rule_set.general_in_mixed_sums else None
        self.terms = Total("term", term, section, self.mixed)
        evaluated_term = step("Evaluated term", when(modes.evaluation, term), style="ratio")
        self.evaluated = Total("evaluated term", evaluated_term, section, self.mixed)
        label = "Has a mode without a term"
        self.lacking = for_members(label, flag(label, ~known(term), section), section)
        self.complete = step(
            "Every mode has a term", Gather("total", self.lacking, SET).equals(0), level=SET
        )
        self.low_power = rule_set.set_exemption.holds if rule_set.set_exemption else None
        """Whether a set has the rule set's own exemption, where there is one."""


class Sets(Sums):
    """Each set's sum and verdict."""

    def __init__(self, rule_set: RuleSet, modes: Modes) -> None:
        super().__init__(rule_set, modes, modes.term)
        step = partial(Step, section=self.section, level=SET)
        self.stimulation = Total("stimulation term", modes.stimulation_term, self.section)
        # Without measured fields, this comes down to a constant, and the second sum drops out.
        stimulates = Gather("greatest", modes.stimulation_term) > 0
        worse_sum = when(stimulates, greatest(self.terms.set, self.stimulation.set), self.terms.set)
        overstimulates = when(stimulates, ~at_most(self.stimulation.set, 1), False)
        self.sum = step("Sum", when(self.complete, worse_sum), style="ratio")
        self.is_mixed = step(
            "General limits hold", self.mixed.holds if self.mixed else Const(False)
        )
        within = step("Sum is at most 1", self.complete & at_most(worse_sum, 1))
        self.excused = step("Exempt as a low-power set", ~within & self._excuse(overstimulates))

        by_evaluation = self._by_evaluation()
        evaluations = Gather("total", by_evaluation, SET)
        all_evaluated = self.complete & evaluations.equals(Gather("count", by_evaluation, SET))
        label = modes.only_bounds.label
        bounding = for_members(label, flag(label, modes.only_bounds, self.section), self.section)
        is_shown_over = Gather("total", bounding, SET).equals(0) & (
            overstimulates | (all_evaluated & self._over_own_limits(modes))
        )
        label = "Belongs to other rule sets"
        elsewhere = for_members(label, flag(label, ~modes.is_assessed, self.section), self.section)
        is_assessed = Gather("total", elsewhere, SET).equals(0)
        self.rank = step(
            "Rank",
            first(
                (~is_assessed, NONE),
                (within, when(evaluations > 0, COMPLIES, EXEMPT)),
                (self.excused, EXEMPT),
                (is_shown_over, EXCEEDS),
                otherwise=NEEDS_EVALUATION,
            ),
            style="plain",
        )
        self.ratio = step("Sum that counts", when(~self.excused, self.sum), style="ratio")
        self.verdict = step("Verdict", when(is_assessed, verdict_word(self.rank)), style="verdict")

    def _excuse(self, overstimulates: Expr) -> Expr:
        """Low power excuses an evaluation that is missing, never one that is over its limit."""
        if self.low_power is None:
            return Const(False)
        return self.low_power & at_most(self.evaluated.set, 1) & ~overstimulates

    def _over_own_limits(self, modes: Modes) -> Expr:
        """For a sum over 1. Missing the general limits does not put workers over their own."""
        own_sum = Total("own term", modes.term, self.section).set
        return when(self.is_mixed, ~at_most(own_sum, 1), True)

    def _by_evaluation(self) -> Step:
        """For each member, 1 if its largest term comes from an evaluation."""
        step = partial(Step, "Term is an evaluation", section=self.section, style="plain")
        has_evaluation = Gather("count", self.evaluated.row, RADIO) > 0
        is_largest = self.evaluated.radio >= self.terms.radio
        of_radio = step(when(has_evaluation & is_largest, 1, 0), level=RADIO)
        return step(Gather("only", of_radio, RADIO), level=MEMBER)
