"""Both bodies of a request, and what was chosen for them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from bevelcad.blank import hub
from bevelcad.blank.body import Body, check_head
from bevelcad.blank.collision import clear_behind, deepest_collision
from bevelcad.blank.cones import PairCones
from bevelcad.blank.ends import ToothEnds, outer_module, tooth_ends
from bevelcad.blank.head import Head
from bevelcad.blank.keyways import standard_keyway
from bevelcad.blank.tolerances import Tolerances, usual_tolerances
from bevelcad.design.keys import MEMBERS
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.design.schema.body import MemberBody
from bevelcad.errors import DesignError, Notice
from bevelcad.synthesis.body import body_of, bore_of, screws_for, usual_hub
from bevelcad.synthesis.body_keys import as_typed, body_keys, check_keys, mate_of

_GAP = 0.5  # modules between a wide hub and the mate's teeth


def bodies(request: Request, cones: PairCones) -> tuple[Body, Body]:
    """The pinion's and the gear's."""
    try:
        return _bodies(request, cones)
    except DesignError as error:
        refusal = as_typed(request, error)
    if request.ends == "paulins":
        # Paulins' ends lengthen the roots, so a body that was measured on a stock gear may not fit behind them.
        with suppress(DesignError):
            _bodies(request.changed({"ends": "complementary"}), cones)
            remedy = f'{refusal.remedy} It fits as it is with ends = "complementary", which stock gears have.'
            refusal = DesignError(refusal.key, refusal.cause, remedy)
    raise refusal


def _bodies(request: Request, cones: PairCones) -> tuple[Body, Body]:
    extension, diameter = request.pinion.back_cone_extension or 0.0, request.gear.outside_diameter
    pinion_ends, gear_ends, warnings = tooth_ends(cones, request.ends, extension, diameter, bool(request.identical))
    pinion = _body(request, cones, "pinion", pinion_ends, gear_ends)
    gear = _body(request, cones, "gear", gear_ends, pinion_ends)
    _refuse_collision(request, cones, pinion, gear)
    return replace(pinion, warnings=warnings + pinion.warnings), gear


def _body(request: Request, cones: PairCones, name: str, ends: ToothEnds, mate: ToothEnds) -> Body:
    keys, module = body_keys(request, name), outer_module(cones)
    check_keys(name, keys)
    head = Head(name, getattr(cones, name), ends, module, keys.hub_diameter)
    check_head(head)
    bore = bore_of(head, keys)
    screws = screws_for(keys, bore, request.units == "inch")
    wanted = keys.wants_hub or (request.identical and body_keys(request, mate_of(name)).wants_hub)
    if wanted and not keys.hub_diameter:
        head = replace(head, hub_diameter=usual_hub(head, keys, bore, screws))
    clear = 0.0
    if hub.is_wide(head):
        rim = Head(mate_of(name), getattr(cones, mate_of(name)), mate, module, None).rim_point
        teeth = np.array([(point.real, point.imag) for point in (*(corner.point for corner in mate.corners), rim)])
        clear = clear_behind(cones, name, teeth, head.hub_radius + _GAP * module) + _GAP * module
    body = body_of(head, keys, bore, screws, clear)
    hints = _metric_key(name, body) if keys.keyway is True and request.units == "inch" else ()
    return replace(body, upright=request.origin == "mounting", warnings=body.warnings + hints)


def _metric_key(name: str, body: Body) -> tuple[Notice, ...]:
    assert body.keyway is not None
    ansi = standard_keyway("ansi", body.bore)
    instead = f"the {ansi.width / INCH:g} in key of ANSI B17.1" if ansi else "an inch key, on a bore in its table"
    # With the unit spelled out, the width is not turned into inches as a warning's other lengths are.
    message = (
        f"The {name}'s keyway is for a metric key, {body.keyway.width:g} millimetres wide, though the design is in "
        f'inches. Use keyway = "ansi" for {instead}, or "din" to keep this one.'
    )
    return (Notice("metric-key", message),)


def body_choices(name: str, body: Body) -> dict[str, object]:
    """A body's sizes by their keys. Given back, they make the same body whatever the defaults are."""
    hole, bolts, keyway = body.hole, body.bolts, body.keyway
    sizes: dict[str, object] = {
        "mounting_distance": body.mounting_distance,
        "bore": hole.diameter,
        "bore_shape": None if hole.shape == "round" else hole.shape,
        "bore_flat": hole.flat,
        "hub_diameter": body.hub_diameter,
        "hub_length": body.hub_length,
        "set_screw": body.radial and body.radial.screw and body.radial.screw.name,
    }
    if keyway:
        listed = keyway == standard_keyway(keyway.standard, hole.diameter)
        sizes["keyway"] = keyway.standard if listed else (keyway.width, keyway.depth)
    if name == "gear":
        # A sphere may have taken the cylinder that this key sets.
        sizes["outside_diameter"] = body.ends.get("de2") if body.sharp.named("heel") else None
        sizes["bolts"] = bolts and (bolts.count, bolts.diameter, bolts.circle_diameter)
    return {f"{name}.{key}": value for key, value in sizes.items() if value is not None}


def tolerances(keys: MemberBody, body: Body, module: float) -> Tolerances:
    """Those on a member's drawing: its own, or the usual ones for its size and mean normal module."""
    usual = usual_tolerances(body.outside_diameter, module)
    return Tolerances(
        bore_fit=keys.bore_fit or usual.bore_fit,
        runout=keys.runout or usual.runout,
        axial=keys.mounting_tolerance or usual.axial,
        outside=keys.outside_tolerance or usual.outside,
    )


def _refuse_collision(request: Request, cones: PairCones, pinion: Body, gear: Body) -> None:
    collision = deepest_collision(cones, pinion.sharp, gear.sharp)
    if collision is None:
        return
    member, surface = collision.member, collision.surface
    body = (pinion, gear)[MEMBERS.index(member)]
    if body.form.shaft and not surface.startswith(("hub", "lead_in")):
        key, part, remedy = "shaft", "shaft", "Make its steps slimmer, or move them back with the mounting distance."
    elif body.hub_diameter and body_keys(request, member).hub_length:
        key, part, remedy = "hub_length", "hub", "Use a shorter or slimmer hub, or a longer mounting distance."
    elif body.hub_diameter:
        key, part, remedy = "hub_diameter", "hub", "Use a smaller hub, or leave it out."
    else:
        key, part, remedy = "mounting_distance", "body", "Use a shorter mounting distance, or leave it out."
    cause = f"In mesh, the {member}'s {part} runs {collision.depth:.2f} mm into the {mate_of(member)}."
    raise DesignError(f"{member}.{key}", cause, remedy)
