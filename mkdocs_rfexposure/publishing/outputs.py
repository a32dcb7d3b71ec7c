"""Makes a device's page, workbook, PDFs and JSON, all from one assessment."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache
from importlib import metadata
from pathlib import Path

from ..declarations.loading import Sources
from ..downloads.pdf.device import Pdfs, device_pdfs
from ..downloads.workbook.device import device_workbook
from ..exhibit.exhibit import exhibit_of
from ..history.revisions import revisions
from ..history.trail import Trail
from ..pages.page_list import device_body
from ..project import Project
from .kept import KEPT
from .store import Store, key_of
from .survey import Entry


class Output(IntEnum):
    """A device's outputs are stored in this order."""

    PAGE = 0
    RESULTS = 1
    WORKBOOK = 2
    PDF = 3
    MISSING_CHARACTERS = 4
    FIRST_REPORT = 5
    """A PDF for each rule set follows, in the order of the assessment's."""


@dataclass(frozen=True)
class Job:
    key: str
    sources: Sources
    trail: Trail | None = None
    has_hosts: bool = False
    """This is true if another published device extends this one."""


def make_outputs(project: Project, store: Store, job: Job) -> list[bytes]:
    assessment = KEPT.take(job.sources)
    company = project.brand.company
    exhibit = exhibit_of(assessment, company, project.phrasebook, has_hosts=job.has_hosts)
    history = revisions(assessment, job.sources, job.trail) if job.trail else ([], False)
    # Before the PDFs, because typst keeps its memory, and the two peaks would add up.
    workbook = device_workbook(assessment, company)
    pdfs = Pdfs()
    if project.pdf:
        pdfs = device_pdfs(project, assessment, exhibit, history[0])
    results = assessment.to_dict()
    if not project.publish_findings:
        results |= {"findings": [], "accepted": []}
    outputs = [
        device_body(project, assessment, exhibit, history, has_hosts=job.has_hosts).encode(),
        json.dumps(results, allow_nan=False).encode(),
        workbook,
        pdfs.whole,
        pdfs.missing_characters.encode(),
        *pdfs.reports,
    ]
    store.put(job.key, outputs)
    return outputs


def store_outputs(project: Project, store: Store, job: Job) -> str:
    """Returns only the job's key. The outputs wait on disk, so a large portal fits in memory."""
    make_outputs(project, store, job)
    return job.key


def _contents(*places: Path | None) -> Iterator[str | bytes]:
    for place in filter(None, places):
        files = sorted(place.rglob("*")) if place.is_dir() else [place]
        for path in files:
            if path.is_file() and path.suffix != ".pyc":
                yield from (path.name, path.read_bytes())


@cache
def product_version() -> str:
    """Returns a digest of the code, because a git install keeps one version number for long."""
    return key_of(*_contents(Path(__file__).parents[1]))


def settings_version(project: Project) -> str:
    libraries = [
        "babel",
        "jinja2",
        "markupsafe",
        "xlsxwriter",
        *(["typst", "pypdf"] if project.pdf else []),
    ]
    for_pdf = (project.brand.logo, *project.pdf_fonts) if project.pdf else ()
    return key_of(
        product_version(),
        repr(replace(project, allow_failing=False)),
        *map(metadata.version, libraries),
        *_contents(project.templates_dir, *for_pdf),
    )


def job_for(version: str, entry: Entry, trail: Trail | None, *, has_hosts: bool) -> Job:
    sources = entry.sources
    parts: list[str | bytes] = [version, str(trail and trail.complete), str(has_hosts)]
    for date, files in [("", sources), *(trail.versions if trail else ())]:
        parts += [date, *(part for path, data in files.files.items() for part in (str(path), data))]
    return Job(key_of(*parts), sources, trail, has_hosts)
