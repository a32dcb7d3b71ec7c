"""The declarations that a command's paths name."""

from collections.abc import Iterable
from pathlib import Path

from ..declarations.attachments import attachment_problems, published_files
from ..declarations.ids import id_of
from ..declarations.loading import (
    Loader,
    Sources,
    absolute,
    find_declarations,
    id_problems,
    read_from_disk,
)
from ..declarations.model.device import Device
from ..declarations.problems import DeclarationError, Problem
from ..declarations.records.strays import stray_records
from ..history.drafts import unpublished_files, without_drafts
from ..project import nearest_config, read_project


def default_scope() -> Path:
    if config := nearest_config(Path.cwd()):
        return read_project(config).devices_dir
    return Path("devices") if Path("devices").is_dir() else Path()


def declarations_in(
    paths: Iterable[Path], *, skip_drafts: bool = False
) -> tuple[list[Path], list[Problem]]:
    """Returns the files, by id, and what is wrong with their names or leaves records stray.

    With `skip_drafts` the drafts are still among the files, but no problem names one.
    """
    found: dict[Path, None] = {}
    paths = [absolute(path) for path in paths]
    for path in paths:
        found |= dict.fromkeys(find_declarations(path) if path.is_dir() else [path])
    problems = list(id_problems(found))
    if problems and skip_drafts:
        problems = list(without_drafts(problems, [p for p in found if p in unpublished_files(p)]))
    return sorted(found, key=id_of), [*problems, *stray_records(paths)]


def load_whole(loader: Loader, path: Path, *, skip_drafts: bool = False) -> Device:
    """Checks the attachments too, as a build would."""
    try:
        device = loader.device(path)
    except DeclarationError as error:
        unpublished = unpublished_files(path) if skip_drafts else set()
        raise DeclarationError(without_drafts(error.problems, unpublished, path)) from None
    if published_files(device):
        config = nearest_config(path.parent)
        if problems := list(attachment_problems(device, config.parent if config else None)):
            raise DeclarationError(problems)
    return device


def unpublished_parts(device: Device) -> set[Path]:
    return unpublished_files(device.path) if any(part.draft for part in device.parts) else set()


def is_draft(path: Path) -> bool:
    try:
        return Sources(path, {path: read_from_disk(path)}).is_draft()
    except OSError:
        return False
