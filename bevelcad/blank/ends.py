"""The tooth ends: complementary cones, or the plane, cylinder and 45° cone of Paulins et al.

Paulins et al., Procedia Engineering 69 (2014) 383-392.
"""

import cmath
import math
from dataclasses import dataclass, field, replace

from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.blank.section import BACKWARD, OUTWARD, Corner, Line, along
from bevelcad.blank.sizes import round_down, round_to, step_within
from bevelcad.errors import DesignError, Notice

SHORTEST = 0.02  # modules: a shorter ring or rounding is left out
_DIAGONAL = cmath.rect(1, 0.75 * math.pi)  # inwards and backwards
# From this module up: the steps for de2; for Ai1, Bce1 and dci2; and for dae1 and Ai2. The first row is the paper's.
_STEPS = ((3.0, 1.0, 0.5, 0.1), (1.5, 0.5, 0.2, 0.05), (0.6, 0.2, 0.1, 0.02), (0.2, 0.1, 0.05, 0.01))
_FINEST_STEPS = (0.02, 0.01, 0.002)


@dataclass(frozen=True)
class ToothEnds:
    """The toothed part of a contour. `toe` and `heel` run down into the body from its first and last corner."""

    corners: tuple[Corner, ...]
    toe: Line
    heel: Line
    steep: bool  # a disc, with a recess inside its toe and a rim behind its teeth
    figures: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Form:
    """Paulins' form: a square end meets the face cone at a rounded `edge`; a ring joins it to the 45° end."""

    edge: complex
    ring_outer: complex  # on the face cone
    ring_inner: complex  # on the 45° cone
    rounding: float


def outer_module(cones: PairCones) -> float:
    """The gear's outer transverse module, to which the free sizes of both bodies are scaled."""
    return 2 * cones.gear.heel_distance * math.sin(cones.gear.pitch.angle) / cones.gear.teeth


def tooth_ends(
    cones: PairCones, form: str, extension: float, diameter: float | None, identical: bool = False
) -> tuple[ToothEnds, ToothEnds, tuple[Notice, ...]]:
    """The pinion's and the gear's, and a warning if the teeth are too stubby for the form that was asked for.

    `extension` moves the pinion's back cone, and a `diameter` replaces the gear's round outside diameter.
    `identical` members both take the gear's form, or the pinion's if its back cone is moved.
    """
    # In a mitre pair the gear takes the steep form.
    steep = cones.pinion.pitch.angle > math.pi / 4 + 1e-9, cones.gear.pitch.angle > math.pi / 4 - 1e-9
    warnings: tuple[Notice, ...] = ()
    if form == "paulins":
        pinion, gear = _forms(cones, steep, diameter)
        model = 0 if extension and not diameter else 1
        if identical:
            (pinion, gear), steep = [(pinion, gear)[model]] * 2, (steep[model], steep[model])
        if _fits(cones.pinion, pinion, steep[0]) and _fits(cones.gear, gear, steep[1]):
            if extension and steep[0]:
                raise _no_back_cone()
            pinion, module = replace(pinion, ring_inner=pinion.ring_inner + extension * BACKWARD), outer_module(cones)
            gear = pinion if identical else gear
            return (
                _paulins(cones.pinion, pinion, steep[0], 1, module),
                _paulins(cones.gear, gear, steep[1], 2, module),
                (),
            )
        message = (
            f"Paulins' ends would leave next to no face cone or toe on teeth {cones.gear.face_width:.3g} mm long and "
            f"{cones.gear.addendum + cones.gear.dedendum:.3g} mm deep, so both members have complementary ends. "
            'Set ends = "complementary" to say so.'
        )
        warnings = (Notice("complementary-ends", message),)
    if extension:
        raise _no_back_cone()
    gear_ends = _complementary(cones.gear, steep[1])
    if diameter is not None and abs(diameter - 2 * gear_ends.heel.point.real) > 0.01:
        raise DesignError(
            "gear.outside_diameter",
            f"These teeth have complementary ends, whose cones fix it at {2 * gear_ends.heel.point.real:.2f} mm.",
            "Leave it out.",
        )
    return gear_ends if identical else _complementary(cones.pinion, steep[0]), gear_ends, warnings


def _no_back_cone() -> DesignError:
    return DesignError(
        "pinion.back_cone_extension",
        "Only a pinion with Paulins' ends and a pitch angle up to 45° has the back cone that this moves.",
        "Leave it out.",
    )


def _forms(cones: PairCones, steep: tuple[bool, bool], diameter: float | None) -> tuple[_Form, _Form]:
    module = outer_module(cones)
    _refuse_outside_diameter(cones.gear, module, diameter)
    if _paper_applies(cones):
        return _by_formula(cones, module, diameter)
    return (
        _by_construction(cones.pinion, cones.clearance, steep[0], None),
        _by_construction(cones.gear, cones.clearance, steep[1], diameter),
    )


def _face_length(member: MemberCones, form: _Form, steep: bool) -> float:
    return ((form.edge - form.ring_outer) / along(member.face)).real * (1 if steep else -1)


def _fits(member: MemberCones, form: _Form, steep: bool) -> bool:
    """The form shortens the tips and lengthens the roots: a fifth of the face and a third of the toe must stay."""
    toe = Line(form.ring_inner, _DIAGONAL) if steep else Line(form.edge, -OUTWARD)
    customary = Line.normal(member.pitch, member.toe_distance).under(member.root).real
    return _face_length(member, form, steep) >= member.face_width / 5 and toe.under(member.root).real >= customary / 3


def _complementary(member: MemberCones, steep: bool) -> ToothEnds:
    toe, heel = (Line.normal(member.pitch, distance) for distance in (member.toe_distance, member.heel_distance))
    toe, heel = (replace(line, point=line.under(member.face)) for line in (toe, heel))
    return ToothEnds((Corner(toe.point, "face"), Corner(heel.point, "heel")), toe, heel, steep)


def _paper_applies(cones: PairCones) -> bool:
    gear = cones.gear
    return (
        cones.offset == 0
        and math.isclose(cones.shaft_angle, math.pi / 2)
        and gear.face.angle == gear.root.angle == gear.pitch.angle
        and math.isclose(cones.pinion.face_width, gear.face_width)
    )


def _customary_diameters(gear: MemberCones) -> tuple[float, float]:
    """The outer pitch diameter, and the outside diameter that complementary ends would give."""
    heel = Line.normal(gear.pitch, gear.heel_distance)
    return 2 * heel.point.real, 2 * heel.under(gear.face).real


def _round_diameter(gear: MemberCones, step: float) -> float:
    """The first round figure above the outer pitch diameter that does not pass the customary outside diameter."""
    pitch, outside = _customary_diameters(gear)
    figures = (round(round_down(pitch, finer) + finer, 9) for finer in (step, step / 2, step / 10))
    return next((figure for figure in figures if figure <= outside), pitch)


def _by_formula(cones: PairCones, module: float, diameter: float | None) -> tuple[_Form, _Form]:
    """The paper's equations 2-12, with 6 and 10 corrected so that the face cones stay where they were."""
    pinion, gear = cones.pinion, cones.gear
    whole, coarse, fine = next((steps for least, *steps in _STEPS if module >= least - 1e-9), _FINEST_STEPS)
    sin, cos, tan = (function(pinion.pitch.angle) for function in (math.sin, math.cos, math.tan))
    half_depth, shift = (pinion.addendum + gear.addendum) / 2, (pinion.addendum - gear.addendum) / 2
    ring = 2 * half_depth * sin
    rounding = half_depth * (1 - tan) * math.tan(math.pi / 4 + pinion.pitch.angle / 2)

    outside = diameter or _round_diameter(gear, whole)
    front = round_to((1 - gear.face_width / gear.heel_distance) * outside / 2, coarse)
    crown = tan * outside + 2 * (shift / cos + half_depth * (cos - sin))
    ring_plane = tan * front + shift / cos - half_depth * (cos - sin)
    # On a flat cone a rounded figure moves the ring far along the face: round finer there.
    fine = min(fine, step_within(module * tan / 4))
    pinion_face, gear_face = Line.of(pinion.face), Line.of(gear.face)
    pinion_ring = pinion_face.at_radius(round_to(crown, fine) / 2)
    gear_ring = gear_face.at_z(round_to(ring_plane, fine))

    back = front + round_to(pinion_ring.imag - front + ring, coarse)
    recess = round_to(2 * (front + half_depth * (cos - sin)), coarse) / 2
    # Nor may rounding take away half of a ring.
    back = back if back - pinion_ring.imag > ring / 2 else pinion_ring.imag + ring
    recess = recess if gear_ring.real - recess > ring / 2 else gear_ring.real - ring
    return (
        _Form(pinion_face.at_z(front), pinion_ring, complex(pinion_ring.real, back), rounding),
        _Form(gear_face.at_radius(outside / 2), gear_ring, complex(recess, gear_ring.imag), rounding),
    )


def _mid_depth(member: MemberCones, clearance: float, distance: float) -> tuple[complex, float]:
    """The point at mid working depth at a cone distance, and half the working depth there."""
    normal = Line.normal(member.pitch, distance)
    tip, mate_tip = normal.under(member.face), normal.under(member.root, -clearance)
    return (tip + mate_tip) / 2, abs(tip - mate_tip) / 2


def _by_construction(member: MemberCones, clearance: float, steep: bool, diameter: float | None) -> _Form:
    """The paper's form for any cones: both ends pass through the ends of the face width at mid working depth."""
    toe, heel = (_mid_depth(member, clearance, distance) for distance in (member.toe_distance, member.heel_distance))
    (square, square_depth), (slanted, slanted_depth) = (heel, toe) if steep else (toe, heel)
    lean = max(0.0, math.pi / 2 - member.pitch.angle) if steep else member.pitch.angle
    face = Line.of(member.face)
    # Along the ring from the face cone to the 45° cone, and how fast that sinks under the face cone.
    inward = -OUTWARD if steep else BACKWARD
    sinking = (inward / along(member.face)).imag
    width = 2 * slanted_depth * math.sin(lean) if sinking > 0.01 else 0.0
    inner = Line(slanted, _DIAGONAL).under(member.face, width * sinking)
    outer = inner - width * inward
    if steep:
        edge = face.at_radius(square.real if diameter is None else diameter / 2)
    else:
        edge = face.at_z(square.imag)
        if diameter is not None:
            outer = face.at_radius(diameter / 2)
            inner = outer + width * inward
    turn = member.face.angle if steep else math.pi / 2 - member.face.angle
    return _Form(edge, outer, inner, square_depth * (1 - math.tan(lean)) / math.tan(turn / 2))


def _paulins(member: MemberCones, form: _Form, steep: bool, number: int, module: float) -> ToothEnds:
    edge, outer, inner = form.edge, form.ring_outer, form.ring_inner
    if abs(outer - inner) < SHORTEST * module:
        outer = inner = Line(inner, _DIAGONAL).under(member.face)
    first, last = (outer, edge) if steep else (edge, outer)
    turn = member.face.angle if steep else math.pi / 2 - member.face.angle
    rounding = min(form.rounding, _face_length(member, form, steep) / 2 / math.tan(turn / 2))
    rounding = rounding if rounding * turn >= SHORTEST * module else 0.0

    figures = {f"Ai{number}": first.imag + member.pitch.apex, f"dai{number}": 2 * first.real}
    figures[f"Bae{number}"] = last.imag - first.imag
    if steep:
        figures |= {f"de{number}": 2 * edge.real, f"dci{number}": 2 * inner.real}
        corners = Corner(inner, "toe_ring"), Corner(outer, "face"), Corner(edge, "heel", rounding)
        toe, heel = Line(inner, _DIAGONAL), Line(edge, BACKWARD)
    else:
        figures |= {f"dae{number}": 2 * outer.real, f"Bce{number}": inner.imag - edge.imag}
        corners = Corner(edge, "face", rounding), Corner(outer, "heel_ring"), Corner(inner, "heel")
        toe, heel = Line(edge, -OUTWARD), Line(inner, _DIAGONAL)
    return ToothEnds(corners, toe, heel, steep, figures | {"rt": rounding})


def _refuse_outside_diameter(gear: MemberCones, module: float, diameter: float | None) -> None:
    pitch, outside = _customary_diameters(gear)
    slack = 2 * module * math.sin(gear.pitch.angle)
    if diameter is not None and not pitch - slack <= diameter <= outside + slack:
        raise DesignError(
            "gear.outside_diameter",
            f"{diameter:g} mm is far from the heel of these teeth.",
            f"Use a figure from {pitch:.2f} mm (the outer pitch diameter) to {outside:.2f} mm, or leave it out.",
        )
