"""A chart's points are what declarations at those distances give."""

import pytest

from mkdocs_rfexposure.assessment.search import ratio_by_distance
from mkdocs_rfexposure.assessment.trial import Trial
from tests.assessment import test_promises, test_promises_of_kinds
from tests.support import assessed, device, radio, toml

DISTANCES_CM = [0, 0.4, 1.3, 5, 19.9, 20, 41, 300, 5000]


def outcome(trial):
    steps, sheet = trial.steps, trial.sheet
    columns = (steps.method, steps.ratio, steps.rank, steps.set_sum, steps.set_rank)
    return (
        trial.passes,
        sheet[steps.evaluated_ratio][0] > 1,
        trial.highest_ratio,
        [list(sheet[c]) for c in columns],
    )


@pytest.mark.parametrize("source", [test_promises, test_promises_of_kinds])
def test_distances_worked_out_together_give_what_each_gives_alone(source):
    verdicts = set()
    for rule, declaration in source.declarations(20, 72):
        trial = Trial(assessed(declaration).rule_sets[rule].views[0])
        alone = [outcome(trial.at(distance_cm)) for distance_cm in DISTANCES_CM]
        assert list(map(outcome, trial.at_each(DISTANCES_CM))) == alone, toml(declaration)
        verdicts.update(each[:2] for each in alone)
    assert verdicts >= {(True, False), (False, False), (False, True)}


@pytest.mark.parametrize("modes", [1, 150, 500])
@pytest.mark.parametrize("separation", ["2 cm", {"general": "3 cm", "occupational": "1 cm"}])
def test_the_same_for_large_devices_and_for_each_population(modes, separation):
    many = {"modes": [radio(name=f"m{n}", power=f"{n + 1} mW")["modes"][0] for n in range(modes)]}
    result = assessed(device(separation, radios={"a": many, "b": radio()})).rule_sets["fcc"]
    for trial in map(Trial, result.views):
        alone = [outcome(trial.at(distance_cm)) for distance_cm in DISTANCES_CM]
        assert list(map(outcome, trial.at_each(DISTANCES_CM))) == alone


def test_a_far_field_curve_by_hand():
    """Two radios of 1 W EIRP, each 1000 / (4π d²) against 1 mW/cm² (47 CFR 1.1310)."""
    radios = {name: radio(power="1 W") for name in "ab"}
    points = ratio_by_distance(
        assessed(device("40 cm", radios=radios)).rule_sets["fcc"].views[0], None
    )
    assert points[0] == (10, None)
    assert dict(points[1:]) == pytest.approx({20: 0.397887, 40: 0.0994718, 200: 0.00397887}, 1e-5)


def test_every_inverse_square_is_what_the_rules_give_there():
    lines = 0
    for rule, declaration in test_promises.declarations(21, 200):
        result = assessed(declaration).rule_sets[rule].views[0]
        if result.value(result.steps.least_distance_cm) is not None:
            lines += 1
            for distance_cm, ratio in ratio_by_distance(result, None)[1:]:
                tried = Trial(result).at(distance_cm).highest_ratio
                assert ratio == pytest.approx(tried), toml(declaration)
    assert lines > 20
