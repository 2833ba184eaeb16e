"""Conforming Delaunay triangles on faces that share their edges, for one pitch and then for all."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay, KDTree

from bevelcad.arrays import Flags, Floats, Indices
from bevelcad.errors import BuildError

Key = tuple[object, ...]  # names a node within one pitch
Node = tuple[Key, int]  # and how many pitches round it lies
_ON_AXIS = 1e-9  # mm: an arc reaches a sphere's pole only to rounding
_MOST_REFINEMENTS = 12
_MOST_MISSING = 1000  # more than this means a boundary that folds over itself, which no halving mends


@dataclass
class Polyline:
    """An edge that two faces share. `curve` gives u, v, polar angle, radius and z at the `stops`, 0 to 1."""

    curve: Callable[[Floats], Floats]
    stops: Floats
    ends: tuple[Node, Node]

    def nodes(self) -> list[Node]:
        return [self.ends[0], *(((id(self), at), 0) for at in range(1, len(self.stops) - 1)), self.ends[1]]


class Side(NamedTuple):
    line: Polyline
    forwards: bool
    teeth: int = 0
    v: float | None = None  # a border lies at v = 0 of one patch and at v = 1 of the other


class Face(NamedTuple):
    sides: list[Side]
    flat: Callable[[Floats], Floats]  # from rows as `curve` gives them, to a plane in which triangles should be even
    inner: Floats  # rows for the points that may lie inside


def mesh_faces(faces: list[Face], teeth: int) -> tuple[Floats, Indices]:
    """Vertices (n, 3) and triangles (m, 3) of the faces of one pitch, repeated round the axis."""
    for _ in range(_MOST_REFINEMENTS):
        meshed = [_triangulate(face, math.tau / teeth) for face in faces]
        missing = [gap for _, _, _, gaps in meshed for gap in gaps]
        if not missing:
            return _repeated([found[:3] for found in meshed], teeth)
        if len(missing) > _MOST_MISSING:
            break
        # An edge that the Delaunay triangulation lacks is halved until it has it.
        for line, stop in missing:
            line.stops = np.union1d(line.stops, stop)
    raise BuildError("The teeth could not be meshed.")


def _triangulate(face: Face, pitch: float) -> tuple[list[Node], Floats, Indices, list[tuple[Polyline, float]]]:
    """A face's nodes, their rows and its triangles; and where to halve the pieces of its boundary that are missing."""
    nodes, rows, middles = [], [], []
    for line, forwards, teeth, v in face.sides:
        way = 1 if forwards else -1
        found = line.curve(line.stops)[::way][:-1] + np.array([0, v or 0, teeth * pitch, 0, 0])
        nodes += [(key, teeth + further) for key, further in line.nodes()[::way][:-1]]
        rows.append(found)
        middles += [(line, (first + last) / 2) for first, last in pairwise(line.stops[::way])]
    boundary = face.flat(np.concatenate(rows))
    following = np.roll(boundary, -1, 0)
    inner = face.inner
    if len(inner):
        places = face.flat(inner)
        spacing = KDTree(places).query(places, 2)[0][:, 1].min()
        clear = KDTree(np.concatenate([boundary, (boundary + following) / 2])).query(places)[0] > 0.6 * spacing
        inner = inner[clear & _within(places, boundary)]
    nodes += [((id(face), at), 0) for at in range(len(inner))]
    points = np.concatenate([boundary, face.flat(inner)])
    # A frame keeps straight sides off the convex hull, where their points would give flat triangles.
    centre, size = points.mean(0), 3 * np.ptp(points, axis=0).max()
    triangles = Delaunay(
        np.concatenate([points - centre, size * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])])
    ).simplices
    triangles = triangles[(triangles < len(points)).all(1)]
    triangles = triangles[_within(points[triangles].mean(1), boundary)]
    if (boundary[:, 0] * following[:, 1] - boundary[:, 1] * following[:, 0]).sum() < 0:
        triangles = triangles[:, ::-1]
    edges = set(zip(triangles.ravel().tolist(), np.roll(triangles, -1, 1).ravel().tolist(), strict=True))
    gaps = [middle for at, middle in enumerate(middles) if (at, (at + 1) % len(boundary)) not in edges]
    return nodes, np.concatenate([*rows, inner]), triangles, gaps


def _within(points: Floats, polygon: Floats) -> Flags:
    (x, y), (next_x, next_y) = polygon.T, np.roll(polygon, -1, 0).T
    level = points[:, 1:]
    with np.errstate(all="ignore"):
        crossings = ((y > level) != (next_y > level)) & (points[:, :1] < x + (level - y) * (next_x - x) / (next_y - y))
    return np.asarray(crossings.sum(1) % 2 == 1)


def _repeated(meshed: list[tuple[list[Node], Floats, Indices]], teeth: int) -> tuple[Floats, Indices]:
    numbers: dict[Key, int] = {}
    places, corners = [], []
    for nodes, rows, triangles in meshed:
        for (key, further), row in zip(nodes, rows, strict=True):
            if key not in numbers:
                numbers[key] = len(numbers)
                places.append((row[2] - further * math.tau / teeth, row[3], row[4]))
        corners.append(np.array([(numbers[key], further) for key, further in nodes])[triangles])
    angle, radius, z = np.array(places).T
    radius[radius < _ON_AXIS] = 0
    node, further = np.moveaxis(np.concatenate(corners), -1, 0)
    tooth = np.arange(teeth)[:, None]
    angle = angle + tooth * math.tau / teeth
    points = np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), -1)
    # A node on the axis is the same in every pitch.
    copies = np.where(radius[node] == 0, 0, (tooth[..., None] + further) % teeth)
    used, triangles = np.unique(node + len(numbers) * copies, return_inverse=True)
    return points.reshape(-1, 3)[used], triangles.reshape(-1, 3)
