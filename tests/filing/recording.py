"""Shorthands for recording a filing, and for reading how a device stands against it."""

import sys

import pytest

from mkdocs_rfexposure import assess, load_device
from tests.support import command


def record(path, rules="fcc", reference="R-1", date="2025-03-04"):
    """As without the extra `pdf`, which would make the many tests that record slow."""
    options = "--rules", rules, "--reference", reference, "--date", date
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "typst", None)
        result = command("record", path, *options)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def filed(path, rules="fcc"):
    return assess(load_device(path)).to_dict()["assessments"][rules]["filed"]
