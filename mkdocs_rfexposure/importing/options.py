"""What a table cannot say about itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ImportOptions:
    name: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    radios: tuple[str, ...] = ()
    separation: str | None = None
    gain: str | None = None
    frequency: str | None = None
    tolerance: str | None = None
    power_unit: str | None = None
    frequency_unit: str | None = None
    gain_unit: str | None = None
    columns: tuple[str, ...] = ()
