"""Holds a device against the grants of its modules, band by band."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ..declarations.model.device import Grant, Mode
from ..declarations.model.view import View
from ..formula.expression import NONE, ROW, Input, Value
from ..formula.layout import Layout
from ..formula.number import Sheet
from ..graph import grant as granted
from ..rules import RULE_SETS
from ..rules import inputs as given
from ..rules.antenna_gain import Span, gain_in
from ..rules.duty import AVERAGED_DUTY, ON_TIME_S
from ..rules.power import BURST_POWER_DBM
from .results import ViewResult
from .rows import Columns, Row, declared_columns, original_rows

ANY_TYPE = ""


class Piece(NamedTuple):
    """A stretch of one row's range on which no granted gain changes."""

    row: int
    span: Span
    granted_dbi: dict[str, float | None]
    """The keys are antenna types, in lower case."""


@dataclass(frozen=True)
class GrantCheck:
    """One view of a device held against one grant. The sheet has a row for each piece."""

    pieces: list[Piece]
    sheet: Sheet
    breaches: list[tuple[str, str]]
    """Each pair is a radio, and how it departs from the grant."""


@dataclass(frozen=True)
class GrantResult:
    grant: Grant
    checks: dict[View, GrantCheck]
    """A view that has none of the grant's radios is left out."""
    only_rule: str | None = None

    @property
    def breaches(self) -> list[str]:
        found = (pair for check in self.checks.values() for pair in check.breaches)
        return [f"{radio}: {text}" for radio, text in dict.fromkeys(found)]

    def under(self, rule_id: str) -> "GrantResult":
        """Keeps the checks of one rule set. There are none if the grant is not for it."""
        checks = {view: check for view, check in self.checks.items() if rule_id in view.rules}
        return GrantResult(self.grant, checks, rule_id)

    @property
    def rules(self) -> list[str]:
        every = dict.fromkeys(rule_id for view in self.checks for rule_id in view.rules)
        return [rule_id for rule_id in every if self.only_rule in (None, rule_id)]

    @property
    def rules_to_approve(self) -> list[str]:
        """Each market that issues grants needs an approval, or else each that is concerned."""
        outside = [rule_id for rule_id in self.rules if not self.under(rule_id).within]
        issuing = [rule_id for rule_id in outside if RULE_SETS[rule_id].market.identifier]
        return issuing or outside

    def is_covered_by(self, approvals: Collection[str]) -> bool:
        return all(rule_id in approvals for rule_id in self.rules_to_approve)

    @property
    def within(self) -> bool:
        return not self.radios_outside

    @property
    def radios_outside(self) -> set[str]:
        return {radio for check in self.checks.values() for radio, _ in check.breaches}


def check_grant(grant: Grant, results: Iterable[ViewResult]) -> GrantResult:
    """Each market that the grant is for has it with the module's modes of that market."""
    by_view: dict[View, list[ViewResult]] = {}
    for result in results:
        by_view.setdefault(result.view, []).append(result)
    checks = {
        view: _check(own, alike)
        for view, alike in by_view.items()
        for own in view.device.grants
        if own.part.path == grant.part.path and not own.radios.isdisjoint(view.radios)
    }
    return GrantResult(grant, checks)


def _pieces(grant: Grant, rows: Sequence[Row]) -> Iterator[Piece]:
    edges_mhz = {edge for a in grant.antennas for band in a.gain for edge in band.span or ()}

    # Alternative antennas have the same ranges, and the grant's list may be long.
    @cache
    def stretches(whole: Span) -> list[tuple[Span, dict[str, float | None]]]:
        inner_mhz = sorted(edge for edge in edges_mhz if whole.low_mhz < edge < whole.high_mhz)
        spans = map(Span._make, pairwise([whole.low_mhz, *inner_mhz, whole.high_mhz]))
        return [(span, _granted_by_type(grant, span)) for span in spans]

    for index, row in enumerate(rows):
        if row.mode.radio in grant.radios:
            yield from (Piece(index, *stretch) for stretch in stretches(row.span))


def _granted_by_type(grant: Grant, span: Span) -> dict[str, float | None]:
    gains: dict[str, list[float]] = {}
    for antenna in grant.antennas:
        gain_dbi = gain_in(antenna.gain, span, lowest=True)
        gains.setdefault(antenna.type.casefold(), []).extend([] if gain_dbi is None else [gain_dbi])
    return {kind: max(found, default=None) for kind, found in gains.items()}


def granted_gain(piece: Piece, types: Sequence[str]) -> tuple[bool, Value]:
    """Tells whether the grant has each of some antenna types, and gives their least gain."""
    options = [
        [piece.granted_dbi[key] for key in {kind.casefold(), ANY_TYPE} if key in piece.granted_dbi]
        for kind in types or (ANY_TYPE,)
    ]
    gains_dbi = [max((g for g in found if g is not None), default=None) for found in options]
    listed = all(options) or not piece.granted_dbi
    return listed, NONE if None in gains_dbi else min(g for g in gains_dbi if g is not None)


def _settled_columns(rows: Sequence[Row]) -> Columns:
    """Where a gain is to be solved the power is conducted, so any gain will do for it."""
    return declared_columns(rows) | {given.GAIN_DBI: [row.gain_dbi() or 0 for row in rows]}


def _covers(own: Mode, row: Row) -> bool:
    newly_correlated = row.mode.chains > 1 and row.mode.correlated and not own.correlated
    in_band = any(span.holds(row.span) for span in own.spans)
    return in_band and row.mode.chains <= own.chains and not newly_correlated


def _check(grant: Grant, results: Sequence[ViewResult]) -> GrantCheck:
    """The results are those of one view, under each rule set that shares it."""
    pieces = list(_pieces(grant, results[0].rows))
    rows = [results[0].rows[piece.row] for piece in pieces]
    layout = Layout({ROW: {"": [0] * len(pieces)}})
    originals = [grant.modes.get(row.mode.key) for row in rows]
    own_rows = list(original_rows(rows, lambda mode: grant.modes.get(mode.key)))
    own = Sheet(layout, _settled_columns(own_rows))
    allowed = [granted_gain(piece, row.feed.types) for piece, row in zip(pieces, rows, strict=True)]
    co_located = {
        radio
        for radios in results[0].view.sets
        if not any(set(own_set).issuperset(radios) for own_set in grant.sets)
        for radio in radios
    }
    columns = _settled_columns(rows) | {
        granted.HIGHEST_GAIN_DBI: [_gain_dbi(piece, results) for piece in pieces],
        given.OWN_SEPARATION_CM: [
            results[0].value(results[0].steps.separation_cm, p.row) for p in pieces
        ],
        granted.TYPE_GRANTED: [listed for listed, _ in allowed],
        granted.NET_OF_CABLE_LOSS: [grant.net_of_cable_loss] * len(pieces),
        granted.LISTS_ANTENNAS: [bool(grant.antennas)] * len(pieces),
        granted.GRANTED_GAIN_DBI: [gain_dbi for _, gain_dbi in allowed],
        granted.GRANTED_SEPARATION_CM: [grant.separation_cm or NONE] * len(pieces),
        granted.MODULE_POWER_DBM: own[BURST_POWER_DBM],
        granted.MODULE_DUTY: own[AVERAGED_DUTY],
        granted.MODULE_ON_TIME_S: own[ON_TIME_S],
        granted.AS_IN_MODULE: [
            _covers(mode, row) if mode else not grant.declares_modes
            for mode, row in zip(originals, rows, strict=True)
        ],
        granted.CO_LOCATION_GRANTED: [grant.co_location] * len(pieces),
        granted.CO_LOCATED: [row.mode.radio in co_located for row in rows],
    }
    sheet = Sheet(layout, columns)
    return GrantCheck(pieces, sheet, list(dict.fromkeys(_breaches(sheet, pieces, rows))))


def _gain_dbi(piece: Piece, results: Sequence[ViewResult]) -> float:
    """Gives the highest gain of any one antenna, or the highest that any rule set solves."""
    row = results[0].rows[piece.row]
    declared = [
        gain for table in row.feed.gains if (gain := gain_in(table, piece.span)) is not None
    ]
    return max(declared or [r.value(r.steps.antenna_gain_dbi, piece.row) for r in results])


def _breaches(
    sheet: Sheet, pieces: Sequence[Piece], rows: Sequence[Row]
) -> Iterator[tuple[str, str]]:
    def figure(key: Input, index: int) -> str:
        value = sheet[key][index]
        return "" if value == NONE else f"{round(value, 3):g}"

    for breach in granted.BREACHES:
        for index, occurs in enumerate(sheet.work_out(breach.occurs, ROW)):
            if occurs:
                text = breach.text.format(
                    gain=figure(granted.HIGHEST_GAIN_DBI, index),
                    granted_gain=figure(granted.GRANTED_GAIN_DBI, index),
                    granted_separation=figure(granted.GRANTED_SEPARATION_CM, index),
                    type=" + ".join(filter(None, rows[index].feed.types)) or "(none declared)",
                    band=pieces[index].span,
                )
                yield rows[index].mode.radio, text
