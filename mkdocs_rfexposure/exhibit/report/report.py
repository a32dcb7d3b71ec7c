"""Builds one rule set's report, which names no other market and ends with its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...assessment.assessment import Assessment
from ...assessment.results import RuleResult
from ...declarations.model.paperwork import ReportRevision, Signature
from ..blocks import Charts, Table, Text
from ..conclusion import rule_conclusion
from ..conditions import condition_blocks
from ..details import axis_charts, detail_blocks
from ..grants import grant_blocks
from ..limits import applied_tables, limit_table, method_clauses
from ..results_table import results_table
from ..rule_chapters import cap_notes, left_out_notes, sums_table, unconfirmed_notes, worked_cases
from ..words import DISCLAIMER, rule_title
from . import front
from .annex import annexes
from .notes import result_notes
from .parts import Facts, Notes, ReportBlock, ReportSection

NOT_FILED = "NOT THE FILED REPORT"
_OTHER_GAINS = (
    "Where a listed antenna is not the one in the results, its gain has been held against the same "
    "limits and sums."
)


@dataclass(frozen=True)
class RuleReport:
    name: str
    market: str
    paper: str
    draft: bool
    running: list[str]
    """Every page repeats these words, so that a loose one can be put back."""
    cover: Sequence[tuple[str, str]]
    revisions: Table | Text
    signers: Sequence[Signature]
    sections: Sequence[ReportSection]
    verdict: str
    passes: bool
    conclusion: str
    annexes: Sequence[ReportSection]
    """They follow the conclusion, on a page of their own."""
    fingerprint: str
    disclaimer: str = DISCLAIMER


def _shown(table: Table, result: RuleResult) -> Table:
    """A verdict in each row only helps to find the rows that do not pass."""
    if not result.verdict.passes:
        return table
    kept = [index for index, column in enumerate(table.columns) if column.style != "verdict"]
    return replace(
        table,
        columns=[table.columns[index] for index in kept],
        rows=[[row[index] for index in kept] for row in table.rows],
    )


def _simultaneous(result: RuleResult) -> Iterator[ReportBlock]:
    if result.sets:
        yield _shown(sums_table(result), result)
    elif len(result.views[0].view.radios) > 1:
        yield Text("The radios never transmit at the same time, so there is no sum.")
    else:
        yield Text("The device has one radio, which sends one mode at a time.")


def _use(assessment: Assessment, result: RuleResult) -> Iterator[ReportBlock]:
    conditions = assessment.conditions[result.rule_set.id]
    if conditions is None:
        yield Text("There are none, because the device does not pass under this standard.")
    else:
        yield from condition_blocks(conditions)
        if any(antenna.limited_by != "declared" for antenna in conditions.antennas):
            yield Text(_OTHER_GAINS, "note")
        yield from cap_notes(result, conditions)
    yield from grant_blocks(assessment, result.rule_set.id)


def _sections(assessment: Assessment, result: RuleResult) -> list[ReportSection]:
    results: list[ReportBlock] = [
        _shown(results_table(result), result),
        *left_out_notes(result),
        *(block for block in detail_blocks(result) if isinstance(block, Table)),
        *(Charts([svg]) for svg in axis_charts(result.views[0])),
    ]
    if notes := result_notes(result):
        results.append(Notes("Notes", notes))
    limits = map(limit_table, applied_tables(result))
    results += unconfirmed_notes(result, assessment.conditions[result.rule_set.id])
    return [
        ReportSection("Product", [Facts(front.product(result)), front.radios_table(result)]),
        ReportSection(
            "Rule, limits and formula", [*method_clauses(result), *limits, *worked_cases(result)]
        ),
        ReportSection("Results", results),
        ReportSection("Simultaneous transmission", list(_simultaneous(result))),
        ReportSection("Conditions of use", list(_use(assessment, result))),
    ]


def report_of(
    assessment: Assessment,
    rule_id: str,
    company: str = "",
    history: Sequence[ReportRevision] = (),
) -> RuleReport:
    """`history` is the revision record of a device that declares none."""
    device, result = assessment.device, assessment.rule_sets[rule_id]
    filing, market = device.paperwork.report, result.rule_set.market
    standing, conditions = assessment.filed.get(rule_id), assessment.conditions[rule_id]
    # A signature belongs to the figures that were signed.
    marks = [NOT_FILED] if standing and standing.is_unrevised else []
    signers = [] if marks else front.signers(device)
    number = filing.numbers.get(rule_id)
    identifiers = [" ".join(fact) for fact in front.own_identifiers(device, market)]
    revisions = filing.revisions or front.from_history(history, filing.date)
    running = [number and f"Report {number}", *(identifiers or [device.model])]
    return RuleReport(
        name=device.name,
        market=rule_title(result.rule_set),
        paper=filing.paper or market.paper,
        draft=device.draft,
        running=[*filter(None, running), *marks],
        cover=front.cover(result, company, revisions),
        revisions=front.revision_record(revisions),
        signers=signers,
        sections=_sections(assessment, result),
        verdict=result.verdict.value,
        passes=result.verdict.passes,
        conclusion=rule_conclusion(result, conditions),
        annexes=annexes(result, conditions, company, signers),
        fingerprint=assessment.fingerprint,
    )
