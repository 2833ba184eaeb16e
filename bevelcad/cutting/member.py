"""A finished member: its body, the settings that cut it, and the part that they leave."""

import math
from dataclasses import dataclass

import numpy as np

from bevelcad.blank.body import Body
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.slot import face_heights


@dataclass(frozen=True)
class Member:
    """The pinion or the gear."""

    name: str
    body: Body
    setups: Setups  # as the sheet prints them, but for what is left open
    part: Part
    residuals: tuple[float, float] | None = None  # of a fit: concave, convex; RMS in mm
    corrected: Setups | None = None  # to print in place of `whole_setups`, for a machine that cuts off nominal

    @property
    def whole_setups(self) -> Setups:
        """With each blade's back, and the roughing passes."""
        return self.corrected or self.part.passes.setups

    @property
    def cones(self) -> MemberCones:
        return self.part.cones

    @property
    def chordal_thickness(self) -> float:
        """Normal, at the mean point (ISO 23509), from the simulated tooth."""
        diameter, half_angle = self._normal_section
        return diameter * math.sin(half_angle)

    @property
    def chordal_addendum(self) -> float:
        diameter, half_angle = self._normal_section
        return self.cones.addendum + diameter / 2 * (1 - math.cos(half_angle)) * math.cos(self.cones.pitch.angle)

    def whole_depth(self, cone_distance: float) -> float:
        """From the face cone to the shallower blade's tip, square to the root cone."""
        cones = self.cones
        distance = cones.root.locate(cones.pitch.point(cone_distance))[0]
        feet = (np.interp(distance, wall.distances, wall.heights(wall.fillet)[:, 0]) for wall in self.part.slot)
        return float(face_heights(cones, distance) - max(feet))

    @property
    def _normal_section(self) -> tuple[float, float]:
        cones, slot = self.cones, self.part.slot
        cos = math.cos(cones.spiral_angle)
        diameter = 2 * cones.mean_radius / cos**2
        return diameter, (slot.pitch - slot.width) * cones.mean_radius * cos / diameter
