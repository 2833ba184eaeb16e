"""The slot as five spline patches that share their borders: flank, fillet, root land, fillet, flank.

On each patch u runs from toe to heel and v towards smaller polar angle, so that normals point out of the metal.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats
from bevelcad.cutting.relief import ACROSS_DEGREE
from bevelcad.cutting.slot import Slot
from bevelcad.cutting.splines import DEGREE, basis, knots, least_squares, refinement

_POLE_COUNTS = (6, 7, 8, 10, 12, 14, 17, 20, 24, 28, 34, 42, 50, 60, 80, 100)


@dataclass(frozen=True)
class Patches:
    """`error` is the furthest that a simulated point lies from its patch."""

    splines: tuple[NdBSpline, ...]
    error: float


def fit_patches(slot: Slot, tolerance: float) -> Patches:
    """The fewest poles that hold the tolerance, or the most that the simulated points support."""
    low, high = slot.low_to_high
    grids = []
    for wall in (high, low):
        flank = wall.flank.points
        grids.append((flank, np.concatenate([wall.fillet.points[:, :-1], flank[:, :1]], 1)))
    (high_flank, high_fillet), (low_flank, low_fillet) = grids
    grids_in_order = [high_flank[:, ::-1], high_fillet[:, ::-1], low_fillet, low_flank]
    truths = [high_flank[:, ::-1], high.fillet.points[:, ::-1], low.fillet.points, low_flank]
    land = slot.root_land()[:, ::-1]

    # Across first, each patch on its own; then along, with the same knots for all so that borders agree.
    across = [_fit_across(grid, tolerance / 2) for grid in grids_in_order]
    sections = len(land)
    # With more poles than half the sections, the spline can swing between the last two unseen.
    for count in (count for count in _POLE_COUNTS[2:] if count <= (0.5 if sections < 100 else 0.7) * sections):
        solver = least_squares(sections, count)
        splines = [
            NdBSpline((knots(count), knots(poles.shape[1])), np.tensordot(solver, poles, 1), DEGREE) for poles in across
        ]
        error = max(_distance(spline, truth) for spline, truth in zip(splines, truths, strict=True))
        if error <= tolerance:
            break
    splines.insert(2, NdBSpline((knots(count), knots(4, 3)), np.tensordot(solver, land, 1), (DEGREE, 3)))
    return Patches(tuple(splines), error)


def with_relief(patches: Patches, poles: Floats | None) -> Patches:
    """With the steps and ridges of `Relief.poles` on the root land. Its borders stay the same curves."""
    if poles is None:
        return patches
    land, along, across = patches.splines[2], knots(len(poles)), knots(poles.shape[1], ACROSS_DEGREE)
    both = np.union1d(np.round(land.t[0], 14), np.round(along, 14))
    both = np.concatenate([np.zeros(DEGREE), both, np.ones(DEGREE)])
    total = np.tensordot(refinement(land.t[0], both, DEGREE), refinement(land.t[1], across, ACROSS_DEGREE) @ land.c, 1)
    total += np.tensordot(refinement(along, both, DEGREE), poles[:, ::-1], 1)
    root = NdBSpline((both, across), total, (DEGREE, ACROSS_DEGREE))
    return Patches((*patches.splines[:2], root, *patches.splines[3:]), patches.error)


def _fit_across(grid: Floats, tolerance: float) -> Floats:
    rows = grid.shape[1]
    for count in (count for count in _POLE_COUNTS if count <= 0.7 * rows):
        poles = least_squares(rows, count) @ grid
        miss = basis(rows, count) @ poles - grid
        tangent = np.gradient(grid, axis=1, edge_order=2)
        miss -= tangent * ((miss * tangent).sum(-1) / (tangent * tangent).sum(-1))[..., None]
        if np.linalg.norm(miss, axis=-1).max() <= tolerance:
            break
    return np.asarray(poles)


def _distance(spline: NdBSpline, points: Floats) -> float:
    """From grid points to the patch, after sliding each along the patch to its foot."""
    places = np.stack(np.meshgrid(*(np.linspace(0, 1, n) for n in points.shape[:2]), indexing="ij"), -1)
    along, across = spline(places, nu=(1, 0)), spline(places, nu=(0, 1))
    normal = np.cross(along, across)
    area = (normal * normal).sum(-1)
    miss = points - spline(places)
    slide = np.stack([(np.cross(miss, across) * normal).sum(-1), (np.cross(along, miss) * normal).sum(-1)], -1)
    miss = points - spline(places + slide / area[..., None])
    return float((np.abs((miss * normal).sum(-1)) / np.sqrt(area)).max())
