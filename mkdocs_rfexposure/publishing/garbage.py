"""A build makes many small objects and few cycles, so looking for those often is wasted time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@cache
def _freeze_once() -> None:
    """The loaded modules last to the end, where searching them would delay the exit too."""
    gc.freeze()


@contextmanager
def collecting_seldom() -> Iterator[None]:
    _freeze_once()
    before = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)
