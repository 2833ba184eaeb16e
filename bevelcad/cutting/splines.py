"""Curves through evenly spaced points, as matrices. Importing SciPy for them would double the time of `check`."""

from functools import cache, lru_cache

import numpy as np

from bevelcad.arrays import Floats

DEGREE = 5


def polynomial_weights(known: Floats, wanted: Floats, count: int) -> Floats:
    """The matrix (wanted, known) that interpolates by a polynomial through the `count` nearest."""
    first = np.clip(np.searchsorted(known, wanted) - count // 2, 0, len(known) - count)
    nearest = first[:, None] + np.arange(count)
    powers = np.polynomial.polynomial.polyvander((known[nearest] - wanted[:, None]) * len(known), count - 1)
    matrix = np.zeros((len(wanted), len(known)))
    np.put_along_axis(matrix, nearest, np.linalg.inv(powers)[:, 0], 1)
    return matrix


def rowwise(x: Floats, table_x: Floats, table_y: Floats) -> Floats:
    """Linear interpolation of each row (rows, n) in its own table, which it does not leave."""
    table_x = np.where(np.isnan(table_x), 0, table_x)
    apart = (np.ptp(table_x) + 1) * np.arange(len(x))[:, None]
    within = np.clip(x, table_x[:, :1], table_x[:, -1:])
    return np.asarray(np.interp(within + apart, (table_x + apart).ravel(), table_y.ravel()))


@cache
def knots(poles: int, degree: int = DEGREE) -> Floats:
    """Clamped and even, on 0 to 1."""
    return np.concatenate([np.zeros(degree), np.linspace(0, 1, poles - degree + 1), np.ones(degree)])


def basis_on(places: Floats, on: Floats, degree: int, order: int = 0) -> Floats:
    """The matrix (places, poles) that evaluates a spline with the knots `on`, or its derivative of some order."""
    spans = np.minimum(on.searchsorted(places, "right"), len(on) - degree - 1) - 1
    values, past = np.eye(len(on) - 1)[spans], places[:, None] - on
    # The recurrence of Cox and de Boor, whose last steps differentiate.
    for step in range(1, degree + 1):
        widths = on[step:] - on[:-step]
        values /= np.where(widths > 0, widths, np.inf)
        if step > degree - order:
            values = step * (values[:, :-1] - values[:, 1:])
        else:
            values = past[:, : -step - 1] * values[:, :-1] - past[:, step + 1 :] * values[:, 1:]
    return np.asarray(values * (order <= degree))


@lru_cache(64)
def even_basis(points: int, on: tuple[float, ...], degree: int) -> Floats:
    """`basis_on` at evenly spaced places."""
    return basis_on(np.linspace(0, 1, points), np.array(on), degree)


@cache
def basis(points: int, poles: int, degree: int = DEGREE, order: int = 0) -> Floats:
    return basis_on(np.linspace(0, 1, points), knots(poles, degree), degree, order)


@cache
def least_squares(points: int, poles: int, degree: int = DEGREE) -> Floats:
    """The matrix (poles, points) that fits a spline to evenly spaced points and passes through the end ones."""
    matrix, solver = basis(points, poles, degree), np.zeros((poles, points))
    solver[0, 0] = solver[-1, -1] = 1
    solver[1:-1] = np.linalg.pinv(matrix[:, 1:-1]) @ (np.eye(points) - matrix @ solver)
    return solver


@lru_cache(64)
def refinement(coarse: tuple[float, ...], fine: tuple[float, ...], degree: int) -> Floats:
    """The matrix that takes a spline's poles to those of the same curve on `fine` knots, which hold the `coarse`."""
    places = greville(np.array(fine), degree)
    new, old = (basis_on(places, np.array(on), degree) for on in (fine, coarse))
    return np.asarray(np.linalg.solve(new, old), float)


def greville(on: Floats, degree: int) -> Floats:
    """A place for each pole, at which a spline with the knots `on` can be interpolated."""
    return np.asarray(np.clip(np.convolve(on[1:-1], np.full(degree, 1 / degree), "valid"), 0, 1))
