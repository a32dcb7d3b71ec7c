"""From declared figures to available power, EIRP and ERP."""

from math import log10

import pytest

from tests.rules.figures import printed
from tests.support import assessed, device, mode_result

DIPOLE = 10**0.215


@pytest.mark.parametrize(
    ("keys", "power_mw", "eirp_mw"),
    [
        ({"power": "17 ± 3 dBm", "gain": "10 dBi"}, 100, 1000),
        ({"tolerance": "20 %"}, 12, 12),
        ({"duty_cycle": "2/8"}, 2.5, 2.5),
        ({"gain": "13 dBi", "cable_loss": "3 dB"}, 10, 100),
        ({"gain": "0 dBd"}, 10, 10 * DIPOLE),
        ({"gain": "1.66 numeric"}, 10, 16.6),
        ({"power": None, "gain": None, "eirp": "50 mW"}, 50, 50),
        ({"power": None, "eirp": "50 mW", "gain": "10 dBi"}, 5, 50),
        ({"power": None, "eirp": "50 mW", "gain": "-7 dBi", "cable_loss": "3 dB"}, 500, 50),
        ({"power": None, "eirp": "19 dBm", "tolerance": "1 dB", "duty_cycle": "50 %"}, 50, 50),
        ({"power": None, "erp": "50 mW", "gain": "0 dBd"}, 50, 50 * DIPOLE),
    ],
)
def test_powers_follow_their_definitions(keys, power_mw, eirp_mw):
    mode = mode_result(**keys)
    right = (power_mw, eirp_mw, eirp_mw / DIPOLE)
    assert (mode.power_mw, mode.eirp_mw, mode.erp_mw) == pytest.approx(right)


@pytest.mark.parametrize(
    ("field", "eirp_mw"),
    [
        ("96.72 dBuV/m at 3 m", "1.41"),
        ("86.93 dBuV/m at 3 m", "0.1480"),
        ("120 dBuV/m at 10 m", "3333.33"),
    ],
)
def test_field_strength_gives_eirp_whatever_the_gain(field, eirp_mw):
    """KDB 412172: (E d)² / 30. The first two are filed, the second as 0.1489 from 95.2 dB."""
    mode = mode_result(power=None, field_strength=field, gain="10 dBi")
    assert [mode.eirp_mw, 10 * mode.power_mw] == printed(eirp_mw, eirp_mw)


@pytest.mark.parametrize(
    ("keys", "directional_dbi"),
    [
        ({"gain": None, "chains": ["1.41 dBi"] * 3 + ["0.86 dBi"]}, "7.30"),
        ({"gain": None, "chains": ["2.66 dBi", "2.76 dBi"], "correlated": False}, "2.71"),
        ({"gain": "3.19 dBi", "chains": 2}, "6.20"),
        ({"gain": "3.19 dBi", "chains": 2, "correlated": False}, "3.19"),
        ({"gain": None, "chains": ["0 dBi", "20 dBi"]}, "17.818"),
        ({"gain": None, "chains": ["0 dBi", "20 dBi"], "correlated": False}, "17.033"),
    ],
)
def test_directional_gain(keys, directional_dbi):
    """KDB 662911, section F. The first three are filed; the last are 11² / 2 and 101 / 2."""
    mode = mode_result(power="1 mW", **keys)
    assert [mode.gain_dbi, 10 * log10(mode.eirp_mw)] == printed(directional_dbi, directional_dbi)
    assert mode.power_mw == pytest.approx(1)


@pytest.mark.parametrize("names", [["whip", "panel"], ["panel", "whip"]])
def test_the_worst_of_alternative_antennas_decides(names):
    antennas = {"whip": {"gain": "0 dBi"}, "panel": {"gain": "10 dBi"}}
    declaration = device(power="1 W", gain=None, antenna=names) | {"antennas": antennas}
    result = assessed(declaration).rule_sets["fcc"]
    (mode,) = result.modes
    assert (mode.antenna, mode.eirp_mw) == ("panel", pytest.approx(10_000))
    assert result.verdict == "exceeds"


@pytest.mark.parametrize(
    ("keys", "power_mw", "eirp_mw"), [({}, 10, 100), ({"power": None, "eirp": "10 mW"}, 10, 10)]
)
def test_a_mode_across_two_antenna_bands_takes_the_cautious_gain(keys, power_mw, eirp_mw):
    antennas = {"dual": {"gain": {"5150-5350 MHz": "0 dBi", "5350-5850 MHz": "10 dBi"}}}
    declaration = device(frequency="5180-5825 MHz", gain=None, antenna="dual", **keys)
    mode = assessed(declaration | {"antennas": antennas}).rule_sets["fcc"].modes[0]
    assert (mode.power_mw, mode.eirp_mw) == pytest.approx((power_mw, eirp_mw))


def test_array_gain_does_not_shrink_the_power_behind_an_eirp():
    """With 0 dBi antennas, 1.9 mW EIRP may well be 1.9 mW conducted."""
    result = mode_result(separation="0 mm", power=None, eirp="1.9 mW", chains=2)
    assert (result.power_mw, result.verdict) == (pytest.approx(1.9), "needs-evaluation")
