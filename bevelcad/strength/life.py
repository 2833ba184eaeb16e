"""The life factors of ISO 6336, with no pitting allowed: straight lines on log-log axes, level beyond their ends."""

import math

import numpy as np

from bevelcad.strength.materials import Family

_BRITTLE = (Family.NITRIDED, Family.GREY_IRON)


def contact_life_factor(family: Family, cycles: float) -> float:
    """ZNT."""
    return _curve(cycles, *((1e5, 1.3, 2e6) if family in _BRITTLE else (1e5, 1.6, 5e7)))


def root_life_factor(family: Family, cycles: float) -> float:
    """YNT."""
    static = 1e3 if family in (*_BRITTLE, Family.SURFACE_HARDENED) else 1e4
    return _curve(cycles, static, 1.6 if family in _BRITTLE else 2.5, 3e6)


def _curve(cycles: float, static_cycles: float, static_factor: float, knee: float) -> float:
    return math.exp(np.interp(math.log(cycles), np.log([static_cycles, knee, 1e10]), np.log([static_factor, 1, 0.85])))
