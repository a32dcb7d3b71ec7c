"""A device's PDFs: a report for each rule set, and one file that holds them all."""

import io
from collections.abc import Sequence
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
from .typesetting import typeset

_REPORT_TEMPLATE, _EXHIBIT_TEMPLATE = "report.typ", "exhibit.typ"


class Pdfs(NamedTuple):
    whole: bytes = b""
    reports: Sequence[bytes] = ()
    """In the order of the assessment's rule sets."""
    missing_characters: str = ""


def _own_template(project: Project, name: str) -> Path | None:
    folder = project.templates_dir
    return folder / name if folder and (folder / name).is_file() else None


def _as_data(part: Any) -> dict[str, Any]:
    return laid_out(part) if isinstance(part, Table) else vars(part)


def _joined(assessment: Assessment, reports: Sequence[bytes]) -> bytes:
    """Copying finished pages is quicker than setting them again, and keeps their numbers."""
    if len(reports) == 1:
        return reports[0]
    import pypdf  # Slow to import, and most builds have no use for it.

    writer, joined = pypdf.PdfWriter(), io.BytesIO()
    for result, report in zip(assessment.rule_sets.values(), reports, strict=True):
        first, *rest = pypdf.PdfReader(io.BytesIO(report)).pages
        writer.add_outline_item(
            title=rule_title(result.rule_set), page_number=writer.add_page(first)
        )
        for page in rest:
            writer.add_page(page)
    writer.pdf_header = "%PDF-1.7"
    writer.add_metadata({"/Title": f"{assessment.device.name}: RF exposure reports"})
    writer.write(joined)
    return joined.getvalue()


def device_pdfs(
    project: Project,
    assessment: Assessment,
    exhibit: Exhibit,
    history: Sequence[Revision],
    *,
    has_hosts: bool,
) -> Pdfs:
    template = _own_template(project, _REPORT_TEMPLATE) or Path(__file__).parent / _REPORT_TEMPLATE
    reports, missing = [], ""
    for rule_id in assessment.rule_sets:
        record = recorded(history, rule_id)
        report = report_of(assessment, rule_id, project.brand.company, record)
        pdf, lacking = typeset(template, vars(report), project, _as_data)
        reports.append(pdf)
        missing += lacking
    if own := _own_template(project, _EXHIBIT_TEMPLATE):
        content = vars(exhibit) | {"statements": None, "signature": assessment.device.signature}
        whole, lacking = typeset(own, content, project)
        missing += lacking
    else:
        whole = _joined(assessment, reports)
    return Pdfs(whole, reports, "".join(sorted(set(missing))))
