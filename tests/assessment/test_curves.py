"""A chart's points are what declarations at those distances give."""

from random import Random

import pytest

from mkdocs_rfexposure.assessment.search import ratio_by_distance
from mkdocs_rfexposure.assessment.trial import Trial
from tests.crossing.devices import random_device
from tests.support import assessed, device, radio, toml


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
    for seed in range(300):
        declaration = random_device(Random(seed))
        result = assessed(declaration).rule_sets[declaration["rules"][0]].views[0]
        if result.value(result.steps.least_distance_cm) is not None:
            lines += 1
            for distance_cm, ratio in ratio_by_distance(result, None)[1:]:
                tried = Trial(result).at(distance_cm).highest_ratio
                assert ratio == pytest.approx(tried), toml(declaration)
    assert lines > 20
