"""The law of gearing, solved for whole arrays of points: which cutter positions touch the finished tooth."""

from collections.abc import Callable, Sequence

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import Cone
from bevelcad.cutting.blade import Edge, side_edge
from bevelcad.cutting.machine import Cut, cut, turn_towards
from bevelcad.cutting.setup import Setup

# A "touch" is an array (3, ...) of length along the edge, cutter turn and cradle roll. NaN: there is none.

_DIFFERENCE = 1e-7
_SETTLED = 1e-7  # the last step, in radians; what it leaves is about its square
_LONGEST_STEP = 0.25
_MOST_STEPS = 20


def _newton(residuals: Callable[[Floats], Sequence[Floats]], start: Floats) -> Floats:
    """Solve many small systems side by side; SciPy's array solvers take one unknown a system."""
    count = len(start)
    nudges = (_DIFFERENCE * np.eye(count, count + 1, 1)).reshape(count, count + 1, *[1] * (start.ndim - 1))
    unknowns = start
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            values = np.array(residuals(unknowns[:, None] + nudges))
            step = _DIFFERENCE * _cramer(values[:, 1:] - values[:, :1], values[:, 0])
            size = np.abs(step).max(0)
            unknowns = unknowns - step * np.minimum(1, _LONGEST_STEP / size)
            if not (size > _SETTLED).any():
                break
    return np.where(size > _SETTLED, np.nan, unknowns)


def _cramer(matrix: Floats, right: Floats) -> Floats:
    """Unlike numpy.linalg.solve, this gives NaN for a singular system and still solves the others."""
    if len(right) == 2:
        (a, b), (c, d) = matrix
        return np.asarray(np.array([d * right[0] - b * right[1], a * right[1] - c * right[0]]) / (a * d - b * c))
    (a, b, c), (d, e, f), (g, h, i) = matrix
    adjugate = np.array(
        [
            [e * i - f * h, c * h - b * i, b * f - c * e],
            [f * g - d * i, a * i - c * g, c * d - a * f],
            [d * h - e * g, b * g - a * h, a * e - b * d],
        ]
    )
    return np.asarray((adjugate * right).sum(1) / (matrix[0] * adjugate[:, 0]).sum(0))


def touch_at_distance(setup: Setup, edge: Edge, length: Real, cone: Cone, distance: Real, near: Floats) -> Floats:
    """Where one point of the edge touches the tooth at a cone distance. Regular even where the flank undercuts."""
    length, distance, *start = np.broadcast_arrays(length, distance, near[1], near[2])
    sin, cos = np.sin(cone.angle), np.cos(cone.angle)

    def residuals(unknowns: Floats) -> tuple[Floats, Floats]:
        found = cut(setup, edge, length, unknowns[0], unknowns[1])
        return found.radius * sin + (found.z + cone.apex) * cos - distance, found.meshing

    return np.concatenate([np.asarray(length, float)[None], _newton(residuals, np.array(start))])


def touch_at(setup: Setup, section: Floats, near: Floats) -> Floats:
    """Where the side edge touches the tooth on the circles at `section` (..., 2)."""
    radius, z, *start = np.broadcast_arrays(section[..., 0], section[..., 1], *near)
    # The scale makes a step along the edge comparable to a turn.
    scale = np.where(setup.blade_depth > setup.edge_radius, 4 * setup.blade_depth, 0.2 * setup.radial_distance)
    edge = side_edge(setup)

    def residuals(unknowns: Floats) -> tuple[Floats, Floats, Floats]:
        found = cut(setup, edge, unknowns[0] * scale, unknowns[1], unknowns[2])
        return found.radius - radius, found.z - z, found.meshing

    length, turn, roll = _newton(residuals, np.array([start[0] / scale, start[1], start[2]]))
    return np.array([length * scale, turn, roll])


def first_touch(setup: Setup, cone: Cone, distance: float) -> Floats:
    """The touch of the blade's reference point at a cone distance, found from the settings alone."""
    radius, z = cone.point(distance)
    near = np.array([0.0, turn_towards(setup, radius, z), 0.0])
    return touch_at_distance(setup, side_edge(setup), 0.0, cone, distance, near)


def flank_cut(setup: Setup, touch: Floats) -> Cut:
    return cut(setup, side_edge(setup), *touch)
