"""What is made from all devices together: the pages that list them, and the summary workbook.

Any edit changes these, so they are never stored. For a large portal a worker makes them, on a core
that would otherwise be idle while MkDocs renders.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from operator import call
from typing import NamedTuple

from ..declarations.problems import Problem
from ..downloads.workbook.portal_summary import summary_workbook
from ..exhibit.summary import Summary
from ..pages.page_list import Page, list_pages
from ..project import Project
from .workers import Workers

_DEVICES_WORTH_A_WORKER = 500


class _Made(NamedTuple):
    bodies: dict[str, str]
    """By the path of their page."""
    workbook: bytes


def _make(project: Project, summaries: Sequence[Summary], problems: Sequence[Problem]) -> _Made:
    bodies = {page.path: page.body() for page in list_pages(project, summaries, problems)}
    return _Made(bodies, summary_workbook(summaries, project.brand.company))


class Lists:
    def __init__(
        self, project: Project, summaries: Sequence[Summary], problems: Sequence[Problem]
    ) -> None:
        self._pages = list(list_pages(project, summaries, problems))
        self._workers = Workers()
        if len(summaries) >= _DEVICES_WORTH_A_WORKER:
            self._workers.start(1)
        self._make = partial(_make, project, summaries, problems)
        (self._wait,) = self._workers.submit(call, {"lists": self._make}).values()

    @cached_property
    def _made(self) -> _Made:
        made = self._wait()
        self.close()
        return made or self._make()

    def _body(self, path: str) -> str:
        return self._made.bodies[path]

    def pages(self) -> Iterator[Page]:
        return (replace(page, body=partial(self._body, page.path)) for page in self._pages)

    def workbook(self) -> bytes:
        return self._made.workbook

    def close(self) -> None:
        self._workers.close()
