"""A blank's axial half section: the lines and arcs that are revolved, drawn and dimensioned.

Points are (radius, z) in the part frame; arrays of them have shape (..., 2).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Floats, Real

Point = tuple[float, float]
_TIED = 1e-9  # distances that differ by this share and this many mm may do so by rounding alone


@dataclass(frozen=True)
class Segment:
    """A line, or the shorter arc about `centre`. `name` says which surface of the blank it is."""

    name: str
    start: Point
    end: Point
    centre: Point | None = None

    @property
    def radius(self) -> float:
        return math.inf if self.centre is None else math.dist(self.centre, self.start)

    @property
    def sweep(self) -> float:
        """The angle that the segment turns through, positive anticlockwise (a convex rounding)."""
        return 0.0 if self.centre is None else float(self._turn(np.array(self.end)))

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end) if self.centre is None else self.radius * abs(self.sweep)

    @property
    def on_axis(self) -> bool:
        return self.start[0] == 0 and self.end[0] == 0

    def at(self, share: Real) -> Floats:
        """The point at `share` of the way from start (0) to end (1)."""
        start, share = complex(*self.start), np.asarray(share)
        if self.centre is None:
            point = start + share * (complex(*self.end) - start)
        else:
            centre = complex(*self.centre)
            point = centre + (start - centre) * np.exp(1j * share * self.sweep)
        return np.stack([point.real, point.imag], -1)

    def z_at(self, radius: float) -> float:
        """No arc of a contour passes one radius twice."""
        if self.centre is None:
            return float(self.at((radius - self.start[0]) / (self.end[0] - self.start[0]))[1])
        rise = math.sqrt(max(self.radius**2 - (radius - self.centre[0]) ** 2, 0.0))
        return self.centre[1] + math.copysign(rise, self.at(0.5)[1] - self.centre[1])

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """Each point's share along the endless line or circle, and its distance to the right of it."""
        if self.centre is None:
            local = (_complex(points) - complex(*self.start)) / (complex(*self.end) - complex(*self.start))
            return local.real, -local.imag * self.length
        away = np.abs(_complex(points) - complex(*self.centre)) - self.radius
        return self._turn(points) / self.sweep, away * math.copysign(1, self.sweep)

    def _turn(self, points: Floats) -> Floats:
        assert self.centre is not None
        centre = complex(*self.centre)
        return np.asarray(np.angle((_complex(points) - centre) / (complex(*self.start) - centre)))


@dataclass(frozen=True)
class Contour:
    """A closed loop, anticlockwise with radius to the right and z up: material lies on its left.

    A part without a bore closes with a segment on the axis. No two neighbours are collinear.
    """

    segments: tuple[Segment, ...]

    def named(self, name: str) -> Segment | None:
        return next((segment for segment in self.segments if segment.name == name), None)

    @property
    def least_z(self) -> float:
        """The front of the part. No rounding bulges beyond its own ends."""
        return min(segment.start[1] for segment in self.segments)

    @property
    def head(self) -> "Contour":
        """Without a hub that rises behind the teeth: the cutter's run-out in that is no part of them."""
        hub = next((at for at, segment in enumerate(self.segments) if segment.name in ("hub_face", "lead_in")), None)
        if hub is None:
            return self
        first, last = self.segments[0].start, self.segments[hub].start
        inner = first[0], last[1]
        return Contour((*self.segments[:hub], Segment("mounting", last, inner), Segment("bore", inner, first)))

    def polygon(self, per_arc: int = 12) -> Floats:
        """The loop as points (n, 2), without repeating the first."""
        counts = [1 if segment.centre is None else per_arc for segment in self.segments]
        return np.concatenate([s.at(np.arange(n) / n) for s, n in zip(self.segments, counts, strict=True)])

    def metal_at(self, radius: float) -> list[tuple[float, float]]:
        """The stretches of z that are metal at a radius, from front to back."""
        crossed = (s for s in self.segments if (s.start[0] <= radius) != (s.end[0] <= radius))
        heights = sorted(segment.z_at(radius) for segment in crossed)
        return list(zip(heights[::2], heights[1::2], strict=True))

    def nearest(self, points: Floats) -> tuple[Floats, Floats]:
        """Signed distance (negative in the material) and place (segment index + share) of the nearest point."""
        surfaces, shape = self._surfaces, points.shape[:-1]
        along, out, away, squares = surfaces.offsets(points)
        rows = squares.argmin(0)
        place = surfaces.indices[rows] + surfaces.shares(along, out)[rows, np.arange(len(rows))]
        return _signed(away, squares).reshape(shape), (place % len(self.segments)).reshape(shape)

    def distance(self, points: Floats) -> Floats:
        """Signed distance from the turned surface, negative in the material. NaN lies infinitely far outside."""
        return _signed(*self._surfaces.offsets(points)[2:]).reshape(points.shape[:-1])

    @cached_property
    def _surfaces(self) -> "_Surfaces":
        return _Surfaces(self.segments)


class _Surfaces:
    """A contour's lines and then its arcs, as the rows of arrays. A segment on the axis is no surface.

    Each has a frame at a line's middle or an arc's centre: `along` the chord, and `out` to the line's right or
    through the arc's middle.
    """

    def __init__(self, segments: tuple[Segment, ...]) -> None:
        lines = [segment for segment in segments if segment.centre is None and not segment.on_axis]
        arcs = [segment for segment in segments if segment.centre is not None]
        self.indices, self._arcs = np.array([segments.index(row) for row in lines + arcs]), slice(len(lines), None)
        self._radii, self._sweeps = np.array([(arc.radius, arc.sweep) for arc in arcs]).reshape(-1, 2).T[..., None]
        starts, ends, centres = _complex(np.array([(s.start, s.end, s.centre or s.end) for s in lines + arcs])).T
        origins, halves = (starts + ends) / 2, np.abs(ends - starts) / 2
        along = (ends - origins) / halves
        out = -1j * along
        out[self._arcs] *= np.sign(self._sweeps[:, 0])
        origins[self._arcs] = centres[self._arcs]
        axes = np.concatenate([along, out])
        self._axes, self._origins = np.column_stack([axes.real, axes.imag]), (np.tile(origins, 2) / axes).real[:, None]
        self._halves, self._chords = halves[:, None], ((ends - origins) / out).real[self._arcs, None]

    def offsets(self, points: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Along, out, the distance to the right of the endless surface, and the squared distance: (rows, points)."""
        local = self._axes @ points.reshape(-1, 2).T
        local -= self._origins
        along, out, arcs = local[: len(self.indices)], local[len(self.indices) :], self._arcs
        away, squares = out.copy(), np.abs(along)
        squares -= self._halves
        to_end = squares[arcs] ** 2 + (out[arcs] - self._chords) ** 2
        np.maximum(squares, 0, out=squares)
        squares *= squares
        squares += out * out
        radii = np.sqrt(along[arcs] ** 2 + out[arcs] ** 2)
        away[arcs] = (radii - self._radii) * np.sign(self._sweeps)
        squares[arcs] = np.where(out[arcs] * self._radii >= radii * self._chords, away[arcs] ** 2, to_end)
        return along, out, away, squares

    def shares(self, along: Floats, out: Floats) -> Floats:
        """Of each surface's nearest point."""
        shares = along / (2 * self._halves)
        shares[self._arcs] = np.arctan2(along[self._arcs], out[self._arcs]) / np.abs(self._sweeps)
        return np.asarray(np.minimum(np.maximum(shares + 0.5, 0), 1))


def _signed(away: Floats, squares: Floats) -> Floats:
    least = np.sqrt(np.fmin.reduce(squares, initial=np.inf))
    # At a corner the two neighbours' normals together tell inside from outside.
    side = np.einsum("ij,ij->j", away, squares <= (least * (1 + _TIED) + _TIED) ** 2)
    return np.asarray(np.where(side < 0, -least, least))


def section_of(points: Floats) -> Floats:
    """(radius, z) of points (..., 3) in the part frame."""
    return np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], -1)


def _complex(points: Floats) -> "np.ndarray[tuple[int, ...], np.dtype[np.complex128]]":
    return np.asarray(points[..., 0] + 1j * points[..., 1])
