"""Keeps drafts out of what a command prints, whether they lie on disk or in a revision."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from ..declarations.loading import Sources, read_from_disk
from ..declarations.problems import DeclarationError, Problem

_DRAFT_LINE = re.compile(rb"""^[ \t]*["']?draft["']?[ \t]*=[ \t]*true\b""", re.M)
_WITHHELD = "there is a problem that involves a draft. Run this without --skip-drafts to see it."


def _is_marked(file: Sources) -> bool:
    """A draft whose TOML cannot be parsed is no less private."""
    return file.is_draft() if file.unchecked() else bool(_DRAFT_LINE.search(file.files[file.path]))


def unpublished_files(path: Path, read: Callable[[Path], bytes] = read_from_disk) -> set[Path]:
    """Returns the drafts among a declaration and the files that it extends, valid or not."""
    sources = Sources(path, {})
    with suppress(DeclarationError):
        sources.gathering(read).layer(path)
    files = [Sources(each, sources.files) for each in sources.files]
    drafts = {file.path for file in files if _is_marked(file)}
    # A part without a name may belong to a draft, and be called after it.
    nameless = {file.path for file in files[1:] if drafts and "name" not in file.unchecked()}
    return drafts | nameless


def _names_any(text: str, files: Iterable[Path]) -> bool:
    return any(re.search(rf"(?<![\w-]){re.escape(file.name)}", text) for file in files)


def without_drafts(
    problems: Iterable[Problem], unpublished: Collection[Path], host: Path | None = None
) -> Iterator[Problem]:
    """Replaces each problem that lies in an unpublished file, or names one."""
    for problem in problems:
        if problem.path in unpublished or _names_any(problem.message, unpublished):
            place = next(p for p in (problem.path, host, Path()) if p and p not in unpublished)
            yield Problem(place, 0, "", _WITHHELD)
        else:
            yield problem
