"""The evaluations that every rule set has. One that is added here reaches them all."""

from dataclasses import dataclass, replace

from ..inputs import OCCUPATIONAL
from ..rule_set import Method, Note, Unconfirmed
from ..tables import LimitTable
from .aperture import aperture
from .far_field import DensityLimits, far_field
from .field import FieldLimits, field
from .measured import SarLimits, measured


@dataclass(frozen=True)
class Limits:
    density: DensityLimits
    sar: SarLimits
    fields: FieldLimits

    def tables(self, population: str) -> tuple[LimitTable, ...]:
        every = self.density.general, self.density.occupational, *self.fields.tables
        own = (table for table in (*every, *self.sar.tables()) if table.population == population)
        return tuple(dict.fromkeys(own))

    def unconfirmed(self, document: str) -> tuple[Note, Note]:
        """Says that neither population's limits were read in the document that holds them."""
        public, workers = self.tables("general"), self.tables("occupational")
        return (
            Unconfirmed("the limits for the public", document, tables=public).where(~OCCUPATIONAL),
            Unconfirmed("the limits for workers", document, tables=workers).where(OCCUPATIONAL),
        )


@dataclass(frozen=True)
class Source:
    """Where a rule set states one kind of limit, and what goes with results that rest on it."""

    clause: str
    notes: tuple[Note, ...] = ()
    document: str = ""
    """This says how the limits are applied, if the rule set's own edition does not."""

    def of(self, method: Method, also: str = "") -> Method:
        clause = f"{self.clause}; {also}" if also and also not in self.clause else self.clause
        return replace(method, clause=clause, notes=(*self.notes, *method.notes))


def evaluations(
    rule_id: str, limits: Limits, *, calculated: Source, lab: Source, fields: Source
) -> tuple[Method, ...]:
    """In order of precedence."""
    return (
        fields.of(field(limits.fields, fields.document)),
        lab.of(measured(rule_id, limits.sar, limits.density)),
        calculated.of(aperture(limits.density), "OET Bulletin 65"),
        calculated.of(far_field(limits.density)),
    )
