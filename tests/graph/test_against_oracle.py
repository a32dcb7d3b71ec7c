"""Random devices give the same results in the product and in the independent calculation."""

import pytest

from tests.graph import oracle
from tests.graph.random_devices import samples
from tests.support import ORACLE_RULES, assessed, toml

SAMPLES = list(samples(seed=1, count=500))


def close(expected):
    if isinstance(expected, tuple):
        return tuple(map(close, expected))
    return None if expected is None else pytest.approx(expected, rel=1e-9)


def named_modes(sample):
    for radio, modes in sample.radios.items():
        for index, mode in enumerate(modes):
            yield (radio, f"m{index}"), mode


def set_outcomes(rule, sample):
    return [
        oracle.set_outcome(rule, [sample.radios[name] for name in names], sample.spacing_cm)
        for names in sample.sets
    ]


@pytest.fixture(scope="module")
def assessments():
    return [(sample, assessed(sample.declaration())) for sample in SAMPLES]


@pytest.mark.parametrize("rule", ORACLE_RULES)
def test_modes_agree(assessments, rule):
    for sample, assessment in assessments:
        for name, mode in named_modes(sample):
            (row,) = (r for r in assessment.rule_sets[rule].modes if (r.radio, r.mode) == name)
            right = oracle.mode_outcome(rule, mode)
            assert (row.method, row.verdict) == (right.method, right.verdict), mode
            assert (row.value, row.limit, row.ratio) == close(
                (right.value, right.limit, right.ratio)
            ), mode
            assert (row.power_mw, row.eirp_mw, row.erp_mw) == close(
                (mode.power, mode.eirp, mode.erp)
            ), mode


@pytest.mark.parametrize("rule", ORACLE_RULES)
def test_sets_agree(assessments, rule):
    for sample, assessment in assessments:
        found = [(together.sum, together.verdict) for together in assessment.rule_sets[rule].sets]
        right = [(close(total), verdict) for total, verdict in set_outcomes(rule, sample)]
        assert found == right, toml(sample.declaration([rule]))


def test_a_device_has_the_worst_verdict_of_its_modes_and_sets(assessments):
    for sample, assessment in assessments:
        right = {
            rule: oracle.worst(
                [oracle.mode_outcome(rule, mode).verdict for _, mode in named_modes(sample)]
                + [verdict for _, verdict in set_outcomes(rule, sample)]
            )
            for rule in ORACLE_RULES
        }
        assert {rule: assessment.rule_sets[rule].verdict for rule in ORACLE_RULES} == right, sample
        assert assessment.verdict == oracle.worst(right.values()), sample


@pytest.mark.parametrize("rule", ORACLE_RULES)
def test_the_samples_pass_and_fail_every_method_and_reach_every_set_verdict(rule):
    outcomes = [oracle.mode_outcome(rule, mode) for s in SAMPLES for _, mode in named_modes(s)]
    seen = {(outcome.method, outcome.verdict in oracle.PASSING) for outcome in outcomes}
    methods = [*oracle.METHODS[rule], "measured"]
    assert seen == {(None, False), *((m, passes) for m in methods for passes in (True, False))}
    verdicts = {verdict for sample in SAMPLES for _, verdict in set_outcomes(rule, sample)}
    assert verdicts == set(oracle.VERDICTS)
