"""Constructions in a member's axial section, where a point is the complex number radius + i z."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from bevelcad.blank.cones import Cone
from bevelcad.blank.contour import Contour, Point, Segment

Item = TypeVar("Item")

OUTWARD, BACKWARD = 1 + 0j, 1j
_STRAIGHT = 1e-7  # radians: a corner that turns less is no corner


def along(cone: Cone) -> complex:
    """The unit direction from a cone's toe to its heel."""
    return complex(math.sin(cone.angle), math.cos(cone.angle))


def height(cone: Cone, point: complex) -> float:
    """How far a point stands out of a cone."""
    return point.real * math.cos(cone.angle) - (point.imag + cone.apex) * math.sin(cone.angle)


@dataclass(frozen=True)
class Line:
    """An endless line, with a unit direction."""

    point: complex
    direction: complex

    @classmethod
    def of(cls, cone: Cone) -> "Line":
        return cls(-1j * cone.apex, along(cone))

    @classmethod
    def normal(cls, cone: Cone, distance: float) -> "Line":
        """Square to a cone at a cone distance, into the material."""
        return cls(distance * along(cone) - 1j * cone.apex, 1j * along(cone))

    def at_radius(self, radius: float) -> complex:
        return complex(radius, (self.point + self.direction * (radius - self.point.real) / self.direction.real).imag)

    def at_z(self, z: float) -> complex:
        return complex((self.point + self.direction * (z - self.point.imag) / self.direction.imag).real, z)

    def under(self, cone: Cone, depth: float = 0.0) -> complex:
        """The point of the line that lies `depth` inside a cone."""
        descent = (self.direction / along(cone)).imag
        return self.point + self.direction * (height(cone, self.point) + depth) / descent


@dataclass(frozen=True)
class Corner:
    """A corner of a contour, the name of the surface that starts at it, and the radius that rounds it."""

    point: complex
    name: str
    rounding: float = 0.0
    centre: complex | None = None  # of the surface, where that is an arc


def contour_through(corners: Sequence[Corner]) -> Contour:
    """The closed loop through `corners`, less any that repeat or lie in a straight run."""
    kept = [corner for corner, after in _with_next(corners) if abs(after.point - corner.point) > 1e-9]
    kept = [corner for index, corner in enumerate(kept) if abs(_turn(kept, index)) > _STRAIGHT]
    cuts = [_cut(kept, index) for index in range(len(kept))]
    segments = []
    for corner, ((arrive, leave, centre), (reach, _, _)) in zip(kept, _with_next(cuts), strict=True):
        if centre is not None:
            segments.append(Segment("rounding", _pair(arrive), _pair(leave), _pair(centre)))
        about = None if corner.centre is None else _pair(corner.centre)
        segments.append(Segment(corner.name, _pair(leave), _pair(reach), about))
    return Contour(tuple(segments))


def _with_next(items: Sequence[Item]) -> list[tuple[Item, Item]]:
    return list(zip(items, [*items[1:], items[0]], strict=True))


def _sides(corners: Sequence[Corner], index: int) -> tuple[complex, complex]:
    before, point, after = (corners[(index + step) % len(corners)].point for step in (-1, 0, 1))
    return (point - before) / abs(point - before), (after - point) / abs(after - point)


def _turn(corners: Sequence[Corner], index: int) -> float:
    arriving, leaving = _sides(corners, index)
    return cmath.phase(leaving / arriving)


def _cut(corners: Sequence[Corner], index: int) -> tuple[complex, complex, complex | None]:
    """Where a corner's rounding starts and ends, and its centre."""
    point, radius = corners[index].point, corners[index].rounding
    if not radius:
        return point, point, None
    arriving, leaving = _sides(corners, index)
    tangent = radius * math.tan(_turn(corners, index) / 2)
    start = point - tangent * arriving
    return start, point + tangent * leaving, start + 1j * radius * arriving


def _pair(point: complex) -> Point:
    return float(point.real), float(point.imag)
