"""Bisection by the standard library. Importing SciPy's root finders would take longer than many ratings."""

from bisect import bisect_left
from collections.abc import Callable

_STEPS = 2**30  # fits an index on any platform


def last_before(passed: Callable[[float], bool], low: float, high: float) -> float:
    """The value just before `passed` turns true, to a billionth of the range. It must be false at `low`."""
    step = (high - low) / _STEPS
    return low + step * bisect_left(range(1, _STEPS), True, key=lambda index: passed(low + step * index))
