"""Powers by chain and per MHz, lab results without a power, and the keys of dishes."""

from math import log10

import pytest

from mkdocs_rfexposure import assess, load_device
from tests.declarations.refusals import problems
from tests.rules.figures import printed
from tests.support import assessed, device, load, mode_result, radio, write

BARE = {"power": None, "gain": None}
UWB = BARE | {"eirp": "-41.3 dBm/MHz", "frequency": "6240-6740 MHz"}
DISH = {"frequency": "14250 MHz", "gain": "43.2 dBi", "diameter": "1.2 m"}


@pytest.mark.parametrize(("correlated", "eirp_mw"), [(False, "395.5"), (True, "712.1")])
def test_each_chain_has_its_own_power(correlated, eirp_mw):
    """By hand, as Σ P G and (Σ √(P G))². Total power times directional gain gives less."""
    keys = {"power": ["50 mW", "100 mW"], "gain": None, "chains": ["2 dBi", "5 dBi"]}
    mode = mode_result(correlated=correlated, **keys)
    assert [mode.power_mw, mode.eirp_mw] == printed("150.0", eirp_mw)


@pytest.mark.parametrize(
    ("gains", "correlated", "dbi"),
    [(["2.66 dBi", "2.76 dBi"], False, "2.71"), (["2.66 dBi", "2.76 dBi"], True, "5.72")],
)
def test_equal_powers_have_the_directional_gain_of_kdb_662911(gains, correlated, dbi):
    """Sporton's report FR442525 prints the 2.71 dBi."""
    mode = mode_result(power=["10 mW", "10 mW"], gain=None, chains=gains, correlated=correlated)
    assert [10 * log10(mode.eirp_mw / 20)] == printed(dbi)


def test_a_list_of_powers_counts_the_chains_and_keeps_each_maximum():
    mode = mode_result(power=["9 ± 1 dBm", "17 ± 3 dBm"])
    assert [mode.power_mw, mode.eirp_mw] == pytest.approx([110, (10**0.5 + 10) ** 2])


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"frequency": "6489.6 MHz", "bandwidth": "500 MHz"},
        {"frequency": "3.1-10.6 GHz", "bandwidth": "0.5 GHz"},
        {"eirp": "-71.3 dBm/kHz"},
        {"eirp": "-31.3 dBm / 10 MHz"},
        {"eirp": "-42.3 ± 1 dBm/MHz"},
    ],
)
def test_a_spectral_density(keys):
    """The cap of 47 CFR 15.519 over the least bandwidth of 15.503 is -14.31 dBm."""
    assert [mode_result(**UWB | keys).eirp_mw] == printed("0.03707")


def test_a_magnetic_field_strength_stands_for_a_plane_wave():
    """42 dBµA/m at 10 m is the limit of EN 300 330 for inductive loops. EIRP = (377 H d)² / 30."""
    mode = mode_result("eu", frequency="13.56 MHz", field_strength="42 dBµA/m at 10 m", **BARE)
    assert mode.eirp_mw == pytest.approx(1000 * (377 * 10 ** (42 / 20 - 6) * 10) ** 2 / 30)


@pytest.mark.parametrize("power", [None, "20 dBm"])
def test_a_labs_sar_needs_no_gain_and_none_is_made_up(power):
    mode = mode_result("fcc", "5 mm", power=power, gain=None, measured_sar="0.8 W/kg")
    assert (mode.method, mode.ratio, mode.verdict) == ("measured", 0.5, "complies")
    assert (mode.gain_dbi, mode.eirp_mw, mode.max_gain_dbi) == (None, None, None)


def test_a_mode_without_a_power_is_not_taken_for_a_low_one():
    """47 CFR 1.1307(b)(3)(ii)(A) excuses a set only if its powers are known to be low."""
    radios = {"a": radio(measured_sar="1.5 W/kg", **BARE), "b": radio(power="0.9 mW")}
    declaration = device("5 mm", ["fcc"], radios) | {"antenna_spacing": "5 cm"}
    assert not assessed(declaration).rule_sets["fcc"].verdict.passes


@pytest.mark.parametrize(
    ("net", "loss", "within"),
    [(True, "2 dB", True), (True, "1.9 dB", False), (None, "2 dB", False)],
)
def test_a_grant_net_of_cable_loss(tmp_path, net, loss, within):
    grant = {"net_of_cable_loss": net, "antennas": [{"gain": "3 dBi"}]}
    host = {"name": "Host", "extends": ["module.toml"]}
    host["radios"] = {"tx": {"modes": [{"name": "main", "gain": "5 dBi", "cable_loss": loss}]}}
    write(tmp_path, {"module.toml": device() | {"grant": grant}, "host.toml": host})
    assert assess(load_device(tmp_path / "host.toml")).within_grant is within


def test_a_mode_completes_its_antennas_dish():
    antennas = {"dish": {"gain": "43.2 dBi", "diameter": "1.2 m"}}
    keys = {"frequency": "14250 MHz", "gain": None, "antenna": "dish", "efficiency": "90 %"}
    (mode,) = load(device(**keys) | {"antennas": antennas}).modes
    assert mode.feeds[0].dish == (1.2, 90, None)


def test_an_antennas_efficiency_needs_its_diameter():
    antennas = {"dish": {"gain": "43.2 dBi", "efficiency": "90 %"}}
    declaration = device(**DISH | {"gain": None, "antenna": "dish"}) | {"antennas": antennas}
    assert "diameter" in str(problems(declaration)[0])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"power": []}, "power"),
        ({"power": ["17 dBm"], "chains": 2}, "one for each"),
        ({"power": ["17 dBm", "17 dBm"], "chains": 3}, "one for each"),
        ({"power": ["17 dBm", 17]}, "power"),
        ({"power": ["17 dBm"] * 9}, "8"),
        ({"power": ["17 ± 1 dBm", "17 dBm"]}, "only some chains"),
        ({"power": ["1 dBm/MHz", "1 dBm/MHz"]}, "spectral density"),
        (BARE | {"eirp": ["17 dBm", "17 dBm"]}, "eirp"),
        (UWB | {"frequency": "6500 MHz"}, "bandwidth"),
        (UWB | {"bandwidth": "0 MHz"}, "bandwidth"),
        (UWB | {"bandwidth": "500"}, "bandwidth"),
        (UWB | {"eirp": "-41.3 dBm/0 MHz"}, "eirp"),
        ({"eirp_limit": "-41.3 dBm/MHz"}, "eirp_limit"),
        ({"measured_power": "-41.3 dBm/MHz"}, "measured_power"),
        ({"measured_field": {}}, "empty"),
        ({"measured_field": "0.5 A/m"}, "measured_field"),
        ({"measured_field": {"e": "0.5 A/m"}}, "V/m"),
        ({"measured_field": {"h": "12 V/m"}}, "A/m"),
        ({"measured_field": {"h": "-1 A/m"}}, "range"),
        ({"measured_field": {"h": "9999 dBA/m"}}, "range"),
        ({"measured_field": {"b": "1 µT"}}, "measured_field"),
        (BARE | {"measured_sar": {"fcc": "1 W/kg"}, "rules": ["fcc", "eu"]}, "power"),
        (DISH | {"diameter": "0 m"}, "range"),
        (DISH | {"diameter": "0.6 m"}, "efficiency of 260 %"),
        (DISH | {"diameter": "120 m"}, "no dish has"),
        (DISH | {"efficiency": "101 %"}, "range"),
        (DISH | {"efficiency": 0.6}, "efficiency"),
        (DISH | {"feed_diameter": "12 m"}, "less than its diameter"),
        (DISH | BARE | {"eirp": "50 dBm"}, "gain for its dish"),
        ({"efficiency": "60 %"}, "diameter"),
    ],
)
def test_bad_input_is_refused(keys, words):
    assert words in " ".join(map(str, problems(device(**keys))))


@pytest.mark.parametrize(
    ("eirp", "bandwidth", "eirp_mw"),
    [
        ("10 dBm/MHz", "203 kHz", 10),
        ("10 dBm/MHz", "2 MHz", 20),
        ("0 dBm/50 MHz", "20 MHz", 1),
        ("0 dBm/3 kHz", "300 kHz", 100),
    ],
)
def test_a_signal_narrower_than_its_densitys_reference_has_all_of_it(eirp, bandwidth, eirp_mw):
    result = mode_result(power=None, eirp=eirp, bandwidth=bandwidth)
    assert result.eirp_mw == pytest.approx(eirp_mw)
