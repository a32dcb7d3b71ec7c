"""From a stack of files to one device."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from .. import limits
from ..ids import id_of
from ..model.device import Acceptance, Antenna, Attachment, Device, Mode, ModeKey, Slip
from ..model.paperwork import Signature
from ..problems import DeclarationError, Place, Problem, path_from
from ..values.finding_codes import Code
from ..values.keys import DISH_KEYS
from ..values.readers import Entries, values_of
from ..values.rule_set_values import names, values_under
from .copies import TOO_MANY_RADIOS, copies_by_layer, uses_of
from .layers import Layer
from .merged_radios import MergedRadio, merged_radios
from .modes import LAB_KEYS, ModeResolver, Unresolved
from .module_grants import grants_of, modes_within
from .overlay import Merged, MergedMode
from .overrides import borrowed_places, doubled_radios, dropped_tolerance, override_problems
from .paperwork import paperwork_of, siblings_of
from .separation import device_separation
from .simultaneous import dropped_sets, radio_sets, set_problems, sets_within


class Resolver:
    """Makes the device that some rule sets see. The files must treat those rule sets alike."""

    def __init__(self, layer: Layer, rules: tuple[str, ...]) -> None:
        self._top, self._stack = layer, layer.stack
        self._problems: list[Problem] = [p for source in self._stack for p in source.problems]
        self._copies = copies_by_layer(layer)
        numbered = {
            source: {copy.name for copy in copies if copy.name != copy.radio}
            for source, copies in self._copies.items()
        }
        self._radio_names = set(layer.radios).union(*numbered.values())
        self._rules = rules
        self._merged = Merged(self._stack, rules[0], self._problems, numbered=numbered)
        self._declared = merged_radios(self._merged, self._copies[layer], rules, self._problems)
        self.declared_modes = {
            ModeKey(each.copy.name, mode.name): mode
            for each in self._declared
            for mode in each.merged.modes(each.copy.radio)
        }
        self._left_out = [k for k, m in self.declared_modes.items() if not m.is_assessed(rules[0])]
        counts = Counter(key.radio for key in self._left_out)
        self._merged_radios = [
            e for e in self._declared if counts[e.copy.name] < len(e.node.children)
        ]
        self._radios = [each.copy for each in self._merged_radios]
        self.resolved_modes: list[Mode] = []
        """These do not know yet which separation is the device's."""
        self._slips: list[Slip] = []
        self._used_antennas: dict[str, dict[Antenna | None, None]] = {}
        """Two modules may each have their own antenna of one name."""

    def device(self) -> Device:
        if "name" not in self._top.entries:
            message = '"name" is missing. Add name = "..." at the top of the file.'
            self._refuse(self._top.place, message)
        device = self._without_acceptances()
        return replace(device, acceptances=tuple(self._acceptances(device)))

    def _without_acceptances(self) -> Device:
        top = self._top
        self._check_outline()
        self.resolved_modes = self._modes()
        separation_cm, modes = device_separation(self.resolved_modes, self._problems)
        self._problems += set_problems(
            top, [each.copy for each in self._declared], self._radio_names
        )
        siblings = tuple(siblings_of(top, self._problems))
        for mode in filter(_is_read_at_two_distances, modes):
            self._refuse(
                mode.place,
                "a lab's result holds for one distance, and this mode has one for each population. "
                'Give the mode the distance that it was measured at, as in separation = "90 cm".',
            )
        if self._problems:
            raise DeclarationError(self._problems)
        signature = self._merged_table("signature")
        return Device(
            id=id_of(top.path),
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
                antenna
                for name in self._merged.antenna_versions
                for antenna in self._used_antennas.get(name, ())
                if antenna
            ),
            modes=tuple(modes),
            sets=radio_sets(self._radios),
            acceptances=(),
            parts=tuple(layer.part for layer in top.ancestors),
            slips=(*self._slips, *self._device_slips()),
            grants=tuple(grants_of(top, self._copies, self._merged_radios, self._rules[0])),
            attachments=tuple(_attachment(entry) for entry in top.get("attachments", ())),
            photo=_attachment({"file": top.entries["photo"]}) if "photo" in top.entries else None,
            paperwork=paperwork_of(top, self._rules, [each.copy for each in self._declared]),
            siblings=siblings,
            approvals=values_under(top.get("approval", {}), self._rules),
            left_out=tuple(self._left_out),
            signature=Signature(**signature) if top.last_with("signature") else None,
        )

    def _device_slips(self) -> Iterator[Slip]:
        top = self._top
        for layer in self._stack:
            if entries := layer.get("unchecked", None):
                # A build prints this, and a draft's words must not reach its hosts' results.
                count = f"{len(entries)} {'entry' if len(entries) == 1 else 'entries'}"
                yield Slip(Code.IMPORT_UNCHECKED, layer.entries["unchecked"].place, count)
        for radio, place in sorted(set(doubled_radios(top)), key=lambda pair: pair[0]):
            yield Slip(Code.ONE_RADIO_OR_TWO, place, radio)
        gains = (m.settings.get("gain") for m in (self._merged.modes() if self._left_out else ()))
        elsewhere = {name for gain in gains if gain for name in gain.antenna_names}
        for name, (_, place) in top.get("antennas", {}).items():
            if (
                name not in self._used_antennas
                and name not in elsewhere
                and any(part.radios for part in top.ancestors)
            ):
                yield Slip(Code.UNUSED_ANTENNA, place, name)
        for each in self._declared:
            if each.copy not in self._radios and each.node.rules is None:
                subject = f"{each.copy.name} has no mode under {', '.join(self._rules)}"
                yield Slip(Code.RADIO_WITHOUT_MODES, each.node.place, subject)
        for radios in dropped_sets(top, self._copies, self._radios):
            yield Slip(Code.SET_DROPPED, top.place.at("simultaneous"), " and ".join(radios))

    def _acceptances(self, device: Device) -> Iterator[Acceptance]:
        """A file without radios holds defaults, and so accepts for any device."""
        for layer in reversed(self._stack):
            if accepted := values_of(layer.get("accept", {})):
                is_part = layer is not self._top and layer.radios
                module = self._alone(layer, device) if is_part else None
                if module is None or (module.modes and module.rules):
                    for code, entries in accepted.items():
                        yield from (Acceptance(code, **each, module=module) for each in entries)

    def _alone(self, layer: Layer, host: Device) -> Device:
        """Makes a device of an extended file. What it leaves open is taken from the host."""
        stated = layer.last_with("rules")
        rules = tuple(r for r in host.rules if stated is None or names(stated.get("rules"), r))
        with suppress(DeclarationError):
            return Resolver(layer, rules or host.rules)._without_acceptances()
        covered = [each for each in self._merged_radios if layer in each.copy.local_names]
        modes = tuple(modes_within(layer, covered).values())
        radios = [each.copy for each in covered if any(m.radio == each.copy.name for m in modes)]
        sets = tuple(s for s in sets_within(layer, self._copies[layer], radios) if len(s) > 1)
        modes = tuple(m._replace(own_separation=m.separation_cm is not None) for m in modes)
        return replace(host, rules=rules, modes=modes, sets=sets, grants=(), slips=())

    def _refuse(self, place: Place, message: str) -> None:
        self._problems.append(place.problem(message))

    def _inherited(self, key: str, default: Any) -> Any:
        layer = self._top.last_with(key)
        return default if layer is None or layer.get(key) is None else layer.get(key)

    def _merged_table(self, key: str) -> dict[str, Any]:
        return {k: v for layer in self._stack for k, v in values_of(layer.get(key, {})).items()}

    def _check_outline(self) -> None:
        top, radios = self._top, [each.node for each in self._declared]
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
        for mode in map(self.declared_modes.__getitem__, self._left_out):
            if place := mode.contradicted_rules():
                self._refuse(
                    place, "its radio's rules leave out all of these. Correct either list."
                )
        if self._left_out and not self._radios:
            message = f"no mode is assessed under {', '.join(self._rules)}. Add one, or remove it."
            self._refuse(top.place.at("rules"), message)
        for *_, antenna in self._merged.antenna_versions.values():
            if "gain" not in antenna.values:
                self._refuse(antenna.place, 'the antenna has no gain. Add gain = "2 dBi".')
            if "diameter" not in antenna.values and antenna.values.keys() & DISH_KEYS:
                self._refuse(antenna.place, 'the dish has no diameter. Add diameter = "1.2 m".')
        if len(radios) > limits.RADIOS:
            self._refuse_size(TOO_MANY_RADIOS)
        if sum(len(radio.children) for radio in radios) > limits.MODES:
            self._refuse_size(f"there are over {limits.MODES:,} modes. Split the device.")

    def _refuse_size(self, message: str) -> None:
        raise DeclarationError([self._top.place.at("radios").too_large(message)])

    def _antenna_spacing_cm(self) -> float | None:
        """A module's spacing says nothing about the antennas that its host puts beside it."""
        layer = self._top.last_with("antenna_spacing")
        if layer is None or list(map(len, uses_of(layer, self._radios))) != [len(self._radios)]:
            return None
        return float(layer.get("antenna_spacing"))

    def _modes(self) -> list[Mode]:
        """Returns the modes that can be resolved. The others are among the problems."""
        modes, rows = [], 0
        for each in self._merged_radios:
            radio = each.copy.name
            resolver = ModeResolver(self._rules, each.antennas, self._problems)
            for merged, lent in each.modes(self._merged):
                if not merged.is_assessed(self._rules[0]):
                    continue
                _, name, (*_, node), settings = merged
                gain, frequency = settings.get("gain"), settings.get("frequency")
                antennas = gain.antenna_names if gain else []
                for used in antennas:
                    self._used_antennas.setdefault(used, {})[each.antennas.get(used)] = None
                # Counted before the work that it stands for is done.
                feeds = len(antennas) if gain and gain.key == "antenna" else 1
                separation = settings.get("separation")
                feeds *= 2 if separation and isinstance(separation.value, tuple) else 1
                rows += feeds * (len(frequency.value) if frequency and frequency.value else 1)
                if rows > limits.ROWS:
                    self._refuse_size(
                        f"modes, antennas and ranges make over {limits.ROWS:,} rows. Split the "
                        "device."
                    )
                if self._top.ancestors:
                    self._problems += override_problems(merged, each.merged, self._rules)
                    places = (*borrowed_places(merged), *(each.place for each in lent.values()))
                    self._slips += (Slip(Code.BORROWED_SETTING, place, radio) for place in places)
                with suppress(Unresolved):
                    mode = resolver.resolve(merged.radio, name, node.place, settings)
                    mode = _on(radio, each.baselines.held_to_lab_results(mode, settings))
                    modes.append(_with_sources(mode, merged))
                    if self._top.ancestors:
                        self._slips += _slips_of(modes[-1], merged, each)
        return modes


def _with_sources(mode: Mode, merged: MergedMode) -> Mode:
    if not any(node.source for node in merged.nodes):
        return mode
    has_own_gain = any(feed.gains and not feed.name for feed in mode.feeds)
    return mode._replace(
        source=merged.source_of("power", *LAB_KEYS),
        gain_source=merged.source_of("gain") if has_own_gain else "",
    )


def _slips_of(mode: Mode, merged: MergedMode, radio: MergedRadio) -> Iterator[Slip]:
    yield from dropped_tolerance(merged, mode)
    for place in radio.baselines.results_without_distance(merged):
        figure = f"{mode.separation_cm:g} cm"
        yield Slip(Code.MEASUREMENT_WITHOUT_DISTANCE, place, mode=mode.key, figure=figure)


def _is_read_at_two_distances(mode: Mode) -> bool:
    """A reading taken where the public stands says nothing of where workers do."""
    then = mode.as_measured or mode
    return then.is_measured and then.workers_separation_cm not in (None, then.separation_cm)


def _on(radio: str, mode: Mode) -> Mode:
    if mode.radio == radio:
        return mode
    return mode._replace(radio=radio, as_measured=mode.as_measured and _on(radio, mode.as_measured))


def _attachment(entries: Entries) -> Attachment:
    name, place = entries["file"]
    path = path_from(place.document.path, name)
    return Attachment(entries["title"].value if "title" in entries else path.name, path, place)
