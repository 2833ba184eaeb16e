"""The cradle machine: where a point of the blade stands in the work, at any cutter turn and cradle roll.

The frames follow Stadtfeld, "Gear Mathematics for Bevel & Hypoid Gears". Y is the cradle axis and the blades
point to +Y. A vector is held as (z + ix, y), so that a turn about Y is a product.

A blade's point in the work is a sum of 22 terms, each a product of simple functions of the point, the cutter's turn
and the cradle's roll. Their factors depend on the set-up alone, so one product of matrices moves any number of points.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real, paired, sin_cos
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


def _term_tables() -> tuple[Floats, Floats, Floats]:
    """Each term's functions, and the matrices that take the terms' factors to those of the derivative by turn and roll.

    After the roll itself come (1, across) by (1, cos turn, sin turn) by (1, cos roll, sin roll), then down by the last
    three. A straight tool has (1, turn, turn²) for the middle three.
    """
    terms = [(edge, turn, roll) for edge in range(3) for turn in range(3 if edge < 2 else 1) for roll in range(3)]
    kinds = np.array([(-1, -1, -1), *terms]).T[:, None] == np.arange(3)[:, None]
    circular, parabolic = np.array([[0.0, 0, 0], [0, 0, -1], [0, 1, 0]]), np.array([[0.0, 0, 0], [1, 0, 0], [0, 2, 0]])
    by_turn, by_roll = np.zeros((2, _TERMS, _TERMS)), np.zeros((_TERMS, _TERMS))
    by_turn[:, 1:19, 1:19] = [np.kron(np.eye(2), np.kron(each, np.eye(3))) for each in (circular, parabolic)]
    by_roll[1:, 1:], by_roll[0, 1] = np.kron(np.eye(7), circular), 1
    return kinds.astype(float), by_turn, by_roll


_TERMS, _OF_EDGE = 22, 10  # from this term on, they hold the blade's point
_WITH_SLOPES = 2 * _TERMS - _OF_EDGE
((_FIXED, _ACROSS, _DOWN), (_UNTURNED, _TURN_1, _TURN_2), (_UNROLLED, _COS_ROLL, _SIN_ROLL)), _BY_TURN, _BY_ROLL = (
    _term_tables()
)
_CENTRE, _ROLL = _FIXED * _UNTURNED, np.eye(_TERMS)[0]
_TURNING, _ROLLING = _TURN_1 + 1j * _TURN_2, _COS_ROLL + 1j * _SIN_ROLL
_SPIN = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])  # the velocity of a turn about the work's axis
_CYCLIC = np.array([1, 2, 0, 1])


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
                place = np.broadcast_to(place, (*self.batch, 3, _TERMS))
        turning = place @ _BY_TURN[int(setup.straight)] + np.asarray(setup.indexing)[..., None] * (_SPIN @ place)
        self._of_point = np.concatenate([place, turning, place @ _BY_ROLL], -2).reshape(-1, 9, _TERMS)
        self._of_edge = np.ascontiguousarray(self._of_point[:, :3, _OF_EDGE:])

    def cut(self, edge: Edge, length: Real, turn: Real, roll: Real) -> Cut:
        """The point at `length` along `edge`, with the cutter turned by `turn` and the cradle by `roll`.

        A straight tool's stroke is `turn` times the radial distance.
        """
        blade = edge.course(length)
        shape = np.broadcast(blade[0], turn, roll, np.empty((*self.batch, 1) if self.batch else ())).shape
        turns = np.empty((2, *shape))
        turns[0], turns[1] = turn, roll
        (x, y, z), normal, radius, moment, meshing = self.meet(
            blade.reshape(4, *[1] * (len(shape) + 1 - blade.ndim), *blade.shape[1:]), turns
        )
        angle = np.arctan2(y, x) - work_turn(self.setup, turn, roll)
        return Cut(
            radius, z.copy(), angle, ((x * normal[0] + y * normal[1]) / radius, moment / radius, normal[2]), meshing
        )

    def places(self, edge: Edge, touch: Floats) -> tuple[Floats, Floats, Floats]:
        """The radius, z and angle of `cut`, for a batch (flanks, k) whose k set-ups share touches (3, flanks, n)."""
        (flanks, count), (length, turn, roll) = self.batch, touch[:, :, None]
        across, down = edge.course(length)[:2, :, :, None]
        # Each blade's terms are those of the point (1, 1), times its own across or down.
        terms = _terms(np.ones((4, 1, 1)), touch[1:], self.setup.straight).swapaxes(0, 1)
        fixed, per_across, per_down = (
            (self._of_point[:, :3, kind].reshape(flanks, 3 * count, -1) @ terms[:, kind]).reshape(flanks, count, 3, -1)
            for kind in (slice(_OF_EDGE), slice(_OF_EDGE, _TERMS - 3), slice(_TERMS - 3, _TERMS))
        )
        x, y, z = (fixed + per_across * across + per_down * down).transpose(2, 0, 1, 3)
        return np.sqrt(x * x + y * y), z, np.arctan2(y, x) - work_turn(self.setup, turn, roll)

    def meet(self, blade: Floats, turns: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Position and normal (3, ...) on the work's spindle, radius, the normal's moment, and the law of gearing.

        `blade` (4, ...) is as `Edge.course` gives it, and `turns` (2, ...) are the cutter's and the cradle's.
        """
        setup, shape, count = self.setup, turns.shape[1:], len(self._of_point)
        terms = _terms(blade, turns, setup.straight).reshape(_WITH_SLOPES, count, -1).swapaxes(0, 1)
        point = (self._of_point @ terms[:, :_TERMS]).swapaxes(0, 1).reshape(3, 3, *shape)
        along = (self._of_edge @ terms[:, _TERMS:]).swapaxes(0, 1).reshape(3, *shape).take(_CYCLIC, 0)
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
        stroke = 1j * setup.radial_distance * _TURN_1 + setup.side * setup.bow * setup.radial_distance**2 / 2 * _TURN_2
        flat = stroke * _FIXED + setup.side * _ACROSS * _UNTURNED
    else:
        reach = setup.point_radius + setup.side * setup.blade_depth * np.tan(setup.blade_angle)
        flat = ((reach + 1j * setup.blade_offset) * _FIXED + setup.side * _ACROSS) * _TURNING
    flat = flat * np.exp(1j * (setup.blade_phase - setup.swivel))

    # From the cutter to the cradle, and from there to the machine.
    sin, cos = np.sin(setup.tilt), np.cos(setup.tilt)
    y = cos * _DOWN - sin * flat.real + setup.sliding_base * _CENTRE
    flat = (cos * flat.real + sin * _DOWN + 1j * flat.imag) * np.exp(1j * setup.swivel)
    flat = (flat + setup.radial_distance * _CENTRE) * _ROLLING * np.exp(1j * setup.cradle_angle)
    y = y * _UNROLLED + setup.helical_feed * _ROLL

    sin, cos, one = np.sin(setup.root_angle), np.cos(setup.root_angle), _CENTRE * _UNROLLED
    rows = (
        flat.real * sin - y * cos,
        flat.imag - setup.work_offset * one,
        flat.real * cos + y * sin - setup.centre_to_crossing * one,
    )
    factors = np.empty((*np.broadcast(*rows).shape[:-1], 3, _TERMS))
    factors[..., 0, :], factors[..., 1, :], factors[..., 2, :] = rows
    return factors


def _terms(blade: Floats, turns: Floats, straight: bool) -> Floats:
    """The terms, then the derivatives along the edge of those that hold the blade's point: (34, ...)."""
    shape = turns.shape[1:]
    terms = np.empty((_WITH_SLOPES, *shape))
    sin, cos = sin_cos(turns)
    terms[0], terms[1], terms[2], terms[3] = turns[1], 1, cos[1], sin[1]
    np.multiply(terms[1:4], turns[0] if straight else cos[0], out=terms[4:7])
    np.multiply(terms[1:4], turns[0] ** 2 if straight else sin[0], out=terms[7:10])
    of_edge = terms[_OF_EDGE:].reshape(2, 12, *shape)
    np.multiply(blade[::2, None], terms[1:10], out=of_edge[:, :9])
    np.multiply(blade[1::2, None], terms[1:4], out=of_edge[:, 9:])
    return terms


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
