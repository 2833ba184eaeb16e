"""The blank's faces: true planes, cylinders, cones, spheres and tori, bounded by the slots' edges and by circles."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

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

from bevelcad.blank.contour import Segment
from bevelcad.solid import kernel
from bevelcad.solid.kernel import BUILDER, EXACT, IN_PLACE
from bevelcad.solid.sector import Sector, Wire, winding
from bevelcad.solid.slots import SlotFaces

_SQUARE = 1e-9  # mm: a line that leans less than this over its length is a plane or a cylinder
_PLAIN_SEAM = math.pi  # away from the keyway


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
        self.arcs: dict[tuple[int, int], tuple[Any, float]] = {}  # by first vertex and slot: the edge, its first angle
        self.traces: dict[int, Any] = {}
        self.rings: dict[int, list[tuple[float, Any, Any]]] = {}  # by corner: each arc's first angle, vertex and edge

    def faces(self) -> list[Any]:
        lands = [
            self._face(index, [self._wire(index, land, tooth)])
            for index, turned in self.sector.turned.items()
            for land in turned.lands
            for tooth in range(self.teeth)
        ]
        bands = {index: turned.rim for index, turned in self.sector.turned.items() if turned.banded}
        seams = self._seams(bands)
        return lands + [self._band(index, rim, seams.get(index, 0.0)) for index, rim in bands.items()]

    def _wire(self, index: int, loop: Wire, tooth: int, shift: float | None = None) -> list[tuple[Any, bool]]:
        """The loop's edges from one slot on, each laid on the surface with its angle moved by `shift` whole turns."""
        surface, vertices, wire = self.surfaces[index], self.trim.vertices, []
        if shift is None:
            shift = self._shift(index, vertices[loop[0].start].angle + tooth * self.pitch)
        for step in loop:
            if step.edge is not None:
                edge = self.slots[tooth % self.teeth].edges[step.edge]
                if not surface.flat:
                    moved = gp_Vec2d(surface.sense * (tooth * self.pitch + shift), 0)
                    BUILDER.UpdateEdge(
                        edge, self._trace(step.edge).Translated(moved), surface.geometry, IN_PLACE, EXACT
                    )
            else:
                ends = (step.start, tooth), (step.end, tooth + step.teeth)
                first, last = ends if step.forwards else ends[::-1]
                edge, angle = self._arc(first, last)
                lead = vertices[first[0]].angle + first[1] * self.pitch + shift - angle
                self._lay_circle(index, edge, 0 if step.forwards else 1, lead)
            wire.append((edge, step.forwards))
            tooth += step.teeth
        return wire

    def _shift(self, index: int, angle: float) -> float:
        """The whole turns that bring an angle into the surface's first period."""
        sense = self.surfaces[index].sense
        return -sense * math.tau * math.floor(sense * angle / math.tau)

    def _trace(self, edge: int) -> Any:
        if edge not in self.traces:
            found = self.trim.edges[edge]
            surface = self.surfaces[found.segment]
            poles = found.curve.c[:, 5:] * [surface.sense, surface.rate] + [0, surface.start]
            self.traces[edge] = kernel.spline_curve(found.curve.t, poles)
        return self.traces[edge]

    def _arc(self, first: tuple[int, int], last: tuple[int, int]) -> tuple[Any, float]:
        key = first[0], first[1] % self.teeth
        if key not in self.arcs:
            start, end = (self.trim.vertices[at].angle + tooth * self.pitch for at, tooth in (first, last))
            ends = [self.slots[tooth % self.teeth].vertices[at] for at, tooth in (first, last)]
            circle = self.circles[int(self.trim.vertices[first[0]].place)]
            angle = start % math.tau
            self.arcs[key] = kernel.edge(circle, angle, angle + end - start, ends[0], ends[1]), angle
        return self.arcs[key]

    def _lay_circle(self, index: int, edge: Any, share: int, lead: float) -> None:
        """`lead` is the angle on the surface less the circle's own parameter."""
        surface = self.surfaces[index]
        if not surface.flat:
            origin = gp_Pnt2d(surface.sense * lead, surface.start + surface.rate * share)
            BUILDER.UpdateEdge(edge, Geom2d_Line(origin, gp_Dir2d(surface.sense, 0)), surface.geometry, IN_PLACE, EXACT)

    def _face(self, index: int, wires: list[list[tuple[Any, bool]]]) -> Any:
        surface = self.surfaces[index]
        if surface.outward:
            return kernel.face(surface.geometry, wires)
        return kernel.face(surface.geometry, [[(e, not way) for e, way in wire[::-1]] for wire in wires]).Reversed()

    def _seams(self, bands: dict[int, Wire | None]) -> dict[int, float]:
        """Choose each curved band's seam, and split each whole circle where seams end on it."""
        curved = [index for index in bands if not self.surfaces[index].flat]
        seams = {i: self.trim.vertices[loop[0].start].angle % math.tau for i in curved if (loop := bands[i])}
        count = len(self.segments)
        for index in curved + curved[::-1]:
            beside = [seams[i] for i in ((index - 1) % count, (index + 1) % count) if i in seams]
            if beside:
                seams.setdefault(index, beside[0])
        seams = dict.fromkeys(curved, _PLAIN_SEAM) | seams
        for corner, segment in enumerate(self.segments):
            if corner in self.notched or segment.start[0] == 0:
                continue
            angles = sorted({seams[i] for i in ((corner - 1) % count, corner) if i in seams} or {_PLAIN_SEAM})
            circle = self.circles[corner]
            points = [kernel.vertex(circle.Value(angle).Coord()) for angle in angles]
            stops = zip([*angles, angles[0] + math.tau], [*points, points[0]], strict=True)
            self.rings[corner] = [(a, p, kernel.edge(circle, a, b, p, q)) for (a, p), (b, q) in pairwise(stops)]
        return seams

    def _band(self, index: int, loop: Wire | None, seam: float) -> Any:
        """The one face that runs round the axis, between two circles or between a circle and the slots."""
        surface = self.surfaces[index]
        # The band spans one turn from `low`, with its middle in the surface's first period.
        low = seam + self._shift(index, seam + math.pi)
        rims: list[list[tuple[Any, bool]]] = []
        ends = []
        for share, corner in enumerate(self.sector.corners(index)):
            if corner in self.rings:
                arcs = sorted(self.rings[corner], key=lambda arc: arc[0] < seam)
                for angle, _, edge in arcs:
                    self._lay_circle(index, edge, share, low - seam + math.tau * (angle < seam))
                rims.append([(edge, not share) for _, _, edge in arcs[:: -1 if share else 1]])
                ends.append((float(share), arcs[0][1]))
            elif loop and corner in self.notched:
                shift = low + share * math.tau - self.trim.vertices[loop[0].start].angle
                teeth = range(0, winding(loop) * self.teeth, winding(loop))
                rims.append([part for tooth in teeth for part in self._wire(index, loop, tooth, shift)])
                ends.append((self.sector.share(index, loop[0].start), self.slots[0].vertices[loop[0].start]))
            elif not surface.flat:
                pole = kernel.vertex((0.0, 0.0, self.segments[corner].start[1]))
                edge = kernel.point_edge(pole)
                self._lay_circle(index, edge, share, low)
                BUILDER.Range(edge, 0, math.tau)
                rims.append([(edge, not share)])
                ends.append((float(share), pole))
        if surface.flat:
            return self._face(
                index, rims if self.segments[index].start[0] > self.segments[index].end[0] else rims[::-1]
            )
        seam_edge = self._seam(index, low, *ends)
        return self._face(index, [[*rims[0], (seam_edge, True), *rims[1], (seam_edge, False)]])

    def _seam(self, index: int, low: float, start: tuple[float, Any], end: tuple[float, Any]) -> Any:
        surface = self.surfaces[index]
        meridian = surface.geometry.UIso(surface.sense * low)
        first, last = (surface.start + surface.rate * share for share in (start[0], end[0]))
        way = math.copysign(1, surface.rate)
        if way < 0:
            first, last = meridian.ReversedParameter(first), meridian.ReversedParameter(last)
            meridian = meridian.Reversed()
        edge = kernel.edge(meridian, first, last, start[1], end[1])
        origin = surface.start + surface.rate * start[0] - way * first
        traces = [Geom2d_Line(gp_Pnt2d(surface.sense * at, origin), gp_Dir2d(0, way)) for at in (low + math.tau, low)]
        BUILDER.UpdateEdge(edge, *traces[:: 1 if surface.outward else -1], surface.geometry, IN_PLACE, EXACT)
        return edge
