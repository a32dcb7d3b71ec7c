"""Checks the files that a declaration publishes beside its page."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .loading import Sources, lies_inside
from .model.device import Attachment, Device
from .problems import BadValue, Problem, path_from, quoted
from .values.readers import read_name

PHOTO_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp")


def published_files(device: Device) -> list[Attachment]:
    return [*device.attachments, *([device.photo] if device.photo else [])]


def named_files(sources: Sources) -> Iterator[Path]:
    """Whatever a declaration may mean to attach, however invalid it is."""
    tables = sources.unchecked()
    pending = [tables.get("photo"), tables.get("attachments")]
    while pending:
        value = pending.pop()
        if isinstance(value, list | dict):
            pending += value.values() if isinstance(value, dict) else value
        elif isinstance(value, str):
            with suppress(BadValue):
                yield path_from(sources.path, read_name(value))


def attachment_problems(device: Device, project: Path | None) -> Iterator[Problem]:
    """Without a `project` folder, only the files' presence and names are checked."""
    by_name: dict[str, str] = {}
    for attachment in published_files(device):
        real, name = Path(os.path.realpath(attachment.path)), attachment.path.name
        if project and not lies_inside(real, project):
            message = "lies outside the project, or links to a file that does. Copy it inside."
        elif project and any(part[0] == "." for part in real.relative_to(project.resolve()).parts):
            message = "is a hidden file, or lies in a hidden folder. Copy it to a visible place."
        elif not os.access(real, os.R_OK) or not real.is_file():
            message = "is not a file that can be read. Give its path from this file's folder."
        elif by_name.setdefault(name.casefold(), str(real)) != str(real):
            message = "is also the name of another attachment. Rename one of them."
        elif attachment is device.photo and attachment.path.suffix.lower() not in PHOTO_SUFFIXES:
            message = f"is not a picture. Use one of: {', '.join(PHOTO_SUFFIXES)}."
        else:
            continue
        yield attachment.place.problem(f"{quoted(name)} {message}")
