"""`rfexposure diff`, and its three forms of report."""

import json
from collections.abc import Iterator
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
from ..project import nearest_config, read_project
from .columns import aligned
from .devices import declarations_in, is_draft, load_whole
from .filed import ShownStanding, shown_standing

DIFF_FORMAT = 1
_NOTHING = "No device is affected."
_AGAINST_FILINGS = "Against what was filed"


class Changes(NamedTuple):
    devices: list[DeviceChange]
    filed: dict[str, dict[str, ShownStanding]]
    """By id and rule set, for every device with a record, whether or not it is affected."""


def default_scope() -> Path:
    if config := nearest_config(Path.cwd()):
        return read_project(config).devices_dir
    return Path("devices") if Path("devices").is_dir() else Path()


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
    filed = {
        device.id: {
            rule_id: shown_standing(device, standing, skip_drafts=skip_drafts)
            for rule_id, standing in assess(device).filed.items()
        }
        for device in devices
        if device.records
    }
    return Changes(changes, {i: standings for i, standings in filed.items() if standings})


def _filings(found: Changes) -> Iterator[tuple[str, list[str]]]:
    for device_id, standings in found.filed.items():
        for shown in standings.values():
            yield f"{device_id}: {shown.headline}", [*shown.changed_inputs, *shown.standing.growth]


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
        yield ""
    yield f"{len(changes)} {plural('device', len(changes))} affected." if changes else _NOTHING
    if found.filed:
        yield f"\n{_AGAINST_FILINGS}:"
    for line, details in _filings(found):
        yield printable(f"  {line}")
        yield from (printable(f"    {detail}") for detail in details)


def as_markdown(found: Changes) -> Iterator[str]:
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
    if not changes:
        yield f"{_NOTHING}\n" if found.filed else _NOTHING
    if found.filed:
        yield f"### {_AGAINST_FILINGS}\n"
    for line, details in _filings(found):
        yield f"- {literal(line)}"
        yield from (f"    - {literal(detail.replace(' -> ', ' → '))}" for detail in details)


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
            "review": {"message": REVIEW.rstrip(":") + ".", "reasons": change.comparison.growth}
            if change.comparison.growth
            else None,
            "filed": filed.get(change.id),
        }
        for change in found.devices
    ]
    yield json.dumps({"format": DIFF_FORMAT, "devices": devices, "filed": filed}, indent=2)


REPORTS = {"text": as_text, "markdown": as_markdown, "json": as_json}
