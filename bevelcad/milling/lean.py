"""How far to turn the work, along a slot and for each wall, so that the tool's neck clears both flanks."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from bevelcad.arrays import Floats
from bevelcad.milling.mount import Mount
from bevelcad.milling.offset import Offset
from bevelcad.milling.surface import ROWS
from bevelcad.milling.tool import Ball

Turns = Callable[[Floats, Floats], Floats]  # A, from distances along the root cone and sides of the slot

LEAST_LEAN = math.radians(1)  # between the neck and any metal, seen from the ball
_AMPLE_LEAN = math.radians(5)
_COARSE, _FINE = np.radians(np.linspace(-80, 80, 17)), np.radians([-7.5, -5, -3, -1.5, 1.5, 3, 5, 7.5])
_WALL_ROWS = np.array([ROWS.flank // 2, ROWS.flank - 12, ROWS.edge, ROWS.edge + 10, ROWS.edge + 24, ROWS.foot])
_HIGHEST_DEGREE = 6


def turns_for(offset: Offset, ball: Ball, mount: Mount) -> Turns | None:
    """The simplest motion of A that leaves room: none, one for both walls, or one for each. None if there is none."""
    centres = np.stack([offset.centres[:, _WALL_ROWS], offset.centres[:, -1 - _WALL_ROWS]])
    over = -centres[:, :, -1, 1].mean(0)  # puts the tool over the slot's bottom
    points = offset.surface.points(centres)
    if mount.upright:
        turn = float(over.mean()) if mount.axes == 4 else 0.0
        leans = _leans(offset, ball, mount, points, np.full((2, len(over), 1), turn))
        return (lambda distances, sides: np.full_like(distances, turn)) if leans.min() >= LEAST_LEAN else None

    turns = np.broadcast_to(over[:, None] + _COARSE, (2, len(over), len(_COARSE)))
    leans = _leans(offset, ball, mount, points, turns)
    finer = np.take_along_axis(turns, leans.argmax(-1)[..., None], -1) + _FINE
    turns, leans = np.dstack([turns, finer]), np.dstack([leans, _leans(offset, ball, mount, points, finer)])
    best = leans.max(-1, keepdims=True)
    if best.min() < LEAST_LEAN:
        return None
    low, high = _windows(turns, leans, np.minimum(_AMPLE_LEAN, (LEAST_LEAN + 2 * best) / 3))

    first, last = offset.centres[[0, -1], 0, 0]
    common = _smooth(over, low.max(0), high.min(0))
    walls = [common[0]] * 2 if common[1] else [_smooth(over, *window)[0] for window in zip(low, high, strict=True)]

    def turned(distances: Floats, sides: Floats) -> Floats:
        on_low, on_high = (chebyshev.chebval(2 * (distances - first) / (last - first) - 1, wall) for wall in walls)
        return np.asarray(on_low + sides * (on_high - on_low))

    return turned


def _leans(offset: Offset, ball: Ball, mount: Mount, centres: Floats, turns: Floats) -> Floats:
    """For centres (walls, sections, places, 3) and turns (walls, sections, n): the least lean of a wall's places."""
    surface = offset.surface
    length = 1.5 * surface.depth / max(math.cos(mount.tilt - surface.root.angle), 0.2)
    above = np.geomspace(ball.radius, max(length, 2 * ball.radius), 12)
    necks = centres[:, :, None, :, None] + above[:, None] * mount.tool_axes(turns)[..., None, None, :]
    radii = ball.radii(above) + offset.radius - ball.radius
    room = surface.gap(necks, radii[-1] + 2 * _AMPLE_LEAN * above[-1]) - radii
    return np.asarray((room / above).min((-2, -1)))


def _windows(turns: Floats, leans: Floats, wanted: Floats) -> tuple[Floats, Floats]:
    """The turns on either side of the best at which the lean falls to what is wanted."""
    order = turns.argsort(-1)
    turns, spare = np.take_along_axis(turns, order, -1), np.take_along_axis(leans - wanted, order, -1)
    ends = np.empty((2, *turns.shape[:2]))
    for index in np.ndindex(turns.shape[:2]):
        best = int(spare[index].argmax())
        for end, away in zip(ends, (slice(best, None, -1), slice(best, None)), strict=True):
            end[index] = np.interp(0, np.maximum.accumulate(-spare[index][away]), turns[index][away])
    return ends[0], ends[1]


def _smooth(wanted: Floats, low: Floats, high: Floats) -> tuple[Floats, bool]:
    """The polynomial of least degree that stays between the bounds, and whether one does."""
    margin = np.minimum(0.2 * (high - low), math.radians(1))
    for degree in range(_HIGHEST_DEGREE + 1):
        basis = chebyshev.chebvander(np.linspace(-1, 1, len(wanted)), degree)
        solver, values = np.linalg.pinv(basis), wanted
        for _ in range(200):
            series = solver @ np.clip(values, low + margin, high - margin)
            values = basis @ series
            if ((low <= values) & (values <= high)).all():
                return series, True
    return series, False
