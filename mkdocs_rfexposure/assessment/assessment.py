"""A device's results under all of its rule sets."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import cached_property
from typing import Any

from ..declarations.model.device import Device
from ..declarations.model.resolved_inputs import fingerprint
from ..graph.model import model_for
from ..graph.verdicts import Verdict
from .findings import Finding, review
from .grants import GrantResult, check_grants
from .results import ModeResult, RuleResult
from .rows import rows_of, sheet_of

RESULTS_FORMAT = 1
_MODE_FIELDS = [field.name for field in fields(ModeResult)]


class Assessment:
    """Only `device`, `verdict`, `rule_sets`, `findings` and `to_dict` are public."""

    def __init__(self, device: Device) -> None:
        self.device = device
        self.rows = rows_of(device.modes)
        self.sheet = sheet_of(device, self.rows)
        self.solves_gain = any(mode.solves_gain for mode in device.modes)
        self.model = model_for(device.rules, self.solves_gain, device.separation_cm is None)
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
    def _reviewed(self) -> list[Finding]:
        return list(review(list(self.rule_sets.values()), self.grants))

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those that the declaration does not accept."""
        return tuple(f for f in self._reviewed if f.code not in self.device.accepted)

    def to_dict(self) -> dict[str, Any]:
        """One entry of `devices` in the results JSON."""
        device = self.device
        accepted = dict.fromkeys(f.code for f in self._reviewed if f.code in device.accepted)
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
                rule_id: _as_dict(result) for rule_id, result in self.rule_sets.items()
            },
        }


def _as_dict(result: RuleResult) -> dict[str, Any]:
    return {
        "verdict": result.verdict.value,
        "edition": result.rule_set.edition,
        "modes": [
            {name: getattr(mode, name) for name in _MODE_FIELDS} | {"verdict": mode.verdict.value}
            for mode in result.modes
        ],
        "sets": [
            {
                "radios": list(together.radios),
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
