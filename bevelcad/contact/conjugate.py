"""Rolling one member's flank into its mate's frame by the law of gearing."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real, paired, sin_cos
from bevelcad.blank.cones import PairCones
from bevelcad.blank.placement import pinion_frame
from bevelcad.cutting.machine import Cut


@dataclass(frozen=True)
class Misalignment:
    """Errors of assembly, in mm and radians. An axial error is positive towards the member's back."""

    pinion_axial: float = 0.0
    gear_axial: float = 0.0
    offset: float = 0.0
    shaft_angle: float = 0.0


ALIGNED = Misalignment()
ERRORS = tuple(field.name for field in fields(Misalignment))


class Conjugate(NamedTuple):
    """The mate's flank that would mesh exactly, and how far this member has turned when each point touches."""

    flank: Cut
    turn: Floats


@dataclass(frozen=True)
class Mate:
    """Where the mate stands in a member's frame. It turns by `-ratio` for each turn of the member."""

    rotation: Floats
    origin: Floats
    ratio: float
    azimuth: float  # about where, round this member, the two mesh; the mate's is pi less

    def seen_by_mate(self, radius: Real, z: Real, azimuth: Real) -> tuple[Floats, Floats]:
        """Section (..., 2) and azimuth, in the mate's frame at rest, of points in this member's frame at rest."""
        sin, cos = sin_cos(azimuth)
        return self._seen(radius * cos, radius * sin, z)

    def _seen(self, x: Real, y: Real, z: Real) -> tuple[Floats, Floats]:
        x, y, z = self._turned(x - self.origin[0], y - self.origin[1], z - self.origin[2])
        return paired(np.sqrt(x * x + y * y), z), _near(np.arctan2(y, x), np.pi - self.azimuth)

    def _turned(self, x: Real, y: Real, z: Real) -> list[Floats]:
        return [x * along_x + y * along_y + z * along_z for along_x, along_y, along_z in self.rotation.T]

    def conjugate(self, flank: Cut) -> Conjugate:
        """NaN marks a point that never touches."""
        radial, tangential, axial = flank.normal
        axis = self.rotation[:, 2]
        arm = self.origin[[1, 2, 0]] * axis[[2, 0, 1]] - self.origin[[2, 0, 1]] * axis[[1, 2, 0]]
        moment = -flank.z * tangential + 1j * (flank.z * radial - flank.radius * axial)
        swing = self.ratio * (
            complex(axis[0], -axis[1]) * moment + complex(arm[0], -arm[1]) * (radial + 1j * tangential)
        )
        steady = flank.radius * tangential * (1 + self.ratio * axis[2]) + self.ratio * arm[2] * axial
        with np.errstate(invalid="ignore"):
            # Of the two roots, this is the one at which the flank faces its mate.
            azimuth = _near(np.arccos(-steady / np.abs(swing)) - np.angle(swing), self.azimuth)
        sin, cos = sin_cos(azimuth)
        section, mate_azimuth = self._seen(flank.radius * cos, flank.radius * sin, flank.z)
        x, y, z = self._turned(tangential * sin - radial * cos, -radial * sin - tangential * cos, -axial)
        sin, cos = sin_cos(mate_azimuth)
        turn = azimuth - flank.angle
        angle, normal = mate_azimuth + self.ratio * turn, (x * cos + y * sin, y * cos - x * sin, z)
        return Conjugate(Cut(section[..., 0], section[..., 1], angle, normal, 0 * turn), turn)


def mates(cones: PairCones, error: Misalignment = ALIGNED) -> tuple[Mate, Mate]:
    """The gear as the pinion sees it, and the pinion as the gear sees it."""
    offset = -cones.pinion.hand * (cones.offset + error.offset)
    rotation, origin = pinion_frame(cones.shaft_angle + error.shaft_angle, offset)
    origin = origin + error.pinion_axial * rotation[:, 2] - [0, 0, error.gear_axial]
    ratio = cones.pinion.teeth / cones.gear.teeth
    return Mate(rotation.T, -origin @ rotation, ratio, np.pi), Mate(rotation, origin, 1 / ratio, 0.0)


def _near(angle: Floats, centre: float) -> Floats:
    return angle - 2 * np.pi * np.floor((angle - centre) / (2 * np.pi) + 0.5)
