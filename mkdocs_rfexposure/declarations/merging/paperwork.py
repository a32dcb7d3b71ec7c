"""Company-wide values come through `extends`. What belongs to one product or report does not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ..model.paperwork import (
    Confirmation,
    Integration,
    Paperwork,
    Report,
    ReportRevision,
    Signature,
)
from ..problems import Problem, path_from, quoted
from ..values.paperwork_keys import COMPANY_TEXTS, OWN_TEXTS
from ..values.readers import values_of
from ..values.rule_set_values import values_under
from .copies import Copy
from .layers import Layer


def paperwork_of(top: Layer, rules: Sequence[str], radios: Sequence[Copy]) -> Paperwork:
    company: dict[str, Any] = {}
    for layer in top.stack:
        keys = (key for key in ("manufacturer", *COMPANY_TEXTS) if key in layer.entries)
        _overlay(company, {key: layer.get(key) for key in keys}, "manufacturer")
    return Paperwork(
        report=_report(top, rules),
        confirmations={
            rule_id: Confirmation(**values_of(given.value))
            for layer in top.stack
            for rule_id, given in layer.get("confirmed", {}).items()
        },
        integration=Integration(**values_of(top.get("integration")))
        if "integration" in top.entries
        else None,
        models=tuple(m for m in dict.fromkeys(top.get("models", ())) if m != top.get("model")),
        radio_labels=_of_radios(top, radios, "label"),
        modulations=_of_radios(top, radios, "modulation"),
        **{key: top.get(key) for key in OWN_TEXTS},
        **{key: company.get(key, "") for key in COMPANY_TEXTS},
    )


def _overlay(values: dict[str, Any], given: dict[str, Any], party: str) -> None:
    """An address belongs to its party, and so does not pass to another one."""
    if party in given and values.get(party, given[party]) != given[party]:
        values.pop(f"{party}_address", None)
    values |= given


def _of_radios(top: Layer, radios: Sequence[Copy], key: str) -> dict[str, str]:
    given = {
        name: entries[key].value
        for layer in top.stack
        for name, (entries, _) in layer.get("radios", {}).items()
        if key in entries
    }
    found = {r.name: text for r in radios if (text := given.get(r.name, given.get(r.radio)))}
    if key != "label":
        return found
    # Two radios must never look like one.
    shown = [found.get(radio.name, radio.name) for radio in radios]
    return {
        name: text if shown.count(text) == 1 else f"{text} ({name})" for name, text in found.items()
    }


def _report(top: Layer, rules: Sequence[str]) -> Report:
    own = values_of(top.get("report", {}))
    values: dict[str, Any] = {}
    standards: dict[str, tuple[str, ...]] = {}
    for layer in top.stack:
        given = values_of(layer.get("report", {}))
        standards |= values_under(given.get("standards", {}), rules)
        if layer is not top and "name" in layer.entries:
            given.pop("notes", None)
        _overlay(values, given, "applicant")
    signers = (Signature(**values_of(signer)) for signer in values.get("signers", ()))
    return Report(
        numbers=values_under(own.get("number", {}), rules),
        purposes=values_under(own.get("purpose", {}), rules),
        standards=standards,
        date=own.get("date", ""),
        applicant=values.get("applicant", ""),
        applicant_address=values.get("applicant_address", ""),
        notes=values.get("notes", ()),
        revisions=tuple(ReportRevision(**values_of(each)) for each in own.get("revisions", ())),
        signers=tuple(s if "signers" in own else replace(s, date="") for s in signers),
        paper=values.get("paper", ""),
    )


def siblings_of(top: Layer, problems: list[Problem]) -> Iterator[Path]:
    """The files that a device extends only because it, or a part of it, is their variant."""

    @cache
    def contained(layer: Layer) -> frozenset[Path]:
        paths = {path for parent in layer.parents for path in (parent.path, *contained(parent))}
        if name := layer.get("variant_of"):
            sibling = path_from(layer.path, name)
            if all(ancestor.path != sibling for ancestor in layer.ancestors):
                message = f"this file does not extend {quoted(name)}. Add it to extends too."
                problems.append(layer.entries["variant_of"].place.problem(message))
            paths.discard(sibling)
        return frozenset(paths)

    inside = contained(top)
    return (ancestor.path for ancestor in top.ancestors if ancestor.path not in inside)
