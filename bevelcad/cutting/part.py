"""A cut part: its turned contour with the slot in it, and what can be measured on its teeth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.blank.contour import Contour
from bevelcad.cutting.feet import Feet
from bevelcad.cutting.passes import Passes, passes_of
from bevelcad.cutting.slot import Slot, face_heights
from bevelcad.cutting.wall import Wall


@dataclass(frozen=True)
class Part:
    """Arrays hold one value for each section of the slot. Widths are normal to the tooth's length."""

    contour: Contour
    slot: Slot

    @property
    def cones(self) -> MemberCones:
        return self.slot.cones

    @cached_property
    def passes(self) -> Passes:
        """Whole blades, roughing passes and the root that they leave. What the set-ups leave open is chosen."""
        return passes_of(self.slot, self.contour)

    @cached_property
    def tip_heights(self) -> Floats:
        """The blank's greatest height above the root cone; -inf where a section misses the blank."""
        distance, height = self.cones.root.locate(self.contour.polygon())
        with np.errstate(all="ignore"):
            share = (self.slot.distances[:, None] - distance) / (np.roll(distance, -1) - distance)
            crossing = height + share * (np.roll(height, -1) - height)
        return np.asarray(np.where((share >= 0) & (share <= 1), crossing, -np.inf).max(1))

    def slot_widths(self, heights: Floats) -> Floats:
        """The slot's width at heights (sections, n) above the root cone."""
        low, high = (wall.angles(heights) for wall in self.slot.low_to_high)
        return (high - low) * self._normal_radii(heights)

    def thicknesses(self, heights: Floats) -> Floats:
        """The tooth's thickness at heights (sections, n) above the root cone."""
        return self.slot.pitch * self._normal_radii(heights) - self.slot_widths(heights)

    @cached_property
    def top_lands(self) -> Floats:
        """The tooth's thickness on the blank's surface; NaN where a section holds no flank."""
        tips = np.minimum(Part(self.contour.head, self.slot).tip_heights, face_heights(self.cones, self.slot.distances))
        has_flank = tips > np.maximum(*(wall.form_height(self.slot.distances) for wall in self.slot))
        return np.where(has_flank, self.thicknesses(np.maximum(tips, 0)[:, None])[:, 0], np.nan)

    @cached_property
    def least_thickness(self) -> float:
        """Of the whole tooth: its narrowest top land, or a neck that undercut leaves."""
        heights = np.maximum(self.tip_heights, 0)[:, None] * np.linspace(0.1, 1, 10)
        within = self.inside(self.cones.root.point(self.slot.distances[:, None], heights))
        return float(np.nanmin(np.append(self.top_lands, self.thicknesses(heights)[within])))

    @cached_property
    def root_lands(self) -> Floats:
        """The flat between the fillets, negative where they overlap; NaN where a section misses the blank."""
        low, high = (wall.fillet.angle[:, 0] for wall in self.slot.low_to_high)
        widths = (high - low) * self._normal_radii(np.zeros((len(low), 1)))[:, 0]
        cuts = np.any([self.inside(wall.fillet.section[:, 0]) for wall in self.slot], 0)
        # The blank's ends lie between two sections.
        return np.where(np.convolve(cuts, [1, 1, 1], "same") > 0, widths, np.nan)

    @cached_property
    def feet(self) -> Feet:
        return Feet(np.array([wall.fillet.section[:, 0] for wall in self.slot]), self.cones.root, self.contour)

    @property
    def root_stray(self) -> float:
        return self.feet.stray

    def inside(self, section: Floats) -> Flags:
        return self.contour.distance(section) < 0

    def roll_range(self, wall: Wall) -> tuple[float, float]:
        """The cradle's roll from the first touch of the finished wall to the last."""
        sections = np.concatenate([wall.fillet.section, wall.flank.section], 1)
        rolls = np.concatenate([wall.fillet_touch[2], wall.flank_touch[2]], 1)
        # The tooth's border lies between grid points, so their neighbours count too.
        needed = rolls[sliding_window_view(np.pad(self.inside(sections), 1), (3, 3)).any((-2, -1))]
        return float(needed.min()), float(needed.max())

    def _normal_radii(self, heights: Floats) -> Floats:
        """Radius times the cosine of the local spiral angle: turns an angle into a normal width."""
        radius = self.cones.root.point(self.slot.distances[:, None], heights)[..., 0]
        return np.asarray(radius / np.hypot(1, radius * self._winding))

    @cached_property
    def _winding(self) -> Floats:
        """How fast the slot's middle turns about the axis along the root cone: (sections, 1)."""
        level = np.full((len(self.slot.distances), 1), self.cones.dedendum)
        middle = sum(wall.angles(level) for wall in self.slot) / 2
        return np.asarray(np.gradient(middle, self.slot.distances, axis=0, edge_order=2))
