"""The slot as five spline patches that share their borders: flank, fillet, root land, fillet, flank.

On each patch u runs from toe to heel and v towards smaller polar angle, so that normals point out of the metal.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats
from bevelcad.cutting.relief import ACROSS_DEGREE
from bevelcad.cutting.slot import Slot
from bevelcad.cutting.splines import DEGREE, basis, knots, least_squares, refinement

_POLE_COUNTS = (4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 28, 34, 42, 50, 60, 80, 100)


@dataclass(frozen=True)
class Patches:
    """`error` is the furthest that a simulated point lies from its patch."""

    splines: tuple[NdBSpline, ...]
    error: float


def fit_patches(slot: Slot, tolerance: float) -> Patches:
    """The fewest poles that hold the tolerance, or the most that the simulated points support."""
    low, high = slot.low_to_high
    # Arrays are (3, sections, rows), with the rows of the four patches side by side.
    cuts = (high.flank, -1), (high.fillet, -1), (low.fillet, 1), (low.flank, 1)
    truth = np.concatenate([np.moveaxis(cut.points[:, ::way], -1, 0) for cut, way in cuts], -1)
    sections, rows = low.flank.z.shape
    grid = truth.copy()
    grid[..., [rows, 3 * rows - 1]] = truth[..., [rows - 1, 3 * rows]]  # a fillet ends on its flank

    # Across first, each patch on its own; then along, with the same knots for all so that borders agree.
    across = [_fit_across(part, tolerance / 2) for part in np.split(grid, 4, -1)]
    profiles = [
        np.concatenate(
            [poles @ basis(rows, poles.shape[-1], _degree(poles.shape[-1]), order).T for poles in across], -1
        )
        for order in range(3)
    ]
    # With many poles for its sections, the spline can swing between the last two unseen.
    for count in (count for count in _POLE_COUNTS if DEGREE < count <= (0.35 if sections < 100 else 0.7) * sections):
        error = _distance(profiles, count, truth)
        if error <= tolerance:
            break
    across.insert(2, np.moveaxis(slot.root_land()[:, ::-1], -1, 0))
    splines = []
    for poles in (np.moveaxis(least_squares(sections, count) @ each, 0, -1) for each in across):
        degree = _degree(poles.shape[1])
        splines.append(NdBSpline((knots(count), knots(poles.shape[1], degree)), poles, (DEGREE, degree)))
    return Patches(tuple(splines), error)


def with_relief(patches: Patches, poles: Floats | None) -> Patches:
    """With the steps and ridges of `Relief.poles` on the root land. Its borders stay the same curves."""
    if poles is None:
        return patches
    land, along, across = patches.splines[2], knots(len(poles)), knots(poles.shape[1], ACROSS_DEGREE)
    both = np.union1d(np.round(land.t[0], 14), np.round(along, 14))
    both = np.concatenate([np.zeros(DEGREE), both, np.ones(DEGREE)])
    lengthwise, sideways, of_relief = (
        refinement(tuple(coarse), tuple(fine), degree)
        for coarse, fine, degree in (
            (land.t[0], both, DEGREE),
            (land.t[1], across, ACROSS_DEGREE),
            (along, both, DEGREE),
        )
    )
    total = np.tensordot(lengthwise, sideways @ land.c, 1) + np.tensordot(of_relief, poles[:, ::-1], 1)
    root = NdBSpline((both, across), total, (DEGREE, ACROSS_DEGREE))
    return Patches((*patches.splines[:2], root, *patches.splines[3:]), patches.error)


def _degree(poles: int) -> int:
    return min(poles - 1, DEGREE)


def _fit_across(grid: Floats, tolerance: float) -> Floats:
    """Poles (3, sections, n) for each section of one patch."""
    rows = grid.shape[-1]
    tangent = grid @ _gradient(rows)
    tangent /= np.sqrt(_dot(tangent, tangent))
    for count in (count for count in _POLE_COUNTS if count <= 0.7 * rows):
        poles = grid @ least_squares(rows, count, _degree(count)).T
        miss = poles @ basis(rows, count, _degree(count)).T - grid
        if (_dot(miss, miss) - _dot(miss, tangent) ** 2).max() <= tolerance**2:
            break
    return poles


@cache
def _gradient(rows: int) -> Floats:
    return np.asarray(np.gradient(np.eye(rows), axis=1, edge_order=2))


def _distance(profiles: list[Floats], count: int, points: Floats) -> float:
    """From the points to the patches with `count` poles along, through `profiles` and their two derivatives across.

    A point's foot lies a little beside its own place, where the patch has curved away from its tangent plane.
    """
    sections = points.shape[1]
    poles = [least_squares(sections, count) @ profile for profile in profiles]

    def derivative(along: int, across: int) -> Floats:
        return basis(sections, count, DEGREE, along) @ poles[across]

    miss, along, across = points - derivative(0, 0), derivative(1, 0), derivative(0, 1)
    normal = np.array([along[at - 2] * across[at - 1] - along[at - 1] * across[at - 2] for at in range(3)])
    area, skew, forwards, sideways = _dot(normal, normal), _dot(along, across), _dot(miss, along), _dot(miss, across)
    u = (forwards * _dot(across, across) - sideways * skew) / area
    v = (sideways * _dot(along, along) - forwards * skew) / area
    miss -= u * u / 2 * derivative(2, 0) + u * v * derivative(1, 1) + v * v / 2 * derivative(0, 2)
    return float(np.sqrt((_dot(miss, normal) ** 2 / area).max()))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ijk,ijk->jk", first, second))
