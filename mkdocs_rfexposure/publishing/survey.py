"""Checks every declaration before anything is written."""

import json
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ..assessment.assessment import assess
from ..declarations.attachments import published_files
from ..declarations.ids import spellings
from ..declarations.loading import (
    Sources,
    find_declarations,
    id_problems,
    lies_inside,
    read_from_disk,
    unreadable,
)
from ..declarations.problems import DeclarationError, Problem
from ..declarations.records.shelves import Shelves
from ..declarations.records.strays import stray_records
from ..exhibit.advice import shortfalls
from ..exhibit.summary import Summary, summary_of
from ..graph.model import Scope
from .kept import KEPT
from .progress import Progress
from .store import Store, key_of
from .workers import Workers

MS_PER_DEVICE = 15
"""This includes the page and downloads, since a device that needs checking needs those too."""


@dataclass
class Entry:
    """Holds what the lists and the log need of a valid device, and the bytes of its files."""

    sources: Sources
    summary: Summary
    scope: Scope
    has_attachments: bool
    warnings: list[tuple[str, int, str]]
    """Each warning is a file, a line and a text."""
    information: list[str]
    shortfalls: list[str]


def _examine(folder: Path, own: Sources) -> Entry | tuple[Problem, ...]:
    path = own.path
    sources = Sources(path, dict(own.files))
    try:
        assessment = assess(sources.gathering(read_from_disk, folder).device(path))
    except DeclarationError as error:
        return error.problems
    results = assessment.rule_sets.values()
    entry = Entry(
        sources,
        summary_of(assessment, path.parent.relative_to(folder)),
        assessment.scope,
        bool(published_files(assessment.device)),
        [
            (str(finding.place.document.path), finding.place.line, finding.text)
            for finding in assessment.findings
            if finding.level == "warning"
        ],
        [finding.text for finding in assessment.findings if finding.level != "warning"],
        [
            f"{result.rule_set.name}: {reason}"
            for result in results
            for reason in shortfalls(result)
        ],
    )
    KEPT.add(sources, assessment)
    return entry


@dataclass
class Survey:
    folder: Path
    store: Store
    version: str
    """This differs whenever the same files could give other results."""
    entries: dict[Path, Entry] = field(default_factory=dict)
    invalid: dict[Path, tuple[Problem, ...]] = field(default_factory=dict)
    clashes: list[Problem] = field(default_factory=list)
    withheld_drafts: list[Sources] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    _parts: dict[Path, bytes | None] = field(default_factory=dict)

    def run(self, workers: Workers, *, drafts: bool) -> None:
        paths = find_declarations(self.folder)
        self.clashes = [*id_problems(paths), *stray_records([self.folder])]
        jobs, shelves = dict[Path, Sources](), Shelves()
        for path in paths:
            try:
                own = Sources(path, {path: read_from_disk(path)})
            except OSError as error:
                self.invalid[path] = (unreadable(path, error),)
                continue
            try:
                own.files.update(shelves.latest(path))
            except DeclarationError as error:
                self._refuse(own, error.problems, drafts=drafts)
                continue
            self.keys.append(self._key(own))
            if entry := self._restored(self.store.get(self.keys[-1], 0), own):
                self.entries[path] = entry
            else:
                jobs[path] = own
        progress = Progress("Checking devices", len(jobs))
        outcomes = workers.map(partial(_examine, self.folder), jobs, MS_PER_DEVICE)
        for own, outcome in zip(jobs.values(), outcomes, strict=True):
            progress.advance()
            if isinstance(outcome, Entry):
                self.entries[own.path] = outcome
                self.store.put(self._key(own), [_stored_form(outcome)])
            else:
                self._refuse(own, outcome, drafts=drafts)
        if not drafts:
            self.withheld_drafts += (e.sources for e in self.entries.values() if e.summary.draft)
        clashing = {problem.path for problem in self.clashes}
        self.entries = {
            path: entry
            for path in paths
            if (entry := self.entries.get(path))
            and path not in clashing
            and (drafts or not entry.summary.draft)
        }

    def _refuse(self, own: Sources, problems: tuple[Problem, ...], *, drafts: bool) -> None:
        if not drafts and own.is_draft():
            self.withheld_drafts.append(own)
        else:
            self.invalid[own.path] = problems

    def _key(self, own: Sources) -> str:
        """`own` holds a declaration and its records."""
        files = (part for path, data in own.files.items() for part in (str(path), data))
        return key_of(self.version, str(self.folder), *files)

    def _part(self, path: Path) -> bytes | None:
        if path not in self._parts:
            try:
                self._parts[path] = read_from_disk(path) if lies_inside(path, self.folder) else None
            except OSError:
                self._parts[path] = None
        return self._parts[path]

    def _restored(self, stored: bytes | None, own: Sources) -> Entry | None:
        """Returns the stored entry, unless a file that the device extends has changed."""
        if stored is None:
            return None
        digests, summary, scope, facts = json.loads(stored)
        sources = Sources(own.path, dict(own.files))
        for name, digest in digests[len(own.files) :]:
            content = self._part(Path(name))
            if content is None or key_of(content) != digest:
                return None
            if len(spellings(name.removeprefix(str(self.folder)))) > 1:
                # A file with the other spelling may have appeared, and would now be the one meant.
                return None
            sources.files[Path(name)] = content
        return Entry(sources, Summary(**summary), Scope(*scope), *facts)


def _stored_form(entry: Entry) -> bytes:
    digests = [(str(path), key_of(data)) for path, data in entry.sources.files.items()]
    facts = [entry.has_attachments, entry.warnings, entry.information, entry.shortfalls]
    return json.dumps([digests, vars(entry.summary), entry.scope, facts]).encode()
