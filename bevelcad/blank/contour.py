"""A blank's axial half section: the lines and arcs that are revolved, drawn and dimensioned.

Points are (radius, z) in the part frame; arrays of them have shape (..., 2).
"""

import math
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats, Real

Point = tuple[float, float]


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
        best = np.full(points.shape[:-1], np.inf)
        place, side = np.zeros_like(best), np.zeros_like(best)
        located = [segment.locate(points) for segment in self.segments]
        for index, (segment, (share, away)) in enumerate(zip(self.segments, located, strict=True)):
            if segment.on_axis:
                continue
            within = np.where((share >= 0) & (share <= 1), np.abs(away), np.inf)
            corner = np.abs(_complex(points) - complex(*segment.start))
            # At a corner the two neighbours' normals together tell inside from outside.
            for distance, at, sign in ((within, share, away), (corner, 0.0, away + located[index - 1][1])):
                closer = distance < best
                best = np.where(closer, distance, best)
                place = np.where(closer, index + at, place)
                side = np.where(closer, sign, side)
        return np.copysign(best, side), place

    def distance(self, points: Floats) -> Floats:
        """Signed distance from the turned surface, negative in the material."""
        return self.nearest(points)[0]


def section_of(points: Floats) -> Floats:
    """(radius, z) of points (..., 3) in the part frame."""
    return np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], -1)


def _complex(points: Floats) -> "np.ndarray[tuple[int, ...], np.dtype[np.complex128]]":
    return np.asarray(points[..., 0] + 1j * points[..., 1])
