"""Resolves one mode from the settings that reach it. The nearest one wins."""

from collections.abc import Mapping
from typing import Any

from ...formula.expression import NONE
from ...rules import RULE_SETS
from ...rules.antenna_gain import GainTable, Span, gain_in
from ...rules.inputs import EFFICIENCY_RANGE_PERCENT, MODE_INPUTS, NO_POWER, SOLVE_GAIN
from ...rules.named_bands import NamedBand
from ..model.device import Antenna, Dish, Duty, Feed, Mode
from ..model.dishes import implied_efficiency_percent
from ..problems import Place, Problem, quoted, suggestion
from ..values.keys import DISH_KEYS, SOLVE_SEPARATION
from ..values.quantities import Level
from ..values.rule_set_values import EVERY_RULE_SET
from .caps import caps_of
from .overlay import GAP, Setting, Settings, for_rule_set

LAB_KEYS = ("measured_sar", "measured_density", "measured_field")


class Unresolved(Exception):
    """The mode cannot be made. The reason is already among the problems."""


def _kind_of(antenna: Antenna) -> str:
    return ", ".join(filter(None, (antenna.type, antenna.model))).casefold() or "any type"


class ModeResolver:
    def __init__(
        self,
        rules: tuple[str, ...],
        antennas: Mapping[str, Antenna | None],
        problems: list[Problem],
    ) -> None:
        self._rules, self._antennas, self._problems = rules, antennas, problems

    def resolve(self, radio: str, name: str, place: Place, settings: Settings) -> Mode:
        """Reports all of the mode's problems before it raises `Unresolved`."""
        self._settings, self._place = settings, place
        self._keys = {setting.key for setting in settings.values()}
        before = len(self._problems)
        self._refuse_gaps()
        if len(self._problems) > before:
            raise Unresolved
        if "power" not in settings and not self._is_measured_everywhere():
            self._missing("power", 'power = "17 dBm" (or eirp, erp or field_strength)')
        if "separation" not in settings:
            self._missing("separation", 'separation = "20 cm"')
        unread = {group for group, setting in settings.items() if setting.value is None}
        spans, band = ((), None) if unread & {"frequency", "band"} else self._spans()
        pinned = {r: s.value for r in self._rules if (s := settings.get(f"method.{r}"))}
        feeds = None if unread & {"gain", "chains"} else self._feeds(spans, pinned)
        if unread or len(self._problems) > before or feeds is None:
            raise Unresolved
        power, gain, separation = (
            settings.get("power"),
            settings.get("gain"),
            settings["separation"],
        )
        level: Level = power.value if power else Level(0)
        public_cm, workers_cm = (
            separation.value if isinstance(separation.value, tuple) else (separation.value, None)
        )
        e_v_m, h_a_m = self._value("measured_field", (None, None))
        as_given: dict[str, Any] = {
            each.attribute: self._value(each.key, None if each.default == NONE else each.default)
            for each in MODE_INPUTS
        }
        worked_out = {
            "radio": radio,
            "name": name,
            "place": place,
            "rules": self._rules,
            "spans": spans,
            "band": band.name if band else "",
            "in_unii_band": self._is_unii(spans),
            "power_kind": power.key if power else NO_POWER,
            "level_db": level.level_db,
            "chain_levels_db": level.chains_db if len(level.chains_db) > 1 else (),
            "is_spectral": level.is_spectral,
            "reference_mhz": level.reference_mhz,
            "bandwidth_mhz": self._bandwidth_mhz(spans) if level.is_spectral else None,
            "field_distance_m": level.distance_m,
            "tolerance_db": self._tolerance_db(power) if power else 0.0,
            "duty": self._value("duty_cycle", Duty()),
            "duty_basis": self._remark_on("duty_cycle", "duty_basis") or "",
            "power_basis": self._value("power_basis", ""),
            "measured_power_dbm": self._remark_on("power", "measured_power") if power else None,
            "feeds": tuple(self._with_dish(feed, spans) for feed in feeds),
            "solves_gain": gain is not None and gain.key == "gain" and gain.value == SOLVE_GAIN,
            "chains": self._chains(level),
            "separation_cm": None if public_cm == SOLVE_SEPARATION else public_cm,
            "workers_separation_cm": workers_cm,
            "own_separation": separation.depth > 0,
            "pinned": pinned,
            "caps": {r: caps for r in self._rules if (caps := caps_of(settings, r, band, spans))},
            "measured_sar_w_kg": {
                r: s.value for r in self._rules if (s := self._for("measured_sar", r))
            },
            "sar_is_for_more_mass": frozenset(filter(self._sar_is_for_more_mass, self._rules)),
            "measured_e_v_m": e_v_m,
            "measured_h_a_m": h_a_m,
        }
        mode = Mode(**as_given | worked_out)
        self._check_what_is_solved(mode)
        return mode

    def _value(self, group: str, default: Any = None) -> Any:
        setting = self._settings.get(group)
        return setting.value if setting else default

    def _for(self, key: str, rule_id: str) -> Setting | None:
        return for_rule_set(self._settings, key, rule_id) if key in self._keys else None

    def _remark_on(self, subject: str, group: str) -> Any:
        """What a module says about its own figure does not hold for a host's figure."""
        remark, figure = self._settings.get(group), self._settings.get(subject)
        return None if remark is None or (figure and figure.order > remark.order) else remark.value

    def _refuse(self, place: Place, message: str) -> None:
        self._problems.append(place.problem(message))

    def _missing(self, what: str, example: str) -> None:
        self._refuse(
            self._place, f"no {what} is given. Add {example} to the mode, its radio or the device."
        )

    def _refuse_gaps(self) -> None:
        """A table by rule set may leave one out only where another file gives its value."""
        for group, gap in self._settings.items():
            if group.startswith(GAP):
                other = self._settings.get(group.removeprefix(GAP))
                if other is None or (other.order == gap.order and other.depth < gap.depth):
                    self._refuse(
                        gap.place,
                        f"this gives no {gap.key} for {', '.join(self._rules)}. Add that or "
                        f'{EVERY_RULE_SET} = "...", or give the mode rules that leave it out.',
                    )

    def _is_measured_everywhere(self) -> bool:
        """Tells whether every rule set has a lab result, so that none needs a power or a gain."""
        has_sar = all(self._for("measured_sar", rule_id) for rule_id in self._rules)
        return has_sar or not self._keys.isdisjoint(LAB_KEYS[1:])

    def _sar_is_for_more_mass(self, rule_id: str) -> bool:
        """A SAR that names no rule set was measured for the markets of the file that gives it."""
        sar = self._for("measured_sar", rule_id)
        if sar is None or sar is not self._settings.get(f"measured_sar.{EVERY_RULE_SET}"):
            return False
        stated = sar.layer.last_with("rules")
        masses_g = [
            RULE_SETS[each].market.sar_mass_g for each in (stated and stated.get("rules")) or ()
        ]
        return bool(masses_g) and min(masses_g) > RULE_SETS[rule_id].market.sar_mass_g

    def _chains(self, level: Level) -> int:
        gain, powers = self._settings.get("gain"), len(level.chains_db)
        count: int = (
            len(gain.value) if gain and gain.key == "chains" else self._value("chains", powers or 1)
        )
        if powers and powers != count:
            message = f"the list of powers has {powers}, and chains has {count}. Give one for each."
            self._refuse(self._settings["power"].place, message)
        return count

    def _bandwidth_mhz(self, spans: tuple[Span, ...]) -> float | None:
        """Returns None where the bandwidth is the width of the range."""
        bandwidth_mhz: float | None = self._value("bandwidth")
        if bandwidth_mhz is None and any(span.low_mhz == span.high_mhz for span in spans):
            self._missing("bandwidth", 'bandwidth = "500 MHz" (or a range of frequencies)')
        return bandwidth_mhz

    def _with_dish(self, feed: Feed, spans: tuple[Span, ...]) -> Feed:
        """An antenna's own dish comes first. One that was declared for another gain is dropped."""
        if feed.dish is None and self._keys.isdisjoint(DISH_KEYS):
            return feed
        diameter_m, *rest = (self._remark_on("gain", key) for key in DISH_KEYS)
        if feed.dish is None and diameter_m:
            feed = feed._replace(dish=Dish(diameter_m, *rest))
        elif feed.dish:
            filled = (own or given for own, given in zip(feed.dish[1:], rest, strict=True))
            feed = feed._replace(dish=Dish(feed.dish.diameter_m, *filled))
        elif "diameter" not in self._keys:
            self._missing("diameter for its dish", 'diameter = "1.2 m"')
        if feed.dish and (feed.dish.feed_diameter_m or 0) >= feed.dish.diameter_m:
            self._refuse(self._place, "its feed_diameter must be less than its diameter.")
        if feed.dish and "gain" not in self._settings and not self._is_measured_everywhere():
            self._missing("gain for its dish", 'gain = "43 dBi"')
        least_percent, most_percent = EFFICIENCY_RANGE_PERCENT
        for span in spans if feed.dish else ():
            percent = implied_efficiency_percent(feed, span)
            is_declared = feed.dish and feed.dish.efficiency_percent
            if percent is not None and (
                percent < least_percent or (percent > most_percent and not is_declared)
            ):
                self._refuse(
                    self._place,
                    f"its gain and diameter imply an efficiency of {percent:.3g} % at {span}, "
                    "which no dish has. Correct one of them, or remove diameter.",
                )
        return feed

    def _tolerance_db(self, power: Setting) -> float:
        tolerance = self._settings.get("tolerance")
        written: float | None = power.value.tolerance_db
        if written is None or (tolerance and tolerance.nearness > power.nearness):
            return float(tolerance.value) if tolerance else 0.0
        return written

    def _spans(self) -> tuple[tuple[Span, ...], NamedBand | None]:
        frequency, band = self._settings.get("frequency"), self._settings.get("band")
        if band is None:
            if frequency is None:
                self._missing("frequency", 'frequency = "2412-2462 MHz" (or band)')
            return tuple(dict.fromkeys(frequency.value)) if frequency else (), None
        whole = band.value.span
        if frequency is None or band.nearness > frequency.nearness:
            return (whole,), band.value
        inside = all(map(whole.holds, frequency.value))
        touches = band.value.cap and any(map(whole.touches, frequency.value))
        # A range that spills over the band's edge would otherwise shed the band's cap unseen.
        spills = touches and band.value.cap.is_listed
        if not inside and (spills or band.nearness == frequency.nearness):
            self._refuse(
                frequency.place,
                f"this is outside {band.value.name} ({whole}). Correct it, or remove band.",
            )
        return tuple(dict.fromkeys(frequency.value)), band.value if inside or touches else None

    def _is_unii(self, spans: tuple[Span, ...]) -> bool:
        """A nearer range that spills over the band's edge is still in that band."""
        named = self._value("band")
        return bool(named and named.is_unii and any(map(named.span.touches, spans)))

    def _feeds(self, spans: tuple[Span, ...], pinned: Mapping[str, str]) -> tuple[Feed, ...] | None:
        gain = self._settings.get("gain")
        if gain is None:
            power = self._settings.get("power")
            if (
                power
                and power.key == "power"
                and not (self._is_measured_everywhere() or self._gain_plays_no_part(pinned))
            ):
                self._missing("gain", 'gain = "2 dBi" (or antenna)')
            return (Feed("", (), ()),)
        if gain.key == "gain":
            if gain.value == SOLVE_GAIN:
                return (Feed("", (), ()),)
            choices = [(gain.value,)]
        elif gain.key == "antenna":
            choices = [(name,) for name in dict.fromkeys(gain.value)]
        else:
            choices = [gain.value]
            count = self._settings.get("chains")
            if count and count.nearness > gain.nearness:
                self._refuse(
                    count.place,
                    f"the chains are listed at {gain.place}. List them here too, or give a gain.",
                )
        feeds = [self._feed(chains, gain.place, spans) for chains in choices]
        return None if None in feeds else tuple(feed for feed in feeds if feed)

    def _gain_plays_no_part(self, pinned: Mapping[str, str]) -> bool:
        return all(
            rule_id in pinned
            and (method := RULE_SETS[rule_id].method(pinned[rule_id])).radiated is None
            and not method.is_measurement
            for rule_id in self._rules
        )

    def _feed(
        self, chains: tuple[str | GainTable, ...], place: Place, spans: tuple[Span, ...]
    ) -> Feed | None:
        antennas = []
        for chain in chains:
            if isinstance(chain, str) and chain not in self._antennas:
                self._refuse(
                    place,
                    f"there is no antenna {quoted(chain)}. {suggestion(chain, self._antennas)}",
                )
                return None
            antenna = (
                self._antennas[chain] if isinstance(chain, str) else Antenna("", "", "", chain)
            )
            if antenna is None:
                return None
            for span in spans:
                if gain_in(antenna.gain, span) is None:
                    owner = (
                        f"antenna {quoted(antenna.name)}"
                        if antenna.name
                        else f"the table at {place}"
                    )
                    self._refuse(
                        self._place, f"{owner} has no gain for {span}. Add that band to its gain."
                    )
            antennas.append(antenna)
        return Feed(
            " + ".join(antenna.name for antenna in antennas if antenna.name),
            tuple(dict.fromkeys(antenna.type for antenna in antennas)),
            tuple(antenna.gain for antenna in antennas),
            # Chains on different antennas are no one aperture.
            antennas[0].dish if len(set(antennas)) == 1 else None,
            " + ".join(sorted({_kind_of(antenna) for antenna in antennas})),
        )

    def _check_what_is_solved(self, mode: Mode) -> None:
        if mode.solves_gain and mode.is_radiated:
            message = (
                f'"max" needs a conducted power, and {quoted(mode.name)} has {mode.power_kind}. '
                "Give its gain."
            )
            self._refuse(self._settings["gain"].place, message)
        for group, solved in (
            ("gain", mode.solves_gain),
            ("separation", mode.separation_cm is None),
        ):
            if solved and mode.is_measured:
                message = (
                    f"nothing is solved from a measurement. Give the {group} that "
                    f"{quoted(mode.name)} was measured with."
                )
                self._refuse(self._settings[group].place, message)
