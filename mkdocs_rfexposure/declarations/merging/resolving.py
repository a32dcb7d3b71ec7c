"""From a stack of files to one device."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import limits
from ..model.device import Attachment, Device, Grant, Mode, Part, Signature
from ..problems import DeclarationError, Place, Problem
from ..values.readers import Entries, values_of
from .layers import Layer
from .modes import ModeResolver, Unresolved
from .original_modes import Baselines
from .overlay import Merged, antenna_of
from .overrides import borrowed_places, override_problems
from .simultaneous import radio_sets


class Resolver:
    def __init__(self, layer: Layer) -> None:
        self._top, self._stack = layer, layer.stack
        self._problems: list[Problem] = [p for source in self._stack for p in source.problems]
        self._merged = Merged(self._stack, self._problems)
        self._antennas = self._merged.antennas()
        self._rules = tuple(dict.fromkeys(self._inherited("rules", ("fcc",))))
        self._baselines = Baselines(layer, self._merged, self._rules, self._problems)
        self._borrowed: dict[tuple[str, Place], None] = {}
        self._used_antennas: set[str] = set()

    def device(self) -> Device:
        top = self._top
        self._check_outline()
        separation_cm, modes = self._device_separation(self._modes())
        sets = radio_sets(top, list(self._merged.device.children), self._problems)
        if self._problems:
            raise DeclarationError(self._problems)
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
            antennas=tuple(
                a for a in self._antennas.values() if a and a.name in self._used_antennas
            ),
            modes=tuple(modes),
            sets=sets,
            accepted=self._merged_table("accept"),
            parts=tuple(map(_part, top.ancestors)),
            borrowed=tuple(self._borrowed),
            unused_antennas=tuple(
                place
                for name, (_, place) in top.get("antennas", {}).items()
                if name not in self._used_antennas and any(part.radios for part in top.ancestors)
            ),
            grants=tuple(self._grants()),
            attachments=tuple(_attachment(entry) for entry in top.get("attachments", ())),
            photo=_attachment({"file": top.entries["photo"]}) if "photo" in top.entries else None,
            signature=Signature(**signature) if top.last_with("signature") else None,
        )

    def _refuse(self, place: Place, message: str) -> None:
        self._problems.append(place.problem(message))

    def _inherited(self, key: str, default: Any) -> Any:
        layer = self._top.last_with(key)
        return default if layer is None or layer.get(key) is None else layer.get(key)

    def _merged_table(self, key: str) -> dict[str, Any]:
        return {k: v for layer in self._stack for k, v in values_of(layer.get(key, {})).items()}

    def _check_outline(self) -> None:
        top, radios = self._top, self._merged.device.children.values()
        if "name" not in top.entries:
            self._refuse(top.place, '"name" is missing. Add name = "..." at the top of the file.')
        if not radios:
            self._refuse(
                top.place, "there is no radio. Add one, such as [radios.wifi], with its modes."
            )
        for radio in radios:
            if not radio.children:
                self._refuse(
                    radio.place,
                    'the radio has no mode. Add modes = [{ name = "..." }], or drop it.',
                )
        for *_, antenna in self._merged.antenna_versions.values():
            if "gain" not in antenna.values:
                self._refuse(antenna.place, 'the antenna has no gain. Add gain = "2 dBi".')
        if len(radios) > limits.RADIOS:
            self._refuse_size(f"there are over {limits.RADIOS} radios")
        if sum(len(radio.children) for radio in radios) > limits.MODES:
            self._refuse_size(f"there are over {limits.MODES:,} modes")

    def _refuse_size(self, fault: str) -> None:
        self._refuse(self._top.place.at("radios"), f"{fault}. Split the device.")
        raise DeclarationError(self._problems)

    def _antenna_spacing_cm(self) -> float | None:
        """A module's spacing says nothing about the antennas that its host adds."""
        layer = self._top.last_with("antenna_spacing")
        if layer is None or any(map(layer.is_foreign_to, self._merged.device.children)):
            return None
        return float(layer.get("antenna_spacing"))

    def _modes(self) -> list[Mode]:
        """Those that can be resolved. The others are among the problems."""
        resolver = ModeResolver(self._rules, self._antennas, self._problems)
        modes, rows = [], 0
        for merged in self._merged.modes():
            radio, name, (*_, node), settings = merged
            gain, frequency = settings.get("gain"), settings.get("frequency")
            names = gain.antenna_names if gain else []
            self._used_antennas.update(names)
            # Counted before the work that it stands for is done.
            feeds = len(names) if gain and gain.key == "antenna" else 1
            rows += feeds * (len(frequency.value) if frequency and frequency.value else 1)
            if rows > limits.ROWS:
                self._refuse_size(f"modes, antennas and ranges make over {limits.ROWS:,} rows")
            if self._top.ancestors:
                self._problems += override_problems(merged, self._merged, self._rules)
                self._borrowed |= {(radio, place): None for place in borrowed_places(merged)}
            with suppress(Unresolved):
                mode = resolver.resolve(radio, name, node.place, settings)
                modes.append(self._baselines.held_to_lab_results(mode, settings))
        return modes

    def _device_separation(self, modes: list[Mode]) -> tuple[float | None, list[Mode]]:
        """The one separation that the workbook's cell and the checker move."""
        distances_cm = [mode.separation_cm for mode in modes]
        if None in distances_cm:
            if solving := next((mode for mode in modes if mode.solves_gain), None):
                self._refuse(
                    solving.place,
                    'gain = "max" and separation = "min" cannot both be solved. Give one of them.',
                )
            separation_cm = None
        elif following := [mode for mode in modes if not mode.own_separation]:
            return following[0].separation_cm, modes
        else:
            separation_cm = max(filter(None, distances_cm), default=0.0)
        return separation_cm, [
            mode._replace(own_separation=mode.separation_cm != separation_cm) for mode in modes
        ]

    def _grants(self) -> Iterator[Grant]:
        for layer in self._stack:
            if "grant" in layer.entries:
                grant, module = values_of(layer.get("grant")), layer if layer.radios else self._top
                yield Grant(
                    part=_part(layer),
                    place=layer.entries["grant"].place,
                    modes=self._baselines.modes_of(layer),
                    radios=module.radios,
                    sets=radio_sets(module, sorted(module.radios), []),
                    antennas=tuple(antenna_of("", values_of(a)) for a in grant.get("antennas", ())),
                    separation_cm=grant.get("separation"),
                    co_location=grant.get("co_location", False),
                )


def _part(layer: Layer) -> Part:
    name, fcc_id, ic_id = map(layer.get, ("name", "fcc_id", "ic_id"))
    return Part(layer.path, name, fcc_id, ic_id, layer.get("draft", False))


def _attachment(entries: Entries) -> Attachment:
    name, place = entries["file"]
    path = place.document.path.parent / Path(name.replace("\\", "/"))
    return Attachment(entries["title"].value if "title" in entries else path.name, path, place)
