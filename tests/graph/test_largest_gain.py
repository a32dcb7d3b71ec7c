"""A largest gain is the boundary: the device passes there, and not 0.01 dB beyond."""

from dataclasses import replace
from math import floor, log10, pi

import pytest

from tests.graph import oracle
from tests.graph.random_devices import samples
from tests.support import ALL_RULES, assessed, device, mode_result, radio

SPHERE_CM2 = 4 * pi * 20**2
"""Also the EIRP in mW that gives the FCC's 1 mW/cm² at 20 cm."""


def rounded_down(gain_dbi):
    return floor(gain_dbi * 100) / 100


def gain_for(share, power_mw):
    return 10 * log10(share * SPHERE_CM2 / power_mw)


def oracle_passes(rule, sample, gain_dbi):
    """Whether the lone mode of radio `a`, and every set, passes with this gain."""
    mode = replace(sample.radios["a"][0], gain_dbi=gain_dbi)
    radios = sample.radios | {"a": [mode]}
    verdicts = [oracle.mode_outcome(rule, mode).verdict] + [
        oracle.set_outcome(rule, [radios[name] for name in names], sample.spacing_cm)[1]
        for names in sample.sets
    ]
    return oracle.worst(verdicts) in oracle.PASSING


def with_one_mode_in_first_radio(seed, count):
    for sample in samples(seed, count, conducted=True):
        yield replace(sample, radios=sample.radios | {"a": sample.radios["a"][:1]})


def test_the_reported_largest_gain_is_the_boundary():
    bounded = 0
    for sample in with_one_mode_in_first_radio(3, 150):
        for rule, result in assessed(sample.declaration()).rule_sets.items():
            gain_dbi = result.modes[0].max_gain_dbi
            if gain_dbi is None:
                any_gain, some_gain = (oracle_passes(rule, sample, g) for g in (90, -100))
                assert any_gain == some_gain, (rule, sample)
            else:
                bounded += 1
                assert oracle_passes(rule, sample, gain_dbi), (rule, sample)
                assert not oracle_passes(rule, sample, gain_dbi + 0.001), (rule, sample)
    assert bounded > 200


def test_a_solved_gain_passes_and_one_step_more_does_not():
    solved = 0
    for sample in with_one_mode_in_first_radio(4, 80):
        declaration = sample.declaration()
        declaration["radios"]["a"]["modes"][0]["gain"] = "max"
        for rule, result in assessed(declaration).rule_sets.items():
            mode = result.modes[0]
            passes = all(part.verdict.passes for part in [mode, *result.sets])
            assert passes == oracle_passes(rule, sample, -100), (rule, sample)
            if passes and not oracle_passes(rule, sample, 90):
                solved += 1
                gain_dbi = mode.gain_dbi
                assert gain_dbi == pytest.approx(round(gain_dbi, 2), abs=1e-9)
                assert oracle_passes(rule, sample, gain_dbi), (rule, sample)
                assert not oracle_passes(rule, sample, gain_dbi + 0.01), (rule, sample)
    assert solved > 100


@pytest.mark.parametrize("powers_mw", [(100, 100), (10, 400), (5, 50, 500)])
def test_several_open_gains_share_what_is_left_equally(powers_mw):
    radios = {f"r{i}": radio(power=f"{mw} mW", gain="max") for i, mw in enumerate(powers_mw)}
    result = assessed(device(radios=radios | {"fixed": radio(power="2 W")})).rule_sets["fcc"]
    share = (1 - 2000 / SPHERE_CM2) / len(powers_mw)
    right = [rounded_down(gain_for(share, mw)) for mw in powers_mw]
    assert [mode.gain_dbi for mode in result.modes[:-1]] == pytest.approx(right)
    assert result.verdict == "complies"


def test_the_tightest_set_bounds_a_gain():
    radios = {"tx": radio(gain="max"), "weak": radio(power="1 W"), "strong": radio(power="4 W")}
    declaration = device(radios=radios) | {"simultaneous": [["tx", "weak"], ["tx", "strong"]]}
    solved = assessed(declaration).rule_sets["fcc"].modes[0]
    assert solved.gain_dbi == pytest.approx(rounded_down(gain_for(1 - 4000 / SPHERE_CM2, 10)))


@pytest.mark.parametrize("rule", ALL_RULES)
def test_an_open_gain_fails_when_the_others_leave_nothing(rule):
    radios = {"tx": radio(gain="max"), "a": radio(power="2.6 W"), "b": radio(power="2.6 W")}
    result = assessed(device(rules=[rule], radios=radios)).rule_sets[rule]
    assert result.modes[0].max_gain_dbi is None
    assert not result.verdict.passes


@pytest.mark.parametrize(("correlated", "array_gain_db"), [(True, 10 * log10(4)), (False, 0)])
def test_a_largest_gain_is_per_antenna(correlated, array_gain_db):
    mode = mode_result(power="100 mW", chains=4, correlated=correlated, eirp_limit="36 dBm")
    assert mode.max_gain_exposure_dbi == pytest.approx(gain_for(1, 100) - array_gain_db)
    assert mode.max_gain_cap_dbi == pytest.approx(16 - array_gain_db)


@pytest.mark.parametrize(
    ("keys", "cap_dbi"),
    [
        ({"eirp_limit": "30 dBm"}, 7),
        ({"erp_limit": "30 dBm"}, 9.15),
        ({"eirp_limit": "30 dBm", "erp_limit": "27 dBm"}, 6.15),
        ({"eirp_limit": "30 dBm", "duty_cycle": "1/8"}, 7),
        ({"eirp_limit": "30 dBm", "tolerance": "1 dB"}, 6),
        ({"eirp_limit": "30 dBm", "cable_loss": "2 dB"}, 9),
    ],
)
def test_a_cap_leaves_its_excess_over_the_power_while_transmitting(keys, cap_dbi):
    mode = mode_result(power="23 dBm", gain="max", **keys)
    assert (mode.max_gain_cap_dbi, mode.max_gain_dbi, mode.gain_dbi) == pytest.approx([cap_dbi] * 3)


@pytest.mark.parametrize(
    ("separation", "keys"),
    [
        pytest.param("20 cm", {"power": None, "eirp": "10 mW"}, id="radiated"),
        pytest.param("5 mm", {"measured_sar": "0.5 W/kg"}, id="measured"),
        pytest.param("5 mm", {"power": "0.5 mW"}, id="any gain passes"),
        pytest.param("5 mm", {"power": "50 mW"}, id="no gain passes"),
    ],
)
def test_there_is_no_largest_gain(separation, keys):
    assert mode_result("fcc", separation, **keys).max_gain_dbi is None


def test_a_solved_gain_passes_where_two_exemptions_meet():
    """At 6 GHz Issue 5's table (6 mW) has the lower ratio, so it gives the term, not 1 mW."""
    radios = {
        "tx": radio(frequency="6000 MHz", power="0.1 mW", gain="max"),
        "other": radio(power="6.6 mW"),
    }
    result = assessed(device("10 mm", ["ised-5"], radios)).rule_sets["ised-5"]
    right_dbi = rounded_down(10 * log10((1 - 6.6 / 7) * 6 / 0.1))
    assert (result.modes[0].gain_dbi, result.verdict) == (pytest.approx(right_dbi), "exempt")
