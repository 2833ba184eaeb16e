"""The cradle machine: where a point of the blade stands in the work, at any cutter turn and cradle roll.

The frames follow Stadtfeld, "Gear Mathematics for Bevel & Hypoid Gears". Y is the cradle axis and the blades
point to +Y. A vector is held as (z + ix, y), so that a turn about Y is a product.

A blade's point in the work is a sum of a few `terms`. Their factors depend on the set-up alone, so one product of
matrices moves any number of points.
"""

from functools import lru_cache
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real, paired, sin_cos
from bevelcad.cutting import terms
from bevelcad.cutting.blade import Edge
from bevelcad.cutting.setup import Setup


class Cut(NamedTuple):
    """Points of the surface that the blade sweeps, in the work's cylindrical coordinates."""

    radius: Floats
    z: Floats
    angle: Floats
    normal: tuple[Floats, Floats, Floats]  # radial, tangential, axial; out of the tooth
    meshing: Floats  # the law of gearing: zero where the point stays on the finished tooth

    @property
    def section(self) -> Floats:
        """(radius, z), shape (..., 2)."""
        return paired(self.radius, self.z)

    @property
    def points(self) -> Floats:
        sin, cos = sin_cos(self.angle)
        return np.stack([self.radius * cos, self.radius * sin, self.z], -1)

    @property
    def normals(self) -> Floats:
        (sin, cos), (radial, tangential, axial) = sin_cos(self.angle), self.normal
        return np.stack([radial * cos - tangential * sin, radial * sin + tangential * cos, axial], -1)


def work_turn(setup: Setup, turn: Real, roll: Real) -> Real:
    """The work's rotation about its own axis."""
    modified = roll * (1 - roll * (setup.second_order_roll + roll * setup.third_order_roll))
    return setup.work_angle + modified / setup.roll_ratio - setup.indexing * turn


_SPIN = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])  # the velocity of a turn about the work's axis
_CYCLIC = np.array([1, 2, 0, 1])  # components in this order make a cross product of two slices


class Motion:
    """How one set-up, or a batch of them, moves its blade.

    In a batch some numbers of the `Setup` are arrays that end in an axis of one. Its axes lead those of the points.
    """

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        place = _factors(setup)
        self.batch = place.shape[:-2]
        for value in (setup.indexing, setup.roll_ratio, setup.second_order_roll, setup.third_order_roll):
            if isinstance(value, np.ndarray) and value.shape[:-1] != self.batch:
                self.batch = np.broadcast_shapes(self.batch, value.shape[:-1])
                place = np.broadcast_to(place, (*self.batch, 3, terms.COUNT))
        indexing = np.asarray(setup.indexing)[..., None] * (_SPIN @ place)
        # The blade's point, and its velocities with the cutter's turn and with the cradle's roll.
        rows = [place, place @ terms.BY_TURN[int(setup.straight)] + indexing, place @ terms.BY_ROLL]
        self._of_point = np.concatenate(rows, -2).reshape(-1, 9, terms.COUNT)
        self._of_edge = np.ascontiguousarray(self._of_point[:, :3, terms.OF_BLADE])

    def shape_of(self, *values: Real) -> tuple[int, ...]:
        """Of the points that have these values."""
        if not self.batch:
            return np.broadcast(*values).shape
        shape = np.broadcast(*values, np.empty((*self.batch, 1))).shape
        count = len(self._of_point)
        assert count in accumulate(shape, mul, initial=1), "the batch's axes must lead those of the points"
        return shape

    def cut(self, edge: Edge, length: Real, turn: Real, roll: Real) -> Cut:
        """The point at `length` along `edge`, with the cutter turned by `turn` and the cradle by `roll`.

        A straight tool's stroke is `turn` times the radial distance.
        """
        blade = edge.course(length)
        shape = self.shape_of(blade[0], turn, roll)
        turns = np.empty((2, *shape))
        turns[0], turns[1] = turn, roll
        blade = blade.reshape(4, *[1] * (turns.ndim - blade.ndim), *blade.shape[1:])
        (x, y, z), (along_x, along_y, axial), radius, moment, meshing = self.meet(blade, turns)
        angle = np.arctan2(y, x) - work_turn(self.setup, turn, roll)
        return Cut(radius, z.copy(), angle, ((x * along_x + y * along_y) / radius, moment / radius, axial), meshing)

    def places(self, edge: Edge, touch: Floats) -> tuple[Floats, Floats, Floats]:
        """The radius, z and angle of `cut`, for a batch (flanks, k) whose k set-ups share touches (3, flanks, n)."""
        (flanks, count), (length, turn, roll) = self.batch, touch[:, :, None]
        across, down = edge.course(length)[:2, :, :, None]
        # Each blade's terms are those of the point (1, 1), times its own across or down.
        values = terms.values(np.ones((4, 1, 1)), touch[1:], self.setup.straight).swapaxes(0, 1)
        fixed, per_across, per_down = (
            (self._of_point[:, :3, kind].reshape(flanks, 3 * count, -1) @ values[:, kind]).reshape(flanks, count, 3, -1)
            for kind in (terms.OF_MACHINE, terms.OF_ACROSS, terms.OF_DOWN)
        )
        x, y, z = (fixed + per_across * across + per_down * down).transpose(2, 0, 1, 3)
        return np.sqrt(x * x + y * y), z, np.arctan2(y, x) - work_turn(self.setup, turn, roll)

    def meet(self, blade: Floats, turns: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Position and normal (3, ...) on the work's spindle, radius, the normal's moment, and the law of gearing."""
        setup, shape, count = self.setup, turns.shape[1:], len(self._of_point)
        values = terms.values(blade, turns, setup.straight).reshape(terms.WITH_SLOPES, count, -1).swapaxes(0, 1)
        point = (self._of_point @ values[:, : terms.COUNT]).swapaxes(0, 1).reshape(3, 3, *shape)
        along = (self._of_edge @ values[:, terms.COUNT :]).swapaxes(0, 1).reshape(3, *shape).take(_CYCLIC, 0)
        position, turning, rolling = point[0], point[1].take(_CYCLIC, 0), point[2]
        normal = along[:3] * turning[1:] - along[1:] * turning[:3]
        squares = normal * normal
        normal *= -setup.side / np.sqrt(squares[0] + squares[1] + squares[2])

        x, y, roll = position[0], position[1], turns[1]
        radius, moment = np.sqrt(x * x + y * y), x * normal[1] - y * normal[0]
        if not setup.generated:
            return position, normal, radius, moment, roll * setup.radial_distance + 0 * radius
        rate = 1 / setup.roll_ratio
        rate = rate - roll * (2 * rate * setup.second_order_roll + 3 * rate * setup.third_order_roll * roll)
        rolling = normal * rolling
        return position, normal, radius, moment, rolling[0] + rolling[1] + rolling[2] - rate * moment


_single_motion = lru_cache(32)(Motion)


def motion_of(setup: Setup | Motion) -> Motion:
    if isinstance(setup, Motion):
        return setup
    try:
        return _single_motion(setup)
    except TypeError:  # a batch has no hash
        return Motion(setup)


def cut(setup: Setup, edge: Edge, length: Real, turn: Real, roll: Real) -> Cut:
    return motion_of(setup).cut(edge, length, turn, roll)


def _factors(setup: Setup) -> Floats:
    """Of each term in x, y and z on the work's spindle: (*batch, 3, terms)."""
    flat: Any
    if setup.straight:
        bow = setup.side * setup.bow * setup.radial_distance**2 / 2
        stroke = 1j * setup.radial_distance * terms.STROKE + bow * terms.STROKE_SQUARED
        flat = stroke * terms.FIXED + setup.side * terms.ACROSS * terms.UNTURNED
    else:
        reach = setup.point_radius + setup.side * setup.blade_depth * np.tan(setup.blade_angle)
        flat = ((reach + 1j * setup.blade_offset) * terms.FIXED + setup.side * terms.ACROSS) * terms.TURNING
    flat = flat * np.exp(1j * (setup.blade_phase - setup.swivel))

    # From the cutter to the cradle, and from there to the machine.
    sin, cos = np.sin(setup.tilt), np.cos(setup.tilt)
    y = cos * terms.DOWN - sin * flat.real + setup.sliding_base * terms.CENTRE
    flat = (cos * flat.real + sin * terms.DOWN + 1j * flat.imag) * np.exp(1j * setup.swivel)
    flat = (flat + setup.radial_distance * terms.CENTRE) * terms.ROLLING * np.exp(1j * setup.cradle_angle)
    y = y * terms.UNROLLED + setup.helical_feed * terms.ROLL

    sin, cos, one = np.sin(setup.root_angle), np.cos(setup.root_angle), terms.CENTRE * terms.UNROLLED
    rows = (
        flat.real * sin - y * cos,
        flat.imag - setup.work_offset * one,
        flat.real * cos + y * sin - setup.centre_to_crossing * one,
    )
    factors = np.empty((*np.broadcast(*rows).shape[:-1], 3, terms.COUNT))
    factors[..., 0, :], factors[..., 1, :], factors[..., 2, :] = rows
    return factors


def turn_towards(setup: Setup, radius: float, z: float) -> Real:
    """The cutter turn that brings the blade nearest to a circle of the work, at the centre of roll."""
    if setup.straight:
        return 0.0
    sin, cos = np.sin(setup.root_angle), np.cos(setup.root_angle)
    z = z + setup.centre_to_crossing
    flat = (z * cos + radius * sin + 1j * setup.work_offset) * np.exp(-1j * setup.cradle_angle)
    flat = (flat - setup.radial_distance) * np.exp(-1j * setup.swivel)
    y = z * sin - radius * cos - setup.sliding_base
    local = flat.real * np.cos(setup.tilt) - y * np.sin(setup.tilt) + 1j * flat.imag
    blade = (setup.point_radius + 1j * setup.blade_offset) * np.exp(1j * (setup.blade_phase - setup.swivel))
    return np.asarray(np.angle(local / blade))
