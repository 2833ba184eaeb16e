"""One pitch of a part's surface, free of any CAD kernel: the slot's patches, and the wires on patches and blank.

A segment's surface is mapped by (polar angle, share along the segment). A wire that runs anticlockwise, there or
in a patch's (u, v), has the metal's outside towards the viewer.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats
from bevelcad.blank.contour import Contour
from bevelcad.cutting.member import Member
from bevelcad.cutting.slot import cut_slot
from bevelcad.errors import BuildError, Notice
from bevelcad.solid.patches import Patches, fit_patches, with_relief
from bevelcad.solid.trim import Trim, trim

TOLERANCE = 0.001  # mm: no face lies further from the simulated slot, and no edge from its faces
_FINEST = 4e-4  # of the whole depth: the tolerance of teeth so small that a micrometre would be coarse
_SAMPLES = np.linspace(1e-4, 1 - 1e-4, 48)


class Step(NamedTuple):
    """Part of a wire, from vertex to vertex.

    Without an edge of the `Trim` it follows a patch's border, or on the blank a corner's circle across a tooth.
    """

    edge: int | None
    start: int
    end: int
    forwards: bool  # along the edge, towards the heel, or towards greater angle
    teeth: int = 0  # how many slots further round it ends


Wire = list[Step]


@dataclass(frozen=True)
class Turned:
    """The faces on one segment of the contour."""

    lands: list[Wire]  # each bounds a face on every tooth
    banded: bool  # one face runs round the axis
    rim: Wire | None  # one pitch of that face's notched side, from a vertex where its seam can start


@dataclass(frozen=True)
class Sector:
    teeth: int
    contour: Contour
    patches: tuple[NdBSpline, ...]
    trim: Trim
    slot_wires: list[list[Wire]]  # by patch
    turned: dict[int, Turned]  # by segment
    warnings: tuple[Notice, ...] = ()

    @property
    def pitch(self) -> float:
        return math.tau / self.teeth

    @property
    def notched(self) -> set[int]:
        """The corners that the slots cut through, by the segment that starts there."""
        return {int(vertex.place) for vertex in self.trim.vertices if vertex.on_corner}

    def corners(self, segment: int) -> tuple[int, int]:
        return segment, (segment + 1) % len(self.contour.segments)

    def share(self, segment: int, vertex: int) -> float:
        return (self.trim.vertices[vertex].place - segment) % len(self.contour.segments)


def winding(wire: Wire) -> int:
    return sum(step.teeth for step in wire)


def sector_of(member: Member) -> Sector:
    cones, contour = member.cones, member.body.contour
    tolerance = min(TOLERANCE, _FINEST * (cones.addendum + cones.dedendum))
    # Half the tolerance is kept for what lies between the simulated points.
    patches = fit_patches(member.part.slot, tolerance / 2)
    for fineness in (2, 4):
        if patches.error > tolerance / 2:
            patches = fit_patches(cut_slot(member.setups, cones, contour, fineness), tolerance / 2)
    relief = member.part.passes.relief
    try:
        sector = _trimmed(member, with_relief(patches, relief.poles), tolerance)
        if relief.poles is None or not _loops(sector.trim):
            return sector
    except BuildError:
        if relief.poles is None:
            raise
    # A corner of the blank can meet a step in more places than the trim follows, or where its edge loops.
    message = (
        f"The {member.name}'s solid and mesh smooth over the steps of up to {relief.step:.3f} mm in its root, which "
        "an edge of the blank grazes. The flanks, the fillets and the sheet are not affected."
    )
    return replace(_trimmed(member, patches, tolerance), warnings=(Notice("root-not-shown", message),))


def _loops(trimmed: Trim) -> bool:
    """Whether an edge crosses itself on the blank's surface, which would make that face invalid."""
    for edge in trimmed.edges:
        steps = np.diff(edge.curve.c[:, 5:], axis=0)
        if (steps @ steps.sum(0) > 0).all() or ((steps > 0).all(0) | (steps < 0).all(0)).any():
            continue  # its poles advance one way, and so does it
        angle, share = edge.curve(np.linspace(0, 1, 160))[:, 5:].T
        points = angle + 1j * share
        sides = (np.diff(points).conj()[:, None] * (points - points[:-1, None])).imag
        straddles = sides[:, :-1] * sides[:, 1:] < 0
        if np.triu(straddles & straddles.T, 2).any():
            return True
    return False


def _trimmed(member: Member, patches: Patches, tolerance: float) -> Sector:
    cones, contour = member.cones, member.body.contour
    trimmed = trim(patches.splines, contour, tolerance / 5)
    worst = np.max([patches.error, *(1.5 * edge.error for edge in trimmed.edges)])  # and NaN if one is
    if not worst <= TOLERANCE:
        raise BuildError(f"The {member.name}'s faces would lie {worst * 1e3:.1f} µm from its simulated teeth.")
    return _wired(cones.teeth, contour, patches.splines, trimmed)


def _wired(teeth: int, contour: Contour, patches: tuple[NdBSpline, ...], trimmed: Trim) -> Sector:
    sector = Sector(teeth, contour, patches, trimmed, _slot_wires(trimmed, len(patches)), {})
    for index in (index for index, segment in enumerate(contour.segments) if not segment.on_axis):
        wires = _blank_wires(sector, index)
        rims = [wire for wire in wires if winding(wire)]
        whole_circles = len(set(sector.corners(index)) - sector.notched)
        if rims and (len(rims), whole_circles) != (1, 1):
            raise BuildError("The slots cut one surface of the body from both ends. Simplify the body there.")
        rim = _from_seam(sector, index, rims[0]) if rims else None
        if rims and rim is None:
            # A slanting run-out overhangs every vertex, so the seam starts at its nose.
            return _wired(teeth, contour, patches, trimmed.split(*_nose(sector, rims[0])))
        sector.turned[index] = Turned([wire for wire in wires if not winding(wire)], whole_circles > 0, rim)
    return sector


def _chained(onward: dict[int, Step]) -> list[Wire]:
    wires = []
    while onward:
        wire, at = [], next(iter(onward))
        while at in onward:
            wire.append(onward.pop(at))
            at = wire[-1].end
        if at != wire[0].start or abs(winding(wire)) > 1:
            raise BuildError("Neighbouring slots run into each other. Give the teeth a wider top land.")
        wires.append(wire)
    return wires


def _slot_wires(trimmed: Trim, count: int) -> list[list[Wire]]:
    onward: list[dict[int, Step]] = [{} for _ in range(count)]
    for index, edge in enumerate(trimmed.edges):
        onward[edge.patch][edge.start] = Step(index, edge.start, edge.end, True)
    for border in range(1, count):
        on_border = [at for at, vertex in enumerate(trimmed.vertices) if vertex.border == border]
        on_border.sort(key=lambda at: trimmed.vertices[at].u)
        for start, end in zip(on_border[::2], on_border[1::2], strict=True):
            onward[border][start] = Step(None, start, end, True)
            onward[border - 1][end] = Step(None, end, start, False)
    return [_chained(steps) for steps in onward]


def _blank_wires(sector: Sector, index: int) -> list[Wire]:
    vertices, pitch = sector.trim.vertices, sector.pitch
    onward = {e.end: Step(i, e.end, e.start, False) for i, e in enumerate(sector.trim.edges) if e.segment == index}
    for start in [step.end for step in onward.values() if vertices[step.end].on_corner]:
        here, sense = vertices[start], 1 if vertices[start].place == index else -1
        ahead = {
            at: sense * (vertex.angle - here.angle)
            for at, vertex in enumerate(vertices)
            if vertex.on_corner and vertex.place == here.place and at != start
        }
        end = min(ahead, key=lambda at: ahead[at] % pitch)
        onward[start] = Step(None, start, end, sense > 0, -sense * math.floor(ahead[end] / pitch))
    return _chained(onward)


def _sampled(sector: Sector, rim: Wire) -> tuple[list[int], Floats, Floats]:
    """A rim's edges, and their angles and depths into the band (edges, samples)."""
    edges = [step.edge for step in rim if step.edge is not None]
    angles, shares = np.array([sector.trim.edges[edge].curve(_SAMPLES)[:, 5:].T for edge in edges]).swapaxes(0, 1)
    return edges, angles, winding(rim) * shares  # a rim that runs towards greater angle has its band at greater share


def _from_seam(sector: Sector, index: int, rim: Wire) -> Wire | None:
    """The rim, started at a vertex from which a meridian reaches the whole circle without meeting a slot."""
    _, angles, depths = _sampled(sector, rim)
    own = [winding(rim) * sector.share(index, step.start) for step in rim]
    for at in np.argsort(own)[::-1]:
        turns = np.floor((angles - sector.trim.vertices[rim[at].start].angle) / sector.pitch)
        if not ((np.diff(turns) != 0) & (np.maximum(depths[:, 1:], depths[:, :-1]) > own[at] + 1e-9)).any():
            return rim[at:] + rim[:at]
    return None


def _nose(sector: Sector, rim: Wire) -> tuple[int, float]:
    edges, _, depths = _sampled(sector, rim)
    edge, sample = np.unravel_index(depths[:, 1:-1].argmax(), depths[:, 1:-1].shape)
    return edges[edge], float(_SAMPLES[sample + 1])
