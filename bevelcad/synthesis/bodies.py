"""Choosing the sizes of both bodies that a request leaves open."""

from dataclasses import replace

from bevelcad.blank import holes
from bevelcad.blank.body import Body, check_head, turned_body
from bevelcad.blank.collision import deepest_collision
from bevelcad.blank.cones import PairCones
from bevelcad.blank.ends import outer_module, tooth_ends
from bevelcad.blank.head import Head
from bevelcad.blank.holes import Bolts, KeyChoice, Keyway
from bevelcad.blank.outline import Shaft, check_mounting, seat_radius, usual_mounting
from bevelcad.blank.tolerances import Tolerances, usual_tolerances
from bevelcad.design.schema import MemberKeys, Request
from bevelcad.errors import DesignError

_BoltChoice = int | tuple[int, float, float] | None


def bodies(request: Request, cones: PairCones) -> tuple[Body, Body]:
    """The pinion's and the gear's."""
    module, extension = outer_module(cones), request.pinion.back_cone_extension or 0.0
    pinion_ends, gear_ends, warnings = tooth_ends(cones, request.ends, extension, request.gear.outside_diameter)
    pinion_head = Head("pinion", cones.pinion, pinion_ends, module, request.pinion.hub_diameter)
    gear_head = Head("gear", cones.gear, gear_ends, module, request.gear.hub_diameter)
    pinion = _body(pinion_head, request.pinion, request.pinion.shaft or (), None)
    gear = _body(gear_head, request.gear, (), request.gear.bolts)
    _refuse_collision(request, cones, pinion, gear)
    return replace(pinion, warnings=warnings + pinion.warnings), gear


def body_choices(name: str, body: Body) -> dict[str, object]:
    """A body's sizes by their keys."""
    sizes: dict[str, object] = {f"{name}.mounting_distance": body.mounting_distance, f"{name}.bore": body.bore}
    return sizes | ({"gear.outside_diameter": body.ends["de2"]} if "de2" in body.ends else {})


def tolerances(keys: MemberKeys, body: Body, module: float) -> Tolerances:
    """Those on a member's drawing: its own, or the usual ones for its size and mean normal module."""
    usual = usual_tolerances(body.outside_diameter, module)
    return Tolerances(
        bore_fit=keys.bore_fit or usual.bore_fit,
        runout=keys.runout or usual.runout,
        axial=keys.mounting_tolerance or usual.axial,
        outside=keys.outside_tolerance or usual.outside,
    )


def _body(head: Head, keys: MemberKeys, shaft: Shaft, bolts: _BoltChoice) -> Body:
    check_head(head)
    key: KeyChoice = Keyway(*keys.keyway) if isinstance(keys.keyway, tuple) else "din" if keys.keyway else None
    bore, mounting = keys.bore, keys.mounting_distance
    if bore is None:
        bore = 0.0 if shaft else _bore(head, key, bolts)
    keyway = holes.keyway_in(head, bore, key)
    hollow = holes.reach(bore, keyway)
    if mounting is None:
        mounting = usual_mounting(head, seat_radius(head, hollow, shaft))
    else:
        check_mounting(head, mounting)
    body = turned_body(head, bore, keyway, shaft, mounting)
    if not bolts:
        return body
    inner = max(hollow, (head.hub_diameter or 0) / 2)
    circle = Bolts(*bolts) if isinstance(bolts, tuple) else holes.usual_bolts(head, bolts, inner)
    holes.check_bolts(head, circle, inner)
    return replace(body, bolts=circle)


def _bore(head: Head, key: KeyChoice, bolts: _BoltChoice) -> float:
    """A round figure that leaves a whole depth of rim; 0 where there is no room for one."""
    outside, hub = 2 * head.ends.heel.point.real, head.hub_diameter
    most = outside * (0.25 if head.ends.steep else 0.35)
    if isinstance(bolts, tuple):
        most = bolts[2] - 2.5 * bolts[1]
    elif bolts and not hub:
        most = 1.1 * head.recess.real
    if key == "din":
        most = min(max(most, holes.KEYED_BORES[0]), holes.KEYED_BORES[1])
    return holes.largest_bore(head, min(most, hub / 1.6) if hub else most, key)


def _refuse_collision(request: Request, cones: PairCones, pinion: Body, gear: Body) -> None:
    collision = deepest_collision(cones, pinion.contour, gear.contour)
    if collision is None:
        return
    member, mate = ("pinion", "gear") if collision.member == "pinion" else ("gear", "pinion")
    keys = request.pinion if member == "pinion" else request.gear
    if member == "pinion" and request.pinion.shaft and not (keys.hub_diameter and collision.surface == "hub"):
        key, part, remedy = "shaft", "shaft", "Make its steps slimmer, or move them back with the mounting distance."
    elif keys.hub_diameter:
        key, part, remedy = "hub_diameter", "hub", "Use a smaller hub, or leave it out."
    else:
        key, part, remedy = "mounting_distance", "body", "Use a shorter mounting distance, or leave it out."
    raise DesignError(
        f"{member}.{key}", f"In mesh, the {member}'s {part} runs {collision.depth:.2f} mm into the {mate}.", remedy
    )
