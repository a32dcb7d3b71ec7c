"""Writes a report's cover, revision record, signers and description of the product."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...assessment.results import RuleResult
from ...declarations.model.device import Device
from ...declarations.model.paperwork import ReportRevision, Signature
from ...declarations.model.resolved_inputs import dish_text
from ...formula.expression import NONE
from ...rules.methods.far_field import MOBILE_CM
from ...rules.rule_set import Market
from ..blocks import Column, Table, Text, table_of
from ..citations import citation_facts
from ..words import IDENTIFIER_LABELS, decibels, least_cm

Facts = list[tuple[str, str]]
_GOES_WITH = {"ic_id": ("hvin", "pmn", "fvin")}
_POPULATIONS = {
    "general": "General population (uncontrolled)",
    "occupational": "Occupational (controlled)",
}
_BODIES = {"head-body": "Head and body", "extremity": "Extremities"}


def _given(*facts: tuple[str, str]) -> Facts:
    return [(label, text) for label, text in facts if text]


def _each_once(texts: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, texts)))


def own_identifiers(device: Device, market: Market) -> Facts:
    key = market.identifier
    return _given((IDENTIFIER_LABELS[key], getattr(device, key))) if key else []


def cover(result: RuleResult, company: str, revisions: Sequence[ReportRevision]) -> Facts:
    device, market, paperwork = result.device, result.rule_set.market, result.device.paperwork
    report, keys = paperwork.report, [market.identifier] if market.identifier else []
    return _given(
        ("Report number", report.numbers.get(result.rule_set.id, "")),
        ("Version", revisions[-1].version if revisions else ""),
        ("Date", report.date),
        *own_identifiers(device, market),
        *((f"Contains {IDENTIFIER_LABELS[k]}", ", ".join(device.contained_ids(k))) for k in keys),
        *((n.upper(), getattr(paperwork, n)) for k in keys for n in _GOES_WITH.get(k, ())),
        ("Brand", paperwork.brand),
        ("Model", device.model),
        ("Further models", ", ".join(paperwork.models)),
        ("Model differences", paperwork.model_differences),
        ("Applicant", "\n".join(filter(None, (report.applicant, report.applicant_address)))),
        (
            "Manufacturer",
            "\n".join(
                filter(None, (device.manufacturer or company, paperwork.manufacturer_address))
            ),
        ),
        *citation_facts(result),
    )


def from_history(history: Sequence[ReportRevision], report_date: str) -> list[ReportRevision]:
    """A report cannot know of a publication after its own date, so such a one goes undated."""
    if not report_date:
        return list(history)
    is_comparable = re.fullmatch(r"\d{4}-\d\d-\d\d", report_date)
    return [
        revision
        if is_comparable and revision.date <= report_date
        else ReportRevision(revision.version, "", revision.change if index else "First issue.")
        for index, revision in enumerate(history)
    ]


def revision_record(revisions: Sequence[ReportRevision]) -> Table | Text:
    if not revisions:
        return Text("Revision record: no earlier version is recorded.")
    return table_of(
        [
            (Column("Version", "text"), [revision.version for revision in revisions]),
            (Column("Date", "text"), [revision.date for revision in revisions]),
            (Column("Change", "text"), [revision.change for revision in revisions]),
        ],
        caption="Revision record",
    )


def signers(device: Device) -> list[Signature]:
    """Every name that a report prints over a line to sign on comes from here."""
    named = device.paperwork.report.signers or filter(None, [device.signature])
    return [replace(signer, role=signer.role or "Signed by") for signer in named]


def _category(result: RuleResult) -> str:
    is_near = min(result.sheet[result.steps.separation_cm]) < MOBILE_CM
    category = result.device.paperwork.category
    if category == "mobile" and is_near:
        return f"Portable: it is declared as mobile, but assessed within {MOBILE_CM} cm"
    return (category or ("portable" if is_near else "mobile")).capitalize()


def _separations(result: RuleResult) -> str:
    """Lists the separations, the least first, each with its population where there are both."""
    found = {
        (cm, each.view.population or "")
        for each in result.views
        for cm in each.sheet[each.steps.separation_cm]
    }
    return _each_once(
        f"{least_cm(cm)} ({population})" if population else least_cm(cm)
        for cm, population in sorted(found)
    )


def _basis(result: RuleResult) -> str:
    """Names the inputs that the results table does not hold. `import` goes by these words."""
    modes = result.device.modes
    beyond_power = {
        "the size of a dish": any(feed.dish for mode in modes for feed in mode.feeds),
        "measured fields": any((m.measured_e_v_m, m.measured_h_a_m) != (None, None) for m in modes),
        "a lab's results": any(
            result.rule_set.id in mode.measured_sar_w_kg
            or mode.measured_density_mw_cm2 is not None
            or (mode.measured_sar_w_kg and not mode.has_power)
            for mode in modes
        ),
    }
    found = [words for words, holds in beyond_power.items() if holds]
    powers = ["declared powers"] if found and any(mode.has_power for mode in modes) else []
    return ", ".join([*powers, *found]).capitalize()


def product(result: RuleResult) -> Facts:
    device, sheet, steps = result.device, result.sheet, result.steps
    return _given(
        ("Description", device.description),
        ("Hardware version", device.paperwork.hardware_version),
        ("Software version", device.paperwork.software_version),
        ("Device category", _category(result)),
        ("Exposure category", _each_once(_POPULATIONS[p] for p in sheet[steps.population])),
        (
            "Part of the body",
            _each_once(_BODIES[mode.body] for mode in device.modes)
            if min(sheet[steps.separation_cm]) < MOBILE_CM
            else "",
        ),
        ("Assessed at", _separations(result)),
        ("Assessed from", _basis(result)),
    )


class _RadioOnAntenna(NamedTuple):
    radio: str
    antenna: str
    chains: str
    gain: str


def _radio_lines(result: RuleResult) -> Iterator[list[str]]:
    """Gives a line for each radio, antenna and gain. An unused antenna is left out."""
    device = result.device
    bands: dict[_RadioOnAntenna, list[str]] = {}
    models = {antenna.name: antenna.model for antenna in device.antennas}
    for row in result.rows:
        mode, feed = row.mode, row.feed
        gains = " + ".join(decibels(row.gain_dbi(chain)) for chain in range(len(feed.gains)))
        details = _each_once(
            [
                *feed.types,
                models.get(feed.name, ""),
                f"diameter {dish_text(feed.dish)}" if feed.dish else "",
            ]
        )
        antenna = f"{feed.name} ({details})" if feed.name and details else feed.name or details
        chains = f"{mode.chains}, {'correlated' if mode.correlated else 'uncorrelated'}"
        key = _RadioOnAntenna(
            mode.radio,
            antenna,
            chains if mode.chains > 1 else "",
            "Left open" if mode.solves_gain else gains or NONE,
        )
        bands.setdefault(key, []).append(str(row.span).removesuffix(" MHz"))
    for (radio, antenna, chains, gain), spans in bands.items():
        modulation = device.paperwork.modulations.get(radio, "")
        yield [device.name_of(radio), _each_once(spans), modulation, antenna, chains, gain]


def radios_table(result: RuleResult) -> Table:
    headings = ("Radio", "Bands (MHz)", "Modulation", "Antenna", "Chains")
    columns = [*(Column(heading, "text") for heading in headings), Column("Gain (dBi)")]
    return table_of(zip(columns, zip(*_radio_lines(result), strict=True), strict=True))
