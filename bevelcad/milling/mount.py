"""The work on the mill: from the part's frame to the machine's, and how high the blank stands there.

The machine's zero lies on the work's axis, in the mounting face. That axis points along (cos tilt, 0, sin tilt) towards
the teeth. A positive A turns the tool about it, so the tool stands over the part's polar angle -A.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter

from bevelcad.arrays import Floats
from bevelcad.blank.contour import Contour

_MOST_CELLS = 300  # along one side of the map of the blank's heights


@dataclass(frozen=True)
class Mount:
    """With three axes the tilt is a right angle, and the work never turns."""

    axes: int
    tilt: float
    mounting_distance: float

    @property
    def upright(self) -> bool:
        """Whether turning the work leaves the tool's direction in it as it is."""
        return math.isclose(self.tilt, math.pi / 2)

    def tool_axes(self, turns: Floats) -> Floats:
        """The direction from the tool's tip to the spindle, in the part frame."""
        sin, cos = math.sin(self.tilt), math.cos(self.tilt)
        return np.stack([cos * np.cos(turns), -cos * np.sin(turns), np.full_like(turns, -sin)], -1)

    def to_machine(self, points: Floats, turns: Floats) -> Floats:
        flat = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * turns)
        sin, cos, axial = math.sin(self.tilt), math.cos(self.tilt), self.mounting_distance - points[..., 2]
        return np.stack([axial * cos - flat.real * sin, flat.imag, axial * sin + flat.real * cos], -1)

    def to_part(self, points: Floats, turns: Floats) -> Floats:
        sin, cos = math.sin(self.tilt), math.cos(self.tilt)
        x, y, z = np.moveaxis(points, -1, 0)
        flat = (z * cos - x * sin + 1j * y) * np.exp(-1j * turns)
        return np.stack([flat.real, flat.imag, self.mounting_distance - x * cos - z * sin], -1)

    def summit(self, contour: Contour) -> float:
        """The blank's greatest Z, shaft included."""
        radius, z = contour.polygon().T
        return float(((self.mounting_distance - z) * math.sin(self.tilt) + radius * math.cos(self.tilt)).max())

    def cover(self, contour: Contour, points: Floats, radius: float, cell: float) -> Callable[[Floats], Floats]:
        """The blank's greatest Z within `radius` of an upright line, for lines within the bounds of `points`.

        The blank looks the same at any A, so one map serves. It gives -inf beside the blank.
        """
        low, high = points[:, :2].min(0) - 1.5 * radius, points[:, :2].max(0) + 1.5 * radius
        cell = max(cell, radius / 12, float((high - low).max()) / _MOST_CELLS)
        x, y = np.meshgrid(
            *(np.arange(a, b + 2 * cell, cell) for a, b in zip(low - cell, high, strict=True)), indexing="ij"
        )
        cells = radius / cell + 1.5  # both the line and the blank's highest point may lie between grid points
        offsets = np.arange(-math.ceil(cells), math.ceil(cells) + 1)
        disc = np.hypot(offsets[:, None], offsets) <= cells
        heights = maximum_filter(self._tops(contour, x, y), footprint=disc, mode="nearest")
        return lambda at: heights[tuple(np.rint((at[:, :2] - low) / cell + 1).astype(int).T)]

    def _tops(self, contour: Contour, x: Floats, y: Floats) -> Floats:
        """Where upright lines leave the blank, which is a stack of cones."""
        sin, cos = math.sin(self.tilt), math.cos(self.tilt)
        corners = contour.polygon(8) * [1, -1] + [0, self.mounting_distance]
        tops = np.full_like(x, -np.inf)
        for start, run in zip(corners, np.roll(corners, -1, 0) - corners, strict=True):
            # The point at a share of the run lies under the line if (axial cos - x)² = (radius² - y²) sin².
            ahead = start[1] * cos - x
            a = (run[1] * cos) ** 2 - (run[0] * sin) ** 2
            b = ahead * run[1] * cos - start[0] * run[0] * sin**2
            c = ahead**2 - (start[0] ** 2 - y**2) * sin**2
            with np.errstate(all="ignore"):
                q = -b - np.copysign(np.sqrt(b * b - a * c + 1e-12 * b * b), b)
                for share in (q / a, c / q):
                    radius, axial = start[0] + share * run[0], start[1] + share * run[1]
                    across = (axial * cos - x) / sin if sin > 0.01 else np.sqrt(radius**2 - y**2)
                    found = (share >= 0) & (share <= 1)
                    tops = np.fmax(tops, np.where(found, axial * sin + across * cos, -np.inf))
        return tops
