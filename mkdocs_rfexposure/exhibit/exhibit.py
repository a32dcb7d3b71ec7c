"""A device's whole exhibit."""

from dataclasses import dataclass

from ..assessment.assessment import Assessment
from ..assessment.search import Search
from .blocks import Chapter, Statement
from .conclusion import conclusion
from .conditions import conditions
from .declared import declared_chapter
from .grants import grant_chapters
from .rule_chapters import rule_chapters
from .statements import statements
from .words import DISCLAIMER, identity, least_cm, percent


@dataclass(frozen=True)
class MarketAnswer:
    anchor: str
    market: str
    rule: str
    edition: str
    verdict: str
    used: str
    """The highest ratio or sum, as a percentage."""
    least_distance: str


@dataclass(frozen=True)
class Exhibit:
    name: str
    description: str
    draft: bool
    identity: list[tuple[str, str]]
    verdict: str
    passes: bool
    conclusion: str
    distance_label: str
    distance: str
    distance_note: str
    conditions: str
    within_grant: bool | None
    markets: list[MarketAnswer]
    chapters: list[Chapter]
    statements: list[Statement]
    fingerprint: str
    disclaimer: str = DISCLAIMER


def _distance_note(assessment: Assessment) -> str:
    by_radio = next(iter(assessment.rule_sets.values())).separations_cm
    if len(set(by_radio.values())) > 1:
        return "; ".join(f"{radio}: {least_cm(cm)}" for radio, cm in by_radio.items())
    return "between antenna and person" if any(by_radio.values()) else "in contact"


def exhibit_of(assessment: Assessment, company: str = "") -> Exhibit:
    device, results = assessment.device, list(assessment.rule_sets.values())
    chapters, markets = [declared_chapter(assessment)], []
    for result in results:
        search, rule_set = Search(result), result.rule_set
        least = search.least_distance_cm()
        chapters += rule_chapters(result, search, least)
        markets.append(
            MarketAnswer(
                anchor=rule_set.id,
                market=rule_set.market.name,
                rule=rule_set.name,
                edition=rule_set.edition,
                verdict=result.verdict.value,
                used=percent(result.value(result.steps.worst_ratio)),
                least_distance="none found" if least is None else least_cm(least),
            )
        )
    return Exhibit(
        name=device.name,
        description=device.description,
        draft=device.draft,
        identity=identity(device, company),
        verdict=assessment.verdict.value,
        passes=assessment.verdict.passes,
        conclusion=conclusion(assessment),
        distance_label="Distance to keep" if assessment.verdict.passes else "Declared separation",
        distance=least_cm(results[0].distance_to_keep_cm),
        distance_note=_distance_note(assessment),
        conditions=conditions(assessment),
        within_grant=assessment.within_grant,
        markets=markets,
        chapters=[*chapters, *grant_chapters(assessment)],
        statements=list(statements(assessment)),
        fingerprint=assessment.fingerprint,
    )
