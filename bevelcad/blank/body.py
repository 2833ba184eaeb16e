"""A member's body: the turned contour and the holes in it."""

import math
from dataclasses import dataclass

from bevelcad.blank.contour import Contour
from bevelcad.blank.head import Head
from bevelcad.blank.holes import Bolts, Keyway, reach
from bevelcad.blank.outline import Shaft, outline
from bevelcad.blank.section import Line, along, height
from bevelcad.errors import DesignError, Notice


@dataclass(frozen=True)
class Body:
    """One member's blank. `ends` holds Paulins' figures by symbol, and nothing for complementary ends.

    The contour's segments, where the body has them, in order: recess, toe, toe_ring, face, heel_ring, heel (with
    a rounding before or after the face), rim or back and hub, mounting, shaft_1, shoulder_1, ... shaft_end, and
    bore or axis.
    """

    contour: Contour
    ends: dict[str, float]
    outside_diameter: float
    crown_to_crossing: float  # to the sharp corner, where the crown is rounded
    mounting_distance: float
    bore: float  # 0 for none
    hub_diameter: float | None
    keyway: Keyway | None
    bolts: Bolts | None
    warnings: tuple[Notice, ...]

    @property
    def total_length(self) -> float:
        """Along the axis, from the foremost point to the mounting face: without a shaft."""
        return self.mounting_distance - self.contour.least_z

    @property
    def keyway_sizes(self) -> dict[str, float] | None:
        """Its width, and its floor from the far side of the bore."""
        return {"width": self.keyway.width, "floor": round(self.bore + self.keyway.depth, 9)} if self.keyway else None

    @property
    def bolt_sizes(self) -> dict[str, float] | None:
        bolts = self.bolts
        return {"count": bolts.count, "diameter": bolts.diameter, "circle": bolts.circle_diameter} if bolts else None

    @property
    def hole_span(self) -> tuple[float, float]:
        """From before the body to behind it, along z: what a through hole's tool covers."""
        heights = self.contour.polygon()[:, 1]
        return float(heights.min()) - 1, float(heights.max()) + 1


def turned_body(head: Head, bore: float, keyway: Keyway | None, shaft: Shaft, mounting: float) -> Body:
    contour = outline(head, bore, reach(bore, keyway), shaft, mounting)
    crown, figures = _crown(head, mounting)
    return Body(
        contour=contour,
        ends=figures,
        outside_diameter=2 * max(crown.real, head.ends.corners[0].point.real),
        crown_to_crossing=crown.imag,
        mounting_distance=mounting,
        bore=bore,
        hub_diameter=head.hub_diameter,
        keyway=keyway,
        bolts=None,
        warnings=_thin_rims(head, contour, mounting, bore, keyway),
    )


def _crown(head: Head, mounting: float) -> tuple[complex, dict[str, float]]:
    """The face cone's outer corner and Paulins' figures, where a near mounting face may have cut both short."""
    corners = head.ends.corners
    index = next(index for index, corner in enumerate(corners) if corner.name == "face")
    front, crown = corners[index].point, corners[index + 1].point
    if crown.imag > mounting:
        crown = Line.of(head.cones.face).at_z(mounting)
    most = {"dae": 2 * crown.real, "Bae": mounting - front.imag, "Bce": mounting - front.imag}
    return crown, {symbol: min(value, most.get(symbol[:3], math.inf)) for symbol, value in head.ends.figures.items()}


def _thin_rims(head: Head, contour: Contour, mounting: float, bore: float, keyway: Keyway | None) -> tuple[Notice, ...]:
    rims = []
    if bore:
        where = "keyway" if keyway else "bore"
        rims.append((head.rim_over(reach(bore, keyway)), f"over the {where} at the toe", "a smaller bore"))
    if head.ends.steep:
        back = contour.named("back")
        root = Line.normal(head.cones.pitch, head.cones.heel_distance).under(head.cones.root)
        rim = ((back.start[1] if back else mounting) - root.imag) / math.sin(head.cones.root.angle)
        rims.append((rim, "at the heel", "a longer mounting distance"))
    return tuple(
        Notice(
            "thin-rim",
            f"The {head.name} has {rim:.2f} mm of metal under its root {where}, less than the teeth's whole depth "
            f"of {head.whole_depth:.2f} mm. Use {remedy} if it carries load.",
        )
        for rim, where, remedy in rims
        if rim < 0.99 * head.whole_depth
    )


def check_head(head: Head) -> None:
    root, ends = head.cones.root, head.ends
    sinking = all((end.direction / along(root)).imag > 0.1 for end in (ends.toe, ends.heel))
    standing = all(corner.point.real > 0 and height(root, corner.point) > 0 for corner in ends.corners[:-1])
    if not (sinking and standing and ends.heel.point.real > 0):
        raise DesignError(
            "taper",
            f"The {head.name}'s face and root cones, at {math.degrees(head.cones.face.angle):.1f}° and "
            f"{math.degrees(root.angle):.1f}°, leave no tooth between its two ends.",
            'Use taper = "uniform" with no addendum or dedendum angle, or less profile shift.',
        )
    if head.root_radius < 0.1 * head.module:
        raise DesignError(
            "face_width",
            f"The {head.name}'s root cone runs into its axis within the face width, so its teeth would stand on "
            "nothing there.",
            "Use a narrower face, more teeth, or a larger profile shift.",
        )
