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
from ..project import nearest_config


def declarations_in(paths: Iterable[Path]) -> tuple[list[Path], list[Problem]]:
    """The files, by id, and what is wrong with their names or leaves records stray."""
    found: dict[Path, None] = {}
    paths = [absolute(path) for path in paths]
    for path in paths:
        found |= dict.fromkeys(find_declarations(path) if path.is_dir() else [path])
    return sorted(found, key=id_of), [*id_problems(found), *stray_records(paths)]


def load_whole(loader: Loader, path: Path) -> Device:
    """With its attachments checked, as a build would."""
    device = loader.device(path)
    if published_files(device):
        config = nearest_config(path.parent)
        if problems := list(attachment_problems(device, config.parent if config else None)):
            raise DeclarationError(problems)
    return device


def is_draft(path: Path) -> bool:
    try:
        return Sources(path, {path: read_from_disk(path)}).is_draft()
    except OSError:
        return False
