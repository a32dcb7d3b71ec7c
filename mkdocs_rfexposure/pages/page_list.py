"""The portal's pages. Each is a little Markdown, which sites index, and a body of HTML."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from pathlib import Path

from ..assessment.assessment import Assessment
from ..declarations.ids import id_of
from ..declarations.problems import Problem
from ..exhibit.exhibit import Exhibit
from ..exhibit.reference import reference_chapters
from ..exhibit.summary import Summary, rule_sets_of
from ..graph.verdicts import Verdict
from ..history.revisions import Revision
from ..project import Project
from .checker import checker_data
from .markdown_text import literal
from .rendering import render

FOLDER = "devices"
OVERVIEW = f"{FOLDER}/index.md"
OVERVIEW_TITLE = "Devices"


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    body: Callable[[], str]
    lead: str = ""
    """A paragraph of HTML between title and body. Search finds it, but not the body."""
    hide: tuple[str, ...] = ("navigation", "toc")
    source: Path | None = None

    @property
    def meta(self) -> dict[str, object]:
        """Themes print a title as it stands, and the macros plugin runs it as a template."""
        return {"title": escape(self.title).replace("{", "&#123;"), "hide": list(self.hide)}

    @property
    def markdown(self) -> str:
        return f"# {literal(self.title)}\n"


def line_slugs(summaries: Sequence[Summary]) -> dict[str, str]:
    """By name, in order. Names that would share an address get a digest added."""
    names = sorted({summary.line for summary in summaries if summary.line})
    plain = {name: "-".join(re.findall(r"[^\W_]+", name.lower()))[:60] for name in names}
    taken = list(plain.values())
    return {
        name: slug
        if slug and taken.count(slug) == 1
        else f"{slug}-{hashlib.sha256(name.encode()).hexdigest()[:6]}"
        for name, slug in plain.items()
    }


def device_lead(summary: Summary) -> str:
    facts = [
        *summary.identity,
        ("Radios" if len(summary.radios) > 1 else "Radio", ", ".join(summary.radios)),
    ]
    shown = " · ".join(f"{label} <strong>{escape(text)}</strong>" for label, text in facts)
    return f"<p>{shown}</p>"


def device_body(
    project: Project,
    assessment: Assessment,
    exhibit: Exhibit,
    history: tuple[list[Revision], bool],
    *,
    has_hosts: bool = False,
) -> str:
    script, data = checker_data(assessment)
    return render(
        project,
        "device.html",
        "../",
        device=assessment.device,
        exhibit=exhibit,
        pdf=project.pdf,
        checker_script=script,
        checker_data=data,
        revisions=history[0],
        history_complete=history[1],
        has_hosts=has_hosts,
    )


def related_body(
    project: Project,
    device: Summary,
    line: tuple[str, str] | None,
    parts: Sequence[Summary],
    hosts: Sequence[Summary],
) -> str:
    """What depends on other devices, and so is kept out of a device's stored page."""
    variants = [part for part in parts if part.id in device.siblings]
    variants += [host for host in hosts if device.id in host.siblings]
    return render(
        project,
        "related.html",
        "../",
        line=line,
        parts=[part for part in parts if part not in variants],
        hosts=[host for host in hosts if host not in variants],
        variants=variants,
    )


def list_pages(
    project: Project, summaries: Sequence[Summary], problems: Sequence[Problem]
) -> Iterator[Page]:
    """The overview, one page for each product line, and the reference on the rules."""
    slugs = line_slugs(summaries)

    def listing(root: str, devices: Sequence[Summary], lines: dict[str, str]) -> str:
        return render(
            project,
            "overview.html",
            root,
            devices=sorted(devices, key=lambda summary: (summary.name.casefold(), summary.id)),
            markets=list(dict.fromkeys(r.market.name for r in rule_sets_of(devices))),
            lines=lines,
            verdicts=list(Verdict),
            problems=problems,
            is_line=root != "./",
        )

    yield Page(OVERVIEW, OVERVIEW_TITLE, partial(listing, "./", summaries, slugs))
    by_line: dict[str, list[Summary]] = {}
    for summary in summaries:
        by_line.setdefault(summary.line, []).append(summary)
    for name, slug in slugs.items():
        yield Page(
            f"{FOLDER}/lines/{slug}/index.md",
            name,
            partial(listing, "../../", by_line[name], {}),
        )
    yield Page(
        f"{FOLDER}/rules/index.md",
        "Rules and limits",
        lambda: render(project, "rules.html", "../", chapters=reference_chapters()),
        "<p>The limits, thresholds and formulas behind every verdict on this site.</p>",
        hide=("navigation",),
    )


def problem_page(project: Project, path: Path, problems: Sequence[Problem]) -> Page:
    """Stands in for an invalid device while a site is being served."""
    body = partial(render, project, "problems.html", "../", problems=problems)
    return Page(f"{FOLDER}/{id_of(path)}/index.md", path.name, body)
