"""What a measurement says of a member's flanks, in mm and radians. Positive is excess material."""

from dataclasses import dataclass

from bevelcad.arrays import Floats


@dataclass(frozen=True)
class Outlier:
    """A point that was left out."""

    line: int  # of the file
    flank: str
    distance: float  # from the surface through the others; NaN where there is no flank


@dataclass(frozen=True)
class FlankDeviations:
    """From the design's flank, which is turned until its middle point has none."""

    grid: Floats  # (columns, rows), from toe and root
    spiral_angle: float
    pressure_angle: float


@dataclass(frozen=True)
class Inspection:
    member: str
    concave: FlankDeviations
    convex: FlankDeviations
    thickness: float  # normal, at the grid's middle point; positive is a thick tooth
    points: int  # that were used
    outliers: tuple[Outlier, ...]
    remainder: float  # RMS distance of those points from the fitted flanks
    scatter: float  # the part of that which no smooth surface would follow
    spacing: float  # the spread between the slots that were measured, normal to the flank
