"""Each radio's bands and highest powers, which a grant and a European manual both list."""

from collections.abc import Iterator

from ..declarations.model.resolved_inputs import Listing, declared_radio
from ..rules.antenna_gain import Span
from .listed_figures import TotalLevel, spans, total_level

Bands = dict[str, dict[Span, set[TotalLevel]]]
"""By radio and range, this has the highest level of each kind."""


def bands_of(inputs: Listing) -> Bands:
    found: Bands = {}
    for subject in filter(None, inputs):
        radio, own = declared_radio(subject[0]), total_level(inputs[subject])
        for span in spans(inputs[subject]):
            levels = found.setdefault(radio, {}).setdefault(span, set())
            every = sorted(filter(None, (*levels, own)))
            found[radio][span] = set({level.kind: level for level in every}.values())
    return found


def _is_covered(span: Span, known: list[Span]) -> bool:
    """Neighbouring ranges may cover it together."""
    reached_mhz = span.low_mhz
    for low_mhz, high_mhz in sorted(known):
        if low_mhz <= reached_mhz <= high_mhz and (reached_mhz := high_mhz) >= span.high_mhz:
            return True
    return False


def new_bands(before: Bands, after: Bands) -> Iterator[str]:
    for radio, bands in after.items():
        if radio not in before:
            yield f"{radio} is a new radio"
        elif added := [span for span in bands if not _is_covered(span, [*before[radio]])]:
            yield f"{radio} has new frequencies in {', '.join(map(str, added))}"


def _with_earlier(
    before: Bands, after: Bands
) -> Iterator[tuple[str, TotalLevel, list[TotalLevel]]]:
    for radio, bands in after.items():
        for span, levels in bands.items():
            there = (old for s, old in before.get(radio, {}).items() if s.overlaps(span))
            if earlier := [level for old in there for level in old]:
                yield from ((f"{radio} at {span}", level, earlier) for level in sorted(levels))


def higher_powers(before: Bands, after: Bands) -> Iterator[str]:
    for where, level, earlier in _with_earlier(before, after):
        alike_db = [old.level_db for old in earlier if old.kind == level.kind]
        if alike_db and level.level_db > max(alike_db):
            yield f"the highest power of {where} has risen"


def incomparable_powers(before: Bands, after: Bands) -> Iterator[str]:
    """A power that was an EIRP and is now conducted may have risen, or not."""
    for where, level, earlier in _with_earlier(before, after):
        if all(old.kind != level.kind for old in earlier):
            yield f"the power of {where} is given another way, and may have risen"
