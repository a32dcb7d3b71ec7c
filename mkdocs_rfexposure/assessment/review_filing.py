"""The warning that a device has outgrown what a regulator holds."""

from collections.abc import Iterator

from ..declarations.model.device import Device
from ..declarations.values.finding_codes import Code
from ..filing.standing import Standing
from ..rules import RULE_SETS
from .findings import Finding, finding

_REASONS_AT_MOST = 3


def review_filing(device: Device, standing: Standing) -> Iterator[Finding]:
    if not standing.growth:
        return
    record, more = standing.record, len(standing.growth) - _REASONS_AT_MOST
    reasons = standing.growth[:_REASONS_AT_MOST]
    if more > 0:
        reasons = [*reasons, f"and {more} more"]
    cause = (
        f"through {', '.join(standing.labels)}"
        if standing.through
        else "with the same inputs, because the calculation or another market has changed"
    )
    yield finding(
        Code.GROWN_SINCE_FILING,
        device.place,
        f"exposure has grown since the {RULE_SETS[record.rule_id].name} filing {record.reference} "
        f"of {record.date}, {cause} ({'; '.join(reasons)}).",
        "Undo the change, or review it for a new filing and store that with rfexposure record.",
    )
