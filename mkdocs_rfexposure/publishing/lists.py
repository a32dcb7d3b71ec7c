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
from .workers import Workers, can_fork

_DEVICES_WORTH_A_WORKER = 500


class _Made(NamedTuple):
    bodies: dict[str, str]
    """By the path of their page."""
    workbook: bytes


def _make_all(project: Project, summaries: Sequence[Summary], problems: Sequence[Problem]) -> _Made:
    bodies = {page.path: page.body() for page in list_pages(project, summaries, problems)}
    return _Made(bodies, summary_workbook(summaries, project.brand.company))


class Lists:
    def __init__(
        self, project: Project, summaries: Sequence[Summary], problems: Sequence[Problem]
    ) -> None:
        self._project, self._summaries, self._problems = project, summaries, problems
        self._workers = Workers()
        # A worker that is not forked takes longer to start than the lists take to make.
        if len(summaries) >= _DEVICES_WORTH_A_WORKER and can_fork():
            self._workers.start(1)
        job = partial(_make_all, project, summaries, problems)
        self._wait = self._workers.submit(call, {"lists": job})["lists"]

    @cached_property
    def _from_worker(self) -> _Made | None:
        """None if there is no worker or it has failed. It has no other job, so it ends here."""
        made = self._wait()
        self.close()
        return made

    def _body(self, page: Page) -> str:
        return self._from_worker.bodies[page.path] if self._from_worker else page.body()

    def pages(self) -> Iterator[Page]:
        for page in list_pages(self._project, self._summaries, self._problems):
            yield replace(page, body=partial(self._body, page))

    def workbook(self) -> bytes:
        if self._from_worker:
            return self._from_worker.workbook
        return summary_workbook(self._summaries, self._project.brand.company)

    def close(self) -> None:
        self._workers.close()
