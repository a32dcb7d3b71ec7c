"""Reads a repository through git's own commands. Nothing here changes it."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from ..declarations import limits
from ..declarations.ids import composed

_SYMBOLIC_LINK, _SUBMODULE = "120000", "160000"


class GitError(Exception):
    """git is missing, or has refused."""


class DistrustedRepository(GitError):
    """git will not read a repository that belongs to another user."""


@dataclass
class Commit:
    date: str
    is_root: bool
    before: dict[Path, str | None] = field(default_factory=dict)
    """For each changed file, its blob in the parent commit, or None if it was not there."""
    renamed_from: dict[Path, Path] = field(default_factory=dict)


def _environment() -> dict[str, str]:
    """A hook sets these for the top of the work tree, and they mislead in any other folder."""
    return {
        k: v
        for k, v in os.environ.items()
        if k not in ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
    }


def _run(folder: Path, *arguments: str) -> bytes:
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, env=_environment(), capture_output=True, check=False
        )
    except OSError as error:
        raise GitError(f"git cannot be run ({error.strerror})") from None
    if done.returncode:
        message = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        # The setting's name is the same in every language that git speaks.
        raise (DistrustedRepository if "safe.directory" in message else GitError)(message)
    return done.stdout


def moved_from(path: Path, committed: Iterable[Path]) -> Path | None:
    """A file keeps its id when it is moved, so its earlier self has the same name."""
    name, whole = composed(path.name), composed(str(path))
    namesakes = (old for old in committed if composed(old.name) == name)
    # On macOS a file exists under both spellings of an accent, and git keeps the composed one.
    return next((old for old in namesakes if composed(str(old)) == whole or not old.exists()), None)


class Repository:
    """Use it in a `with` block: one git process serves all of its reads."""

    def __init__(self, folder: Path) -> None:
        answer = _run(folder, "rev-parse", "--is-shallow-repository", "--show-cdup")
        shallow, _, way_up = os.fsdecode(answer).partition("\n")
        self.is_shallow = shallow == "true"
        # Spelt from `folder`, so that paths compare equal where a parent folder is a link.
        self.top = Path(os.path.normpath(folder / way_up.strip()))
        if self.top.resolve() != (folder.resolve() / way_up.strip()).resolve():
            raise GitError("the folder is reached through a symbolic link inside the repository")

    def __enter__(self) -> Self:
        command = ["git", "cat-file", "--batch", "--follow-symlinks"]
        self._reader = subprocess.Popen(
            command,
            cwd=self.top,
            env=_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        return self

    def __exit__(self, *_: object) -> None:
        self._reader.communicate()

    def commit_id(self, revision: str) -> str:
        try:
            found = _run(
                self.top, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}"
            )
        except GitError:
            raise GitError(
                f'"{revision}" is not a commit here. Give a branch, a tag or a commit id'
            ) from None
        return found.decode().strip()

    def _tree(self, commit: str) -> Iterator[tuple[str, str, str]]:
        """Each entry's name, mode and object."""
        for entry in os.fsdecode(_run(self.top, "ls-tree", "-r", "-z", commit)).split("\0")[:-1]:
            details, _, name = entry.partition("\t")
            mode, _, object_id = details.split()
            yield name, mode, object_id

    def submodules(self, commit: str) -> dict[Path, str]:
        """Each folder, with the commit that is recorded for it."""
        return {self.top / name: i for name, mode, i in self._tree(commit) if mode == _SUBMODULE}

    def declarations(self, commit: str) -> dict[Path, str]:
        """The TOML files of a commit, each with a name that `read` takes."""
        files = {}
        for name, mode, blob in self._tree(commit):
            if name.lower().endswith(".toml") and "\n" not in name:
                files[self.top / name] = f"{commit}:{name}" if mode == _SYMBOLIC_LINK else blob
        return files

    def read_in_submodule(self, commit: str, path: Path) -> bytes:
        """From the version of a checked-out submodule that a commit records."""
        inner = next((p for p in path.parents if p != self.top and (p / ".git").exists()), self.top)
        try:
            recorded = _run(
                self.top, "rev-parse", f"{commit}:{inner.relative_to(self.top).as_posix()}"
            )
            name = f"{recorded.decode().strip()}:{path.relative_to(inner).as_posix()}"
            return _run(inner, "cat-file", "blob", name)
        except DistrustedRepository:
            raise
        except (GitError, ValueError):
            raise FileNotFoundError(0, "it is not in this revision") from None

    def read(self, name: str) -> bytes:
        stdin, stdout = self._reader.stdin, self._reader.stdout
        assert stdin
        assert stdout
        stdin.write(os.fsencode(name) + b"\n")
        stdin.flush()
        *_, kind, size = [b"", b"", *stdout.readline().split()]
        data = stdout.read(int(size) + 1)[:-1] if size.isdigit() else b""
        if kind != b"blob":
            raise FileNotFoundError(0, "it is not in this revision")
        return data[: limits.FILE_BYTES + 1]

    def commits(self, newest: str) -> Iterator[Commit]:
        """Those that change a TOML file, along first parents, newest first."""
        log = _run(
            self.top,
            *(
                "-c",
                "log.follow=false",
                "-c",
                "log.diffMerges=first-parent",
                "log",
                "--first-parent",
                "-m",
            ),
            *(
                "--root",
                "--raw",
                "-z",
                "-M",
                "--no-abbrev",
                "--no-color",
                "--no-show-signature",
                "--encoding=UTF-8",
            ),
            *("--format=%x01%cs %P", newest, "--", ":(icase)*.toml"),
        )
        for record in os.fsdecode(log).split("\x01")[1:]:
            header, *fields = record.split("\0")
            date, *parents = header.split()
            commit, remaining = Commit(date, not parents), iter(fields)
            for details in remaining:
                if details.strip().startswith(":"):
                    _, _, blob, _, status = details.split()
                    path = self.top / next(remaining)
                    commit.before[path] = blob if blob.strip("0") else None
                    if status.startswith("R"):
                        new_path = self.top / next(remaining)
                        commit.before.setdefault(new_path, None)
                        commit.renamed_from[new_path] = path
            yield commit


def repository_meant(folder: Path, revision: str) -> Repository:
    """That of `folder`. From outside a submodule, the outer repository is asked first."""
    inner = Repository(folder)
    is_outside = not Path.cwd().resolve().is_relative_to(inner.top.resolve())
    if is_outside and _run(inner.top, "rev-parse", "--show-superproject-working-tree").strip():
        outer = Repository(inner.top.parent)
        with suppress(GitError):
            outer.commit_id(revision)
            return outer
    return inner
