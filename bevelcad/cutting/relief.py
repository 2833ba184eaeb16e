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
    shift = np.array([np.interp(sections, sections[rooted], unit) for unit in np.eye(len(shift))]).T @ shift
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
    travel = _running(np.abs(np.diff(profiles)))
    evenly, spacing = SHARES * travel[:, -1:], SHARES[1] * travel[:, -1:]
    turns = np.abs(np.diff(np.angle(np.diff(_interpolated(evenly, travel, profiles)))))
    kernels = np.exp(-((np.arange(-20.5, 21) / np.maximum(_BLUR * module / spacing, 1)) ** 2) / 2)
    blurred = np.array(list(map(np.convolve, turns, kernels / kernels.sum(1, keepdims=True))))[:, 20:-20]
    measure = _running(spacing + _PER_RADIAN * module * blurred)
    return _interpolated(_interpolated(SHARES * measure[:, -1:], measure, evenly), travel, profiles)


def _running(steps: Floats) -> Floats:
    return np.hstack([np.zeros((len(steps), 1)), steps.cumsum(1)])


def _interpolated(x: Floats, table_x: Floats, table_y: np.ndarray) -> np.ndarray:
    return np.array(list(map(np.interp, x, table_x, table_y)))


def _apart(first: np.ndarray, second: np.ndarray) -> float:
    """The furthest that every other point of either set of polylines lies from the other's stretch beside it."""
    first, second, worst = first[:, ::2], second[:, ::2], 0.0
    # No point lies further from the line than from its counterpart, so few need a closer look.
    apart = np.abs(first - second)
    for least in (0.7 * apart.max(), 0.0):
        rows, places = np.nonzero(apart >= max(least, worst))
        beside = rows[:, None], np.clip(places[:, None] + np.arange(-4, 5), 0, apart.shape[1] - 1)
        for points, line in ((first, second), (second, first)):
            worst = max(worst, float(distances_to(line[beside] - points[rows, places, None]).max(initial=0)))
    return worst
