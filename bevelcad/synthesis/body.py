"""Choosing the sizes of one body that its keys leave open."""

import math
from contextlib import suppress
from dataclasses import replace

from bevelcad.blank import hub
from bevelcad.blank.body import Body, thin_rims, turned_body
from bevelcad.blank.bolts import Bolts, check_bolts, check_depth, metal_over, usual_bolts
from bevelcad.blank.bore import Bore, BoreKind, checked_bore, largest_bore
from bevelcad.blank.head import LEDGE, Head
from bevelcad.blank.keyways import BORES, Keyway, Standard
from bevelcad.blank.outline import Form, Step, check_mounting, seat_radius, usual_mounting
from bevelcad.blank.radial import Barrel, Radial, across, check_beside_bolts, radial_holes, usual_screws
from bevelcad.blank.sizes import round_up, step_within
from bevelcad.blank.sphere import Sphere
from bevelcad.design.threads import Thread, thread_named
from bevelcad.errors import DesignError
from bevelcad.synthesis.body_keys import BodyKeys


def bore_of(head: Head, keys: BodyKeys) -> Bore:
    standard: Standard | None = "ansi" if keys.keyway == "ansi" else "din" if keys.keyway else None
    key = Keyway(*keys.keyway) if isinstance(keys.keyway, tuple) else standard
    kind = BoreKind(keys.bore_shape or ("d" if keys.bore_flat else "round"), keys.bore_flat, key)
    if keys.bore is not None:
        return checked_bore(head, keys.bore, kind)
    return checked_bore(head, 0.0 if keys.shaft else _usual_bore(head, keys, kind), kind)


def _usual_bore(head: Head, keys: BodyKeys, kind: BoreKind) -> float:
    """A round figure that leaves a whole depth of rim; 0 where there is no room for one."""
    outside, bolts = 2 * head.ends.heel.point.real, keys.bolts
    most = outside * (0.25 if head.ends.steep else 0.35)
    if isinstance(bolts, tuple) and not (keys.bolt_depth and bolts[2] > 2 * head.recess.real):
        most = bolts[2] - 2.5 * bolts[1]
    elif bolts and not keys.wants_hub:
        most = 1.1 * head.recess.real
    if isinstance(kind.key, str):
        most = min(max(most, 9.525 if kind.key == "ansi" else BORES["din"][0]), BORES[kind.key][1])
    hubs = filter(None, (keys.hub_diameter, keys.front_hub and keys.front_hub[0]))
    corners = kind.sized(1.0).radius * 2
    return largest_bore(head, min([most, *(diameter / 1.6 for diameter in hubs)]) / corners, kind)


def screws_for(keys: BodyKeys, bore: Bore, inch: bool) -> list[Thread]:
    """The set screws to try, best first."""
    if isinstance(keys.set_screw, str):
        return list(filter(None, [thread_named(keys.set_screw)]))
    if keys.keyway in ("ansi", "din"):
        inch = keys.keyway == "ansi"
    return usual_screws(bore.diameter, inch) if keys.set_screw else []


def usual_hub(head: Head, keys: BodyKeys, bore: Bore, screws: list[Thread]) -> float:
    """A round diameter, with wall enough for the bore, the thread and the shaft."""
    least = [1.7 * 2 * bore.radius, 2 * bore.reach + 2 * head.module, head.ends.heel.point.real * 0.7]
    least += [2 * bore.floor + 1.6 * screw.diameter for screw in screws[:1]]
    least += [3 * (keys.cross_hole or 0.0), 1.25 * keys.shaft[0][0] if keys.shaft else 0.0]
    return round_up(max(least), step_within(max(least) / 10))


def body_of(head: Head, keys: BodyKeys, bore: Bore, screws: list[Thread], clear: float) -> Body:
    """`clear` is the z behind which a wide hub passes the mate's teeth."""
    holes = across(screws[0] if screws else None, keys.cross_hole)
    holes += (keys.chamfer or 0.0) if holes else 0.0
    form = _form(head, keys, bore, clear, holes)
    body = _bolted(head, keys, turned_body(head, bore, form, keys.chamfer or 0.0))
    if body.bolts and body.bolts.depth:
        if keys.mounting_distance is None and form.sphere is None:
            body = _thickened(head, keys, body, clear, holes)
        assert body.bolts is not None
        check_depth(head, body.contour, body.bolts)
    if holes:
        body = replace(body, radial=_radial(head, body, screws, keys.cross_hole or None))
    return replace(body, warnings=thin_rims(head, body))


def _form(head: Head, keys: BodyKeys, bore: Bore, clear: float, holes: float) -> Form:
    shaft = tuple(Step(*step) for step in keys.shaft or ())
    mounting, length = keys.mounting_distance, keys.hub_length
    if keys.back_radius:
        return replace(_spherical(head, keys, keys.back_radius, holes), shaft=shaft, front_hub=keys.front_hub)
    if mounting is not None:
        check_mounting(head, mounting)
    if not head.hub_diameter:
        mounting = mounting or usual_mounting(head, seat_radius(head, bore.reach, shaft))
        return Form(mounting, None, shaft, keys.front_hub)
    if length is None:
        mounting = mounting or hub.mounting_behind(head, clear, holes)
        start = hub.start_before(head, clear, mounting)
        return Form(mounting, start if keys.hub_diameter else hub.rounded(head, start, mounting), shaft, keys.front_hub)
    mounting = mounting or hub.mounting_for(head, clear, length)
    hub.check_length(head, length, mounting)
    return Form(mounting, mounting - length, shaft, keys.front_hub)


def _spherical(head: Head, keys: BodyKeys, radius: float, holes: float) -> Form:
    """The sphere is centred on the crossing point, unless given lengths put it elsewhere."""
    mounting, length = keys.mounting_distance, keys.hub_length
    if not head.hub_diameter:
        mounting = mounting or radius
        return Form(mounting, sphere=Sphere(mounting - radius, radius))
    start = Sphere(0.0, radius).at_radius(head.hub_radius).imag
    if mounting and length:
        return Form(mounting, mounting - length, sphere=Sphere(mounting - length - start, radius))
    usual = round_up(start + max(head.hub_radius / 2, head.module, 2 * holes), step_within(min(head.module, 10.0)))
    if mounting and mounting < start + LEDGE * head.module:
        cause = f"At {mounting:g} mm the mounting face leaves no room for a hub behind the sphere."
        raise head.refusal("mounting_distance", cause, f"Use about {usual:g} mm, or give hub_length too.")
    return Form(mounting or (start + length if length else usual), start, sphere=Sphere(0.0, radius))


def _bolted(head: Head, keys: BodyKeys, body: Body) -> Body:
    if not keys.bolts:
        return body
    depth, hole = keys.bolt_depth, body.hole
    inner = max([hole.reach, hole.radius + body.chamfer, *(step.diameter / 2 for step in body.form.shaft)])
    passed = ("hub", "neck") if depth else ("hub", "neck", "front_hub")
    walls = [inner, *(segment.start[0] for segment in body.sharp.segments if segment.name in passed)]
    faces = [segment.start[0] for segment in body.contour.segments if segment.name in ("back", "mounting")]
    if isinstance(keys.bolts, tuple):
        bolts = Bolts(*keys.bolts, depth)
    elif depth:
        bolts = usual_bolts(head, keys.bolts, inner, faces[-1], depth)
    else:
        floor = head.recess.real
        bolts = usual_bolts(head, keys.bolts, max([inner, *(wall for wall in walls if wall < floor)]), floor, None)
    check_bolts(head, bolts, walls, max(faces) if depth else head.root_radius)
    return replace(body, bolts=bolts)


def _thickened(head: Head, keys: BodyKeys, body: Body, clear: float, holes: float) -> Body:
    """With its back moved away until a whole depth of metal lies over the blind holes."""
    for _ in range(3):
        assert body.bolts is not None
        lacking = head.whole_depth / math.sin(head.cones.root.angle) - metal_over(head, body.contour, body.bolts)
        if lacking <= 0:
            break
        mounting = round_up(body.mounting_distance + lacking, step_within(min(head.module, 10.0)))
        form = _form(head, keys.model_copy(update={"mounting_distance": mounting}), body.hole, clear, holes)
        if form.hub_start is not None and body.bolts.radii[0] > head.hub_radius:
            form = replace(form, hub_start=mounting - (body.hub_length or 0.0))
        body = _bolted(head, keys, turned_body(head, body.hole, form, body.chamfer))
    return body


def _radial(head: Head, body: Body, screws: list[Thread], pin: float | None) -> Radial:
    """With the largest of the screws that fits."""
    barrel = _barrel(head, body)

    def placed(screw: Thread | None) -> Radial:
        radial = radial_holes(head, barrel, body.hole, screw, pin)
        if body.bolts:
            check_beside_bolts(head, radial, body.bolts, body.bolts.floor(body.contour) if body.bolts.depth else 0.0)
        return radial

    for screw in screws[:-1]:
        with suppress(DesignError):
            return placed(screw)
    return placed(screws[-1] if screws else None)


def _barrel(head: Head, body: Body) -> Barrel:
    """The hub, or without one the shaft's last step."""
    form, sunk = body.form, body.chamfer and body.chamfer + body.hole.radius - body.hole.turned / 2
    if form.hub_start is None:
        end = form.mounting + sum(step.length for step in form.shaft)
        step = form.shaft[-1]
        return Barrel("shaft", step.diameter / 2, end - step.length + body.chamfer, end - sunk, end)
    cylinder = body.contour.named("hub")
    front = max(hub.clear_of_teeth(head, form.hub_start), cylinder.start[1] if cylinder else 0.0)
    if bore := body.contour.named("bore"):
        front = max(front, bore.end[1])
    return Barrel("hub", head.hub_radius, front, form.mounting - sunk, form.mounting)
