"""Tooth forces at the mean point, from the nominal torque and without friction; and a rough efficiency."""

import math
from dataclasses import dataclass

from bevelcad.strength.duty import Makes
from bevelcad.strength.geometry import Flank, Geometry, Tooth
from bevelcad.strength.virtual import VirtualPair

_OILED, _PLASTIC_ON_METAL = 0.05, 0.2  # coefficients of friction


@dataclass(frozen=True)
class Forces:
    """On one member, in N. A positive axial or radial force pushes it out of mesh: to its back, or to its axis."""

    tangential: float
    axial: float
    radial: float


def normal_force(geometry: Geometry, flank: Flank, torque: float) -> float:
    pinion = geometry.pinion
    share = math.cos(geometry.generated_pressure_angle(flank)) * math.cos(pinion.spiral_angle)
    return 2000 * torque / (pinion.diameter * share)


def tooth_forces(geometry: Geometry, flank: Flank, torque: float) -> tuple[Forces, Forces]:
    """On the pinion and on the gear."""
    normal, pressure = normal_force(geometry, flank, torque), geometry.generated_pressure_angle(flank)

    def on(tooth: Tooth, concave: bool) -> Forces:
        separating, across = normal * math.sin(pressure), normal * math.cos(pressure)
        to_heel = (1 if concave else -1) * across * math.sin(tooth.spiral_angle)
        sin, cos = math.sin(tooth.pitch_angle), math.cos(tooth.pitch_angle)
        return Forces(
            across * math.cos(tooth.spiral_angle), separating * sin + to_heel * cos, separating * cos - to_heel * sin
        )

    return on(geometry.pinion, flank == "drive"), on(geometry.gear, flank == "coast")


def pinion_rotation(hand: int, flank: Flank) -> str:
    """How a driving pinion of this hand (+1 right) turns to load this flank, seen from its back."""
    return "clockwise" if (hand < 0) == (flank == "drive") else "anticlockwise"


def friction(makes: Makes) -> float:
    """Metals run in oil and plastics dry. The plastics' figures are those of C. Fernandes' GEARpie."""
    plastics = [make.material.dry_friction for make in makes if make.material.plastic]
    return (_OILED, _PLASTIC_ON_METAL, max(plastics, default=0.0))[len(plastics)]


def loss_factor(virtual: VirtualPair) -> float:
    """Ohlendorf's, for sliding up the profile."""
    teeth = sum(1 / gear.teeth for gear in virtual.gears)
    paths = sum((gear.path / virtual.base_pitch) ** 2 for gear in virtual.gears)
    return math.pi * teeth * (1 - virtual.profile_ratio + paths) / math.cos(virtual.base_helix_angle)


def efficiency(geometry: Geometry, virtual: VirtualPair, flank: Flank, coefficient: float) -> float:
    """Of the mesh alone, with the pinion driving: the losses of sliding along the tooth and up the profile."""
    normal = coefficient / math.cos(geometry.generated_pressure_angle(flank))
    lesser, greater = sorted(1 + normal * math.tan(tooth.spiral_angle) for tooth in geometry.members)
    return max(0.0, lesser / greater - coefficient * loss_factor(virtual))
