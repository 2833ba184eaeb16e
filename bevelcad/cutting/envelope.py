"""The law of gearing, solved for whole arrays of points: which cutter positions touch the finished tooth."""

import math

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import Cone, MemberCones
from bevelcad.cutting.blade import Edge, side_edge, tip_edge
from bevelcad.cutting.machine import Cut, Motion, cut, motion_of, turn_towards
from bevelcad.cutting.newton import newton
from bevelcad.cutting.setup import Setup

# A "touch" is an array (3, ...) of length along the edge, cutter turn and cradle roll. NaN: there is none.

# The solver's last step, in radians. The blade is tangent to its envelope, so a touch that is out by the square of
# NEARLY still cuts a point of the flank, to rounding. It is only not quite the point that was asked for.
EXACTLY, NEARLY = 1e-7, 3e-4


def touch_at_distance(
    setup: Setup | Motion, edge: Edge, length: Real, cone: Cone, distance: Real, near: Floats, settled: float = EXACTLY
) -> Floats:
    """Where one point of the edge touches the tooth at a cone distance. Regular even where the flank undercuts."""
    motion, sin, cos = motion_of(setup), math.sin(cone.angle), math.cos(cone.angle)

    def residuals(turns: Floats, given: Floats) -> Floats:
        position, _, radius, _, meshing = motion.meet(given[1:], turns)
        return np.array([radius * sin + position[2] * cos - given[0], meshing])

    shape, rows = _in_rows(motion, near[1], near[2], distance - cone.apex * cos, *edge.course(length))
    touch = np.empty((3, *shape))
    touch[0], touch[1:] = length, newton(residuals, rows[:2], rows[2:], settled).reshape(2, *shape)
    return touch


def touch_at(setup: Setup | Motion, section: Floats, near: Floats, settled: float = EXACTLY) -> Floats:
    """Where the side edge touches the tooth on the circles at `section` (..., 2)."""
    motion = motion_of(setup)
    setup, edge = motion.setup, side_edge(motion.setup)
    # The scale makes a step along the edge comparable to a turn.
    scale = np.where(setup.blade_depth > setup.edge_radius, 4 * setup.blade_depth, 0.2 * setup.radial_distance)

    def residuals(unknowns: Floats, given: Floats) -> Floats:
        position, _, radius, _, meshing = motion.meet(edge.course(unknowns[0] * scale), unknowns[1:])
        return np.array([radius - given[0], position[2] - given[1], meshing])

    shape, rows = _in_rows(motion, near[0] / scale, near[1], near[2], section[..., 0], section[..., 1])
    touch = newton(residuals, rows[:3], rows[3:], settled).reshape(3, *shape)
    touch[0] *= scale
    return touch


def _in_rows(motion: Motion, *values: Real) -> tuple[tuple[int, ...], Floats]:
    """Their common shape, and the values with a batch's axes first and all their points along the last."""
    shape = motion.shape_of(*values)
    rows = np.empty((len(values), *shape))
    for at, value in enumerate(values):
        rows[at] = value
    return shape, rows.reshape(len(values), *motion.batch, -1)


def first_touch(setup: Setup | Motion, cone: Cone, distance: float) -> Floats:
    """The touch of the blade's reference point at a cone distance, found from the settings alone."""
    motion, (radius, z) = motion_of(setup), cone.point(distance)
    near = np.multiply.outer([0.0, 1.0, 0.0], turn_towards(motion.setup, radius, z))
    return touch_at_distance(motion, side_edge(motion.setup), 0.0, cone, distance, near)


def tip_line(setup: Setup, cones: MemberCones, distances: Floats) -> Floats:
    """Radius and z (n, 2) of the fillet's foot, at distances along the root cone."""
    tip, mean = tip_edge(setup)[0], first_touch(setup, cones.pitch, cones.mean_cone_distance)
    return cut(setup, tip, *touch_at_distance(setup, tip, 0.0, cones.root, distances, mean)).section


def flank_cut(setup: Setup, touch: Floats) -> Cut:
    return cut(setup, side_edge(setup), *touch)
