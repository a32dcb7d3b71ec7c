"""A device as it is calculated: every default applied, every quantity in one unit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from ...rules.antenna_gain import GainTable, Span
from ...rules.inputs import NO_POWER
from ...rules.unlicensed import RangeCap
from ..problems import Document, Place
from ..records.record_file import Record
from .paperwork import Paperwork, Signature

RadioSet = tuple[str, ...]
PowerKind = Literal["power", "eirp", "erp", "field_strength", "none"]
UNKNOWN_ANTENNA = "not declared"


class Dish(NamedTuple):
    diameter_m: float
    efficiency_percent: float | None = None
    feed_diameter_m: float | None = None


@dataclass(frozen=True)
class Antenna:
    name: str
    type: str
    model: str
    gain: GainTable
    dish: Dish | None = None
    source: str = field(default="", compare=False)


class Feed(NamedTuple):
    """What a mode transmits through: one antenna, or one for each of its chains."""

    name: str
    types: tuple[str, ...]
    gains: tuple[GainTable, ...]
    """Equal chains share one table. There is none if the gain is solved or not declared."""
    dish: Dish | None = None
    kind: str = UNKNOWN_ANTENNA
    """This has its types and models, in lower case. A lab's result holds for one kind only."""


class Caps(NamedTuple):
    eirp_dbm: float | None = None
    erp_dbm: float | None = None
    clause: str = ""
    has_inner_cap: bool = False
    by_range: tuple[tuple[Span, RangeCap], ...] = ()
    """These come from a class of equipment or a band, and are not among the listed inputs."""


class Timing(NamedTuple):
    on_time_s: float
    period_s: float


class Duty(NamedTuple):
    percent: float = 100.0
    timings: tuple[Timing, ...] = ()
    """The share of these further factors depends on the averaging time. The longest is first."""

    @property
    def long_run_percent(self) -> float:
        return self.percent * math.prod(
            on_time_s / period_s for on_time_s, period_s in self.timings
        )


class ModeKey(NamedTuple):
    """A mode's name is its own only within its radio."""

    radio: str
    name: str


class Mode(NamedTuple):
    radio: str
    name: str
    place: Place
    rules: tuple[str, ...]
    """These rule sets assess it with these figures."""
    spans: tuple[Span, ...]
    band: str
    in_unii_band: bool
    power_kind: PowerKind
    level_db: float
    """It is in dBm, in dBm/MHz if `is_spectral`, or in dBµV/m for a field strength."""
    chain_levels_db: tuple[float, ...]
    """This is empty unless each chain has a power of its own."""
    is_spectral: bool
    reference_mhz: float
    bandwidth_mhz: float | None
    field_distance_m: float | None
    tolerance_db: float
    duty: Duty
    duty_basis: str
    power_basis: str
    measured_power_dbm: float | None
    feeds: tuple[Feed, ...]
    """These are alternatives, of which the worst decides."""
    solves_gain: bool
    chains: int
    correlated: bool
    cable_loss_db: float
    reflection: float
    separation_cm: float | None
    """It is None if the least separation is to be solved for."""
    workers_separation_cm: float | None
    """It is set if the mode has a distance for each population. The other is the public's."""
    own_separation: bool
    population: str
    body: str
    equipment_class: str | None
    pinned: Mapping[str, str]
    caps: Mapping[str, Caps]
    measured_sar_w_kg: Mapping[str, float]
    sar_is_for_more_mass: frozenset[str]
    """These rule sets average over 1 g, and its SAR was declared only for those with 10 g."""
    measured_density_mw_cm2: float | None
    measured_e_v_m: float | None
    measured_h_a_m: float | None
    as_measured: Mode | None = None
    """If an extended file holds its lab results, this is the mode as that file declares it."""
    source: str = ""
    """Its power or lab results come from here."""
    gain_source: str = ""
    """A named antenna has a source of its own."""

    @property
    def keeps_antenna(self) -> bool:
        """Its figures hold the antenna that it was tested with, so no other can be tried on it."""
        return self.power_kind != "power" or self.is_measured

    @property
    def is_measured(self) -> bool:
        results = self.measured_density_mw_cm2, self.measured_e_v_m, self.measured_h_a_m
        return bool(self.measured_sar_w_kg) or results != (None, None, None)

    @property
    def is_for_limbs(self) -> bool:
        return self.body == "extremity"

    @property
    def has_power(self) -> bool:
        return self.power_kind != NO_POWER

    @property
    def key(self) -> ModeKey:
        return ModeKey(self.radio, self.name)

    @property
    def is_radiated(self) -> bool:
        return self.power_kind not in ("power", NO_POWER)


@dataclass(frozen=True)
class Part:
    """A file that a device extends, directly or through another."""

    path: Path
    name: str
    fcc_id: str
    ic_id: str
    draft: bool


@dataclass(frozen=True)
class Grant:
    part: Part
    place: Place
    modes: Mapping[ModeKey, Mode]
    """These are the modes as the module itself declares them."""
    declares_modes: bool
    """It is false for a file that only holds the terms, and so cannot say what was granted."""
    radios: frozenset[str]
    sets: tuple[RadioSet, ...]
    """These are the sets that the module itself declares."""
    antennas: tuple[Antenna, ...]
    separation_cm: float | None
    co_location: bool
    net_of_cable_loss: bool


@dataclass(frozen=True)
class Acceptance:
    """An entry of `[accept]`. An empty radio, mode or figure stands for any."""

    code: str
    reason: str
    radio: str = ""
    mode: str = ""
    figure: str = ""
    module: Device | None = None
    """If a module gives it, it covers only what that module raises when it is assessed alone."""


class Slip(NamedTuple):
    """A doubt that arises while files are laid over one another. It becomes a finding."""

    code: str
    place: Place
    subject: str = ""
    mode: ModeKey | None = None
    figure: str = ""


@dataclass(frozen=True)
class Attachment:
    title: str
    path: Path
    place: Place


@dataclass(frozen=True, eq=False)
class Device:
    """A valid declaration. Only `id`, `name`, `model`, `fcc_id`, `ic_id` and `rules` are public."""

    id: str
    name: str
    model: str
    fcc_id: str
    ic_id: str
    rules: tuple[str, ...]
    place: Place
    description: str
    manufacturer: str
    product_line: str
    draft: bool
    separation_cm: float | None
    """It is None if the least separation is to be solved for."""
    antenna_spacing_cm: float | None
    antennas: tuple[Antenna, ...]
    modes: tuple[Mode, ...]
    """These are as declared. `view.views_of` gives the modes that are assessed."""
    sets: tuple[RadioSet, ...]
    acceptances: tuple[Acceptance, ...]
    """The nearest file's come first."""
    parts: tuple[Part, ...]
    slips: tuple[Slip, ...]
    grants: tuple[Grant, ...]
    attachments: tuple[Attachment, ...]
    photo: Attachment | None
    signature: Signature | None
    paperwork: Paperwork
    siblings: tuple[Path, ...]
    """It is a variant of these parts, and so does not contain them."""
    approvals: Mapping[str, str]
    """By rule set, this names what allows a use outside a module's grant."""
    left_out: tuple[ModeKey, ...] = ()
    """Its files declare these modes only for other rule sets."""
    markets: tuple[Device, ...] = ()
    """If its rule sets see it differently, this has it as each group of them does.

    Its own modes, sets and grants are then those of all markets together, and are not assessed.
    """
    records: tuple[Record, ...] = ()
    """This holds the latest record of each rule set that has been filed."""
    documents: tuple[Document, ...] = ()
    """These are the files that it extends, and then its own."""

    @property
    def by_market(self) -> tuple[Device, ...]:
        return self.markets or (self,)

    def under(self, rule_id: str) -> Device:
        """Returns the device as one of its rule sets sees it."""
        return next(market for market in self.by_market if rule_id in market.rules)

    @property
    def identity(self) -> dict[str, str]:
        return {"name": self.name, "model": self.model, "fcc_id": self.fcc_id, "ic_id": self.ic_id}

    @property
    def path(self) -> Path:
        return self.place.document.path

    @cached_property
    def radios(self) -> list[str]:
        return list(dict.fromkeys(mode.radio for mode in self.modes))

    @property
    def is_module(self) -> bool:
        """It has a grant of its own, or leaves an antenna open. A device with hosts is one too."""
        if self.paperwork.integration is not None:
            return True
        return any(mode.solves_gain for mode in self.modes) or any(
            grant.part.path == self.path or not grant.part.name for grant in self.grants
        )

    @cached_property
    def has_two_populations(self) -> bool:
        return any(mode.workers_separation_cm is not None for mode in self.modes)

    def name_of(self, radio: str) -> str:
        """Returns the name that readers see."""
        return self.paperwork.radio_labels.get(radio, radio)

    def contained_ids(self, identifier: str, *, with_siblings: bool = False) -> list[str]:
        """Returns its parts' other FCC or IC ids. A draft leaves no trace in a published host."""
        parts = (part for part in self.parts if with_siblings or part.path not in self.siblings)
        ids = (getattr(part, identifier) for part in parts if self.draft or not part.draft)
        return [i for i in dict.fromkeys(ids) if i and i != getattr(self, identifier)]
