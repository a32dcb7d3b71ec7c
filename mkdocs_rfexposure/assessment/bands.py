"""Finds what the overlapping bands of a radio have in common, without trying every pair."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar

from ..rules.antenna_gain import Span

Figure = TypeVar("Figure")
_Edge = tuple[str, float, float, int]


class RadioBand(NamedTuple):
    """A frequency range of one radio. Each size of dish has its own, as no other can replace it."""

    radio: str
    span: Span
    diameter_m: float = 0

    @property
    def is_one_channel(self) -> bool:
        return self.span.low_mhz == self.span.high_mhz


def _edges(band: RadioBand) -> tuple[_Edge, _Edge]:
    """As in `Span.overlaps`, two ranges that share only an end are apart, but a channel is not.

    So a range's edges lie just inside its ends, and a single channel's just outside.
    """
    radio, (low_mhz, high_mhz), diameter_m = band
    inwards = 1 if low_mhz < high_mhz else -1
    return (radio, diameter_m, low_mhz, inwards), (radio, diameter_m, high_mhz, -inwards)


class Frontier(Generic[Figure]):
    """Keeps the figures that no other beats while reaching as far. `pick` is `min` or `max`."""

    def __init__(self, pick: Callable[[Figure, Figure], Figure]) -> None:
        self._pick = pick
        self._ends: list[Any] = []
        self._figures: list[Figure] = []

    def best_reaching(self, end: Any) -> Figure | None:
        at = bisect_left(self._ends, end)
        return self._figures[at] if at < len(self._ends) else None

    def add(self, end: Any, figure: Figure) -> bool:
        """Returns whether the figure is kept."""
        rival = self.best_reaching(end)
        if rival is not None and self._pick(rival, figure) == rival:
            return False
        first = at = bisect_left(self._ends, end)
        while first and self._pick(self._figures[first - 1], figure) == figure:
            first -= 1
        self._ends[first:at], self._figures[first:at] = [end], [figure]
        return True


def over_overlaps(
    pick: Callable[[Figure, Figure], Figure],
    figures: Iterable[tuple[RadioBand, Figure]],
    bands: Iterable[RadioBand],
) -> dict[RadioBand, Figure]:
    """Gives each band the `min` or `max` of the figures whose bands overlap it, if any do."""
    picked: dict[RadioBand, Figure] = {}
    for band, figure in figures:
        picked[band] = pick(picked[band], figure) if band in picked else figure
    asked = set(bands)
    edges = sorted((_edges(band), band) for band in asked | picked.keys())
    if all(before[1] < after[0] for (before, _), (after, _) in pairwise(edges)):
        return {band: picked[band] for band in asked & picked.keys()}
    waiting = [(*ends, picked[band]) for ends, band in reversed(edges) if band in picked]
    started, found = Frontier(pick), {}
    for end, start, band in sorted((end, start, b) for (start, end), b in edges if b in asked):
        while waiting and waiting[-1][0] <= end:
            started.add(*waiting.pop()[1:])
        if (best := started.best_reaching(start)) is not None:
            found[band] = best
    return found
