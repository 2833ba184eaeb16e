"""Where the two blades' tips run along a slot, measured from the root cone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Floats, paired
from bevelcad.blank.cones import Cone
from bevelcad.blank.contour import Contour


@dataclass(frozen=True)
class Feet:
    sections: Floats  # (walls, sections, 2): radius and z of the concave and the convex fillet's foot
    root: Cone
    contour: Contour

    @cached_property
    def lines(self) -> list[tuple[Floats, Floats]]:
        """Distance and height of each foot where it lies in the blank's head."""
        count, head = self.sections.shape[1], self.contour.head
        # A bowed root strays most at the blank's ends, which lie between two sections.
        places = np.linspace(0, count - 1, 8 * count)
        fine = (paired(*(np.interp(places, np.arange(count), values) for values in feet.T)) for feet in self.sections)
        return [self.root.locate(feet[head.distance(feet) < 0]) for feet in fine]

    @property
    def stray(self) -> float:
        """How far the root strays from the root cone at worst, positive if it is too shallow."""
        heights = np.concatenate([heights for _, heights in self.lines])
        return float(heights[np.abs(heights).argmax()])

    def heights(self, distances: Floats) -> Floats:
        """Of each foot, at its own row of distances."""
        rows = zip(distances, *self.root.locate(self.sections), strict=True)
        return np.array([np.interp(*row) for row in rows])
