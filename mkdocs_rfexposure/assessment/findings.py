"""Something for the author to look at, and how it is worded."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ..declarations.model.device import Mode, ModeKey
from ..declarations.problems import Place, printable
from ..declarations.values.finding_codes import Code

_INFORMATION = (
    Code.UNCONFIRMED_FIGURE,
    Code.UNPUBLISHED_PART,
    Code.OVER_USUAL_CAP,
    Code.DUTY_WITHOUT_PERIOD,
    Code.ONE_MILLIWATT_IN_SUM,
    Code.OCCUPATIONAL_IN_UNII,
    Code.SAR_IN_MANUAL,
)
_NAMED_AT_MOST = 3
_COPY_NUMBER = re.compile(r" #\d+\b")


@dataclass(frozen=True)
class Finding:
    """Something for the author to look at. It never changes a verdict.

    Only `code`, `level`, `message` and `remedy` are public.
    """

    code: str
    level: Literal["warning", "info"]
    message: str
    remedy: str
    place: Place = field(repr=False, compare=False)
    mode: ModeKey | None = field(default=None, repr=False)
    figure: str = field(default="", repr=False)
    """An acceptance can name this figure, as it is printed."""
    basis: str = field(default="", repr=False)
    """This tells two findings apart whose figures are too many to print."""

    @property
    def identity(self) -> tuple[object, ...]:
        """This is the same in a module and in a host that has several copies of it."""
        texts = self.code, self.message, *(self.mode or ()), self.figure, self.basis
        return tuple(_COPY_NUMBER.sub("", text) for text in texts)

    @property
    def text(self) -> str:
        return printable(f"{self.code}: {self.message} {self.remedy}")

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


def finding(code: Code, place: Place, message: str, remedy: str, **facts: Any) -> Finding:
    level: Literal["warning", "info"] = "info" if code in _INFORMATION else "warning"
    return Finding(code.value, level, message, remedy, place, **facts)


def about(
    code: Code, figures: Iterable[tuple[Mode, str]], reason: str, remedy: str
) -> Iterator[Finding]:
    """Yields a finding for each mode with its figure, so that each can be accepted alone."""
    for mode, figure in figures:
        yield finding(code, mode.place, reason, remedy, mode=mode.key, figure=figure)


def grouped(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Makes one finding of all that are about modes and share a reason."""
    groups: dict[Finding, list[Finding]] = {}
    for each in findings:
        groups.setdefault(replace(each, mode=None, figure="", basis=""), []).append(each)
    return tuple(
        replace(shared, message=f"{_subject(alike)}: {shared.message}") if alike[0].mode else shared
        for shared, alike in groups.items()
    )


def _subject(alike: Sequence[Finding]) -> str:
    figures: dict[str, dict[str, None]] = {}
    for each in alike:
        shown = figures.setdefault(" ".join(each.mode or ()), {})
        if each.figure not in each.message:
            shown[each.figure] = None
    names = [
        f"{name} ({', '.join(list(shown)[:_NAMED_AT_MOST])})" if shown else name
        for name, shown in figures.items()
    ]
    more = f" and {len(names) - _NAMED_AT_MOST} more" if len(names) > _NAMED_AT_MOST else ""
    return ", ".join(names[:_NAMED_AT_MOST]) + more
