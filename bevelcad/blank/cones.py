"""The pitch, face and root cones of a pair, in radians and mm."""

import math
from dataclasses import dataclass

from bevelcad.arrays import Floats, Real, paired


@dataclass(frozen=True)
class Cone:
    """A cone in a member's axial section. `apex` is positive beyond the crossing point (z = -apex)."""

    angle: float
    apex: float

    def point(self, distance: Real, height: Real = 0.0) -> Floats:
        """(radius, z) at a cone distance from the apex and a height out of the cone."""
        sin, cos = math.sin(self.angle), math.cos(self.angle)
        return paired(distance * sin + height * cos, distance * cos - height * sin - self.apex)

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """Cone distance and height of (radius, z) points: the inverse of `point`."""
        sin, cos = math.sin(self.angle), math.cos(self.angle)
        radius, z = points[..., 0], points[..., 1] + self.apex
        return radius * sin + z * cos, radius * cos - z * sin

    def height(self, radius: Floats, z: Floats) -> Floats:
        return radius * math.cos(self.angle) - (z + self.apex) * math.sin(self.angle)


@dataclass(frozen=True)
class MemberCones:
    """One member's cones. Depths are at the mean point, square to the pitch cone."""

    teeth: int
    hand: int  # +1 right, -1 left
    spiral_angle: float
    pitch: Cone
    face: Cone
    root: Cone
    mean_cone_distance: float
    toe_distance: float  # the face width's ends, along the pitch cone
    heel_distance: float
    addendum: float
    dedendum: float

    @property
    def hand_name(self) -> str:
        return "right" if self.hand > 0 else "left"

    @property
    def mean_radius(self) -> float:
        return self.mean_cone_distance * math.sin(self.pitch.angle)

    @property
    def face_width(self) -> float:
        return self.heel_distance - self.toe_distance

    @property
    def pitch_diameter(self) -> float:
        """At the heel, as are the outer depths."""
        return 2 * self.heel_distance * math.sin(self.pitch.angle)

    @property
    def outer_addendum(self) -> float:
        return self._outer_height(self.face)

    @property
    def outer_dedendum(self) -> float:
        return -self._outer_height(self.root)

    def _outer_height(self, cone: Cone) -> float:
        return -float(cone.locate(self.pitch.point(self.heel_distance))[1]) / math.cos(cone.angle - self.pitch.angle)


@dataclass(frozen=True)
class PairCones:
    """Both members' cones and what they share."""

    pinion: MemberCones
    gear: MemberCones
    shaft_angle: float
    offset: float  # positive enlarges the pinion
    offset_angle: float  # in the pitch plane: the pinion's spiral angle less the gear's
    mean_normal_module: float
    limit_pressure_angle: float
    drive_pressure_angle: float  # pinion concave on gear convex
    coast_pressure_angle: float
    clearance: float
