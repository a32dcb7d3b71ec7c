"""Finds what the overlapping bands of a radio have in common, without trying every pair."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

from ..rules.antenna_gain import Span

Figure = TypeVar("Figure")
_Edge = tuple[str, float, int]


class RadioBand(NamedTuple):
    """A frequency range of one radio. As in `Span.overlaps`, ranges may share an end and be apart.

    So a range's edges lie just inside its ends, and a single channel's just outside.
    """

    radio: str
    span: Span

    @property
    def is_one_channel(self) -> bool:
        return self.span.low_mhz == self.span.high_mhz

    @property
    def start(self) -> _Edge:
        return self.radio, self.span.low_mhz, -1 if self.is_one_channel else 1

    @property
    def end(self) -> _Edge:
        return self.radio, self.span.high_mhz, 1 if self.is_one_channel else -1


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
    waiting = [(band.start, band.end, figure) for band, figure in figures]
    waiting.sort(key=lambda entry: entry[0], reverse=True)
    started, found = Frontier(pick), {}
    for end, band in sorted((band.end, band) for band in set(bands)):
        while waiting and waiting[-1][0] <= end:
            started.add(*waiting.pop()[1:])
        if (best := started.best_reaching(band.start)) is not None:
            found[band] = best
    return found
