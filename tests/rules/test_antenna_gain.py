from itertools import combinations, combinations_with_replacement

import pytest

from mkdocs_rfexposure.formula.expression import NONE, formula_of
from mkdocs_rfexposure.formula.python import constant_value
from mkdocs_rfexposure.rules.antenna_gain import BandGain, Span, gain_formula, gain_in

TABLE = (BandGain(Span(700, 800), 1), BandGain(Span(800, 900), 3), BandGain(Span(950, 990), 5))


@pytest.mark.parametrize(
    ("span", "highest_dbi", "lowest_dbi"),
    [
        pytest.param(Span(700, 800), 1, 1, id="only shares an end with the next band"),
        pytest.param(Span(800, 800), 3, 1, id="a channel on the shared end"),
        pytest.param(Span(750, 850), 3, 1, id="across two bands"),
        pytest.param(Span(850, 960), None, None, id="across a gap"),
    ],
)
def test_a_range_takes_the_gain_of_the_bands_that_it_meets(span, highest_dbi, lowest_dbi):
    assert gain_in(TABLE, span) == highest_dbi
    assert gain_in(TABLE, span, lowest=True) == lowest_dbi


@pytest.mark.parametrize("lowest", [False, True])
def test_the_workbooks_formula_agrees_however_the_bands_and_the_range_lie(lowest):
    spans = [Span(*ends) for ends in combinations_with_replacement((100, 200, 300, 400), 2)]
    for pair in combinations(spans, 2):
        for gains_dbi in ((-2, 3), (3, -2)):
            table = tuple(map(BandGain, pair, gains_dbi))
            for span in spans:
                formula = gain_formula(table, *map(formula_of, span), lowest=lowest)
                gain_dbi = gain_in(table, span, lowest=lowest)
                assert constant_value(formula) == (NONE if gain_dbi is None else gain_dbi)
