"""Whether two turned bodies run into each other in mesh."""

import math
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.blank.contour import Contour, Segment, section_of
from bevelcad.blank.placement import pinion_frame

TOOTHED = frozenset({"toe", "toe_ring", "face", "rounding", "heel_ring", "heel"})
_TURN = np.linspace(-math.pi, math.pi, 720, endpoint=False)


@dataclass(frozen=True)
class Collision:
    """A surface of one member's body, and how deep it stands in the other's turned outline."""

    member: str
    surface: str
    depth: float


def deepest_collision(cones: PairCones, pinion: Contour, gear: Contour) -> Collision | None:
    """The worst place where a body's uncut surface lies inside its mate.

    Each root cone clears the mate's face cone, so one of two surfaces that collide stands outside its own root
    cone. Only those parts are tried, and a plain body has none.
    """
    rotation, origin = pinion_frame(cones.shaft_angle, cones.offset)
    views = (
        ("pinion", pinion, cones.pinion, gear, rotation, origin),
        ("gear", gear, cones.gear, pinion, rotation.T, -origin @ rotation),
    )
    found = [
        Collision(name, segment.name, _depth(_proud_points(segment, member, cones.mean_normal_module), mate, *frame))
        for name, contour, member, mate, *frame in views
        for segment in contour.segments
        if segment.name not in TOOTHED and not segment.on_axis
    ]
    worst = max(found, key=lambda collision: collision.depth)
    return worst if worst.depth > 0 else None


def clear_behind(cones: PairCones, member: str, mate: Floats, radius: float) -> float:
    """The greatest z, on a member's axis, at which the mate's outline (n, 2) comes within a radius of that axis."""
    rotation, origin = pinion_frame(cones.shaft_angle, cones.offset)
    frame = (rotation, origin) if member == "gear" else (rotation.T, -origin @ rotation)
    share = np.linspace(0, 1, 12)[:, None, None]
    seen = _seen((mate[:-1] + share * np.diff(mate, axis=0)).reshape(-1, 2), *frame)
    return float(seen[seen[:, 0] < radius, 1].max(initial=-math.inf))


def _proud_points(segment: Segment, member: MemberCones, module: float) -> Floats:
    """Those outside the root cone, less any so near the teeth that the cutter slots them as part of the teeth."""
    points = segment.at(np.linspace(0, 1, min(200, 2 + int(4 * segment.length / module))))
    near = member.pitch.locate(points)[0] < member.heel_distance + member.addendum + member.dedendum
    slotted = near & (member.face.locate(points)[1] < 1e-9 * module)
    return points[(member.root.locate(points)[1] > 0) & ~slotted]


def _seen(points: Floats, rotation: Floats, origin: Floats) -> Floats:
    """The circles through (radius, z) points, as (radius, z) about the other member's axis."""
    radius, z = points[:, :1], points[:, 1:]
    circles = np.stack(np.broadcast_arrays(radius * np.cos(_TURN), radius * np.sin(_TURN), z), -1).reshape(-1, 3)
    return section_of(circles @ rotation.T + origin)


def _depth(points: Floats, mate: Contour, rotation: Floats, origin: Floats) -> float:
    """How deep the circles through (radius, z) points go into the mate."""
    seen, corners = _seen(points, rotation, origin), mate.polygon()
    near = seen[((seen >= corners.min(0)) & (seen <= corners.max(0))).all(1)]
    return float(-mate.distance(near).min()) if len(near) else 0.0
