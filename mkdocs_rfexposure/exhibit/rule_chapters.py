"""The chapters on one rule set: conclusion, limits, worst case, modes, sums and largest gains."""

from collections.abc import Callable, Iterator

from ..assessment.results import RuleResult
from ..assessment.search import Search
from ..formula.expression import NONE, Step
from ..graph.gain import ANY_GAIN, NO_GAIN
from ..rules.methods.measured import MEASURED
from .advice import row_name, shortfalls
from .blocks import Block, Chapter, Charts, Column, Items, Table, Text, table_of
from .charts import budget_chart, distance_chart
from .conclusion import rule_conclusion
from .declared import mode_columns
from .limits import rows_that_apply, tables_of
from .words import decibels, declared, figure, listed, ratio_text, rule_title
from .working import worked_example

Cells = tuple[Column, list[str]]


def rule_chapters(result: RuleResult, search: Search, least_cm: float | None) -> Iterator[Chapter]:
    rule_id = result.rule_set.id
    svgs = [budget_chart(result)]
    points = search.curve(least_cm)
    if any(ratio for _, ratio in points):
        svgs.append(distance_chart(points, search.separation_cm, least_cm))
    opening: list[Block] = [Text(rule_conclusion(result, least_cm), "lead")]
    if reasons := list(shortfalls(result)):
        opening.append(Items("Why, and what would help", reasons, "attention"))
    yield Chapter(rule_title(result.rule_set), rule_id, [*opening, Charts(svgs)])
    for title, anchor, blocks in (
        ("Rule and limits", "limits", _limits(result)),
        ("Worst case, worked through", "working", _worst_cases(result)),
        ("Results by mode", "modes", [modes_table(result)]),
        ("Radios on together", "sets", _sums(result)),
        ("Largest antenna gain", "gain", _gains(result)),
    ):
        if content := list(blocks):
            yield Chapter(title, f"{rule_id}-{anchor}", content, 3)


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
            cells("Gain used (dBi)", steps.gain_dbi, decibels)
            if any(mode.solves_gain or mode.chains > 1 for mode in result.device.modes)
            else None,
            eirp if uses_gain and with_gain == rows and value_name != "EIRP" else None,
            cells(value_name + unit, steps.value),
            cells("Unrounded index", steps.unrounded),
            cells(bound + unit, steps.limit),
            None if unit else (Column("Unit", "text"), units),
            cells("Ratio", steps.ratio, ratio_text),
            cells("Least distance (cm)", steps.keep_cm, declared),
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
        rows = [result.term_rows[radio] for radio in together.radios]
        titles = _method_titles(result, result.steps.term_method, rows)[1]
        terms = _cells(result, "Term", result.steps.term, ratio_text, rows)[1]
        lines = [
            [result.rows[row].mode.radio, result.rows[row].mode.name, title, term, ""]
            for row, title, term in zip(rows, titles, terms, strict=True)
        ]
        exemption = result.rule_set.set_exemption
        excused = exemption and result.value(result.steps.set_excused, index)
        yield Table(
            [
                *(Column(h, "text") for h in ("Radio", "Mode", "Method")),
                Column("Term"),
                Column("Verdict", "verdict"),
            ],
            [*lines, ["Sum", "", "", ratio_text(together.sum), together.verdict.value]],
            " + ".join(together.radios),
            f"Exempt under {exemption.clause}: {exemption.text}." if exemption and excused else "",
            marked=len(lines),
        )


def _gains(result: RuleResult) -> Iterator[Block]:
    steps = result.steps
    bounds = result.column(steps.gain_bound)
    # The largest gain does not depend on which of its alternative antennas a mode is on.
    by_mode = {result.rows[i].mode.place: i for i in result.shown_rows if bounds[i]}
    rows = list(by_mode.values())
    if all(bounds[index] == ANY_GAIN for index in rows):
        return
    modes = [result.rows[index].mode for index in rows]
    caps = [mode.caps.get(result.rule_set.id) for mode in modes]
    capped = any(caps)
    cap_texts = [
        ", ".join(
            f"{decibels(dbm)} {kind}"
            for dbm, kind in zip(cap[:2], ("EIRP", "ERP"), strict=True)
            if dbm is not None
        )
        if cap
        else NONE
        for cap in caps
    ]
    words = {ANY_GAIN: "any", NO_GAIN: "none passes"}
    largest = _cells(result, "Largest gain (dBi)", steps.shown_gain_dbi, decibels, rows)
    notes = ["Rounded down, for each antenna, with the declared power, cable loss and separation."]
    if result.sets:
        notes.append(
            "Each gain holds with the other radios' gains as in the results above, so raise "
            "only one radio's at a time."
        )
    if clauses := list(dict.fromkeys(cap.clause for cap in caps if cap and cap.clause)):
        notes.append(f"Caps: {'; '.join(clauses)}.")
    if not all(caps):
        notes.append("Where no cap is shown, a service rule or a grant may still allow less.")
    yield table_of(
        [
            (Column("Radio", "text"), [mode.radio for mode in modes]),
            (Column("Mode", "text"), [mode.name for mode in modes]),
            (Column("Cap (dBm)"), cap_texts),
            _cells(result, "By exposure (dBi)", steps.shown_gain_exposure_dbi, decibels, rows)
            if capped
            else None,
            _cells(result, "By the cap (dBi)", steps.shown_gain_cap_dbi, decibels, rows),
            (
                largest[0],
                [words.get(bounds[i], text) for i, text in zip(rows, largest[1], strict=True)],
            ),
        ],
        note=" ".join(notes),
    )
