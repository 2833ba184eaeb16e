"""One pitch of a part as triangles for the 3D view, straight from its slot and contour, without a CAD kernel.

A place in the axial section is (distance along the root cone, height above it).
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.contour import Segment
from bevelcad.cutting.part import Part
from bevelcad.cutting.wall import Wall

_ROWS = np.linspace(0, 1, 18) ** 1.8  # crowded towards the fillet
_ARC_STEP = np.radians(2.5)
_HAIR = 1e-4  # of the whole depth: sections this near each side of a corner catch a square tooth end


class Facets(NamedTuple):
    """Triangles run anticlockwise, seen from outside."""

    points: Floats
    normals: Floats
    triangles: NDArray[np.intp]


Meshes = list[tuple[int, Facets]]  # each with how many times it is repeated round the axis


class _Piece(NamedTuple):
    """Points along the contour, all above the slot's floor or all below it, with their outward normals."""

    section: Floats
    normal: Floats
    toothed: bool


def one_pitch(part: Part, teeth_only: bool = False) -> Facets:
    """Turned through every pitch, these make the part's whole surface, or that above the slots' floors."""
    pieces = [piece for segment in part.contour.segments if not segment.on_axis for piece in _pieces(part, segment)]
    patches = [*(_turned(part, piece) for piece in pieces if piece.toothed or not teeth_only), *_slot(part, pieces)]
    starts = np.cumsum([0] + [len(patch.points) for patch in patches[:-1]])
    return Facets(
        np.concatenate([patch.points for patch in patches]),
        np.concatenate([patch.normals for patch in patches]),
        np.concatenate([patch.triangles + start for patch, start in zip(patches, starts, strict=True)]),
    )


def floor_heights(part: Part, distances: Floats) -> Floats:
    feet = np.mean([wall.heights(wall.fillet)[:, 0] for wall in part.slot], 0)
    return np.asarray(np.interp(distances, part.slot.distances, feet))


def _pieces(part: Part, segment: Segment) -> Iterator[_Piece]:
    def above_floor(shares: Floats) -> Floats:
        distance, height = part.cones.root.locate(segment.at(shares))
        return height - floor_heights(part, distance)

    trial = np.linspace(0, 1, 129)
    rise = above_floor(trial)
    before = np.flatnonzero((rise[:-1] > 0) != (rise[1:] > 0))
    crossings = trial[before] + trial[1] * rise[before] / (rise[before] - rise[before + 1])
    depth, spacing = part.cones.addendum + part.cones.dedendum, np.diff(part.slot.distances[:2])[0]
    for start, end in pairwise(np.unique([0, *crossings, 1])):
        toothed = bool(above_floor(np.array([(start + end) / 2]))[0] > 0)
        along, up = np.ptp(part.cones.root.locate(segment.at(np.array([start, end]))), axis=1)
        steps = max(abs(segment.sweep) * (end - start) / 0.2, toothed * max(along / spacing, 16 * up / depth), 1)
        shares = np.linspace(0, 1, int(np.ceil(steps)) + 1)
        if toothed and up > 0.2 * depth:
            shares = (1 - np.cos(np.pi * shares)) / 2  # one end or the other runs through the fillet
        shares = start + (end - start) * shares
        tangent = segment.at(shares + 1e-4) - segment.at(shares - 1e-4)
        normal = tangent[:, ::-1] * [1, -1] / np.linalg.norm(tangent, axis=1, keepdims=True)
        yield _Piece(segment.at(shares), normal, toothed)


def _on_wall(wall: Wall, distances: Floats, heights: Floats) -> Floats:
    """Polar angle and radial, tangential and axial normal (4, n, m), at distances (n,) and heights (n, m)."""
    table = np.concatenate([[wall.heights(cut), cut.angle, *cut.normal] for cut in (wall.fillet, wall.flank)], -1)
    levels, *fields = make_interp_spline(wall.distances, table, k=1, axis=1)(distances)
    levels = np.maximum.accumulate(levels, 1)
    return np.array([[np.interp(*row) for row in zip(heights, levels, field, strict=True)] for field in fields])


def _turned(part: Part, piece: _Piece) -> Facets:
    """The turned surface: across the tooth from wall to wall, or below the slot through a whole pitch."""
    pitch = part.slot.pitch
    start, end = np.zeros((len(piece.section), 1)), np.full((len(piece.section), 1), pitch)
    if piece.toothed:
        distance, height = part.cones.root.locate(piece.section)
        low, start = (_on_wall(wall, distance, height[:, None])[0] for wall in part.slot.low_to_high)
        end = low + pitch
    angle = start + (end - start) * np.linspace(0, 1, int(np.ceil(pitch / _ARC_STEP)) + 1)
    radial, axial = piece.normal.T[..., None]
    return _patch(piece.section[:, None], angle, (radial, 0 * radial, axial), np.ones(len(angle), bool))


def _slot(part: Part, pieces: list[_Piece]) -> Iterator[Facets]:
    """Both walls and the floor, in sections through every point of the turned surface, so that the edges meet."""
    root, hair = part.cones.root, _HAIR * (part.cones.addendum + part.cones.dedendum)
    toothed = [root.locate(piece.section)[0] for piece in pieces if piece.toothed]
    corners = np.array([along[[0, -1]] for along in toothed]).ravel()
    distances = np.concatenate([*(along[1:-1] for along in toothed), corners - hair, corners + hair])
    distances = np.unique(np.round(distances / (hair / 4))) * (hair / 4)
    floor = floor_heights(part, distances)
    bottom, top = _material(part, np.concatenate([piece.section for piece in pieces]), distances)
    has_wall, has_floor = top > floor, (top > floor) & (bottom <= floor)
    bottom, top = np.maximum(bottom, floor), np.maximum(top, floor)
    heights = bottom[:, None] + np.outer(top - bottom, _ROWS)
    feet = []
    for wall in part.slot.low_to_high:
        angle, radial, tangential, axial = _on_wall(wall, distances, heights)
        feet.append(angle[:, 0])
        yield _patch(root.point(distances[:, None], heights), angle, (radial, tangential, axial), has_wall)
    angle = np.linspace(feet[0], feet[1], 3, axis=1)
    radial, axial = (np.full_like(angle, value) for value in root.point(0.0, 1.0) - root.point(0.0))
    yield _patch(root.point(distances, floor)[:, None], angle, (radial, 0 * radial, axial), has_floor)


def _material(part: Part, loop: Floats, distances: Floats) -> tuple[Floats, Floats]:
    """The heights between which each section's uppermost stretch of material lies; -inf where there is none."""
    distance, height = part.cones.root.locate(loop)
    following = np.roll(distance, -1)
    crosses = (distance <= distances[:, None]) != (following <= distances[:, None])
    with np.errstate(all="ignore"):
        crossing = height + (distances[:, None] - distance) / (following - distance) * (np.roll(height, -1) - height)
    ordered = np.sort(np.where(crosses, crossing, -np.inf))
    return ordered[:, -2], ordered[:, -1]


def _patch(section: Floats, angle: Floats, normal: tuple[Floats, Floats, Floats], kept: Flags) -> Facets:
    """A grid in cylindrical coordinates, with facets between each two neighbouring lines that are `kept`."""

    def cartesian(flat: NDArray[np.inexact], axial: Floats) -> Floats:
        turned = flat * np.exp(1j * angle)
        return np.stack(np.broadcast_arrays(turned.real, turned.imag, axial), -1).reshape(-1, 3)

    points, normals = cartesian(section[..., 0], section[..., 1]), cartesian(normal[0] + 1j * normal[1], normal[2])
    index, strips = np.arange(angle.size).reshape(angle.shape), kept[:-1] & kept[1:]
    near, far = index[:-1][strips], index[1:][strips]
    quads = np.stack([near[:, :-1], far[:, :-1], far[:, 1:], near[:, 1:]], -1)
    triangles = quads[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    first, second, third = points[triangles.T]
    outward = (np.cross(second - first, third - first) * normals[triangles].sum(1)).sum() > 0
    return Facets(points, normals, triangles if outward else triangles[:, ::-1])
