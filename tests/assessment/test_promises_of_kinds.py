"""Dishes, field readings and two populations keep the promises that other devices do."""

import random
from copy import deepcopy

import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.rules import RULE_SETS
from tests.assessment.test_promises import modes_of, moved, remedied
from tests.support import assessed, device, mode_result, toml, write

DISH_BANDS = ("5925-6425 MHz", "9400 MHz", "14-14.5 GHz", "29.5-30 GHz")


def dish(rng):
    """An efficiency from 30 to 70 % at the lowest of `DISH_BANDS`, and less above it."""
    diameter_m, frequency = rng.choice((0.3, 0.6, 1.2, 2.4)), rng.choice(DISH_BANDS)
    gain_dbi = {0.3: 22, 0.6: 28, 1.2: 34, 2.4: 40}[diameter_m] + rng.uniform(-1, 1.5)
    gain_dbi += (0, 3, 7, 13)[DISH_BANDS.index(frequency)]
    return {
        "frequency": frequency,
        "power": f"{rng.uniform(20, 53):.1f} dBm",
        "gain": f"{gain_dbi:.2f} dBi",
        "diameter": f"{diameter_m} m",
    }


def reader(rng):
    fields = {"e": f"{rng.uniform(1, 40):.1f} V/m", "h": f"{10 ** rng.uniform(-2.5, 0.5):.4f} A/m"}
    return {
        "frequency": rng.choice(("111-148 kHz", "6.78 MHz", "13.56 MHz")),
        "measured_field": fields,
    }


def mimo(rng):
    powers = [f"{rng.uniform(10, 36):.1f} dBm" for _ in range(2)]
    return {"frequency": "5180-5240 MHz", "power": powers, "chains": ["2 dBi", "5 dBi"]}


def plain(rng):
    power = f"{rng.uniform(5, 47):.1f} dBm"
    return {"frequency": rng.choice(("50-54 MHz", "450-470 MHz")), "power": power, "gain": "2 dBi"}


def declarations(seed, count):
    rng = random.Random(seed)
    for number in range(count):
        rule = list(RULE_SETS)[number % len(RULE_SETS)]
        kinds = rng.choices((dish, dish, reader, mimo, plain), k=rng.randint(1, 2))
        radios = {f"r{n}": {"modes": [{"name": "m", **kind(rng)}]} for n, kind in enumerate(kinds)}
        separation = f"{rng.choice((5, 20, 60, 300, 1500, 4000, 20_000))} cm"
        yield rule, {"name": "Kinds", "rules": [rule], "separation": separation, "radios": radios}


def farther_out(from_cm):
    return [round(from_cm * 1.5**step, 1) for step in range(14) if from_cm * 1.5**step < 1e5]


@pytest.mark.parametrize("seed", range(2))
def test_nothing_exceeds_beyond_the_distance_of_the_conditions(seed):
    passed = 0
    for rule, declaration in declarations(seed, 72):
        if conditions := assessed(declaration).to_dict()["assessments"][rule]["conditions"]:
            passed += 1
            for distance_cm in farther_out(conditions["distance_cm"]):
                verdict = assessed(moved(declaration, distance_cm)).verdict
                assert verdict != "exceeds", (distance_cm, toml(declaration))
    assert passed > 15


@pytest.mark.parametrize("seed", range(2, 4))
def test_the_listed_gains_pass(seed):
    for rule, declaration in declarations(seed, 72):
        if conditions := assessed(declaration).to_dict()["assessments"][rule]["conditions"]:
            followed = deepcopy(declaration)
            for radio, mode in modes_of(followed):
                gains_dbi = [
                    a["max_gain_dbi"] for a in conditions["antennas"] if a["radio"] == radio
                ]
                if "gain" in mode:
                    mode["gain"] = f"{max(gains_dbi):.10f} dBi"
            assert assessed(followed).verdict.passes, toml(declaration)


@pytest.mark.parametrize("seed", range(4, 6))
def test_remedies_pass_when_followed(seed):
    kinds = set()
    for kind, _, followed, case in remedied(declarations(seed, 72)):
        kinds.add(kind)
        assert assessed(followed).verdict.passes, case
    assert kinds >= {"distance", "power"}


def test_two_populations_pass_only_if_each_does_alone():
    rng, verdicts = random.Random(6), set()
    for _, declaration in declarations(6, 90):
        workers_cm = rng.choice((5, 20, 60, 300))
        public_cm = workers_cm * rng.choice((1, 3, 20))
        if any("measured_field" in mode for _, mode in modes_of(declaration)):
            continue
        both = {"general": f"{public_cm} cm", "occupational": f"{workers_cm} cm"}
        workers = moved(declaration, workers_cm) | {"population": "occupational"}
        alone = [assessed(each).verdict.passes for each in (moved(declaration, public_cm), workers)]
        together = assessed(declaration | {"separation": both}).verdict.passes
        assert together == all(alone), toml(declaration | {"separation": both})
        verdicts.add(together)
    assert verdicts == {True, False}


def test_a_sar_still_counts_where_fields_settle_stimulation():
    """1.9 W/kg of the 2 W/kg of Recommendation 1999/519/EC, table 1."""
    lab = {"frequency": "6.78 MHz", "measured_sar": "1.9 W/kg"}
    fields = {"e": "2 V/m", "h": "0.02 A/m"}
    assert mode_result("eu", "5 mm", **lab, measured_field=fields).ratio == pytest.approx(0.95)
    for incomplete in (None, {"e": "2 V/m"}):
        result = mode_result("eu", "5 mm", **lab, measured_field=incomplete)
        assert result.verdict == "needs-evaluation"


def test_the_fingerprint_tells_which_gain_goes_with_which_dish():
    def fingerprint(first, second):
        antennas = {
            "a": {"gain": "38 dBi", "diameter": first},
            "b": {"gain": "40 dBi", "diameter": second},
        }
        declaration = device("50 m", frequency="14 GHz", gain=None, antenna=["a", "b"])
        return assessed(declaration | {"antennas": antennas}).fingerprint

    assert fingerprint("1 m", "1.2 m") != fingerprint("1.2 m", "1 m")


@pytest.mark.parametrize(
    ("powers", "verdict"),
    [(["100 mW", "90 mW"], "complies"), (["150 mW", "40 mW"], "needs-evaluation")],
)
def test_a_sar_lapses_when_power_moves_to_one_chain(powers, verdict, tmp_path):
    measured = device("5 mm", power=["100 mW", "100 mW"], measured_sar="1.2 W/kg")
    variant = {
        "extends": ["_measured.toml"],
        "name": "Variant",
        "radios": {"tx": {"modes": [{"name": "main", "power": powers}]}},
    }
    write(tmp_path, {"_measured.toml": measured, "variant.toml": variant})
    assert assess(load_device(tmp_path / "variant.toml")).verdict == verdict
