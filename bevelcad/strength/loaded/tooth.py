"""A tooth as smooth functions: where it ends, and the polar angle of each flank.

A point of the axial section is a distance along the root cone and a level: 0 on the root cone, 1 on the face cone.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, NdBSpline, make_interp_spline

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.part import Part
from bevelcad.cutting.slot import face_heights
from bevelcad.cutting.wall import Wall

_LEVELS = np.linspace(-1, 0.99, 200)
_ROWS = np.linspace(0, 1, 25) * np.linspace(0.2, 1, 25)
_HIGHEST_FOOT = 0.8  # level: undercut above this counts as flank in the mesh, though it never carries
_NUDGE = 1e-4  # of the face width


class ModelError(Exception):
    """The teeth cannot be meshed, or their contact cannot be solved. The message is a clause that says why."""


@dataclass(frozen=True)
class Outline:
    """The blank without its shaft, and the toe's and heel's distances at every level."""

    cones: MemberCones
    polygon: Floats
    toe: Floats
    heel: Floats
    depth: np.polynomial.Polynomial  # from root cone to face cone, by distance

    def ends(self, level: Real) -> tuple[Floats, Floats]:
        return np.asarray(np.interp(level, _LEVELS, self.toe)), np.asarray(np.interp(level, _LEVELS, self.heel))

    def distance(self, along: Real, level: Real) -> Floats:
        """`along` runs from 0 at the toe to 1 at the heel, at every level."""
        toe, heel = self.ends(level)
        return toe + along * (heel - toe)

    def along(self, distance: Floats, level: Floats) -> Floats:
        toe, heel = self.ends(level)
        return (distance - toe) / (heel - toe)

    def section(self, distance: Floats, level: Real) -> Floats:
        return self.cones.root.point(distance, level * self.depth(distance))

    def locate(self, section: Floats) -> tuple[Floats, Floats]:
        distance, height = self.cones.root.locate(section)
        return distance, height / self.depth(distance)


def outline_of(part: Part) -> Outline:
    cones, polygon = part.cones, part.contour.polygon()
    if (mounting := part.contour.named("mounting")) is not None and mounting.centre is None:
        polygon = clipped(polygon, mounting.start[1] - polygon[:, 1])
    first, second = face_heights(cones, np.array([0.0, 1.0]))
    depth = np.polynomial.Polynomial([first, second - first])
    distance, height = cones.root.locate(polygon)
    face = part.contour.named("face")
    middle = cones.root.locate(face.at(0.5) if face else cones.pitch.point(cones.mean_cone_distance))[0]
    above = height - _LEVELS[:, None] * depth(distance)
    beyond = np.roll(above, -1, 1)
    with np.errstate(all="ignore"):
        crossing = distance + above / (above - beyond) * (np.roll(distance, -1) - distance)
    crosses = (above > 0) != (beyond > 0)
    toe = np.where(crosses & (crossing < middle), crossing, -np.inf).max(1)
    heel = np.where(crosses & (crossing > middle), crossing, np.inf).min(1)
    if not np.isfinite((heel - toe)[_LEVELS > 0]).all():
        raise ModelError("the blank leaves no whole tooth between toe and heel")
    return Outline(cones, polygon, np.where(toe > -np.inf, toe, middle), np.where(heel < np.inf, heel, middle), depth)


def clipped(polygon: Floats, inside: Floats) -> Floats:
    """The part of a polygon where a linear function, given at its corners, is not negative."""
    kept = []
    for start, end, here, there in zip(polygon, np.roll(polygon, -1, 0), inside, np.roll(inside, -1), strict=True):
        if here >= -1e-9:
            kept.append(start)
        if min(here, there) < -1e-9 and max(here, there) > 1e-9:
            kept.append(start + (end - start) * here / (here - there))
    return np.array(kept)


@dataclass(frozen=True)
class Flank:
    """A wall's flank. `rise` runs from 0 at its foot, on the fillet, to 1 on the face cone."""

    outline: Outline
    wall: Wall
    facing: int  # +1 if its tooth lies towards greater polar angle
    foot: CubicSpline  # level, by distance
    angles: NdBSpline  # by distance and rise

    def rise(self, distance: Floats, level: Floats) -> Floats:
        foot = self.foot(distance)
        return np.asarray((level - foot) / (1 - foot))

    def form_level(self, distance: Floats) -> Floats:
        return np.asarray(self.wall.form_height(distance) / self.outline.depth(distance))

    def angle(self, distance: Floats, level: Floats) -> Floats:
        distance = np.clip(distance, *self.wall.distances[[0, -1]])
        return np.asarray(self.angles(np.stack([distance, np.clip(self.rise(distance, level), -0.1, 1.2)], -1)))

    def points(self, distance: Floats, level: Floats) -> Floats:
        return cartesian(self.outline.section(distance, level), self.angle(distance, level))

    def lever(self, distance: Floats, level: Floats) -> Floats:
        """The moment of a unit normal force about the axis: also the mm that a radian of gap makes."""
        step = _NUDGE * self.outline.cones.face_width
        section, angle = self.outline.section(distance, level), self.angle(distance, level)
        slopes = [(self.angle(*self.outline.locate(section + nudge)) - angle) / step for nudge in step * np.eye(2)]
        return np.asarray(1 / np.sqrt(section[..., 0] ** -2 + slopes[0] ** 2 + slopes[1] ** 2))

    def place(self, section: Floats) -> Floats:
        """Shares (..., 2) of the flank, along it and up it."""
        distance, level = self.outline.locate(section)
        return np.stack([self.outline.along(distance, level), self.rise(distance, level)], -1)


def flank_of(outline: Outline, wall: Wall) -> Flank:
    depths, known = outline.depth(wall.distances), wall.heights(wall.flank)
    foot = np.minimum(known[:, 0] / depths, _HIGHEST_FOOT)
    heights = (foot[:, None] + np.outer(1 - foot, _ROWS)) * depths[:, None]
    angles = wall.angles(heights)
    for row, wanted, own, angle in zip(angles, heights, known, wall.flank.angle, strict=True):
        on_flank = wanted >= own[0] - 1e-9
        if on_flank.any() and (np.diff(own) > 0).all():
            row[on_flank] = CubicSpline(own, angle)(wanted[on_flank])
    up = make_interp_spline(_ROWS, angles.T)
    along = make_interp_spline(wall.distances, up.c.T)
    facing = -wall.setup.side * outline.cones.hand
    return Flank(outline, wall, facing, CubicSpline(wall.distances, foot), NdBSpline((along.t, up.t), along.c, 3))


def cartesian(section: Floats, angle: Floats) -> Floats:
    radius, z, angle = np.broadcast_arrays(section[..., 0], section[..., 1], angle)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], -1)


def turned(vectors: Floats, angle: float) -> Floats:
    """Points or vectors (..., 3), turned about the axis."""
    sin, cos = np.sin(angle), np.cos(angle)
    return np.asarray(vectors @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]))
