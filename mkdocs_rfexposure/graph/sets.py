"""Radios that are on together: their sum, and what it leaves for each of them."""

from functools import partial

from ..formula.arithmetic import at_most
from ..formula.expression import Const, Expr, Gather, Section, Step, first, greatest, least, when
from ..rules.inputs import MEMBER, RADIO, SET
from ..rules.power import POWER_MW
from ..rules.rule_set import RuleSet
from .methods import Modes
from .verdicts import COMPLIES, EXCEEDS, EXEMPT, NEEDS_EVALUATION, verdict_word

UNLIMITED = 1e99


class Total:
    """A row's term carried up: the largest in its radio, and the sum of those over a set."""

    def __init__(self, name: str, term: Step, section: Section) -> None:
        step = partial(Step, section=section, style="ratio")
        self.name, self.section, self.row = name, section, term
        self.radio = step(f"Largest {name}", Gather("greatest", term, RADIO), level=RADIO)
        self.member = step(name.capitalize(), Gather("only", self.radio, RADIO), level=MEMBER)
        self.set = step(f"Sum of {name}s", Gather("total", self.member, SET), level=SET)

    def left(self, solving: Step | None) -> Step:
        """What the other radios leave a member. Members that are `solving` share it equally."""
        step = partial(Step, section=self.section, style="ratio", level=MEMBER)
        label = f"Left by the other {self.name}s"
        if solving is None:
            return step(label, 1 - (Gather("only", self.set, SET) - self.member))
        settled = step(f"Settled {self.name}", when(solving > 0, 0, self.member))
        share = step(
            f"Equal share of {self.name}s",
            (1 - Gather("total", settled, SET)) / greatest(Gather("total", solving, SET), 1),
        )
        # A radio's fixed modes may already take more than its share.
        claim = step(
            f"Claimed {self.name}", when(solving > 0, greatest(self.member, share), self.member)
        )
        return step(label, least(share, 1 - (Gather("total", claim, SET) - claim)))


class Sums:
    """The sums over `term`, which is blank where a mode has none."""

    def __init__(self, rule_set: RuleSet, modes: Modes, term: Step) -> None:
        self._evaluation = modes.evaluation
        self.section = section = Section("Sums", rule_set.id, rule_set.sum_clause)
        step = partial(Step, section=section)
        self.terms = Total("term", term, section)
        self.evaluated = Total(
            "evaluated term",
            step("Evaluated term", when(modes.evaluation, term), style="ratio"),
            section,
        )
        lacking = step(
            "Modes without a term",
            Gather("count", POWER_MW, RADIO) - Gather("count", term, RADIO),
            level=RADIO,
            style="plain",
        )
        self.lacking = step(
            "Modes without a term", Gather("only", lacking, RADIO), level=MEMBER, style="plain"
        )
        self.complete = step(
            "Every mode has a term", Gather("total", self.lacking, SET).equals(0), level=SET
        )
        exemption = rule_set.set_exemption
        self.low_power = exemption.holds if exemption else None

    def budget(self, solving_row: Step | None = None) -> Step:
        """The largest term with which a row's sets all still pass."""
        step = partial(Step, section=self.section, style="budget")
        solving = None
        if solving_row is not None:
            flag = step("Solves for gain", when(solving_row, 1, 0), style="plain")
            radio = step(
                "Solves for gain", Gather("greatest", flag, RADIO), level=RADIO, style="plain"
            )
            solving = step(
                "Solves for gain", Gather("only", radio, RADIO), level=MEMBER, style="plain"
            )
        others_complete = Gather("total", self.lacking, SET).equals(self.lacking)
        left = when(others_complete, self.terms.left(solving), 0)

        def of_radio(label: str, member_left: Expr) -> Expr:
            member = step(label, member_left, level=MEMBER)
            in_sets = Gather("count", member, RADIO) > 0
            radio = step(
                label, when(in_sets, Gather("least", member, RADIO), UNLIMITED), level=RADIO
            )
            return Gather("only", radio, RADIO)

        if self.low_power is None:
            return step("Budget", of_radio("Budget", left))
        low_power, evaluated_left = (
            Gather("only", self.low_power, SET),
            self.evaluated.left(solving),
        )
        for_exemption = when(low_power, when(evaluated_left >= 0, UNLIMITED, 0), left)
        return step(
            "Budget",
            when(
                self._evaluation,
                of_radio("Budget for an evaluation", when(low_power, evaluated_left, left)),
                of_radio("Budget for an exemption", for_exemption),
            ),
        )


class Sets(Sums):
    """Each set's sum and verdict."""

    def __init__(self, rule_set: RuleSet, modes: Modes) -> None:
        super().__init__(rule_set, modes, modes.term)
        step = partial(Step, section=self.section, level=SET)
        has_evaluation = Gather("count", self.evaluated.row, RADIO) > 0
        flag = partial(step, "Term is an evaluation", style="plain")
        of_radio = flag(
            when(has_evaluation & (self.evaluated.radio >= self.terms.radio), 1, 0), level=RADIO
        )
        by_evaluation = flag(Gather("only", of_radio, RADIO), level=MEMBER)
        evaluations = Gather("total", by_evaluation, SET)
        self.sum = step("Sum", when(self.complete, self.terms.set), style="ratio")
        within = step("Sum is at most 1", self.complete & at_most(self.terms.set, 1))
        # Low power excuses an evaluation that is missing, never one that is over its limit.
        excused: Expr = Const(False)
        if self.low_power is not None:
            excused = self.low_power & at_most(self.evaluated.set, 1)
        self.excused = step("Exempt as a low-power set", ~within & excused)
        self.rank = step(
            "Rank",
            first(
                (within, when(evaluations > 0, COMPLIES, EXEMPT)),
                (self.excused, EXEMPT),
                (self.complete & evaluations.equals(Gather("count", by_evaluation, SET)), EXCEEDS),
                otherwise=NEEDS_EVALUATION,
            ),
            style="plain",
        )
        self.ratio = step("Sum that counts", when(~self.excused, self.sum), style="ratio")
        self.verdict = step("Verdict", verdict_word(self.rank), style="verdict")
