"""The bolt holes of a ring gear, through or blind."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bevelcad.blank.contour import Contour
from bevelcad.blank.cuts import Cut, Z
from bevelcad.blank.head import WALL, Head
from bevelcad.blank.sizes import round_down, round_to, step_within
from bevelcad.design.threads import METRIC

# ISO 273, medium series: clearance holes for M1 to M48.
_CLEARANCE_HOLES = (1.2, 1.8, 2.4, 2.9, 3.4, 4.5, 5.5, 6.6, 9, 11, 13.5, 17.5, 22, 26, 33, 39, 45, 52)


@dataclass(frozen=True)
class Bolts:
    """Equally spaced holes, parallel to the axis, the first at +X."""

    count: int
    diameter: float
    circle_diameter: float
    depth: float | None = None  # of blind holes, whose floors are flat

    @property
    def radii(self) -> tuple[float, float]:
        """Between which the holes lie."""
        return (self.circle_diameter - self.diameter) / 2, (self.circle_diameter + self.diameter) / 2

    def floor(self, contour: Contour) -> float:
        """The z at which blind holes end. Beside a hub they start from the back face."""
        return contour.metal_at(self.circle_diameter / 2)[-1][1] - (self.depth or 0.0)

    def cuts(self, contour: Contour, through: tuple[float, float]) -> list[Cut]:
        span = through if self.depth is None else (self.floor(contour), through[1])
        centres = (cmath.rect(self.circle_diameter / 2, math.tau * index / self.count) for index in range(self.count))
        return [Cut.hole(Z, span, centre, self.diameter) for centre in centres]


def check_bolts(head: Head, bolts: Bolts, walls: Sequence[float], outer: float) -> None:
    """The holes must lie between two neighbours among the radii `walls`, the bore's first, and `outer`."""
    wall = WALL * head.module
    count, hole, circle = bolts.count, bolts.diameter, bolts.circle_diameter
    radii = [*sorted(radius for radius in walls if walls[0] <= radius < outer), outer]
    bands = [(2 * (low + wall) + hole, 2 * (high - wall) - hole) for low, high in pairwise(radii)]
    if not any(low <= circle <= high for low, high in bands):
        beyond = "go through the root of the teeth" if bolts.depth is None else "run off the back"
        fault = beyond if circle > 2 * (outer - wall) - hole else "break into the bore, keyway or hub"
        roomy = [(low, high) for low, high in bands if low < high - 0.02]
        raise head.refusal(
            "bolts",
            f"Holes of {hole:g} mm on a circle of {circle:g} mm {fault}.",
            f"Use a circle from {roomy[-1][0] + 0.005:.2f} to {roomy[-1][1] - 0.005:.2f} mm."
            if roomy
            else "Use smaller holes, or a smaller bore or hub.",
        )
    if count > 1 and circle * math.sin(math.pi / count) < hole + wall:
        raise head.refusal(
            "bolts",
            f"{count} holes of {hole:g} mm run into each other on a circle of {circle:g} mm.",
            f"Use at most {max(1, int(math.pi / math.asin(min(1, (hole + wall) / circle))))} of them, or smaller ones.",
        )


def usual_bolts(head: Head, count: int, inner: float, outer: float, depth: float | None) -> Bolts:
    """Midway between two radii, with room for the bolts' heads. Blind holes are for tapping."""
    room = min(outer - inner, (outer + inner) * math.sin(math.pi / max(count, 2))) / 2
    sizes = _CLEARANCE_HOLES if depth is None else [thread.tap_drill for thread in METRIC]
    fitting = [hole for hole in sizes if hole <= room]
    if not fitting:
        raise head.refusal(
            "bolts",
            f"There is no room for {count} bolts between diameters of {2 * inner:.2f} and {2 * outer:.2f} mm.",
            "Use fewer, a smaller bore or hub, or give [count, hole diameter, circle diameter].",
        )
    hole = max((hole for hole in fitting if hole <= 2 * head.module), default=fitting[0])
    return Bolts(count, float(hole), round_to(outer + inner, step_within(hole / 2)), depth)


def metal_over(head: Head, contour: Contour, bolts: Bolts) -> float:
    """Along the axis, from the floor of blind holes to the root or the front."""
    radii = np.linspace(*bolts.radii, 9)
    fronts = np.array([contour.metal_at(radius)[-1][0] for radius in radii])
    root = head.cones.root
    # Inside the toe there are no slots, unless the metal there stands above the root cone.
    return bolts.floor(contour) - float(np.maximum(fronts, radii / math.tan(root.angle) - root.apex).max())


def check_depth(head: Head, contour: Contour, bolts: Bolts) -> None:
    assert bolts.depth is not None
    spare = metal_over(head, contour, bolts) - 2 * WALL * head.module
    if spare < 0:
        most = round_down(bolts.depth + spare, 0.01)
        raise head.refusal(
            "bolt_depth",
            f"Holes {bolts.depth:g} mm deep on a circle of {bolts.circle_diameter:g} mm break into the teeth or "
            "come out at the front.",
            f"Use {most:g} mm or less, or a longer mounting distance."
            if most > 0
            else "Use a smaller circle, or a longer mounting distance.",
        )
