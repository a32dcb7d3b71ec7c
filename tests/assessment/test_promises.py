"""Conditions of use and remedies are followed as a reader would: in a new declaration."""

import random
import re
from copy import deepcopy

import pytest

from mkdocs_rfexposure.exhibit.advice import shortfalls
from tests.scenarios import random_declaration
from tests.support import ALL_RULES, assessed, toml

LAB_KEYS = ("measured_sar", "measured_density", "measured_field")
LEVEL_KEYS = ("power", "eirp", "erp", "field_strength")
GRANT = {
    "co_location": True,
    "antennas": [
        {"gain": {"0.001-2400 MHz": "9.5 dBi", "2400-300000 MHz": "14 dBi"}},
        {"type": "Whip", "gain": "21 dBi"},
    ],
}


def declarations(seed, count):
    """Each under one rule set, with modes that share a band, grants and powers near the limits."""
    rng = random.Random(seed)
    for number in range(count):
        declaration = random_declaration(rng, kinds=False)
        rule = ALL_RULES[number % len(ALL_RULES)]
        declaration |= {"rules": [rule], "grant": GRANT if rng.random() < 0.3 else None}
        for radio in declaration["radios"].values():
            first, *others = radio["modes"]
            for mode in others if rng.random() < 0.5 else ():
                if not mode.get("band") and not first.get("band"):
                    mode["frequency"] = first["frequency"]
            if rng.random() < 0.25 and first.get("gain") not in (None, "max"):
                first["gain"] = f"{rng.uniform(9, 30):.2f} dBi"
        yield rule, declaration


def modes_of(declaration):
    return [(name, m) for name, radio in declaration["radios"].items() for m in radio["modes"]]


def is_measured(mode):
    return any(mode.get(key) for key in LAB_KEYS)


def moved(declaration, distance_cm):
    declaration = deepcopy(declaration) | {"separation": f"{distance_cm} cm"}
    for _, mode in modes_of(declaration):
        mode.pop("separation", None)
    return declaration


def exceeding(declaration, from_cm):
    distances_cm = {from_cm, from_cm * 1.07, from_cm * 3, *(d for d in (20, 41) if d > from_cm)}
    return [d for d in distances_cm if assessed(moved(declaration, d)).verdict == "exceeds"]


def on_the_best_antennas(declaration, assessment, antennas):
    """Each mode gets the highest gain that is listed anywhere in each of its ranges."""
    declaration = deepcopy(declaration) | {"separation": f"{assessment.separation_cm} cm"}
    for (radio, mode), resolved in zip(modes_of(declaration), assessment.device.modes, strict=True):
        if not mode.get("power") or is_measured(mode):
            continue
        gains_dbi = [
            max(
                a["max_gain_dbi"]
                for a in antennas
                if a["radio"] == radio and a["low_mhz"] <= high and low <= a["high_mhz"]
                if low == high
                or a["low_mhz"] == a["high_mhz"]
                or (a["low_mhz"] < high and low < a["high_mhz"])
            )
            for low, high in resolved.spans
        ]
        mode.update(gain=f"{min(gains_dbi):.10f} dBi", antenna=None, chains=resolved.chains)
    return declaration


@pytest.mark.parametrize("seed", range(4))
def test_conditions_of_use_hold(seed):
    reasons = set()
    for rule, declaration in declarations(seed, 220):
        assessment = assessed(declaration)
        conditions = assessment.to_dict()["assessments"][rule]["conditions"]
        assert (conditions is not None) == assessment.verdict.passes
        if conditions:
            reasons.update(antenna["limited_by"] for antenna in conditions["antennas"])
            followed = on_the_best_antennas(declaration, assessment, conditions["antennas"])
            spacing_cm = conditions["antenna_spacing_cm"]
            followed["antenna_spacing"] = spacing_cm and f"{spacing_cm} cm"
            result = assessed(followed)
            assert result.verdict.passes, toml(declaration)
            over_cap = [f.message for f in result.findings if f.code == "over-cap"]
            assert not over_cap or any(
                not m.get("power") or is_measured(m) for _, m in modes_of(followed)
            )
            assert exceeding(followed, conditions["distance_cm"]) == [], toml(declaration)
    assert reasons == {"declared", "grant", "cap", "exposure"}


def named(scope, radio, mode):
    if scope.startswith("every mode") and not scope.startswith("every mode of"):
        return not is_measured(mode)
    return f"{radio} {mode['name']}" in scope or f"every mode of {radio}" in scope


def less_power(declaration, cut_db, scope):
    def lowered(level):
        if isinstance(level, list):
            return [lowered(each) for each in level]
        return re.sub(r"^[-\d.]+", lambda match: f"{float(match[0]) - cut_db:.6f}", level)

    declaration = deepcopy(declaration)
    for radio, mode in modes_of(declaration):
        if named(scope, radio, mode):
            mode.update({key: lowered(mode[key]) for key in LEVEL_KEYS if mode.get(key)})
    return declaration


def with_lab_results(declaration, assessment, advice):
    results = {
        "SAR": {"measured_sar": "0.00001 W/kg"},
        "power density": {"measured_density": "0.0000001 mW/cm2"},
        "field strength": {"measured_field": {"e": "0.001 V/m", "h": "0.00001 A/m"}},
    }
    declaration = deepcopy(declaration) | {"separation": f"{assessment.separation_cm} cm"}
    for part in advice.split(" and its "):
        kinds, scope = part.split(" result for ")
        for radio, mode in modes_of(declaration):
            for kind in kinds.split(" and ") if named(scope, radio, mode) else ():
                mode.update(
                    results[kind], gain="0 dBi" if mode.get("gain") == "max" else mode.get("gain")
                )
    return declaration


def followed_remedies(declaration, assessment, text):
    if match := re.search(r"At ([\d.]+)\scm from every antenna", text):
        yield "distance", moved(declaration, float(match[1]))
    if match := re.search(r"use ([\d.]+) dB less power in (.*?)(?:, or |\.$)", text, re.M):
        yield "power", less_power(declaration, float(match[1]), match[2])
    if "remove the pinned method" in text:
        unpinned = deepcopy(declaration)
        for _, mode in modes_of(unpinned):
            mode.pop("method", None)
        yield "pin", unpinned
    if match := re.search(r"declare a lab's (.*?)(?:, with the gain|\.$)", text, re.M):
        yield "lab", with_lab_results(declaration, assessment, match[1])


def remedied(cases):
    """Each remedy that is advised: its kind, the rule set, and the declaration that follows it."""
    for rule, declaration in cases:
        assessment = assessed(declaration)
        text = "\n".join(shortfalls(assessment.rule_sets[rule]))
        for kind, followed in followed_remedies(declaration, assessment, text):
            yield kind, rule, followed, (kind, text, toml(declaration))


@pytest.mark.parametrize("seed", range(10, 13))
def test_remedies_pass_when_followed(seed):
    kinds = set()
    for kind, rule, followed, case in remedied(declarations(seed, 100)):
        kinds.add(kind)
        result = assessed(followed)
        assert result.verdict.passes, case
        if kind != "lab":
            from_cm = max(mode.separation_cm for mode in result.rule_sets[rule].modes)
            assert exceeding(followed, from_cm) == [], case
    assert kinds >= {"distance", "power", "lab"}
