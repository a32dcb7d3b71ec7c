"""Lists the figures of a rule set that were not read in the rule's own text."""

import hashlib
from collections.abc import Iterable, Iterator
from functools import cache

from ..formula.expression import formula_of
from ..formula.notation import as_text, lay_out, symbol
from .power import DIPOLE_GAIN_DBI
from .rule_set import Note, RuleSet, Unconfirmed
from .tables import LimitTable, ThresholdTable
from .unlicensed import POINT_TO_POINT, UNLICENSED_BANDS, UnlicensedBand


def figures_in(notes: Iterable[Note], rule_set: RuleSet) -> list[Unconfirmed]:
    """Gives the notes' unconfirmed figures, each once and with the document that holds it."""
    figures = dict.fromkeys(note.unconfirmed for note in notes if note.unconfirmed)
    return [each._replace(document=each.document or rule_set.edition) for each in figures]


def cap_figure(band: UnlicensedBand) -> Unconfirmed:
    eirp_dbm = max(band.eirp_dbm.values())
    erp_mw = 10 ** ((eirp_dbm - DIPOLE_GAIN_DBI) / 10)
    but = "" if POINT_TO_POINT in band.eirp_dbm else " A point-to-point link has none."
    value = f"It is {eirp_dbm:.2f} dBm EIRP, which is {erp_mw:.4g} mW ERP.{but}"
    return Unconfirmed(f"the radiated power limit at {band.span}", band.clause, value)


def unconfirmed_bands(rule_set: RuleSet) -> list[UnlicensedBand]:
    return [band for band in UNLICENSED_BANDS.get(rule_set.market.id, ()) if not band.is_confirmed]


def figures_to_check(rule_set: RuleSet) -> list[Unconfirmed]:
    """Lists all that a confirmation vouches for, the calculations before the measurements."""
    methods = sorted(rule_set.methods, key=lambda method: not method.is_always_offered)
    notes = (note for method in methods for note in method.notes)
    return [*figures_in(notes, rule_set), *map(cap_figure, unconfirmed_bands(rule_set))]


def _cells(table: LimitTable | ThresholdTable) -> Iterator[object]:
    yield table.legend
    if isinstance(table, ThresholdTable):
        yield from (table.distances_mm, table.rows)
        return
    for cell in (cell for row in table.rows for cell in row):
        yield cell is not None and as_text(lay_out(formula_of(cell), lambda s: symbol(s.symbol)))


@cache
def figures_digest(rule_set: RuleSet) -> str:
    """Returns eight hex digits, which change when a release adds or corrects such a figure."""
    figures = sorted(
        ascii((each.name, each.value, [list(_cells(table)) for table in each.tables]))
        for each in figures_to_check(rule_set)
    )
    return hashlib.sha256("".join(figures).encode()).hexdigest()[:8]
