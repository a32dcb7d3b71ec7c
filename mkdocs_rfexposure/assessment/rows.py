"""Lays a device out as the tables that the calculation reads."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..declarations.model.device import Caps, Device, Dish, Feed, Mode
from ..formula.expression import NONE, ROW, Input, Value
from ..formula.layout import Layout
from ..formula.number import Sheet
from ..rules import inputs as given
from ..rules.antenna_gain import Span, gain_in
from ..rules.inputs import MEMBER, MODE, RADIO, SET, SOLVE_GAIN, inputs_for
from ..rules.methods.as_measured import AS_MEASURED

Columns = dict[Input, Sequence[Value]]


class Row(NamedTuple):
    mode: Mode
    feed: Feed
    span: Span

    @property
    def has_gain(self) -> bool:
        """A method in which gain plays no part may be used without one. Then EIRP is unknown."""
        return bool(self.feed.gains) or self.mode.solves_gain or self.mode.is_radiated

    def gain_dbi(self, chain: int = 0) -> float | None:
        if chain >= len(self.feed.gains):
            return None
        # Behind a radiated power, it is the lowest gain that means the most conducted power.
        return gain_in(self.feed.gains[chain], self.span, lowest=self.mode.is_radiated)


class _ModeOnFeed(NamedTuple):
    """What the rows of one mode's frequency ranges have in common."""

    radio: str
    mode: str
    feed: str


def rows_of(modes: Sequence[Mode]) -> list[Row]:
    return [Row(mode, feed, span) for mode in modes for feed in mode.feeds for span in mode.spans]


def sheet_of(device: Device, rows: Sequence[Row]) -> Sheet:
    radio_keys = {radio: key for key, radio in enumerate(device.radios)}
    modes = [_ModeOnFeed(mode.radio, mode.name, feed.name) for mode, feed, _ in rows]
    mode_keys = {mode: key for key, mode in enumerate(dict.fromkeys(modes))}
    members = [(key, radio) for key, radios in enumerate(device.sets) for radio in radios]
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
            SET: {SET: list(range(len(device.sets)))},
        }
    )
    columns = declared_columns(rows) | _lab_columns(device, rows)
    columns[given.DEVICE_SEPARATION_CM] = [_or_none(device.separation_cm)]
    columns[given.ANTENNA_SPACING_CM] = [_or_none(device.antenna_spacing_cm)]
    return Sheet(layout, columns)


def _or_none(value: Value | None) -> Value:
    return NONE if value is None else value


def _column(modes: Sequence[Mode], read: Callable[[Mode], Value | None]) -> list[Value]:
    return [NONE if value is None else value for value in map(read, modes)]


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
        given.POWER_KIND: [mode.power_kind for mode in modes],
        given.POWER_DBM: _column(modes, _power_dbm),
        given.SPECTRAL_DBM_MHZ: [mode.level_db if mode.is_spectral else NONE for mode in modes],
        given.BANDWIDTH_MHZ: [mode.bandwidth_mhz or NONE for mode in modes],
        given.FIELD_DBUV_M: [mode.level_db if mode.field_distance_m else NONE for mode in modes],
        given.FIELD_DISTANCE_M: [mode.field_distance_m or NONE for mode in modes],
        given.TOLERANCE_DB: [mode.tolerance_db for mode in modes],
        given.DUTY: [mode.duty.percent / 100 for mode in modes],
        given.GAIN_DBI: [
            SOLVE_GAIN if row.mode.solves_gain else row.gain_dbi() or 0 for row in rows
        ],
        given.CABLE_LOSS_DB: [mode.cable_loss_db for mode in modes],
        given.OWN_SEPARATION_CM: _column(
            modes, lambda m: m.separation_cm if m.own_separation else None
        ),
        given.CHAINS: [mode.chains for mode in modes],
        given.CORRELATED: [mode.correlated for mode in modes],
        given.REFLECTION: [mode.reflection for mode in modes],
        given.POPULATION: [mode.population for mode in modes],
        given.IN_UNII_BAND: [mode.in_unii_band for mode in modes],
        given.BODY: [mode.body for mode in modes],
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


def _lab_columns(device: Device, rows: Sequence[Row]) -> Columns:
    modes = [row.mode for row in rows]
    columns: Columns = {}
    for rule_id in device.rules:
        inputs = inputs_for(rule_id)
        caps = [mode.caps.get(rule_id) or Caps() for mode in modes]
        columns[inputs.pinned_method] = [mode.pinned.get(rule_id, NONE) for mode in modes]
        columns[inputs.eirp_limit_dbm] = [_or_none(cap.eirp_dbm) for cap in caps]
        columns[inputs.erp_limit_dbm] = [_or_none(cap.erp_dbm) for cap in caps]
        columns[inputs.has_inner_cap] = [cap.has_inner_cap for cap in caps]
        columns[inputs.measured_sar_w_kg] = [m.measured_sar_w_kg.get(rule_id, NONE) for m in modes]
    if any(mode.is_measured for mode in modes):
        columns[given.MEASURED_DENSITY_MW_CM2] = _column(modes, lambda m: m.measured_density_mw_cm2)
        columns[given.MEASURED_E_V_M] = _column(modes, lambda m: m.measured_e_v_m)
        columns[given.MEASURED_H_A_M] = _column(modes, lambda m: m.measured_h_a_m)
        then = [_as_measured(row) for row in rows]
        measured = declared_columns(then)
        measured[given.DEVICE_SEPARATION_CM] = [row.mode.separation_cm or 0 for row in then]
        columns |= {
            AS_MEASURED[key]: values for key, values in measured.items() if key in AS_MEASURED
        }
    return columns


def _as_measured(row: Row) -> Row:
    """The row of the measured mode that is most like this one."""
    if row.mode.as_measured is None:
        return row
    return max(
        rows_of([row.mode.as_measured]),
        key=lambda then: (then.span.holds(row.span), then.feed == row.feed, then.gain_dbi() or 0),
    )
