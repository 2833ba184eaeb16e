"""The track of a whole blade through a slot: where its tip and back pass, and how near they come to the walls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.contour import Contour, section_of
from bevelcad.cutting.blade import FOOT, SHOULDER, half_outline
from bevelcad.cutting.envelope import touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.slot import Slot, face_heights
from bevelcad.cutting.splines import polynomial_weights, rowwise
from bevelcad.cutting.wall import Wall

SOLVED = slice(None, None, 4)  # the sections in which a track is solved; it is smooth between them
_FARTHEST_TURN = 1.5  # radians from the tip's own touch; beyond lies another branch of the envelope
_SPARE_ROLL = 0.05


class Track(NamedTuple):
    """Half a blade's outline, swept: arrays (sections, points), NaN where a point touches nothing."""

    wall: Wall  # the one that this half faces
    across: Floats  # from the foot of the concave wall towards the convex one
    height: Floats  # above the root cone
    touch: Floats  # in the solved sections only
    roll: Floats

    def outwards(self) -> tuple[Floats, Floats]:
        """Across and height as far as the track rises and widens: a rounding that undercuts turns back."""
        side = self.wall.setup.side
        height = np.where(np.isnan(self.height), np.fmax.accumulate(self.height, 1), self.height)
        height[:, SHOULDER // 2 :] = np.fmax.accumulate(height[:, SHOULDER // 2 :], 1)
        return -side * np.fmax.accumulate(-side * self.across, 1), height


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
    def _bounds(self) -> tuple[Floats, Floats]:
        levels, inside = self._metal
        spare = levels[:, 1:2] - levels[:, :1]
        low = np.where(inside[:, :1], -np.inf, np.where(inside, levels, np.inf).min(1, keepdims=True) - spare / 2)
        return low, np.where(inside, levels, -np.inf).max(1, keepdims=True) + spare

    def in_metal(self, height: Floats) -> Flags:
        """Whether heights (sections, n) lie in the blank, with a little to spare."""
        return np.asarray((height > self._bounds[0]) & (height < self._bounds[1]))

    @cached_property
    def _roll_beyond(self) -> tuple[float, float]:
        """How far a pass rolls before its tip first cuts the root, and after it last does. It cuts nothing further."""
        spans = [(np.hstack([w.fillet_touch[2], w.flank_touch[2]]), w.fillet_touch[2, :, 0]) for w in self.slot]
        before = min(rolls.min() - feet.min() for rolls, feet in spans)
        return before - _SPARE_ROLL, max(rolls.max() - feet.max() for rolls, feet in spans) + _SPARE_ROLL

    def opposite(self, wall: Wall) -> Wall:
        return self.slot.convex if wall is self.slot.concave else self.slot.concave

    def tracks(self, setups: Sequence[Setup], back: bool, near: Floats) -> list[Track]:
        """The front or back half of one blade's outline, in several set-ups of the part frame.

        `near` are touches (3, set-ups, solved sections, 1 or points).
        """
        slot, first = self.slot, setups[0]
        fields: dict[str, Any] = {
            name: np.array([getattr(setup, name) for setup in setups])[:, None, None]
            for name, value in vars(first).items()
            if any(getattr(setup, name) != value for setup in setups)
        }
        stack, edge = replace(first, **fields), half_outline(first, 1.1 * float(self._metal[0][:, -1].max()), back)
        touch = touch_at_distance(stack, edge, 0 * edge.down, slot.cones.root, slot.distances[SOLVED, None], near)
        tips = touch[2, ..., : FOOT + 1]
        rolled = (touch[2] > np.fmin.reduce(tips, None) + self._roll_beyond[0]) & (
            touch[2] < np.fmax.reduce(tips, None) + self._roll_beyond[1]
        )
        touch = np.where(rolled & (np.abs(touch[1] - touch[1, ..., :1]) < _FARTHEST_TURN), touch, np.nan)
        found = cut(stack, edge, *touch)
        # Counted from a foot, a track changes slowly along the slot.
        own = slot.concave if first.side == slot.concave.setup.side else slot.convex
        foot = own.fillet.angle[:, :1], self.walls[first.side][1][:, :1]
        solved = [found.angle - foot[0][SOLVED], slot.cones.root.locate(found.section)[1] - foot[1][SOLVED], touch[2]]
        angles, heights, rolls = _filled(np.array(solved), len(slot.distances))
        wall = self.opposite(own) if back else own
        return [
            Track(wall, self.across(foot[0] + angles[at]), foot[1] + heights[at], touch[:, at], rolls[at])
            for at in range(len(setups))
        ]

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


def onwards(tracks: Sequence[Track], near: Floats) -> Floats:
    """The touches from which to solve nearly the same tracks again."""
    touches = np.stack([track.touch for track in tracks], 1)
    return np.where(np.isnan(touches), near[..., :1], touches)


def _filled(solved: Floats, sections: int) -> Floats:
    """From the solved sections (..., solved, points) to all; by straight lines beside a point that is missing."""
    missing = np.isnan(solved)
    values = np.where(missing, 0, solved)
    smooth, straight = _weights(sections, 6), _weights(sections, 2)
    if not missing.any():
        return smooth @ values
    rough = np.where(np.abs(straight) @ missing > 1e-9, np.nan, straight @ values)
    return np.where(np.abs(smooth) @ missing > 1e-9, rough, smooth @ values)


@cache
def _weights(sections: int, count: int) -> Floats:
    places = np.linspace(0, 1, sections)
    return polynomial_weights(places[SOLVED], places, count)
