"""Which entry of `[accept]`, if any, covers a finding."""

from collections.abc import Callable, Collection

from ..declarations.model.device import Acceptance, Device
from ..declarations.values.numbers import normalise
from .findings import Finding


def _bare(figure: str) -> str:
    return normalise(figure).replace(" ", "")


def _names(acceptance: Acceptance, finding: Finding) -> bool:
    radio, mode = finding.mode or ("", "")
    return (
        acceptance.code == finding.code
        # A radio's name also stands for each of its copies.
        and acceptance.radio in ("", radio, radio.rpartition(" #")[0])
        and acceptance.mode in ("", mode)
        and _bare(acceptance.figure) in ("", _bare(finding.figure))
    )


def acceptance_of(
    finding: Finding, device: Device, raised_by: Callable[[Device], Collection[object]]
) -> Acceptance | None:
    """`raised_by` gives the identities of the findings that a module has when assessed alone."""
    for each in device.acceptances:
        if _names(each, finding) and (
            each.module is None or finding.identity in raised_by(each.module)
        ):
            return each
    return None
