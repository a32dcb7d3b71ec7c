import pytest

from mkdocs_rfexposure.formula.arithmetic import at_most, round_down_db, round_half_up, round_up_cm
from mkdocs_rfexposure.formula.expression import (
    NONE,
    Const,
    Gather,
    Input,
    Step,
    known,
    least,
    when,
)
from mkdocs_rfexposure.formula.layout import Layout
from mkdocs_rfexposure.formula.number import Sheet
from mkdocs_rfexposure.formula.python import constant_value
from mkdocs_rfexposure.formula.rewrite import Rewrite
from mkdocs_rfexposure.formula.spreadsheet import cell_formula

a, b, c = (Input(name, Const(NONE)) for name in "abc")


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (a - (b - c), "a-(b-c)"),
        (a / (b * c), "a/(b*c)"),
        ((a + b) * c, "(a+b)*c"),
        (a ** (b**c), "a^(b^c)"),
        ((-2) ** a, "(-2)^a"),
        (when(known(a) & (a < 1), 'say "x"'), 'IF(AND(ISNUMBER(a),a<1),"say ""x""","–")'),
    ],
)
def test_cell_text_keeps_the_order_of_operations(formula, text):
    assert cell_formula(formula, lambda step: step.label) == text


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (at_most(0.1 + 0.2, 0.3), True),
        (at_most(1 + 2e-9, 1), False),
        (round_half_up(2.5), 3),
        (round_half_up(3.05, 1), 3.1),
        (round_half_up(3.0499, 1), 3.0),
        (round_down_db(6.999999999999), 7),
        (round_down_db(-0.001), -0.01),
        (round_up_cm(20.000000000001), 20),
        (round_up_cm(20.00001), 20.1),
    ],
)
def test_ties_and_noise(formula, value):
    assert constant_value(formula) == value


def test_gathers_follow_keys_and_skip_what_is_no_number():
    layout = Layout({"row": {"radio": [0, 1, 0]}, "radio": {"radio": [0, 1, 2]}})
    sheet = Sheet(layout, {a: [2, NONE, 5]})
    assert sheet[Step("Total", Gather("total", a, "radio"), level="radio")] == [7, 0, 0]
    assert sheet[Step("Least", least(a, 3))] == [2, 3, 3]


def test_a_rewrite_copies_only_what_depends_on_the_substitute():
    free, bound = Step("Free", b + 1), Step("Bound", a + 1)
    rewritten = Rewrite({a: c})(free * bound)
    assert rewritten.operands[0] is free
    assert rewritten.operands[1].formula.operands[0] is c


def test_a_formula_cannot_be_used_as_a_python_condition():
    with pytest.raises(TypeError, match="when"):
        max(a, b)
