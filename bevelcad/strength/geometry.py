"""A pair as the rating sees it: both teeth at the mean point, in mm and radians."""

import math
from dataclasses import dataclass
from typing import Literal

from bevelcad.blank.cones import MemberCones, PairCones

Flank = Literal["drive", "coast"]
FLANKS: tuple[Flank, Flank] = ("drive", "coast")


@dataclass(frozen=True)
class Cut:
    """What the tool has made of a tooth."""

    thickness: float  # normal, along the pitch circle, backlash taken off
    edge_radii: tuple[float, float]  # on the drive and the coast flank
    generated: bool = True


@dataclass(frozen=True)
class Tooth:
    count: int
    diameter: float
    pitch_angle: float
    spiral_angle: float
    addendum: float
    dedendum: float
    cut: Cut

    @property
    def cone_distance(self) -> float:
        return self.diameter / (2 * math.sin(self.pitch_angle))


@dataclass(frozen=True)
class Geometry:
    """The drive flank is the pinion's concave one on the gear's convex one."""

    pinion: Tooth
    gear: Tooth
    module: float  # mean normal
    face_width: float  # the gear's
    shaft_angle: float
    offset: float
    pressure_angle: float  # effective: the same on both flanks
    limit_pressure_angle: float
    cutter_radius: float | None  # None for straight teeth, or where it is not known
    blade_groups: int  # 0 unless face hobbed
    hand: int = -1  # the pinion's: +1 right, -1 left

    @property
    def members(self) -> tuple[Tooth, Tooth]:
        return self.pinion, self.gear

    @property
    def offset_angle(self) -> float:
        """In the pitch plane."""
        return self.pinion.spiral_angle - self.gear.spiral_angle

    def generated_pressure_angle(self, flank: Flank) -> float:
        return self.pressure_angle + (1 if flank == "drive" else -1) * self.limit_pressure_angle

    def profile_shift(self, tooth: Tooth) -> float:
        """From the middle of the working depth, in modules."""
        return (tooth.addendum - (self.pinion.addendum + self.gear.addendum) / 2) / self.module

    def thickness_shift(self, tooth: Tooth) -> float:
        """ISO's: what each flank has beyond the profile shift's share, in modules."""
        shifted = self.profile_shift(tooth) * math.tan(self.pressure_angle)
        return tooth.cut.thickness / (2 * self.module) - math.pi / 4 - shifted


def geometry_of(cones: PairCones, cuts: tuple[Cut, Cut], cutter_radius: float | None, blade_groups: int) -> Geometry:
    return Geometry(
        pinion=_tooth(cones.pinion, cuts[0]),
        gear=_tooth(cones.gear, cuts[1]),
        module=cones.mean_normal_module,
        face_width=cones.gear.face_width,
        shaft_angle=cones.shaft_angle,
        offset=cones.offset,
        pressure_angle=(cones.drive_pressure_angle + cones.coast_pressure_angle) / 2,
        limit_pressure_angle=cones.limit_pressure_angle,
        cutter_radius=cutter_radius,
        blade_groups=blade_groups,
        hand=cones.pinion.hand,
    )


def _tooth(cones: MemberCones, cut: Cut) -> Tooth:
    return Tooth(
        cones.teeth, 2 * cones.mean_radius, cones.pitch.angle, cones.spiral_angle, cones.addendum, cones.dedendum, cut
    )
