"""A device's resolved inputs as plain text: the same however they were spelt or inherited."""

import hashlib
from collections.abc import Collection, Iterator
from functools import lru_cache

from ...rules.antenna_gain import GainTable
from ...rules.inputs import ANTENNA_SPACING_CM, INPUTS, LAB, MODE_INPUTS, inputs_for
from ...rules.named_bands import INNER_BAND
from .device import Device, Dish, Duty, Feed, Grant, Mode
from .view import WORKERS, views_of

Listing = dict[tuple[str, ...], dict[str, str]]
"""This holds each input's name and value, under `()` for the device or `(radio, mode)`."""

CONTAINS = "contains"
WORKERS_MARK = f" ({WORKERS})"
POWER_NAMES = {"power": "power", "eirp": "EIRP", "erp": "ERP", "field_strength": "field strength"}


@lru_cache(maxsize=4096)
def _figure(value: float, unit: str) -> str:
    # Six decimals of a decibel hide the noise of unit conversion, and no real change.
    rounded = round(value, 6) + 0.0 if unit.startswith("dB") else value
    return f"{rounded:.9g} {unit}".strip()


def _separation(separation_cm: float | None) -> str:
    return "least that passes" if separation_cm is None else _figure(separation_cm, "cm")


def gain_text(table: GainTable) -> str:
    return ", ".join(
        _figure(gain_dbi, "dBi") + (f" at {span}" if span else "") for span, gain_dbi in table
    )


def duty_text(duty: Duty) -> str:
    factors = [
        f"{_figure(on_s, 's')} / {_figure(period_s, 's')}" for on_s, period_s in duty.timings
    ]
    if duty.percent < 100 or not factors:
        factors.append(_figure(duty.percent, "%"))
    return " × ".join(factors)


def level_text(mode: Mode) -> str:
    if mode.field_distance_m:
        return f"{_figure(mode.level_db, 'dBµV/m')} at {_figure(mode.field_distance_m, 'm')}"
    unit = "dBm/MHz" if mode.is_spectral else "dBm"
    return ", ".join(_figure(level, unit) for level in mode.chain_levels_db or [mode.level_db])


def dish_text(dish: Dish) -> str:
    text = _figure(dish.diameter_m, "m")
    if dish.efficiency_percent:
        text += f", {_figure(dish.efficiency_percent, '%')} efficient"
    return f"{text}, feed of {_figure(dish.feed_diameter_m, 'm')}" if dish.feed_diameter_m else text


def _feed(feed: Feed, mode: Mode) -> str:
    """Lists only the bands that the mode uses, as a catalogue's others are not its inputs."""
    tables = []
    for table in feed.gains:
        used = [b for b in table if b.span is None or any(b.span.touches(s) for s in mode.spans)]
        tables.append(gain_text((used[0]._replace(span=None),) if len(used) == 1 else tuple(used)))
    return " + ".join(tables) or ("largest that passes" if mode.solves_gain else "not declared")


def _mode_inputs(mode: Mode) -> Iterator[tuple[str, str]]:
    yield "frequency", ", ".join(map(str, sorted(mode.spans)))
    if mode.has_power:
        yield POWER_NAMES[mode.power_kind], level_text(mode)
    widths_mhz = (mode.bandwidth_mhz or max(high - low, 1) for low, high in mode.spans)
    if mode.reference_mhz != 1 and mode.reference_mhz > min(widths_mhz):
        yield "density given per", _figure(mode.reference_mhz, "MHz")
    # Among alternatives it matters which gain goes with which dish.
    dishes = (
        dish_text(feed.dish) + (f" ({_feed(feed, mode)})" if len(mode.feeds) > 1 else "")
        for feed in mode.feeds
        if feed.dish
    )
    yield "dish", " or ".join(sorted(dishes))
    yield "duty cycle", duty_text(mode.duty)
    yield "duty basis", mode.duty_basis
    yield "gain", " or ".join(sorted(_feed(feed, mode) for feed in mode.feeds))
    yield (
        "antenna type",
        " or ".join(sorted(filter(None, (" + ".join(f.types) for f in mode.feeds)))),
    )
    yield "separation", _separation(mode.separation_cm)
    if mode.in_unii_band and mode.population != "general":
        yield "band", "U-NII"
    if mode.chains > 1:
        yield "chains", f"{mode.chains}, {'correlated' if mode.correlated else 'uncorrelated'}"
    for each in MODE_INPUTS:
        value = getattr(mode, each.attribute)
        if each.listed_as and (each.is_always_listed or value not in (None, each.default)):
            yield each.listed_as, value if isinstance(value, str) else _figure(value, each.unit)
    for rule_id, method in mode.pinned.items():
        yield f"method ({rule_id})", method
    for rule_id, caps in mode.caps.items():
        for name, cap_dbm in (("EIRP", caps.eirp_dbm), ("ERP", caps.erp_dbm)):
            yield f"{name} cap ({rule_id})", "" if cap_dbm is None else _figure(cap_dbm, "dBm")
        if caps.has_inner_cap and not caps.by_range and any(map(INNER_BAND.span.holds, mode.spans)):
            yield f"band of the cap ({rule_id})", INNER_BAND.name
    for rule_id, sar_w_kg in mode.measured_sar_w_kg.items():
        yield inputs_for(rule_id).measured_sar_w_kg.listed_as, _figure(sar_w_kg, "W/kg")
    if mode.measured_power_dbm is not None:
        yield "measured power", _figure(mode.measured_power_dbm, "dBm")


def measuring_conditions(mode: Mode) -> object:
    """Returns what must be equal for two lab results to have been taken on the same mode."""
    unread = {each.listed_as for each in INPUTS if each.section == LAB or each.worse is None}
    kinds = sorted(feed.kind for feed in mode.feeds)
    listed = _mode_inputs(mode._replace(pinned={}, caps={}, duty_basis="", measured_power_dbm=None))
    return [pair for pair in listed if pair[0] not in unread], kinds, mode.workers_separation_cm


def _listed(mode: Mode) -> dict[str, str]:
    inputs = {name: text for name, text in _mode_inputs(mode) if text}
    if mode.as_measured:
        then = _listed(mode.as_measured)
        inputs |= {f"{n} as measured": text for n, text in then.items() if inputs.get(n) != text}
    return inputs


def _grant(grant: Grant) -> str:
    terms = sorted(f"{a.type or 'any type'} up to {gain_text(a.gain)}" for a in grant.antennas)
    terms += [f"from {_figure(grant.separation_cm, 'cm')}"] if grant.separation_cm else []
    terms += ["net of cable loss"] if grant.net_of_cable_loss else []
    return "; ".join([*terms, "co-location" if grant.co_location else "no co-location"])


def _stored_name(radio: str, population: str | None, taken: Collection[str]) -> str:
    """Records and fingerprints of format 1 tell the workers' inputs by a mark on the radio."""
    if population != WORKERS:
        return radio
    name = radio + WORKERS_MARK
    while name in taken:
        name += "+"
    return name


def declared_radio(stored_name: str) -> str:
    """Takes the workers' mark off a radio's name in a listing."""
    return stored_name.rstrip("+").removesuffix(WORKERS_MARK)


def _of_markets(device: Device) -> Listing:
    """Lists an input once where all markets agree, and otherwise for each group of rule sets."""
    by_market = {", ".join(sorted(market.rules)): listing(market) for market in device.markets}
    found: Listing = {}
    for subject in dict.fromkeys(subject for each in by_market.values() for subject in each):
        having = {rules: each[subject] for rules, each in by_market.items() if subject in each}
        inputs = found.setdefault(subject, {})
        for name in dict.fromkeys(name for listed in having.values() for name in listed):
            texts = {rules: listed.get(name) for rules, listed in having.items()}
            is_common = len(set(texts.values())) == 1 or name.endswith(")")
            inputs |= {name if is_common else f"{name} ({r})": t for r, t in texts.items() if t}
        if len(having) < len(by_market):
            inputs["rule sets"] = ", ".join(sorted(", ".join(having).split(", ")))
    own = {name: text for name, text in found[()].items() if not name.startswith("rule sets")}
    return found | {(): own | {"rule sets": ", ".join(sorted(device.rules))}}


def listing(device: Device) -> Listing:
    if device.markets:
        return _of_markets(device)
    modes: Listing = {}
    sets = []
    for view in views_of(device):
        names = {r: _stored_name(r, view.population, device.radios) for r in view.radios}
        modes |= {(names[mode.radio], mode.name): _listed(mode) for mode in view.modes}
        sets += [" + ".join(sorted(names[radio] for radio in radios)) for radios in view.sets]
    spacing_cm = device.antenna_spacing_cm
    # Saying that a device is a variant must not change its fingerprint.
    contained = [
        i for key in ("fcc_id", "ic_id") for i in device.contained_ids(key, with_siblings=True)
    ]
    own = {
        "name": device.name,
        "model": device.model,
        "FCC ID": device.fcc_id,
        "IC ID": device.ic_id,
        CONTAINS: ", ".join(contained),
        "grant": " / ".join(map(_grant, device.grants)),
        "rule sets": ", ".join(sorted(device.rules)),
        "on together": "; ".join(sorted(sets)),
        ANTENNA_SPACING_CM.listed_as: "" if spacing_cm is None else _figure(spacing_cm, "cm"),
    }
    return {(): {name: text for name, text in own.items() if text}, **modes}


def particulars(device: Device) -> Listing:
    """Lists what a filing names, although it enters no figure and no fingerprint."""
    paperwork, models = device.paperwork, {each.name: each.model for each in device.antennas}
    found: Listing = {(): {key.upper(): getattr(paperwork, key) for key in ("hvin", "pmn", "fvin")}}
    for mode in device.modes:
        used = {models.get(name, "") for feed in mode.feeds for name in feed.name.split(" + ")}
        found[mode.key] = {
            "antenna model": ", ".join(sorted(used - {""})),
            "modulation": paperwork.modulations.get(mode.radio, ""),
        }
    return {s: {name: text for name, text in texts.items() if text} for s, texts in found.items()}


def fingerprint(device: Device) -> str:
    """Returns twelve hex digits that match a page, its workbook and its PDF to the same inputs."""
    entries = sorted(
        (subject, sorted(inputs.items())) for subject, inputs in listing(device).items()
    )
    return hashlib.sha256(ascii(entries).encode()).hexdigest()[:12]
