"""A slot in the plane coordinates of its sections, and how near a blade's track comes to its walls."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.contour import Contour, section_of
from bevelcad.cutting.blade import FOOT, SHOULDER
from bevelcad.cutting.slot import Slot, face_heights
from bevelcad.cutting.splines import rowwise
from bevelcad.cutting.wall import Wall


class Track(NamedTuple):
    """Half a blade's outline, swept: arrays (sections, points), NaN where a point touches nothing.

    The envelope of the outline's points comes first. Any further points are the blade at the ends of its roll.
    """

    wall: Wall  # the one that this half faces
    across: Floats  # from the foot of the concave wall towards the convex one
    height: Floats  # above the root cone
    roll: Floats
    touch: Floats  # of the envelope, in the sections where it is solved

    def outwards(self) -> tuple[Floats, Floats]:
        """Across and height as far as the track rises and widens: a rounding that undercuts turns back."""
        side, count = self.wall.setup.side, self.touch.shape[-1]
        across, height = self.across[:, :count], self.height[:, :count]
        height = np.where(np.isnan(height), np.fmax.accumulate(height, 1), height)
        height[:, SHOULDER // 2 :] = np.fmax.accumulate(height[:, SHOULDER // 2 :], 1)
        return -side * np.fmax.accumulate(-side * across, 1), height


@dataclass(frozen=True)
class Channel:
    """A slot, section by section, in plane coordinates: across the root, square to the tooth's length, and up."""

    slot: Slot
    contour: Contour

    @property
    def module(self) -> float:
        cones = self.slot.cones
        return float(2 * cones.mean_radius * np.cos(cones.spiral_angle) / cones.teeth)

    @cached_property
    def scale(self) -> Floats:
        """From polar angle to `across`."""
        feet = [wall.fillet.angle[:, 0] for wall in self.slot]
        radius = self.slot.concave.fillet.radius[:, 0]
        lead = radius * np.gradient((feet[0] + feet[1]) / 2, self.slot.distances, edge_order=2)
        return np.asarray(self.slot.cones.hand * radius / np.hypot(1, lead))

    def across(self, angle: Floats) -> Floats:
        """Of polar angles (..., sections, n)."""
        return np.asarray((angle - self.slot.concave.fillet.angle[:, :1]) * self.scale[:, None])

    def places(self, points: Floats) -> tuple[Floats, Floats]:
        """Across and height of points (sections, n, 3) in the part frame."""
        turned = (points[..., 0] + 1j * points[..., 1]) * np.exp(-1j * self.slot.concave.fillet.angle[:, :1])
        return np.angle(turned) * self.scale[:, None], self.slot.cones.root.locate(section_of(points))[1]

    def points(self, across: Floats, height: Floats) -> Floats:
        """The inverse of `places`."""
        angle = self.slot.concave.fillet.angle[:, :1] + across / self.scale[:, None]
        radius, z = np.moveaxis(self.slot.cones.root.point(self.slot.distances[:, None], height), -1, 0)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], -1)

    @cached_property
    def walls(self) -> dict[int, tuple[Floats, Floats]]:
        """Across and height of each side's fillet and flank."""
        return {
            wall.setup.side: (
                self.across(np.hstack([wall.fillet.angle, wall.flank.angle[:, 1:]])),
                np.hstack([wall.heights(wall.fillet), wall.heights(wall.flank)[:, 1:]]),
            )
            for wall in self.slot
        }

    @property
    def widths(self) -> Floats:
        """Of the land between the fillets."""
        return self.walls[self.slot.convex.setup.side][0][:, 0]

    @cached_property
    def feet(self) -> Floats:
        """The heights (2, sections) of the concave and the convex fillet's foot."""
        return np.array([heights[:, 0] for _, heights in self.walls.values()])

    @cached_property
    def _metal(self) -> tuple[Floats, Flags]:
        """Levels (sections, n) from the root up, and which lie in the blank or next to a level that does."""
        top = face_heights(self.slot.cones, self.slot.distances)
        levels = np.linspace(self.feet.min(0), top, 9, axis=1)
        inside = self.contour.distance(self.slot.cones.root.point(self.slot.distances[:, None], levels)) < 0
        padded = np.pad(inside, ((1, 1), (0, 0)))
        return levels, padded[:-2] | inside | padded[2:]

    @property
    def rooted(self) -> Flags:
        """The sections whose root lies in the blank, and their neighbours: the blank ends between two."""
        return self._metal[1][:, 0]

    @cached_property
    def _bottoms(self) -> Floats:
        levels, inside = self._metal
        lowest = np.where(inside, levels, np.inf).min(1, keepdims=True) - (levels[:, 1:2] - levels[:, :1])
        return np.where(inside[:, :1], -np.inf, lowest)

    @cached_property
    def tops(self) -> Floats:
        """The heights (sections, 1) at which the metal ends, or a little more."""
        levels, inside = self._metal
        highest = np.where(inside, levels, levels[:, :1]).max(1, keepdims=True) + (levels[:, 1:2] - levels[:, :1])
        return np.asarray(np.minimum(highest, levels[:, -1:]))

    def in_metal(self, height: Floats) -> Flags:
        """Whether heights (..., sections, n) lie in the blank, with a little to spare."""
        return np.asarray((height > self._bottoms) & (height < self.tops))

    @cached_property
    def rolls(self) -> dict[int, tuple[float, float]]:
        """The first and last roll of the pass that finishes each side."""
        spans = {}
        for wall in self.slot:
            rolls = np.hstack([wall.fillet_touch[2], wall.flank_touch[2, :, 1:]])
            needed = np.pad(self.in_metal(self.walls[wall.setup.side][1]), ((0, 0), (1, 1)))
            rolls = rolls[needed[:, :-2] | needed[:, 2:]]
            spans[wall.setup.side] = float(rolls.min()), float(rolls.max())
        if not self.slot.setups.share_machine:
            return spans
        starts, ends = zip(*spans.values(), strict=True)
        return dict.fromkeys(spans, (min(starts), max(ends)))

    def opposite(self, wall: Wall) -> Wall:
        return self.slot.convex if wall is self.slot.concave else self.slot.concave

    @cached_property
    def _slopes(self) -> dict[int, Floats]:
        """Of the root at each side's foot, across the slot."""
        sin, cos = np.sin(self.slot.cones.root.angle), np.cos(self.slot.cones.root.angle)
        slopes = {}
        for wall in self.slot:
            radial, tangential, axial = (part[:, 0] for part in wall.fillet.normal)
            slopes[wall.setup.side] = -wall.fillet.radius[:, 0] * tangential / (radial * cos - axial * sin) / self.scale
        return slopes

    def _lift(self, side: int, across: Floats, height: Floats) -> Floats:
        """Height above the tangent at a wall's foot, which its fillet leaves like a parabola."""
        foot = [values[:, :1] for values in self.walls[side]]
        return height - foot[1] - self._slopes[side][:, None] * (across - foot[0])

    @cached_property
    def _rises(self) -> dict[int, Floats]:
        return {side: np.sqrt(np.maximum.accumulate(self._lift(side, *wall), 1)) for side, wall in self.walls.items()}

    def gaps(self, track: Track) -> Floats:
        """How far each point could move along the root before it met the wall, or passed under its foot."""
        side = track.wall.setup.side
        rise = np.sqrt(np.fmax(self._lift(side, track.across, track.height), 0))
        wall = rowwise(rise, self._rises[side], self.walls[side][0])
        return np.where(self.in_metal(track.height), side * (track.across - wall), np.nan)

    def reach(self, track: Track, level: float = 0.0, own: bool = False) -> Floats:
        """Where the rounding, in each section, rises through a level above its wall's foot, or above its `own`."""
        across, height = (values[:, FOOT : SHOULDER + 1] for values in track.outwards())
        lift = self._lift(track.wall.setup.side, across, height)
        lift = np.minimum.accumulate(lift[:, ::-1], 1)[:, ::-1]
        wanted = level - (0 if own else lift[:, :1]) + np.zeros((len(lift), 1))
        found = rowwise(np.sqrt(np.fmax(wanted, 0)), np.sqrt(lift - lift[:, :1]), across)
        return np.asarray(np.where(wanted > 0, found, across[:, :1])[:, 0])

    def room(self, track: Track, at_foot: float, on_flank: float) -> Floats:
        """How far a track could move towards its wall and keep these clearances: (2, sections), by corner and side."""
        side = track.wall.setup.side
        across, heights = self.walls[side]
        form = track.wall.heights(track.wall.flank)[:, :1]
        share = np.clip((track.height - heights[:, :1]) / (form - heights[:, :1]), 0, 1)
        gaps = self.gaps(track) - at_foot - (on_flank - at_foot) * share
        # A blade that cuts deeper than the wall's own must have risen to its foot in time.
        foot = side * (self.reach(track) - across[:, 0]) - at_foot
        beside = (share == 1) & (np.arange(gaps.shape[1]) > SHOULDER)
        corner, flank = (np.fmin.reduce(gaps, 1, initial=np.inf, where=part) for part in (~beside, beside))
        return np.array([np.fmin(corner, np.where(self.rooted, foot, np.inf)), flank])
