"""Which of the site's own files stay unpublished, where the devices folder is in `docs_dir`."""

from collections.abc import Iterable, Iterator
from os.path import realpath
from pathlib import Path

from ..declarations.attachments import named_files
from ..declarations.loading import Sources, is_hidden
from ..project import Project


class Privacy:
    def __init__(
        self, project: Project, drafts: Iterable[Sources], published: Iterable[Path]
    ) -> None:
        self._project = project
        self._is_in_docs = project.devices_dir.is_relative_to(project.docs_dir)
        self._for_theme = set(map(realpath, project.theme_files))
        of_drafts = (path for draft in drafts if self._is_in_docs for path in named_files(draft))
        self._drafts_only = set(map(realpath, of_drafts)).difference(map(realpath, published))

    def withholds(self, path: Path) -> bool:
        folder = self._project.devices_dir
        inside = path.relative_to(folder).parts if path.is_relative_to(folder) else ()
        if inside and path.suffix.lower() == ".toml":
            return True
        if not self._is_in_docs or (real := realpath(path)) in self._for_theme:
            return False
        return any(map(is_hidden, inside)) or real in self._drafts_only

    def public_files(self) -> Iterator[tuple[str, Path]]:
        return (
            (name, path) for name, path in self._project.own_files() if not self.withholds(path)
        )
