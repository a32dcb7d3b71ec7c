"""The blocks that only a report has, and its sections."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...declarations.model.paperwork import Signature
from ..blocks import Block


@dataclass(frozen=True)
class Facts:
    facts: Sequence[tuple[str, str]]
    kind: str = "facts"


@dataclass(frozen=True)
class Notes:
    title: str
    items: Sequence[str]
    kind: str = "notes"


@dataclass(frozen=True)
class Signers:
    signers: Sequence[Signature]
    kind: str = "signers"


ReportBlock = Block | Facts | Notes | Signers


@dataclass(frozen=True)
class ReportSection:
    title: str
    blocks: Sequence[ReportBlock]
