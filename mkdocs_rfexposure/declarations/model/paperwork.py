"""What a filing says about a device beside its figures. None of it enters the fingerprint."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Signature:
    name: str = ""
    title: str = ""
    date: str = ""
    role: str = ""


@dataclass(frozen=True)
class ReportRevision:
    version: str
    date: str = ""
    change: str = ""


@dataclass(frozen=True)
class Report:
    numbers: Mapping[str, str] = field(default_factory=dict)
    """By rule set, for those that have one."""
    purposes: Mapping[str, str] = field(default_factory=dict)
    standards: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """These two are by rule set too."""
    date: str = ""
    applicant: str = ""
    applicant_address: str = ""
    notes: tuple[str, ...] = ()
    revisions: tuple[ReportRevision, ...] = ()
    signers: tuple[Signature, ...] = ()
    paper: str = ""

    def is_later_than(self, iso_date: str) -> bool:
        """A date that is written as free text cannot be compared, and so does not count."""
        dates = self.date, *(revision.date for revision in self.revisions)
        return any((day := _ISO_DATE.match(text)) and day[0] > iso_date for text in dates)


@dataclass(frozen=True)
class Confirmation:
    """Someone has checked a rule set's unconfirmed figures against the standard."""

    by: str
    date: str
    figures: str = ""
    """This is the digest of the figures that were checked, if it is given."""


@dataclass(frozen=True)
class Integration:
    """What a module's maker tells integrators, and no calculation can know."""

    rule_parts: tuple[str, ...] = ()
    conditions: str = ""
    limited_module: str | bool | None = None
    trace_antennas: str | bool | None = None
    """These two are false where they do not apply, and None where that is not declared."""
    test_modes: str = ""


@dataclass(frozen=True)
class Paperwork:
    report: Report
    confirmations: Mapping[str, Confirmation]
    """By rule set."""
    integration: Integration | None
    brand: str
    manufacturer_address: str
    models: tuple[str, ...]
    """Further ones that the same assessment covers."""
    model_differences: str
    hardware_version: str
    software_version: str
    hvin: str
    pmn: str
    fvin: str
    category: str
    radio_labels: Mapping[str, str]
    modulations: Mapping[str, str]
    """By radio."""
