"""Cutting a body's holes in a closed mesh, without the CAD kernel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType  # type: ignore[import-not-found]

from bevelcad.arrays import Floats, Indices
from bevelcad.blank.cuts import Cut

_SIDES = 120


def drilled(points: Floats, triangles: Indices, cuts: Sequence[Cut]) -> tuple[Floats, Indices]:
    if not cuts:
        return points, triangles
    return _less(Manifold(Mesh64(np.ascontiguousarray(points), np.ascontiguousarray(triangles, np.uint64))), cuts)


def left_over(loop: Floats, boxes: Sequence[Floats]) -> list[Floats]:
    """The loops (n, 2) that are left of an anticlockwise one, less upright boxes given by low and high corner."""
    region = CrossSection([loop])
    for low, high in boxes:
        region -= CrossSection.square(tuple(high - low)).translate(tuple(low))
    return list(region.to_polygons())


def turned_less(loop: Floats, part: Floats, cuts: Sequence[Cut]) -> tuple[Floats, Indices]:
    """One anticlockwise loop of (radius, z) less another, revolved and drilled."""
    return _less((CrossSection([loop]) - CrossSection([part])).revolve(_SIDES), cuts)


def _less(body: Any, cuts: Sequence[Cut]) -> tuple[Floats, Indices]:
    """Vertices and triangles of a Manifold with the cuts taken from it."""
    mesh = Manifold.batch_boolean([body, *map(_tool, cuts)], OpType.Subtract).to_mesh64()
    return np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, np.intp)


def _tool(cut: Cut) -> Any:
    first, last = cut.span
    prism = CrossSection([[(point.real, point.imag) for point in cut.polygon()]]).extrude(last - first)
    frame = [cut.placed(1, 0), cut.placed(1j, 0), cut.placed(0, 1), cut.placed(0, first)]
    return prism.transform(np.column_stack(frame).astype(float))
