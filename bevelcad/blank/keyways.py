"""Parallel keys: DIN 6885-1 and ANSI B17.1."""

import math
from dataclasses import dataclass
from typing import Literal

from bevelcad.blank.tolerances import it7_and_it9
from bevelcad.design.quantities import INCH

Standard = Literal["din", "ansi"]

# DIN 6885-1: up to this shaft diameter, the key's width and the hub's keyway depth t2.
_DIN = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3), (38, 10, 3.3), (44, 12, 3.3),
    (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9), (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4),
    (130, 32, 7.4), (150, 36, 8.4), (170, 40, 9.4), (200, 45, 10.4), (230, 50, 11.4), (260, 56, 12.4),
    (290, 63, 12.4), (330, 70, 14.4), (380, 80, 15.4), (440, 90, 17.4), (500, 100, 19.5),
)  # fmt: skip
# ANSI B17.1: up to this shaft diameter, the side of the square key; in inches.
_ANSI = (
    (7 / 16, 3 / 32), (9 / 16, 1 / 8), (7 / 8, 3 / 16), (1.25, 1 / 4), (1.375, 5 / 16), (1.75, 3 / 8), (2.25, 1 / 2),
    (2.75, 5 / 8), (3.25, 3 / 4), (3.75, 7 / 8), (4.5, 1.0),
)  # fmt: skip
_TYPED = 0.006  # mm: an inch size that was typed to two decimals of a millimetre is still that size

BORES: dict[Standard, tuple[float, float]] = {"din": (6, 500), "ansi": (5 / 16 * INCH + _TYPED, 4.5 * INCH)}
RANGES: dict[Standard, str] = {
    "din": "DIN 6885 has keys for bores of 6 to 500 mm",
    "ansi": "The table of ANSI B17.1 has keys for bores over 5/16 in (7.94 mm) and up to 4 1/2 in (114.3 mm)",
}


@dataclass(frozen=True)
class Keyway:
    """Through the whole bore, towards +X. Its floor lies `depth` beyond the bore's radius."""

    width: float
    depth: float
    standard: Standard = "din"  # whose tolerances it has

    @property
    def width_limits(self) -> tuple[float, float]:
        """The lower and the upper deviation: JS9, or ANSI's class 1."""
        if self.standard == "ansi":
            return 0.0, (0.002 if self.width <= INCH / 2 + _TYPED else 0.003) * INCH
        half = it7_and_it9(self.width)[1] / 2000  # JS9 spreads IT9 evenly
        return -half, half

    @property
    def depth_tolerance(self) -> float:
        """Plus only, so that the key never bears on the floor."""
        if self.standard == "ansi":
            return 0.01 * INCH
        return 0.1 if self.width <= 6 else 0.2 if self.width <= 32 else 0.3


def standard_keyway(standard: Standard, bore: float) -> Keyway | None:
    """None for a bore outside the standard's table. A bore on a limit takes the smaller key."""
    if bore < BORES[standard][0]:
        return None
    if standard == "din":
        return next((Keyway(float(width), depth) for most, width, depth in _DIN if bore <= most), None)
    width = next((side * INCH for most, side in _ANSI if bore <= most * INCH + _TYPED), None)
    if width is None:
        return None
    # Half the key's height is taken at the keyway's side, with 0.005 in of clearance, and printed to 0.001 in.
    floor = round(((bore + math.sqrt(bore**2 - width**2) + width) / 2) / INCH + 0.005, 3) * INCH
    return Keyway(round(width, 9), round(floor - bore, 9), "ansi")
