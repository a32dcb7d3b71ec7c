"""Gains and distances that stand outside a table of power: in a line, or a table of antennas."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...declarations.problems import BadValue
from ...declarations.values import quantities as q
from ...rules.antenna_gain import Span
from ..options import ImportOptions
from .cells import CellReader
from .finding import FoundTable, text_of
from .headings import CHAIN
from .spellings import place_of, ranges_in, spans_of, technologies

_GAIN = re.compile(r"(?i)(?<![\d.,])(?:(?<![\w])[-+−])?\d+(?:[.,]\d+)? ?dB[id]\b(?! ?=)")
_GAIN_AFTER_UNIT = re.compile(r"(?i)\((dB[id])\)[ :=]*([-+−]?\d+(?:[.,]\d+)?)(?![\d.,]| ?dB)")
_DISTANCE = re.compile(
    r"(?i)(?:distance|separation|assessed at|\b[rd] ?=)[^\d.≤<]{0,40}?"
    r"(\d+(?:\.\d+|,\d\d?)? ?[cm]?m)\b(?! ?(?:to|-|and) ?\d)"
)
_TOLERANCE = re.compile(
    r"(?i)^(?!.*(?:gain|uncertain|freq|volt|supply)).*"
    r"toleran[^\d=]{0,60}?(?:±|\+/?-?|: ) ?(\d?\d(?:[.,]\d+)?)"
    r"(?: ?/ ?-[\d.]+)? ?(dB\b|%)"
)
_NOT_TO_A_PERSON = re.compile(
    r"(?i)measur|test distance|between (?:the )?antennas|safe|calculated|V/m"
)


class StatedGain(NamedTuple):
    text: str
    gain: str
    spans: Sequence[Span]
    technologies: Sequence[str]
    chain: str

    def fits(self, technology: str, spans: Sequence[Span], chain: str) -> bool:
        if self.chain and chain and self.chain not in chain.upper():
            return False
        if self.technologies and technology and technology not in self.technologies:
            return False
        return not self.spans or any(own.touches(span) for own in self.spans for span in spans)


def _stated(text: str, gain: str, about: str) -> Iterator[StatedGain]:
    with suppress(BadValue):
        q.read_gain_dbi(gain)
        named = technologies(about)
        spans = ranges_in(about) or (
            spans_of(place_of([about], "" if named else "Wi-Fi")) if len(named) < 2 else []
        )
        chain = "".join(next(iter(CHAIN.findall(about)), ())).upper()
        yield StatedGain(
            text, re.sub(r"(?<=\d) ?(?=[dD])", " ", gain.replace(",", ".")), spans, named, chain
        )


def gains_in_text(text: str) -> Iterator[StatedGain]:
    if (
        len(text) > 500
        or not re.search(r"(?i)gain|antenna|\bant\b", text)
        or re.search(r"(?i)dBd ?=|exceed|greater than", text)
    ):
        return
    plain = _GAIN_AFTER_UNIT.sub(r"\2 \1", text)
    parts = re.split(r";|, ", plain)
    is_listed = len(_GAIN.findall(plain)) > 1 and all(
        len(_GAIN.findall(part)) < 2 for part in parts
    )
    for part in parts if is_listed else [plain]:
        gains = _GAIN.findall(part)
        for gain in gains:
            # Several gains in one phrase cannot be told apart, so each may be any row's.
            yield from _stated(text, gain, _GAIN.sub("", part) if len(gains) == 1 else "")


def gains_in_table(table: FoundTable, options: ImportOptions) -> Iterator[StatedGain]:
    reader = CellReader(options, (), table.grid.delimiter)
    columns = table.header.columns
    for _, cells in table.rows:
        words = [
            f"{c.cell(cells)} {c.unit}"
            if c.role == "frequency"
            else f"Ant {c.cell(cells)}"
            if c.role == "chain"
            else c.cell(cells)
            for c in columns
            if c.role != "gain"
        ]
        for column in (c for c in columns if c.role == "gain" and c.cell(cells)):
            cell = column.cell(cells)
            about = text_of([*words, column.variant, column.chain and f"Ant {column.chain}"])
            if _GAIN.search(cell):
                yield from gains_in_text(
                    f"gain {cell}"
                    if ranges_in(cell) or technologies(cell)
                    else f"gain {cell} {about}"
                )
            else:
                with suppress(BadValue):
                    yield from _stated(text_of(cells), reader.quantity(cell, column), about)


def tolerances_in(lines: Iterable[str]) -> list[str]:
    found = (_TOLERANCE.findall(text[:500]) for text in lines)
    return [f"{number.replace(',', '.')} {unit}" for each in found for number, unit in each]


def distances_in(lines: Iterable[str]) -> list[str]:
    """Each once, the least first."""
    found = {}
    for text in lines:
        for distance in [] if _NOT_TO_A_PERSON.search(text) else _DISTANCE.findall(text[:500]):
            distance = distance.replace(",", ".")
            with suppress(BadValue):
                found[q.DISTANCE.read(distance)] = re.sub(
                    r"(?<=\d) ?(?=[a-z])", " ", distance.lower()
                )
    return [found[distance_cm] for distance_cm in sorted(found)]
