"""A member's body: the turned contour and the holes in it."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.bolts import Bolts, metal_over
from bevelcad.blank.bore import Bore
from bevelcad.blank.chamfer import chamfered
from bevelcad.blank.contour import Contour
from bevelcad.blank.cuts import Cut
from bevelcad.blank.head import Head
from bevelcad.blank.keyways import Keyway
from bevelcad.blank.outline import Form, outline
from bevelcad.blank.radial import Radial
from bevelcad.blank.section import Line, along, height
from bevelcad.errors import DesignError, Notice


@dataclass(frozen=True)
class Body:
    """One member's blank. `ends` holds Paulins' figures by symbol, and nothing for complementary ends.

    The contour's segments, where the body has them, in order: front, front_hub, recess, toe, toe_ring, face,
    heel_ring, heel (with a rounding before or after the face), rim or neck, back or hub_face and lead_in, hub,
    mounting, shaft_1, shoulder_1, ... shaft_end, and bore or axis. Between them lie chamfer_1 and so on. A spherical
    back is the back or the mounting face.
    """

    contour: Contour
    sharp: Contour  # before its chamfers, as a drawing dimensions it
    ends: dict[str, float]
    outside_diameter: float
    crown_to_crossing: float  # to the sharp corner, where the crown is rounded
    form: Form
    hole: Bore
    hub_diameter: float | None
    chamfer: float
    bolts: Bolts | None = None
    radial: Radial | None = None
    upright: bool = False  # the single part is delivered standing on its mounting face
    warnings: tuple[Notice, ...] = ()

    @property
    def mounting_distance(self) -> float:
        return self.form.mounting

    @property
    def bore(self) -> float:
        """0 for none."""
        return self.hole.diameter

    @property
    def keyway(self) -> Keyway | None:
        return self.hole.keyway

    @property
    def hub_length(self) -> float | None:
        start = self.form.hub_start
        return None if start is None else round(self.form.mounting - start, 10) or None

    @property
    def total_length(self) -> float:
        """Along the axis, from the foremost point to the mounting face: without a shaft."""
        face = self.contour.named("mounting")
        assert face is not None
        return face.end[1] - self.contour.least_z

    @property
    def keyway_sizes(self) -> dict[str, float] | None:
        """Its width, and its floor from the far side of the bore."""
        return {"width": self.keyway.width, "floor": round(self.bore + self.keyway.depth, 9)} if self.keyway else None

    @property
    def bolt_sizes(self) -> dict[str, float] | None:
        bolts = self.bolts
        return {"count": bolts.count, "diameter": bolts.diameter, "circle": bolts.circle_diameter} if bolts else None

    @property
    def cuts(self) -> list[Cut]:
        """All that is taken from the turned blank, other than the slots."""
        through = self.contour.least_z - 1, max(segment.start[1] for segment in self.contour.segments) + 1
        bolts = self.bolts.cuts(self.contour, through) if self.bolts else []
        return [*self.hole.cuts(through), *bolts, *(self.radial.cuts(self.hole) if self.radial else [])]


def upright_frame(back: float) -> Floats:
    """The matrix (4, 4) that turns a part 180° about X, and brings the plane z = `back` to z = 0."""
    return np.array([[1.0, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, back], [0, 0, 0, 1]])


def turned_body(head: Head, bore: Bore, form: Form, chamfer: float) -> Body:
    sharp = outline(head, bore, form)
    crown, figures = _crown(head, sharp, form)
    return Body(
        contour=chamfered(head, sharp, bore, chamfer) if chamfer else sharp,
        sharp=sharp,
        ends=figures,
        outside_diameter=2 * max(crown.real, head.ends.corners[0].point.real),
        crown_to_crossing=crown.imag,
        form=form,
        hole=bore,
        hub_diameter=head.hub_diameter,
        chamfer=chamfer,
    )


def _crown(head: Head, contour: Contour, form: Form) -> tuple[complex, dict[str, float]]:
    """The face cone's outer corner and Paulins' figures, where a near back may have cut both short."""
    corners, figures = head.ends.corners, head.ends.figures
    index = next(index for index, corner in enumerate(corners) if corner.name == "face")
    front, crown, back = corners[index].point, corners[index + 1].point, form.mounting
    if form.sphere:
        last, dome = next(sides for sides in pairwise(contour.segments) if sides[1].name in ("back", "mounting"))
        crown, back = complex(*dome.start) if last.name == "face" else crown, dome.start[1]
        figures = figures | ({"rt": 0.0} if figures and not contour.named("rounding") else {})
    elif crown.imag > back:
        crown = Line.of(head.cones.face).at_z(back)
    most = {"dae": 2 * crown.real, "de": 2 * crown.real, "Bae": back - front.imag, "Bce": back - front.imag}
    return crown, {symbol: min(value, most.get(symbol[:-1], math.inf)) for symbol, value in figures.items()}


def thin_rims(head: Head, body: Body) -> tuple[Notice, ...]:
    rims, cones = [], head.cones
    if body.bore:
        where = "keyway" if body.keyway else "bore"
        rims.append((head.rim_over(body.hole.reach), f"over the {where} at the toe", "a smaller bore"))
    if sphere := body.form.sphere:
        root = Line.normal(cones.pitch, cones.mean_cone_distance).under(cones.root)
        rims.append((sphere.depth(root), "at mid face, as far as the sphere", "a larger back radius"))
    elif head.ends.steep:
        back = body.sharp.named("back")
        root = Line.normal(cones.pitch, cones.heel_distance).under(cones.root)
        rim = ((back.start[1] if back else body.mounting_distance) - root.imag) / math.sin(cones.root.angle)
        rims.append((rim, "at the heel", "a longer mounting distance"))
    if body.bolts and body.bolts.depth and body.bolts.radii[1] > head.root_radius:
        rim = metal_over(head, body.contour, body.bolts) * math.sin(cones.root.angle)
        rims.append((rim, "over the bolt holes", "shallower holes"))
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
