"""A report for the public and for workers prints each mode twice. A declaration has it once."""

from collections.abc import Sequence
from dataclasses import replace

from .found import FoundRow


def _mode_of(row: FoundRow) -> tuple[object, ...]:
    shared = {k: v for k, v in row.settings.items() if k not in ("population", "separation")}
    return row.radio, row.name, shared


def with_populations_joined(rows: Sequence[FoundRow]) -> Sequence[FoundRow]:
    """The rows as they are, unless every mode is there for both."""
    workers = [row for row in rows if row.settings.get("population") == "occupational"]
    public = [row for row in rows if "population" not in row.settings]
    if not workers or list(map(_mode_of, public)) != list(map(_mode_of, workers)):
        return rows
    joined = []
    for row, twin in zip(public, workers, strict=True):
        separation = {
            "general": str(row.settings["separation"]),
            "occupational": str(twin.settings["separation"]),
        }
        joined.append(replace(row, settings=row.settings | {"separation": separation}))
    return joined
