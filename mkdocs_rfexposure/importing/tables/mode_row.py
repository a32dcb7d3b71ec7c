"""One row of a table, on its way to becoming a mode."""

from dataclasses import dataclass, field

from ..found import Printed, Settings
from .finding import text_of

Fault = tuple[int, str, str]
"""A line, a heading and a message."""


@dataclass
class ModeRow:
    line: int
    where: str
    radio: str
    """As a column names it."""
    names: list[str]
    channel: str
    chain: str
    title: str
    above: list[str]
    headings: dict[str, str]
    """Of the columns that were read, by key."""
    settings: Settings = field(default_factory=dict)
    copied_from: dict[str, "ModeRow"] = field(default_factory=dict)
    """For each blank cell that was filled in, the row that gave its value."""
    printed: list[Printed] = field(default_factory=list)
    verdict: str = ""
    population: str = ""
    total: str = ""
    """The power of all chains, where the table gives it."""
    is_shared: bool = False
    is_per_chain: bool = False
    added: int = 0
    """How many chains were added up."""

    @property
    def label(self) -> str:
        return text_of([self.radio, *self.names, self.channel])
