"""Walks git's log once, and collects the earlier versions of every device's files."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ..declarations.decoding import decode
from ..declarations.ids import id_of
from ..declarations.loading import Sources, is_hidden
from ..declarations.problems import BadValue, DeclarationError
from .git import Commit, DistrustedRepository, GitError, Repository, moved_from

MOST_VERSIONS = 20


@dataclass
class Trail:
    """A device's committed versions, newest first, each with the date on which it came in."""

    versions: list[tuple[str, Sources]] = field(default_factory=list)
    """The date is empty where it is not known."""
    complete: bool = False
    """The oldest version is the first that there was."""


class _Walk:
    def __init__(self, repository: Repository, head: str, folder: Path) -> None:
        self._repository, self._folder = repository, folder
        self._files: dict[Path, str | None] = dict(repository.declarations(head))
        self._read_blob = cache(repository.read)
        self._readers: dict[Path, set[Path]] = defaultdict(set)
        """For each file, the devices whose version in hand reads it."""
        self._in_hand: dict[Path, Sources] = {}
        self.trails: dict[Path, Trail] = {}

    def _read(self, path: Path) -> bytes:
        if not (name := self._files.get(path)):
            raise FileNotFoundError(0, "it is not in this revision")
        return self._read_blob(name)

    def _take(self, device: Path, path: Path) -> None:
        data = self._read(path)
        sources = Sources(path, {path: data})

        def read(wanted: Path) -> bytes:
            self._readers[wanted].add(device)
            return self._read(wanted)

        self._readers[path].add(device)
        with suppress(BadValue, DeclarationError):
            # Parsing is the cost here, and a file that extends nothing does not need it.
            if "extends" in decode(data):
                sources.gathering(read).layer(path)
        self._in_hand[device] = sources

    def start(self, device: Path) -> None:
        path = device if device in self._files else moved_from(device, self._files)
        if path and self._is_device(path) and not device.is_symlink():
            self.trails[device] = Trail()
            self._take(device, path)

    def _is_device(self, path: Path) -> bool:
        base = self._folder if path.is_relative_to(self._folder) else self._repository.top
        return not any(map(is_hidden, path.relative_to(base).parts))

    def undo(self, commit: Commit) -> None:
        touched = {device for path in commit.before for device in self._readers.pop(path, ())}
        gone = {id_of(p): p for p, blob in commit.before.items() if blob and not self._files.get(p)}
        self._files.update(commit.before)
        # The oldest commit of a shallow clone seems to add every file.
        date = "" if commit.is_root and self._repository.is_shallow else commit.date
        for device in touched & self._in_hand.keys():
            sources, trail = self._in_hand.pop(device), self.trails[device]
            trail.versions.append((date, sources))
            path: Path | None = sources.path
            if not self._files.get(sources.path):
                path = gone.get(id_of(sources.path)) or commit.renamed_from.get(sources.path)
            for read in sources.files:
                self._readers[read].discard(device)
            if path is None or not self._is_device(path):
                trail.complete = bool(date)
            elif len(trail.versions) <= MOST_VERSIONS:
                self._take(device, path)


def trails_of(folder: Path, devices: Iterable[Path]) -> dict[Path, Trail]:
    """By declaration. Empty without git, outside a repository and before its first commit.

    Raises `DistrustedRepository`, since there is then a history that the user expects to see.
    """
    try:
        with Repository(folder) as repository:
            head = repository.commit_id("HEAD")
            walk = _Walk(repository, head, folder)
            for device in devices:
                walk.start(device)
            for commit in repository.commits(head) if walk.trails else ():
                walk.undo(commit)
            return walk.trails
    except DistrustedRepository:
        raise
    except (GitError, OSError):
        return {}
