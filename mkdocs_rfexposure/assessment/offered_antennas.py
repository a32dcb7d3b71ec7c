"""The antennas that a radio starts from: granted, solved or declared, and held to its caps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from ..declarations.model.device import ModeKey
from ..formula.arithmetic import RELATIVE_TOLERANCE
from ..formula.expression import NONE
from ..graph.gain import ANY_GAIN, BY_CAP
from ..rules.antenna_gain import Span, gain_in
from ..rules.inputs import GAIN_RANGE_DBI
from .bands import RadioBand, over_overlaps
from .grants import GrantResult, Piece, granted_gain
from .results import ViewResult
from .rows import Row

LimitedBy = Literal["declared", "grant", "cap", "exposure"]
UNBOUNDED_DBI = GAIN_RANGE_DBI[1]


class Family(NamedTuple):
    """Antennas of one family differ only in their band, gain and cable."""

    radio: str
    type: str
    diameter_m: float | None


class AllowedAntenna(NamedTuple):
    radio: str
    span: Span
    type: str
    max_gain_dbi: float
    """With several chains, this is the gain of each antenna."""
    limited_by: LimitedBy
    cable_loss_db: float = 0
    """The results count on this much loss before the antenna."""
    diameter_m: float | None = None
    """A smaller dish with this gain would have a stronger near field."""
    modes: tuple[str, ...] = ()
    """If not all of the radio's modes are assessed on this size of dish, or on none, these are."""

    @property
    def family(self) -> Family:
        return Family(self.radio, self.type, self.diameter_m)

    @property
    def band(self) -> RadioBand:
        return RadioBand(self.radio, self.span, self.diameter_m or 0)

    def at_most(self, gain_dbi: float, limited_by: LimitedBy) -> "AllowedAntenna":
        if self.max_gain_dbi <= gain_dbi + RELATIVE_TOLERANCE:
            return self
        return self._replace(max_gain_dbi=gain_dbi, limited_by=limited_by)


def offered_antennas(result: ViewResult, grants: Sequence[GrantResult]) -> list[AllowedAntenna]:
    """An antenna serves every row that its band overlaps, whichever mode it was declared for."""
    antennas = list(dict.fromkeys(_unbounded(result, grants)))
    bands, rows = [antenna.band for antenna in antennas], result.rows
    # Of two bounds with the same gain, the one that comes first names the reason.
    every_bound = (
        (band, (round(gain_dbi, 9), order, gain_dbi, limited_by))
        for order, (band, gain_dbi, limited_by) in enumerate(_bounds(result))
    )
    bounds = over_overlaps(min, every_bound, bands)
    losses_db = over_overlaps(max, ((row.band, row.mode.cable_loss_db) for row in rows), bands)
    declared_dbi = _declared_beside_unknown_gains(result, bands)
    offered = []
    for antenna, band in zip(antennas, bands, strict=True):
        if bound := bounds.get(band):
            antenna = antenna.at_most(*bound[2:])
        if band in declared_dbi and antenna.limited_by in ("exposure", "cap"):
            antenna = antenna.at_most(declared_dbi[band], "declared")
        offered.append(antenna._replace(cable_loss_db=losses_db[band]))
    return offered


def _unbounded(result: ViewResult, grants: Sequence[GrantResult]) -> Iterator[AllowedAntenna]:
    grants = [checked.under(result.rule_set.id) for checked in grants]
    outside = {radio for checked in grants for radio in checked.radios_outside}
    own = {grant.part.path: grant for grant in result.device.grants}
    grants = [replace(g, grant=own[g.grant.part.path]) for g in grants if g.checks]
    by_radio: dict[str, list[Row]] = {}
    for row in result.rows:
        by_radio.setdefault(row.mode.radio, []).append(row)
    for radio, rows in by_radio.items():
        listing = [g for g in grants if radio in g.grant.radios and g.grant.antennas]
        # A result that holds for one tested antenna or dish cannot take on a grant's list.
        is_tied = any(row.mode.keeps_antenna or row.feed.dish for row in rows)
        if listing and radio not in outside and not is_tied:
            yield from _granted(result, rows, listing)
        else:
            modes: dict[float, dict[str, None]] = {}
            for row in rows:
                modes.setdefault(row.band.diameter_m, {})[row.mode.name] = None
            count = len({row.mode.name for row in rows})
            only = {size: tuple(names) for size, names in modes.items() if len(names) < count}
            for row in rows:
                yield from (a._replace(modes=only.get(row.band.diameter_m, ())) for a in _own(row))


def _granted(
    result: ViewResult, rows: Sequence[Row], grants: Sequence[GrantResult]
) -> Iterator[AllowedAntenna]:
    """Yields what every one of a radio's grants allows. The rows are that radio's."""
    radio = rows[0].mode.radio
    first, *others = (
        {
            RadioBand(radio, piece.span): piece
            for piece in checked.checks[result.view].pieces
            if result.rows[piece.row].mode.radio == radio
        }
        for checked in grants
    )
    losses_db = over_overlaps(min, ((row.band, row.mode.cable_loss_db) for row in rows), first)
    is_net = all(checked.grant.net_of_cable_loss for checked in grants)
    for kind in dict.fromkeys(a.type for checked in grants for a in checked.grant.antennas):
        elsewhere = ((b, _granted_dbi(p, kind)) for other in others for b, p in other.items())
        others_dbi = over_overlaps(min, elsewhere, first)
        for band, piece in first.items():
            gain_dbi = min(_granted_dbi(piece, kind), others_dbi.get(band, math.inf))
            if gain_dbi > -math.inf:
                credit_db = losses_db[band] if is_net else 0
                yield AllowedAntenna(radio, band.span, kind, gain_dbi + credit_db, "grant")


def _granted_dbi(piece: Piece, kind: str) -> float:
    _, gain_dbi = granted_gain(piece, (kind,))
    return -math.inf if gain_dbi == NONE else float(gain_dbi)


def declared_gains_dbi(row: Row) -> list[float]:
    """Gives the highest gain in the row's range, for each listed chain."""
    return [gain_in(table, row.span) or 0 for table in row.feed.gains]


def _declared_beside_unknown_gains(
    result: ViewResult, bands: Sequence[RadioBand]
) -> dict[RadioBand, float]:
    """Where a result holds an antenna that is not declared, no calculated gain can be offered."""
    unknown = ((r.band, True) for r in result.rows if r.mode.keeps_antenna and not r.feed.gains)
    if not (affected := over_overlaps(max, unknown, bands)):
        return {}
    declared_dbi = ((row.band, max([0, *declared_gains_dbi(row)])) for row in result.rows)
    return over_overlaps(max, declared_dbi, affected)


def _own(row: Row) -> Iterator[AllowedAntenna]:
    mode, feed, span = row
    diameter_m = feed.dish.diameter_m if feed.dish else None
    if not feed.gains and not mode.keeps_antenna:
        # It is solved, or its pinned method uses none. Farther out, it still counts.
        yield AllowedAntenna(mode.radio, span, "", UNBOUNDED_DBI, "exposure", 0, diameter_m)
    elif feed.gains:
        kind, gain_dbi = " + ".join(filter(None, feed.types)), max(declared_gains_dbi(row))
        yield AllowedAntenna(mode.radio, span, kind, gain_dbi, "declared", 0, diameter_m)


def _bounds(result: ViewResult) -> Iterator[tuple[RadioBand, float, LimitedBy]]:
    """Yields the gains that each row sets as limits for any antenna that serves it."""
    steps = result.steps
    tested_dbi: dict[tuple[ModeKey, RadioBand], list[float]] = {}
    for index, row in enumerate(result.rows):
        mode = row.mode
        if mode.solves_gain and (bound := result.value(steps.gain_bound, index)) != ANY_GAIN:
            solved_dbi = result.value(steps.antenna_gain_dbi, index)
            yield row.band, solved_dbi, "cap" if bound == BY_CAP else "exposure"
        if mode.keeps_antenna and row.feed.gains:
            tested_dbi.setdefault((mode.key, row.band), []).extend(declared_gains_dbi(row))
        if result.rule_set.id not in mode.caps:
            continue
        if (cap_dbi := result.value(steps.max_gain_cap_dbi, index)) is not None:
            yield row.band, cap_dbi, "cap"
        elif (over_db := result.value(steps.over_cap_db, index)) and row.feed.gains:
            yield row.band, max(declared_gains_dbi(row)) - over_db, "cap"
    for (_, band), gains_dbi in tested_dbi.items():
        yield band, max(gains_dbi), "declared"
