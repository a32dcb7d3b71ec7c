"""Builds one rule set's report, which names no other market and ends with its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...assessment.assessment import Assessment
from ...assessment.results import RuleResult
from ...declarations.model.paperwork import ReportRevision, Signature
from ..blocks import Block, Charts, Table, Text
from ..conclusion import rule_conclusion
from ..conditions import condition_blocks
from ..details import axis_charts, detail_blocks
from ..grants import grant_blocks
from ..limits import applied_tables, limit_table, method_clauses
from ..results_table import results_table
from ..rule_chapters import left_out_notes, sar_notes, sums_table, worked_cases
from ..statements import shown_purposes, statements_for
from ..wording.phrasebook import BUILT_IN, Phrasebook
from ..words import DISCLAIMER, rule_title
from . import front
from .notes import result_notes, unconfirmed_notes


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
class Quote:
    title: str
    text: str
    language: str
    kind: str = "quote"


ReportBlock = Block | Facts | Notes | Quote


@dataclass(frozen=True)
class ReportSection:
    title: str
    blocks: Sequence[ReportBlock]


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
        yield Text("The device has one radio, which sends one mode at a time, so there is no sum.")


def _use(
    assessment: Assessment, result: RuleResult, book: Phrasebook, *, has_hosts: bool
) -> Iterator[ReportBlock]:
    market, conditions = result.rule_set.market, assessment.conditions[result.rule_set.id]
    if conditions is None:
        yield Text("There are none, because the device does not pass under this standard.")
        yield from grant_blocks(assessment, result.rule_set.id)
        return
    yield from condition_blocks(conditions)
    yield from grant_blocks(assessment, result.rule_set.id)
    for purpose in shown_purposes(assessment.device, has_hosts=has_hosts):
        for each in statements_for(purpose, market, conditions, book, has_hosts=has_hosts):
            # typst takes a language without its country.
            language = each.language.partition("-")[0]
            yield Quote(f"{purpose} ({each.audience}), suggested wording", each.text, language)
    yield from sar_notes(result)


def _sections(result: RuleResult, use: Sequence[ReportBlock]) -> list[ReportSection]:
    results: list[ReportBlock] = [
        _shown(results_table(result), result),
        *left_out_notes(result),
        *(block for block in detail_blocks(result) if isinstance(block, Table)),
        *(Charts([svg]) for svg in axis_charts(result.views[0])),
    ]
    if notes := result_notes(result):
        results.append(Notes("Notes", notes))
    limits = map(limit_table, applied_tables(result))
    if doubts := unconfirmed_notes(result):
        results.append(Notes("Not confirmed against the rule's own text", doubts))
    return [
        ReportSection("Product", [Facts(front.product(result)), front.radios_table(result)]),
        ReportSection(
            "Rule, limits and formula", [*method_clauses(result), *limits, *worked_cases(result)]
        ),
        ReportSection("Results", results),
        ReportSection("Simultaneous transmission", list(_simultaneous(result))),
        ReportSection("Conditions of use", use),
    ]


def report_of(
    assessment: Assessment,
    rule_id: str,
    company: str = "",
    history: Sequence[ReportRevision] = (),
    book: Phrasebook = BUILT_IN,
    *,
    has_hosts: bool = False,
) -> RuleReport:
    """`history` is the revision record of a device that declares none."""
    device, result = assessment.device, assessment.rule_sets[rule_id]
    filing, market = device.paperwork.report, result.rule_set.market
    number = filing.numbers.get(rule_id)
    identifiers = [" ".join(fact) for fact in front.own_identifiers(device, market)]
    return RuleReport(
        name=device.name,
        market=rule_title(result.rule_set),
        paper=filing.paper or market.paper,
        draft=device.draft,
        running=[*filter(None, [number and f"Report {number}", *(identifiers or [device.model])])],
        cover=front.cover(result, company),
        revisions=front.revision_record(filing.revisions or history),
        signers=front.signers(device),
        sections=_sections(result, list(_use(assessment, result, book, has_hosts=has_hosts))),
        verdict=result.verdict.value,
        passes=result.verdict.passes,
        conclusion=rule_conclusion(result, assessment.conditions[rule_id]),
        fingerprint=assessment.fingerprint,
    )
