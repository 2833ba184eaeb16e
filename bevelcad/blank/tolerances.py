"""The tolerances on a drawing, from the ISO 286 grades for the blank's size."""

from dataclasses import dataclass

from bevelcad.blank.sizes import round_down

# ISO 286-1: up to this size in mm, IT7 and IT9 in micrometres.
_GRADES = (
    (3, 10, 25), (6, 12, 30), (10, 15, 36), (18, 18, 43), (30, 21, 52), (50, 25, 62), (80, 30, 74), (120, 35, 87),
    (180, 40, 100), (250, 46, 115), (315, 52, 130), (400, 57, 140), (500, 63, 155), (630, 70, 175), (800, 80, 200),
    (1000, 90, 230), (1250, 105, 260), (1600, 125, 310), (2000, 150, 370), (2500, 175, 440), (3150, 210, 540),
)  # fmt: skip


@dataclass(frozen=True)
class Tolerances:
    """In mm."""

    bore_fit: str
    runout: float
    axial: float  # plus or minus
    outside: float  # minus only, so that the tips never take from the clearance


def it7_and_it9(size: float) -> tuple[int, int]:
    """In micrometres."""
    return next((row for row in _GRADES if size <= row[0]), _GRADES[-1])[1:]


def usual_tolerances(outside_diameter: float, module: float) -> Tolerances:
    """Run-out is IT7 and the others span IT9, at the outside diameter; on fine teeth, a share of the normal module."""
    fine, coarse = it7_and_it9(outside_diameter)
    span = min(coarse / 1000, max(0.01, round_down(0.05 * module, 0.002)))
    return Tolerances("H7", min(fine / 1000, span), round_down(span / 2, 0.001), span)
