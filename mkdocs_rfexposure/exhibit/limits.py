"""Prints the limit tables that the rules calculate with."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from ..assessment.results import RuleResult
from ..formula.expression import NONE, Operand, formula_of
from ..formula.notation import as_text, lay_out, symbol
from ..rules.antenna_gain import Span
from ..rules.rule_set import Method
from ..rules.tables import LimitTable, ThresholdTable
from .blocks import Column, Table, Text, table_of
from .words import listed


def tables_of(
    methods: Iterable[Method], populations: Collection[str]
) -> list[LimitTable | ThresholdTable]:
    tables = {table.title: table for method in methods for table in method.tables}
    return [
        t
        for t in tables.values()
        if isinstance(t, ThresholdTable) or t.population in ("", *populations)
    ]


def cited_methods(result: RuleResult) -> Sequence[Method]:
    # Where no method applies, the reader needs to see what each of them asks for.
    return result.methods_used or [m for m in result.rule_set.methods if m.is_always_offered]


def method_clauses(result: RuleResult) -> list[Text]:
    """Cites the clause of each method used, with the conditions under which it applies."""
    clauses = []
    for method in cited_methods(result):
        needs = [condition.needs for condition in method.conditions if not method.is_measurement]
        scope = f" It needs {listed(needs)}." if needs else ""
        clauses.append(Text(f"{method.title}: {method.clause}.{scope}"))
    return clauses


def applied_tables(result: RuleResult) -> list[LimitTable | ThresholdTable]:
    """Lists the limit tables of the methods used, for the populations whose limits were applied."""
    methods = cited_methods(result)
    if any(mode.measured_density_mw_cm2 is not None for mode in result.device.modes):
        offered = result.rule_set.methods
        methods = [m for m in offered if m in methods or (m.evaluation and m.is_always_offered)]
    populations = set(result.sheet[result.steps.population])
    if any(result.sheet[result.steps.set_is_mixed]):
        populations.add("general")
    return tables_of(methods, populations)


def _cell(cell: Operand | None) -> str:
    return (
        NONE
        if cell is None
        else as_text(lay_out(formula_of(cell), lambda step: symbol(step.symbol)))
    )


@lru_cache(maxsize=4096)
def limit_table(table: LimitTable | ThresholdTable) -> Table:
    if isinstance(table, ThresholdTable):
        headings = [f"{distance_mm:g} mm" for distance_mm in table.distances_mm]
        rows = [[f"{f_mhz:g}", *(f"{cell:g}" for cell in row)] for f_mhz, row in table.rows.items()]
    else:
        headings = list(table.headings)
        rows = [
            [f"{low_mhz:,g}–{high_mhz:,g}", *map(_cell, row[2:])]
            for (low_mhz, high_mhz), row in zip(pairwise(table.edges_mhz), table.rows, strict=True)
        ]
    columns = [Column("Frequency (MHz)", "text"), *map(Column, headings)]
    return Table(columns, rows, table.title, table.legend)


def rows_that_apply(table: LimitTable | ThresholdTable, spans: Sequence[Span]) -> Table:
    if isinstance(table, ThresholdTable):
        # A row takes part in the interpolation from the row before it to the row after.
        edges_mhz = [0, *list(table.rows)[:-1], float("inf"), float("inf")]
        reaches = [Span(*ends) for ends in zip(edges_mhz, edges_mhz[2:], strict=False)]
    else:
        reaches = [Span(*ends) for ends in pairwise(table.edges_mhz)]
    whole = limit_table(table)
    rows = [
        row
        for row, reach in zip(whole.rows, reaches, strict=True)
        if any(map(reach.touches, spans))
    ]
    columns = zip(whole.columns, zip(*rows, strict=True), strict=False)
    return table_of(columns, caption=whole.caption, note=whole.note)
