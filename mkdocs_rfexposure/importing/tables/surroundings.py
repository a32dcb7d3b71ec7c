"""Supplies the gain and the distance of a row that gives none."""

import re
from collections.abc import Sequence

from ...declarations.values import quantities as q
from ...declarations.values.keys import SOLVE_SEPARATION
from ...rules.antenna_gain import Span
from ...rules.inputs import SOLVE_GAIN
from ..options import ImportOptions
from .labelled import use_in
from .statements import StatedGain, distances_in, gains_in_text, tolerances_in


class Surroundings:
    def __init__(
        self, lines: Sequence[str], antennas: Sequence[StatedGain], options: ImportOptions
    ) -> None:
        self._options = options
        self._gains = [*antennas, *(gain for text in lines for gain in gains_in_text(text))]
        self._distances = distances_in(lines)
        self.use = use_in(lines)
        self._tolerances = tolerances_in(lines)
        self.used_by_rows: list[StatedGain] = []
        """From other tables of power, for a table of tune-up powers beside a table of results."""

    def gain(
        self, above: Sequence[str], technology: str, spans: Sequence[Span], chain: str
    ) -> str | None:
        """The highest that may be meant. A line over the table comes first."""
        option = self._options.gain
        if option == SOLVE_GAIN:
            return option
        near = [gain for text in above for gain in gains_in_text(text)]
        for stated in (near, self._gains, [] if option else self.used_by_rows):
            fitting = [each.gain for each in stated if each.fits(technology, spans, chain)]
            if fitting:
                return max([*filter(None, [option]), *fitting], key=q.read_gain_dbi)
        return option

    def tolerance(self, heading: str) -> str | None:
        """From the power's heading, or from a line if that power is no maximum already."""
        is_maximum = re.search(r"(?i)tun(?:e|ing).?up(?!.*target)|incl|with tol", heading)
        stated = tolerances_in([f"tolerance {heading}"]) or ([] if is_maximum else self._tolerances)
        options = filter(None, [self._options.tolerance])
        return max([*options, *stated], key=q.read_tolerance_db, default=None)

    def separation(self, above: Sequence[str]) -> str | None:
        """A report also quotes the distances of its rules, so elsewhere all must agree."""
        option = self._options.separation
        if option != SOLVE_SEPARATION and (near := distances_in(above)):
            return min([*filter(None, [option]), *near], key=q.DISTANCE.read)
        return option or (self._distances[0] if len(self._distances) == 1 else None)
