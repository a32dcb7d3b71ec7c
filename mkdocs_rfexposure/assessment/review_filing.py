"""The warnings that a device is no longer what a regulator holds."""

from collections.abc import Iterator

from ..declarations.model.device import Device
from ..declarations.values.finding_codes import Code
from ..filing.standing import Standing
from ..rules import RULE_SETS
from .findings import Finding, finding

_REASONS_AT_MOST = 3


def review_filing(device: Device, standing: Standing) -> Iterator[Finding]:
    record = standing.record
    filing = f"the {RULE_SETS[record.rule_id].name} filing {record.reference} of {record.date}"
    if standing.growth:
        yield _grown(device, standing, filing)
    if standing.is_unrevised:
        yield finding(
            Code.REPORT_NOT_REVISED,
            device.place,
            f"the device is not as in {filing}, and its report has no later date, so its PDF "
            "names no signer.",
            "Under [report], add a revision with a later date, written as YYYY-MM-DD, or undo the "
            "change.",
        )


def _grown(device: Device, standing: Standing, filing: str) -> Finding:
    more = len(standing.growth) - _REASONS_AT_MOST
    reasons = standing.growth[:_REASONS_AT_MOST]
    if more > 0:
        reasons = [*reasons, f"and {more} more"]
    cause = (
        f"through {', '.join(standing.labels)}"
        if standing.through
        else "with the same inputs, because the calculation or another market has changed"
    )
    return finding(
        Code.GROWN_SINCE_FILING,
        device.place,
        f"exposure has grown since {filing}, {cause} ({'; '.join(reasons)}).",
        "Undo the change, or review it for a new filing and store that with rfexposure record.",
    )
