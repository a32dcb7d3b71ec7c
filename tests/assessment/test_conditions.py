"""Expected figures are worked by hand from S = EIRP / (4π d²) and the FCC's table."""

import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.exhibit.advice import shortfalls
from tests.support import MODE, assessed, device, radio, write

GRANT = {"antennas": [{"type": "FPC", "gain": "2.39 dBi"}, {"type": "Dipole", "gain": "9 dBi"}]}
FPC = {"fpc": {"type": "FPC", "gain": "2 dBi"}}


def conditions(declaration):
    (result,) = assessed(declaration).to_dict()["assessments"].values()
    return result["conditions"]


def gains(declaration):
    antennas = conditions(declaration)["antennas"]
    return [(a["type"], round(a["max_gain_dbi"], 2), a["limited_by"]) for a in antennas]


def modes(*changes):
    return {"tx": {"modes": [MODE | {"name": f"m{i}"} | c for i, c in enumerate(changes)]}}


def advice(declaration):
    (result,) = assessed(declaration).rule_sets.values()
    return " ".join(shortfalls(result))


def test_a_device_that_fails_has_none():
    assert conditions(device(power="10 W")) is None


def test_headroom_is_no_permission():
    assert gains(device(gain="2.39 dBi")) == [(None, 2.39, "declared")]


@pytest.mark.parametrize(
    # 4π × 400 mW over 1 W is 7.01 dB.
    ("power", "dipole"),
    [("10 mW", (9, "grant")), ("1 W", (7.01, "exposure"))],
)
def test_granted_antennas_are_listed_as_far_as_exposure_allows(power, dipole):
    module = device(power=power, gain=None, antenna="fpc") | {"antennas": FPC, "grant": GRANT}
    assert gains(module) == [("FPC", 2.39, "grant"), ("Dipole", *dipole)]


def test_outside_its_grant_a_radio_keeps_its_declared_antenna():
    assert gains(device(gain="12 dBi") | {"grant": GRANT}) == [(None, 12, "declared")]


def test_two_granted_radios_share_the_limit():
    radios = {name: radio(power="500 mW", gain=None, antenna="fpc") for name in "ab"}
    module = device(radios=radios) | {"antennas": FPC, "grant": GRANT}
    assert [gain for kind, gain, _ in gains(module) if kind == "Dipole"] == [7.01, 7.01]


def test_a_declared_gain_over_its_cap_is_listed_at_the_cap():
    assert gains(device(power="20 dBm", gain="6 dBi", eirp_limit="23 dBm")) == [(None, 3, "cap")]


def test_a_solved_gain_is_held_to_the_antenna_of_a_radiated_mode():
    radios = modes({"gain": "max"}, {"power": None, "eirp": "36 dBm", "gain": "2 dBi"})
    assert gains(device(radios=radios)) == [(None, 2, "declared")]


def test_a_gain_that_another_mode_cannot_bear_stays_with_its_own_mode():
    declaration = device(radios=modes({"power": "1 W"}, {"gain": "12 dBi"}))
    assert gains(declaration) == [(None, 7.01, "exposure")]
    own = conditions(declaration)["own_antennas"]
    assert own == [{"radio": "tx", "mode": "m1", "gains_dbi": [12]}]


@pytest.mark.parametrize("method", [None, {"fcc-d01": "sar-exclusion"}])
def test_an_excess_farther_out_sets_the_distance_whatever_is_pinned(method):
    # √(25 119 mW / 4π) = 44.71 cm.
    declaration = device("15 cm", ["fcc-d01"], power="30 dBm", gain="14 dBi", method=method)
    assessment = assessed(declaration)
    assert (assessment.verdict, conditions(declaration)["distance_cm"]) == ("exempt", 44.8)
    assert ("exceeds-farther-out", "warning") in [(f.code, f.level) for f in assessment.findings]


def test_a_solved_gain_is_lowered_until_nothing_exceeds_farther_out():
    # 4π × 400 × 902 / 1500 mW over 1 W is 4.80 dB.
    declaration = device("19 cm", frequency="902 MHz", power="1 W", gain="max", body="extremity")
    assert gains(declaration) == [(None, 4.8, "exposure")]
    assert conditions(declaration)["distance_cm"] == 19


@pytest.mark.parametrize(("power", "spacing_cm"), [("0.9 mW", 3), ("0.4 mW", None)])
def test_antenna_spacing_is_given_where_the_verdict_rests_on_it(power, spacing_cm):
    declaration = device("0 mm", radios={name: radio(power=power) for name in "ab"})
    assert conditions(declaration | {"antenna_spacing": "3 cm"})["antenna_spacing_cm"] == spacing_cm


@pytest.mark.parametrize(
    ("rule", "separation", "frequency", "kind"),
    [
        ("fcc", "5 mm", "2450 MHz", "SAR"),
        ("fcc", "5 mm", "28 GHz", "power density"),
        ("fcc", "20 cm", "2450 MHz", "power density"),
        ("fcc", "5 mm", "5925-7125 MHz", "SAR and power density"),
        ("fcc", "20 cm", "120 GHz", None),
    ],
)
def test_only_a_measurement_that_can_clear_the_mode_is_advised(rule, separation, frequency, kind):
    text = advice(device(separation, [rule], frequency=frequency, power="10 W"))
    assert f"declare a lab's {kind} result" in text if kind else "declare a lab's" not in text


def test_a_band_across_6_ghz_is_to_be_split():
    weak = {"power": "0.5 mW"}
    assert "two ranges" in advice(device("5 mm", ["ised"], frequency="5925-7125 MHz", **weak))
    halves = modes(*({"frequency": f"{half} MHz"} | weak for half in ("5925-6000", "6000-7125")))
    assert assessed(device("5 mm", ["ised"], halves)).verdict == "exempt"
    assert "two ranges" not in advice(device("5 mm", ["ised"], frequency="5-40 GHz", **weak))


def test_a_radiated_mode_without_a_gain_leaves_none_to_solve_for():
    radios = modes({"gain": "max"}, {"power": None, "eirp": "33 dBm", "gain": None})
    assert gains(device(radios=radios)) == [(None, 0, "declared")]


def test_a_pinned_method_that_uses_no_gain_is_still_given_one():
    pinned = {"gain": None, "method": {"fcc-d01": "sar-exclusion"}}
    assert gains(device("15 cm", ["fcc-d01"], power="1 W", **pinned)) == [(None, 7.01, "exposure")]


@pytest.mark.parametrize(
    "change", [{"gain": "10 dBi", "cable_loss": "10 dB"}, {"ground_reflection": True}]
)
def test_a_measurement_does_not_survive_more_gain_or_reflection(change, tmp_path):
    host = {
        "name": "Host",
        "extends": "m.toml",
        "radios": {"tx": {"modes": [{"name": "main"} | change]}},
    }
    write(tmp_path, {"m.toml": device(measured_density="0.5 mW/cm2"), "host.toml": host})
    assert assess(load_device(tmp_path / "host.toml")).verdict == "needs-evaluation"


@pytest.mark.parametrize(
    ("parts", "warned"),
    [(["chip", "chip"], True), (["left", "right"], True), (["left", "lossy"], False)],
)
def test_parts_without_a_name_that_may_be_two_radios_are_pointed_out(parts, warned, tmp_path):
    def adjusted(**keys):
        return {"extends": "chip.toml", "radios": {"tx": keys}}

    files = {
        "chip.toml": {"radios": {"tx": radio(gain=None) | {"gain": "0 dBi"}}},
        "left.toml": adjusted(gain="3 dBi"),
        "right.toml": adjusted(gain="-3 dBi"),
        "lossy.toml": adjusted(cable_loss="1 dB"),
        "host.toml": {
            "name": "Host",
            "separation": "20 cm",
            "extends": [f"{p}.toml" for p in parts],
        },
    }
    found = assess(load_device(write(tmp_path, files) / "host.toml")).findings
    assert ("one-radio-or-two" in [finding.code for finding in found]) == warned
