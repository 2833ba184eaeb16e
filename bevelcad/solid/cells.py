"""The slot's patches as one table of polynomials, which gives points and slopes on all five in one call.

SciPy's tensor splines take a call for each patch and each derivative, and the calls are most of the time of a trim.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats, Indices
from bevelcad.cutting.splines import DEGREE, basis_on

_TERMS = DEGREE + 1
_WITH_SLOPES = np.hstack([np.eye(_TERMS), np.diag(np.arange(1.0, _TERMS), 1)])
_APART = 10  # the u and then the v of each patch lie this far apart on one line, to be searched together


class Cells:
    """Arguments are a patch's index (n) and a place (n, 2) on it. Beyond its border a patch goes on smoothly."""

    def __init__(self, patches: tuple[NdBSpline, ...]) -> None:
        tables, starts, stops, offsets = [], [], [], []
        count = 0
        for index, patch in enumerate(patches):
            (along, to_u), (across, to_v) = (_taylor(tuple(t), int(k)) for t, k in zip(patch.t, patch.k, strict=True))
            table = to_u @ (to_v @ patch.c).reshape(len(patch.c), -1)
            tables.append(
                table.reshape(len(along), _TERMS, len(across), -1).swapaxes(1, 2).reshape(-1, _TERMS, 3 * _TERMS)
            )
            for line, knots in enumerate((along, across), 2 * index):
                starts.append(knots)
                stops.append(np.append(knots[1:], _APART / 2) + _APART * line)
            offsets += [count + len(across) * np.arange(len(along)), np.arange(len(across))]
            count += len(along) * len(across)
        self._table, self._starts, self._offsets = map(np.concatenate, (tables, starts, offsets))
        self._stops, self._lines = np.concatenate(stops)[:-1], _APART * np.arange(2.0 * len(patches)).reshape(-1, 2)

    def points(self, patch: Indices, places: Floats) -> Floats:
        """(n, 3)."""
        powers, table = self._terms(patch, places)
        return np.asarray(powers[:, 1:] @ (powers[:, :1] @ table).reshape(-1, _TERMS, 3))[:, 0]

    def with_slopes(self, patch: Indices, places: Floats) -> tuple[Floats, Floats]:
        """Points (n, 3) and their derivatives (n, 2 by u and v, 3)."""
        powers, table = self._terms(patch, places)
        powers = (powers.reshape(-1, _TERMS) @ _WITH_SLOPES).reshape(-1, 2, 2, _TERMS)
        found = (powers[:, 1:] @ (powers[:, 0] @ table).reshape(-1, 2, _TERMS, 3)).reshape(-1, 4, 3)
        return found[:, 0], found[:, 2:0:-1]

    def _terms(self, patch: Indices, places: Floats) -> tuple[Floats, Floats]:
        spans = self._stops.searchsorted(places + self._lines[patch])
        powers = np.vander((places - self._starts[spans]).ravel(), _TERMS, increasing=True)
        offsets = self._offsets[spans]
        return powers.reshape(-1, 2, _TERMS), self._table.take(offsets[:, 0] + offsets[:, 1], 0, mode="clip")


@lru_cache(64)
def _taylor(knots: tuple[float, ...], degree: int) -> tuple[Floats, Floats]:
    """Where each span starts, and the matrix from poles to the spans' coefficients."""
    starts, on = np.unique(knots)[:-1], np.array(knots)
    terms = [basis_on(starts, on, degree, order) / math.factorial(order) for order in range(_TERMS)]
    return starts, np.stack(terms, 1).reshape(_TERMS * len(starts), -1)
