"""What the 3D view's script needs, as JSON values. Arrays are little-endian, in base64."""

import math
from base64 import b64encode
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bevelcad.arrays import Floats
from bevelcad.contact.conjugate import mates
from bevelcad.contact.meshing import Meshing
from bevelcad.cutting.member import Member
from bevelcad.cutting.part import Part
from bevelcad.export.report.model import Facets, Meshes, one_pitch

_MOST_POINTS = 65_535


def scene(meshing: Meshing, members: Sequence[Member] = ()) -> dict[str, Any]:
    """Each member stands at `turn + rate × t` about its own axis when the drive side has turned the gear by t.

    Without the `members`, their holes are left out.
    """
    _, pinion = mates(meshing.cones)
    gear, hand = meshing.cones.gear, meshing.cones.gear.hand
    placed = [(meshing.pinion, pinion.rotation, pinion.origin), (meshing.gear, np.eye(3), np.zeros(3))]
    hull = np.concatenate([_rings(part) @ rotation.T + origin for part, rotation, origin in placed])
    centre = (hull.min(0) + hull.max(0)) / 2
    radius, z = gear.pitch.point(gear.mean_cone_distance)
    meshes = [_meshes(member) for member in members] or [[(p.cones.teeth, one_pitch(p))] for p, _, _ in placed]
    return {
        "centre": centre.tolist(),
        "radius": float(np.linalg.norm(hull - centre, axis=1).max()),
        "hull": _packed(hull, "<f4"),
        "mesh": [float(radius), 0.0, float(z)],
        "pinion": _member(meshes[0], *placed[0], meshing.pinion_turn, -hand * pinion.ratio),
        "gear": _member(meshes[1], *placed[1], 0.0, hand),
    }


def _meshes(member: Member) -> Meshes:
    if not member.body.cuts:
        return [(member.cones.teeth, one_pitch(member.part))]
    from bevelcad.export.report.core import drilled_meshes

    return drilled_meshes(member)


def _member(meshes: Meshes, part: Part, rotation: Floats, origin: Floats, turn: float, rate: float) -> dict[str, Any]:
    """The first mesh's keys are the member's own, and `more` lists any others."""
    first, *more = (_mesh(copies, piece) for copies, facets in meshes for piece in _split(facets))
    return {
        "teeth": part.cones.teeth,
        "rotation": rotation.T.ravel().tolist(),  # by columns, as WebGL takes it
        "origin": origin.tolist(),
        "turn": turn,
        "rate": rate,
        **first,
        "more": more,
    }


def _split(facets: Facets) -> Iterator[Facets]:
    """WebGL 1 counts a mesh's points in 16 bits."""
    count = 1 if len(facets.points) <= _MOST_POINTS else math.ceil(facets.triangles.size / (_MOST_POINTS - 3))
    for triangles in np.array_split(facets.triangles, count):
        used, numbers = np.unique(triangles, return_inverse=True)
        yield Facets(facets.points[used], facets.normals[used], numbers.reshape(-1, 3))


def _mesh(copies: int, facets: Facets) -> dict[str, Any]:
    return {
        "copies": copies,
        "points": _packed(facets.points, "<f4"),
        "normals": _packed(np.round(127 * facets.normals), "i1"),
        "triangles": _packed(facets.triangles, "<u2"),
    }


def _rings(part: Part) -> Floats:
    """Points (n, 3) round every corner of the blank."""
    radius, z = part.contour.polygon(2).T
    angle = np.linspace(0, 2 * np.pi, 24, endpoint=False)[:, None]
    return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), -1).reshape(-1, 3)


def _packed(values: ArrayLike, kind: str) -> str:
    return b64encode(np.asarray(values).astype(kind).tobytes()).decode()
