"""Something for the author to look at, and how it is worded."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from ..declarations.model.device import Mode
from ..declarations.problems import Place, printable
from ..declarations.values.finding_codes import Code

_INFORMATION = (
    Code.UNCONFIRMED_FIGURE,
    Code.UNPUBLISHED_PART,
    Code.DUTY_WITHOUT_PERIOD,
    Code.ONE_MILLIWATT_IN_SUM,
    Code.OCCUPATIONAL_IN_UNII,
)
_NAMED_AT_MOST = 3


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

    @property
    def text(self) -> str:
        return printable(f"{self.code}: {self.message} {self.remedy}")

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


def finding(code: Code, place: Place, message: str, remedy: str) -> Finding:
    return Finding(
        code.value, "info" if code in _INFORMATION else "warning", message, remedy, place
    )


def about(code: Code, modes: Iterable[Mode], reason: str, remedy: str) -> Iterator[Finding]:
    """One finding for all the modes that share a reason."""
    names = {f"{mode.radio} {mode.name}": mode for mode in modes}
    if names:
        more = f" and {len(names) - _NAMED_AT_MOST} more" if len(names) > _NAMED_AT_MOST else ""
        subject = ", ".join(list(names)[:_NAMED_AT_MOST]) + more
        yield finding(code, next(iter(names.values())).place, f"{subject}: {reason}", remedy)
