"""Decides which rows share a radio, and names their modes."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...declarations.problems import BadValue, quoted
from ..found import FoundRow
from ..options import ImportOptions
from .finding import text_of
from .mode_row import ModeRow
from .spellings import WIFI, spans_of, technology, wifi_band


def _given_radio(row: ModeRow, options: ImportOptions) -> str:
    """A bare `--radio NAME` takes the rows that nothing else places."""
    return (
        options.radio_for(filter(None, [row.radio, *row.names, row.title]))
        or row.radio
        or next((option for option in options.radios if "=" not in option), "")
    )


def _radio_by_technology(row: ModeRow) -> str:
    spans = spans_of(row.settings)
    kind = technology(row.label, row.title, spans)
    if kind == WIFI:
        return " and ".join(dict.fromkeys(map(wifi_band, spans)))
    return (
        kind
        or next(iter(row.names), "")
        or row.title
        or ("Radio" if row.channel else f"line {row.line}")
    )


def radio_of(row: ModeRow, options: ImportOptions) -> str:
    return _given_radio(row, options) or _radio_by_technology(row)


def grouped(rows: Sequence[ModeRow], options: ImportOptions) -> Iterator[FoundRow]:
    radios = [radio_of(row, options) for row in rows]
    for option in options.radios:
        if "=" in option and option.partition("=")[0] not in radios:
            raise BadValue(
                f"--radio {quoted(option)} takes no row. Give the start of a row's name."
            )
    labels = [
        text_of(
            [
                *(row.names or [row.title]),
                row.channel,
                row.chain if row.chain not in row.label and not row.chain.isdigit() else "",
            ]
        )
        for row in rows
    ]
    counts = Counter(zip(radios, labels, (row.population for row in rows), strict=True))
    for row, radio, label in zip(rows, radios, labels, strict=True):
        frequency = row.settings.get("frequency", row.settings.get("band", ""))
        place = ", ".join(frequency) if isinstance(frequency, tuple) else str(frequency)
        name = (
            label
            if label and (counts[radio, label, row.population] == 1 or place in label)
            else f"{label} {place}".strip()
        )
        own_words = row.label if technology(row.label, "") else text_of([row.title, row.label])
        yield FoundRow(
            row.line, row.where, radio, name, row.settings, row.printed, own_words, row.verdict
        )


def how_grouped(rows: Sequence[ModeRow], options: ImportOptions) -> Iterator[str]:
    counts = Counter(_radio_by_technology(row) for row in rows if not _given_radio(row, options))
    if counts and len(rows) > 1:
        radios = ", ".join(
            f"{quoted(radio)} ({count})" for radio, count in list(counts.items())[:20]
        )
        yield (
            f"Rows were grouped into radios by technology, or else by name: {radios}. A radio "
            "sends one mode at a time, so split any whose modes can be on together. To join "
            "others, pass --radio NAME=START,START."
        )
