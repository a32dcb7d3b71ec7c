"""The chapters on one rule set: conclusion, limits, worst case, modes, sums and largest gains."""

from collections.abc import Callable, Iterator

from ..assessment.conditions import Conditions
from ..assessment.results import RuleResult
from ..assessment.search import least_distance_cm, ratio_by_distance
from ..formula.expression import NONE, Step
from ..rules.methods.measured import MEASURED
from ..rules.named_bands import INNER_BAND
from .advice import row_name, shortfalls
from .blocks import Block, Chapter, Charts, Column, Items, Table, Text, table_of
from .charts import budget_chart, distance_chart
from .conclusion import rule_conclusion
from .conditions import condition_blocks
from .declared import mode_columns
from .limits import rows_that_apply, tables_of
from .words import decibels, declared, figure, listed, ratio_text, rule_title
from .working import worked_example

Cells = tuple[Column, list[str]]


def rule_chapters(result: RuleResult, conditions: Conditions | None) -> Iterator[Chapter]:
    rule_id = result.rule_set.id
    opening: list[Block] = [Text(rule_conclusion(result, conditions), "lead")]
    if reasons := list(shortfalls(result)):
        opening.append(Items("Why, and what would help", reasons, "attention"))
    charts = Charts([budget_chart(result), *_distance_chart(result, conditions)])
    yield Chapter(rule_title(result.rule_set), rule_id, [*opening, charts])
    for title, anchor, blocks in (
        ("Rule and limits", "limits", _limits(result)),
        ("Worst case, worked through", "working", _worst_cases(result)),
        ("Results by mode", "modes", [modes_table(result)]),
        ("Radios on together", "sets", _sums(result)),
        ("Conditions of use", "gain", _conditions(result, conditions)),
    ):
        if content := list(blocks):
            yield Chapter(title, f"{rule_id}-{anchor}", content, 3)


def _distance_chart(result: RuleResult, conditions: Conditions | None) -> Iterator[str]:
    mark = None
    if conditions and conditions.is_farther_out:
        mark = conditions.distance_cm, "Distance to keep"
    elif not conditions and (least_cm := least_distance_cm(result)) is not None:
        mark = least_cm, "Least that passes"
    points = ratio_by_distance(result, mark[0] if mark else None)
    if any(ratio for _, ratio in points):
        yield distance_chart(points, result.separation_cm, mark)


def _limits(result: RuleResult) -> Iterator[Block]:
    yield Text(f"Edition: {result.rule_set.edition}.")
    for method in result.methods_used:
        needs = listed([condition.needs for condition in method.conditions])
        scope = "" if method.id == MEASURED else f" It needs {needs}."
        yield Text(f"{method.title}: {method.clause}.{scope}")
    modes = result.device.modes
    spans = list(dict.fromkeys(span for mode in modes for span in mode.spans))
    has_density = any(mode.measured_density_mw_cm2 is not None for mode in modes)
    methods = [
        m
        for m in result.rule_set.methods
        if m in result.methods_used or (has_density and m.evaluation)
    ]
    for table in tables_of(methods, {mode.population for mode in modes}):
        if (shown := rows_that_apply(table, spans)).rows:
            yield shown
    yield from (Text(note.text, "note") for note in result.notes if not note.unconfirmed)


def _worst_cases(result: RuleResult) -> Iterator[Block]:
    methods = result.sheet[result.steps.method]
    for method in result.methods_used:
        if rows := [index for index in result.shown_rows if methods[index] == method.id]:
            index = result.worst_row(rows)
            frequency_mhz = declared(result.value(result.steps.frequency_mhz, index))
            caption = f"{method.title} of {row_name(result, index)} at {frequency_mhz} MHz"
            yield worked_example(result, index, caption)


def _cells(
    result: RuleResult,
    heading: str,
    step: Step,
    write: Callable[[float | None], str],
    rows: list[int],
) -> Cells:
    values = result.column(step)
    return Column(heading), [write(values[index]) for index in rows]


def _varies(column: Cells) -> Cells | None:
    return column if len(set(column[1])) > 1 else None


def _method_titles(result: RuleResult, step: Step, rows: list[int]) -> Cells:
    titles = {method.id: method.title for method in result.rule_set.methods}
    return Column("Method", "text"), [
        titles.get(result.sheet[step][i], "None applies") for i in rows
    ]


def modes_table(result: RuleResult) -> Table:
    steps, rows = result.steps, result.shown_rows

    def cells(heading: str, step: Step, write: Callable[[float | None], str] = figure) -> Cells:
        return _cells(result, heading, step, write, rows)

    units = [result.sheet[steps.unit][index] for index in rows]
    shared = set(units) - {NONE}
    unit = f" ({next(iter(shared))})" if len(shared) == 1 else ""
    methods = result.methods_used
    value_name = methods[0].value.label if len(methods) == 1 else "Value"
    bound = "Limit" if any(method.evaluation for method in methods) else "Threshold"
    uses_gain = any(method.radiated is not None for method in methods)
    with_gain = [index for index in rows if result.rows[index].has_gain]
    eirp = cells("EIRP (mW)", steps.eirp_mw)
    return table_of(
        [
            *mode_columns([result.rows[index] for index in rows]),
            _varies(_method_titles(result, steps.method, rows)),
            cells("Worst frequency (MHz)", steps.frequency_mhz, lambda value: figure(value, 7)),
            _varies(cells("Separation (cm)", steps.separation_cm, declared)),
            cells("Available power (mW)", steps.power_mw)
            if any(mode.duty.timings for mode in result.device.modes)
            else None,
            cells("Gain used (dBi)", steps.gain_dbi, decibels)
            if any(mode.solves_gain or mode.chains > 1 for mode in result.device.modes)
            else None,
            eirp if uses_gain and with_gain == rows and value_name != "EIRP" else None,
            cells(value_name + unit, steps.value),
            cells("Unrounded index", steps.unrounded),
            cells(bound + unit, steps.limit),
            None if unit else (Column("Unit", "text"), units),
            cells("Ratio", steps.ratio, ratio_text),
            cells("Limit reached at (cm)", steps.keep_cm, declared),
            (Column("Verdict", "verdict"), [result.sheet[steps.verdict][index] for index in rows]),
        ],
        marked=rows.index(result.worst_row(rows)) if len(rows) > 1 else None,
        note="The worst case is in bold. " * (len(rows) > 1) + "A ratio of up to 1 passes.",
    )


def _sums(result: RuleResult) -> Iterator[Block]:
    if result.sets:
        yield Text(
            f"Each radio enters a sum with the largest term among its modes, and a sum of up to 1 "
            f"passes ({result.rule_set.sum_clause})."
        )
    for index, together in enumerate(result.sets):
        rows = [row for row, _ in result.terms(index)]
        titles = _method_titles(result, result.steps.term_method, rows)[1]
        terms = [ratio_text(term) for _, term in result.terms(index)]
        lines = [
            [result.rows[row].mode.radio, result.rows[row].mode.name, title, term, ""]
            for row, title, term in zip(rows, titles, terms, strict=True)
        ]
        exemption = result.rule_set.set_exemption
        note = ""
        if exemption and result.value(result.steps.set_excused, index):
            note = f"Exempt under {exemption.clause}: {exemption.text}."
        elif result.value(result.steps.set_is_mixed, index):
            note = "This sum has an exempt term, so the others count against the general limits."
        yield Table(
            [
                *(Column(h, "text") for h in ("Radio", "Mode", "Method")),
                Column("Term"),
                Column("Verdict", "verdict"),
            ],
            [*lines, ["Sum", "", "", ratio_text(together.sum), together.verdict.value]],
            " + ".join(together.radios),
            note,
            marked=len(lines),
        )


def _conditions(result: RuleResult, conditions: Conditions | None) -> Iterator[Block]:
    if conditions is None:
        yield Text(
            f"There are none, because the device does not pass under {result.rule_set.name}."
        )
        return
    yield from condition_blocks(conditions)
    caps = [cap for mode in result.device.modes if (cap := mode.caps.get(result.rule_set.id))]
    clauses = [cap.clause for cap in caps if cap.clause]
    if INNER_BAND.cap and any(cap.has_inner_cap for cap in caps):
        clauses.append(f"{INNER_BAND.cap.clause} within {INNER_BAND.span}")
    if clauses:
        yield Text(f"Radiated power limits: {'; '.join(dict.fromkeys(clauses))}.", "note")
