"""A finished member: its body, the settings that cut it, and the part that they leave."""

import math
from dataclasses import dataclass

from bevelcad.blank.body import Body
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups


@dataclass(frozen=True)
class Member:
    """The pinion or the gear."""

    name: str
    body: Body
    setups: Setups  # as the sheet prints them
    part: Part
    residuals: tuple[float, float] | None = None  # of a fit: concave, convex; RMS in mm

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

    @property
    def _normal_section(self) -> tuple[float, float]:
        cones, slot = self.cones, self.part.slot
        cos = math.cos(cones.spiral_angle)
        diameter = 2 * cones.mean_radius / cos**2
        return diameter, (slot.pitch - slot.width) * cones.mean_radius * cos / diameter
