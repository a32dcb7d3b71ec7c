"""Workers and the public in one assessment. Figures are worked by hand from 47 CFR 1.1310."""

from math import pi, sqrt

import pytest

from mkdocs_rfexposure import assess, load_device
from tests.declarations.refusals import problems
from tests.support import assessed, device, radio, write

BOTH = {"general": "2 m", "occupational": "90 cm"}
UHF = {"frequency": "450 MHz", "power": "50 W"}
COIL = {"frequency": "128 kHz", "measured_field": {"h": "0.5 A/m"}, "power": None, "gain": None}


def result(separation=BOTH, rule="fcc", **keys):
    return assessed(device(separation, [rule], **UHF | keys)).rule_sets[rule]


def test_each_mode_is_given_twice_with_the_public_first():
    modes = result().modes
    assert [(m.radio, m.population, m.separation_cm) for m in modes] == [
        ("tx", "general", 200),
        ("tx", "occupational", 90),
    ]
    assert [m.limit for m in modes] == pytest.approx([0.3, 1.5])
    assert [m.value for m in modes] == pytest.approx([50_000 / (4 * pi * d**2) for d in (200, 90)])
    assert [m.min_distance_cm for m in modes] == pytest.approx(
        [sqrt(50_000 / (4 * pi * limit)) + 0.05 for limit in (0.3, 1.5)], abs=0.05
    )


@pytest.mark.parametrize(
    ("changed", "verdicts"),
    [
        ({"general": "1 m"}, ["exceeds", "complies"]),
        ({"occupational": "50 cm"}, ["complies", "exceeds"]),
    ],
)
def test_either_population_fails_the_device(changed, verdicts):
    found = result(BOTH | changed)
    assert ([mode.verdict for mode in found.modes], found.verdict) == (verdicts, "exceeds")


def test_each_population_has_its_own_sum():
    sets = result(radios={"a": radio(**UHF), "b": radio(**UHF)}).sets
    assert [(s.radios, s.population) for s in sets] == [
        (("a", "b"), "general"),
        (("a", "b"), "occupational"),
    ]
    assert [s.sum for s in sets] == pytest.approx(
        [100_000 / (4 * pi * d**2) / limit for d, limit in ((200, 0.3), (90, 1.5))]
    )


def test_the_conditions_have_both_distances():
    conditions = assessed(device(BOTH, ["fcc"], **UHF)).conditions["fcc"]
    assert (conditions.distance_cm, conditions.workers_distance_cm) == (200, 90)


def test_each_population_averages_over_its_own_time():
    """30 minutes for the public, and 6 for workers."""
    assert [m.power_mw for m in result(duty_cycle="3 min per 1 h").modes] == pytest.approx(
        [5000, 25_000]
    )


def test_a_solved_gain_holds_for_both():
    separation = BOTH | {"occupational": "60 cm"}
    conditions = assessed(device(separation, ["fcc"], **UHF | {"gain": "max"})).conditions["fcc"]
    # Workers allow 10 log(1.5 × 4π 60² / 50,000) = 1.326 dBi, and the public 4.79.
    assert [antenna.max_gain_dbi for antenna in conditions.antennas] == [1.32]


def test_a_declared_population_does_not_loosen_the_publics_limit():
    assert [m.limit for m in result(population="occupational").modes] == pytest.approx([0.3, 1.5])


def test_japan_has_one_limit_for_both():
    assert [m.limit for m in result(rule="jp").modes] == pytest.approx([0.3, 0.3])


def test_a_reading_at_a_distance_of_its_own_counts_for_both():
    modes = result(radios={"a": radio(**UHF), "b": radio(separation="20 cm", **COIL)}).modes
    assert [(m.separation_cm, m.verdict) for m in modes if m.radio == "b"] == [(20, "complies")] * 2


def test_a_modules_reading_does_not_clear_workers_who_stand_nearer(tmp_path):
    host = {"name": "Host", "extends": ["module.toml"], "separation": BOTH}
    write(tmp_path, {"module.toml": device("1 m", ["fcc"], **COIL), "host.toml": host})
    modes = assess(load_device(tmp_path / "host.toml")).rule_sets["fcc"].modes
    assert [mode.verdict for mode in modes] == ["complies", "needs-evaluation"]


@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        (device({"general": "2 m"}), "occupational"),
        (device({}), "general"),
        (device(BOTH | {"workers": "1 m"}), "workers"),
        (device(BOTH | {"general": "min"}), "Write a distance"),
        (device(BOTH | {"general": "2"}), "general"),
        (device("min", radios={"a": radio(), "b": radio(separation=BOTH)}), '"min"'),
        (device(BOTH, **COIL), "one distance"),
    ],
)
def test_bad_input_is_refused(declaration, words):
    assert words in " ".join(map(str, problems(declaration)))


def test_the_listed_gains_keep_the_workers_sum_within_its_limit():
    radios = {
        "vhf": radio(frequency="160 MHz", power="5 W"),
        "uhf": radio(frequency="450 MHz", power="5 W"),
    }
    declaration = device({"general": "150 cm", "occupational": "40 cm"}, ["fcc"], radios)
    granted = assessed(declaration | {"grant": {"antennas": [{"gain": "9 dBi"}]}})
    vhf, uhf = (10 ** (a.max_gain_dbi / 10) for a in granted.conditions["fcc"].antennas)
    assert 0.99 < 5000 / (4 * pi * 40**2) * (vhf / 1.0 + uhf / 1.5) <= 1


@pytest.mark.parametrize("rules", [["fcc-d01", "ised"], ["ised", "fcc-d01"]])
def test_each_distance_is_the_greatest_that_any_market_needs(rules):
    """Canada has a SAR. In the US, 50 W of EIRP reach 1 and 5 mW/cm² at 63.08 and 28.21 cm."""
    beam = {"power": "50 mW", "gain": "30 dBi", "measured_sar": {"ised": "0.1 W/kg"}}
    radios = {"a": radio(**beam, separation="10 cm"), "b": radio(power="1 mW")}
    declaration = device({"general": "12 cm", "occupational": "10 cm"}, rules, radios)
    assessment = assessed(declaration | {"simultaneous": []})
    canada = assessment.conditions["ised"]
    assert (canada.distance_cm, canada.workers_distance_cm) == (12, 10)
    assert (assessment.distance_cm, assessment.workers_distance_cm) == (63.1, 28.3)


@pytest.mark.parametrize(
    ("density", "verdicts"),
    [
        ("0.2 mW/cm2", ["complies", "complies"]),
        ("0.9 mW/cm2", ["needs-evaluation", "complies"]),
        ("1.6 mW/cm2", ["needs-evaluation", "exceeds"]),
    ],
)
def test_a_reading_at_the_workers_distance_never_shows_the_public_over(density, verdicts):
    read = radio(**UHF, separation="90 cm", measured_density=density)
    found = result(radios={"a": read, "b": radio()})
    assert [mode.verdict for mode in found.modes if mode.radio == "a"] == verdicts
    assert [together.verdict for together in found.sets] == verdicts


def test_a_grants_separation_holds_for_workers():
    declaration = device(BOTH, **UHF)
    within = [
        assessed(declaration | {"grant": {"separation": granted}}).within_grant
        for granted in ("90 cm", "91 cm")
    ]
    assert within == [True, False]
