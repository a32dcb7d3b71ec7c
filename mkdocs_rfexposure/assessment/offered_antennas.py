"""The antennas that a radio starts from: granted, solved or declared, and held to its caps."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ..formula.arithmetic import RELATIVE_TOLERANCE
from ..formula.expression import NONE
from ..graph.gain import ANY_GAIN, BY_CAP
from ..rules.antenna_gain import Span, gain_in
from ..rules.inputs import GAIN_RANGE_DBI
from .grants import GrantResult, granted_gain
from .results import RuleResult

LimitedBy = Literal["declared", "grant", "cap", "exposure"]
UNBOUNDED_DBI = GAIN_RANGE_DBI[1]


class Family(NamedTuple):
    """Antennas of one family differ only in their band, gain and cable."""

    radio: str
    type: str
    diameter_m: float | None


class _Bound(NamedTuple):
    gain_dbi: float
    limited_by: LimitedBy


class AllowedAntenna(NamedTuple):
    radio: str
    span: Span
    type: str
    max_gain_dbi: float
    """Of each antenna, where there are several chains."""
    limited_by: LimitedBy
    cable_loss_db: float = 0
    """The loss before it that the results count on."""
    diameter_m: float | None = None
    """For a dish. A smaller one with this gain would have a stronger near field."""

    @property
    def family(self) -> Family:
        return Family(self.radio, self.type, self.diameter_m)

    def covers(self, other: "AllowedAntenna") -> bool:
        return self.span.holds(other.span) and self.max_gain_dbi >= other.max_gain_dbi

    def at_most(self, gain_dbi: float, limited_by: LimitedBy) -> "AllowedAntenna":
        if self.max_gain_dbi <= gain_dbi + RELATIVE_TOLERANCE:
            return self
        return self._replace(max_gain_dbi=gain_dbi, limited_by=limited_by)


class Offer(NamedTuple):
    antenna: AllowedAntenna
    rows: list[int]
    """Every row that such an antenna would serve, whichever mode it was declared for."""


def offers_for(result: RuleResult, grants: Sequence[GrantResult]) -> list[Offer]:
    outside = {result.rows[row].mode.radio for checked in grants for row in checked.rows_outside()}
    by_radio: dict[str, list[int]] = {}
    for index, each in enumerate(result.rows):
        by_radio.setdefault(result.device.as_declared(each.mode.radio), []).append(index)
    offers = []
    for radio, rows in by_radio.items():
        listing = [g for g in grants if radio in g.grant.radios and g.grant.antennas]
        # A result that holds for one tested antenna or dish cannot take on a grant's list.
        is_tied = any(result.rows[i].mode.keeps_antenna or result.rows[i].feed.dish for i in rows)
        if listing and radio not in outside and not is_tied:
            antennas = _granted(result, radio, set(rows), listing)
        else:
            antennas = (antenna for row in rows for antenna in _own(result, row))
        bounds = {row: list(_bounds(result, row)) for row in rows}
        offers += [_offer(result, antenna, bounds) for antenna in dict.fromkeys(antennas)]
    return offers


def _offer(
    result: RuleResult, antenna: AllowedAntenna, bounds_by_row: Mapping[int, list[_Bound]]
) -> Offer:
    """The antenna, held to the bounds of every row of its radio that it would serve."""
    served = [row for row in bounds_by_row if result.rows[row].span.overlaps(antenna.span)]
    for bound in dict.fromkeys(bound for row in served for bound in bounds_by_row[row]):
        antenna = antenna.at_most(bound.gain_dbi, bound.limited_by)
    is_calculated = antenna.limited_by in ("exposure", "cap")
    if is_calculated and any(_holds_unknown_gain(result, row) for row in served):
        declared_dbi = [gain for row in served for gain in declared_gains_dbi(result, row)]
        antenna = antenna.at_most(max([0, *declared_dbi]), "declared")
    loss_db = max(result.rows[row].mode.cable_loss_db for row in served)
    return Offer(antenna._replace(cable_loss_db=loss_db), served)


def _granted(
    result: RuleResult, radio: str, rows: set[int], grants: Sequence[GrantResult]
) -> Iterator[AllowedAntenna]:
    """What every one of the radio's grants allows."""
    pieces = {piece.span: piece for piece in grants[0].pieces if piece.row in rows}
    others = [piece for checked in grants[1:] for piece in checked.pieces if piece.row in rows]
    for kind in dict.fromkeys(a.type for checked in grants for a in checked.grant.antennas):
        for span, piece in pieces.items():
            alongside = [piece, *(other for other in others if other.span.overlaps(span))]
            gains_dbi = [granted_gain(each, (kind,))[1] for each in alongside]
            losses_db = [
                result.rows[r].mode.cable_loss_db
                for r in rows
                if result.rows[r].span.overlaps(span)
            ]
            credit_db = min(losses_db) if all(g.grant.net_of_cable_loss for g in grants) else 0
            if NONE not in gains_dbi:
                yield AllowedAntenna(
                    radio, span, kind, min(map(float, gains_dbi)) + credit_db, "grant"
                )


def declared_gains_dbi(result: RuleResult, row: int) -> list[float]:
    """The highest in the row's range, for each listed chain."""
    _, feed, span = result.rows[row]
    return [gain_in(table, span) or 0 for table in feed.gains]


def _holds_unknown_gain(result: RuleResult, row: int) -> bool:
    """Its figures include an antenna that is not declared, and which counts as 0 dBi."""
    mode, feed, _ = result.rows[row]
    return mode.keeps_antenna and not feed.gains


def _own(result: RuleResult, row: int) -> Iterator[AllowedAntenna]:
    mode, feed, span = result.rows[row]
    radio = result.device.as_declared(mode.radio)
    diameter_m = feed.dish.diameter_m if feed.dish else None
    if not feed.gains and not mode.keeps_antenna:
        # It is solved, or its pinned method uses none. Farther out, it still counts.
        yield AllowedAntenna(radio, span, "", UNBOUNDED_DBI, "exposure", diameter_m=diameter_m)
    elif feed.gains:
        kind, gain_dbi = " + ".join(filter(None, feed.types)), max(declared_gains_dbi(result, row))
        yield AllowedAntenna(radio, span, kind, gain_dbi, "declared", diameter_m=diameter_m)


def _bounds(result: RuleResult, row: int) -> Iterator[_Bound]:
    """What a row sets for any antenna that serves it."""
    steps, (mode, _, span) = result.steps, result.rows[row]
    if mode.solves_gain and (bound := result.value(steps.gain_bound, row)) != ANY_GAIN:
        solved_dbi = result.value(steps.antenna_gain_dbi, row)
        yield _Bound(solved_dbi, "cap" if bound == BY_CAP else "exposure")
    if mode.keeps_antenna and mode.feeds[0].gains:
        tested_dbi = max(gain_in(table, span) or 0 for feed in mode.feeds for table in feed.gains)
        yield _Bound(tested_dbi, "declared")
    if result.rule_set.id not in mode.caps:
        return
    if (cap_dbi := result.value(steps.max_gain_cap_dbi, row)) is not None:
        yield _Bound(cap_dbi, "cap")
    elif (over_db := result.value(steps.over_cap_db, row)) and mode.feeds[0].gains:
        yield _Bound(max(declared_gains_dbi(result, row)) - over_db, "cap")
