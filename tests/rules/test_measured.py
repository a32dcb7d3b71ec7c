"""Lab results against 47 CFR 1.1310, RSS-102, 1999/519/EC and 2013/35/EU."""

import pytest

from tests.support import ORACLE_RULES, assessed, device, mode_result


@pytest.mark.parametrize("rule", ORACLE_RULES)
@pytest.mark.parametrize(
    ("population", "body", "north_america", "europe"),
    [
        ("general", "head-body", 1.6, 2),
        ("general", "extremity", 4, 4),
        ("occupational", "head-body", 8, 10),
        ("occupational", "extremity", 20, 20),
    ],
)
def test_sar_limits(rule, population, body, north_america, europe):
    limit = europe if rule == "eu" else north_america
    at, over = (
        mode_result(rule, "0 mm", measured_sar=f"{sar} W/kg", population=population, body=body)
        for sar in (limit, limit + 0.001)
    )
    assert (at.method, at.limit, at.unit, at.verdict) == ("measured", limit, "W/kg", "complies")
    assert over.verdict == "exceeds"


@pytest.mark.parametrize("rule", ORACLE_RULES)
@pytest.mark.parametrize(
    ("density", "verdict"),
    [
        ("1 mW/cm²", "complies"),
        ("10 W/m²", "complies"),
        ("1.001 mW/cm²", "exceeds"),
        ("10.01 W/m²", "exceeds"),
    ],
)
def test_density_limit_at_28_ghz(rule, density, verdict):
    assert (
        mode_result(rule, "2 mm", frequency="28 GHz", measured_density=density).verdict == verdict
    )


def test_the_eu_may_have_its_own_10_g_figure():
    sar = {"fcc": "1.7 W/kg", "eu": "0.9 W/kg"}
    rule_sets = assessed(device("5 mm", ["fcc", "eu"], measured_sar=sar)).rule_sets
    assert [result.modes[0].ratio for result in rule_sets.values()] == pytest.approx([1.0625, 0.45])


def test_a_10_g_figure_for_the_eu_clears_no_other_market():
    declaration = device("5 mm", ORACLE_RULES, power="100 mW", measured_sar={"eu": "0.9 W/kg"})
    rule_sets = assessed(declaration).rule_sets
    assert [rule for rule in ORACLE_RULES if rule_sets[rule].verdict.passes] == ["eu"]


@pytest.mark.parametrize(
    ("rule", "population", "top_mhz"),
    [
        *((rule, "general", 6000) for rule in ORACLE_RULES if rule != "eu"),
        ("eu", "general", 10_000),
        ("eu", "occupational", 6000),
    ],
)
def test_near_the_body_sar_counts_up_to_its_top_frequency_and_density_above(
    rule, population, top_mhz
):
    def verdicts(**result):
        return [
            mode_result(
                rule, "19.9 cm", frequency=f"{mhz} MHz", population=population, **result
            ).verdict
            for mhz in (top_mhz, top_mhz + 1)
        ]

    assert verdicts(measured_sar="0.1 W/kg") == ["complies", "needs-evaluation"]
    assert verdicts(measured_density="0.1 W/m²") == ["needs-evaluation", "complies"]
    assert verdicts(measured_sar="50 W/kg") == ["exceeds", "exceeds"]
    assert verdicts(measured_density="500 W/m²") == ["exceeds", "exceeds"]


@pytest.mark.parametrize(("sar", "density"), [(1.7, 0.1), (0.1, 1.1)])
def test_the_worse_of_two_results_decides(sar, density):
    results = {"measured_sar": f"{sar} W/kg", "measured_density": f"{density} mW/cm²"}
    mode = mode_result("fcc", "5 mm", frequency="5925-7125 MHz", **results)
    assert (mode.ratio, mode.verdict) == (pytest.approx(max(sar / 1.6, density)), "exceeds")


def test_a_measurement_comes_before_a_pinned_method():
    mode = mode_result(method={"fcc": "mpe"}, measured_density="1.2 mW/cm²")
    assert (mode.method, mode.verdict) == ("measured", "exceeds")
