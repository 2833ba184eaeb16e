"""Where the slot's patches leave the blank: the vertices and edges of one pitch, found without a CAD boolean.

The blank is a surface of revolution, so its trace on a patch is the zero line of the distance to its contour.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from contourpy import contour_generator
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, NdBSpline

from bevelcad.arrays import Floats
from bevelcad.blank.contour import Contour, section_of
from bevelcad.cutting.splines import even_basis
from bevelcad.errors import BuildError
from bevelcad.solid.meeting import GRAZED, Meeting
from bevelcad.solid.trace import Guide, trace

_COLUMNS, _ROWS = 80, 12  # of the search grid; rows on each patch
_End = tuple[int, Floats]  # a vertex, and its place (u, v) on a patch


@dataclass(frozen=True)
class Vertex:
    point: Floats
    angle: float  # polar, unwrapped along the slot
    place: float  # on the contour: segment index + share
    u: float
    border: int | None = None  # it lies between this patch and the one before
    on_corner: bool = False


@dataclass(frozen=True)
class TrimEdge:
    """An edge between a patch, on its left, and a segment's surface. All its curves share one parameter, 0 to 1."""

    start: int
    end: int
    patch: int
    segment: int
    curve: BSpline  # to x, y, z; u, v on the patch; polar angle and share on the segment
    error: float


@dataclass(frozen=True)
class Trim:
    vertices: tuple[Vertex, ...]
    edges: tuple[TrimEdge, ...]

    def split(self, index: int, at: float) -> "Trim":
        """With a new vertex on one edge, at a parameter that is none of its knots."""
        edge, new = self.edges[index], len(self.vertices)
        *point, u, _, angle, share = edge.curve(at)
        degree = edge.curve.k
        curve = edge.curve.insert_knot(at, degree + 1)
        cut = int(np.searchsorted(curve.t, at))
        first = BSpline(curve.t[: cut + degree + 1] / at, curve.c[:cut], degree)
        second = BSpline((curve.t[cut:] - at) / (1 - at), curve.c[cut : len(curve.t) - degree - 1], degree)
        halves = replace(edge, end=new, curve=first), replace(edge, start=new, curve=second)
        vertex = Vertex(np.array(point), angle, edge.segment + share, u)
        return Trim((*self.vertices, vertex), (*self.edges[:index], *halves, *self.edges[index + 1 :]))


def trim(patches: tuple[NdBSpline, ...], contour: Contour, tolerance: float) -> Trim:
    meeting = Meeting(patches, contour)
    try:
        return _Trimmer(meeting, tolerance).trimmed(_COLUMNS)
    except BuildError:
        # A groove or a sliver of metal may be narrower than the search grid.
        return _Trimmer(meeting, tolerance).trimmed(25 * _COLUMNS)


def _outlines(patches: tuple[NdBSpline, ...], contour: Contour, columns: int) -> list[Floats]:
    """Rough loops (n, 2) round the slot's surface in the metal, anticlockwise, as u and patch index + v."""
    grids = []
    for index, patch in enumerate(patches):
        along, across = map(even_basis, (columns + 1, _ROWS + 1), map(tuple, patch.t), patch.k)
        grids.append(across[bool(index) :] @ patch.c.T @ along.T)
    x, y, z = np.concatenate(grids, 1)
    distance = contour.distance(np.stack([np.sqrt(x * x + y * y), z], -1))
    if min(distance[[0, -1]].min(), distance[:, [0, -1]].min()) <= 0:
        raise BuildError("The slot does not run out of the blank. Make the body beside the teeth smaller.")
    loops, grid = [], (np.linspace(0, 1, columns + 1), np.arange(len(z)) / _ROWS)
    for line in map(np.asarray, contour_generator(*grid, distance).lines(0.0)):
        u, v = line.T
        loops.append(line[:-1][:: 1 if u[:-1] @ v[1:] > v[:-1] @ u[1:] else -1])
    return loops


class _Run(NamedTuple):
    """Part of an outline on one patch, from vertex to vertex."""

    start: int
    end: int
    patch: int
    path: Floats  # rough places (n, 2) on the patch


class _Stretch(NamedTuple):
    """Part of a run on one segment of the contour: an edge that is yet to be traced."""

    start: int
    end: int
    guide: Guide
    detours: int = 2  # how often it may still be found to leave its segment and come back


class _Trimmer:
    def __init__(self, meeting: Meeting, tolerance: float) -> None:
        self.meeting, self.tolerance, self.segments = meeting, tolerance, len(meeting.contour.segments)
        self.vertices: list[Vertex] = []

    def trimmed(self, columns: int) -> Trim:
        edges, stretches = [], self._stretches(self._runs(columns))
        while stretches:
            traced = trace(self.meeting, [stretch.guide for stretch in stretches], self.tolerance)
            tried, stretches = zip(stretches, traced, strict=True), []
            for stretch, (curve, error) in tried:
                if detour := self._detour(stretch, curve):
                    stretches += detour
                else:
                    edges.append(TrimEdge(stretch.start, stretch.end, *stretch.guide[:2], curve, error))
        return Trim(tuple(self.vertices), tuple(edges))

    def _runs(self, columns: int) -> list[_Run]:
        """The outlines, cut at a vertex wherever they cross a border."""
        runs: list[_Run] = []
        for loop in _outlines(self.meeting.patches, self.meeting.contour, columns):
            crossings = np.flatnonzero(np.abs(loop[:, 1] - np.round(loop[:, 1])) < 1e-9)
            if not len(crossings):
                raise BuildError("The slot only grazes a part of the body. Change that diameter a little.")
            loop, first = np.concatenate([loop, loop]), len(runs)
            for index, (start, end) in enumerate(pairwise([*crossings, crossings[0] + len(loop) // 2])):
                path = loop[start : end + 1]
                patch = int(path[:, 1].sum() / len(path))
                runs.append(_Run(first + index, first + (index + 1) % len(crossings), patch, path - [0, patch]))
        borders = np.array([run.patch + round(run.path[0, 1]) for run in runs])
        rough = np.array([run.path[0, 0] for run in runs])
        places = self.meeting.on_borders(borders, np.floor(rough * columns) / columns, 1 / columns)
        points, u = self.meeting.cells.points(borders, places), places[:, 0]
        angles, on_contour = self.meeting.angles(points, u), self.meeting.contour.nearest(section_of(points))[1]
        self.vertices += map(Vertex, points, angles.tolist(), on_contour.tolist(), u.tolist(), borders.tolist())
        for run in runs:
            run.path[[0, -1]] = [[u[run.start], round(run.path[0, 1])], [u[run.end], round(run.path[-1, 1])]]
        return runs

    def _stretches(self, runs: list[_Run]) -> list[_Stretch]:
        """The runs, cut at a vertex wherever they pass a corner of the contour."""
        counts = [len(run.path) for run in runs]
        points = self.meeting.cells.points(
            np.repeat([run.patch for run in runs], counts), np.concatenate([run.path for run in runs])
        )
        on_contour = self.meeting.contour.nearest(section_of(points))[1]
        stops = np.cumsum(counts)
        on_contour[stops - counts] = [self.vertices[run.start].place for run in runs]
        on_contour[stops - 1] = [self.vertices[run.end].place for run in runs]
        passages, corners = [], []
        for run, places in zip(runs, np.split(np.unwrap(on_contour, period=self.segments), stops[:-1]), strict=True):
            first, last = math.floor(places[0]), math.floor(places[-1])
            onward = 1 if last >= first else -1
            passed = np.maximum.accumulate(onward * places)
            corners += [
                (run.patch, corner, [np.interp(onward * corner, passed, along) for along in run.path.T])
                for corner in range(first + (onward > 0), last + (onward > 0), onward)
            ]
            passages.append((range(first, last + onward, onward), np.floor(places[1:-1])))
        stretches, at_corners = [], iter(self._corners(corners))
        for run, (indices, nearest) in zip(runs, passages, strict=True):
            ends = [(run.start, run.path[0]), *islice(at_corners, len(indices) - 1), (run.end, run.path[-1])]
            for index, (start, end) in zip(indices, pairwise(ends), strict=True):
                stretches.append(self._stretch(run.patch, index, start, run.path[1:-1][nearest == index], end))
        return stretches

    def _stretch(self, patch: int, segment: int, start: _End, rough: Floats, end: _End, detours: int = 2) -> _Stretch:
        guide = Guide(patch, segment % self.segments, np.concatenate([start[1][None], rough, end[1][None]]))
        return _Stretch(start[0], end[0], guide, detours)

    def _corners(self, wanted: Sequence[tuple[int, int, ArrayLike]]) -> list[_End]:
        """New vertices, each from its patch, the segment that starts at its corner, and a place near it."""
        if not wanted:
            return []
        patch, corner, near = map(np.array, zip(*wanted, strict=True))
        corner %= self.segments
        places, first = self.meeting.on_corners(patch, corner, near), len(self.vertices)
        points, u = self.meeting.cells.points(patch, places), places[:, 0]
        for found in zip(points, self.meeting.angles(points, u).tolist(), corner.tolist(), u.tolist(), strict=True):
            self.vertices.append(Vertex(*found, on_corner=True))
        return list(enumerate(places, first))

    def _detour(self, stretch: _Stretch, curve: BSpline) -> list[_Stretch]:
        """What takes the place of a stretch if the nose of a run-out pokes over a corner and comes back."""
        patch, segment, guide = stretch.guide
        length = self.meeting.lengths[segment]
        # A curve keeps within its poles.
        if (np.abs(curve.c[:, 6] - 0.5).max() - 0.5) * length <= self.tolerance:
            return []
        found = curve(np.linspace(0, 1, 200))
        places, shares = found[:, 3:5], found[:, 6]
        beyond = np.maximum(-shares, shares - 1) * length
        if beyond.max() <= self.tolerance:
            return []
        furthest = int(beyond.argmax())
        inside = np.flatnonzero(beyond < -1e-7)
        before, after = inside[inside < furthest], inside[inside > furthest]
        if not (stretch.detours and len(before) and len(after)):
            raise BuildError(GRAZED)
        way, left = 1 if shares[furthest] > 1 else -1, stretch.detours - 1
        leaving, back = self._corners([(patch, segment + (way > 0), places[at]) for at in (before[-1], after[0])])
        return [
            self._stretch(patch, segment, (stretch.start, guide[0]), places[1 : before[-1]], leaving, left),
            self._stretch(patch, segment + way, leaving, places[:0], back, 0),
            self._stretch(patch, segment, back, places[after[0] + 1 : -1], (stretch.end, guide[-1]), left),
        ]
