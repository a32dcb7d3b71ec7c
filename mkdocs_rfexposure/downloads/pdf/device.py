"""A device's PDFs: a report for each rule set, and one file that holds them all."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...assessment.assessment import Assessment
from ...exhibit.blocks import Table
from ...exhibit.exhibit import Exhibit
from ...exhibit.report.report import report_of
from ...exhibit.words import rule_title
from ...history.revisions import Revision
from ...project import Project
from .revision_record import recorded
from .table_layout import laid_out
from .typesetting import missing_characters_advice, typeset

_REPORT_TEMPLATE, _EXHIBIT_TEMPLATE = "report.typ", "exhibit.typ"


class Pdfs(NamedTuple):
    whole: bytes = b""
    reports: Sequence[bytes] = ()
    """In the order of the rule sets that were asked for, or else of the assessment's."""
    missing_characters: str = ""

    @property
    def warnings(self) -> list[str]:
        missing = self.missing_characters
        return [f"Warning: {missing_characters_advice(missing)}"] if missing else []


def _own_template(project: Project, name: str) -> Path | None:
    folder = project.templates_dir
    return folder / name if folder and (folder / name).is_file() else None


def _as_data(part: Any) -> dict[str, Any]:
    return laid_out(part) if isinstance(part, Table) else vars(part)


def _joined(assessment: Assessment, reports: Sequence[bytes]) -> bytes:
    if len(reports) == 1:
        return reports[0]
    from .joining import joined  # pypdf is slow to import, and most builds have no use for it.

    titles = (rule_title(result.rule_set) for result in assessment.rule_sets.values())
    title = f"{assessment.device.name}: RF exposure reports"
    return joined(title, list(zip(titles, reports, strict=True)))


def report_pdfs(
    project: Project,
    assessment: Assessment,
    rule_ids: Iterable[str],
    history: Sequence[Revision],
) -> Pdfs:
    """Makes these rule sets' reports, without the file that holds them all."""
    template = _own_template(project, _REPORT_TEMPLATE) or Path(__file__).parent / _REPORT_TEMPLATE
    reports, missing = [], ""
    for rule_id in rule_ids:
        record = recorded(history, rule_id)
        report = report_of(assessment, rule_id, project.brand.company, record)
        pdf, lacking = typeset(template, vars(report), project, _as_data)
        reports.append(pdf)
        missing += lacking
    return Pdfs(b"", reports, "".join(sorted(set(missing))))


def device_pdfs(
    project: Project,
    assessment: Assessment,
    exhibit: Exhibit,
    history: Sequence[Revision],
) -> Pdfs:
    _, reports, missing = report_pdfs(project, assessment, assessment.rule_sets, history)
    if own := _own_template(project, _EXHIBIT_TEMPLATE):
        is_unrevised = any(standing.is_unrevised for standing in assessment.filed.values())
        signature = None if is_unrevised else assessment.device.signature
        content = vars(exhibit) | {"statements": None, "signature": signature}
        whole, lacking = typeset(own, content, project)
        missing += lacking
    else:
        whole = _joined(assessment, reports)
    return Pdfs(whole, reports, "".join(sorted(set(missing))))
