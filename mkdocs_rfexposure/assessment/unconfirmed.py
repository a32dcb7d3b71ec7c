"""Finds the unconfirmed figures that one rule set's results rest on, and words them."""

from collections.abc import Iterator

from ..declarations.values.finding_codes import Code
from ..rules.rule_set import Unconfirmed
from ..rules.unconfirmed import cap_figure, figures_digest, figures_in, unconfirmed_bands
from .conditions import Conditions
from .findings import Finding, finding
from .results import RuleResult


def _limiting_caps(result: RuleResult, conditions: Conditions) -> Iterator[Unconfirmed]:
    capped = [antenna for antenna in conditions.antennas if antenna.limited_by == "cap"]
    limiting = {
        (span, cap.clause, cap.eirp_dbm)
        for mode in (conditions.device.modes if capped else ())
        if (caps := mode.caps.get(result.rule_set.id))
        for span, cap in caps.by_range
        if any(each.radio == mode.radio and each.span.touches(span) for each in capped)
    }
    for band in unconfirmed_bands(result.rule_set):
        if any(
            band.span.overlaps(span) and clause == band.clause and dbm in band.eirp_dbm.values()
            for span, clause, dbm in limiting
        ):
            yield cap_figure(band)


def unconfirmed_sentence(result: RuleResult, conditions: Conditions | None) -> str:
    """Page, workbook, PDF and finding all print this. It is empty if there is nothing to name."""
    rule_set = result.rule_set
    confirmation = result.device.paperwork.confirmations.get(rule_set.id)
    if confirmation and confirmation.figures in ("", figures_digest(rule_set)):
        return ""
    caps = _limiting_caps(result, conditions) if conditions else ()
    by_document: dict[str, list[str]] = {}
    for figure in (*figures_in(result.notes, rule_set), *caps):
        by_document.setdefault(figure.document, []).append(figure.name)
    named = "; ".join(
        f"{' and '.join(filter(None, (', '.join(names[:-1]), names[-1])))} ({document})"
        for document, names in by_document.items()
    )
    return named and f"These figures have not been checked against the standard's text: {named}."


def review_unconfirmed(result: RuleResult, conditions: Conditions | None) -> Iterator[Finding]:
    if sentence := unconfirmed_sentence(result, conditions):
        rule_set = result.rule_set
        remedy = (
            f"Run rfexposure rules {rule_set.id}, check them, and paste the line that it prints."
        )
        if rule_set.id in result.device.paperwork.confirmations:
            remedy = f"The entry in [confirmed] is for other figures than this release's. {remedy}"
        message = f"the {rule_set.name} results rest on unconfirmed figures. {sentence}"
        yield finding(Code.UNCONFIRMED_FIGURE, result.device.place.at("rules"), message, remedy)
