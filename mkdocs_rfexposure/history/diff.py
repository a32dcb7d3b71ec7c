"""The devices that differ between a git revision and the working tree."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ..assessment.assessment import assess
from ..declarations.ids import id_of
from ..declarations.loading import Loader, is_declaration, is_hidden
from ..declarations.model.device import Device
from ..declarations.problems import DeclarationError, shown_path
from .comparison import Comparison, compare, is_same_product, result_differences
from .drafts import unpublished_files, without_drafts
from .git import DistrustedRepository, GitError, Repository, moved_from


@dataclass(frozen=True)
class DeviceChange:
    id: str
    name: str
    status: Literal["changed", "added", "removed", "unreadable before"]
    verdict_before: str | None
    verdict_after: str | None
    comparison: Comparison
    mode_count: int
    reason: str = ""
    """Why it could not be read before, or that it came or went as a draft."""


def changed_devices(
    repository: Repository,
    revision: str,
    scope: Path,
    devices: Sequence[Device],
    skipped_drafts: Collection[str] | None = None,
) -> list[DeviceChange]:
    """`devices` are those of the working tree in `scope`, which is a file or a folder.

    With `skipped_drafts`, the ids of the working tree's drafts, neither side has a draft.
    """
    commit = repository.commit_id(revision)
    files = repository.declarations(commit)

    def read(path: Path) -> bytes:
        return (
            repository.read(files[path])
            if path in files
            else repository.read_in_submodule(commit, path)
        )

    paths = {
        id_of(path): path
        for path in (*files, *_in_submodules(repository, commit, scope))
        if path == scope or (path.is_relative_to(scope) and is_declaration(path.relative_to(scope)))
    }
    new = {device.id: device for device in devices}
    for device_id in new.keys() - paths.keys():
        moved = moved_from(new[device_id].path, files)
        if moved and is_declaration(moved.relative_to(repository.top)):
            paths[device_id] = moved
    loader = Loader(read=read)
    old: dict[str, Device | DeclarationError] = {}
    reasons = dict.fromkeys(skipped_drafts or (), "now a draft")
    for device_id, path in paths.items():
        unpublished = set() if skipped_drafts is None else unpublished_files(path, read)
        if path in unpublished:
            reasons[device_id] = "no longer a draft"
            continue
        try:
            old[device_id] = loader.device(path)
        except DeclarationError as error:
            # What could not be read was not published, so a draft by that id has nothing to end.
            if device_id not in (skipped_drafts or ()):
                old[device_id] = DeclarationError(without_drafts(error.problems, unpublished, path))
    changes = [_change(*pair) for pair in _pairs(old, new, reasons)]
    for change in changes if skipped_drafts is not None else ():
        if change.id in new:
            change.comparison.leave_out_drafts_of(new[change.id])
    return [
        replace(c, reason=reasons.get(c.id, c.reason))
        for c in changes
        if c.status != "changed" or c.comparison.inputs or c.comparison.results
    ]


def _in_submodules(repository: Repository, commit: str, scope: Path) -> Iterator[Path]:
    """The TOML files of the submodules that hold `scope` or lie in it, as a commit records them."""
    for folder, recorded in repository.submodules(commit).items():
        holds_scope = scope.is_relative_to(folder)
        lies_in_scope = folder.is_relative_to(scope) and not any(
            map(is_hidden, folder.relative_to(scope).parts)
        )
        if not (holds_scope or (lies_in_scope and (folder / ".git").exists())):
            continue
        try:
            yield from Repository(folder).declarations(recorded)
        except DistrustedRepository:
            raise
        except GitError:
            raise GitError(
                f"the submodule {shown_path(folder)} lacks the commit {recorded[:12]}, which that "
                "revision records. Check it out with its whole history"
            ) from None


def _pairs(
    old: Mapping[str, Device | DeclarationError], new: Mapping[str, Device], drafts: Collection[str]
) -> Iterator[tuple[str, Device | DeclarationError | None, Device | None]]:
    """By id, and a renamed file by its identity. A draft on one side is no renamed file."""
    gone = {
        i: device
        for i, device in old.items()
        if i not in new and i not in drafts and isinstance(device, Device)
    }
    renamed = {}
    for device_id in sorted(new.keys() - old.keys() - set(drafts)):
        if old_id := next((i for i, d in gone.items() if is_same_product(d, new[device_id])), None):
            renamed[device_id] = gone.pop(old_id)
    replaced = {device.id for device in renamed.values()}
    for device_id in sorted({*old, *new} - replaced):
        yield device_id, old.get(device_id) or renamed.get(device_id), new.get(device_id)


def _change(
    device_id: str, old: Device | DeclarationError | None, new: Device | None
) -> DeviceChange:
    before, after = (assess(side) if isinstance(side, Device) else None for side in (old, new))
    reason = str(old.problems[0]) if isinstance(old, DeclarationError) else ""
    known = after or before
    return DeviceChange(
        device_id,
        known.device.name if known else device_id,
        "removed"
        if not after
        else "changed"
        if before
        else "unreadable before"
        if reason
        else "added",
        before.verdict.value if before else None,
        after.verdict.value if after else None,
        compare(before, after, with_address=True)
        if before and after
        else Comparison(results=result_differences(before, after)),
        len(known.device.modes) if known else 0,
        reason,
    )
