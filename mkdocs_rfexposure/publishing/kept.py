"""Each process keeps the assessments from checking until it makes their pages and downloads."""

from pathlib import Path

from ..assessment.assessment import Assessment, assess
from ..declarations.loading import Sources
from .workers import worker_count

# About 300 MB in all processes together. The devices past it are read and assessed a second time.
_MOST_CELLS = 6_000_000 // worker_count()


def _cells(assessment: Assessment) -> int:
    return len(assessment.sheet) * max(assessment.sheet.sizes.values())


class _Kept:
    def __init__(self) -> None:
        self._by_path: dict[Path, tuple[Sources, Assessment]] = {}
        self._cells = 0

    def add(self, sources: Sources, assessment: Assessment) -> None:
        if self._cells + _cells(assessment) <= _MOST_CELLS:
            self._cells += _cells(assessment)
            self._by_path[sources.path] = sources, assessment

    def take(self, sources: Sources) -> Assessment:
        """Returns the assessment that was made from these very bytes, or else makes a new one."""
        made_from, assessment = self._by_path.pop(sources.path, (None, None))
        return assessment if assessment and made_from == sources else assess(sources.device())

    def clear(self) -> None:
        self._by_path, self._cells = {}, 0


KEPT = _Kept()
