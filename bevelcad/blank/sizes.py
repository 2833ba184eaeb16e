"""Round figures for the dimensions that a designer is free to choose."""

import math

_SLACK = 1e-9


def round_to(value: float, step: float) -> float:
    return round(round(value / step) * step, 9)


def round_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - _SLACK) * step, 9)


def round_down(value: float, step: float) -> float:
    return round(math.floor(value / step + _SLACK) * step, 9)


def significant(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def step_within(length: float) -> float:
    """The largest of ... 0.1, 0.2, 0.5, 1, 2, 5 ... that does not exceed `length`."""
    decade = 10.0 ** math.floor(math.log10(length) + _SLACK)
    return max(factor * decade for factor in (1, 2, 5) if factor * decade <= length * (1 + 10 * _SLACK))
