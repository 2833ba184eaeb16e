"""The root's steps and ridges as a spline, laid on the smooth land between the fillets."""

from functools import cache
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.root import SHARES, Root, distances_to
from bevelcad.cutting.splines import basis, least_squares, rowwise

ACROSS_DEGREE = 3
# In mean normal modules.
_SMOOTH, _NEAR = 0.004, 0.003  # how far the bare land may miss the root, and the spline
_PER_RADIAN, _BLUR = 0.25, 0.012  # the length that a turn of the profile counts as, and over which it is spread
_POLES = ((8, 8), (10, 14), (14, 20), (20, 28), (28, 40), (28, 64))
_PROBES = slice(None, None, 2)


class Relief(NamedTuple):
    """`miss` is the furthest that the land, with these displacements, lies from the root."""

    poles: Floats | None  # (along, across, 3) on even knots, as `Slot.root_land` runs; None if the land will do
    miss: float
    step: float  # the miss without them
    points: Floats  # (sections, shares, 3) of the solid's root, likewise


def relief_of(root: Root) -> Relief:
    channel = root.channel
    rooted, way = channel.rooted, channel.slot.cones.hand
    land = _bernstein() @ channel.slot.root_land()[:, ::way]
    heights = root.heights.copy()
    heights[:, [0, -1]] = channel.feet.T
    across = channel.widths[:, None] * SHARES
    bare = channel.places(land)
    step = float(np.abs(rowwise(across, *bare) - heights)[rooted].max(initial=0))
    best = Relief(None, step, step, land[:, ::way])
    if best.miss <= _SMOOTH * channel.module:
        return best

    profiles = (across + 1j * heights)[rooted]
    spread = _spread(profiles, channel.module)
    # Outside the blank the nearest profile goes on.
    shift = spread - (bare[0] + 1j * bare[1])[rooted]
    sections = np.arange(len(rooted))
    shift = np.array([np.interp(sections, sections[rooted], column) for column in shift.T]).T
    wanted = channel.points(bare[0] + shift.real, bare[1] + shift.imag) - channel.points(*bare)
    wanted[:, [0, -1]] = 0
    for along, count in _POLES:
        rows = least_squares(len(SHARES), count, ACROSS_DEGREE) @ wanted
        poles = np.tensordot(least_squares(len(land), along), rows, 1)
        shifts = basis(len(SHARES), count, ACROSS_DEGREE) @ np.tensordot(basis(len(land), along), poles, 1)
        x, height = channel.places(land + shifts)
        miss = _apart((x + 1j * height)[rooted], spread)
        if miss < best.miss:
            best = Relief(poles[:, ::way], miss, step, (land + shifts)[:, ::way])
        if miss <= _NEAR * channel.module:
            break
    return best


@cache
def _bernstein() -> Floats:
    return np.column_stack([weight * SHARES**k * (1 - SHARES) ** (3 - k) for k, weight in enumerate((1, 3, 3, 1))])


def _spread(profiles: np.ndarray, module: float) -> np.ndarray:
    """Points on each profile that crowd where it turns, so that a step keeps its place among the poles."""
    spread = []
    for profile in profiles:
        travel = np.append(0, np.cumsum(np.abs(np.diff(profile))))
        even = np.interp(SHARES * travel[-1], travel, profile)
        turns = np.abs(np.diff(np.angle(np.diff(even))))
        width = _BLUR * module / (travel[-1] * SHARES[1])
        kernel = np.exp(-((np.arange(-20.5, 21) / max(width, 1)) ** 2) / 2)
        density = travel[-1] * SHARES[1] + _PER_RADIAN * module * np.convolve(turns, kernel / kernel.sum())[20:-20]
        measure = np.append(0, np.cumsum(density))
        spread.append(np.interp(np.interp(SHARES * measure[-1], measure, SHARES * travel[-1]), travel, profile))
    return np.array(spread)


def _apart(first: np.ndarray, second: np.ndarray) -> float:
    """The furthest that a point of either set of polylines lies from the other's stretch beside it."""
    beside = np.clip(np.arange(len(SHARES))[_PROBES, None] + np.arange(-8, 9, 2), 0, len(SHARES) - 1)
    pairs = (first, second), (second, first)
    return max(float(distances_to(line[:, beside] - points[:, _PROBES, None]).max()) for points, line in pairs)
