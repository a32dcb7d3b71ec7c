"""A device as some rule sets see it for one population. A view is what gets assessed."""

from dataclasses import dataclass
from functools import cached_property

from ...rules import RULE_SETS
from .device import Device, Mode, RadioSet

PUBLIC, WORKERS = "general", "occupational"
PEOPLE = {PUBLIC: "public", WORKERS: "workers"}


@dataclass(frozen=True, eq=False)
class View:
    """Its radios and modes have their declared names, with the figures that hold in this view."""

    device: Device
    """This is the device as its market has it."""
    other_rules: tuple[str, ...]
    """These of the whole device's rule sets have other views."""
    population: str | None
    """It is None unless the device has a separation for each population."""
    modes: tuple[Mode, ...]
    whole: Device
    """This is the device with all of its markets."""

    @property
    def rules(self) -> tuple[str, ...]:
        """These rule sets see the device alike, and so share the view."""
        return self.device.rules

    @property
    def sets(self) -> tuple[RadioSet, ...]:
        return self.device.sets

    @property
    def market(self) -> str:
        """This names its rule sets for a reader, where the device has others too."""
        return ", ".join(RULE_SETS[each].name for each in self.rules) if self.other_rules else ""

    @cached_property
    def radios(self) -> list[str]:
        return list(dict.fromkeys(mode.radio for mode in self.modes))

    @property
    def people(self) -> str:
        """This follows a name, to tell the two populations apart."""
        return f" ({PEOPLE[self.population]})" if self.population else ""

    def label(self, *radios: str) -> str:
        """Names some radios for a reader, with the population where there are two."""
        return " + ".join(map(self.device.name_of, radios)) + self.people


def _for_population(mode: Mode, population: str) -> Mode:
    then = mode.as_measured and _for_population(mode.as_measured, population)
    mode = mode._replace(population=population, as_measured=then)
    # A mode with one distance has it for both. One with two gives the device the public's.
    if population == PUBLIC or mode.workers_separation_cm is None:
        return mode
    return mode._replace(separation_cm=mode.workers_separation_cm, own_separation=True)


def views_of(device: Device) -> list[View]:
    """Returns a view for each market, or with two populations the public's and the workers'."""
    views = []
    for market in device.by_market:
        others = tuple(rule_id for rule_id in device.rules if rule_id not in market.rules)
        for population in PEOPLE if market.has_two_populations else ():
            modes = tuple(_for_population(mode, population) for mode in market.modes)
            views.append(View(market, others, population, modes, device))
        if not market.has_two_populations:
            views.append(View(market, others, None, market.modes, device))
    return views
