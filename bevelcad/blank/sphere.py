"""A spherical back, as a differential's gears have."""

import cmath
import math
from dataclasses import dataclass, replace

from bevelcad.blank.ends import SHORTEST
from bevelcad.blank.head import LEDGE, Head
from bevelcad.blank.section import BACKWARD, Corner, Line
from bevelcad.errors import DesignError

_MOST_LOST = 0.05  # of the face width, on the pitch cone


@dataclass(frozen=True)
class Sphere:
    """Its centre is on the axis, at `z`."""

    z: float
    radius: float

    @property
    def centre(self) -> complex:
        return 1j * self.z

    def depth(self, point: complex) -> float:
        """How far a point lies inside it."""
        return self.radius - abs(point - self.centre)

    def at_radius(self, radius: float) -> complex:
        return complex(radius, self.z + math.sqrt(max(self.radius**2 - radius**2, 0.0)))

    def leaving(self, line: Line) -> complex:
        """Where a line from a point inside comes out."""
        near = (line.point - self.centre) / line.direction
        return line.point + line.direction * (math.sqrt(self.radius**2 - near.imag**2) - near.real)


def domed(head: Head, corners: list[Corner], seat: float, sphere: Sphere, inner: float, name: str) -> list[Corner]:
    """The corners from the front as far as the sphere, which must leave a face outside the radius `inner`."""
    cones, heel, module = head.cones, head.ends.heel, head.module
    kept = complex(*cones.pitch.point(cones.heel_distance - _MOST_LOST * cones.face_width))
    front = corners[: [corner.name for corner in corners].index("face") + 1]
    if min(sphere.depth(kept), *(sphere.depth(corner.point) - LEDGE * module for corner in front)) < 0:
        raise _too_small(head, sphere)
    if head.heel_is_cone:
        corners = [*corners, Corner(heel.at_radius(seat), "rim")]
    last = next((at for at, corner in enumerate(corners) if sphere.depth(corner.point) < 0), len(corners)) - 1
    edge = sphere.leaving(_side(corners, last))
    if abs(edge - corners[last].point) < SHORTEST * module:
        # Too short a side to keep: the one before it runs on to the sphere.
        last -= 1
        edge = sphere.leaving(_side(corners, last))
    if edge.imag < sphere.z + module:
        raise _too_small(head, sphere)
    if edge.real < inner + LEDGE * module:
        raise head.refusal(
            "back_radius",
            f"The sphere is {2 * edge.real:.2f} mm across where it starts, and the bore or hub leaves nothing of it.",
            f"Use a radius nearer the outer cone distance, {cones.heel_distance:.2f} mm, or a smaller bore or hub.",
        )
    corners = corners[: last + 1]
    turn = cmath.phase((edge - corners[last].point) / _side(corners, last - 1).direction)
    if corners[last].rounding * math.tan(turn / 2) > abs(edge - corners[last].point) - SHORTEST * module:
        corners[last] = replace(corners[last], rounding=0.0)
    return [*corners, Corner(edge, name, centre=sphere.centre)]


def _side(corners: list[Corner], index: int) -> Line:
    """The last one runs straight back."""
    point = corners[index].point
    onward = corners[index + 1].point - point if index + 1 < len(corners) else BACKWARD
    return Line(point, onward / abs(onward))


def _too_small(head: Head, sphere: Sphere) -> DesignError:
    return head.refusal(
        "back_radius",
        f"A sphere of {sphere.radius:g} mm, whose pole is {sphere.z + sphere.radius:g} mm from the crossing point, "
        "cuts into the face width.",
        f"Use a radius of at least the outer cone distance, {head.cones.heel_distance + 0.005:.2f} mm, with no "
        "mounting distance.",
    )
