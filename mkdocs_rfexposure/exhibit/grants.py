"""The chapter on modules' grants."""

from collections.abc import Iterator

from ..assessment.assessment import Assessment
from ..declarations.model.device import Device, Grant
from .blocks import Block, Chapter, Column, Items, Text, table_of
from .words import decibels, least_cm


def grant_name(device: Device, grant: Grant) -> str:
    part = grant.part
    if part.path == device.path:
        return "its own grant"
    return (
        f"the grant of {part.name}"
        if part.name and (device.draft or not part.draft)
        else "its module's grant"
    )


def _terms(grant: Grant, with_antennas: bool) -> Iterator[Block]:
    facts = (
        [f"a separation of at least {least_cm(grant.separation_cm)}"] if grant.separation_cm else []
    )
    facts.append(
        "other transmitters may operate at the same time"
        if grant.co_location
        else "no other transmitter on at the same time"
    )
    facts += ["its gains include cable loss"] if grant.net_of_cable_loss else []
    yield Text(f"Its terms: {'; '.join(facts)}.")
    bands = [(antenna, band) for antenna in grant.antennas for band in antenna.gain]
    if bands and with_antennas:
        yield table_of(
            [
                (Column("Type", "text"), [antenna.type or "Any" for antenna, _ in bands]),
                (Column("Band", "text"), [str(band.span or "all") for _, band in bands]),
                (Column("Highest gain (dBi)"), [decibels(band.gain_dbi) for _, band in bands]),
            ],
            caption="Granted antennas",
        )


def grant_chapters(assessment: Assessment) -> Iterator[Chapter]:
    blocks: list[Block] = []
    for checked in assessment.grants:
        side = "within" if checked.within else "outside"
        blocks.append(
            Text(f"This device is {side} {grant_name(assessment.device, checked.grant)}.", "lead")
        )
        blocks += (
            [Items("Where it departs", checked.breaches, "attention")] if checked.breaches else []
        )
        # Exposure may allow less than the grant, so the conditions of use are the one list.
        blocks += _terms(checked.grant, not (checked.within and assessment.verdict.passes))
    if blocks:
        separate = Text(
            "Keeping to a grant and passing the exposure limits are two separate answers.", "note"
        )
        yield Chapter("Module grant", "grant", [*blocks, separate])
