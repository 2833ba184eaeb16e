"""A part as triangles: one pitch is meshed and repeated, so time and size grow with the tooth count alone."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats, Indices
from bevelcad.blank.contour import Segment
from bevelcad.solid.sector import Sector, Step, Wire, winding
from bevelcad.solid.triangulate import Face, Key, Node, Polyline, Side, mesh_faces

_WIDEST_ANGLE = math.radians(3)  # keeps a small bore round


def facets(sector: Sector, deflection: float) -> tuple[Floats, Indices]:
    """Vertices (n, 3) and triangles (m, 3) that stray about `deflection` from the surface."""
    return mesh_faces(list(_Pitch(sector, deflection).faces()), sector.teeth)


def _in_cells(cells: Floats, rows: Floats) -> Floats:
    return rows[:, :2] * cells


def _rows(u: Floats, v: Floats, angle: Floats, section: Floats) -> Floats:
    return np.stack(np.broadcast_arrays(u, v, angle, section[..., 0], section[..., 1]), -1).reshape(-1, 5)


def _on_patch(patch: NdBSpline, u: Floats, v: Floats) -> Floats:
    u, v = np.broadcast_arrays(u, v)
    x, y, z = np.moveaxis(patch(np.stack([u, v], -1)), -1, 0)
    return _rows(u, v, np.arctan2(y, x), np.stack([np.hypot(x, y), z], -1))


class _Pitch:
    """The faces of one pitch, with polylines for their edges."""

    def __init__(self, sector: Sector, deflection: float) -> None:
        self.sector, self.deflection, self.vertices = sector, deflection, sector.trim.vertices
        cells = np.array([self._cells(patch) for patch in sector.patches])
        self.cells = np.column_stack([np.full(len(cells), cells[:, 0].max()), cells[:, 1]])
        self.lines: dict[Key, Polyline] = {}
        seams = {self.vertices[t.rim[0].start].angle % sector.pitch for t in sector.turned.values() if t.rim}
        self.seams = sorted(seams) or [0.0]

    def faces(self) -> Iterator[Face]:
        for patch, wires, cells in zip(self.sector.patches, self.sector.slot_wires, self.cells, strict=True):
            inner = _on_patch(patch, *np.meshgrid(*(np.linspace(0, 1, count + 1) for count in cells)))
            for wire in wires:
                yield Face([self._slot_side(step) for step in wire], partial(_in_cells, cells), inner)
        for index, turned in self.sector.turned.items():
            segment = self.sector.contour.segments[index]
            for land in turned.lands:
                yield self._turned_face(segment, self._blank_sides(land), notched=True)
            if turned.banded:
                yield self._turned_face(segment, self._band_sides(index, turned.rim), bool(turned.rim))

    def _cells(self, patch: NdBSpline) -> tuple[int, int]:
        """How many cells a patch needs along and across, from its second derivatives."""
        places = np.stack(np.meshgrid(*[np.linspace(0.05, 0.95, 7)] * 2), -1)
        normal = np.cross(patch(places, nu=(1, 0)), patch(places, nu=(0, 1)))
        normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
        along, twist, across = (
            np.abs((patch(places, nu=nu) * normal).sum(-1)).max() for nu in ((2, 0), (1, 1), (0, 2))
        )
        counts = np.sqrt(np.array([along + twist, across + twist / 4]) / (5 * self.deflection))
        return min(max(math.ceil(counts[0]), 4), 120), min(max(math.ceil(counts[1]), 1), 40)

    def _line(
        self, key: Key, curve: Callable[[Floats], Floats], ends: tuple[Node, Node], cells: Floats | None = None
    ) -> Polyline:
        """Stops that hold the deflection, and lie no further apart than a patch's cells."""
        if key not in self.lines:
            fine = np.linspace(0, 1, 65)
            rows = curve(fine)
            points = np.column_stack([rows[:, 3] * np.cos(rows[:, 2]), rows[:, 3] * np.sin(rows[:, 2]), rows[:, 4]])
            bend = np.pad(np.linalg.norm(np.diff(points, 2, axis=0), axis=1), (1, 0), "edge")
            density = np.sqrt(bend / (8 * self.deflection)) + 1e-9
            if cells is not None:
                density = np.maximum(density, np.abs(np.diff(rows[:, :2], axis=0) * cells).max(1))
            elif rows[0, 3] > 0:
                density = np.maximum(density, np.abs(np.diff(rows[:, 2])) / _WIDEST_ANGLE)
            total = np.append(0, np.cumsum(density))
            self.lines[key] = Polyline(
                curve, np.interp(np.linspace(0, total[-1], math.ceil(total[-1]) + 1), total, fine), ends
            )
        return self.lines[key]

    def _trim_line(self, index: int) -> Polyline:
        edge = self.sector.trim.edges[index]
        segment = self.sector.contour.segments[edge.segment]

        def curve(stops: Floats) -> Floats:
            u, v, angle, share = edge.curve(stops)[:, 3:].T
            return _rows(u, v, angle, segment.at(share))

        return self._line(("edge", index), curve, (((edge.start,), 0), ((edge.end,), 0)), self.cells[edge.patch])

    def _slot_side(self, step: Step) -> Side:
        if step.edge is not None:
            return Side(self._trim_line(step.edge), True)
        toe, heel = (step.start, step.end) if step.forwards else (step.end, step.start)
        first, last, border = self.vertices[toe].u, self.vertices[heel].u, self.vertices[toe].border or 0

        def curve(stops: Floats) -> Floats:
            return _on_patch(self.sector.patches[border], first + stops * (last - first), np.zeros(1))

        line = self._line(("border", toe), curve, (((toe,), 0), ((heel,), 0)), self.cells[border])
        return Side(line, step.forwards, v=float(not step.forwards))

    def _arc(self, key: Key, corner: int, first: float, last: float, ends: tuple[Node, Node]) -> Polyline:
        section = np.array(self.sector.contour.segments[corner].start)
        return self._line(key, lambda stops: _rows(stops * 0, stops * 0, first + stops * (last - first), section), ends)

    def _blank_sides(self, wire: Wire) -> list[Side]:
        sides, tooth = [], 0
        for step in wire:
            if step.edge is not None:
                sides.append(Side(self._trim_line(step.edge), False, tooth))
            else:
                low, high = (step.start, step.end) if step.forwards else (step.end, step.start)
                apart = step.teeth if step.forwards else -step.teeth
                first, last = self.vertices[low].angle, self.vertices[high].angle + apart * self.sector.pitch
                line = self._arc(
                    ("arc", low), int(self.vertices[low].place), first, last, (((low,), 0), ((high,), apart))
                )
                sides.append(Side(line, step.forwards, tooth if step.forwards else tooth + step.teeth))
            tooth += step.teeth
        return sides

    def _band_sides(self, index: int, rim: Wire | None) -> list[Side]:
        """One pitch of a band: along its start, up the seam, back along its end and down the seam."""
        sector, pitch, count = self.sector, self.sector.pitch, len(self.seams)
        angle = self.vertices[rim[0].start].angle if rim else self.seams[0]
        seam, tooth = self.seams.index(angle % pitch), round((angle - angle % pitch) / pitch)
        rims, shares = [], []
        ends: list[Node] = []
        for share, corner in enumerate(sector.corners(index)):
            if rim and corner in sector.notched:
                rims.append([side._replace(teeth=side.teeth + (winding(rim) < 0)) for side in self._blank_sides(rim)])
                ends.append(((rim[0].start,), 0))
                shares.append(sector.share(index, rim[0].start))
                continue
            arcs = []
            for at in range(seam, seam + count * (sector.contour.segments[corner].start[0] > 0)):
                own, following = at % count, at % count + 1
                last = self.seams[following % count] + following // count * pitch
                arc_ends = (("ring", corner, own), 0), (("ring", corner, following % count), following // count)
                line = self._arc(("ring", corner, own), corner, self.seams[own], last, arc_ends)
                arcs.append(Side(line, not share, tooth + at // count))
            rims.append(arcs[:: -1 if share else 1])
            ends.append((("ring", corner, seam), tooth))
            shares.append(share)
        segment = sector.contour.segments[index]

        def curve(stops: Floats) -> Floats:
            return _rows(stops * 0, stops * 0, np.array(angle), segment.at(shares[0] + stops * (shares[1] - shares[0])))

        line = self._line(("seam", index), curve, (ends[0], ends[1]))
        return [*rims[0], Side(line, True, 1), *rims[1], Side(line, False)]

    def _turned_face(self, segment: Segment, sides: list[Side], notched: bool) -> Face:
        """Cones are laid out flat, without stretch. Points go inside a rounding, and between a curved face's slots."""
        if segment.centre and segment.centre[0] == 0:
            return self._dome(segment, sides)
        slope = abs(segment.end[0] - segment.start[0]) / segment.length
        radius = max(segment.start[0], segment.end[0])
        step = min(math.sqrt(8 * self.deflection / radius), _WIDEST_ANGLE)

        def flat(rows: Floats) -> Floats:
            if segment.centre is None and slope > 0.02:
                reach, angle = rows[:, 3] / slope, slope * rows[:, 2]
                return np.column_stack([reach * np.cos(angle), reach * np.sin(angle)])
            return np.column_stack([rows[:, 2] * radius, segment.locate(rows[:, 3:])[0] * segment.length])

        count = math.ceil(segment.length / (radius * step)) if notched and slope < 1 else 0
        if segment.centre:
            count = math.ceil(abs(segment.sweep) / math.sqrt(8 * self.deflection / segment.radius))
            step = min(step, 2 * segment.length / count / radius)
        angles = np.concatenate([s.line.curve(s.line.stops)[:, 2] + s.teeth * self.sector.pitch for s in sides])
        shares = np.linspace(0, 1, count + 1) if count > 1 else np.empty(0)
        angle, share = np.meshgrid(np.arange(angles.min(), angles.max() + step, step), shares)
        return Face(sides, flat, _rows(angle * 0, angle * 0, angle, segment.at(share)))

    def _dome(self, segment: Segment, sides: list[Side]) -> Face:
        """A sphere is laid out by the distance from its pole, with rings of points inside."""

        def flat(rows: Floats) -> Floats:
            reach = segment.radius * np.arcsin(np.minimum(rows[:, 3] / segment.radius, 1))
            return np.column_stack([reach * np.cos(rows[:, 2]), reach * np.sin(rows[:, 2])])

        step = min(math.sqrt(4 * self.deflection * segment.radius), segment.length / 3)
        angles = np.concatenate([s.line.curve(s.line.stops)[:, 2] + s.teeth * self.sector.pitch for s in sides])
        rings = []
        for section in segment.at(np.linspace(0, 1, math.ceil(segment.length / step) + 1)[1:-1]):
            angle = np.linspace(angles.min(), angles.max(), math.ceil(np.ptp(angles) * section[0] / step) + 1)
            rings.append(_rows(angle * 0, angle * 0, angle, section)[1:-1])
        inner = np.concatenate(rings)
        return Face(sides, flat, inner if len(inner) > 1 else inner[:0])
