"""A `Build` checks every device when it is made, and gives the pages and files on demand."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from ..assessment.assessment import Assessment, assess, results_json
from ..declarations.attachments import attachment_problems, published_files
from ..declarations.problems import DeclarationError, Problem, plural, printable, shown_path
from ..downloads.names import pdf_name, workbook_name
from ..downloads.pdf.typesetting import PdfError, check_pdf_support, missing_characters_advice
from ..downloads.workbook.portal_summary import summary_workbook
from ..exhibit.summary import Summary
from ..graph.verdicts import Verdict
from ..history.git import DistrustedRepository
from ..history.trail import Trail, trails_of
from ..pages import page_list
from ..pages.checker import checker_script
from ..pages.directive import Directives
from ..pages.page_list import FOLDER, Page
from ..pages.rendering import TemplateProblem, forget_templates
from ..pages.static import static_files
from ..project import Project
from ..writing import WriteError
from .chunks import file_content
from .garbage import collecting_seldom
from .kept import KEPT
from .outputs import (
    Output,
    job_for,
    make_outputs,
    product_version,
    settings_version,
    store_outputs,
)
from .privacy import Privacy
from .progress import Progress
from .store import Store
from .survey import MS_PER_DEVICE, Entry, Survey
from .workers import Workers

Content = Callable[[], Iterable[bytes]]
_MS_PER_PDF = 150


class NotPassing(Exception):
    def __init__(self, invalid: DeclarationError, failures: list[str]) -> None:
        advice = "To publish devices that do not pass, marked as such, set allow_failing: true."
        super().__init__("\n".join([*map(str, invalid.problems), *failures, advice]))
        self.also_invalid = bool(invalid.problems)


REFUSALS = (DeclarationError, NotPassing, PdfError, TemplateProblem, WriteError)
"""These errors reach the user as a message, and never as a traceback."""


class Build:
    """A `preview` shows drafts and devices that do not pass, and carries on past invalid ones."""

    def __init__(self, project: Project, log: logging.Logger, *, preview: bool = False) -> None:
        self.project, self._log = project, log
        if not project.devices_dir.is_dir():
            message = (
                "there is no such folder. Create it, or point devices_dir at the declarations."
            )
            raise DeclarationError([Problem(project.devices_dir, 0, "", message)])
        if project.pdf:
            check_pdf_support(project)
        forget_templates()
        self._store, self._workers = Store(project.cache_dir), Workers()
        self._until_closed = ExitStack()
        self._until_closed.enter_context(collecting_seldom())
        try:
            self._check(preview)
            self.privacy = Privacy(
                project, self._survey.withheld_drafts, self._attachments.values()
            )
            self.directives = Directives(project, self._entries, self._assess, self._has_hosts)
            if not preview:
                self.directives.check(
                    path for _, path in self.privacy.public_files() if path.suffix == ".md"
                )
            self._start_outputs()
        except BaseException:
            self.close()
            raise

    def _assess(self, device_id: str) -> Assessment:
        return assess(self._entries[device_id].sources.device())

    def _has_hosts(self, device_id: str) -> bool:
        hosts = self._hosts.get(self._entries[device_id].sources.path, ())
        return any(device_id not in host.siblings for host in hosts)

    def _check(self, preview: bool) -> None:
        self._survey = survey = Survey(self.project.devices_dir, self._store, product_version())
        survey.run(self._workers, drafts=preview)
        self._attachments: dict[str, Path] = {}
        for path, entry in list(survey.entries.items()):
            if entry.has_attachments:
                self._take_attachments(path, entry)
        self._problems = DeclarationError(
            [*survey.clashes, *(p for ps in survey.invalid.values() for p in ps)]
        )
        self._entries = {
            e.summary.id: e for e in sorted(survey.entries.values(), key=lambda e: e.summary.id)
        }
        self._summaries = [entry.summary for entry in self._entries.values()]
        self._hosts: dict[Path, list[Summary]] = {}
        for entry in self._entries.values():
            for part in list(entry.sources.files)[1:]:
                self._hosts.setdefault(part, []).append(entry.summary)
        self._log_findings()
        failures = [
            printable(f"{shown_path(entry.sources.path)}: {entry.summary.verdict}: {reason}")
            for entry in self._entries.values()
            if not Verdict(entry.summary.verdict).passes and not self.project.allow_failing
            for reason in entry.shortfalls or ["it does not pass."]
        ]
        if preview:
            for line in [*map(str, self._problems.problems), *failures]:
                self._log.error("%s", line)
        elif failures:
            raise NotPassing(self._problems, failures)
        elif self._problems.problems:
            raise self._problems

    def _take_attachments(self, path: Path, entry: Entry) -> None:
        device = entry.sources.device()
        if problems := tuple(attachment_problems(device, self.project.root)):
            self._survey.invalid[path] = problems
            del self._survey.entries[path]
        else:
            for attachment in published_files(device):
                self._attachments[f"{device.id}/files/{attachment.path.name}"] = attachment.path

    def _log_findings(self) -> None:
        information: Counter[str] = Counter()
        for entry in self._entries.values():
            for path, line, text in entry.warnings:
                self._log.warning("%s:%s: %s", shown_path(Path(path)), line, text)
            information.update(entry.information)
        for text, count in information.items():
            self._log.info("%s %s: %s", count, plural("device", count), text)

    def _trails(self) -> dict[Path, Trail]:
        try:
            return trails_of(self.project.devices_dir, self._survey.entries)
        except DistrustedRepository as refusal:
            # No result depends on the tables, so this does not stop a strict build.
            self._log.info(
                "No page has a revision table, because git refuses the repository: %s",
                printable(" ".join(str(refusal).split())),
            )
            return {}

    def _start_outputs(self) -> None:
        project, version = self.project, settings_version(self.project)
        trails = self._trails() if project.history else {}
        self._jobs = {
            i: job_for(version, e, trails.get(e.sources.path), has_hosts=self._has_hosts(i))
            for i, e in self._entries.items()
        }
        missing = {j.sources.path: j for j in self._jobs.values() if not self._store.has(j.key)}
        self._awaited_keys = {job.key for job in missing.values()}
        self._stored_keys = self._workers.map(
            partial(store_outputs, project, self._store),
            missing,
            _MS_PER_PDF if project.pdf else MS_PER_DEVICE,
        )
        self._progress = Progress("Making pages and downloads", len(self._jobs))

    def _output(self, device_id: str, index: int) -> bytes:
        job = self._jobs[device_id]
        while job.key in self._awaited_keys:
            self._awaited_keys.remove(next(self._stored_keys))
        stored = self._store.get(job.key, index)
        return make_outputs(self.project, self._store, job)[index] if stored is None else stored

    def pages(self) -> Iterator[Page]:
        yield from page_list.list_pages(self.project, self._summaries, self._problems.problems)
        slugs, published = page_list.line_slugs(self._summaries), self._survey.entries
        for device_id, entry in self._entries.items():
            summary, (path, *files) = entry.summary, entry.sources.files
            line = (summary.line, slugs[summary.line]) if summary.line else None
            parts = [published[file].summary for file in files if file in published]
            hosts = self._hosts.get(path, [])
            related = partial(page_list.related_body, self.project, summary, line, parts, hosts)
            body = partial(self._device_body, device_id, related)
            yield Page(
                f"{FOLDER}/{device_id}/index.md",
                summary.name,
                body,
                page_list.device_lead(summary),
                source=path,
            )
        clashing = {problem.path for problem in self._survey.clashes}
        for path, problems in self._survey.invalid.items():
            if path not in clashing:
                yield page_list.problem_page(self.project, path, problems)

    def _device_body(self, device_id: str, related: Callable[[], str]) -> str:
        page = self._output(device_id, Output.PAGE).decode()
        self._progress.advance()
        if self.project.pdf and (
            missing := self._output(device_id, Output.MISSING_CHARACTERS).decode()
        ):
            path = shown_path(self._entries[device_id].sources.path)
            self._log.warning("%s: %s", path, missing_characters_advice(missing))
        return f"{page}\n{related()}"

    def files(self) -> dict[str, Content]:
        """Returns every file that is not a page, by its path in the site."""
        scripts = (
            checker_script(tuple(e.summary.markets), e.scope) for e in self._entries.values()
        )
        ready = static_files() | {script.name: script.content for script in scripts}
        files: dict[str, Content] = {
            name: partial(list, [content]) for name, content in ready.items()
        }
        files["results.json"] = lambda: results_json(
            self._output(i, Output.RESULTS) for i in self._entries
        )
        files["summary.xlsx"] = self._summary
        for line, slug in page_list.line_slugs(self._summaries).items():
            files[f"lines/{slug}/summary.xlsx"] = partial(self._summary, line)
        for device_id, entry in self._entries.items():
            files[f"{device_id}/{workbook_name(device_id)}"] = partial(
                self._download, device_id, Output.WORKBOOK
            )
            if self.project.pdf:
                files[f"{device_id}/{pdf_name(device_id)}"] = partial(
                    self._download, device_id, Output.PDF
                )
                for index, rule_id in enumerate(entry.summary.markets, Output.FIRST_REPORT):
                    name = f"{device_id}/{pdf_name(device_id, rule_id)}"
                    files[name] = partial(self._download, device_id, index)
        files |= {name: partial(file_content, path) for name, path in self._attachments.items()}
        return {f"{FOLDER}/{name}": content for name, content in files.items()}

    def _summary(self, line: str = "") -> list[bytes]:
        """Lists one product line's devices, or else all."""
        listed = [summary for summary in self._summaries if not line or summary.line == line]
        return [summary_workbook(listed, self.project.brand.company, line)]

    def _download(self, device_id: str, index: int) -> list[bytes]:
        return [self._output(device_id, index)]

    def close(self, *, finished: bool = False) -> None:
        self._workers.close()
        KEPT.clear()
        self._until_closed.close()
        used = [*self._survey.keys, *(job.key for job in self._jobs.values())] if finished else None
        self._store.close(used)
