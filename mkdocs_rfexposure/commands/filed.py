"""How a device stands against its filings, as `check` and `diff` say it."""

from ..declarations.problems import shown_path
from ..filing.standing import STATUS_WORDS, Standing
from ..history.wording import grouped
from ..rules import RULE_SETS


def headline(standing: Standing) -> str:
    record = standing.record
    files = ", ".join(f"{file.label} ({shown_path(file.path)})" for file in standing.through)
    return (
        f"{RULE_SETS[record.rule_id].name} filing {record.reference} of {record.date}: "
        f"{STATUS_WORDS[standing.status]}{f', through {files}' if files else ''}"
    )


def changed_inputs(standing: Standing) -> list[str]:
    # No count of modes is given: "all modes" would be unclear where some have come or gone.
    return [f"{what}: {before} -> {after}" for what, before, after in grouped(standing.changes, 0)]
