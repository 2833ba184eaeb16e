"""A pair of one size rated from its blank, in milliseconds, with the further keys that keep it in ISO's range."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bevelcad.blank.body import Body
from bevelcad.blank.cones import MemberCones
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import Notice
from bevelcad.strength.geometry import Cut, Geometry, geometry_of
from bevelcad.strength.iso import MEMBERS
from bevelcad.strength.validity import LEAST_RIM, WIDEST_FACE, under_root
from bevelcad.strength.verdict import Rating
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.candidates import Candidate, first_candidate
from bevelcad.synthesis.depths import DEPTH_KEYS
from bevelcad.synthesis.layout import lay_out
from bevelcad.synthesis.presets import spelled_out
from bevelcad.synthesis.rating import rate, rims_of

Reader = Callable[[Mapping[str, object]], Request]  # lays keys over the designer's own
_SURE_UNDERCUT = 0.1  # modules of the tool's straight edge beyond the limit; nearer cases are left to the simulation


@dataclass(frozen=True)
class Blank:
    keys: dict[str, object]
    rating: Rating
    faults: tuple[Notice, ...]  # the warnings that the pair will have, but for those of low safety


class Remedies(NamedTuple):
    """What the search has changed of the cutter and the method, where those are left open."""

    cutter_scale: float = 1.0
    five_cut: bool = False


def rate_blank(read: Reader, size: Mapping[str, object], exact_teeth: bool, remedies: Remedies) -> Blank:
    """With exact teeth, a depth that had to be shortened is accepted, since more teeth are no way out."""
    keys = dict(size) | ({"method": "five-cut"} if remedies.five_cut else {})
    request = spelled_out(read(keys))
    layout = lay_out(request, remedies.cutter_scale)
    widest = WIDEST_FACE * layout.pitch.mean_normal_module
    if layout.pitch.data.face_width > widest and not request.gives("face_width"):
        keys["face_width"] = _round_length(widest, request, math.floor)
    if remedies.cutter_scale != 1:
        radius = layout.cutter.radius
        keys["cutter_radius"] = round(radius / INCH, 3) if request.units == "inch" else radius
    request = spelled_out(read(keys))
    candidate = first_candidate(request)

    faults = list(candidate.layout.pitch.warnings)
    cones, depth = candidate.cones, candidate.proportions.depth_factor
    if depth < 1 and not any(map(request.gives, DEPTH_KEYS)):
        if exact_teeth:
            keys["depth_factor"] = depth
        else:
            faults.append(Notice("short-teeth", "The teeth have to be shortened."))
    rim, members = LEAST_RIM * cones.mean_normal_module, (cones.pinion, cones.gear)
    turned = bodies(request, cones)
    for member, own, body in zip(MEMBERS, members, turned, strict=True):
        keys |= _for_rim(request, member, own, body, rim)
    if any("." in key for key in keys):
        turned = bodies(spelled_out(read(keys)), cones)
    rating = rate(request, _geometry(request, candidate), rims_of(cones, turned))
    if _undercut(rating):
        faults.append(Notice("undercut", "The pinion is undercut. More teeth or profile shift lessen that."))
    return Blank(keys, rating, (*faults, *turned[0].warnings, *turned[1].warnings, *rating.range_warnings))


def _geometry(request: Request, candidate: Candidate) -> Geometry:
    cones, layout = candidate.cones, candidate.layout
    pinion, gear = (getattr(request, member).edge_radius or candidate.edge_radius for member in MEMBERS)
    shift = 2 * candidate.proportions.thickness_shift * cones.mean_normal_module
    even = math.pi / 2 * cones.mean_normal_module - layout.backlash / 2
    cuts = Cut(even + shift, (pinion, pinion)), Cut(even - shift, (gear, gear), not request.formate)
    cutter = layout.cutter
    return geometry_of(cones, cuts, cutter.radius if math.isfinite(cutter.radius) else None, cutter.blade_groups)


def _undercut(rating: Rating) -> bool:
    """Of the virtual pinion. An offset moves the limit, so there the simulation alone can tell."""
    geometry, factors = rating.geometry, rating.drive.factors
    straight_depth = geometry.pinion.dedendum - factors["rho_a01"] * (1 - math.sin(geometry.pressure_angle))
    limit = factors["dv1"] / 2 * math.sin(math.radians(factors["alpha_vt"])) ** 2
    return not geometry.offset and straight_depth > limit + _SURE_UNDERCUT * geometry.module


def _for_rim(request: Request, member: str, cones: MemberCones, body: Body, rim: float) -> dict[str, object]:
    """A smaller bore or a longer mounting distance, where those are open and leave less rim than the rating needs."""
    radius, z = under_root(cones, 1.01 * rim)
    keys: dict[str, object] = {}
    if body.bore and (excess := body.hole.reach - radius) > 0:
        bore = body.bore - 2 * excess
        keys[f"{member}.bore"] = _round_length(bore, request, math.floor) if bore >= 1 else 0
    if radius > 0 and z > body.mounting_distance:
        keys[f"{member}.mounting_distance"] = _round_length(z, request, math.ceil)
    return {key: value for key, value in keys.items() if not request.gives(key)}


def _round_length(length: float, request: Request, way: Callable[[float], int]) -> float:
    """In the design's units: whole millimetres or sixteenths of an inch, and finer steps for small lengths."""
    unit, step = (INCH, 1 / 16) if request.units == "inch" else (1.0, 1.0)
    while length < 5 * step * unit:
        step /= 2
    return way(length / unit / step) * step
