"""A device's results under all of its rule sets."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import cached_property
from operator import attrgetter
from typing import Any

from ..declarations.model.device import Device
from ..declarations.model.resolved_inputs import fingerprint
from ..filing.standing import Standing, standing_of
from ..graph.model import Scope, model_for
from ..graph.verdicts import Verdict
from .conditions import Conditions, conditions_of, strictest
from .findings import Finding
from .grants import GrantResult, check_grants
from .results import ModeResult, RuleResult
from .review_filing import review_filing
from .review_inputs import review_device, review_modes
from .review_results import review_result
from .rows import rows_of, sheet_of

RESULTS_FORMAT = 1
_MODE_FIELDS = [field.name for field in fields(ModeResult)]
_mode_values = attrgetter(*_MODE_FIELDS)


class Assessment:
    """Only `device`, `verdict`, `rule_sets`, `findings` and `to_dict` are public."""

    def __init__(self, device: Device) -> None:
        self.device = device
        self.rows = rows_of(device.modes)
        self.sheet = sheet_of(device, self.rows)
        self.scope = Scope(
            solves_gain=any(mode.solves_gain for mode in device.modes),
            has_dish_or_measurement=any(row.feed.dish or row.mode.is_measured for row in self.rows),
        )
        self.model = model_for(
            device.rules, self.scope, solves_separation=device.separation_cm is None
        )
        self.rule_sets = {
            rule_id: RuleResult(device, self.rows, self.sheet, model)
            for rule_id, model in self.model.rules.items()
        }
        self.verdict = Verdict(self.sheet[self.model.verdict][0])
        self.separation_cm: float = self.sheet[self.model.separation_cm][0]

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.device)

    @cached_property
    def grants(self) -> list[GrantResult]:
        return check_grants(list(self.rule_sets.values()))

    @property
    def within_grant(self) -> bool | None:
        return all(checked.within for checked in self.grants) if self.grants else None

    @cached_property
    def conditions(self) -> dict[str, Conditions | None]:
        """By rule set. None for one that the device does not pass."""
        return {i: conditions_of(result, self.grants) for i, result in self.rule_sets.items()}

    def conditions_under(self, rule_ids: Iterable[str]) -> Conditions | None:
        """Those that keep to several rule sets at once, if the device passes them all."""
        each = [self.conditions[rule_id] for rule_id in rule_ids]
        return strictest([conditions for conditions in each if conditions]) if all(each) else None

    @cached_property
    def overall_conditions(self) -> Conditions | None:
        return self.conditions_under(self.rule_sets)

    @property
    def distance_cm(self) -> float:
        """The one to keep in every market, or the declared one for a device that does not pass."""
        overall = self.overall_conditions
        return (
            overall.distance_cm if overall else self.rule_sets[self.device.rules[0]].separation_cm
        )

    @property
    def workers_distance_cm(self) -> float | None:
        """The same for workers, if both populations are assessed."""
        if overall := self.overall_conditions:
            return overall.workers_distance_cm
        _, *workers = self.rule_sets[self.device.rules[0]].audiences
        return workers[0].separation_cm if workers else None

    def results_under(self, rule_id: str) -> dict[str, Any]:
        """What the JSON holds for one rule set, and so what a record holds and a diff compares."""
        return _as_dict(self.rule_sets[rule_id], self.conditions[rule_id])

    @cached_property
    def filed(self) -> dict[str, Standing]:
        """By rule set, for those that have a record."""
        records = {record.rule_id: record for record in self.device.records}
        return {
            rule_id: standing_of(self.device, records[rule_id], self.results_under(rule_id))
            for rule_id in self.rule_sets
            if rule_id in records
        }

    @cached_property
    def _reviewed(self) -> list[Finding]:
        found = [
            *review_modes(self.rule_sets[self.device.rules[0]]),
            *review_device(self.device, self.grants),
        ]
        for rule_id, result in self.rule_sets.items():
            found += review_result(result, self.conditions[rule_id])
        for standing in self.filed.values():
            found += review_filing(self.device, standing)
        return found

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those that the declaration does not accept."""
        return tuple(f for f in self._reviewed if f.code not in self.device.accepted)

    def to_dict(self) -> dict[str, Any]:
        """One entry of `devices` in the results JSON."""
        device = self.device
        accepted = dict.fromkeys(f.code for f in self._reviewed if f.code in device.accepted)
        filed = {rule_id: standing.to_dict() for rule_id, standing in self.filed.items()}
        return {
            "id": device.id,
            "name": device.name,
            "model": device.model or None,
            "fcc_id": device.fcc_id or None,
            "ic_id": device.ic_id or None,
            "fingerprint": self.fingerprint,
            "verdict": self.verdict.value,
            "separation_cm": self.separation_cm,
            "within_grant": self.within_grant,
            "findings": [
                {"code": f.code, "level": f.level, "message": f.message, "remedy": f.remedy}
                for f in self.findings
            ],
            "accepted": [{"code": code, "reason": device.accepted[code]} for code in accepted],
            "assessments": {
                rule_id: self.results_under(rule_id) | {"filed": filed.get(rule_id)}
                for rule_id in self.rule_sets
            },
        }


def _conditions_dict(conditions: Conditions) -> dict[str, Any]:
    return {
        "distance_cm": conditions.distance_cm,
        "occupational_distance_cm": conditions.workers_distance_cm,
        "keep_out": list(conditions.keep_out),
        "antenna_spacing_cm": conditions.antenna_spacing_cm,
        "antennas": [
            {
                "radio": antenna.radio,
                "low_mhz": antenna.span.low_mhz,
                "high_mhz": antenna.span.high_mhz,
                "type": antenna.type or None,
                "max_gain_dbi": antenna.max_gain_dbi,
                "limited_by": antenna.limited_by,
                "cable_loss_db": antenna.cable_loss_db,
                "diameter_m": antenna.diameter_m,
            }
            for antenna in conditions.antennas
        ],
        "own_antennas": [
            {"radio": own.radio, "mode": own.mode, "gains_dbi": list(own.gains_dbi)}
            for own in conditions.own_antennas
        ],
    }


def _as_dict(result: RuleResult, conditions: Conditions | None) -> dict[str, Any]:
    return {
        "verdict": result.verdict.value,
        "edition": result.rule_set.edition,
        "conditions": conditions and _conditions_dict(conditions),
        "modes": [
            dict(zip(_MODE_FIELDS, _mode_values(mode), strict=True), verdict=mode.verdict.value)
            for mode in result.modes
        ],
        "sets": [
            {
                "radios": list(together.radios),
                "population": together.population,
                "sum": together.sum,
                "verdict": together.verdict.value,
                "clause": result.set_clause(index),
            }
            for index, together in enumerate(result.sets)
        ],
    }


def assess(device: Device) -> Assessment:
    """Runs every rule set that the device declares."""
    return Assessment(device)


def results_json(devices: Iterable[bytes]) -> Iterator[bytes]:
    """The whole results document in pieces, one device to a line."""
    yield b'{"format": %d, "devices": [' % RESULTS_FORMAT
    for index, device in enumerate(devices):
        yield (b",\n" if index else b"\n") + device
    yield b"\n]}\n"
