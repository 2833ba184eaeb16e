"""Both sides of a pair together: backlash, the pinion's place in mesh, and tips that strike a fillet or root."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Floats, bilinear
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import ALIGNED, Mate, Misalignment, mates
from bevelcad.contact.gaps import Gaps, gaps_of
from bevelcad.contact.side import STEPS, SideMesh, mesh_side
from bevelcad.cutting.part import Part
from bevelcad.cutting.splines import rowwise
from bevelcad.cutting.wall import Wall

_LEVELS = np.linspace(0, 1, 96)


@dataclass(frozen=True)
class Meshing:
    """A pair in mesh. The drive side is the pinion's concave flank on the gear's convex one."""

    cones: PairCones
    pinion: Part
    gear: Part
    error: Misalignment
    drive: SideMesh
    coast: SideMesh

    @property
    def play(self) -> float:
        """The least free rotation of the gear, at any roll position."""
        pitch = self.gear.slot.pitch
        return float((np.nanmin(self.drive.motion + self.coast.motion) + pitch / 2) % pitch - pitch / 2)

    @property
    def backlash(self) -> float:
        """The least play as a normal backlash at the mean point, in the pitch plane."""
        return self.play * self.cones.gear.mean_radius * float(np.cos(self.cones.gear.spiral_angle))

    @property
    def pinion_turn(self) -> float:
        """The pinion's rotation that meshes it with the gear at rest, with the least gaps of both sides equal."""
        pitch = self.gear.slot.pitch
        drive, coast = np.nanmin(self.drive.motion), np.nanmin(self.coast.motion)
        half_play = ((drive + coast + pitch / 2) % pitch - pitch / 2) / 2
        ratio = self.cones.pinion.teeth / self.cones.gear.teeth
        return float(self.cones.gear.hand * (half_play - drive) / ratio % self.pinion.slot.pitch)

    @property
    def interference(self) -> tuple[float, float]:
        """For drive and coast: how deep a tip cuts into the mate's fillet or root while that side touches."""
        drive, coast = self.strikes.max(1).tolist()
        return drive, coast

    @cached_property
    def gaps(self) -> tuple[Gaps, Gaps]:
        return gaps_of(self.cones, self.drive), gaps_of(self.cones, self.coast)

    @cached_property
    def strikes(self) -> Floats:
        """`interference` for (drive, coast) by (the pinion's fillet, the gear's)."""
        to_gear, to_pinion = mates(self.cones, self.error)
        depths = []
        for side, pinion_wall, gear_wall in (
            (self.drive, self.pinion.slot.concave, self.gear.slot.convex),
            (self.coast, self.pinion.slot.convex, self.gear.slot.concave),
        ):
            # Turning the gear by its gap closes this side.
            closing = (
                gear_wall.setup.side * self.cones.gear.hand * np.nan_to_num(side.motion, nan=np.nanmax(side.motion))
            )
            nominal = np.arange(STEPS) * self.gear.slot.pitch / STEPS
            pinion_turns, gear_turns = -nominal[::4] / to_gear.ratio, (nominal + closing)[::4]
            depths.append(
                (
                    _strike(self.gear, gear_wall, gear_turns, self.pinion, pinion_wall, pinion_turns, to_pinion),
                    _strike(self.pinion, pinion_wall, pinion_turns, self.gear, gear_wall, gear_turns, to_gear),
                )
            )
        return np.array(depths)


def mesh(cones: PairCones, pinion: Part, gear: Part, error: Misalignment = ALIGNED) -> Meshing:
    """Roll the pair. Raises NoContactError if a side never touches."""
    to_gear, _ = mates(cones, error)
    drive = mesh_side(pinion, pinion.slot.concave, gear, gear.slot.convex, to_gear)
    coast = mesh_side(pinion, pinion.slot.convex, gear, gear.slot.concave, to_gear)
    return Meshing(cones, pinion, gear, error, drive, coast)


def _strike(
    part: Part, wall: Wall, turns: Floats, other: Part, other_wall: Wall, other_turns: Floats, mate: Mate
) -> float:
    """The deepest that the tip edge of `wall` goes into what lies below the flank of `other_wall`."""
    has_tip = np.isfinite(part.top_lands)
    tips = part.cones.root.point(wall.distances[has_tip], part.tip_heights[has_tip])
    edge = wall.angles_at(tips)[0]
    reach = min(part.cones.teeth // 2, int(np.ceil(1.2 / part.slot.pitch)) + 1, 24)
    nearest = np.round((mate.azimuth - edge - turns.mean()) / part.slot.pitch)
    teeth = (nearest + np.arange(-reach, reach + 1)[:, None]) * part.slot.pitch
    section, azimuth = mate.seen_by_mate(tips[:, 0], tips[:, 1], edge + teeth + turns[:, None, None])
    angle = azimuth - other_turns[:, None, None]
    distance, height = other.cones.root.locate(section)
    low = height < other_wall.form_height(distance)
    low[low] = other.inside(section[low])
    if not low.any():
        return 0.0
    radius, angle, distance, height = section[low, 0], angle[low], distance[low], height[low]

    # Tabulated over the square root of the height, as the fillet leaves the root land like a parabola.
    heights = np.maximum.accumulate(other_wall.heights(other_wall.fillet), 1)
    rise = np.sqrt((heights - heights[:, :1]) / (heights[:, -1:] - heights[:, :1]))
    foot, top = (np.interp(distance, other_wall.distances, heights[:, row]) for row in (0, -1))
    column = np.interp(distance, other_wall.distances, np.arange(len(heights)))
    row = np.sqrt(np.clip((height - foot) / (top - foot), 0, 1)) * (len(_LEVELS) - 1)

    def on_fillet(values: Floats) -> Floats:
        return bilinear(rowwise(np.tile(_LEVELS, (len(rise), 1)), rise, values), column, row)

    pitch, facing = other.slot.pitch, -other_wall.setup.side * other.cones.hand
    into = (facing * (angle - on_fillet(other_wall.fillet.angle)) + 0.75 * pitch) % pitch - 0.75 * pitch
    normal_depth = into * radius * on_fillet(np.abs(other_wall.fillet.normal[1]))
    return float(max(0.0, normal_depth.max(), (foot - height).max()))
