"""Shorthands for recording a filing, and for reading how a device stands against it."""

from mkdocs_rfexposure import assess, load_device
from tests.support import command


def record(path, rules="fcc", reference="R-1", date="2025-03-04"):
    result = command("record", path, "--rules", rules, "--reference", reference, "--date", date)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def filed(path, rules="fcc"):
    return assess(load_device(path)).to_dict()["assessments"][rules]["filed"]
