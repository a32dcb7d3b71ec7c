"""A device as some rule sets see it for one population. A view is what gets assessed."""

from dataclasses import dataclass
from functools import cached_property

from .device import Device, Mode, RadioSet

PUBLIC, WORKERS = "general", "occupational"
PEOPLE = {PUBLIC: "public", WORKERS: "workers"}


@dataclass(frozen=True, eq=False)
class View:
    """Its radios and modes have their declared names, with the figures that hold in this view."""

    device: Device
    rules: tuple[str, ...]
    """These rule sets see the device alike, and so share the view."""
    population: str | None
    """It is None unless the device has a separation for each population."""
    modes: tuple[Mode, ...]
    sets: tuple[RadioSet, ...]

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
    """Returns one view, or with two populations the public's and then the workers'."""
    if not device.has_two_populations:
        return [View(device, device.rules, None, device.modes, device.sets)]
    return [
        View(
            device,
            device.rules,
            population,
            tuple(_for_population(mode, population) for mode in device.modes),
            device.sets,
        )
        for population in PEOPLE
    ]
