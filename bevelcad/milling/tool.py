"""Ball-end mills: their shape, the sizes that shops stock, and speeds to start from."""

import math
from dataclasses import dataclass

from bevelcad.arrays import Floats
from bevelcad.design.quantities import INCH

_METRIC = (20, 16, 12, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.2, 1, 0.8, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1)
_SIXTY_FOURTHS = (48, 40, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3)
_SMALL_INCH = (0.04, 1 / 32, 0.025, 0.02, 1 / 64, 0.012, 0.01, 0.008, 0.005)
_IMPERIAL = tuple(INCH * size for size in (*(count / 64 for count in _SIXTY_FOURTHS), *_SMALL_INCH))

# Cautious figures for two carbide flutes in unhardened steel.
_CUTTING_SPEED, _CHIP_LOAD, _FLUTES, _FASTEST_SPINDLE = 80_000.0, 0.008, 2, 10_000.0  # mm/min, diameters, -, rpm


@dataclass(frozen=True)
class Stock:
    """The diameters of balls and shanks that can be bought, largest first, and the step in which lengths are stated."""

    balls: tuple[float, ...]
    shanks: tuple[float, ...]
    step: float

    def shank(self, neck: float) -> float:
        return min((size for size in self.shanks if size >= neck - 1e-9), default=neck)

    def round_up(self, length: float) -> float:
        return self.step * math.ceil(length / self.step - 1e-9)


STOCK = {"mm": Stock(_METRIC, _METRIC[:6], 0.1), "inch": Stock(_IMPERIAL, _IMPERIAL[:6], 0.254)}


@dataclass(frozen=True)
class Ball:
    """A ball and the cone that runs on from it: all the spheres between the ball and the neck's end."""

    diameter: float
    taper: float = 0.0  # between the side and the axis

    @property
    def radius(self) -> float:
        return self.diameter / 2

    def radii(self, above_centre: Floats) -> Floats:
        return self.radius + above_centre * math.sin(self.taper)

    def neck(self, length: float) -> float:
        """The diameter at a length from the tip."""
        return 2 * (self.radius / math.cos(self.taper) + (length - self.radius) * math.tan(self.taper))


@dataclass(frozen=True)
class Tool:
    """A ball with the least lengths, from its tip, that a path needs."""

    ball: Ball
    flutes: float  # only this much touches metal
    reach: float  # to where it widens into the shank
    shank: float  # the largest diameter that was checked
    stick_out: float  # to a holder of any size


def starting_spindle(diameter: float) -> float:
    """In rpm."""
    return min(_FASTEST_SPINDLE, round(_CUTTING_SPEED / (math.pi * diameter), -2))


def starting_feed(diameter: float, spindle: float) -> float:
    """In mm/min."""
    return _FLUTES * _CHIP_LOAD * diameter * spindle
