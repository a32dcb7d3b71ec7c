"""The devices that differ between a git revision and the working tree."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..assessment.assessment import Assessment, assess
from ..declarations.device import Device
from ..declarations.loading import Loader, is_declaration
from ..declarations.problems import DeclarationError
from .comparison import Comparison, compare, result_differences
from .git import Repository


@dataclass(frozen=True)
class DeviceChange:
    id: str
    name: str
    status: Literal["changed", "added", "removed", "unreadable before"]
    verdict_before: str | None
    verdict_after: str | None
    comparison: Comparison
    mode_count: int


def changed_devices(
    repository: Repository, revision: str, scope: Path, devices: Sequence[Device]
) -> list[DeviceChange]:
    """`devices` are those of the working tree in `scope`, which is a file or a folder."""
    files = repository.declarations(repository.commit_id(revision))

    def read(path: Path) -> bytes:
        if not path.is_relative_to(repository.top):
            raise FileNotFoundError(0, "it is outside the repository")
        return repository.read(files.get(path, "missing"))

    old_paths = {
        path.stem: path
        for path in files
        if path == scope or (path.is_relative_to(scope) and is_declaration(path.relative_to(scope)))
    }
    for device in devices:
        # A device that has moved into the scope is not new.
        moved = (
            p
            for p in files
            if p.stem == device.id and is_declaration(p.relative_to(repository.top))
        )
        if device.id not in old_paths and (
            path := next((p for p in moved if not p.exists()), None)
        ):
            old_paths[device.id] = path
    return list(_changes(Loader(read=read), old_paths, {device.id: device for device in devices}))


def _changes(
    loader: Loader, old_paths: Mapping[str, Path], new: Mapping[str, Device]
) -> Iterator[DeviceChange]:
    for device_id in sorted({*old_paths, *new}):
        after = assess(new[device_id]) if device_id in new else None
        before: Assessment | None = None
        try:
            before = assess(loader.device(old_paths[device_id])) if device_id in old_paths else None
        except DeclarationError:
            yield _change(device_id, "unreadable before" if after else "removed", None, after)
            continue
        change = _change(
            device_id, "added" if not before else "changed" if after else "removed", before, after
        )
        if change.comparison.inputs or change.comparison.results:
            yield change


def _change(
    device_id: str,
    status: Literal["changed", "added", "removed", "unreadable before"],
    before: Assessment | None,
    after: Assessment | None,
) -> DeviceChange:
    known = after or before
    comparison = (
        compare(before, after)
        if before and after
        else Comparison(results=result_differences(before, after))
    )
    return DeviceChange(
        device_id,
        known.device.name if known else device_id,
        status,
        before.verdict.value if before else None,
        after.verdict.value if after else None,
        comparison,
        len(known.device.modes) if known else 0,
    )
