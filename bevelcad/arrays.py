"""The array types that every layer shares, and quick forms of a few of NumPy's functions."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Real = float | Floats


def paired(first: Real, second: Real) -> Floats:
    """Two arrays of one shape as one (..., 2), at a fraction of numpy.stack's overhead."""
    pair = np.empty((*np.shape(first), 2))
    pair[..., 0], pair[..., 1] = first, second
    return pair


def sin_cos(angle: Real) -> tuple[Floats, Floats]:
    """From the tangent of the half angle, which takes a fraction of the time of a sine and a cosine."""
    tangent = np.tan(0.5 * angle)
    shrinking = 2 / (1 + tangent * tangent)
    return tangent * shrinking, shrinking - 1


def bilinear(table: Floats, column: Floats, row: Floats) -> Floats:
    """A table (..., columns, rows) at fractional indices within it. SciPy's would double the start-up time."""
    columns, rows = table.shape[-2:]
    i, j = (np.maximum(np.minimum(at.astype(int), size - 2), 0) for at, size in ((column, columns), (row, rows)))
    flat, at, up = table.reshape(*table.shape[:-2], -1), i * rows + j, row - j
    near, near_above, far, far_above = (flat.take(at + step, -1) for step in (0, 1, rows, rows + 1))
    near, far = near + up * (near_above - near), far + up * (far_above - far)
    return np.asarray(near + (column - i) * (far - near))
