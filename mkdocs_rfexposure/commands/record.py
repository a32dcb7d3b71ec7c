"""`rfexposure record`."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from ..assessment.assessment import assess
from ..declarations import limits
from ..declarations.loading import Loader, absolute, id_problems, is_declaration
from ..declarations.problems import DeclarationError, Problem, quoted, shown_path, suggestion
from ..declarations.records.record_file import record_text
from ..declarations.records.shelves import SHELF, Shelves, shelve
from ..filing.standing import record_of
from ..project import DEFAULTS, nearest_config, read_project
from ..rules import RULE_SETS
from .devices import load_whole


class BadOption(Exception):
    """The message names the option, and says what to give instead."""


def _check_options(rule_id: str, reference: str, day: date) -> None:
    if rule_id not in RULE_SETS:
        raise BadOption(f"--rules: {rule_id!r} is not a rule set. {suggestion(rule_id, RULE_SETS)}")
    if not 0 < len(reference) <= limits.NAME_CHARACTERS or not reference.isprintable():
        raise BadOption(
            f"--reference: give one line of up to {limits.NAME_CHARACTERS} characters, such as "
            "the number of the report or of the grant."
        )
    # It may be tomorrow already where the filing is made.
    if day > date.today() + timedelta(days=1):
        raise BadOption(f"--date: {day} lies in the future. Give the day of the filing.")


def _devices_folder(path: Path) -> Path:
    if config := nearest_config(path.parent):
        folder = read_project(config).devices_dir
        if path.is_relative_to(folder):
            return folder
    usual = (folder for folder in path.parents if folder.name == DEFAULTS["devices_dir"])
    return next(usual, path.parent)


def record(path: Path, rule_id: str, reference: str, day: date) -> Iterator[str]:
    """Writes the record, and gives the lines that tell of it."""
    path, reference = absolute(path), " ".join(reference.split())
    _check_options(rule_id, reference, day)
    # Without its records, so that a new one can follow one that is damaged.
    device = load_whole(Loader(), path)
    folder = _devices_folder(path)
    problems = list(id_problems([path]))
    if not is_declaration(path.relative_to(folder)):
        message = "this is a part, and not a device. Record the device that extends it."
        problems.append(Problem(path, 0, "", message))
    if rule_id not in device.rules:
        message = f"the device is not assessed under {quoted(rule_id)}. Add it, or use one of: "
        problems.append(device.place.at("rules").problem(f"{message}{', '.join(device.rules)}."))
    if problems:
        raise DeclarationError(problems)
    earlier = [name for name, _ in Shelves().records_of(path)]
    assessment, name = assess(device), RULE_SETS[rule_id].name
    made = record_of(device, rule_id, assessment.results_under(rule_id), reference, day.isoformat())
    written = shelve(folder / SHELF / device.id, rule_id, made.date, record_text(made), earlier)
    yield f"Recorded the {name} filing {reference} of {device.name} in {shown_path(written)}."
    if not (verdict := assessment.rule_sets[rule_id].verdict).passes:
        yield f"As recorded, the device does not pass under {name}: its verdict is {verdict}."
    if written not in Shelves().latest(path):
        yield "Another record has a later date, and so that one still counts."
    yield "Keep the file with the declarations, and do not edit it."
