"""The figures of a gearset as plain values, in mm and degrees: the shape of `check --json` and report.json."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from bevelcad.contact.result import Contact
from bevelcad.cutting.member import Member
from bevelcad.errors import Notice
from bevelcad.export.measured import measured_figures
from bevelcad.sheet.symbols import by_symbol
from bevelcad.synthesis.gearset import Gearset

FORMAT = 1


@dataclass(frozen=True)
class Blank:
    """A member's dimensions in mm and degrees. An apex is positive beyond the crossing point."""

    teeth: int
    hand: str
    spiral_angle: float
    pitch_angle: float
    face_angle: float
    root_angle: float
    pitch_diameter: float
    outer_cone_distance: float
    outer_addendum: float
    outer_dedendum: float
    mean_radius: float
    mean_cone_distance: float
    addendum: float
    dedendum: float
    face_width: float
    outside_diameter: float
    crown_to_crossing: float
    mounting_distance: float
    total_length: float
    pitch_apex: float
    face_apex: float
    root_apex: float
    ends: dict[str, float]  # Paulins' figures by their symbols


def blank_of(member: Member) -> Blank:
    cones, body = member.cones, member.body
    return Blank(
        teeth=cones.teeth,
        hand=cones.hand_name,
        spiral_angle=math.degrees(cones.spiral_angle),
        pitch_angle=math.degrees(cones.pitch.angle),
        face_angle=math.degrees(cones.face.angle),
        root_angle=math.degrees(cones.root.angle),
        pitch_diameter=cones.pitch_diameter,
        outer_cone_distance=cones.heel_distance,
        outer_addendum=cones.outer_addendum,
        outer_dedendum=cones.outer_dedendum,
        mean_radius=cones.mean_radius,
        mean_cone_distance=cones.mean_cone_distance,
        addendum=cones.addendum,
        dedendum=cones.dedendum,
        face_width=cones.face_width,
        outside_diameter=body.outside_diameter,
        crown_to_crossing=body.crown_to_crossing,
        mounting_distance=body.mounting_distance,
        total_length=body.total_length,
        pitch_apex=cones.pitch.apex + 0.0,
        face_apex=cones.face.apex + 0.0,
        root_apex=cones.root.apex + 0.0,
        ends=dict(body.ends),
    )


def summary(gearset: Gearset, warnings: tuple[Notice, ...], contact: Contact | None = None) -> dict[str, Any]:
    cones = gearset.cones
    figures: dict[str, Any] = {
        "format": FORMAT,
        "design": gearset.design.model_dump(mode="json"),
        "warnings": [asdict(notice) for notice in dict.fromkeys(warnings + (contact.warnings if contact else ()))],
        "pair": {
            "mean_normal_module": cones.mean_normal_module,
            "offset_angle": math.degrees(cones.offset_angle),
            "limit_pressure_angle": math.degrees(cones.limit_pressure_angle),
            "backlash": round(gearset.meshing.backlash, 6) + 0.0,
        },
        **{member.name: _member(member) for member in gearset.members},
    }
    if gearset.design.load.given:
        from bevelcad.export.rating import rating_summary
        from bevelcad.synthesis.rating import rating_of

        if rating := rating_of(gearset):
            figures["rating"] = rating_summary(rating)
    if gearset.inspections:
        figures["measured"] = measured_figures(gearset.inspections)
    if contact:
        sides = {"drive": asdict(contact.drive), "coast": asdict(contact.coast)}
        for side in sides.values():
            side.update(position=list(side["position"]), mean_point=list(side["mean_point"]))
        figures["contact"] = {**sides, "backlash": contact.backlash}
        if contact.loaded:
            figures["loaded"] = contact.loaded.figures()
    return figures


def _member(member: Member) -> dict[str, Any]:
    return {
        **asdict(blank_of(member)),
        "keyway": member.body.keyway_sizes,
        "bolts": member.body.bolt_sizes,
        "chordal_thickness": member.chordal_thickness,
        "chordal_addendum": member.chordal_addendum,
        "fit_residual": None if member.residuals is None else 1e3 * max(member.residuals),
        "concave": by_symbol(member.whole_setups.concave),
        "convex": by_symbol(member.whole_setups.convex),
    }
