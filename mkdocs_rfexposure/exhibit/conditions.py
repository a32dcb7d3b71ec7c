"""The conditions of use as a page, a report and a workbook show them."""

from typing import NamedTuple

from ..assessment.conditions import Conditions
from ..formula.expression import NONE
from .blocks import Block, Column, Items, Table, table_of
from .grants import GRANT, grant_word
from .wording.language import ENGLISH, built_in
from .wording.sentences import Sentences, kind_of, with_cable
from .words import greatest_dbi, least_db

_LIMITED_BY = {
    "declared": "As assessed",
    "cap": "Radiated power limit",
    "exposure": "Exposure limit",
}


def condition_sentences(conditions: Conditions) -> list[str]:
    """All but the gains, which `antenna_table` lists."""
    sentences = Sentences(conditions)
    return [*sentences.distances(), *sentences.operation(), *sentences.beside_the_gains()]


def antenna_table(conditions: Conditions) -> Table:
    antennas, device = conditions.antennas, conditions.device
    word = grant_word(result.rule_set.id for result in conditions.results)
    reasons = _LIMITED_BY | {"grant": "The grant" if word == GRANT else f"The module's {word}"}
    return table_of(
        [
            (Column("Radio", "text"), [device.name_of(antenna.radio) for antenna in antennas]),
            (Column("Antenna type", "text"), [kind_of(a, built_in(ENGLISH)) for a in antennas]),
            (Column("Band", "text"), [str(antenna.span) for antenna in antennas]),
            (Column("Maximum gain (dBi)"), [greatest_dbi(a.max_gain_dbi) for a in antennas]),
            (
                Column("Minimum cable loss (dB)"),
                [least_db(a.cable_loss_db) if a.cable_loss_db else NONE for a in antennas],
            ),
            (Column("Limited by", "text"), [reasons[a.limited_by] for a in antennas]),
        ],
        caption="Antennas that may be used",
    )


class _RadioAndKind(NamedTuple):
    radio: str
    kind: str


class _GainLimit(NamedTuple):
    shown_dbi: str
    cable_loss_db: float

    def in_words(self, ranges: list[str]) -> tuple[str, str]:
        """The gain, and where it holds."""
        where = f"at {', '.join(ranges)}\u00a0MHz"
        return f"{self.shown_dbi}\u00a0dBi", with_cable(
            where, self.cable_loss_db, built_in(ENGLISH)
        )


def antennas_in_brief(conditions: Conditions) -> list[tuple[str, str, list[tuple[str, str]]]]:
    """For a first screen: each radio and type of antenna, with each gain and where it holds."""
    device = conditions.device
    bands: dict[_RadioAndKind, dict[_GainLimit, list[str]]] = {}
    for antenna in conditions.antennas:
        kind = kind_of(antenna, built_in(ENGLISH))
        limits = bands.setdefault(_RadioAndKind(device.name_of(antenna.radio), kind), {})
        limit = _GainLimit(greatest_dbi(antenna.max_gain_dbi), antenna.cable_loss_db)
        limits.setdefault(limit, []).append(str(antenna.span).removesuffix(" MHz"))
    return [
        (radio, kind, [limit.in_words(ranges) for limit, ranges in limits.items()])
        for (radio, kind), limits in bands.items()
    ]


def condition_blocks(conditions: Conditions) -> list[Block]:
    blocks: list[Block] = [Items("", condition_sentences(conditions))]
    return [*blocks, antenna_table(conditions)] if conditions.antennas else blocks
