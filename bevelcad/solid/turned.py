"""The blank's faces: true planes, cylinders, cones, spheres and tori, bounded by the slots' edges and by circles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.Geom import (
    Geom_Circle,
    Geom_ConicalSurface,
    Geom_CylindricalSurface,
    Geom_Plane,
    Geom_SphericalSurface,
    Geom_ToroidalSurface,
)
from OCP.Geom2d import Geom2d_Line
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d, gp_Vec2d
from OCP.TopoDS import TopoDS

from bevelcad.blank.contour import Segment
from bevelcad.solid import kernel
from bevelcad.solid.kernel import BUILDER, EXACT, IN_PLACE, Edges
from bevelcad.solid.sector import Sector, Step, Wire
from bevelcad.solid.slots import SlotFaces

_SQUARE = 1e-9  # mm: a line that leans less than this over its length is a plane or a cylinder
_PLAIN_SEAM = math.pi  # away from the keyway
_MOST_NOTCHES = 125  # in one face: OpenCASCADE's time to check, write or read a wire grows with its length squared


@dataclass(frozen=True)
class _Surface:
    """A segment's surface, whose own parameters are u = sense × angle and v = start + rate × share."""

    geometry: Any
    sense: float
    start: float
    rate: float
    flat: bool = False  # planes need no curves in their own parameters, and no seam

    @property
    def outward(self) -> bool:
        return self.sense * self.rate > 0


class _Rim(NamedTuple):
    """One side of a band, cut at the seams, in order of angle."""

    share: float  # of the segment, where the seams end
    vertices: list[Any]
    parts: list[list[tuple[Any, bool]]]


def turned_faces(sector: Sector, slots: list[SlotFaces]) -> list[Any]:
    return _Blank(sector, slots).faces()


def _surface(segment: Segment) -> _Surface:
    (radius, z), (end_radius, end_z) = segment.start, segment.end

    def axes(z: float, sense: float = 1) -> gp_Ax3:
        return gp_Ax3(gp_Pnt(0, 0, z), gp_Dir(0, 0, sense), gp_Dir(1, 0, 0))

    if segment.centre is not None:
        start = math.atan2(z - segment.centre[1], radius - segment.centre[0])
        if segment.centre[0] == 0:
            return _Surface(Geom_SphericalSurface(axes(segment.centre[1]), segment.radius), 1, start, segment.sweep)
        start -= math.tau * math.floor((start + segment.sweep / 2) / math.tau)
        torus = Geom_ToroidalSurface(axes(segment.centre[1]), segment.centre[0], segment.radius)
        return _Surface(torus, 1, start, segment.sweep)
    if abs(end_z - z) < _SQUARE:
        return _Surface(Geom_Plane(axes(z, 1 if end_radius < radius else -1)), 1, 0, 1, flat=True)
    if abs(end_radius - radius) < _SQUARE:
        return _Surface(Geom_CylindricalSurface(axes(z), radius), 1, 0, end_z - z)
    # STEP knows only cones that widen along their axis.
    sense = math.copysign(1, (end_radius - radius) * (end_z - z))
    cone = Geom_ConicalSurface(axes(z, sense), math.atan2(abs(end_radius - radius), abs(end_z - z)), radius)
    return _Surface(cone, sense, 0, math.copysign(segment.length, end_radius - radius))


class _Blank:
    def __init__(self, sector: Sector, slots: list[SlotFaces]) -> None:
        self.sector, self.segments, self.trim, self.slots = sector, sector.contour.segments, sector.trim, slots
        self.teeth, self.pitch = sector.teeth, sector.pitch
        self.surfaces = {i: _surface(segment) for i, segment in enumerate(self.segments) if not segment.on_axis}
        self.circles = [
            Geom_Circle(gp_Ax2(gp_Pnt(0, 0, s.start[1]), gp_Dir(0, 0, 1), gp_Dir(1, 0, 0)), s.start[0])
            for s in self.segments
        ]
        self.notched = sector.notched
        self.arcs: dict[int, list[tuple[Any, float]]] = {}  # by first vertex and slot: the edge, its first angle
        self.rings: dict[int, list[tuple[float, Any, Any]]] = {}  # by corner: each arc's first angle, vertex and edge
        self.lines: dict[tuple[int, int, float], Any] = {}  # a circle's curve on a surface, which its arcs share

    def faces(self) -> list[Any]:
        lands, teeth = [], range(self.teeth)
        for index, turned in self.sector.turned.items():
            for land in turned.lands:
                angle = self.trim.vertices[land[0].start].angle
                shifts = [self._shift(index, angle + tooth * self.pitch) for tooth in teeth]
                lands += [self._face(index, [wire]) for wire in self._wires(index, land, teeth, shifts)]
        bands = {index: turned.rim for index, turned in self.sector.turned.items() if turned.banded}
        seams = self._seams(bands)
        return lands + [face for index, rim in bands.items() for face in self._band(index, rim, seams.get(index))]

    def _wires(self, index: int, loop: Wire, teeth: Sequence[int], shifts: list[float]) -> list[Edges]:
        """The loop from each of some slots on, laid on the surface with its angles moved by whole turns."""
        steps = []
        for step in loop:
            if step.edge is not None:
                edges = self._traces(index, step.edge, teeth, shifts)
            else:
                edges = self._across_teeth(index, step, teeth, shifts)
            steps.append([(edge, step.forwards) for edge in edges])
            teeth = [tooth + step.teeth for tooth in teeth]
        return list(zip(*steps, strict=True))

    def _shift(self, index: int, angle: float) -> float:
        """The whole turns that bring an angle into the surface's first period."""
        sense = self.surfaces[index].sense
        return -sense * math.tau * math.floor(sense * angle / math.tau)

    def _traces(self, index: int, which: int, teeth: Sequence[int], shifts: list[float]) -> list[Any]:
        """One edge of the `Trim` in several slots."""
        surface, curve = self.surfaces[index], self.trim.edges[which].curve
        edges = [self.slots[tooth % self.teeth].edges[which] for tooth in teeth]
        if not surface.flat:
            trace = kernel.spline_curve(curve.t, curve.c[:, 5:] * [surface.sense, surface.rate] + [0, surface.start])
            for edge, tooth, shift in zip(edges, teeth, shifts, strict=True):
                moved = trace.Translated(gp_Vec2d(surface.sense * (tooth * self.pitch + shift), 0.0))
                BUILDER.UpdateEdge(edge, moved, surface.geometry, IN_PLACE, EXACT)
        return edges

    def _across_teeth(self, index: int, step: Step, teeth: Sequence[int], shifts: list[float]) -> list[Any]:
        """One step along a corner's circle, from several slots."""
        first, last, apart = (
            (step.start, step.end, step.teeth) if step.forwards else (step.end, step.start, -step.teeth)
        )
        start, arcs, edges = self.trim.vertices[first].angle, self._arcs(first, last, apart), []
        for tooth, shift in zip(teeth, shifts, strict=True):
            slot = tooth if step.forwards else tooth + step.teeth
            edge, angle = arcs[slot % self.teeth]
            turns = round((start + slot * self.pitch + shift - angle) / math.tau)
            self._lay_circle(index, edge, not step.forwards, turns * math.tau)
            edges.append(edge)
        return edges

    def _arcs(self, first: int, last: int, apart: int) -> list[tuple[Any, float]]:
        """From a vertex of each slot to one that lies `apart` slots further round."""
        if first not in self.arcs:
            start, end = self.trim.vertices[first], self.trim.vertices[last]
            circle, sweep = self.circles[int(start.place)], end.angle + apart * self.pitch - start.angle
            self.arcs[first] = []
            for tooth, slot in enumerate(self.slots):
                angle = (start.angle + tooth * self.pitch) % math.tau
                ends = slot.vertices[first], self.slots[(tooth + apart) % self.teeth].vertices[last]
                self.arcs[first].append((kernel.edge(circle, angle, angle + sweep, *ends), angle))
        return self.arcs[first]

    def _lay_circle(self, index: int, edge: Any, share: int, lead: float) -> None:
        """`lead` is the angle on the surface less the circle's own parameter."""
        surface, key = self.surfaces[index], (index, share, lead)
        if not surface.flat:
            if key not in self.lines:
                origin = gp_Pnt2d(surface.sense * lead, surface.start + surface.rate * share)
                self.lines[key] = Geom2d_Line(origin, gp_Dir2d(surface.sense, 0))
            BUILDER.UpdateEdge(edge, self.lines[key], surface.geometry, IN_PLACE, EXACT)

    def _face(self, index: int, wires: Sequence[Edges]) -> Any:
        surface = self.surfaces[index]
        if surface.outward:
            return kernel.face(surface.geometry, wires)
        return kernel.face(surface.geometry, [[(e, not way) for e, way in wire[::-1]] for wire in wires]).Reversed()

    def _seams(self, bands: dict[int, Wire | None]) -> dict[int, list[float]]:
        """Choose the angles of the bands' seams, and split each whole circle where seams end on it."""
        curved, seams = [index for index in bands if not self.surfaces[index].flat], {}
        for index, loop in bands.items():
            if loop and (len(teeth := self._seam_teeth(index)) > 1 or index in curved):
                seams[index] = [(self.trim.vertices[loop[0].start].angle + at * self.pitch) % math.tau for at in teeth]
        count = len(self.segments)
        for index in curved + curved[::-1]:
            beside = [seams[i] for i in ((index - 1) % count, (index + 1) % count) if i in seams]
            if beside:
                seams.setdefault(index, beside[0][:1])
        seams = {index: [_PLAIN_SEAM] for index in curved} | seams
        for corner, segment in enumerate(self.segments):
            if corner in self.notched or segment.start[0] == 0:
                continue
            angles = sorted({at for i in ((corner - 1) % count, corner) for at in seams.get(i, ())} or {_PLAIN_SEAM})
            circle = self.circles[corner]
            points = [kernel.vertex(circle.Value(angle).Coord()) for angle in angles]
            stops = zip([*angles, angles[0] + math.tau], [*points, points[0]], strict=True)
            self.rings[corner] = [(a, p, kernel.edge(circle, a, b, p, q)) for (a, p), (b, q) in pairwise(stops)]
        return seams

    def _seam_teeth(self, index: int) -> list[int]:
        """The slots at which a notched band has seams."""
        segment = self.segments[index]
        count = math.ceil(self.teeth / _MOST_NOTCHES) if segment.start[0] and segment.end[0] else 1
        return [at * self.teeth // count for at in range(count)]

    def _band(self, index: int, loop: Wire | None, seams: list[float] | None) -> list[Any]:
        """What runs round the axis, between two circles or between a circle and the slots: a face for each seam."""
        segment, angles = self.segments[index], seams or [0.0]
        # The band spans one turn from `low`, with its middle in the surface's first period.
        low = angles[0] + self._shift(index, angles[0] + math.pi)
        rims = []
        for share, corner in enumerate(self.sector.corners(index)):
            if corner in self.rings:
                rims.append(self._ring_rim(index, share, low, seams))
            elif loop and corner in self.notched:
                rims.append(self._notched_rim(index, share, low, loop))
            elif seams:
                pole = kernel.vertex((0.0, 0.0, self.segments[corner].start[1]))
                edge = kernel.point_edge(pole)
                self._lay_circle(index, edge, share, low)
                BUILDER.Range(edge, 0, math.tau)
                rims.append(_Rim(share, [pole], [[(edge, not share)]]))
        if not seams:
            wires = [rim.parts[0] for rim in rims]
            return [self._face(index, wires if segment.start[0] > segment.end[0] else wires[::-1])]
        first, last = rims
        edges = [self._seam(index, low + (angle - seams[0]) % math.tau, at, rims) for at, angle in enumerate(seams)]
        return [
            self._face(index, [[*out, (after, True), *back, (before, False)]])
            for out, back, (before, after) in zip(first.parts, last.parts, pairwise([*edges, edges[0]]), strict=True)
        ]

    def _ring_rim(self, index: int, share: int, low: float, seams: list[float] | None) -> _Rim:
        ring = self.rings[self.sector.corners(index)[share]]
        seams = seams or [ring[0][0]]
        rim = _Rim(share, [], [])
        for angle, vertex, edge in sorted(ring, key=lambda arc: arc[0] < seams[0]):
            self._lay_circle(index, edge, share, low - seams[0] + math.tau * (angle < seams[0]))
            if angle in seams:
                rim.vertices.append(vertex)
                rim.parts.append([])
            rim.parts[-1] = [(edge, False), *rim.parts[-1]] if share else [*rim.parts[-1], (edge, True)]
        return rim

    def _notched_rim(self, index: int, share: int, low: float, loop: Wire) -> _Rim:
        start, seams = loop[0].start, self._seam_teeth(index)
        shift, parts = low - self.trim.vertices[start].angle, []
        for first, last in pairwise([*seams, self.teeth]):
            teeth = range(last, first, -1) if share else range(first, last)
            parts.append([part for wire in self._wires(index, loop, teeth, [shift] * len(teeth)) for part in wire])
        return _Rim(self.sector.share(index, start), [self.slots[tooth].vertices[start] for tooth in seams], parts)

    def _seam(self, index: int, angle: float, which: int, rims: list[_Rim]) -> Any:
        surface, (start, end) = self.surfaces[index], (rim.vertices[which] for rim in rims)
        if surface.flat:
            return BRepBuilderAPI_MakeEdge(TopoDS.Vertex(start), TopoDS.Vertex(end)).Edge()
        meridian = surface.geometry.UIso(surface.sense * angle)
        first, last = (surface.start + surface.rate * rim.share for rim in rims)
        way = math.copysign(1, surface.rate)
        if way < 0:
            first, last = meridian.ReversedParameter(first), meridian.ReversedParameter(last)
            meridian = meridian.Reversed()
        edge = kernel.edge(meridian, first, last, start, end)
        origin = surface.start + surface.rate * rims[0].share - way * first
        # The first seam bounds the band at both ends of its turn.
        angles = [angle] if which else [angle + math.tau, angle]
        traces = [Geom2d_Line(gp_Pnt2d(surface.sense * at, origin), gp_Dir2d(0, way)) for at in angles]
        BUILDER.UpdateEdge(edge, *traces[:: 1 if surface.outward else -1], surface.geometry, IN_PLACE, EXACT)
        return edge
