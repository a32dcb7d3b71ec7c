"""More exposure never turns a failing device into a passing one."""

from dataclasses import replace

import pytest

from tests.graph.random_devices import samples
from tests.support import ALL_RULES, assessed, mode_result


def passing_rules(sample):
    rule_sets = assessed(sample.declaration(ALL_RULES)).rule_sets
    return {rule for rule in ALL_RULES if rule_sets[rule].verdict.passes}


@pytest.fixture(scope="module")
def devices():
    found = [(sample, passing_rules(sample)) for sample in samples(2, 70, conducted=True)]
    failing = [(sample, passing) for sample, passing in found if len(passing) < len(ALL_RULES)]
    assert len(failing) > 30
    return failing


def with_first_radio(sample, change):
    return replace(sample, radios=sample.radios | {"a": [*map(change, sample.radios["a"])]})


def more_power(sample):
    return with_first_radio(sample, lambda mode: replace(mode, mw=mode.mw * 1.6))


def more_gain(sample):
    return with_first_radio(sample, lambda mode: replace(mode, gain_dbi=mode.gain_dbi + 3))


def one_more_radio(sample):
    weak = replace(sample.radios["a"][0], bands=((2450, 2450),), mw=0.01, pinned={})
    sets = [[*names, "extra"] for names in sample.sets or [["a"]]]
    return replace(sample, radios=sample.radios | {"extra": [weak]}, sets=sets)


@pytest.mark.parametrize("worsen", [more_power, more_gain, one_more_radio])
def test_no_rule_set_starts_to_pass(devices, worsen):
    for sample, passing in devices:
        assert passing_rules(worsen(sample)) <= passing, sample


@pytest.mark.parametrize("rule", ALL_RULES)
@pytest.mark.parametrize(
    ("separation", "low", "high"),
    [("3 m", 15, 500), ("3 m", 1400, 7000), ("45 mm", 320, 5900), ("10 mm", 700, 2600)],
)
def test_a_band_is_no_better_than_any_channel_in_it(rule, separation, low, high):
    def ratio(frequency):
        return mode_result(rule, separation, frequency=f"{frequency} MHz", power="50 mW").ratio

    channels = [round(low * (high / low) ** (step / 12), 3) for step in range(13)]
    assert ratio(f"{low}-{high}") >= max(map(ratio, channels)) * (1 - 1e-9)
