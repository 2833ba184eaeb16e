"""Exact points where the slot's patches meet the blank's surfaces and circles, for many edges at once."""

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Flags, Floats, Indices
from bevelcad.blank.contour import Contour, section_of
from bevelcad.errors import BuildError
from bevelcad.solid.cells import Cells

GRAZED = "An edge of the blank grazes the slot's root. Change the body beside the teeth a little."
_ON_CIRCLE = 1e-9  # mm
_LAST_STEP = 1e-4  # mm; what it leaves is about its square
_STRAIGHT = 1e-30  # the curvature of a line, so that it needs no formulas of its own
_ACROSS = np.linspace(0.02, 0.98, 9)
_SPINE = np.linspace(0, 1, 41)


class Meeting:
    """Arguments hold one row for each point: its patch, its segment of the contour, its place (u, v) on the patch."""

    def __init__(self, patches: tuple[NdBSpline, ...], contour: Contour) -> None:
        self.patches, self.contour, self.cells = patches, contour, Cells(patches)
        segments = contour.segments
        self._starts, ends = (np.array([complex(*getattr(s, end)) for s in segments]) for end in ("start", "end"))
        sweeps, self.lengths = np.array([(segment.sweep, segment.length) for segment in segments]).T
        self._headings = np.exp(1j * (np.angle(ends - self._starts) - sweeps / 2))
        self._curvatures = np.where(sweeps, sweeps / self.lengths, _STRAIGHT)
        # A long slot may wind more than half way round, so angles are counted from its root line.
        root = self.cells.points(np.full(len(_SPINE), 2), np.column_stack([_SPINE, np.full(len(_SPINE), 0.5)]))
        self._spine_angles = np.unwrap(np.arctan2(root[:, 1], root[:, 0]))

    def angles(self, points: Floats, u: Floats) -> Floats:
        """Polar, and unwrapped along the slot."""
        angles = np.arctan2(points[:, 1], points[:, 0])
        return np.asarray(
            angles + 2 * np.pi * np.rint((np.interp(u, _SPINE, self._spine_angles) - angles) / (2 * np.pi))
        )

    def shares(self, segment: Indices, points: Floats) -> Floats:
        """Along each segment's endless line or circle."""
        curvature = self._curvatures[segment]
        turned = 1 + 1j * curvature * self._local(segment, np.hypot(points[:, 0], points[:, 1]), points[:, 2])
        return np.asarray(np.angle(turned) / (curvature * self.lengths[segment]))

    def on_blank(self, segment: Indices, angles: Floats, shares: Floats) -> Floats:
        """Points (n, 3) of the segments' surfaces."""
        turn = 1j * self._curvatures[segment]
        section = (
            self._starts[segment] + self._headings[segment] * np.expm1(turn * shares * self.lengths[segment]) / turn
        )
        return np.array([section.real * np.cos(angles), section.real * np.sin(angles), section.imag]).T

    def onto(self, patch: Indices, segment: Indices, places: Floats, free: Floats) -> tuple[Floats, Floats]:
        """Places slid on their patches onto their segments' surfaces, and their points.

        They take the shortest way, and `free` (n, 2) is 0 for a u or v that must stay.
        """
        curvature, heading = self._curvatures[segment], self._headings[segment]
        for _ in range(20):
            points, tangents = self.cells.with_slopes(patch, places)
            radius, slopes = _section_slopes(points, tangents)
            local = self._local(segment, radius, points[:, 2])
            left = 1j - curvature * local
            size = np.abs(left)
            inside = (2 * local.imag - curvature * np.abs(local) ** 2) / (1 + size)
            slope = (slopes / (left * heading / size)[:, None]).real * free
            metric = tangents @ tangents.swapaxes(1, 2)
            way = (metric.diagonal(0, 1, 2)[:, ::-1] * slope - metric[:, 0, 1:] * slope[:, ::-1]) * free
            step = way * (inside / ((slope * way).sum(1) + 1e-300))[:, None]
            step = np.minimum(np.maximum(step, -0.2), 0.2)
            places, move = places - step, (step[:, None] @ tangents)[:, 0]
            if not (np.abs(move) > _LAST_STEP).any():
                break
        return places, points - move

    def on_borders(self, border: Indices, low: Floats, width: float) -> Floats:
        """The places where borders leave the blank, each between u = `low` and `width` further.

        They are closed in on by repeated sampling: the distance has a kink at each corner of the contour.
        """
        rows, shares = np.arange(len(low)), np.arange(17) / 16
        places = np.zeros((len(low), len(shares), 2))
        for _ in range(3):
            places[..., 0] = low[:, None] + width * shares
            points = self.cells.points(border.repeat(len(shares)), places.reshape(-1, 2))
            distance = self.contour.distance(section_of(points)).reshape(-1, len(shares))
            at = (np.sign(distance[:, 1:]) != np.sign(distance[:, :-1])).argmax(1)
            low, width = places[rows, at, 0], width * shares[1]
        before, after = distance[rows, at], distance[rows, at + 1]
        return np.column_stack([low + width * before / (before - after), np.zeros(len(low))])

    def on_corners(self, patch: Indices, corner: Indices, near: Floats) -> Floats:
        """The places where patches cross the circles at the starts of segments."""
        places, found = self._on_circles(patch, corner, near)
        # A root land is nearly a surface of revolution, so the first guess may say little about v.
        for at in np.flatnonzero(~found):
            across = _ACROSS[np.abs(_ACROSS - near[at, 1]).argsort()]
            same = np.full(len(across), at)
            tried, found = self._on_circles(patch[same], corner[same], np.column_stack([near[same, 0], across]))
            if not found.any():
                raise BuildError(GRAZED)
            places[at] = tried[found.argmax()]
        return places

    def _on_circles(self, patch: Indices, corner: Indices, places: Floats) -> tuple[Floats, Flags]:
        for _ in range(30):
            points, tangents = self.cells.with_slopes(patch, places)
            radius, slopes = _section_slopes(points, tangents)
            miss = self._starts[corner] - (radius + 1j * points[:, 2])
            found = np.abs(miss) < _ON_CIRCLE
            if found.all():
                break
            step = (miss.conj()[:, None] * slopes[:, ::-1]).imag * [1, -1]
            area = (slopes[:, 0].conj() * slopes[:, 1]).imag
            step *= (np.copysign(~found, area) / (np.maximum(np.abs(area), 10 * np.abs(step).max(1)) + 1e-300))[:, None]
            places = np.minimum(np.maximum(places + step, 0), 1)
        return np.array(places), found

    def _local(self, segment: Indices, radius: Floats, z: Floats) -> np.ndarray:
        """Ahead of each segment's start, + i to the left."""
        return np.asarray((radius + 1j * z - self._starts[segment]) / self._headings[segment])


def _section_slopes(points: Floats, tangents: Floats) -> tuple[Floats, np.ndarray]:
    """The radius, and the derivatives (n, 2) of radius + i z."""
    radius = np.hypot(points[:, 0], points[:, 1])
    outwards = (tangents[..., 0] * points[:, :1] + tangents[..., 1] * points[:, 1:2]) / radius[:, None]
    return radius, outwards + 1j * tangents[..., 2]
