"""Uplinks of 3GPP TS 36.101 and 38.101-1, and the caps of 47 CFR parts 22, 24, 27, 90 and 96."""

import pytest

from tests.support import ALL_RULES, assessed, device, load

ERP = 2.15
BANDS = {  # name: lowest MHz, highest MHz, cap as EIRP in dBm
    "GSM 850": (824, 849, 38.45 + ERP),
    "GSM 1900": (1850, 1910, 33.01),
    "LTE 2": (1850, 1910, 33.01),
    "LTE 4": (1710, 1755, 30),
    "LTE 5": (824, 849, 38.45 + ERP),
    "LTE 7": (2500, 2570, 33.01),
    "LTE 12": (699, 716, 34.77 + ERP),
    "LTE 13": (777, 787, 34.77 + ERP),
    "LTE 14": (788, 798, 34.77 + ERP),
    "LTE 17": (704, 716, 34.77 + ERP),
    "LTE 25": (1850, 1915, 33.01),
    "LTE 26": (814, 849, 38.45 + ERP),
    "LTE 30": (2305, 2315, 23.98),
    "LTE 38": (2570, 2620, 33.01),
    "LTE 41": (2496, 2690, 33.01),
    "LTE 48": (3550, 3700, 23),
    "LTE 66": (1710, 1780, 30),
    "LTE 71": (663, 698, 34.77 + ERP),
    "NR n71": (663, 698, 34.77 + ERP),
    "NR n77": (3300, 4200, 30),
    "NR n78": (3300, 3800, 30),
}


def caps_dbi(**keys):
    rule_sets = assessed(device(rules=ALL_RULES, power="20 dBm", **keys)).rule_sets
    return {rule: result.modes[0].max_gain_cap_dbi for rule, result in rule_sets.items()}


def in_the_us_only(cap_dbi):
    cap = pytest.approx(cap_dbi, abs=0.005)
    return dict.fromkeys(ALL_RULES) | {"fcc": cap, "fcc-d01": cap}


@pytest.mark.parametrize("name", BANDS)
def test_a_band_has_its_uplink_and_a_cap_for_the_us_only(name):
    low, high, cap_dbm = BANDS[name]
    (mode,) = load(device(frequency=None, band=name)).modes
    assert list(mode.spans) == [(low, high)]
    assert caps_dbi(frequency=None, band=name) == in_the_us_only(cap_dbm - 20)


def test_a_cap_may_be_declared_for_one_market():
    assert caps_dbi(eirp_limit={"fcc": "30 dBm"}) == in_the_us_only(10)


def test_a_us_cap_does_not_bound_a_solved_gain_elsewhere():
    """At 20 cm, 10 W/m² allows 37.01 dBm of EIRP."""
    keys = {"frequency": None, "band": "LTE 7", "power": "23 dBm", "gain": "max"}
    rule_sets = assessed(device(rules=["fcc", "eu"], **keys)).rule_sets
    gains = [result.modes[0].gain_dbi for result in rule_sets.values()]
    assert gains == pytest.approx([10.01, 14.01])
