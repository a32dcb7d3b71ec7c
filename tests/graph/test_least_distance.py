"""A least distance is the boundary: the device passes there, and not one step nearer."""

from dataclasses import replace
from math import ceil, pi, sqrt

import pytest

from tests.graph import oracle
from tests.graph.random_devices import FAR_CM, samples
from tests.support import ORACLE_RULES, assessed, device, mode_result, radio


def oracle_passes(sample, cm):
    radios = sample.each_mode(lambda mode: replace(mode, cm=cm)).radios
    modes = [mode for modes in radios.values() for mode in modes]
    verdicts = [oracle.mode_outcome(rule, mode).verdict for rule in ORACLE_RULES for mode in modes]
    verdicts += [
        oracle.set_outcome(rule, [radios[name] for name in names], sample.spacing_cm)[1]
        for rule in ORACLE_RULES
        for names in sample.sets
    ]
    return oracle.worst(verdicts) in oracle.PASSING


def test_a_solved_separation_passes_and_one_step_less_does_not():
    beyond_20_cm = 0
    for sample in samples(5, 70, conducted=True, distances_cm=FAR_CM):
        sample = sample.each_mode(lambda mode: replace(mode, pinned={}))
        assessment = assessed(sample.declaration() | {"separation": "min"})
        cm = assessment.separation_cm
        assert cm >= 20
        assert cm == pytest.approx(round(cm, 1), abs=1e-9)
        assert assessment.verdict.passes == oracle_passes(sample, 1e6), sample
        if assessment.verdict.passes:
            assert oracle_passes(sample, cm), sample
            if cm > 20:
                beyond_20_cm += 1
                assert not oracle_passes(sample, round(cm - 0.1, 1)), sample
    assert beyond_20_cm > 20


def test_the_reported_least_distance_is_the_boundary_of_the_method_used():
    def passes(rule, method, mode, cm):
        outcome = oracle.METHODS[rule][method](rule, replace(mode, cm=cm))
        return outcome is not None and outcome.verdict in oracle.PASSING

    checked = set()
    for index, sample in enumerate(samples(6, 160, conducted=True)):
        pins = {rule: [*names][index % len(names)] for rule, names in oracle.METHODS.items()}
        mode = replace(sample.radios["a"][0], pinned=pins)
        alone = replace(sample, radios={"a": [mode]}, sets=[])
        for rule, result in assessed(alone.declaration()).rule_sets.items():
            method, cm = result.modes[0].method, result.modes[0].min_distance_cm
            if cm is None:
                continue
            checked.add((rule, method))
            if method == "mpe":
                at_20_cm = oracle.mpe(rule, replace(mode, cm=20))
                assert cm == pytest.approx(20 * sqrt(at_20_cm.ratio)), (rule, mode)
                continue
            assert passes(rule, method, mode, cm), (rule, mode)
            if cm > 0.5:
                assert not passes(rule, method, mode, cm - 0.1), (rule, mode)
    by_distance = {(rule, method) for rule, methods in oracle.METHODS.items() for method in methods}
    assert checked == {pair for pair in by_distance if pair[1] not in ("1mw", "low-power")}


def test_one_separation_serves_the_strictest_rule_set():
    assessment = assessed(device("min", ["fcc", "ised", "eu"], power="20 W"))
    canada_cm = 100 * sqrt(20 / (4 * pi * 0.02619 * 2450**0.6834))
    assert assessment.to_dict()["separation_cm"] == pytest.approx(ceil(canada_cm * 10) / 10)
    assert assessment.verdict == "complies"


def test_a_radio_with_its_own_separation_keeps_its_share():
    radios = {"tx": radio(power="20 W"), "fixed": radio(power="3 W", separation="20 cm")}
    left = 1 - 3000 / (4 * pi * 20**2)
    right_cm = ceil(10 * sqrt(20_000 / (4 * pi * left))) / 10
    assert assessed(device("min", radios=radios)).separation_cm == pytest.approx(right_cm)


def test_a_solved_separation_is_never_under_20_cm():
    assert assessed(device("min", power="1 mW")).separation_cm == 20


@pytest.mark.parametrize(
    ("rule", "keys"),
    [
        ("fcc", {"method": {"fcc": "1mw"}}),
        ("ised", {"frequency": "8 GHz"}),
        ("eu", {}),
        ("fcc", {"measured_sar": "0.5 W/kg"}),
    ],
)
def test_there_is_no_least_distance_where_distance_plays_no_part(rule, keys):
    mode = mode_result(rule, "5 mm", power="0.5 mW", **keys)
    assert mode.verdict.passes
    assert mode.min_distance_cm is None


@pytest.mark.parametrize("separation", ["5 mm", "80 mm"])
def test_a_wide_band_passes_at_its_least_distance(separation):
    """KDB 447498 D01, step b): the trough of the threshold moves with the distance."""
    found = mode_result("fcc-d01", separation, frequency="150-900 MHz", power="400 mW")
    there = oracle.Mode(bands=((150, 900),), cm=found.min_distance_cm, mw=400)
    assert oracle.mode_outcome("fcc-d01", there).verdict == "exempt"
