"""A slot as one fine grid, from the top of one flank to the top of the other, and the distance to the part."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.cones import Cone
from bevelcad.blank.contour import section_of
from bevelcad.cutting.part import Part
from bevelcad.cutting.wall import Wall

_COLUMNS_A_SECTION = 8
_FLANK_ROWS, _FAN_ROWS, _FILLET_ROWS = 96, 12, 48
_OVERRUN = 0.8  # whole depths beyond the slot's ends: room for a ball to turn round in the air


class Rows(NamedTuple):
    """Where the parts of the low wall end. The high wall's rows mirror them."""

    flank: int = _FLANK_ROWS
    edge: int = _FLANK_ROWS + _FAN_ROWS  # one point with a fan of normals: undercut leaves a sharp edge here
    foot: int = _FLANK_ROWS + _FAN_ROWS + _FILLET_ROWS


ROWS = Rows()


class Samples(NamedTuple):
    """Points of the finished slot, with their heights above the root cone."""

    points: Floats
    normals: Floats
    heights: Floats
    on_flank: Flags


@dataclass(frozen=True)
class Surface:
    """`grid` is (columns from toe to heel, rows, 6): radius, polar angle, z, and the normal in those directions."""

    part: Part
    clearance: float
    grid: Floats

    @property
    def root(self) -> Cone:
        return self.part.cones.root

    @cached_property
    def depth(self) -> float:
        return float(self.part.tip_heights.max())

    @cached_property
    def samples(self) -> Samples:
        grid = self.grid[::5]
        inside = self.part.inside(grid[..., [0, 2]])
        rows = np.nonzero(inside)[1]
        on_flank = np.minimum(rows, grid.shape[1] - 1 - rows) <= ROWS.flank
        return Samples(*cartesian(grid[inside]), self.root.locate(grid[inside][:, [0, 2]])[1], on_flank)

    def points(self, places: Floats) -> Floats:
        """In the part frame, from (..., 3) of distance along the root cone, polar angle and height above it."""
        radius, z = np.moveaxis(self.root.point(places[..., 0], places[..., 2]), -1, 0)
        return np.stack([radius * np.cos(places[..., 1]), radius * np.sin(places[..., 1]), z], -1)

    def gap(self, points: Floats, enough: float) -> Floats:
        """The distance to the finished part, negative in it, good to a few thousandths of the depth.

        It errs low beside an edge, and may stop counting at `enough`. The other slots count as metal.
        """
        section = section_of(points)
        gaps = self.part.contour.distance(section)
        distance = self.root.locate(section)[0]
        first, last = self.root.locate(self.grid[[0, -1], 0][:, [0, 2]])[0]
        near = (gaps < enough) & (distance > first) & (distance < last)
        gaps[near] = np.maximum(gaps[near], self.slot_gap(points[near]))
        return gaps

    def slot_gap(self, points: Floats) -> Floats:
        """The distance to the slot's surface, as if its walls went on beyond the blank."""
        tree, normals, spacing = self._cloud
        away, nearest = tree.query(points)
        over = ((points - tree.data[nearest]) * normals[nearest]).sum(-1)
        # Beside an edge, no tangent plane is as far as the surface is.
        least = np.sqrt(np.maximum(away**2 - spacing[nearest] ** 2, 0))
        return np.asarray(np.where(over > 0, np.maximum(over, least), over))

    @cached_property
    def _cloud(self) -> tuple[KDTree, Floats, Floats]:
        """Points, their normals, and how far the surface round each may be from it: without end on the border."""
        rows = np.arange(self.grid.shape[1])
        rows = np.minimum(rows, rows[::-1])
        points, normals = cartesian(self.grid[::2, (rows % 3 == 0) & ((rows <= ROWS.flank) | (rows >= ROWS.edge))])
        along, across = (np.linalg.norm(np.gradient(points, axis=axis), axis=-1) for axis in (0, 1))
        spacing = np.pad((along + across)[1:-1, 1:-1] / 2, 1, constant_values=np.inf)
        return KDTree(points.reshape(-1, 3), leafsize=32, balanced_tree=False), normals.reshape(-1, 3), spacing.ravel()


def surface_of(part: Part, clearance: float) -> Surface:
    """`clearance` is the height above the root cone below which no mate touches a flank."""
    slot = part.slot
    more = math.ceil(_OVERRUN * part.tip_heights.max() / (slot.distances[1] - slot.distances[0]))
    low, high = (_lengthened(_wall(wall), more) for wall in slot.low_to_high)
    land = _land(part, low[:, -1, :3], high[:, -1, :3], more * _COLUMNS_A_SECTION)
    fans = _fan(low[:, -1], land[:, 0], 3), _fan(land[:, -1], high[:, -1], 3)
    grid = np.concatenate([low, fans[0], land, fans[1], high[:, ::-1]], 1)
    grid[..., 3:] /= np.linalg.norm(grid[..., 3:], axis=-1, keepdims=True)
    return Surface(part, clearance, grid[grid[..., 0].min(1) > 0.1 * slot.cones.root.point(slot.distances[0])[0]])


def cartesian(grid: Floats) -> tuple[Floats, Floats]:
    """The points and normals of some of a surface's grid."""
    turn = np.exp(1j * grid[..., 1])
    point, normal = grid[..., 0] * turn, (grid[..., 3] + 1j * grid[..., 4]) * turn
    return np.stack([point.real, point.imag, grid[..., 2]], -1), np.stack([normal.real, normal.imag, grid[..., 5]], -1)


def _wall(wall: Wall) -> Floats:
    """From the top down."""
    flank, fillet = (
        _refined(np.stack([cut.radius, cut.angle, cut.z, *cut.normal], -1)[:, ::-1], 1, rows)
        for cut, rows in ((wall.flank, _FLANK_ROWS), (wall.fillet, _FILLET_ROWS))
    )
    return np.concatenate([flank, _fan(flank[:, -1], fillet[:, 0], _FAN_ROWS - 1), fillet], 1)


def _land(part: Part, low: Floats, high: Floats, start: int) -> Floats:
    """The root between the fillets' feet, steps included. The slot's first section is the feet's column `start`."""
    relief, root, foot = part.passes.relief, part.cones.root, part.slot.low_to_high[0].fillet.angle[:, :1]
    points = relief.points[:, :: 8 if relief.poles is None else 2]
    flat = (points[..., 0] + 1j * points[..., 1]) * np.exp(-1j * foot)
    land = np.stack([np.abs(flat), foot + np.angle(flat), points[..., 2]], -1)
    land = _refined(land, 0, _COLUMNS_A_SECTION * (len(land) - 1))
    slopes = (np.gradient(land, axis=axis, edge_order=2) for axis in (0, 1))
    along, across = (np.where([False, True, False], slope * land[..., :1], slope) for slope in slopes)
    normal = np.cross(along, across)
    normal *= np.sign(normal @ [math.cos(root.angle), 0, -math.sin(root.angle)])[..., None]

    # Outside the blank the fillets may overlap and the steps fold over, so there the nearest profile goes on.
    rooted = np.flatnonzero(part.inside(land[..., [0, 2]]).any(1))
    nearest = np.clip(np.arange(len(low)) - start, rooted[0] - 1, rooted[-1] + 1).clip(0, len(land) - 1)
    land, normal = land[nearest], normal[nearest]
    share = (land[..., 1:2] - land[:, :1, 1:2]) / (land[:, -1:, 1:2] - land[:, :1, 1:2])
    land = land + (1 - share) * (low - land[:, 0])[:, None] + share * (high - land[:, -1])[:, None]
    return np.concatenate([land, normal / np.linalg.norm(normal, axis=-1, keepdims=True)], -1)


def _lengthened(grid: Floats, sections: int) -> Floats:
    """With more sections at each end, and columns between them all."""
    grid = np.concatenate([_beyond(grid[::-1], sections)[::-1], grid, _beyond(grid, sections)])
    return _refined(grid, 0, _COLUMNS_A_SECTION * (len(grid) - 1))


def _fan(before: Floats, after: Floats, rows: int) -> Floats:
    share = np.linspace(0, 1, rows + 2)[1:-1, None]
    return np.asarray(before[:, None] + share * (after - before)[:, None])


def _beyond(grid: Floats, count: int) -> Floats:
    """More sections after the last, with a curvature that dies away."""
    step, bend = grid[-1] - grid[-2], grid[-1] - 2 * grid[-2] + grid[-3]
    bends = np.cumsum(np.cumsum(0.6 ** np.arange(count)))
    return np.asarray(grid[-1] + np.multiply.outer(np.arange(1, count + 1), step) + np.multiply.outer(bends, bend))


def _refined(grid: Floats, axis: int, intervals: int) -> Floats:
    return np.asarray(CubicSpline(np.linspace(0, 1, grid.shape[axis]), grid, axis)(np.linspace(0, 1, intervals + 1)))
