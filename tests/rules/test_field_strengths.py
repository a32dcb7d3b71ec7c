"""EU results as field strengths. The limits are those of 1999/519/EC, annex III, table 2."""

import math

import pytest

from tests.support import mode_result


@pytest.mark.parametrize(("f_mhz", "limit_v_m"), [(100, 28), (900, 1.375 * 30), (2450, 61)])
def test_the_field_and_its_limit(f_mhz, limit_v_m):
    result = mode_result("eu", frequency=f"{f_mhz} MHz", power="1 W", method={"eu": "mpe"})
    density_w_m2 = 1 / (4 * math.pi * 0.2**2)
    assert result.e_v_m == pytest.approx(math.sqrt(377 * density_w_m2))
    assert result.e_limit_v_m == pytest.approx(limit_v_m)
    assert result.ratio == pytest.approx(density_w_m2 / result.limit)


@pytest.mark.parametrize(("rule", "separation"), [("fcc", "20 cm"), ("eu", "5 mm")])
def test_other_results_have_none(rule, separation):
    result = mode_result(rule, separation)
    assert (result.e_v_m, result.e_limit_v_m) == (None, None)
