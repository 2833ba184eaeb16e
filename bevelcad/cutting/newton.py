"""Many small systems of equations, solved side by side. SciPy's array solvers take one unknown a system."""

from collections.abc import Callable

import numpy as np

from bevelcad.arrays import Floats

_DIFFERENCE = 1e-7
_NEAR = 3e-4  # after a step this short the Jacobian has hardly changed, and serves for one more
_LONGEST_STEP = 0.25
_MOST_STEPS = 20
_MANY = 60  # systems that are worth setting aside once they have settled
_NUDGES = {count: _DIFFERENCE * np.eye(count, count + 1, 1)[..., None] for count in (2, 3)}
# Entry (i, j) of an adjugate is ab - cd, for these entries of the matrix.
_MINORS = np.array(
    [
        [3 * ((j + row) % 3) + (i + column) % 3 for i in range(3) for j in range(3)]
        for row, column in ((1, 1), (2, 2), (1, 2), (2, 1))
    ]
)


def newton(residuals: Callable[[Floats, Floats], Floats], start: Floats, given: Floats, settled: float) -> Floats:
    """The unknowns (2 or 3, ..., n) at which `residuals(unknowns, given)` vanish; NaN where none are found.

    The systems along the last axis must differ only by `given` (k, ..., n). The last step is at most `settled`,
    and leaves about its square.
    """
    count, batch = len(start), start.shape[1:-1]
    nudges = _NUDGES[count].reshape(count, *[1] * len(batch), count + 1, 1)
    found, unknowns, places = start, start, None
    inverse, repeated = None, None
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            if reused := inverse is not None:
                value = residuals(unknowns, given)
            else:
                if repeated is None:
                    repeated = np.concatenate([given] * (count + 1), -1)
                values = residuals((unknowns[..., None, :] + nudges).reshape(count, *batch, -1), repeated)
                values = values.reshape(count, *batch, count + 1, -1).transpose(0, -2, *range(1, len(batch) + 1), -1)
                value, inverse = values[:, 0], _inverse(values[:, 1:] - values[:, :1])
            step = _DIFFERENCE * np.add.reduce(inverse * value, 1)
            size = np.maximum.reduce(np.abs(step))
            longest = np.fmax.reduce(size, None, initial=0)
            unknowns = unknowns - (step if longest <= _LONGEST_STEP else step * np.minimum(1, _LONGEST_STEP / size))
            if longest <= settled:
                break
            if reused or longest > _NEAR:
                inverse = None
            if size.size > _MANY:
                moving = (size > settled).reshape(-1, size.shape[-1]).any(0).nonzero()[0]
                if 2 * len(moving) < size.shape[-1]:
                    found = _put(found, places, unknowns)
                    places = moving if places is None else places[moving]
                    unknowns, given, size = (values.take(moving, -1) for values in (unknowns, given, size))
                    inverse, repeated = None if inverse is None else inverse.take(moving, -1), None
        else:
            unknowns = np.where(size > settled, np.nan, unknowns)
    return _put(found, places, unknowns)


def _put(found: Floats, places: np.ndarray | None, unknowns: Floats) -> Floats:
    if places is None:
        return unknowns
    found[..., places] = unknowns
    return found


def _inverse(matrix: Floats) -> Floats:
    """Unlike numpy.linalg.inv, this gives NaN for a singular matrix and still inverts the others."""
    if len(matrix) == 2:
        a, b, c, d = matrix[0, 0], matrix[0, 1], matrix[1, 0], matrix[1, 1]
        return np.asarray(np.array([[d, -b], [-c, a]]) / (a * d - b * c))
    minors = matrix.reshape(9, *matrix.shape[2:]).take(_MINORS, 0)
    adjugate = (minors[0] * minors[1] - minors[2] * minors[3]).reshape(matrix.shape)
    return np.asarray(adjugate / np.add.reduce(matrix[0] * adjugate[:, 0]))
