"""How a device stands against its filings, as `check` and `diff` say it."""

from dataclasses import dataclass

from ..declarations.model.device import Device
from ..declarations.model.resolved_inputs import CONTAINS
from ..declarations.problems import shown_path
from ..filing.snapshot import Difference
from ..filing.standing import STATUS_WORDS, Standing
from ..history.wording import grouped
from ..rules import RULE_SETS
from .devices import unpublished_parts


@dataclass(frozen=True)
class ShownStanding:
    standing: Standing
    headline: str
    changes: list[Difference]

    @property
    def changed_inputs(self) -> list[str]:
        # No count of modes is given: "all modes" would be unclear where some have come or gone.
        return [f"{what}: {before} -> {after}" for what, before, after in grouped(self.changes, 0)]

    @property
    def next_steps(self) -> list[str]:
        likely, stale = self.standing.likely, ", ".join(self.standing.stale)
        return [likely.text, f"Now out of date: {stale}."] if likely else []


def shown_standing(device: Device, standing: Standing, *, skip_drafts: bool) -> ShownStanding:
    record, unpublished = standing.record, unpublished_parts(device) if skip_drafts else set()
    files = ", ".join(
        dict.fromkeys(
            file.label if file.path in unpublished else f"{file.label} ({shown_path(file.path)})"
            for file in standing.through
        )
    )
    headline = (
        f"{RULE_SETS[record.rule_id].name} filing {record.reference} of {record.date}: "
        f"{STATUS_WORDS[standing.status]}{f', through {files}' if files else ''}"
    )
    # A record lists the ids of drafts among those of its other parts, and marks none of them.
    changes = [each for each in standing.changes if not (skip_drafts and each.name == CONTAINS)]
    return ShownStanding(standing, headline, changes)
