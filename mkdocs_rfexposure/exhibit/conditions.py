"""What a verdict depends on beyond distance. Wherever a verdict stands alone, these go with it."""

from collections.abc import Callable, Iterator

from ..assessment.assessment import Assessment
from ..declarations.model.device import Device, Mode

EXTREMITIES = "hands, wrists, feet and ankles"


def _where_it_holds(device: Device, phrase: str, applies: Callable[[Mode], bool]) -> Iterator[str]:
    radios = dict.fromkeys(mode.radio for mode in device.modes if applies(mode))
    if radios:
        yield phrase if all(map(applies, device.modes)) else f"{phrase} ({', '.join(radios)})"


def conditions_of_use(device: Device) -> list[str]:
    return [
        *_where_it_holds(
            device, "for trained workers only", lambda m: m.population == "occupational"
        ),
        *_where_it_holds(device, f"at {EXTREMITIES} only", lambda m: m.body == "extremity"),
        *_where_it_holds(device, "only up to the largest antenna gain", lambda m: m.solves_gain),
    ]


def conditions(assessment: Assessment) -> str:
    """One line, which is empty for most devices."""
    phrases = conditions_of_use(assessment.device)
    phrases += ["outside a module's grant"] * (assessment.within_grant is False)
    text = "; ".join(phrases)
    return text[:1].upper() + text[1:]
