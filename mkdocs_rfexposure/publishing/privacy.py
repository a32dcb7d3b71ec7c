"""Which of the site's own files stay unpublished, where the devices folder is in `docs_dir`."""

from collections.abc import Iterable, Iterator
from os.path import realpath
from pathlib import Path

from ..declarations.attachments import named_files
from ..declarations.loading import Sources, is_hidden, lies_inside
from ..declarations.records.shelves import is_shelf
from ..project import Project
from .working_files import is_working_file


def _parts_in(path: Path, folder: Path | str) -> tuple[str, ...]:
    return path.relative_to(folder).parts if path.is_relative_to(folder) else ()


class Privacy:
    def __init__(
        self, project: Project, drafts: Iterable[Sources], published: Iterable[Path]
    ) -> None:
        self._project = project
        self._real_folder = realpath(project.devices_dir)
        self._is_in_docs = project.devices_dir.is_relative_to(project.docs_dir) or lies_inside(
            project.devices_dir, project.docs_dir
        )
        self._for_theme = set(map(realpath, project.theme_files))
        self._attached = set(map(realpath, published))
        of_drafts = (path for draft in drafts if self._is_in_docs for path in named_files(draft))
        self._drafts_only = set(map(realpath, of_drafts)) - self._attached

    def withholds(self, path: Path) -> bool:
        # A link to one file publishes it on purpose, so only the links to folders are followed.
        inside = _parts_in(path, self._project.devices_dir) or _parts_in(
            Path(realpath(path.parent), path.name), self._real_folder
        )
        if inside and path.suffix.lower() == ".toml":
            return True
        if (real := realpath(path)) in self._for_theme:
            return False
        # A link may lead to the PDFs that are kept with the records, and nothing in them tells.
        if any(map(is_shelf, inside)):
            return True
        if inside and real not in self._attached and is_working_file(path):
            return True
        return self._is_in_docs and (any(map(is_hidden, inside)) or real in self._drafts_only)

    def public_files(self) -> Iterator[tuple[str, Path]]:
        return (
            (name, path) for name, path in self._project.own_files() if not self.withholds(path)
        )
