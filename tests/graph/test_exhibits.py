"""Five public FCC exhibits. Figures are as printed, unless a comment says how the print errs."""

import pytest

from tests.rules.figures import printed
from tests.support import assessed, device


def modes(*rows):
    """Rows of (MHz, dBm, dBi), and then any further keys."""
    return {
        "modes": [
            {"name": f"m{i}", "frequency": f"{mhz} MHz", "power": f"{dbm} dBm"}
            | {"gain": f"{gain} dBi" if isinstance(gain, int | float) else gain}
            | dict(*more)
            for i, (mhz, dbm, gain, *more) in enumerate(rows)
        ]
    }


def under_fcc(method, separation, radios, **keys):
    declaration = device(separation, radios=radios) | {"method": {"fcc": method}} | keys
    return assessed(declaration).rule_sets["fcc"]


def test_thirty_modes_with_numeric_gains():
    """An exhibit without an identifier, "RF Exposure Compliance Requirement". A row per level."""
    # At 16 dBm it prints 0.01659, from rounded intermediate values.
    low = {0: "0.00042", 1: "0.00052", 3: "0.00083", 13: "0.00831", 15: "0.01317", 16: "0.01658"}
    high = {5: "0.00225", 6: "0.00284", 11: "0.00897", 12: "0.01129", 13: "0.01421", 14: "0.01789"}
    rows = [("2402-2480", f"{dbm} ± 1", "1.663 numeric") for dbm in low]
    rows += [("5150-5850", f"{dbm} ± 1", "2.844 numeric") for dbm in high]
    result = under_fcc("mpe", "20 cm", {"tx": modes(*rows)})
    assert [mode.value for mode in result.modes] == printed(*low.values(), *high.values())
    # Two of its rows repeat the power in the limit column.
    assert {mode.limit for mode in result.modes} == {1}
    assert result.verdict == "complies"


def test_erp_exemption_with_a_sum():
    """An exhibit without an identifier, "FCC §2.1091 - RF Exposure", under KDB 447498 D04."""
    bluetooth = modes(("2402-2480", 12, 4.88), ("2402-2480", 10.5, 4.88))
    wifi = modes(
        ("2412-2462", 18, 4.88),
        ("5180-5240", 16, 4.98),
        ("5260-5320", 17.5, 4.98),
        ("5500-5700", 16.5, 4.98),
        ("5745-5825", 16, 4.98),
    )
    result = under_fcc("mpe-exemption", "0.2 m", {"bt": bluetooth, "wifi": wifi})
    assert [m.value for m in result.modes] == printed("30", "21", "118", "76", "108", "86", "76")
    assert [mode.limit for mode in result.modes] == pytest.approx([768] * 7)
    assert [result.sets[0].sum] == printed("0.193")
    assert result.verdict == "exempt"


WLAN = modes(*(("2402-2480", dbm, 1.3) for dbm in (23, 21, 5, 6.5)))


def test_largest_lte_antenna_beside_wifi():
    """Report RSHA180108008-00D."""
    lte = modes(
        ("1710-1755", 23, "max", {"eirp_limit": "30 dBm"}),
        ("699-716", 23.5, "max", {"erp_limit": "34.77 dBm"}),
        ("777-787", 23, "max", {"erp_limit": "34.77 dBm"}),
    )
    result = under_fcc("mpe", "20 cm", {"wlan": WLAN, "lte": lte})
    wlan, bands = result.modes[:4], result.modes[4:]
    # It prints 0.0536 first, from rounded intermediate values.
    assert [mode.value for mode in wlan] == printed("0.0535", "0.0338", "0.0008", "0.0012")
    assert [mode.limit for mode in bands] == pytest.approx([1, 0.466, 0.518])
    assert [mode.gain_dbi for mode in bands] == pytest.approx([7, 9.95, 10.91])
    assert [bands[0].max_gain_exposure_dbi] == printed("13.77")
    # It prints 11.27 and 11.77 for the ERP caps. Those are dBd, 2.15 dB less.
    assert [mode.max_gain_cap_dbi for mode in bands] == pytest.approx([7, 13.42, 13.92])
    assert result.verdict == "complies"


def test_a_sum_just_under_the_limit():
    """Report RSHA180108008-00D, recomputed: it rounds each step and prints a sum of 0.9990."""
    lte = modes(("1710-1755", 23, 13.77), ("699-716", 23.5, 9.95), ("777-787", 23, 10.91))
    result = under_fcc("mpe", "20 cm", {"wlan": WLAN, "lte": lte})
    assert [mode.ratio for mode in result.modes[4:]] == printed("0.94565", "0.94481", "0.94493")
    assert [result.sets[0].sum] == printed("0.999196")
    assert result.verdict == "complies"


def test_sar_based_exemption_with_four_sums():
    """An exhibit without an identifier, "RF Exposure Evaluation", for a portable at 1.8 cm."""
    radios = {
        "bt": modes((2402, 0.96, 3.19), (2402, 0.87, 3.19)),
        "siso24": modes((2462, 9.97, 3.19)),
        "siso5": modes((5500, 8.72, 3.46), (5745, 6.56, 3.84)),
        "mimo24": modes((2462, 9.33, 6.2)),
        "mimo5": modes((5320, 8.41, 5.54), (5745, 6.86, 6.85)),
    }
    pairs = [["bt", name] for name in radios if name != "bt"]
    result = under_fcc("sar-exemption", "1.8 cm", radios, simultaneous=pairs)
    assert [mode.value for mode in result.modes] == printed(
        "1.58", "1.55", "12.62", "10.07", "6.68", "21.78", "15.14", "14.32"
    )
    assert [mode.limit for mode in result.modes] == printed(
        "31.7", "31.7", "31.29", "20.55", "20.09", "31.29", "20.91", "20.09"
    )
    assert [together.sum for together in result.sets] == printed("0.45", "0.54", "0.75", "0.77")
    assert result.verdict == "exempt"


def test_an_antenna_with_a_gain_per_band():
    """FCC ID 2A7EH-E2."""
    gains = {"2400-2500 MHz": "2.39 dBi", "5150-5250 MHz": "3.56 dBi", "5725-5875 MHz": "3.56 dBi"}
    levels = {"2402-2480": -5, "2412-2462": 14, "5180-5240": 14, "5775": 14}
    radios = {"tx": modes(*((mhz, dbm, None) for mhz, dbm in levels.items()))}
    keys = {"antennas": {"fpc": {"gain": gains}}, "antenna": "fpc", "tolerance": "1 dB"}
    result = under_fcc("mpe", "20 cm", radios, **keys)
    assert [mode.power_mw for mode in result.modes[:2]] == printed("0.3981", "31.6228")
    assert [mode.value for mode in result.modes] == printed("0.0001", "0.0109", "0.0143", "0.0143")
    assert result.verdict == "complies"
