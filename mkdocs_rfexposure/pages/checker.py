"""What the what-if checker needs: the calculation as a script, and a device's inputs as data."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..assessment.assessment import Assessment
from ..assessment.grants import GrantResult, granted_gain
from ..assessment.rows import Row
from ..assessment.search import OUTWARD_CM, STEPS_PER_CM
from ..declarations.model.device import Antenna
from ..declarations.model.resolved_inputs import POWER_NAMES
from ..exhibit.conditions import restrictions
from ..exhibit.grants import grant_name
from ..exhibit.words import BOUNDS, VERDICT_LABELS, declared, rule_title
from ..formula.arithmetic import SLACK
from ..formula.browser import Program
from ..formula.expression import NONE, Input, Step, Value
from ..graph import grant as granted
from ..graph.gain import NO_GAIN
from ..graph.model import Scope, model_for
from ..graph.relations import RELATIONS
from ..graph.verdicts import COMPLIES
from ..rules import inputs as given
from ..rules.antenna_gain import Span
from ..rules.duty import ON_TIME_S, PERIOD_S
from ..rules.methods.far_field import MOBILE_CM
from .static import with_digest

_NAMED_INPUTS = {
    "low": given.LOW_MHZ,
    "high": given.HIGH_MHZ,
    "power": given.POWER_DBM,
    **{f"power{n}": step for n, step in enumerate(given.FURTHER_CHAIN_POWERS_DBM, 2)},
    "spectral": given.SPECTRAL_DBM_MHZ,
    "diameter": given.DIAMETER_M,
    "population": given.POPULATION,
    "field": given.FIELD_DBUV_M,
    "duty": given.DUTY,
    "onTime": ON_TIME_S,
    "period": PERIOD_S,
    "gain": given.GAIN_DBI,
    **{f"gain{n}": step for n, step in enumerate(given.FURTHER_CHAIN_GAINS_DBI, 2)},
    "loss": given.CABLE_LOSS_DB,
    "ownSeparation": given.OWN_SEPARATION_CM,
    "separation": given.DEVICE_SEPARATION_CM,
    "spacing": given.ANTENNA_SPACING_CM,
    "reflection": given.REFLECTION,
    "typeGranted": granted.TYPE_GRANTED,
    "highestGain": granted.HIGHEST_GAIN_DBI,
    "grantedGain": granted.GRANTED_GAIN_DBI,
    "grantedSeparation": granted.GRANTED_SEPARATION_CM,
    "coLocated": granted.CO_LOCATED,
}
_SHOWN = (
    *("device_verdict", "device_rank", "worst_ratio", "budget_left", "least_distance_cm"),
    *("method", "rank", "ratio", "far_field_from_cm", "antenna_gain_dbi", "separation_cm"),
    *("shown_gain_dbi", "gain_bound", "set_rank", "set_ratio", "over_cap_db"),
    *("evaluated_term", "set_evaluated", "peak_cm"),
)
_OTHER_TYPE = "another type"


@dataclass(frozen=True)
class CheckerScript:
    name: str
    content: bytes
    position: Mapping[Step, int]


def _compact(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


@cache
def checker_script(rule_ids: tuple[str, ...], scope: Scope) -> CheckerScript:
    """One script serves all devices with the same rule sets."""
    rules = model_for(rule_ids, scope).rules.values()
    shown = [{name: getattr(rule.results, name) for name in _SHOWN} for rule in rules]
    breaches = [Step(breach.text, breach.occurs) for breach in granted.BREACHES]
    relations = {Step(each.needs, each.holds): each.about for each in RELATIONS}
    results = [step for steps in shown for step in steps.values()]
    program = Program([*results, *breaches, *relations, *_NAMED_INPUTS.values()])
    at = program.position
    model = {
        "steps": program.steps,
        "inputs": {name: at[step] for name, step in _NAMED_INPUTS.items()},
        "bounds": {name: step.bounds for name, step in _NAMED_INPUTS.items() if step.bounds},
        "rules": [
            {
                "id": rule.rule_set.id,
                "name": rule.rule_set.name,
                "title": rule_title(rule.rule_set),
                "evaluations": [method.id for method in rule.rule_set.methods if method.evaluation],
                "pin": at[given.inputs_for(rule.rule_set.id).pinned_method],
                "steps": {name: at[step] for name, step in steps.items()},
            }
            for rule, steps in zip(rules, shown, strict=True)
        ],
        "breaches": [[at[step], step.label] for step in breaches],
        "relations": [[at[about], at[step], step.label] for step, about in relations.items()],
        "none": NONE,
        "noGain": NO_GAIN,
        "slack": SLACK,
        "passingRank": COMPLIES,
        "solveGain": given.SOLVE_GAIN if scope.solves_gain else None,
        "search": {"stepsPerCm": STEPS_PER_CM, "outwardCm": OUTWARD_CM, "mobileCm": MOBILE_CM},
        "boundWords": BOUNDS,
        "verdictLabels": VERDICT_LABELS,
    }
    text = _compact(model)
    name = with_digest("model.js", text.encode())
    script = (
        f"((window.rfexposure ??= {{}}).models ??= {{}})[{_compact(name)}] = {text};\n"
        "window.rfexposure.startCheckers?.();\n"
    )
    return CheckerScript(name, script.encode(), at)


def _columns(inputs: Mapping[Input, Sequence[Value]], at: Mapping[Step, int]) -> dict[int, Any]:
    """A column of one value is written once, and not at all if that is the default."""
    columns: dict[int, Any] = {}
    for step, values in inputs.items():
        uniform = values.count(values[0]) == len(values)
        if step in at and not (uniform and values[0] == step.default):
            columns[at[step]] = values[0] if uniform else values
    return columns


def _field_keys(row: Row, is_for_workers: bool) -> Iterator[tuple[str, str, object]]:
    """Input, label and declared value. Rows with the same key share a field."""
    mode, feed, span = row
    if mode.own_separation:
        label = "Separation for workers" if is_for_workers else "Its own separation"
        yield "ownSeparation", label, mode.separation_cm
    if not mode.has_power:
        return
    if feed.dish:
        label = f"Diameter of {feed.name}" if len(mode.feeds) > 1 else "Diameter"
        yield "diameter", label, feed.dish.diameter_m
    # A radiated power already holds its antenna, so another antenna cannot be tried on it.
    if mode.power_kind == "power":
        yield "loss", "Cable loss", mode.cable_loss_db
        label = f"Gain at {span}, {feed.name}" if len(mode.feeds) > 1 else f"Gain at {span}"
        if len(feed.gains) < 2:
            yield "gain", f"{label}, each chain" if mode.chains > 1 else label, row.gain_dbi()
        for chain in range(len(feed.gains)) if len(feed.gains) > 1 else ():
            yield (
                f"gain{chain + 1 if chain else ''}",
                f"{label}, chain {chain + 1}",
                row.gain_dbi(chain),
            )
    label = f"{mode.name}: {POWER_NAMES[mode.power_kind]}"
    if mode.tolerance_db:
        label += f", before {declared(round(mode.tolerance_db, 2))} dB tolerance"
    for chain in range(1, len(mode.chain_levels_db) + 1):
        yield f"power{chain if chain > 1 else ''}", f"{label}, chain {chain}", None
    if not mode.chain_levels_db:
        yield (
            "field" if mode.field_distance_m else "spectral" if mode.is_spectral else "power",
            label,
            None,
        )
    if mode.duty.timings:
        yield "onTime", f"{mode.name}: on-time", None
        yield "period", f"{mode.name}: period", None
    else:
        yield "duty", f"{mode.name}: duty cycle", None


def _fields(assessment: Assessment, indices: Sequence[int]) -> Iterator[list[Any]]:
    """Each as `[input, label, rows]`, by frequency."""
    rows, workers = assessment.rows, assessment.device.workers_radios
    # A mode with one separation of its own has one field for it, which reaches workers too.
    own = {row.mode.subject for row in rows if row.mode.own_separation}
    groups: dict[tuple[str, str, object], list[int]] = {}
    for index in sorted(indices, key=lambda index: rows[index].span):
        mode = rows[index].mode
        is_apart = mode.radio in workers and (
            mode.workers_separation_cm is not None or (workers[mode.radio], mode.name) not in own
        )
        for key in _field_keys(rows[index], is_apart):
            groups.setdefault(key, []).append(index)
    counts = Counter(key[:2] for key in groups)
    for (name, label, _), shared in groups.items():
        if counts[name, label] > 1:
            label += f" ({', '.join(dict.fromkeys(rows[index].mode.name for index in shared))})"
        yield [name, label, shared]


def _offered_types(antennas: Iterable[Antenna]) -> list[str]:
    types = [*dict.fromkeys(antenna.type for antenna in antennas if antenna.type)]
    return [*types, _OTHER_TYPE] if types else []


def _grant(assessment: Assessment, checked: GrantResult, at: Mapping[Step, int]) -> dict[str, Any]:
    return {
        "name": grant_name(assessment.device, checked.grant),
        "rows": [piece.row for piece in checked.pieces],
        "bands": [str(piece.span) for piece in checked.pieces],
        "declaredTypes": [
            " + ".join(assessment.rows[piece.row].feed.types) for piece in checked.pieces
        ],
        "inputs": _columns(checked.sheet.inputs, at),
        "types": [
            [kind, [granted_gain(piece, (kind,)) for piece in checked.pieces]]
            for kind in _offered_types(checked.grant.antennas)
        ],
    }


def _conditions_of_use(assessment: Assessment) -> dict[str, Any] | None:
    """For each row, the gain that is allowed as declared, and on each type that a grant names."""
    conditions = assessment.overall_conditions
    if conditions is None:
        return None
    types = _offered_types(
        antenna for grant in assessment.device.grants for antenna in grant.antennas
    )

    @cache
    def allowed_dbi(radio: str, span: Span, declared_type: str | None) -> list[float | None]:
        return [conditions.gain_dbi(radio, span, kind) for kind in (declared_type, *types)]

    return {
        "distanceCm": conditions.distance_cm,
        "workersDistanceCm": conditions.workers_distance_cm,
        "isFartherOut": conditions.is_farther_out,
        "types": types,
        "gains": [
            allowed_dbi(
                assessment.device.as_declared(mode.radio),
                span,
                feed.types[0] if len(feed.types) == 1 else None,
            )
            for mode, feed, span in assessment.rows
        ],
        "overCap": [i for i in range(len(assessment.rows)) if not conditions.keeps_own_antenna(i)],
    }


def checker_data(assessment: Assessment) -> tuple[str, str]:
    """The name of the script with the calculation, and the device as JSON."""
    device = assessment.device
    script = checker_script(device.rules, assessment.scope)
    inputs = {**assessment.sheet.inputs, given.DEVICE_SEPARATION_CM: [assessment.separation_cm]}
    # One field reaches a radio's rows for the public and for workers.
    by_radio: dict[str, list[int]] = {radio: [] for radio in device.radios}
    for index, row in enumerate(assessment.rows):
        by_radio[device.as_declared(row.mode.radio)].append(index)
    data = {
        "model": script.name,
        "conditions": restrictions(device),
        "use": _conditions_of_use(assessment),
        "keys": assessment.sheet.layout.keys,
        "inputs": _columns(inputs, script.position),
        "radios": [[radio, list(_fields(assessment, rows))] for radio, rows in by_radio.items()],
        "labels": [*map(device.label, device.radios)],
        "names": [*map(device.name_of, device.declared_radios)],
        "workers": [
            key for key, radio in enumerate(device.radios) if radio in device.workers_radios
        ],
        "modes": [row.mode.name for row in assessment.rows],
        "grants": [_grant(assessment, c, script.position) for c in assessment.grants if c.pieces],
    }
    return script.name, _compact(data)
