"""`rfexposure diff`, and its three forms of report."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..assessment.assessment import assess
from ..declarations.ids import id_of
from ..declarations.loading import Loader, absolute
from ..declarations.problems import DeclarationError, plural, printable
from ..declarations.records.shelves import Shelves
from ..history.diff import DeviceChange, changed_devices
from ..history.git import GitError, repository_meant
from ..history.wording import REVIEW, grouped
from ..pages.markdown_text import literal
from ..rules import RULE_SETS
from . import status
from .columns import aligned
from .devices import declarations_in, is_draft, load_whole
from .filed import ShownStanding, shown_standing

DIFF_FORMAT = 1
_NOTHING = "No device is affected."
_AGAINST_FILINGS = "Against what was filed"
_SUMMARY_BYTES = 1_000_000
"""GitHub refuses a step's summary of over 1 MiB."""
_CUT = "\n*The rest is left out for its length. Run `rfexposure diff` for all of it.*\n"


class Changes(NamedTuple):
    devices: list[DeviceChange]
    filed: dict[str, dict[str, ShownStanding]]
    """By id and rule set, for every device with a record, whether or not it is affected."""
    status: list[status.StatusLine]
    """These are for the devices that are affected or have a record."""


def find_changes(revision: str, scope: Path, *, skip_drafts: bool = False) -> Changes:
    scope = absolute(scope)
    paths, problems = declarations_in([scope] if scope.exists() else [], skip_drafts=skip_drafts)
    drafts = {path for path in paths if skip_drafts and is_draft(path)}
    loader, devices = Loader(records=Shelves().latest), []
    for path in (path for path in paths if path not in drafts):
        try:
            devices.append(load_whole(loader, path, skip_drafts=skip_drafts))
        except DeclarationError as error:
            problems += error.problems
    if problems:
        raise DeclarationError(problems)
    folder = next(folder for folder in (scope, *scope.parents) if folder.is_dir())
    skipped = set(map(id_of, drafts)) if skip_drafts else None
    with repository_meant(folder, revision) as repository:
        changes = changed_devices(repository, revision, scope, devices, skipped)
    if not changes and not scope.exists():
        raise GitError(f"{scope.name} is neither in the working tree nor in that revision")
    affected, filed, lines = {change.id for change in changes}, {}, []
    for device in (device for device in devices if device.records or device.id in affected):
        assessment = assess(device)
        lines += status.status_lines(assessment)
        filed[device.id] = {
            rule_id: shown_standing(device, standing, skip_drafts=skip_drafts)
            for rule_id, standing in assessment.filed.items()
        }
    return Changes(changes, {i: standings for i, standings in filed.items() if standings}, lines)


def _filings(found: Changes) -> Iterator[tuple[str, list[str]]]:
    for device_id, standings in found.filed.items():
        for shown in standings.values():
            yield (
                f"{device_id}: {shown.headline}",
                [*shown.changed_inputs, *shown.standing.growth, *shown.next_steps],
            )


def _routes(change: DeviceChange, found: Changes) -> Iterator[str]:
    """Where there is a record, the route from that is the one that counts."""
    for rule_id, likely in change.comparison.routes.items():
        if rule_id not in found.filed.get(change.id, ()):
            yield f"{RULE_SETS[rule_id].name}, if the earlier version was filed. {likely.text}"


def _headline(change: DeviceChange) -> str:
    before, after = change.verdict_before, change.verdict_after
    if change.status != "changed":
        status = f"{change.status} ({change.reason})" if change.reason else change.status
        return f"{status}, {after}" if after else status
    return f"still {after}" if before == after else f"{before} -> {after}"


def _lines(change: DeviceChange) -> list[tuple[str, str, str]]:
    comparison = change.comparison
    return [
        *grouped(comparison.inputs, change.mode_count),
        *grouped(comparison.results, change.mode_count),
    ]


def as_text(found: Changes) -> Iterator[str]:
    changes = found.devices
    for change in changes:
        yield printable(f"{change.id} ({change.name}): {_headline(change)}")
        rows = [(what, f"{before} -> {after}") for what, before, after in _lines(change)]
        yield from (f"  {line}" for line in aligned(rows))
        if change.comparison.growth:
            yield f"  {REVIEW}"
            yield from (printable(f"  - {reason}") for reason in change.comparison.growth)
            yield from (printable(f"  {route}") for route in _routes(change, found))
        yield ""
    yield f"{len(changes)} {plural('device', len(changes))} affected." if changes else _NOTHING
    if found.filed:
        yield f"\n{_AGAINST_FILINGS}:"
    for line, details in _filings(found):
        yield printable(f"  {line}")
        yield from (printable(f"    {detail}") for detail in details)
    if found.status:
        yield ""
        yield from status.as_text(found.status)


def _up_to(most_bytes: int, lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        if (most_bytes := most_bytes - len(line.encode()) - 1) < 0:
            yield _CUT
            return
        yield line


def as_markdown(found: Changes) -> Iterator[str]:
    """The closing table gets its room first, as it is the short answer."""
    table = ["\n### Status\n", *status.as_markdown(found.status)] if found.status else []
    closing = list(_up_to(_SUMMARY_BYTES // 2, table))
    yield from _up_to(_SUMMARY_BYTES - len("\n".join(closing).encode()), _details(found))
    yield from closing


def _details(found: Changes) -> Iterator[str]:
    changes = found.devices
    yield "## RF exposure changes\n"
    for change in changes:
        yield (
            f"### {literal(change.name)} ({literal(change.id)}): "
            f"{literal(_headline(change).replace('->', '→'))}\n"
        )
        if lines := _lines(change):
            yield "| What | Before | After |\n|---|---|---|"
            yield from (f"| {' | '.join(map(literal, line))} |" for line in lines)
            yield ""
        if change.comparison.growth:
            yield f"**{REVIEW}**\n"
            yield from (f"- {literal(reason)}" for reason in change.comparison.growth)
            yield ""
            yield from (f"{literal(route)}\n" for route in _routes(change, found))
    if not changes:
        yield f"{_NOTHING}\n" if found.filed else _NOTHING
    if found.filed:
        yield f"### {_AGAINST_FILINGS}\n"
    for line, details in _filings(found):
        yield f"- {literal(line)}"
        yield from (f"    - {literal(detail.replace(' -> ', ' → '))}" for detail in details)


def _review_message(change: DeviceChange) -> str:
    clauses = dict.fromkeys(each.route.clause for each in change.comparison.routes.values())
    cited = "; ".join(filter(None, clauses))
    return REVIEW.rstrip(":") + (f" ({cited})." if cited else ".")


def as_json(found: Changes) -> Iterator[str]:
    filed = {
        device_id: {
            rule_id: shown.standing.to_dict() | {"inputs": list(map(vars, shown.changes))}
            for rule_id, shown in standings.items()
        }
        for device_id, standings in found.filed.items()
    }
    devices = [
        {
            "id": change.id,
            "name": change.name,
            "status": change.status,
            "reason": change.reason or None,
            "verdict": {"before": change.verdict_before, "after": change.verdict_after},
            "worse": change.comparison.is_worse,
            "inputs": [vars(difference) for difference in change.comparison.inputs],
            "results": [vars(difference) for difference in change.comparison.results],
            "review": {
                "message": _review_message(change),
                "reasons": change.comparison.growth,
                "routes": {i: each.route.id for i, each in change.comparison.routes.items()},
            }
            if change.comparison.growth
            else None,
            "filed": filed.get(change.id),
        }
        for change in found.devices
    ]
    yield json.dumps({"format": DIFF_FORMAT, "devices": devices, "filed": filed}, indent=2)


REPORTS = {"text": as_text, "markdown": as_markdown, "json": as_json}
