"""Whether a wireless charger may be filed without an inquiry to the FCC (KDB 680106 D01 v04)."""

from functools import partial

from ...formula.arithmetic import at_least
from ...formula.expression import DEVICE, Expr, Gather, Section, Step, greatest, when
from ..inputs import MEMBER, RADIO, SET
from ..power import BAND_HIGH_MHZ, STIMULATION_UP_TO_MHZ
from ..rule_set import Note
from .as_measured import HAS_FIELDS
from .far_field import MOBILE, MOBILE_CM

_UNDER_MHZ, _UNDER_SHARE = 1, 0.5


def charger_notes(clause: str, share: Expr) -> tuple[Note, Note]:
    """`share` is a row's highest reading over its limit, not squared."""
    step = partial(Step, section=Section("Wireless chargers"))
    is_coil = HAS_FIELDS & (BAND_HIGH_MHZ < STIMULATION_UP_TO_MHZ)
    of_row = step("Reading over its limit", when(is_coil, share, 0))
    of_radio = step("Highest of the coil", Gather("greatest", of_row, RADIO), level=RADIO)
    of_member = step("Coil in a set", Gather("only", of_radio, RADIO), level=MEMBER)
    of_set = step("All coils together", Gather("total", of_member, SET), level=SET)
    is_covered = (BAND_HIGH_MHZ < _UNDER_MHZ) & MOBILE.holds
    uncovered = step("Outside the guidance", when(is_coil & ~is_covered, 1, 0))
    highest = greatest(Gather("greatest", of_row), Gather("greatest", of_set))
    needs_inquiry = step(
        "An inquiry is needed",
        at_least(highest, _UNDER_SHARE) | (Gather("greatest", uncovered) > 0),
        level=DEVICE,
    )
    return (
        Note(
            f"With all coils together, the readings are under half the limit, as {clause} asks of "
            "a wireless charger of up to 15 W a coil that touches its client.",
            is_coil & ~needs_inquiry,
            is_result=True,
        ),
        Note(
            f"For a wireless charger, the FCC must be asked before filing. {clause} waives that "
            f"only under {_UNDER_MHZ} MHz, from {MOBILE_CM} cm, and where the readings of all "
            "coils together are under half the limit.",
            is_coil & needs_inquiry,
            is_result=True,
        ),
    )
