"""From a stack of files to one device."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from . import limits
from .device import Antenna, Attachment, Device, Grant, Mode, Part, Signature
from .layers import Layer, Merged, Node, Setting, Settings
from .modes import ModeResolver, Unresolved
from .problems import DeclarationError, Place, Problem, quoted, shown_path, suggestion
from .shapes import Entries, Given

# A module's figures for its own radios, which would flatter any other radio that they reached.
_PARTICULAR = ("power", "gain", "duty_cycle", "cable_loss", "measured_density", "measured_sar")
_REQUIRED = ("separation", "gain")


def _values(entries: Entries) -> dict[str, Any]:
    return {key: given.value for key, given in entries.items()}


def _antenna(name: str, entries: Entries) -> Antenna:
    values = _values(entries)
    return Antenna(name, values.get("type") or "", values.get("model") or "", values["gain"])


def _part(layer: Layer) -> Part:
    identity = (layer.get(key) for key in ("name", "fcc_id", "ic_id"))
    return Part(layer.path, *identity, draft=layer.get("draft", False))  # type: ignore[misc]


class Resolver:
    def __init__(self, layer: Layer) -> None:
        self._top, self._stack = layer, layer.stack
        self.problems: list[Problem] = [p for source in self._stack for p in source.problems]
        self._merged = Merged(self._stack, self.problems)
        self._borrowed: dict[tuple[str, Place], None] = {}
        self._earlier: dict[Layer, dict[tuple[str, str], Mode]] = {}

    def device(self) -> Device:
        top = self._top
        if "name" not in top.entries:
            self._refuse(top.place, '"name" is missing. Add name = "..." at the top of the file.')
        modes = list(self._modes().values())
        separation_cm, modes = self._device_separation(modes)
        sets = self._sets()
        if self.problems:
            raise DeclarationError(self.problems)
        used = {
            name
            for mode in modes
            for feed in mode.feeds
            for name in (feed.name, *feed.name.split(" + "))
        }
        signature = self._merged_table("signature")
        return Device(
            id=top.path.stem,
            name=top.get("name"),
            model=top.get("model"),
            fcc_id=top.get("fcc_id"),
            ic_id=top.get("ic_id"),
            rules=self._rules,
            place=top.place,
            description=top.get("description"),
            manufacturer=self._inherited("manufacturer", ""),
            product_line=self._inherited("product_line", ""),
            draft=top.get("draft", False),
            separation_cm=separation_cm,
            antenna_spacing_cm=self._antenna_spacing_cm(),
            antennas=tuple(a for name, a in self._antennas.items() if a and name in used),
            modes=tuple(modes),
            sets=sets,
            accepted=self._merged_table("accept"),
            parts=tuple(map(_part, top.ancestors)),
            borrowed=tuple(self._borrowed),
            grants=tuple(self._grants()),
            attachments=tuple(_attachment(entry) for entry in top.get("attachments", ())),
            photo=_attachment({"file": top.entries["photo"]}) if "photo" in top.entries else None,
            signature=Signature(**signature) if self._last("signature") else None,
        )

    def _refuse(self, place: Place, message: str) -> None:
        self.problems.append(place.problem(message))

    def _last(self, key: str) -> Layer | None:
        return next((layer for layer in reversed(self._stack) if key in layer.entries), None)

    def _inherited(self, key: str, default: Any) -> Any:
        layer = self._last(key)
        return default if layer is None or layer.get(key) is None else layer.get(key)

    def _merged_table(self, key: str) -> dict[str, Any]:
        return {k: v for layer in self._stack for k, v in _values(layer.get(key, {})).items()}

    @cached_property
    def _rules(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, self._inherited("rules", ("fcc",)))))

    @cached_property
    def _antennas(self) -> dict[str, Antenna | None]:
        antennas: dict[str, Antenna | None] = {}
        for name, (entries, place) in self._merged.antennas.items():
            if "gain" not in entries:
                self._refuse(place, 'the antenna has no gain. Add gain = "2 dBi".')
            antennas[name] = _antenna(name, entries) if _values(entries).get("gain") else None
        return antennas

    def _antenna_spacing_cm(self) -> float | None:
        """A module's spacing says nothing about the antennas that its host adds."""
        layer = self._last("antenna_spacing")
        if layer is None or (layer.radios and self._top.radios - layer.radios):
            return None
        return float(layer.get("antenna_spacing"))

    def _modes(self) -> dict[tuple[str, str], Mode]:
        """Those that can be resolved. The others are among the problems."""
        device = self._merged.device
        resolver = ModeResolver(self._rules, self._antennas, self.problems)
        if not device.children:
            self._refuse(
                device.place, "there is no radio. Add one, such as [radios.wifi], with its modes."
            )
        if sum(len(radio.children) for radio in device.children.values()) > limits.MODES:
            self._refuse(device.place, f"there are over {limits.MODES:,} modes. Split the device.")
            return {}
        for radio in device.children.values():
            if not radio.children:
                self._refuse(
                    radio.place,
                    'the radio has no mode. Add modes = [{ name = "..." }], or drop it.',
                )
        modes = {}
        for (radio_name, name), settings in self._merged.settings_by_mode():
            radio = device.children[radio_name]
            if len(self._stack) > 1:
                self._check_inheritance(radio_name, (device, radio), settings)
            with suppress(Unresolved):
                mode = resolver.resolve(radio_name, name, radio.children[name].place, settings)
                modes[radio_name, name] = self._with_baseline(mode, settings)
        if sum(len(mode.feeds) * len(mode.spans) for mode in modes.values()) > limits.ROWS:
            message = (
                f"modes, antennas and ranges make over {limits.ROWS:,} rows. Split the device."
            )
            self._refuse(device.place, message)
        return modes

    def _check_inheritance(self, radio: str, nodes: tuple[Node, ...], settings: Settings) -> None:
        for node in nodes:
            for group, setting in node.settings.items():
                for nearer in _rivals(group, settings):
                    if nearer.depth > setting.depth and nearer.order < setting.order:
                        self._refuse(
                            setting.place,
                            f"this would have no effect where {nearer.key} at {nearer.place} is "
                            "nearer "
                            f"to the mode. Set it on that {('radio', 'mode')[nearer.depth - 1]} "
                            "instead.",
                        )
        for group, setting in settings.items():
            giver = setting.layer
            particular = setting.depth == 0 and group.split(".")[0] in _PARTICULAR
            if particular and giver is not self._top and giver.radios and radio not in giver.radios:
                self._borrowed[radio, setting.place] = None

    def _modes_of(self, layer: Layer) -> dict[tuple[str, str], Mode]:
        """An extended file's modes as it declares them. What it leaves open is as declared here."""
        if layer not in self._earlier:
            earlier = Resolver(layer)
            earlier._antennas = self._antennas | earlier._antennas
            resolver = ModeResolver(self._rules, earlier._antennas, [])
            self._earlier[layer] = modes = {}
            here = dict(self._merged.settings_by_mode())
            for key, settings in earlier._merged.settings_by_mode():
                left_open = {g: s for g, s in here.get(key, {}).items() if g in _REQUIRED}
                with suppress(Unresolved):
                    modes[key] = resolver.resolve(*key, layer.place, left_open | settings)
        return self._earlier[layer]

    def _with_baseline(self, mode: Mode, settings: Settings) -> Mode:
        """A host that changes a measured mode must not keep its module's measurement unseen."""
        if not mode.is_measured:
            return mode
        lab_keys = ("measured_sar", "measured_density")
        oldest = min((s for s in settings.values() if s.key in lab_keys), key=lambda s: s.order)
        if oldest.layer is self._top:
            return mode
        baseline = self._modes_of(oldest.layer).get((mode.radio, mode.name))
        if baseline is None:
            self._refuse(
                oldest.place,
                f"this measurement reaches mode {quoted(mode.name)} of "
                f"{shown_path(self._top.path)}, "
                "which this file does not declare in full. Put it beside the mode that was "
                "measured.",
            )
        return mode._replace(as_measured=baseline)

    def _device_separation(self, modes: list[Mode]) -> tuple[float | None, list[Mode]]:
        """The one separation that the workbook's cell and the checker move."""
        distances_cm = [mode.separation_cm for mode in modes]
        if None in distances_cm:
            for mode in modes:
                if mode.solves_gain:
                    self._refuse(
                        mode.place,
                        'gain = "max" and separation = "min" cannot both be solved. Give one of '
                        "them.",
                    )
                    break
            separation_cm = None
        elif following := [mode for mode in modes if not mode.own_separation]:
            return following[0].separation_cm, modes
        else:
            separation_cm = max(filter(None, distances_cm), default=0.0)
        return separation_cm, [
            mode._replace(own_separation=mode.separation_cm != separation_cm) for mode in modes
        ]

    def _sets(self) -> tuple[tuple[str, ...], ...]:
        radios = list(self._merged.device.children)
        layer = self._last("simultaneous")
        declared = [tuple(radios)] if layer is None else list(self._declared_sets(layer, radios))
        if layer and layer.radios and (added := [r for r in radios if r not in layer.radios]):
            # That file could not know of these radios, so nothing says that they are ever off.
            alone = [
                (r,) for r in radios if r in layer.radios and not any(r in s for s in declared)
            ]
            declared = [
                tuple(dict.fromkeys((*members, *added))) for members in [*declared, *alone] or [()]
            ]
        sets = {frozenset(members): members for members in reversed(declared) if len(members) > 1}
        return tuple(sorted(sets.values(), key=declared.index))

    def _declared_sets(self, layer: Layer, radios: list[str]) -> Iterator[tuple[str, ...]]:
        for index, members in enumerate(layer.get("simultaneous") or ()):
            place = layer.entries["simultaneous"].place.at(index)
            names = [name for name in members or () if name]
            for name in names:
                if name not in radios and (layer is self._top or name not in layer.radios):
                    self._refuse(
                        place, f"there is no radio {quoted(name)}. {suggestion(name, radios)}"
                    )
                elif names.count(name) > 1:
                    self._refuse(
                        place,
                        f"{quoted(name)} is named twice. Declare two radios if there are two.",
                    )
            yield tuple(name for name in names if name in radios)

    def _grants(self) -> Iterator[Grant]:
        for layer in self._stack:
            if "grant" in layer.entries:
                grant = _values(layer.get("grant"))
                yield Grant(
                    part=_part(layer),
                    place=layer.entries["grant"].place,
                    modes=self._modes_of(layer),
                    radios=frozenset(layer.radios or self._top.radios),
                    antennas=tuple(_antenna("", entries) for entries in grant.get("antennas", ())),
                    separation_cm=grant.get("separation"),
                    co_location=grant.get("co_location", False),
                )


def _rivals(group: str, settings: Settings) -> Iterator[Setting]:
    """The winning settings that decide the same thing as `group`."""
    yield settings[group]
    other = {"frequency": "band", "band": "frequency", "tolerance": "power", "chains": "gain"}.get(
        group
    )
    rival = settings.get(other or "")
    if rival is None or rival.value is None:
        return
    if group == "tolerance" and rival.value.tolerance_db is None:
        return
    if group != "chains" or rival.key == "chains":
        yield rival


def _attachment(entries: dict[str, Given]) -> Attachment:
    name, place = entries["file"]
    path = place.document.path.parent / Path(name.replace("\\", "/"))
    return Attachment(entries["title"].value if "title" in entries else path.name, path, place)
