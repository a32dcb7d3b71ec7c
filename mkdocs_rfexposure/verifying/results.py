"""What recalculating a report has shown."""

from dataclasses import dataclass, field

from ..importing.found import Printed

BESIDE_THE_DIGITS = 0.005
"""Room for π = 3.14, 30/377 for 1/4π, and 1.64 for 2.15 dB."""
_EXPOSURE = ("tune_up", "power", "mean_power", "eirp", "erp", "density", "field", "index", "ratio")


@dataclass
class FigureCheck:
    printed: Printed
    recalculated: float
    """In the printed unit."""
    follows: bool
    cause: str = ""

    @property
    def is_higher(self) -> bool:
        """The report shows more exposure than its inputs, as they were read, can give."""
        is_exposure = self.printed.quantity in (*_EXPOSURE, "gain", "distance")
        return is_exposure and not self.follows and self.printed.value > self.recalculated

    @property
    def figures(self) -> tuple[str, str]:
        """The printed one with its own digits, and the recalculated one with at least as many."""
        decimals = len(f"{self.printed.last_digit:.12f}".rstrip("0").partition(".")[2])
        exact, short = f"{self.recalculated:.{decimals}f}", f"{self.recalculated:.4g}"
        longer = exact if "e" in short or len(exact) > len(short) else short
        return f"{self.printed.value:.{decimals}f}", longer


@dataclass
class CheckedRow:
    """A row of a table, or a sum in the text."""

    where: str
    name: str
    checks: list[FigureCheck]
    passes_as_printed: bool = True
    passes: bool | None = None
    """None if the row lacks an input that its verdict needs."""
    rules: str = ""
    method: str = ""
    notes: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)

    @property
    def slips(self) -> list[FigureCheck]:
        return [check for check in self.checks if not check.follows]

    @property
    def verdict_changes(self) -> bool:
        return self.passes is not None and self.passes != self.passes_as_printed


@dataclass
class Verification:
    rows: list[CheckedRow]
    notes: list[str]
    unchecked: list[str]
    is_incomplete: bool
    """An input is lacking, or something in the file was not understood."""

    @property
    def count(self) -> int:
        return sum(len(row.checks) for row in self.rows)

    @property
    def slips(self) -> list[tuple[CheckedRow, FigureCheck]]:
        return [(row, check) for row in self.rows for check in row.slips]

    @property
    def follows(self) -> bool:
        return not self.slips and not any(row.verdict_changes for row in self.rows)
