"""What a drawing says in words and figures: gear data, contour points and notes."""

import math

from bevelcad.blank.ends import outer_module
from bevelcad.cutting.member import Member
from bevelcad.export.drawing.lettering import DEGREE, INCH, Units
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.remarks import SEATING
from bevelcad.synthesis.gearset import Gearset

Rows = list[tuple[str, ...]]
_SURFACES = {
    "face": "Face cone",
    "toe": "Toe end",
    "heel": "Heel end",
    "mounting": "Mounting face",
    "back": "Back face",
    "front": "Front face",
    "lead_in": "Lead-in",
}
_TURNED = 3.2  # Ra in µm


def _degrees(angle: float) -> str:
    return f"{math.degrees(angle):.3f}{DEGREE}"


def gear_data(gearset: Gearset, member: Member, units: Units) -> Rows:
    pair, design, cones = gearset.cones, gearset.design, member.cones
    mate = gearset.gear if member.name == "pinion" else gearset.pinion
    module, length = outer_module(pair), units.fixed
    hands = [f"{each.cones.hand_name} hand" for each in (member, mate)]
    straight = design.process == "straight"
    if pair.offset:
        drive, coast = ("concave", "convex") if member.name == "pinion" else ("convex", "concave")
        pressure: Rows = [
            (f"Pressure angle, {drive} (drive)", _degrees(pair.drive_pressure_angle)),
            (f"Pressure angle, {coast} (coast)", _degrees(pair.coast_pressure_angle)),
        ]
    else:
        pressure = [("Normal pressure angle", _degrees(pair.drive_pressure_angle))]
    return [
        ("Teeth", str(cones.teeth)),
        ("Diametral pitch of the gear", f"{INCH / module:.4f}")
        if units.inch
        else ("Outer module of the gear", f"{module:.4f}"),
        ("Mean normal module", f"{pair.mean_normal_module / units.size:.4f}"),
        *pressure,
        ("Mean spiral angle", "straight" if straight else f"{_degrees(cones.spiral_angle)}, {hands[0]}"),
        ("Pitch angle", _degrees(cones.pitch.angle)),
        ("Face angle", _degrees(cones.face.angle)),
        ("Root angle", _degrees(cones.root.angle)),
        ("Outer pitch diameter", length(cones.pitch_diameter)),
        ("Face width", length(cones.face_width)),
        ("Mean addendum", length(cones.addendum)),
        ("Mean whole depth", length(cones.addendum + cones.dedendum)),
        ("Mean normal chordal thickness", length(member.chordal_thickness)),
        ("Mean chordal addendum", length(member.chordal_addendum)),
        ("Mounting distance", length(member.body.mounting_distance)),
        ("Shaft angle", _degrees(pair.shaft_angle)),
        ("Offset", length(pair.offset)),
        (f"Mating {mate.name}", f"{mate.cones.teeth} teeth" + ("" if straight else f", {hands[1]}")),
        ("Normal backlash with mate", length(gearset.meshing.backlash)),
        ("Process, taper", f"{design.process}, {design.taper}".replace("-", " ")),
    ]


def contour_points(profile: Profile, units: Units) -> Rows:
    """Each surface's end point, in the order of a cut from the front over the teeth to the back."""
    start = profile.place(profile.segments[0].start)
    rows: Rows = [("Start", units.fixed(2 * start.imag), units.fixed(start.real), "")]
    for segment in profile.segments:
        end = profile.place(segment.end)
        name = _SURFACES.get(segment.name, segment.name.replace("_", " ").capitalize())
        radius = "" if segment.centre is None else units.fixed(segment.radius)
        rows.append((name, units.fixed(2 * end.imag), units.fixed(end.real), radius))
    return rows


def notes(profile: Profile, units: Units) -> list[str]:
    body, sphere = profile.body, profile.surface("mounting").centre
    seat = "the sphere, from whose pole lengths run" if sphere else "the mounting face"
    edges = f"Chamfers {units.short(body.chamfer)} x 45{DEGREE}, or that far along both faces. " if body.chamfer else ""
    finish = units.roughness(_TURNED) + (" µin" if units.inch else " µm")
    lines = [
        "Blank before tooth cutting. Chain lines: pitch cone. Dashed lines: root cone. Circled cross: crossing point.",
        f"Datum A is the axis, and datum B {seat}. Sizes in brackets: reference.",
        f"General tolerances: ISO 2768-mK. Surface finish, unless marked: {finish}.",
        f"{edges}Deburr all {'other ' * bool(edges)}edges.",
    ]
    if body.ends:
        lines.append("Tooth ends after Paulins et al. (2014). Face circles are given at the sharp corners.")
    if body.keyway:
        standard = {"din": "DIN 6885-1", "ansi": "ANSI B17.1, class 1"}[body.keyway.standard]
        lines.append(f"Keyway through, centred on the axis, with the tolerances of {standard}.")
    if body.hole.shape != "round":
        sunk = " Its chamfers are countersinks." * bool(body.chamfer)
        lines.append(f"The contour's bore is a pilot hole: broach it through, to {units.roughness(SEATING)}.{sunk}")
    if profile.first("hub_face", "lead_in"):
        lines.append("The cutter runs out into the hub wherever that stands above the root cone.")
    if body.form.shaft:
        lines.append("Add the fillets and reliefs that the bearings need. Shaft steps with no fit are nominal.")
    return [f"{number}. {line}" for number, line in enumerate(lines, 1)]
