"""Shorthands for holding one method against published figures."""

from decimal import Decimal

import pytest

from tests.support import MODE, assessed, device, mode_result


def printed(*figures):
    """Equal to the numbers that round to these figures."""
    return [
        pytest.approx(float(figure), abs=0.5 * 10.0 ** Decimal(figure).as_tuple().exponent, rel=0)
        for figure in figures
    ]


def pinned(rule, method, mhz, cm, **keys):
    return mode_result(rule, f"{cm} cm", frequency=f"{mhz} MHz", method={rule: method}, **keys)


def table_row(rule, method, mhz, distances_mm):
    """The limit at each distance, from one device with a mode for each."""
    mode = MODE | {"frequency": f"{mhz} MHz", "method": {rule: method}}
    modes = [mode | {"name": f"{mm} mm", "separation": f"{mm} mm"} for mm in distances_mm]
    result = assessed(device(rules=[rule], radios={"tx": {"modes": modes}})).rule_sets[rule]
    return [mode.limit for mode in result.modes]
