"""What is taken on a sheet, so that each label can go where it hides least. Points are x + i y, in mm on paper."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bevelcad.arrays import Floats

Points = NDArray[np.complex128]
# The cost of covering a square millimetre of each.
LINE, METAL, LETTERING = 20.0, 10.0, 100_000.0


@dataclass(frozen=True)
class Box:
    """An upright rectangle."""

    centre: complex
    width: float
    height: float

    @classmethod
    def between(cls, low: complex, high: complex) -> "Box":
        return cls((low + high) / 2, (high - low).real, (high - low).imag)

    @property
    def low(self) -> complex:
        return self.centre - complex(self.width, self.height) / 2

    @property
    def high(self) -> complex:
        return self.centre + complex(self.width, self.height) / 2

    @property
    def corners(self) -> list[complex]:
        return [self.low, complex(self.high.real, self.low.imag), self.high, complex(self.low.real, self.high.imag)]


def points_along(path: Sequence[complex] | Points, spacing: float = 0.7) -> Points:
    """Evenly spaced points of a polyline, from end to end."""
    corners = np.asarray(path, dtype=complex)
    distance = np.concatenate([[0], np.cumsum(np.abs(np.diff(corners)))])
    return np.asarray(np.interp(np.linspace(0, distance[-1], 2 + int(distance[-1] / spacing)), distance, corners))


class Space:
    """A grid of millimetre squares over a sheet, in which all but `free` is taken from the start."""

    def __init__(self, sheet: complex, free: Box) -> None:
        self._cost = np.full((int(sheet.real), int(sheet.imag)), LETTERING)
        self._cost[self._squares(free)] = 0

    def take_box(self, box: Box, cost: float = LETTERING) -> None:
        self._cost[self._squares(box)] = cost

    def take_points(self, points: Points, cost: float) -> None:
        squares = self._under(points)
        self._cost[squares] = np.maximum(self._cost[squares], cost)

    def take_line(self, path: Sequence[complex] | Points, cost: float = LINE) -> None:
        self.take_points(points_along(path), cost)

    def cost(self, box: Box, paths: Iterable[Sequence[complex] | Points] = ()) -> float:
        """Of a label in `box` and the lines that lead to it. A line across lettering is bad, but not as bad."""
        if min(box.low.real, box.low.imag) < 0 or (np.array([box.high.real, box.high.imag]) > self._cost.shape).any():
            return math.inf
        crossed = (np.minimum(self.costs(points_along(path, 1.0)), 2000).sum() / 4 for path in paths)
        return float(self._cost[self._squares(box)].sum() + sum(crossed))

    def costs(self, points: Points) -> Floats:
        return np.asarray(self._cost[self._under(points)])

    def _under(self, points: Points) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        columns, rows = self._cost.shape
        return points.real.astype(int).clip(0, columns - 1), points.imag.astype(int).clip(0, rows - 1)

    @staticmethod
    def _squares(box: Box) -> tuple[slice, slice]:
        low, high = box.low, box.high
        return slice(max(0, int(low.real)), math.ceil(high.real)), slice(max(0, int(low.imag)), math.ceil(high.imag))
