"""Shorthands for writing declarations and running the product on them."""

import json
from pathlib import Path

from click.testing import CliRunner

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.cli import main
from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.declarations.values.keys import schema_text

REPOSITORY = Path(__file__).parents[1]
ORACLE_RULES = ["fcc", "fcc-d01", "ised", "ised-5", "eu"]
"""Those that tests/graph/oracle.py works out on its own."""
ALL_RULES = [*ORACLE_RULES, "uk", "au", "nz", "jp"]
MODE = {"name": "main", "frequency": "2450 MHz", "power": "10 mW", "gain": "0 dBi"}


def _toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(_toml_pairs(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _toml_pairs(table):
    return [f"{_toml_value(k)} = {_toml_value(v)}" for k, v in table.items() if v is not None]


def toml(declaration):
    """The text of a declaration given as a dict. A key set to None is left out."""
    return (
        declaration if isinstance(declaration, str) else "\n".join(_toml_pairs(declaration)) + "\n"
    )


def json_schema():
    return json.loads(schema_text())


def radio(**mode):
    return {"modes": [MODE | mode]}


def device(separation="20 cm", rules=None, radios=None, **mode):
    """One radio `tx` with one mode `main`, unless `radios` are given."""
    radios = radios or {"tx": radio(**mode)}
    return {"name": "Test device", "separation": separation, "rules": rules, "radios": radios}


def load(declaration):
    path = Path("device.toml").absolute()
    data = declaration if isinstance(declaration, bytes) else toml(declaration).encode()
    return Sources(path, {path: data}).device()


def assessed(declaration):
    return assess(load(declaration))


def mode_result(rule="fcc", separation="20 cm", **mode):
    return assessed(device(separation, [rule], **mode)).rule_sets[rule].modes[0]


def write(folder, files):
    """`files` maps a relative path to text, bytes or a declaration."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else toml(content).encode())
    return folder


def command(*arguments):
    """Runs `rfexposure` in this process. An exception is never turned into an exit code."""
    return CliRunner().invoke(
        main, [str(argument) for argument in arguments], catch_exceptions=False
    )
