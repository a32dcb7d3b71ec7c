"""Which transmitters are assessed both for the limbs and for the head and body."""

from collections.abc import Sequence

from ..declarations.model.device import Mode
from ..rules.antenna_gain import Span, joined_spans


def for_one_part_only(modes: Sequence[Mode]) -> list[Mode]:
    """Returns the modes whose radio has none for the other part of the body in the same bands."""
    spans: dict[tuple[str, bool], list[Span]] = {}
    for mode in modes:
        spans.setdefault((mode.radio, mode.is_for_limbs), []).extend(mode.spans)
    assessed = {key: joined_spans(each) for key, each in spans.items()}

    def has_twin(mode: Mode) -> bool:
        others = assessed.get((mode.radio, not mode.is_for_limbs), ())
        return all(any(other.holds(span) for other in others) for span in mode.spans)

    return [mode for mode in modes if not has_twin(mode)]


def for_limbs_only(modes: Sequence[Mode]) -> list[Mode]:
    """While there are any of these, nothing says that the device may come near the body."""
    if not any(mode.is_for_limbs for mode in modes):
        return []
    return [mode for mode in for_one_part_only(modes) if mode.is_for_limbs]
