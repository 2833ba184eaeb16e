"""For the 3D view of a part with holes: all under its slots as one mesh, since the holes do not repeat by pitch."""

import numpy as np
from scipy.sparse import coo_array

from bevelcad.arrays import Floats, Indices
from bevelcad.cutting.member import Member
from bevelcad.export.report.model import Facets, Meshes, floor_heights, one_pitch
from bevelcad.solid.drilled import drilled, turned_less
from bevelcad.solid.facets import facets
from bevelcad.solid.sector import sector_of

_CREASE = np.cos(np.radians(12))
_COARSE = 0.004  # of the whole depth: the deflection of a part that is meshed whole


def drilled_meshes(member: Member) -> Meshes:
    part, body, cuts = member.part, member.body, member.body.cuts
    root, depth = part.cones.root, part.cones.addendum + part.cones.dedendum
    if (radial := body.radial) and root.locate(np.array([radial.radius, radial.z - radial.size / 2]))[1] > 0:
        # The holes go through the cutter's run-out, so no two pitches need be alike.
        return [(1, _shaded(*drilled(*facets(sector_of(member), _COARSE * depth), cuts)))]
    loop = part.contour.polygon()
    along = root.locate(loop)[0]
    distances = np.array([along.min() - depth, *part.slot.distances[::4], along.max() + depth])
    distances = np.maximum.accumulate(distances)
    floor = root.point(distances, floor_heights(part, distances))
    above = np.concatenate([floor[::-1], root.point(distances[[0, -1]], 10 * np.ptp(loop, axis=0).max())])
    return [(part.cones.teeth, one_pitch(part, teeth_only=True)), (1, _shaded(*turned_less(loop, above, cuts)))]


def _shaded(points: Floats, triangles: Indices) -> Facets:
    """Each corner takes the mean normal of the triangles round it that lie near its own, so that edges stay sharp."""
    first, second, third = points[triangles.T]
    areas = np.cross(second - first, third - first)
    sizes = np.linalg.norm(areas, axis=1, keepdims=True)
    corners, normals = triangles.ravel(), np.repeat(areas / np.maximum(sizes, 1e-30), 3, axis=0)
    at_point = coo_array((np.ones(len(corners)), (np.arange(len(corners)), corners))).tocsr()
    own, other = (at_point @ at_point.T).nonzero()
    near = (normals[own] * normals[other]).sum(1) > _CREASE
    smooth = np.zeros_like(normals)
    np.add.at(smooth, own[near], normals[other[near]])
    smooth /= np.maximum(np.linalg.norm(smooth, axis=1, keepdims=True), 1e-30)
    keys = np.column_stack([corners, np.round(40 * smooth)])
    _, kept, numbers = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return Facets(points[corners[kept]], smooth[kept], numbers.reshape(-1, 3))
