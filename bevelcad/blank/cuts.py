"""What is drilled, broached or slotted into a turned body. Solids, meshes and drawings all read these."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats

X, Y, Z = 0, 1, 2
_FACET = math.radians(3)


@dataclass(frozen=True)
class Cut:
    """A convex outline, swept over `span` along one axis of the part frame.

    The outline lies in the plane of the next two axes in turn: x + i y, y + i z or z + i x. It runs anticlockwise, and
    each corner comes with the angle that the side from it sweeps about `centre`.
    """

    axis: int
    span: tuple[float, float]
    outline: tuple[tuple[complex, float], ...]
    centre: complex = 0j

    @classmethod
    def hole(cls, axis: int, span: tuple[float, float], centre: complex, diameter: float) -> "Cut":
        return cls(axis, span, ((centre + diameter / 2, math.tau),), centre)

    def turned(self, corner: complex, angle: float) -> complex:
        return self.centre + (corner - self.centre) * cmath.exp(1j * angle)

    def polygon(self) -> list[complex]:
        counts = [max(1, math.ceil(sweep / _FACET - 1e-9)) for _, sweep in self.outline]
        sides = zip(self.outline, counts, strict=True)
        return [self.turned(corner, sweep * at / count) for (corner, sweep), count in sides for at in range(count)]

    def placed(self, point: complex, along: float) -> Floats:
        """A point of the outline, in the part frame."""
        return np.roll([along, point.real, point.imag], self.axis)
