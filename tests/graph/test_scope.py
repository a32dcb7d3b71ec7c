"""A device without a dish or a lab result is calculated without the methods for those."""

import pytest

from mkdocs_rfexposure.formula.expression import Step, formula_of
from mkdocs_rfexposure.rules import RULE_SETS
from tests.support import assessed, device


@pytest.mark.parametrize("separation", ["5 mm", "20 cm", "3 m"])
@pytest.mark.parametrize("rule", RULE_SETS)
def test_no_method_is_left_out_that_would_be_offered(rule, separation):
    assessment = assessed(device(separation, [rule]))
    assert not assessment.scope.has_dish_or_measurement
    left_out = [method for method in RULE_SETS[rule].methods if not method.is_always_offered]
    assert left_out
    for method in left_out:
        assert method.is_measurement or method.id == "aperture"
        offered = Step("Offered", formula_of(method.offered_if))
        assert not any(assessment.sheet[offered])
