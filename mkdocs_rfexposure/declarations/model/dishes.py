"""The efficiency that a dish's gain implies. It tells whether gain and diameter belong together."""

from ...formula.expression import ROW
from ...formula.layout import Layout
from ...formula.number import Sheet
from ...rules.antenna_gain import Span, gain_in
from ...rules.inputs import DIAMETER_M
from ...rules.methods.aperture import PERFECT_GAIN
from ...rules.tables import F_MHZ
from .device import Feed


def implied_efficiency_percent(feed: Feed, span: Span) -> float | None:
    """At the low edge, where it is highest. None without a dish or a declared gain."""
    gains_dbi = [gain for table in feed.gains if (gain := gain_in(table, span)) is not None]
    if feed.dish is None or not gains_dbi:
        return None
    inputs = {DIAMETER_M: [feed.dish.diameter_m], F_MHZ: [span.low_mhz]}
    (perfect,) = Sheet(Layout({ROW: {"": [0]}}), inputs).work_out(PERFECT_GAIN, ROW)
    return float(100 * 10 ** (max(gains_dbi) / 10) / perfect)
