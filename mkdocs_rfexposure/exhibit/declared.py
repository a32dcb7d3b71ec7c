"""Writes the chapter on the declared antennas, powers and conditions of use."""

from collections.abc import Callable, Iterator

from ..assessment.rows import Row
from ..declarations.model.device import Device, Duty, Mode
from ..declarations.model.resolved_inputs import POWER_NAMES, dish_text, duty_text
from ..formula.expression import NONE
from ..rules import RULE_SETS
from ..rules.inputs import MODE_INPUTS, DeclaredInput
from .blocks import Block, Chapter, Column, Table, Text, table_of
from .words import decibels, declared

_POWER_KINDS = {**POWER_NAMES, "power": "conducted", "none": "lab result only"}
_POPULATIONS = {
    "general": "the general population",
    "occupational": "trained workers (occupational)",
}
_PLAIN_INPUTS = [
    each
    for each in MODE_INPUTS
    if isinstance(each.default, int | float) and each.worse
    if each.part_of is None
]
_BODIES = {"head-body": "head and body", "extremity": "extremities"}


def _antennas(device: Device) -> Table:
    bands = [(antenna, band) for antenna in device.antennas for band in antenna.gain]
    return table_of(
        [
            (Column("Antenna", "text"), [antenna.name for antenna, _ in bands]),
            (Column("Type", "text"), [antenna.type for antenna, _ in bands]),
            (Column("Model", "text"), [antenna.model for antenna, _ in bands]),
            (Column("Band", "text"), [str(band.span or "all") for _, band in bands]),
            (Column("Gain (dBi)"), [decibels(band.gain_dbi) for _, band in bands]),
        ],
        caption="Antennas",
    )


def _gain(row: Row) -> str:
    if row.mode.solves_gain:
        return "maximum"
    chains = range(len(row.feed.gains))
    ranges = ([Row(row.mode, row.feed, s).gain_dbi(c) for s in row.mode.spans] for c in chains)
    return " + ".join(" / ".join(dict.fromkeys(map(decibels, gains))) for gains in ranges) or NONE


def _level(mode: Mode) -> str:
    if mode.field_distance_m:
        return f"{decibels(mode.level_db)} dBµV/m at {declared(mode.field_distance_m)} m"
    if mode.is_spectral:
        over = f" over {declared(mode.bandwidth_mhz)} MHz" if mode.bandwidth_mhz else ""
        return f"{decibels(mode.level_db)} per MHz{over}"
    levels_db = mode.chain_levels_db or [mode.level_db if mode.has_power else None]
    return " + ".join(map(decibels, levels_db))


def _markets_of(device: Device, mode: Mode) -> str:
    """Names the rule sets that have the mode with these figures, unless all of them do."""
    is_common = len(mode.rules) == len(device.rules)
    return "" if is_common else ", ".join(RULE_SETS[rule_id].name for rule_id in mode.rules)


def _power(device: Device) -> Table:
    rows = [Row(mode, feed, mode.spans[0]) for mode in device.modes for feed in mode.feeds]
    modes = [row.mode for row in rows]

    def column(
        heading: str, cell: Callable[[Mode], str], usual: str | None = None, *, text: bool = False
    ) -> tuple[Column, list[str]] | None:
        cells = [cell(mode) for mode in modes]
        if cells.count(usual or "") == len(cells):
            return None
        return Column(heading, "text" if text else "figure"), cells

    def plain(each: DeclaredInput) -> tuple[Column, list[str]] | None:
        write: Callable[..., str] = decibels if each.unit.startswith("dB") else declared
        return column(
            each.heading, lambda m: write(getattr(m, each.attribute)), write(each.default)
        )

    alternatives = any(len(mode.feeds) > 1 for mode in modes)
    antennas = Column("Antenna", "text"), [row.feed.name for row in rows]
    return table_of(
        [
            (Column("Radio", "text"), [device.name_of(mode.radio) for mode in modes]),
            (Column("Mode", "text"), [mode.name for mode in modes]),
            column("Only under", lambda mode: _markets_of(device, mode), text=True),
            antennas if alternatives else None,
            column(
                "Frequency (MHz)", lambda m: ", ".join(str(s).removesuffix(" MHz") for s in m.spans)
            ),
            column(
                "Declared as",
                lambda m: ", ".join(filter(None, (_POWER_KINDS[m.power_kind], m.power_basis))),
                _POWER_KINDS["power"],
                text=True,
            ),
            column("Declared power (dBm)", _level),
            column("Tolerance (dB)", lambda m: decibels(m.tolerance_db), decibels(0)),
            column("Measured (dBm)", lambda m: decibels(m.measured_power_dbm)),
            column("Duty cycle", lambda m: duty_text(m.duty), duty_text(Duty())),
            None if alternatives else antennas,
            (Column("Gain (dBi)"), [_gain(row) for row in rows]),
            column(
                "Chains", lambda m: f"{m.chains}{'' if m.correlated else ', uncorrelated'}", "1"
            ),
            (Column("Dish", "text"), [dish_text(r.feed.dish) if r.feed.dish else "" for r in rows]),
            *(plain(each) for each in _PLAIN_INPUTS),
        ],
        caption="Power and gain by mode",
    )


def by_radio(device: Device, fact: Callable[[Mode], str]) -> str:
    """States a fact once if all modes agree, and otherwise for each radio or mode that differs."""
    facts: dict[str, dict[str, list[str]]] = {}
    for mode in device.modes:
        radio = device.name_of(mode.radio)
        facts.setdefault(radio, {}).setdefault(fact(mode), []).append(mode.name)
    subjects: dict[str, list[str]] = {}
    for radio, phrases in facts.items():
        for phrase, modes in phrases.items():
            which = f" {', '.join(dict.fromkeys(modes))}" if len(phrases) > 1 else ""
            subjects.setdefault(phrase, []).append(radio + which)
    if len(subjects) == 1:
        return next(iter(subjects))
    return "; ".join(f"{phrase} ({', '.join(who)})" for phrase, who in subjects.items() if phrase)


def source_sentences(device: Device) -> Iterator[str]:
    if sources := by_radio(device, lambda mode: mode.source.rstrip(".")):
        cited = [mode for mode in device.modes if mode.source]
        kinds = {
            "powers": any(mode.has_power for mode in cited),
            "lab results": any(mode.is_measured for mode in cited),
        }
        yield f"Source of the {' and '.join(k for k in kinds if kinds[k])}: {sources}."
    antennas: dict[str, list[str]] = {}
    for antenna in device.antennas:
        antennas.setdefault(antenna.source.rstrip("."), []).append(antenna.name)
    gains = [
        by_radio(device, lambda mode: mode.gain_source.rstrip(".")),
        *(f"{source} ({', '.join(names)})" for source, names in antennas.items() if source),
    ]
    if any(gains):
        yield f"Source of the gains: {'; '.join(filter(None, gains))}."


def _remarks(device: Device) -> Iterator[str]:
    populations = by_radio(device, lambda m: _POPULATIONS[m.population])
    if device.has_two_populations:
        populations = f"{' and for '.join(_POPULATIONS.values())}, each at their own separation"
    yield f"The limits are those for {populations}."
    if any(mode.in_unii_band and mode.population != "general" for mode in device.modes):
        yield "In the United States, U-NII bands are held to the general limits all the same."
    if any(mode.body != "head-body" for mode in device.modes):
        yield f"Exposure is assessed for {by_radio(device, lambda m: _BODIES[m.body])}."
    if device.sets:
        sets = "; ".join(" + ".join(map(device.name_of, s)) for s in device.sets)
        yield f"Simultaneous transmission: {sets}."
    elif len(device.radios) > 1:
        yield "The radios never transmit simultaneously."
    if device.antenna_spacing_cm is not None:
        yield f"The antennas are at least {declared(device.antenna_spacing_cm)} cm apart."
    if bases := by_radio(device, lambda mode: mode.duty_basis.rstrip(".")):
        yield f"Basis of the duty cycle: {bases}."
    if any(mode.chains > 1 for mode in device.modes):
        yield "Chains are combined as in KDB 662911, as correlated unless marked otherwise."
    if any(mode.is_radiated and not mode.feeds[0].gains for mode in device.modes):
        yield (
            "Where a radiated power has no gain, 0 dBi is assumed to work back the available power."
        )


def declared_chapter(device: Device) -> Chapter:
    blocks: list[Block] = [Text(" ".join([*_remarks(device), *source_sentences(device)]))]
    blocks += [_antennas(device)] if device.antennas else []
    return Chapter("Declared figures", "declared", [*blocks, _power(device)])
