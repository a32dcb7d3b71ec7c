"""KDB 447498 D01 v06, 4.3.1."""

from math import log10, sqrt

import pytest

from tests.rules import published_tables as published
from tests.rules.figures import pinned, printed, table_row
from tests.rules.published_tables import FAR_MM, NEAR_MM
from tests.support import MODE, assessed, device


def exclusion(mhz, mm, mw=10, **keys):
    return pinned("fcc-d01", "sar-exclusion", mhz, mm / 10, power=f"{mw} mW", **keys)


def thresholds(mhz, distances_mm):
    return [round(limit) for limit in table_row("fcc-d01", "sar-exclusion", mhz, distances_mm)]


@pytest.mark.parametrize("mhz", published.D01_APPENDIX_A)
def test_appendix_a(mhz):
    """Each cell is the power at which the index is 3. Three of them round up too far to pass."""
    cells = dict(zip(NEAR_MM, published.D01_APPENDIX_A[mhz], strict=True))
    modes = [
        MODE
        | {"name": str(mm), "frequency": f"{mhz} MHz", "separation": f"{mm} mm", "power": power}
        for mm, power in ((mm, f"{mw} mW") for mm, mw in cells.items())
    ]
    result = assessed(device(rules=["fcc-d01"], radios={"tx": {"modes": modes}}))
    for (mm, mw), mode in zip(cells.items(), result.rule_sets["fcc-d01"].modes, strict=True):
        assert round(mw * mode.limit / mode.unrounded_value) == mw
        assert mode.verdict.passes == ((mhz, mm) not in {(2450, 5), (5200, 5), (5800, 15)})


@pytest.mark.parametrize("mhz", published.D01_APPENDIX_B)
def test_appendix_b(mhz):
    """At 50 mm itself the index decides, so that column is met just beyond."""
    assert thresholds(mhz, [50.001, *FAR_MM[1:]]) == published.D01_APPENDIX_B[mhz]


@pytest.mark.parametrize("mhz", published.D01_APPENDIX_C)
def test_appendix_c(mhz):
    """Step c) holds under 100 MHz. At 50 mm its text halves what the appendix prints."""
    near = published.D01_APPENDIX_C_NEAR[mhz]
    found = thresholds(min(mhz, 99.999), [5, 50, 50.001, *FAR_MM[1:]])
    assert found == [near, near, *published.D01_APPENDIX_C[mhz]]


@pytest.mark.parametrize(
    ("mhz", "mm", "mw", "index", "verdict"),
    [
        pytest.param(2480, 0, 3.16, 0.9, "exempt", id="as filed, in contact"),
        pytest.param(2480, 5, 9.49, 2.8, "exempt", id="power rounds down"),
        pytest.param(2480, 5, 9.5, 3.1, "needs-evaluation", id="power rounds up"),
        pytest.param(1000, 5, 14.5, 3.0, "exempt", id="half a milliwatt goes up"),
        pytest.param(1000, 5.4, 16, 3.2, "needs-evaluation", id="distance rounds down"),
        pytest.param(1000, 5.5, 16, 2.7, "exempt", id="distance rounds up"),
        pytest.param(1000, 25, 76, 3.0, "exempt", id="3.04"),
        pytest.param(1000, 20, 61, 3.1, "needs-evaluation", id="3.05"),
        pytest.param("2402-2480", 10, 20, 3.1, "needs-evaluation", id="band"),
    ],
)
def test_the_index_is_rounded_as_step_a_says(mhz, mm, mw, index, verdict):
    mode = exclusion(mhz, mm, mw)
    assert (mode.value, mode.limit, mode.verdict) == (pytest.approx(index), 3, verdict)


@pytest.mark.parametrize(
    ("mhz", "mm", "limit"),
    [
        (100, 50, 3),
        (99.9, 50, 237 * (1 + log10(100 / 99.9))),
        (2450, 50, 3),
        (2450, 50.1, 97),
        (1499, 100, 123 + 50 * 1499 / 150),
        (1501, 100, 122 + 500),
    ],
)
def test_both_sides_of_each_step(mhz, mm, limit):
    assert exclusion(mhz, mm).limit == pytest.approx(limit)


def test_nfc_threshold_as_filed():
    """FCC ID 2AN3WM5PAPERMONO."""
    assert [exclusion(13.56, 5).limit] == printed("443")


@pytest.mark.parametrize(("mm", "limit"), [(5, 7.5), (60, round(375 / sqrt(2.45)) + 100)])
def test_extremities_use_an_index_of_7_5(mm, limit):
    assert exclusion(2450, mm, body="extremity").limit == pytest.approx(limit)


def test_gain_and_population_play_no_part():
    mode = exclusion(1000, 10, 20, gain="12 dBi", population="occupational")
    assert (mode.value, mode.limit) == (2, 3)


def test_a_band_across_100_mhz_is_held_to_the_halved_threshold():
    assert exclusion("50-150", 50, 238).verdict == "needs-evaluation"


def test_a_band_is_held_at_the_trough_inside_it():
    """At 100 mm, step b) gives 437 mW at 150 MHz, 458 at 900, and 246 + 370.3 / 3 at 370.3."""
    assert [exclusion("150-900", 100).limit] == printed("369.43")


def test_a_band_does_not_pass_when_a_channel_in_it_fails():
    """At 60 mm the rounded base steps down to 158 mW at 895.7 MHz: 158 + 895.7 / 15 = 217.7."""
    assert exclusion(896, 60, 217.9).verdict == "needs-evaluation"
    assert exclusion("880-900", 60, 217.9).verdict == "needs-evaluation"


@pytest.mark.parametrize(
    ("mhz", "mw", "estimate"), [("2480", 3.98, "0.17"), ("914.9", 14.13, "0.36")]
)
def test_estimated_sar_as_published(mhz, mw, estimate):
    """4.3.2, at 5 mm. A sum of two equal radios is twice the estimate over 1.6 W/kg."""
    radio = {"modes": [MODE | {"frequency": f"{mhz} MHz", "power": f"{mw} mW"}]}
    result = assessed(device("5 mm", ["fcc-d01"], {"a": radio, "b": radio})).rule_sets["fcc-d01"]
    assert [result.sets[0].sum / 2 * 1.6] == printed(estimate)


@pytest.mark.parametrize(
    ("method", "inside", "outside"),
    [
        ("sar-exclusion", (2450, 19.99), (2450, 20)),
        ("sar-exclusion", (6000, 1), ("5925-6000.1", 1)),
        ("mpe", (2450, 20), (2450, 19.99)),
    ],
)
def test_method_ranges(method, inside, outside):
    assert pinned("fcc-d01", method, *inside).method == method
    assert pinned("fcc-d01", method, *outside).method is None
