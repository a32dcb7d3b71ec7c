"""The nine items that KDB 996369 D03, 2.2 to 2.10, asks of a US module's integration manual."""

from ...declarations.model.device import Device
from ...declarations.model.paperwork import Integration
from .sentences import Sentences


def is_sold_as_module(device: Device, *, has_hosts: bool) -> bool:
    """An open antenna is not enough, since an end product with a connector has one too."""
    contains_one = any(part.name and part.path not in device.siblings for part in device.parts)
    has_own_grant = any(
        grant.part.path == device.path or not (grant.part.name or contains_one)
        for grant in device.grants
    )
    return has_hosts or has_own_grant or device.paperwork.integration is not None


def _missing(what: str) -> str:
    return f"[Missing: {what}.]"


def _unless_ruled_out(given: str | bool | None, what: str, otherwise: str) -> str:
    if given is False:
        return f"Not applicable. {otherwise}"
    return given if isinstance(given, str) else _missing(what)


def module_items(
    device: Device, sentences: Sentences, *, opening: str, co_location: str, label: str
) -> list[str]:
    """Gives a line for each item. `label` is the sentence on a host's label, if there is an id."""
    given = device.paperwork.integration or Integration()
    parts = "; ".join(given.rule_parts).rstrip(".")
    items = {
        "FCC rules that apply": [
            f"{parts}." if parts else _missing("the rule parts that it is certified under")
        ],
        "Conditions of use": [*sentences.operation(), co_location, given.conditions],
        "Limited module procedure": [
            _unless_ruled_out(
                given.limited_module,
                "whether it is a limited module, and if so how a host is approved",
                "It is not a limited module.",
            )
        ],
        "Trace antennas": [
            _unless_ruled_out(
                given.trace_antennas,
                "whether a trace antenna may be used, and if so its design",
                "It is not approved with a trace antenna.",
            )
        ],
        "RF exposure": [
            opening,
            *sentences.distances(),
            "The host’s manual must tell the end user this, and the conditions in items 2 and 6.",
            "Any other use needs a new exposure evaluation.",
        ],
        "Antennas": sentences.antennas() or [_missing("the antennas that may be used")],
        "Label of the host": [label or _missing("the module’s FCC ID")],
        "Test modes": [given.test_modes or _missing("how to set it up for tests in a host")],
        "Further testing": [
            "The module is authorised only under the rules in item 1.",
            "The host’s maker must meet every other rule that applies to the host, and the host "
            "still needs testing under 47 CFR part 15, subpart B, with the module installed.",
        ],
    }
    return [
        " ".join(filter(None, [f"{number}. {title}.", *texts]))
        for number, (title, texts) in enumerate(items.items(), 1)
    ]
