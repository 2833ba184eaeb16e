"""A low polynomial over a flank: what tells form from noise, and stray points from both."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bevelcad.arrays import Flags, Floats

# Powers along the face and up the profile: a plane, then the second and the third order.
_POWERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3)])
QUADRATIC, CUBIC = 6, 10  # how many of those terms
_SUSPECT, _STRAY = 3.0, 5.0  # standard deviations
_SAMPLE = 2000


def terms(place: Floats, count: int) -> Floats:
    """Shape (n, count), for places (n, 2) that run from 0 to 1."""
    along, up = (np.vander(2 * share - 1, 4, increasing=True) for share in place.T)
    return np.asarray(along[:, _POWERS[:count, 0]] * up[:, _POWERS[:count, 1]])


@dataclass(frozen=True)
class Trend:
    coefficients: Floats
    kept: Flags
    scatter: float  # the standard deviation of the kept values about it

    def at(self, place: Floats) -> Floats:
        return terms(place, len(self.coefficients)) @ self.coefficients

    def plus(self, place: Floats, values: Floats) -> Self:
        """With a smooth function added, which has these values."""
        every = 1 + len(values) // _SAMPLE
        change = np.linalg.lstsq(terms(place[::every], len(self.coefficients)), values[::every], 1e-5)[0]
        return replace(self, coefficients=self.coefficients + change)


def trend(place: Floats, values: Floats, harmless: float) -> Trend:
    """The surface through `values`, less NaN and those far from it. A distance under `harmless` is never far."""
    known = np.isfinite(values)
    basis = terms(place[known], CUBIC if known.sum() >= 3 * CUBIC else QUADRATIC)
    values = values[known]
    # A cubic would bend to a stray corner, so the suspects are found first, on a stiffer surface.
    distance = np.abs(values - basis[:, :QUADRATIC] @ _median_surface(basis[:, :QUADRATIC], values, harmless))
    kept = distance <= max(_SUSPECT * 1.48 * np.median(np.sort(distance)[QUADRATIC:]), harmless)
    for _ in range(6):
        used, inverse = kept, np.linalg.pinv(basis[kept].T @ basis[kept], 1e-10)
        coefficients = inverse @ (basis[kept].T @ values[kept])
        distance, leverage = np.abs(values - basis @ coefficients), ((basis @ inverse) * basis).sum(1)
        spare = max(kept.sum() - leverage[kept].sum(), 1)
        scatter = float(np.sqrt((distance[kept] ** 2).sum() / spare))
        # Few points tell their own scatter badly, which Student's distribution allows for.
        limit = _STRAY * (1 + 6 / spare) * scatter * np.sqrt(np.where(kept, 1, 1 + leverage))
        kept = distance <= np.maximum(limit, harmless)
        if (kept == used).all():
            break
    known[known] = used
    return Trend(coefficients, known, scatter)


def _median_surface(basis: Floats, values: Floats, harmless: float) -> Floats:
    """Least absolute deviations, by reweighting."""
    every = 1 + len(values) // _SAMPLE
    basis, values = basis[::every], values[::every]
    weight = np.ones(len(values))
    for _ in range(25):
        coefficients = np.linalg.lstsq(basis * weight[:, None], values * weight)[0]
        weight = np.maximum(np.abs(values - basis @ coefficients), harmless / 10) ** -0.5
    return np.asarray(coefficients)


def reach(place: Floats) -> float:
    """How much worse than their mean these points tell a crowned, twisted flank's corners, as a ratio of variances."""
    basis = terms(place, QUADRATIC)
    corners = terms(np.array([(0.1, 0.15), (0.9, 0.15), (0.1, 0.85), (0.9, 0.85)]), QUADRATIC)
    inverse = np.linalg.inv(basis.T @ basis / len(basis) + 1e-9 * np.eye(QUADRATIC))
    return float(((corners @ inverse) * corners).sum(1).max())
