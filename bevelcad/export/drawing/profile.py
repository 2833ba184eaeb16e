"""A blank as a lathe sees it: a point is Z + i radius, with Z from the mounting face towards the teeth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.blank.body import Body
from bevelcad.blank.cones import MemberCones
from bevelcad.blank.contour import Point, Segment
from bevelcad.blank.section import Line
from bevelcad.export.drawing.space import Points


@dataclass(frozen=True)
class Profile:
    """The upper half of the section that a drawing shows, in real mm."""

    body: Body
    cones: MemberCones

    def place(self, point: Point) -> complex:
        """From (radius, z) in the part frame."""
        return complex(self.body.mounting_distance - point[1], point[0])

    def ends(self, segment: Segment) -> tuple[complex, complex]:
        return self.place(segment.start), self.place(segment.end)

    def first(self, *names: str) -> Segment | None:
        """The first of these surfaces that the blank has, as it is before any chamfer."""
        return next(filter(None, map(self.body.sharp.named, names)), None)

    def surface(self, *names: str) -> Segment:
        segment = self.first(*names)
        assert segment is not None
        return segment

    @property
    def segments(self) -> list[Segment]:
        """Those that are turned."""
        return [segment for segment in self.body.contour.segments if not segment.on_axis]

    @property
    def seat(self) -> complex:
        """Whence lengths run: the outer edge of the mounting face, or the pole of a spherical one."""
        face = self.surface("mounting")
        return 0j if face.centre else self.place(face.start)

    @cached_property
    def polygon(self) -> Points:
        return np.array([self.place(point) for point in self.body.contour.polygon(24).tolist()])

    @property
    def crossing(self) -> complex:
        return self.place((0.0, 0.0))

    @property
    def crown(self) -> complex:
        """The face cone's outer corner, as it would be without its rounding."""
        return self.place((self.body.outside_diameter / 2, self.body.crown_to_crossing))

    @property
    def nose(self) -> complex:
        """The face cone's inner corner, as it would be without its rounding."""
        toe = self.surface("toe")
        if toe.start[1] != toe.end[1]:
            return self.place(self.surface("face").start)
        return self.place((Line.of(self.cones.face).at_z(toe.end[1]).real, toe.end[1]))
