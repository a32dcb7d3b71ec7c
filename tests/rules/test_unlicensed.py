"""The gains that are listed keep to the caps on radiated power."""

import pytest

from tests.support import assessed, device


def result(rule, **mode):
    mode = {"gain": "max", "power": "10 dBm"} | mode
    return assessed(device("50 m", [rule], **mode)).to_dict()


def listed_dbi(rule, **mode):
    (antenna,) = result(rule, **mode)["assessments"][rule]["conditions"]["antennas"]
    return antenna["max_gain_dbi"] if antenna["limited_by"] == "cap" else None


# Each EIRP is the clause's own, or its conducted limit on 6 dBi. An ERP is 2.15 dB less.
@pytest.mark.parametrize(
    ("rule", "frequency", "equipment", "eirp_dbm"),
    [
        ("fcc", "902-928 MHz", "client", 36),  # 15.247(b)
        ("fcc-d01", "2412-2462 MHz", "standard-power", 36),
        ("fcc", "5180-5240 MHz", "client", 29.98),  # 15.407(a)(1): 250 mW
        ("fcc", "5180-5240 MHz", "very-low-power", 29.98),
        ("fcc", "5180-5240 MHz", "access-point", 36),
        ("fcc", "5180-5240 MHz", "point-to-point", 53),
        ("fcc", "5180-5825 MHz", "access-point", 29.98),  # the lowest is 15.407(a)(2)
        ("fcc", "5745-5825 MHz", "point-to-point", None),  # 15.407(a)(3)
        ("fcc", "5955-7115 MHz", "client", 24),
        ("fcc", "5955-7115 MHz", "access-point", 30),
        ("fcc", "5955-6415 MHz", "standard-power", 36),
        ("fcc", "5955-6415 MHz", "very-low-power", 14),
        ("fcc", "1850-1910 MHz", "client", None),
        ("eu", "2412-2472 MHz", "point-to-point", 20),  # EN 300 328
        ("eu", "2400-2500 MHz", "client", 20),
        ("fcc", "880-915 MHz", "client", None),
        ("eu", "5180-5320 MHz", "client", 23.01),  # Decision (EU) 2022/179: 200 mW
        ("eu", "5500-5700 MHz", "client", 30),
        ("eu", "863-870 MHz", "client", 16.13),  # 25 mW ERP
        ("eu", "869.4-869.65 MHz", "client", 29.14),  # 500 mW ERP
        ("ised", "5180-5240 MHz", "access-point", 23.01),  # RSS-247: 200 mW
        ("uk", "2412-2472 MHz", "client", None),
    ],
)
def test_a_class_brings_its_markets_cap(rule, frequency, equipment, eirp_dbm):
    expected = eirp_dbm and pytest.approx(eirp_dbm - 10, abs=0.011)
    assert listed_dbi(rule, frequency=frequency, equipment_class=equipment) == expected


@pytest.mark.parametrize(("power_dbm", "gain_dbi"), [(30, 6), (24, 24), (20, 36)])
def test_a_link_at_2_4_ghz_gains_3_db_for_each_db_of_power(power_dbm, gain_dbi):
    """47 CFR 15.247(c)(1)(i)."""
    link = {"power": f"{power_dbm} dBm", "equipment_class": "point-to-point"}
    assert listed_dbi("fcc", **link) == pytest.approx(gain_dbi, abs=0.011)


# 47 CFR 27.50(d)(4), 27.50(c)(10), 27.1507(a)(4), 25.149(c)(4)(iii) and 30.202(b).
@pytest.mark.parametrize(
    ("band", "eirp_dbm"),
    [("LTE 70", 30), ("LTE 85", 36.92), ("LTE 106", 36.92), ("LTE 53", 36), ("NR n260", 43)],
)
def test_a_cellular_cap_needs_no_class(band, eirp_dbm):
    assert listed_dbi("fcc", band=band, frequency=None) == pytest.approx(eirp_dbm - 10, abs=0.011)


@pytest.mark.parametrize(
    ("equipment", "code", "level"),
    [(None, "over-usual-cap", "info"), ("client", "over-cap", "warning")],
)
def test_only_a_class_makes_a_warning_of_a_gain_over_the_cap(equipment, code, level):
    found = result("eu", power="18 dBm", gain="5 dBi", equipment_class=equipment)["findings"]
    assert [(f["code"], f["level"]) for f in found if "cap" in f["code"]] == [(code, level)]


def test_a_limit_that_replaces_a_lower_cap_of_the_class_is_pointed_out():
    found = result("eu", equipment_class="client", eirp_limit="36 dBm")["findings"]
    assert "over-usual-cap" in [each["code"] for each in found]
