"""Carries a figure up from the rows to their radios, and from those to the sets."""

from functools import partial

from ..formula.expression import Expr, Gather, Section, Step, greatest, known, least, when
from ..rules.inputs import MEMBER, OCCUPATIONAL, RADIO, SET
from .methods import Modes


def for_members(label: str, row: Step, section: Section) -> Step:
    """For each radio of each set, the greatest value among that radio's rows."""
    step = partial(Step, label, section=section, style=row.style)
    of_radio = step(Gather("greatest", row, RADIO), level=RADIO)
    return step(Gather("only", of_radio, RADIO), level=MEMBER)


def flag(label: str, holds: Expr, section: Section) -> Step:
    """1 or 0, because only numbers can be gathered."""
    return Step(label, when(holds, 1, 0), section=section, style="plain")


class MixedSums:
    """Sums with an exempt term, in which workers' terms count against the general limits."""

    def __init__(self, modes: Modes, section: Section) -> None:
        general_term = modes.general_term(section)
        self.factor = Step(
            "Occupational over general limit",
            when(known(general_term), when(modes.term > 0, general_term / modes.term, 1), 1),
            section=section,
        )
        exempt = flag("Has an exempt term", ~modes.evaluation & known(modes.term), section)
        exempt_members = for_members(exempt.label, exempt, section)
        workers = for_members("For workers", flag("For workers", OCCUPATIONAL, section), section)
        has_workers = Gather("total", workers, SET) > 0
        self.holds = when(has_workers, Gather("total", exempt_members, SET) > 0, False)
        """This can be read for a set, or for one of its members."""


class Total:
    """A row's term carried up: the largest in its radio, and the sum of those over a set.

    `row`, `radio`, `member` and `set` are the figure in each of those tables.
    """

    def __init__(
        self, name: str, term: Step, section: Section, mixed: MixedSums | None = None
    ) -> None:
        step = partial(Step, section=section, style="ratio")
        self.name, self.section, self.row = name, section, term
        self.radio = step(f"Largest {name}", Gather("greatest", term, RADIO), level=RADIO)
        self.mixed_row = term
        counted: Expr = Gather("only", self.radio, RADIO)
        if mixed:
            label = f"{name} in a mixed sum"
            self.mixed_row = step(label.capitalize(), when(known(term), term * mixed.factor))
            largest = step(
                f"Largest {label}", Gather("greatest", self.mixed_row, RADIO), level=RADIO
            )
            counted = when(mixed.holds, Gather("only", largest, RADIO), counted)
        self.member = step(name.capitalize(), counted, level=MEMBER)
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
