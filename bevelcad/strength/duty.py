"""What a rating needs beside the geometry: the load, and how each member is made."""

import math
from dataclasses import dataclass

from bevelcad.strength.geometry import Geometry, Tooth
from bevelcad.strength.materials import Material

Factors = dict[str, float]  # by ISO's symbols, spelled in ASCII; 1 is the pinion and 2 the gear; angles in degrees


@dataclass(frozen=True)
class Duty:
    torque: float  # N m, at the pinion
    speed: float  # rpm, of the pinion
    hours: float
    life_factor: float | None  # ZNT and YNT, in place of the hours
    application_factor: float
    mounting_factor: float
    oil_viscosity: float  # mm²/s at 40 °C
    temperature: float  # °C

    def cycles(self, geometry: Geometry, tooth: Tooth) -> float:
        return 60 * self.hours * self.speed * geometry.pinion.count / tooth.count

    def pitch_line_speed(self, geometry: Geometry, tooth: Tooth) -> float:
        """In m/s, at the mean point."""
        return math.pi * tooth.diameter * self.speed * geometry.pinion.count / tooth.count / 60_000


@dataclass(frozen=True)
class Make:
    """A member's material, its limits at this duty in MPa, and its finish in µm."""

    material: Material
    contact_limit: float | None  # None where no figure is known, as for printed flanks
    root_limit: float
    pitch_deviation: float
    flank_roughness: float
    root_roughness: float


Makes = tuple[Make, Make]


def graded_pitch_deviation(geometry: Geometry, tooth: Tooth, grade: int) -> float:
    """The single pitch deviation in µm that an accuracy grade of ISO 17485 allows."""
    return (0.003 * tooth.diameter + 0.3 * geometry.module + 5) * math.sqrt(2) ** (grade - 4)
