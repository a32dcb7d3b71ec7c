"""Lays files over one another: tables merge by key, and modes by name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...rules import RULE_SETS
from ...rules.antenna_gain import BandGain, GainTable, Span
from ..model.device import Antenna, Dish
from ..problems import Place, Problem, quoted, suggestion
from ..values.keys import DISH_KEYS, SETTINGS
from ..values.readers import Entries, Given, values_of
from ..values.rule_set_values import ByRuleSet, names, scopes_of
from .copies import Copy
from .layers import Layer

# Keys of one group replace one another: a mode has one source of power, and one of gain.
_GROUPS = {"eirp": "power", "erp": "power", "field_strength": "power", "antenna": "gain"}
PER_MARKET = ("eirp_limit", "erp_limit", "measured_sar")
_PER_RULE_SET = (*PER_MARKET, "method")
GAP = "no value for "
"""With a group's name, this keeps a table by rule set that leaves out the one being merged."""


class Setting(NamedTuple):
    key: str
    value: Any
    """None if it could not be read."""
    place: Place
    layer: Layer
    order: int
    """Rises along the stack. Later files override earlier ones."""
    depth: int
    """0 on the device, 1 on a radio and 2 on a mode."""

    @property
    def nearness(self) -> tuple[int, int]:
        return self.depth, self.order

    @property
    def antenna_names(self) -> list[str]:
        listed = self.value if self.key in ("antenna", "chains") and self.value else ()
        return [name for name in listed if isinstance(name, str)]


Settings = dict[str, Setting]


def for_rule_set(settings: Settings, key: str, rule_id: str) -> Setting | None:
    """The nearest value of a `PER_MARKET` key. In one table, the more specific scope wins."""
    found = [s for scope in scopes_of(rule_id) if (s := settings.get(f"{key}.{scope}"))]
    return max(found, key=lambda setting: setting.nearness) if found else None


@dataclass
class Node:
    """The device, a radio or a mode, with what all files say about it."""

    place: Place
    layer: Layer
    """The file that first declares it."""
    order: int
    settings: Settings = field(default_factory=dict)
    replaced: list[tuple[str, Setting]] = field(default_factory=list)
    children: dict[str, Node] = field(default_factory=dict)
    dropped: set[str] = field(default_factory=set)
    rules: Given | None = None
    """Only these rule sets assess it."""
    rules_order: int = 0
    """This is the position of the file that says so."""
    source: Setting | None = None
    """It is kept out of the settings, since it overrides nothing and changes no figure."""


class MergedMode(NamedTuple):
    radio: str
    name: str
    nodes: tuple[Node, Node, Node]
    """The device, the radio and the mode."""
    settings: Settings
    """The nearest of each."""

    def is_assessed(self, rule_id: str) -> bool:
        return all(names(node.rules and node.rules.value, rule_id) for node in self.nodes[1:])

    def contradicted_rules(self) -> Place | None:
        """Finds a mode's `rules` that its radio's leave nothing of. A host may narrow a radio."""
        of_radio, own = (node.rules for node in self.nodes[1:])
        if of_radio and own and self.nodes[2].rules_order >= self.nodes[1].rules_order:
            return None if any(map(self.is_assessed, RULE_SETS)) else own.place
        return None

    def source_of(self, *keys: str) -> str:
        """Finds the nearest source. One does not speak for figures that a later file gives."""
        orders = [s.order for group, s in self.settings.items() if group.partition(".")[0] in keys]
        sources = (node.source for node in reversed(self.nodes) if node.source and orders)
        return next((source.value for source in sources if source.order >= max(orders)), "")

    def history(self, group: str) -> list[Setting]:
        """Every value that a file has given, whether it still counts or not."""
        return [
            setting
            for node in self.nodes
            for given_group, setting in (*node.replaced, *node.settings.items())
            if given_group == group
        ]

    def before(self, group: str) -> Setting | None:
        """What counted until the file of the present setting was laid over it."""
        earlier = (s for s in self.history(group) if s.order < self.settings[group].order)
        return max(earlier, key=lambda setting: setting.nearness, default=None)


class AntennaVersion(NamedTuple):
    """An antenna as it stands once a file has been laid over it."""

    values: dict[str, Any]
    place: Place
    layer: Layer


def antenna_of(name: str, values: dict[str, Any]) -> Antenna:
    dish = None
    if diameter_m := values.get("diameter"):
        dish = Dish(diameter_m, values.get("efficiency"), values.get("feed_diameter"))
    kind, model, source = (values.get(key) or "" for key in ("type", "model", "source"))
    return Antenna(name, kind, model, values["gain"], dish, source)


class Merged:
    """A stack with one radio of each name, or with only the radio of one `copy`.

    The tables that are `numbered` speak of one copy, so they are no radios of their own.
    """

    def __init__(
        self,
        stack: list[Layer],
        rule_id: str,
        problems: list[Problem],
        copy: Copy | None = None,
        numbered: Mapping[Layer, set[str]] | None = None,
    ) -> None:
        self.stack, self._copy, self._numbered = stack, copy, numbered or {}
        self.rule_id = rule_id
        """Of a table by rule set, only the value for this one is taken."""
        self.device = Node(stack[-1].place, stack[-1], 0)
        self.antenna_versions: dict[str, list[AntennaVersion]] = {}
        for index, layer in enumerate(stack):
            # What all copies share is checked once, in the whole stack.
            self._layer, self._order, self._problems = layer, 2 * index, [] if copy else problems
            self._lay(self.device, layer.entries, 0)
            self._lay_antennas(layer.get("antennas", None) or {})
            self._lay_radios(
                {
                    name: table
                    for name, table in layer.radio_tables.items()
                    if (name == copy.radio if copy else name not in self._numbered.get(layer, ()))
                }
            )
            if copy and (table := copy.own_table(layer)):
                self._order, self._problems = self._order + 1, problems
                self._lay_radios({copy.radio: table})

    def up_to(self, layer: Layer) -> Merged:
        """As it stood in one of its files."""
        stack = [source for source in layer.stack if source in self.stack]
        return Merged(stack, self.rule_id, [], self._copy, self._numbered)

    def modes(self, only_of: str | None = None) -> Iterator[MergedMode]:
        device = self.device
        for radio_name, radio in device.children.items():
            for name, mode in radio.children.items() if only_of in (None, radio_name) else ():
                settings = device.settings | radio.settings | mode.settings
                yield MergedMode(radio_name, name, (device, radio, mode), settings)

    def antennas(self, *, as_first_given: bool = False) -> dict[str, Antenna | None]:
        """None for one whose gain is missing or could not be read."""
        antennas: dict[str, Antenna | None] = {}
        for name, versions in self.antenna_versions.items():
            with_gain = [version.values for version in versions if "gain" in version.values]
            values = with_gain[0 if as_first_given else -1] if with_gain else {}
            antennas[name] = antenna_of(name, values) if values.get("gain") else None
        return antennas

    def _refuse(self, place: Place, message: str) -> None:
        self._problems.append(place.problem(message))

    def _refuse_respellings(self, given: dict[str, Given], inherited: Iterable[str]) -> None:
        """Such a name would add a second item, and leave the one that was meant as it is."""
        known = set(inherited)
        if not known or known.issuperset(given):
            return
        meant = {_bare(name): name for name in sorted(known.difference(given))}
        for name, (_, place) in given.items():
            if name not in known and (twin := meant.get(_bare(name))):
                self._refuse(
                    place,
                    f"an extended file calls this {quoted(twin)}. Write that to change it, or "
                    "choose a different name to add another.",
                )

    def _refuse_shared_radio(self, name: str, radio: Node, place: Place) -> None:
        """Two modules' radios would become one, and so drop out of each other's sums."""
        first, this = radio.layer, self._layer
        if first not in this.stack and first.has_identity and this.has_identity:
            self._refuse(
                place,
                f"the module at {radio.place} also has a radio {quoted(name)}, and one device "
                "extends both. Rename one of the radios.",
            )

    def _lay_antennas(self, antennas: dict[str, Given]) -> None:
        self._refuse_respellings(antennas, self.antenna_versions)
        for name, (entries, place) in antennas.items():
            versions = self.antenna_versions.setdefault(name, [])
            old = versions[-1].values if versions else {}
            new = {"gain": None} if entries is None else values_of(entries)
            if any(old.get(key, value) != value for key, value in new.items()):
                old = {key: value for key, value in old.items() if key != "source"}
            # Another kind of antenna must not take over the bands of the one that it replaces.
            if "gain" in new and all(old.get(k, v) == v for k, v in new.items() if k != "gain"):
                new["gain"] = _gain_over(old.get("gain"), new["gain"])
            if any(old.get(key, new[key]) != new[key] for key in ("type", "model") if key in new):
                old = {key: value for key, value in old.items() if key not in DISH_KEYS}
            versions.append(AntennaVersion(old | new, place, self._layer))

    def _lay_radios(self, radios: dict[str, Given]) -> None:
        self._refuse_respellings(radios, self.device.children)
        for name, radio in radios.items():
            if node := self._child(self.device, name, radio, 1):
                self._refuse_shared_radio(name, node, radio.place)
                self._lay_modes(node, radio.value)

    def _lay_modes(self, radio: Node, entries: Entries) -> None:
        modes, place = entries.get("modes") or (None, radio.place)
        by_name: dict[str, Given] = {}
        for index, mode in enumerate(modes or ()):
            if not mode or "name" not in mode or not (name := mode["name"].value):
                continue
            if name in by_name:
                self._refuse(
                    mode["name"].place,
                    f"this radio already has a mode {quoted(name)}. Give each its own name.",
                )
            by_name.setdefault(name, Given(mode, place.at(index)))
        self._refuse_respellings(by_name, radio.children)
        for name, given in by_name.items():
            self._child(radio, name, given, 2)

    def _child(self, parent: Node, name: str, given: Given, depth: int) -> Node | None:
        if given.value is None:
            return None
        if "drop" in given.value and given.value["drop"].value:
            if parent.children.pop(name, None):
                parent.dropped.add(name)
            elif name not in parent.dropped:
                self._refuse(
                    given.value["drop"].place,
                    f"no extended file declares {quoted(name)}. "
                    f"{suggestion(name, parent.children)}",
                )
            return None
        node = parent.children.get(name)
        if node is None:
            node = parent.children[name] = Node(given.place, self._layer, self._order)
        self._lay(node, given.value, depth)
        return node

    def _lay(self, node: Node, entries: Entries, depth: int) -> None:
        here = self._settings_in(entries, depth)
        if "source" in entries:
            node.source = Setting("source", *entries["source"], self._layer, self._order, depth)
        if "rules" in entries:
            node.rules, node.rules_order = entries["rules"], self._order
        for group in here.keys() & node.settings.keys():
            old, new = node.settings[group], here[group]
            node.replaced.append((group, old))
            if old.key == new.key == "gain":
                here[group] = new._replace(value=_gain_over(old.value, new.value))
        node.settings.update(here)

    def _settings_in(self, entries: Entries, depth: int) -> Settings:
        here: Settings = {}
        origin = self._layer, self._order, depth
        for key, (value, place) in entries.items():
            if key in _PER_RULE_SET:
                for scope, given in (value or {}).items():
                    here[f"{key}.{scope}"] = Setting(key, given.value, given.place, *origin)
            elif key in SETTINGS:
                if isinstance(value, ByRuleSet):
                    if (own := value.under(self.rule_id)) is None:
                        here[GAP + _GROUPS.get(key, key)] = Setting(key, value, place, *origin)
                        continue
                    value, place = own
                lists_gains = key == "chains" and not isinstance(value, int | None)
                group = "gain" if lists_gains else _GROUPS.get(key, key)
                if group in here:
                    message = f'"{here[group].key}" is given here too. Keep one of the two.'
                    self._refuse(place, message)
                here[group] = Setting(key, value, place, *origin)
        power = here.get("power")
        if "tolerance" in here and power and power.value and power.value.tolerance_db is not None:
            self._refuse(
                here["tolerance"].place,
                f"the tolerance is given twice. Remove this key, or the ± from {power.key}.",
            )
        return here


def _bare(name: str) -> str:
    return re.sub(r"[ _-]", "", name.casefold())


def _gain_over(old: Any, new: Any) -> Any:
    """Of two tables by band, the old one keeps the frequencies that the new one leaves out."""
    if not all(isinstance(gain, tuple) and gain[0].span for gain in (old, new)):
        return new
    kept: GainTable = old
    for band in new:
        kept = tuple(
            BandGain(rest, gain_dbi)
            for span, gain_dbi in kept
            if span
            for rest in _outside(span, band.span)
        )
    return tuple(sorted((*kept, *new)))


def _outside(span: Span, hole: Span) -> Iterator[Span]:
    if span.low_mhz < hole.low_mhz:
        yield Span(span.low_mhz, min(span.high_mhz, hole.low_mhz))
    if span.high_mhz > hole.high_mhz:
        yield Span(max(span.low_mhz, hole.high_mhz), span.high_mhz)
