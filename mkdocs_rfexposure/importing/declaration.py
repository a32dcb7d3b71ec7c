"""Groups a table's modes into radios, and writes them as a tidy declaration."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ..declarations.loading import Sources, absolute
from ..declarations.problems import BadValue, DeclarationError, Problem, quoted, suggestion
from ..declarations.values import quantities as q
from ..declarations.values.keys import SOLVE_SEPARATION
from ..declarations.values.readers import read_name
from ..rules.inputs import SOLVE_GAIN
from .document import Grid
from .headings import Header, chosen_columns, find_header
from .options import ImportOptions
from .reading import read_grids
from .rows import ModeRow, Settings, TableReader

Radios = dict[str, dict[str, Settings]]

_OPTION_READERS: dict[str, Callable[[str], object]] = {
    "name": read_name,
    "frequency": q.read_span,
    "tolerance": q.read_tolerance_db,
    "gain": lambda text: text == SOLVE_GAIN or q.read_gain_dbi(text),
    "separation": lambda text: text == SOLVE_SEPARATION or q.DISTANCE.read(text),
}
_KEY_ORDER = ("frequency", "band", "power", "eirp", "erp", "tolerance", "measured_power", "gain")
_ALL_TOGETHER = (
    "All radios count as on together. If some never are, list the sets in `simultaneous`."
)
_OWN_RADIOS = (
    "The table does not say which modes share a radio, so rows of one name became one radio, which "
    "sends one mode at a time. Split any whose modes can be on together. To join others, pass "
    "--radio NAME=START,START."
)


def import_declaration(path: Path, options: ImportOptions) -> tuple[str, list[str]]:
    """The declaration's text, and remarks on how the table was read."""
    try:
        _check_options(options)
        grid, header = _table(read_grids(path, options.encoding), options)
        reader = TableReader(path, grid, header, options)
        rows = reader.modes()
        radios = _radios(rows, options)
    except BadValue as error:
        raise DeclarationError([Problem(path, 0, "", str(error))]) from None
    text = "\n".join(_lines(options.name or path.stem, radios)) + "\n"
    try:
        Sources(absolute(path), {absolute(path): text.encode(errors="replace")}).device()
    except DeclarationError as error:
        # The lines would be those of a text that nobody has seen.
        raise DeclarationError(Problem(path, 0, p.key, p.message) for p in error.problems) from None
    ungrouped = len(rows) > 1 and not options.radios and "radio" not in header.roles
    return text, [*reader.remarks(), *[_OWN_RADIOS] * ungrouped]


def _check_options(options: ImportOptions) -> None:
    for key, read in _OPTION_READERS.items():
        try:
            if (text := getattr(options, key)) is not None:
                read(text)
        except BadValue as error:
            raise BadValue(f"--{key}: {error}") from None
    for option in options.radios:
        if not option.partition("=")[0].strip():
            raise BadValue(f"--radio {quoted(option)} names no radio. Write NAME=START,START.")


def _table(grids: list[Grid], options: ImportOptions) -> tuple[Grid, Header]:
    names = [grid.name for grid in grids if grid.name]
    if options.sheet and options.sheet not in names:
        raise BadValue(
            f"there is no sheet {quoted(options.sheet)}. {suggestion(options.sheet, names)}"
        )
    chosen = chosen_columns(options.columns)
    wanted = (grid for grid in grids if options.sheet in (None, grid.name))
    tables = [(grid, header) for grid in wanted if (header := find_header(grid, chosen))]
    if not tables:
        raise BadValue(
            "no header row with figures under it was found. It needs a power column, such as "
            '"Power (dBm)", and one such '
            'as "Frequency (MHz)". Name other headings with --column "power=HEADING".'
        )
    if names and len(tables) > 1:
        sheets = ", ".join(quoted(grid.name) for grid, _ in tables)
        raise BadValue(f"several sheets hold a table: {sheets}. Choose one with --sheet.")
    grid, header = max(tables, key=lambda table: len(table[1].roles))
    if grid.open_quote_line:
        raise BadValue(
            f"a quote in line {grid.open_quote_line} is not closed, and takes in the rows below. "
            "Remove it."
        )
    headings = {
        column.heading.casefold(): column.heading for column in header.columns if column.heading
    }
    for heading in chosen.keys() - headings.keys():
        raise BadValue(
            f"there is no column {quoted(heading)}. {suggestion(heading, headings.values())}"
        )
    return grid, header


def _radio_of(row: ModeRow, options: ImportOptions) -> str:
    """A bare `--radio NAME` takes the rows that nothing else places."""
    return (
        options.radio_for(row.labels.values())
        or row.labels.get("radio")
        or next((option for option in options.radios if "=" not in option), None)
        or next(iter(row.labels.values()), f"line {row.line}")
    )


def _radios(rows: Sequence[ModeRow], options: ImportOptions) -> Radios:
    named = []
    for row in rows:
        frequency = row.settings.get("frequency", "")
        where = frequency if isinstance(frequency, str) else ", ".join(frequency)
        label = " ".join(
            dict.fromkeys(text for role, text in row.labels.items() if role != "radio")
        )
        named.append((_radio_of(row, options), label, where, row))
    for option in options.radios:
        name = option.partition("=")[0]
        if "=" in option and all(radio != name for radio, *_ in named):
            raise BadValue(
                f"--radio {quoted(option)} takes no row. Give the start of a row's name."
            )
    counts = Counter((radio, label) for radio, label, _, _ in named)
    radios: Radios = {}
    for radio, label, where, row in named:
        modes = radios.setdefault(radio, {})
        name = label if label and counts[radio, label] == 1 else f"{label} {where}".strip()
        name = name or f"line {row.line}"
        modes[f"{name} (line {row.line})" if name in modes else name] = row.settings
    return radios


def _value(value: str | tuple[str, ...]) -> str:
    # JSON's strings and lists are valid TOML.
    return json.dumps(value, ensure_ascii=False)


def _pairs(settings: Settings) -> list[str]:
    keys = sorted(settings, key=lambda key: (*_KEY_ORDER, key).index(key))
    return [f"{key} = {_value(settings[key])}" for key in keys]


def _hoist(modes: Sequence[Settings], keys: Sequence[str]) -> Settings:
    """Takes what all modes agree on out of them."""
    shared = {
        k: modes[0][k]
        for k in keys
        if k in modes[0] and all(m.get(k) == modes[0][k] for m in modes)
    }
    for mode in modes:
        for key in shared:
            del mode[key]
    return shared


def _lines(name: str, radios: Radios) -> Iterator[str]:
    yield f"name = {_value(name)}"
    yield from _pairs(
        _hoist([mode for modes in radios.values() for mode in modes.values()], ["separation"])
    )
    if len(radios) > 1:
        yield f"# {_ALL_TOGETHER}"
    for radio, modes in radios.items():
        yield f"\n[radios.{radio if re.fullmatch(r'[A-Za-z0-9_-]+', radio) else _value(radio)}]"
        common = ("frequency", "tolerance", "gain", "cable_loss", "duty_cycle", "separation")
        yield from _pairs(_hoist(list(modes.values()), common if len(modes) > 1 else ()))
        yield "modes = ["
        for mode, settings in modes.items():
            yield f"  {{ {', '.join([f'name = {_value(mode)}', *_pairs(settings)])} }},"
        yield "]"
