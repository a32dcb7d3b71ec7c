"""The least separation of a whole device, where exposure falls with the square of the distance.

Solving for it leaves modes with a separation of their own where they are. The distance that is
reported must hold for every mode, so with such modes it is left to a search.
"""

from functools import partial

from ..formula.arithmetic import round_up_cm
from ..formula.expression import DEVICE, NONE, Gather, Section, Step, greatest, known, sqrt, when
from ..rules.inputs import OWN_SEPARATION_CM, SET, inputs_for
from ..rules.power import SEPARATION_CM
from ..rules.rule_set import RuleSet
from .methods import Modes
from .sets import Sets
from .totals import Total


class Distance:
    def __init__(self, rule_set: RuleSet, modes: Modes, sets: Sets, summary: Section) -> None:
        section = Section("Least distance", rule_set.id)
        step = partial(Step, section=section)
        stays = known(OWN_SEPARATION_CM)
        scales = ~stays & known(modes.far_field_from_cm)
        is_exact = ~known(modes.envelope_cm2)
        alone_cm = step("Least distance alone", when(scales, modes.keep_cm), "cm", style="plain")
        at_one_cm = Total(
            "1 cm term",
            step(
                "Term at 1 cm",
                when(scales, when(is_exact, modes.term * SEPARATION_CM**2, modes.envelope_cm2), 0),
            ),
            section,
            sets.mixed,
        )
        fixed = Total(
            "fixed term",
            step("Fixed term", when(scales, 0, modes.term), style="ratio"),
            section,
            sets.mixed,
        )
        together_cm = step(
            "Least distance together",
            when(
                sets.complete & (fixed.set < 1), round_up_cm(sqrt(at_one_cm.set / (1 - fixed.set)))
            ),
            "cm",
            level=SET,
            style="plain",
        )
        self.far_field_cm = step(
            "Least far-field distance",
            greatest(Gather("greatest", alone_cm), Gather("greatest", together_cm)),
            "cm",
            level=DEVICE,
            style="plain",
        )
        # An exemption that is not pinned may give way to another method at another distance.
        keeps_method = modes.evaluation | ~inputs_for(rule_set.id).pinned_method.equals(NONE)
        unsolved = step(
            "Not solved this way",
            when((scales & is_exact & keeps_method) | ~modes.is_assessed, 0, 1),
            style="plain",
        )
        all_sets = Gather("count", together_cm).equals(Gather("count", sets.rank))
        self.least_cm = Step(
            "Passes from",
            when(Gather("total", unsolved).equals(0) & all_sets, self.far_field_cm),
            "cm",
            level=DEVICE,
            section=summary,
            style="plain",
        )
