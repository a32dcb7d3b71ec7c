"""Lays the views of a device out as the tables that the calculation reads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ..declarations.model.device import Caps, Dish, Feed, Mode, RadioSet
from ..declarations.model.view import PUBLIC, View
from ..formula.expression import NONE, ROW, Input, Value
from ..formula.layout import Layout
from ..formula.number import JoinedSheet, Sheet
from ..rules import inputs as given
from ..rules.antenna_gain import Span, gain_in
from ..rules.inputs import MEMBER, MODE, RADIO, SET, SOLVE_GAIN, inputs_for
from ..rules.methods.as_measured import AS_MEASURED
from .bands import RadioBand

Columns = dict[Input, Sequence[Value]]


class Row(NamedTuple):
    """One mode on one antenna in one frequency range."""

    mode: Mode
    feed: Feed
    span: Span

    @property
    def band(self) -> RadioBand:
        dish = self.feed.dish
        return RadioBand(self.mode.radio, self.span, dish.diameter_m if dish else 0)

    @property
    def has_gain(self) -> bool:
        """A method in which gain plays no part may be used without one. Then EIRP is unknown."""
        return bool(self.feed.gains) or self.mode.solves_gain or self.mode.is_radiated

    def gain_dbi(self, chain: int = 0) -> float | None:
        if chain >= len(self.feed.gains):
            return None
        # Behind a radiated power, it is the lowest gain that means the most conducted power.
        return gain_in(self.feed.gains[chain], self.span, lowest=self.mode.is_radiated)


@dataclass(frozen=True, eq=False)
class Tabulation:
    """One view as a calculation, or several views one after the other."""

    views: Sequence[View]
    rows: Sequence[Row]
    sheet: Sheet

    @cached_property
    def radios(self) -> list[tuple[View, str]]:
        return [(view, radio) for view in self.views for radio in view.radios]

    @cached_property
    def sets(self) -> list[tuple[View, RadioSet]]:
        return [(view, radios) for view in self.views for radios in view.sets]

    def view_of(self, row: int) -> View:
        return self.radios[self.sheet.layout.keys[ROW][RADIO][row]][0]


def tabulate(view: View, separation_cm: float | None) -> Tabulation:
    """The separation is the device's, or None for the calculation to solve it."""
    rows = rows_of(view.modes)
    return Tabulation([view], rows, _sheet_of(view, rows, separation_cm))


def joined(parts: Sequence[Tabulation]) -> Tabulation:
    if len(parts) == 1:
        return parts[0]
    return Tabulation(
        [view for part in parts for view in part.views],
        [row for part in parts for row in part.rows],
        JoinedSheet([part.sheet for part in parts]),
    )


def rows_of(modes: Sequence[Mode]) -> list[Row]:
    return [Row(mode, feed, span) for mode in modes for feed in mode.feeds for span in mode.spans]


def _sheet_of(view: View, rows: Sequence[Row], separation_cm: float | None) -> Sheet:
    radio_keys = {radio: key for key, radio in enumerate(view.radios)}
    modes = [(mode.key, feed.name) for mode, feed, _ in rows]
    mode_keys = {mode: key for key, mode in enumerate(dict.fromkeys(modes))}
    members = [(key, radio) for key, radios in enumerate(view.sets) for radio in radios]
    layout = Layout(
        {
            ROW: {
                RADIO: [radio_keys[row.mode.radio] for row in rows],
                MODE: [mode_keys[mode] for mode in modes],
            },
            RADIO: {RADIO: list(radio_keys.values())},
            MEMBER: {
                SET: [key for key, _ in members],
                RADIO: [radio_keys[radio] for _, radio in members],
            },
            SET: {SET: list(range(len(view.sets)))},
        }
    )
    columns = declared_columns(rows) | _lab_columns(view, rows)
    columns[given.DEVICE_SEPARATION_CM] = [_or_none(separation_cm)]
    columns[given.IS_BESIDE_WORKERS] = [view.population == PUBLIC] * len(rows)
    columns[given.ANTENNA_SPACING_CM] = [_or_none(view.device.antenna_spacing_cm)]
    return Sheet(layout, columns)


def _or_none(value: Value | None) -> Value:
    return NONE if value is None else value


def _column(modes: Sequence[Mode], read: Callable[[Mode], Value | None]) -> list[Value]:
    return [_or_none(read(mode)) for mode in modes]


def _power_dbm(mode: Mode) -> float | None:
    if mode.field_distance_m or mode.is_spectral or not mode.has_power:
        return None
    return mode.chain_levels_db[0] if mode.chain_levels_db else mode.level_db


def _dish_columns(dishes: Sequence[Dish | None]) -> Columns:
    return {
        given.DIAMETER_M: [dish.diameter_m if dish else NONE for dish in dishes],
        given.EFFICIENCY: [
            dish.efficiency_percent / 100 if dish and dish.efficiency_percent else NONE
            for dish in dishes
        ],
        given.FEED_DIAMETER_M: [(dish and dish.feed_diameter_m) or NONE for dish in dishes],
    }


def declared_columns(rows: Sequence[Row]) -> Columns:
    modes = [row.mode for row in rows]
    columns: Columns = {
        given.LOW_MHZ: [row.span.low_mhz for row in rows],
        given.HIGH_MHZ: [row.span.high_mhz for row in rows],
        **{each: _column(modes, attrgetter(each.attribute)) for each in given.MODE_INPUTS},
        given.POWER_DBM: _column(modes, _power_dbm),
        given.SPECTRAL_DBM_MHZ: [mode.level_db if mode.is_spectral else NONE for mode in modes],
        given.FIELD_DBUV_M: [mode.level_db if mode.field_distance_m else NONE for mode in modes],
        given.DUTY: [mode.duty.percent / 100 for mode in modes],
        given.GAIN_DBI: [
            SOLVE_GAIN if row.mode.solves_gain else row.gain_dbi() or 0 for row in rows
        ],
        given.ANTENNA: [row.feed.kind for row in rows],
        given.OWN_SEPARATION_CM: _column(
            modes, lambda m: m.separation_cm if m.own_separation else None
        ),
    }
    for depth in range(max(len(mode.duty.timings) for mode in modes)):
        timings = [next(iter(mode.duty.timings[depth:]), (NONE, NONE)) for mode in modes]
        columns.update(zip(given.TIMINGS[depth], zip(*timings, strict=True), strict=True))
    for chain in range(1, max(len(mode.chain_levels_db) for mode in modes)):
        levels_dbm: list[Value] = [next(iter(mode.chain_levels_db[chain:]), NONE) for mode in modes]
        columns[given.CHAIN_POWERS_DBM[chain]] = levels_dbm
    if any(row.feed.dish for row in rows):
        columns |= _dish_columns([row.feed.dish for row in rows])
    for chain in range(1, max(len(row.feed.gains) for row in rows)):
        gains_dbi = [_or_none(row.gain_dbi(chain)) for row in rows]
        columns[given.FURTHER_CHAIN_GAINS_DBI[chain - 1]] = gains_dbi
    return columns


def _lab_columns(view: View, rows: Sequence[Row]) -> Columns:
    modes = [row.mode for row in rows]
    columns: Columns = {}
    for rule_id in view.other_rules:
        columns[inputs_for(rule_id).is_assessed] = [False] * len(rows)
    for rule_id in view.rules:
        inputs = inputs_for(rule_id)
        caps = [mode.caps.get(rule_id) or Caps() for mode in modes]
        columns[inputs.pinned_method] = [mode.pinned.get(rule_id, NONE) for mode in modes]
        columns[inputs.eirp_limit_dbm] = [_or_none(cap.eirp_dbm) for cap in caps]
        columns[inputs.erp_limit_dbm] = [_or_none(cap.erp_dbm) for cap in caps]
        if any(cap.by_range for cap in caps):
            found = [dict(cap.by_range).get(row.span) for cap, row in zip(caps, rows, strict=True)]
            columns[inputs.range_cap_dbm] = [cap.eirp_dbm if cap else NONE for cap in found]
            columns[inputs.range_cap_rises] = [bool(cap and cap.rises_with_gain) for cap in found]
        columns[inputs.has_inner_cap] = [cap.has_inner_cap for cap in caps]
        columns[inputs.measured_sar_w_kg] = [m.measured_sar_w_kg.get(rule_id, NONE) for m in modes]
        columns[inputs.sar_is_for_more_mass] = [rule_id in m.sar_is_for_more_mass for m in modes]
    if any(mode.is_measured for mode in modes):
        then = list(original_rows(rows, lambda mode: mode.as_measured))
        measured = declared_columns(then)
        measured[given.DEVICE_SEPARATION_CM] = [row.mode.separation_cm or 0 for row in then]
        columns |= {copy: measured[key] for key, copy in AS_MEASURED.items() if key in measured}
    return columns


def original_rows(rows: Sequence[Row], original_of: Callable[[Mode], Mode | None]) -> Iterator[Row]:
    """Yields for each row the most similar one of its mode as an extended file declares it."""
    for _, alike in groupby(rows, key=lambda row: row.mode.key):
        own_rows = list(alike)
        if (original := original_of(own_rows[0].mode)) is None:
            yield from own_rows
            continue
        feeds, best = set(original.feeds), {}
        for _, feed, span in own_rows:
            if span not in best:
                holding = [each for each in original.spans if each.holds(span)] or original.spans
                options = [Row(original, f, each) for f in original.feeds for each in holding[:1]]
                options.sort(key=lambda row: row.gain_dbi() or 0)
                # For each kind of antenna, and for any other, the one with the most gain.
                best[span] = {row.feed.kind: row for row in options}, options[-1]
            by_kind, strongest = best[span]
            found = by_kind.get(feed.kind, strongest)
            yield found._replace(feed=feed) if feed in feeds else found
