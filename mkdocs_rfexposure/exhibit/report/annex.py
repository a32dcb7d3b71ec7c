"""Writes the data for a market's cover sheet, and the declaration that goes with it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...assessment.conditions import Conditions
from ...assessment.results import RuleResult
from ...declarations.model.paperwork import Signature
from ...formula.expression import NONE
from ...graph.verdicts import Verdict
from ...rules.methods.far_field import MOBILE_CM
from ...rules.methods.measured import SAR_UNIT
from ...rules.rule_set import Method
from ..advice import row_name
from ..blocks import Column, Table, Text, table_of
from ..words import IDENTIFIER_LABELS, declared, figure, least_cm, ratio_text
from .parts import Facts, ReportSection, Signers

_USES = {"general": "General public", "occupational": "Controlled"}
_NOT_GIVEN = "Not given"


def _identity(result: RuleResult, conditions: Conditions, company: str) -> Facts:
    device, paperwork = result.device, result.device.paperwork
    maker = device.manufacturer or company
    number, dash, _ = device.ic_id.partition("-")
    sums = [each.sum for each in result.sets if each.sum is not None]
    has_several = len(result.views[0].view.radios) > 1
    distance = least_cm(conditions.distance_cm)
    if (workers_cm := conditions.workers_distance_cm) is not None:
        distance += f", and {least_cm(workers_cm)} in controlled use"
    facts = (
        ("Applicant", paperwork.report.applicant or maker or _NOT_GIVEN),
        ("Company number", number if dash else _NOT_GIVEN),
        (IDENTIFIER_LABELS["ic_id"], device.ic_id or _NOT_GIVEN),
        ("Model", ", ".join(filter(None, (device.model, *paperwork.models))) or _NOT_GIVEN),
        ("HVIN", paperwork.hvin or _NOT_GIVEN),
        ("PMN", paperwork.pmn or _NOT_GIVEN),
        ("FVIN", paperwork.fvin),
        ("Manufacturer", maker),
        ("Standard used", result.rule_set.edition),
        ("Multiple transmitters", "Yes" if has_several else "No"),
        ("Highest total ratio", ratio_text(max(sums)) if sums else ""),
        ("Compliance distance", distance),
    )
    return Facts([(label, text) for label, text in facts if text])


def _kind(result: RuleResult, row: int) -> str:
    steps = result.steps
    kind = result.rule_set.method(result.value(steps.method, row)).title
    if result.value(steps.unit, row) == SAR_UNIT:
        kind = "SAR evaluation"
    if result.value(steps.separation_cm, row) >= MOBILE_CM:
        return kind
    return f"{kind}, {'limbs' if result.rows[row].mode.is_for_limbs else 'head and body'}"


def _value(result: RuleResult, row: int, method: Method) -> str:
    steps, mode = result.steps, result.rows[row].mode
    readings = ((mode.measured_e_v_m, "V/m"), (mode.measured_h_a_m, "A/m"))
    fields = [f"{declared(value)}\u00a0{unit}" for value, unit in readings if value is not None]
    if fields and method.stimulation_term is not None:
        return ", ".join(fields)
    return f"{figure(result.value(steps.value, row))}\u00a0{result.value(steps.unit, row)}"


def _evaluations(result: RuleResult) -> Table:
    """Gives the worst mode of each radio under each kind of evaluation and use."""
    steps = result.steps
    groups: dict[tuple[str, str, str], list[int]] = {}
    for row in result.shown_rows:
        if result.value(steps.method, row):
            use = _USES[result.value(steps.population, row)]
            groups.setdefault((_kind(result, row), use, result.rows[row].mode.radio), []).append(
                row
            )

    def lines() -> Iterator[list[str]]:
        for (kind, use, _), rows in groups.items():
            row = result.worst_row(rows)
            method = result.rule_set.method(result.value(steps.method, row))
            duty = result.value(steps.duty, row)
            yield [
                kind,
                row_name(result, row),
                use,
                "Measured" if method.is_measurement else "Calculated",
                NONE if duty is None else figure(100 * duty),
                declared(result.value(steps.separation_cm, row)),
                _value(result, row, method),
                ratio_text(result.value(steps.ratio, row)),
            ]

    texts = (Column(name, "text") for name in ("Evaluation", "Worst case", "Use", "Obtained"))
    figures = map(Column, ("Duty cycle (%)", "Distance (cm)", "Value", "Ratio"))
    return table_of(zip([*texts, *figures], zip(*lines(), strict=True), strict=False))


def annexes(
    result: RuleResult, conditions: Conditions | None, company: str, signers: Sequence[Signature]
) -> list[ReportSection]:
    """The last signer makes the declaration. A device that does not pass has nothing to declare."""
    words = result.rule_set.market.declarations
    if words is None or conditions is None:
        return []
    is_exempt = result.verdict == Verdict.EXEMPT
    text = (words.exempt if is_exempt else words.evaluated).format(edition=result.rule_set.edition)
    signer = replace(signers[-1] if signers else Signature(), role="Signature")
    return [
        ReportSection(
            "Annex: data for the cover sheet",
            [Text(words.caveat), _identity(result, conditions, company), _evaluations(result)],
        ),
        ReportSection(
            f"Declaration of {'exemption' if is_exempt else 'RF exposure compliance'}",
            [Text(text), Signers([signer])],
        ),
    ]
