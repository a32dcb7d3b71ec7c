"""Where lab results, dishes and chains meet. tests/crossing holds random devices to the rest."""

import pytest

from mkdocs_rfexposure import assess, load_device
from tests.support import assessed, device, mode_result, write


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
