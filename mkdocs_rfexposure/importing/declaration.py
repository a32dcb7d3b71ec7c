"""Writes what was understood from a file as a tidy declaration."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..declarations import limits
from ..declarations.loading import Sources, absolute
from ..declarations.problems import BadValue, DeclarationError, Problem, plural, printable
from .found import Found, Settings
from .options import ImportOptions
from .populations import with_populations_joined
from .reading import read_grids
from .understanding import understand

Radios = dict[str, dict[str, Settings]]

_KEY_ORDER = (
    "frequency",
    "band",
    "power",
    "eirp",
    "erp",
    "field_strength",
    "tolerance",
    "measured_power",
    "gain",
)
_ALL_TOGETHER = (
    "All radios count as on together. If some never are, list the sets in `simultaneous`."
)


def read_file(path: Path, options: ImportOptions) -> Found:
    try:
        grids = read_grids(path, options.encoding, options.pages)
    except BadValue as error:
        raise DeclarationError([Problem(path, 0, "", str(error))]) from None
    return understand(path, grids, options)


def declaration_text(
    path: Path, found: Found, options: ImportOptions, unchecked: Sequence[str]
) -> str:
    if found.contradictions:
        raise DeclarationError(found.contradictions)
    identity: Settings = {"name": "", **found.identity}
    identity["name"] = options.name or identity["name"] or path.stem
    if found.rules:
        identity["rules"] = found.rules
    text = "\n".join([_source(path, found), *_lines(identity, _radios(found), unchecked)]) + "\n"
    try:
        Sources(absolute(path), {absolute(path): text.encode(errors="replace")}).device()
    except DeclarationError as error:
        # The lines would be those of a text that nobody has seen.
        raise DeclarationError(Problem(path, 0, p.key, p.message) for p in error.problems) from None
    return text


def _source(path: Path, found: Found) -> str:
    pages = dict.fromkeys(
        page for row in found.rows for page in re.findall(r"^page (\d+)", row.where)
    )
    name = "".join(each if each.isprintable() else "?" for each in path.name)
    place = f", {plural('page', len(pages))} {', '.join(pages)}" if pages else ""
    return f"# Imported from {name}{place}."


def _radios(found: Found) -> Radios:
    radios: Radios = {}
    for row in with_populations_joined(found.rows):
        modes = radios.setdefault(row.radio, {})
        # A report may print a mode again, as under a second rule.
        if modes.get(row.name) != row.settings:
            name, count = row.name, 1
            while name in modes:
                place = f"{row.line}, {count}" if count > 1 else row.line
                name = f"{row.name} (line {place})"
                count += 1
            modes[name] = dict(row.settings)
    return radios


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}"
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


def _not_too_many(entries: Sequence[str]) -> Sequence[str]:
    if len(entries) <= limits.UNCHECKED:
        return entries
    kept = entries[: limits.UNCHECKED - 1]
    return [*kept, f"There are {len(entries) - len(kept)} more, which rfexposure verify lists."]


def _lines(identity: Settings, radios: Radios, unchecked: Sequence[str]) -> Iterator[str]:
    yield from (f"{key} = {_value(value)}" for key, value in identity.items())
    if unchecked:
        yield "# Look into each of these, correct the declaration, and then remove the entry."
        yield "unchecked = ["
        yield from (f"  {_value(printable(entry))}," for entry in _not_too_many(unchecked))
        yield "]"
    yield from _pairs(
        _hoist([mode for modes in radios.values() for mode in modes.values()], ["separation"])
    )
    if len(radios) > 1:
        yield f"# {_ALL_TOGETHER}"
    for radio, modes in radios.items():
        yield f"\n[radios.{radio if re.fullmatch(r'[A-Za-z0-9_-]+', radio) else _value(radio)}]"
        common = (
            "frequency",
            "band",
            "tolerance",
            "gain",
            "cable_loss",
            "duty_cycle",
            "separation",
        )
        yield from _pairs(_hoist(list(modes.values()), common if len(modes) > 1 else ()))
        yield "modes = ["
        for mode, settings in modes.items():
            yield f"  {{ {', '.join([f'name = {_value(mode)}', *_pairs(settings)])} }},"
        yield "]"
