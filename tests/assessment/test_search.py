"""A searched distance is checked by declaring it."""

import random

import pytest

from mkdocs_rfexposure.assessment.search import least_distance_cm
from tests.crossing.devices import plain_device
from tests.support import assessed


@pytest.mark.parametrize("seed", range(60))
def test_the_least_distance_passes_and_a_millimetre_less_does_not(seed):
    declaration = plain_device(random.Random(seed))
    for rule_id, result in assessed(declaration).rule_sets.items():

        def passes(distance_cm, rule_id=rule_id):
            moved = declaration | {"separation": f"{distance_cm:.1f} cm", "rules": [rule_id]}
            return assessed(moved).verdict.passes

        least_cm = least_distance_cm(result.views[0])
        if least_cm is None:
            assert not passes(10_000)
        else:
            assert passes(least_cm)
            # Under 20 cm the far-field method ends, whatever an exemption might say there.
            assert least_cm in (0, 20) or not passes(least_cm - 0.1)
