"""A whole slot: both walls in the part frame, long enough to leave the blank at each end."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.blank.contour import Contour
from bevelcad.cutting.envelope import first_touch, flank_cut, tip_line, touch_at
from bevelcad.cutting.moves import referred
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.wall import OutOfReachError, Wall, cut_wall, turned

_SECTIONS, _ROWS = 40, 24
_OVERRUN = 0.02  # of the whole depth: how far the walls go on beyond the blank
_CLEAR = 0.002  # of the whole depth: fillets that end nearer to the blank may have metal between them
_STRAYS = (0.05, 0.2, 0.5)  # how far below the root cone the real root may lie, in whole depths


@dataclass(frozen=True)
class Slot:
    """The slot whose middle, at the mean point, lies towards +X."""

    cones: MemberCones
    concave: Wall
    convex: Wall
    width: float  # as an angle, on the pitch cone at the mean point
    setups: Setups  # as the sheet prints them; each wall's own is turned into the part frame

    def __iter__(self) -> Iterator[Wall]:
        return iter((self.concave, self.convex))

    @property
    def pitch(self) -> float:
        return 2 * np.pi / self.cones.teeth

    @property
    def distances(self) -> Floats:
        return self.concave.distances

    @property
    def low_to_high(self) -> tuple[Wall, Wall]:
        """The walls in order of polar angle."""
        return (self.concave, self.convex) if self.cones.hand > 0 else (self.convex, self.concave)

    def root_land(self) -> Floats:
        """Bézier poles (sections, 4, 3) from the low fillet's foot to the high one's, tangent to both.

        Where both blade tips sweep one surface this is that surface; a step between them is bridged.
        """
        feet, tangents = [], []
        sin, cos = np.sin(self.cones.root.angle), np.cos(self.cones.root.angle)
        for wall in self.low_to_high:
            angle = wall.fillet.angle[:, 0]
            lengthwise = np.column_stack([sin * np.cos(angle), sin * np.sin(angle), np.full_like(angle, cos)])
            tangent = np.cross(wall.fillet.normals[:, 0], lengthwise)
            feet.append(wall.fillet.points[:, 0])
            tangents.append(tangent / np.linalg.norm(tangent, axis=-1, keepdims=True))
        # With arms of this length the cubic follows a circle, and so stays in its section.
        cosine = np.sqrt((1 + (tangents[0] * tangents[1]).sum(-1, keepdims=True)) / 2)
        reach = (feet[1] - feet[0]) * 2 / (3 * cosine * (1 + cosine))
        leaving, arriving = (tangent * (reach * tangent).sum(-1, keepdims=True) for tangent in tangents)
        return np.stack([feet[0], feet[0] + leaving, feet[1] - arriving, feet[1]], 1)


def face_heights(cones: MemberCones, distances: Floats) -> Floats:
    """Height of the face cone above the root cone, at distances along the root cone."""
    return np.asarray(-cones.face.locate(cones.root.point(distances))[1] / np.cos(cones.face.angle - cones.root.angle))


def cut_slot(setups: Setups, cones: MemberCones, contour: Contour, fineness: int = 1) -> Slot:
    """Simulate the cut, on grids `fineness` times as fine as usual. May raise OutOfReachError."""
    mean, given, setups = cones.pitch.point(cones.mean_cone_distance), setups, _solvable(setups, cones)
    touches = [touch_at(s, mean, first_touch(s, cones.pitch, cones.mean_cone_distance)) for s in setups]
    if np.isnan(touches).any():
        raise OutOfReachError(float(cones.root.locate(mean)[0]))
    concave, convex = (float(flank_cut(setup, touch).angle) for setup, touch in zip(setups, touches, strict=True))
    # Indexing repeats each flank every pitch, so the two blades need not have cut the same slot.
    width = (cones.hand * (convex - concave)) % (2 * np.pi / cones.teeth)

    clear = _CLEAR * (cones.addendum + cones.dedendum)
    for stray in _STRAYS:
        distances = _sections(cones, contour, stray, fineness)
        tops = face_heights(cones, distances) + _OVERRUN * (cones.addendum + cones.dedendum)
        walls = []
        for setup, touch, angle in zip(setups, touches, (concave, convex), strict=True):
            facing = -setup.side * cones.hand
            centred = turned(setup, facing * width / 2 - angle)
            walls.append(cut_wall(centred, cones.root, distances, tops, touch, facing, _ROWS * fineness + 1))
        if not all(_spans(wall, tops, contour) for wall in walls):
            raise OutOfReachError(float(distances.mean()))
        ends = np.array([wall.fillet.section[[0, -1]] for wall in walls])
        if (contour.distance(ends) > clear).all():
            return Slot(cones, walls[0], walls[1], width, given)
    raise OutOfReachError(float(distances[-1 if (contour.distance(ends[:, 0]) > clear).all() else 0]))


def cut_feet(setups: Setups, cones: MemberCones, contour: Contour) -> Floats | None:
    """Only the feet of `cut_slot`'s fillets, as radius and z: (walls, sections, 2).

    None if it takes the whole cut to find them.
    """
    distances = _sections(cones, contour, _STRAYS[0])
    feet = np.array([tip_line(setup, cones, distances) for setup in _solvable(setups, cones)])
    heights = cones.root.locate(feet)[1] / (cones.addendum + cones.dedendum)
    plain = (np.abs(heights) < _STRAYS[1]).all() and (heights[:, [0, -1]] > -_STRAYS[0]).all()
    return feet if plain else None


def _solvable(setups: Setups, cones: MemberCones) -> Setups:
    """The solver starts at the blade's reference plane, which a summary may put at the tip."""
    return Setups(*(referred(s, cones.dedendum) if s.blade_depth < 0.5 * cones.dedendum else s for s in setups))


def _sections(cones: MemberCones, contour: Contour, stray: float, fineness: int = 1) -> Floats:
    depth = cones.addendum + cones.dedendum
    first, last = _extent(cones, contour, -stray * depth)
    return np.linspace(first - _OVERRUN * depth, last + _OVERRUN * depth, _SECTIONS * fineness + 1)


def _spans(wall: Wall, tops: Floats, contour: Contour) -> bool:
    """Whether a wall runs from near the root up out of the blank, with some flank on the way."""
    return bool(
        (wall.heights(wall.fillet)[:, 0] < tops / 2).all()
        and (wall.form_height(wall.distances) < tops).any()
        and (contour.distance(wall.flank.section[:, -1]) > 0).all()
    )


def _extent(cones: MemberCones, contour: Contour, level: float) -> tuple[float, float]:
    """The first and last distance along the root cone at which the blank rises above `level`."""
    distance, height = cones.root.locate(contour.polygon())
    height -= level
    next_distance, next_height = np.roll(distance, -1), np.roll(height, -1)
    crosses = height * next_height < 0
    share = height[crosses] / (height - next_height)[crosses]
    found = np.append(distance[height >= 0], distance[crosses] + share * (next_distance - distance)[crosses])
    return float(found.min()), float(found.max())
