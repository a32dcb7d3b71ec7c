"""Shorthands for input that must be refused."""

import pytest

from mkdocs_rfexposure import DeclarationError
from tests.support import load


def problems(declaration):
    with pytest.raises(DeclarationError) as caught:
        load(declaration)
    return caught.value.problems


def only_problem(declaration):
    (problem,) = problems(declaration)
    return problem
