"""Names what an assessment is for, and the law and the standards that it is made to."""

from ..assessment.results import RuleResult
from .limits import cited_methods


def standards_applied(result: RuleResult) -> tuple[str, ...]:
    """Gives the declared standards, or else those that labs name for the methods used."""
    if declared := result.device.paperwork.report.standards.get(result.rule_set.id):
        return declared
    usual, methods = result.rule_set.citations, cited_methods(result)
    has_fields = any(method.stimulation_term is not None for method in methods)
    return (
        *usual.always,
        *(usual.for_evaluation if any(method.evaluation for method in methods) else ()),
        *(() if all(method.evaluation for method in methods) else usual.for_exemption),
        *(usual.for_fields if has_fields else ()),
    )


def citation_facts(result: RuleResult) -> list[tuple[str, str]]:
    rule_set = result.rule_set
    facts = (
        ("Purpose", result.device.paperwork.report.purposes.get(rule_set.id, "")),
        ("Legal basis", rule_set.citations.law),
        # `import` knows a report's rule set by this label and edition.
        ("Standard", rule_set.edition),
        ("Assessed under", "; ".join(standards_applied(result))),
    )
    return [(label, text) for label, text in facts if text]
