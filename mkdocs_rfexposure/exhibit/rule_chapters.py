"""The chapters on one rule set: conclusion, limits, worst case, modes, sums and largest gains."""

from collections.abc import Callable, Iterator

from ..assessment.conditions import Conditions
from ..assessment.results import RuleResult
from ..assessment.search import least_distance_cm, ratio_by_distance
from ..formula.expression import NONE, Step
from ..rules.named_bands import INNER_BAND
from .advice import row_name, shortfalls
from .blocks import Block, Chapter, Charts, Column, Items, Table, Text, table_of
from .charts import budget_chart, distance_chart
from .conclusion import rule_conclusion
from .conditions import condition_blocks
from .declared import mode_columns
from .details import axis_charts, detail_blocks
from .limits import rows_that_apply, tables_of
from .words import (
    decibels,
    declared,
    figure,
    in_a_sentence,
    listed,
    radios_text,
    ratio_text,
    rule_title,
)
from .working import worked_example

_RATIO_NOTE = (
    "An exposure ratio of up to 1 passes. The separation that one mode needs alone is not a "
    "condition of use."
)
# More than this would repeat the same figures over hundreds of pages.
_MOST_SHARES = 2000
Cells = tuple[Column, list[str]]


def rule_chapters(result: RuleResult, conditions: Conditions | None) -> Iterator[Chapter]:
    rule_id = result.rule_set.id
    opening: list[Block] = [Text(rule_conclusion(result, conditions), "lead")]
    if reasons := list(shortfalls(result)):
        opening.append(Items("Why, and what would help", reasons, "attention"))
    charts = Charts(
        [budget_chart(result), *([*axis_charts(result)] or _distance_chart(result, conditions))]
    )
    yield Chapter(rule_title(result.rule_set), rule_id, [*opening, charts])
    for title, anchor, blocks in (
        ("Conditions of use", "gain", _conditions(result, conditions)),
        ("Results by mode", "modes", [modes_table(result), *detail_blocks(result)]),
        ("Simultaneous transmission", "sets", _sums(result)),
        ("Worst case, worked through", "working", worked_cases(result)),
        ("Standard and limits", "limits", _limits(result)),
    ):
        if content := list(blocks):
            yield Chapter(title, f"{rule_id}-{anchor}", content, 3)


def _distance_chart(result: RuleResult, conditions: Conditions | None) -> Iterator[str]:
    mark = None
    if conditions and conditions.is_farther_out:
        mark = conditions.distance_cm, "Minimum separation"
    elif not conditions and (least_cm := least_distance_cm(result)) is not None:
        mark = least_cm, "Minimum that passes"
    points = ratio_by_distance(result, mark[0] if mark else None)
    if any(ratio for _, ratio in points):
        yield distance_chart(points, result.separation_cm, mark)


def _limits(result: RuleResult) -> Iterator[Block]:
    yield Text(f"Standard: {result.rule_set.edition}.")
    for method in result.methods_used:
        needs = listed([condition.needs for condition in method.conditions])
        scope = "" if method.is_measurement else f" It needs {needs}."
        yield Text(f"{method.title}: {method.clause}.{scope}")
    modes = result.device.modes
    spans = list(dict.fromkeys(span for mode in modes for span in mode.spans))
    has_density = any(mode.measured_density_mw_cm2 is not None for mode in modes)
    methods = [
        m
        for m in result.rule_set.methods
        if m in result.methods_used or (has_density and m.evaluation and m.is_always_offered)
    ]
    for table in tables_of(methods, {mode.population for mode in modes}):
        if (shown := rows_that_apply(table, spans)).rows:
            yield shown
    yield from (
        Text(note.text, "note") for note in result.notes if not (note.unconfirmed or note.is_result)
    )


def worked_cases(result: RuleResult) -> Iterator[Block]:
    """For each method, its formulas with the figures of the mode that comes nearest its limit."""
    methods = result.sheet[result.steps.method]
    for method in result.methods_used:
        if rows := [index for index in result.shown_rows if methods[index] == method.id]:
            index = result.worst_row(rows)
            frequency_mhz = declared(result.value(result.steps.frequency_mhz, index))
            caption = f"{method.title}, worked for {row_name(result, index)} at {frequency_mhz} MHz"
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
            *mode_columns([result.rows[index] for index in rows], result.device),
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
            cells("Field strength (V/m)", steps.e_v_m),
            cells("Field limit (V/m)", steps.e_limit_v_m),
            cells("Exposure ratio", steps.ratio, ratio_text),
            cells("Separation, alone (cm)", steps.keep_cm, declared),
            (Column("Verdict", "verdict"), [result.sheet[steps.verdict][index] for index in rows]),
        ],
        marked=rows.index(result.worst_row(rows)) if len(rows) > 1 else None,
        note=f"The worst case is in bold. {_RATIO_NOTE}" if len(rows) > 1 else _RATIO_NOTE,
    )


def sums_table(result: RuleResult) -> Table:
    """One row for each set, with the mode that gives each radio's share."""
    rule_set, steps, sets = result.rule_set, result.steps, result.sets
    is_short = sum(len(each.radios) for each in sets) <= _MOST_SHARES
    shares = [
        " + ".join(
            f"{ratio_text(term)} ({result.rows[row].mode.name})" for row, term in result.terms(i)
        )
        if is_short
        else "As in the results by mode"
        for i in range(len(sets))
    ]
    notes = [
        "Each radio counts with the highest ratio among its modes, and a sum of up to 1 passes "
        f"({rule_set.sum_clause})."
    ]
    summed = {method_id for _, method_id in result.summed_rows}
    for method in (method for method in rule_set.methods if method.id in summed):
        if method.term is not None:
            share = in_a_sentence(method.term.label)
            notes.append(f"{method.title}: the share is the highest {share} in the band.")
        elif method.term_weight != 1:
            notes.append(f"{method.title}: the share is {method.term_weight:g} × the ratio.")
    if any(result.value(steps.method, row) != method_id for row, method_id in result.summed_rows):
        notes.append("A mode whose exemption may not enter a sum counts by its best other method.")
    if any(result.sheet[steps.set_is_mixed]):
        notes.append("In a sum with an exempt source, the others count against the general limits.")
    if (exemption := rule_set.set_exemption) and any(result.sheet[steps.set_excused]):
        notes.append(
            f"Without a sum of up to 1, {exemption.clause} exempts where {exemption.text}."
        )
    stimulation = result.column(steps.set_stimulation)
    if any(stimulation):
        notes.append("Heating and nerve stimulation are summed apart, and the greater sum counts.")
    heating = result.column(steps.set_heating)
    return table_of(
        [
            (Column("Radios", "text"), [radios_text(result.device, s) for s in result.device.sets]),
            (Column("Exposure ratios", "text"), shares),
            (Column("Heating"), [*map(ratio_text, heating)]) if any(stimulation) else None,
            (Column("Stimulation"), [*map(ratio_text, stimulation)]) if any(stimulation) else None,
            (Column("Sum"), [ratio_text(each.sum) for each in sets]),
            (Column("Verdict", "verdict"), [each.verdict.value for each in sets]),
        ],
        note=" ".join(notes),
    )


def _sums(result: RuleResult) -> list[Block]:
    return [sums_table(result)] if result.sets else []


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
