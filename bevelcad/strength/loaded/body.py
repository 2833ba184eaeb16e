"""Triangles over the axial section of the body that lies under the teeth's rim."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

from bevelcad.arrays import Flags, Floats, Indices
from bevelcad.blank.contour import Contour, Segment
from bevelcad.strength.loaded.tooth import ModelError, Outline, clipped

HELD = ("bore", "mounting")  # the contour's surfaces that do not move
_GROWTH = 0.7  # of an element's size, with its distance from the rim
_DETAIL = 0.06  # of an element's size: a corner that stands out less is left out
_CORE = 0.2  # of the rim's least radius: a solid body is left hollow inside this, so no element meets the axis


@dataclass(frozen=True)
class BodySection:
    """The first points are the rim's. Triangles and their edges run anticlockwise."""

    points: Floats
    triangles: Indices
    held: Indices  # (n, 2): edges


def body_section(outline: Outline, contour: Contour, rim: Floats) -> BodySection:
    """Mesh what lies under `rim`, a straight row of points from the toe to the heel."""
    finest = float(np.linalg.norm(rim[1] - rim[0]))

    def size(points: Floats) -> Floats:
        return np.asarray(finest + _GROWTH * cdist(points, rim).min(1))

    polygon = clipped(outline.polygon, outline.polygon[:, 0] - _CORE * rim[:, 0].min())
    whole = _loop(polygon)
    start, end = whole.nearest(rim[[-1, 0]])[1]
    count = len(polygon)
    between = np.arange(int(start) + 1, int(end + (count if end < start else 0)) + 1) % count
    path = np.vstack([rim[-1], polygon[between], rim[0]])
    path = _simplified(path, _DETAIL * size(path), contour)
    while (long := np.flatnonzero(_lengths(path) > 1.5 * size(_middles(path)))).size:
        path = np.insert(path, long + 1, _middles(path)[long], 0)

    for _ in range(6):
        border = np.vstack([rim, path[1:-1]])
        loop = _loop(border)
        points = np.vstack([border, _scattered(loop, border, size)])
        # Far corners keep the straight rows off the hull, where they would make triangles of no area.
        far = border.mean(0) + 9 * np.ptp(border, axis=0).max() * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
        triangles = Delaunay(np.vstack([points, far])).simplices.astype(np.intp)
        triangles = triangles[(triangles < len(points)).all(1)]
        triangles = triangles[loop.distance(points[triangles].mean(1)) < 0]
        present = {(a, b) for row in triangles.tolist() for a, b in zip(row, row[1:] + row[:1], strict=True)}
        edges = np.column_stack([np.arange(len(border)), np.roll(np.arange(len(border)), -1)])
        missing = np.flatnonzero([(a, b) not in present for a, b in edges.tolist()]) - (len(rim) - 1)
        if not missing.size:
            held = edges[len(rim) - 1 :][_held(path, contour)]
            if not held.size:
                raise ModelError("the body has neither a bore nor a mounting face to hold it by")
            return BodySection(points, triangles, held)
        missing = missing[missing >= 0]
        path = np.insert(path, missing + 1, _middles(path)[missing], 0)
    raise ModelError("the body under the teeth cannot be divided into elements")


def _held(path: Floats, contour: Contour) -> Flags:
    """Of each edge. The section through a shaft counts as mounting face."""
    middles = _middles(path)
    places = contour.nearest(middles)[1].astype(int) % len(contour.segments)
    held = np.isin([contour.segments[place].name for place in places], HELD)
    if (mounting := contour.named("mounting")) is not None and mounting.centre is None:
        held |= np.abs(middles[:, 1] - mounting.start[1]) < 1e-6
    return held


def _simplified(path: Floats, tolerances: Floats, contour: Contour) -> Floats:
    """Without its chamfers and other small corners, but with both ends of whatever is held."""
    held = _held(path, contour)
    fixed = np.concatenate([[True], held[1:] != held[:-1], [True]])
    while len(path) > 3:
        chords, arms = path[2:] - path[:-2], path[1:-1] - path[:-2]
        standing = np.abs(chords[:, 0] * arms[:, 1] - chords[:, 1] * arms[:, 0]) / np.linalg.norm(chords, axis=1)
        shortest = np.minimum(_lengths(path)[1:], _lengths(path)[:-1])
        shares = np.where(fixed[1:-1] & (shortest > 1e-6), np.inf, standing / tolerances[1:-1])
        if shares.min() > 1:
            break
        path, tolerances, fixed = (np.delete(values, shares.argmin() + 1, 0) for values in (path, tolerances, fixed))
    return path


def _scattered(loop: Contour, border: Floats, size: Callable[[Floats], Floats]) -> Floats:
    """Inner points about an element's size apart, taken from the finest outwards."""
    spans = zip(border.min(0), border.max(0), strict=True)
    free = np.stack(np.meshgrid(*(np.linspace(low, high, 60) for low, high in spans)), -1).reshape(-1, 2)
    sizes = size(free)
    room = (loop.distance(free) < -0.5 * sizes) & (cdist(free, border).min(1) > 0.7 * sizes)
    free, sizes = free[room][np.argsort(sizes[room])], np.sort(sizes[room])
    chosen = []
    while len(free):
        chosen.append(free[0])
        room = np.linalg.norm(free - free[0], axis=1) > 0.8 * sizes
        free, sizes = free[room], sizes[room]
    return np.reshape(chosen, (-1, 2))


def _loop(points: Floats) -> Contour:
    pairs = zip(points.tolist(), np.roll(points, -1, 0).tolist(), strict=True)
    return Contour(tuple(Segment("", tuple(start), tuple(end)) for start, end in pairs))


def _middles(path: Floats) -> Floats:
    return (path[1:] + path[:-1]) / 2


def _lengths(path: Floats) -> Floats:
    return np.asarray(np.linalg.norm(np.diff(path, axis=0), axis=1))
