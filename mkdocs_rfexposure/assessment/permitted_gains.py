"""The antenna gains that an integrator may be given."""

from collections.abc import Sequence

from ..formula.expression import NONE
from ..graph.grant import GRANTED_GAIN_DBI
from ..rules.antenna_gain import Span
from .assessment import Assessment
from .results import RuleResult

Gains = dict[tuple[str, Span, float, int], tuple[float, ...]]
"""By radio, band, cable loss and number of unequal chains: the gain of each."""


def permitted_gains_dbi(assessment: Assessment, results: Sequence[RuleResult]) -> Gains:
    """Gains that may all be used at once.

    A largest gain leaves the other radios as declared, so a radio in a set keeps its own gain. So
    does one with unequal chains, and any radio of a device that has left its grant behind.
    """
    device, rows = assessment.device, assessment.rows
    as_declared = {radio for radios in device.sets for radio in radios}
    as_declared.update(device.radios if assessment.within_grant is False else ())
    declared: dict[tuple[str, str, Span], tuple[float, ...]] = {}
    for row in rows:
        chains_dbi = tuple(row.gain_dbi(chain) or 0 for chain in range(len(row.feed.gains)))
        key = row.mode.radio, row.mode.name, row.span
        declared[key] = max(chains_dbi, declared.get(key, ()))
    bounds: list[tuple[int, tuple[float, ...]]] = []
    for result in results:
        for index, (mode, feed, span) in enumerate(rows):
            largest_dbi = result.value(result.steps.shown_gain_dbi, index)
            if largest_dbi is not None and len(feed.gains) < 2:
                bounds.append((index, (largest_dbi,)))
            if feed.gains and (
                largest_dbi is None or len(feed.gains) > 1 or mode.radio in as_declared
            ):
                bounds.append((index, declared[mode.radio, mode.name, span]))
    for checked in assessment.grants if assessment.within_grant else ():
        granted = zip(checked.pieces, checked.sheet[GRANTED_GAIN_DBI], strict=True)
        bounds += [
            (piece.row, (gain_dbi,))
            for piece, gain_dbi in granted
            if gain_dbi != NONE and len(rows[piece.row].feed.gains) < 2
        ]
    gains: Gains = {}
    for index, bound_dbi in sorted(bounds):
        mode, _, span = rows[index]
        subject = mode.radio, span, mode.cable_loss_db, len(bound_dbi)
        gains[subject] = tuple(map(min, bound_dbi, gains.get(subject, bound_dbi)))
    return gains
