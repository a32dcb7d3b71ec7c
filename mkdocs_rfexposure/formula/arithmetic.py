"""Comparison, rounding and decibels, stated as formulas so that all outputs treat ties alike."""

from .expression import Expr, Operand, call, floor, formula_of, log10

RELATIVE_TOLERANCE = 1e-9
SLACK = 1 + RELATIVE_TOLERANCE


def at_most(value: Operand, limit: Operand) -> Expr:
    """For values that are not negative. Equality passes, and so does floating-point noise."""
    widened = limit * SLACK if isinstance(limit, Expr | float | int) else limit
    return formula_of(value) <= widened


def at_least(value: Operand, limit: Operand) -> Expr:
    return formula_of(value) * SLACK >= limit


def round_half_up(value: Operand, decimals: int = 0) -> Expr:
    """For values that are not negative."""
    return call("round", formula_of(value) * SLACK, decimals)


def round_down_db(value_db: Operand) -> Expr:
    """To 0.01 dB. The allowance is absolute: 1e-9 dB is already a relative difference."""
    return floor((formula_of(value_db) + RELATIVE_TOLERANCE) * 100) / 100


def round_up_cm(distance_cm: Operand) -> Expr:
    """To 0.1 cm. Exposure goes with the square, so the allowance is under half the usual one."""
    return 0 - floor(formula_of(distance_cm) * (-10 + 4 * RELATIVE_TOLERANCE)) / 10


def from_db(level_db: Operand) -> Expr:
    return 10 ** (formula_of(level_db) / 10)


def to_db(ratio: Operand) -> Expr:
    return 10 * log10(ratio)
