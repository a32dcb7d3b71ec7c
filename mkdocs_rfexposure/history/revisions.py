"""A device's revision table. Customers read it, so it holds dates, inputs and results only."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..assessment.assessment import Assessment, assess
from ..declarations.loading import Sources
from ..declarations.problems import DeclarationError
from ..exhibit.words import capital
from .comparison import compare, is_earlier_self
from .trail import Trail
from .wording import grouped

_LINES_AT_MOST = 12
_UNCOMMITTED = "Not yet committed"


@dataclass(frozen=True)
class Revision:
    date: str
    inputs: list[str]
    results: list[str]
    fingerprint: str


def _lines(changes: list[tuple[str, str, str]]) -> list[str]:
    lines = [f"{capital(what)}: {before} → {after}" for what, before, after in changes]
    more = len(lines) - _LINES_AT_MOST
    return [*lines[:_LINES_AT_MOST], f"{more} more"] if more > 0 else lines


def _published(
    current: Assessment, sources: Sources, trail: Trail
) -> Iterator[tuple[str, Assessment | None]]:
    """The versions that can be read, newest first. A last None says that none came before."""
    yield _UNCOMMITTED, current
    for date, version in trail.versions:
        if version != sources and version.is_draft():
            yield "", None
            return
        try:
            yield date, current if version == sources else assess(version.device())
        except DeclarationError:
            if version is trail.versions[-1][1]:
                return
    if trail.complete:
        yield "", None


def revisions(current: Assessment, sources: Sources, trail: Trail) -> tuple[list[Revision], bool]:
    """Newest first, and whether they go back to the device's first publication."""
    found: list[Revision] = []
    versions = _published(current, sources.without_records(), trail)
    date, newer = next(versions)
    for older_date, older in versions:
        assert newer
        if older is None:
            return [*found, Revision(date, ["First published"], [], newer.fingerprint)], True
        if not is_earlier_self(older.device, newer.device):
            break
        comparison = compare(older, newer) if older is not newer else None
        if comparison:
            comparison.leave_out_drafts_of(current.device)
        if comparison and comparison.inputs:
            count = len(newer.device.modes)
            overall = (change for change in comparison.results if not change.subject)
            inputs, results = (
                _lines(grouped(comparison.inputs, count)),
                _lines(grouped(overall, count)),
            )
            found.append(
                Revision(date, inputs, results or ["No change overall"], newer.fingerprint)
            )
        date, newer = older_date, older
    if newer and date and date != _UNCOMMITTED:
        found.append(Revision(date, ["Earliest revision shown"], [], newer.fingerprint))
    return found, False
