"""The measured points of one flank, and how they lie against a simulated one."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.blade import side_edge
from bevelcad.cutting.envelope import first_touch, flank_cut, touch_at, touch_at_distance
from bevelcad.cutting.machine import Cut
from bevelcad.cutting.moves import advanced
from bevelcad.cutting.setup import SIDES, Setup

CHUNK = 4000  # points that are solved together; more would not fit the processor's cache
_SAMPLE = 200
_STEEPEST, _BACKWARDS = 2.75, -0.1  # tangents of the spiral angle, in the design's hand


@dataclass(frozen=True)
class Cloud:
    """In cylindrical coordinates, and in any slot."""

    section: Floats  # (n, 2): radius and z
    angle: Floats
    lines: NDArray[np.int64]  # of the file

    def only(self, chosen: Flags | NDArray[np.int64]) -> Self:
        return type(self)(self.section[chosen], self.angle[chosen], self.lines[chosen])

    def sample(self, most: int = _SAMPLE) -> Self:
        """The same few on every run."""
        count = len(self.angle)
        return self if count <= most else self.only(np.random.default_rng(0).choice(count, most, replace=False))


def clouds_of(points: Floats, sides: NDArray[np.int64], lines: NDArray[np.int64]) -> list[Cloud]:
    """Concave and convex, sorted so that the file's order changes nothing."""
    x, y, z = points.T
    whole = Cloud(np.column_stack([np.hypot(x, y), z]), np.arctan2(y, x), lines)
    order = np.lexsort((whole.angle, *whole.section.round(6).T))
    return [whole.only(order[sides[order] == side]) for side in SIDES.values()]


def flank_on(setup: Setup, cones: MemberCones, section: Floats) -> Cut:
    """The flank that a set-up cuts, on the circles at `section` (n, 2). NaN where there is none."""
    with np.errstate(all="ignore"):
        mean = first_touch(setup, cones.pitch, cones.mean_cone_distance)
        near = touch_at_distance(setup, side_edge(setup), 0.0, cones.root, cones.root.locate(section)[0], mean)
        return flank_cut(setup, touch_at(setup, section, near))


def lever(flank: Cut) -> Floats:
    """The excess of material, in mm, that a turn of one radian gives each point."""
    return flank.radius * flank.normal[1]


def touched(cloud: Cloud, setup: Setup, cones: MemberCones, probe: float) -> Cloud:
    """The points that a probe touched, from its centres. An error in the normal counts only by its square."""
    if not probe:
        return cloud
    # The centres lie on the flank that a thinner blade would leave, which has the same normals.
    thinner = advanced(setup, -probe / np.cos(setup.blade_angle))
    pieces = np.array_split(cloud.section, 1 + len(cloud.angle) // CHUNK)
    radial, tangential, axial = probe * np.nan_to_num(np.hstack([flank_on(thinner, cones, p).normal for p in pieces]))
    flat = cloud.section[:, 0] - radial - 1j * tangential
    section = np.column_stack([np.abs(flat), cloud.section[:, 1] - axial])
    return replace(cloud, section=section, angle=cloud.angle + np.angle(flat))


class Match(NamedTuple):
    """How points lie on a flank, whatever their slots: their lead over it is near `turn + slope * distance`."""

    coherence: float  # 1 if that is exact, 0 if they lie anywhere in the pitch
    turn: float
    slope: float

    def leads(self, cloud: Cloud, angle: Floats, cones: MemberCones) -> Floats:
        """How far each point lies round the axis from the flank at `angle`, less whole pitches."""
        near, pitch = self.turn + self.slope * _beyond_mean(cloud, cones), 2 * np.pi / cones.teeth
        return np.asarray(near + (cloud.angle - angle - near + pitch / 2) % pitch - pitch / 2)


def match(cloud: Cloud, angle: Floats, cones: MemberCones) -> Match:
    """Tries every spiral angle of the design's hand, since a wrong one can lead by more than a pitch."""
    step = 0.5 * cones.mean_radius / (cones.teeth * cones.face_width)
    tangent = np.tan(cones.spiral_angle)
    changes = step * np.arange(np.floor((_BACKWARDS - tangent) / step), max(_STEEPEST - tangent, 0) / step + 1)
    slopes = cones.hand * changes / cones.mean_radius
    phases = cones.teeth * (cloud.angle - angle - slopes[:, None] * _beyond_mean(cloud, cones))
    means = np.nan_to_num(np.exp(1j * phases)).mean(1)
    # A grid's even columns fit other slopes as well, so the nearest is favoured.
    best = int((np.abs(means) - 0.03 * np.abs(changes)).argmax())
    return Match(float(np.abs(means[best])), float(np.angle(means[best])) / cones.teeth, float(slopes[best]))


def _beyond_mean(cloud: Cloud, cones: MemberCones) -> Floats:
    return cones.pitch.locate(cloud.section)[0] - cones.mean_cone_distance
