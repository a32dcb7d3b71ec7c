"""The sweep over overlapping bands gives what trying every pair gives."""

import random

import pytest

from mkdocs_rfexposure.assessment.bands import RadioBand, over_overlaps
from mkdocs_rfexposure.rules.antenna_gain import Span


@pytest.mark.parametrize("pick", [min, max])
def test_against_every_pair(pick):
    rng = random.Random(1)

    def bands():
        ends = (sorted(rng.choices(range(9), k=2)) for _ in range(rng.randint(0, 7)))
        return [RadioBand(rng.choice("ab"), Span(*pair)) for pair in ends]

    for _ in range(1500):
        figures, asked = [(band, rng.randint(-3, 3)) for band in bands()], bands()
        met = {
            band: [f for b, f in figures if b.radio == band.radio and b.span.overlaps(band.span)]
            for band in asked
        }
        assert over_overlaps(pick, figures, asked) == {b: pick(f) for b, f in met.items() if f}
