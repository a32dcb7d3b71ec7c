"""Finds declarations and follows their `extends`, on disk or in any other store of files."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from . import limits
from .decoding import parse_toml
from .ids import ID, folded, id_of
from .merging.layers import IDENTITY, Layer, read_layer
from .merging.markets import device_of
from .model.device import Device
from .problems import (
    DeclarationError,
    Place,
    Problem,
    path_from,
    quoted,
    shown_path,
    without_follow_on,
)
from .records.record_file import check_owner, read_record
from .records.shelves import Shelves, record_name
from .values.paperwork_keys import OWN_TEXTS

# What the portal puts beside the devices' folders.
RESERVED_IDS = (
    "assets",
    "index",
    "index.html",
    "index.md",
    "lines",
    "results.json",
    "rules",
    "summary.xlsx",
)


def read_from_disk(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise OSError(0, "it is not a file")
    with path.open("rb") as file:
        return file.read(limits.FILE_BYTES + 1)


def absolute(path: Path | str) -> Path:
    """Without `..`, and with symbolic links left as they are."""
    return Path(os.path.normpath(Path(path).absolute()))


def lies_inside(path: Path, folder: Path) -> bool:
    """Wherever symbolic links lead."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def unreadable(path: Path, error: OSError) -> Problem:
    return Problem(
        path, 0, "", f"it cannot be read ({error.strerror}). Check its name and permissions."
    )


def is_hidden(name: str) -> bool:
    return name.startswith(("_", "."))


def is_declaration(relative: Path) -> bool:
    return relative.suffix.lower() == ".toml" and not any(map(is_hidden, relative.parts))


def find_declarations(folder: Path) -> list[Path]:
    found, visited = [], set()
    for parent, folders, names in os.walk(folder, followlinks=True, onerror=_refuse_folder):
        real = os.path.realpath(parent)
        folders[:] = [] if real in visited else sorted(n for n in folders if not is_hidden(n))
        if real not in visited:
            found += [Path(parent, name) for name in sorted(names) if is_declaration(Path(name))]
        visited.add(real)
    return found


def _refuse_folder(error: OSError) -> None:
    raise DeclarationError([unreadable(Path(error.filename), error)])


def id_problems(paths: Iterable[Path]) -> Iterator[Problem]:
    """An id is part of an address, on file systems that may ignore letter case."""
    taken: dict[str, Path] = {}
    for path in paths:
        name = folded(path.stem)
        if name in RESERVED_IDS:
            yield Problem(
                path,
                1,
                "",
                f"the id {quoted(path.stem)} is one of the portal's own pages. Rename the file.",
            )
        elif not ID.fullmatch(id_of(path)):
            yield Problem(
                path,
                1,
                "",
                "the file's name is the device's address. Rename it with up to 100 letters, "
                "digits and hyphens.",
            )
        elif name in taken:
            yield Problem(
                path,
                1,
                "",
                f"the id {quoted(path.stem)} is also that of {shown_path(taken[name])}. Rename "
                "one of the files.",
            )
        taken.setdefault(name, path)


class Loader:
    """Reads each shared file once. With a `root`, no extended file may lie outside it.

    `records` gives a declaration's records of filings. Without it, a device has none.
    """

    def __init__(
        self,
        root: Path | None = None,
        read: Callable[[Path], bytes] = read_from_disk,
        records: Callable[[Path], dict[Path, bytes]] | None = None,
    ) -> None:
        self._root, self._read, self._records = root, read, records
        self._shared: dict[Path, Layer] = {}
        self._failed: set[Path] = set()

    def device(self, path: Path) -> Device:
        layer = self.layer(path)
        device = device_of(layer)
        files = self._records(layer.path) if self._records else {}
        records = tuple(read_record(*file) for file in files.items())
        for record in records:
            check_owner(record, device.identity)
        documents = tuple(source.place.document for source in layer.stack)
        return replace(device, records=records, documents=documents)

    def layer(self, path: Path) -> Layer:
        self._failed.clear()
        try:
            return self._layer(absolute(path), ())
        except OSError as error:
            raise DeclarationError([unreadable(path, error)]) from None
        except DeclarationError as error:
            raise DeclarationError(without_follow_on(error.problems)) from None

    def _layer(self, path: Path, trail: tuple[Path, ...]) -> Layer:
        if path in self._shared:
            return self._shared[path]
        if path in self._failed:
            # Its problems are reported already, and each further route would double the work.
            raise DeclarationError(())
        self._failed.add(path)
        layer = read_layer(path, self._read(path))
        names = layer.get("extends", ())
        if names is None:
            raise DeclarationError(layer.problems)
        ancestors: dict[Layer, None] = {}
        failures: list[DeclarationError] = []
        for name in names:
            place = layer.entries["extends"].place
            try:
                parent = self._parent(name, place, (*trail, path))
            except DeclarationError as error:
                failures.append(error)
                continue
            if parent in ancestors:
                layer.problems += _out_of_order(name, parent, list(ancestors), layer.parents, place)
            layer.parents.append(parent)
            ancestors.update(dict.fromkeys(parent.stack))
        layer.ancestors = list(ancestors)
        layer.depth = 1 + max((ancestor.depth for ancestor in ancestors), default=-1)
        if len(ancestors) > limits.EXTENDED_FILES or layer.depth > limits.EXTENDS_DEPTH:
            failures.append(DeclarationError([layer.entries["extends"].place.too_large(_TOO_DEEP)]))
        if failures:
            found = [problem for source in layer.stack for problem in source.problems]
            raise DeclarationError([*found, *(p for error in failures for p in error.problems)])
        self._failed.discard(path)
        if trail:
            self._shared[path] = layer
        return layer

    def _parent(self, name: str, place: Place, trail: tuple[Path, ...]) -> Layer:
        path = absolute(path_from(trail[-1], name))
        if path in trail:
            circle = " > ".join(step.name for step in (*trail[trail.index(path) :], path))
            message = f"the files extend one another in a cycle: {circle}. Remove one link."
        elif len(trail) > limits.EXTENDS_DEPTH:
            raise DeclarationError([place.too_large(_TOO_DEEP)])
        elif self._root and not lies_inside(path, self._root):
            message = f"{quoted(name)} lies outside the devices folder. Move it inside."
        else:
            try:
                return self._layer(path, trail)
            except OSError as error:
                self._failed.discard(path)
                message = (
                    f"{quoted(name)} cannot be read ({error.strerror}). Give its path from this "
                    "file's folder."
                )
        raise DeclarationError([place.problem(message)])


def _out_of_order(
    name: str, parent: Layer, laid: list[Layer], listed: list[Layer], place: Place
) -> Iterator[Problem]:
    """A file is laid once, so listing it again cannot put it back on top."""
    for later in laid[laid.index(parent) + 1 :]:
        if parent.is_module and all(other.is_module for other in listed if later in other.stack):
            continue  # It brings radios of its own, which another module does not override.
        if shared := (parent.entries.keys() & later.entries.keys()) - _NOT_INHERITED:
            yield place.problem(
                f"{quoted(name)} is already extended, and {later.path.name} overrides its "
                f"{min(shared)}. List it first, or leave it out."
            )


_NOT_INHERITED = {
    *IDENTITY,
    "draft",
    "description",
    "attachments",
    "photo",
    "extends",
    "format",
    "models",
    "variant_of",
    "approval",
    *OWN_TEXTS,
}
_TOO_DEEP = (
    f"extends goes over {limits.EXTENDS_DEPTH} files deep, or over {limits.EXTENDED_FILES} in all. "
    "Merge some of them."
)


def load_device(path: str | os.PathLike[str]) -> Device:
    """Reads one declaration with the files that it extends, and its records of filings.

    Raises `DeclarationError` with every problem found.
    """
    return Loader(records=Shelves().latest).device(Path(path))


@dataclass(frozen=True)
class Sources:
    """The bytes of a declaration, the files that it extends and its records, at one moment."""

    path: Path
    files: dict[Path, bytes]

    def device(self) -> Device:
        return Loader(read=self._read, records=self._records).device(self.path)

    def without_records(self) -> "Sources":
        return Sources(self.path, {p: d for p, d in self.files.items() if not record_name(p)})

    def gathering(self, read: Callable[[Path], bytes], root: Path | None = None) -> Loader:
        """A loader that adds each file that it reads to these sources."""

        def read_and_keep(path: Path) -> bytes:
            if path not in self.files:
                self.files[path] = read(path)
            return self.files[path]

        return Loader(root, read_and_keep, self._records)

    def unchecked(self) -> dict[str, Any]:
        """The declaration's own TOML, even if it is otherwise invalid."""
        try:
            return parse_toml(self.path, self.files[self.path])[1]
        except DeclarationError:
            return {}

    def is_draft(self) -> bool:
        return self.unchecked().get("draft") is True

    def _records(self, _: Path) -> dict[Path, bytes]:
        return {path: data for path, data in self.files.items() if record_name(path)}

    def _read(self, path: Path) -> bytes:
        if path not in self.files:
            raise FileNotFoundError(0, "it is missing")
        return self.files[path]
