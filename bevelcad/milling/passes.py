"""Passes from one end of a slot to the other: layers for roughing, and lines on its surface for finishing."""

import math
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.milling.offset import Offset
from bevelcad.milling.surface import ROWS

_PLANNED = 0.85  # of the scallop: passes are not quite square to the sections in which they are spaced
_WIDEST_STEP = 0.7  # radii
_DEEPEST_LAYER = 0.5  # radii


class Pass(NamedTuple):
    """Centres (sections, 3) as an offset holds them, from toe to heel. `side` is 0 on the low wall, 1 on the high."""

    centres: Floats
    side: float


def surface_passes(offset: Offset, scallop: float, below: Floats | None = None) -> list[Pass]:
    """Down both walls in turn, so that the shank never passes uncut stock, and then across the land.

    With `below`, a height for each section, the walls start there.
    """
    steps, last = _steps(offset, scallop), offset.centres.shape[1] - 1
    rows = np.arange(last + 1)
    tops = (np.zeros(len(steps)), np.full(len(steps), last)) if below is None else _rows_at(offset, below)
    feet = np.full(len(steps), ROWS.foot), np.full(len(steps), last - ROWS.foot)

    def spread(*spans: tuple[Floats, Floats]) -> list[Floats]:
        ends = np.array([[np.interp([a, b], rows, s) for a, b, s in zip(*span, steps, strict=True)] for span in spans])
        shares = np.linspace(0, 1, math.ceil(np.abs(np.diff(ends)).max()) + 1)
        places = [
            [np.interp(a + shares * (b - a), s, rows) for (a, b), s in zip(end, steps, strict=True)] for end in ends
        ]
        return [offset.at(np.array(found).T) for found in places]

    low, high = spread((tops[0], feet[0]), (tops[1], feet[1]))
    passes = [
        Pass(centres, side) for pair in zip(high, low, strict=True) for centres, side in zip(pair, (1, 0), strict=True)
    ]
    (land,) = spread(feet)
    return passes + [Pass(land[index], index / (len(land) - 1)) for index in range(1, len(land) - 1)]


def roughing_passes(offset: Offset, radius: float, scallop: float) -> list[Pass]:
    """Layers from the tips down, and then the bottom's own shape. The offset includes the stock."""
    step = math.sqrt(8 * radius * scallop)
    layer, step = min(0.8 * step, _DEEPEST_LAYER * radius), min(step, _WIDEST_STEP * radius)
    top = offset.contacts[:, [0, -1], 2].max(1) + radius
    floor = offset.centres[:, ROWS.foot : -ROWS.foot, 2].max(1)
    top = np.maximum(top, floor)
    passes: list[Pass] = []
    levels = np.linspace(top, floor, max(math.ceil((top - floor).max() / layer), 2) + 1)[1:-1]
    for number, level in enumerate(levels):
        low, high = offset.at(np.array(_rows_at(offset, level)))
        low[:, 2], high[:, 2] = np.maximum(low[:, 2], level), np.maximum(high[:, 2], level)
        sides = offset.surface.points(np.stack([low, high], 1))
        shares = np.linspace(0, 1, math.ceil(_apart(sides, sides).max() / step) + 1)[:: 1 if number % 2 else -1]
        passes += [Pass(low + share * (high - low), share) for share in shares]
    return passes + surface_passes(offset, scallop, levels[-1])[2:]


def layer_depth(radius: float) -> float:
    """The most that a roughing ball goes down at once."""
    return _DEEPEST_LAYER * radius


def highest_scallop(radius: float) -> float:
    """What the widest step-over leaves, however much is allowed."""
    return 1.1 * radius * _WIDEST_STEP**2 / 8


def _steps(offset: Offset, scallop: float) -> Floats:
    """(sections, rows): how many step-overs lie before each row.

    Centres L apart whose contacts are l apart leave a scallop of L l / 8 r, whatever the surface's curvature.
    """
    grids = [offset.surface.points(places) for places in (offset.contacts, offset.untrimmed, offset.centres)]
    touched, moved, kept = (_apart(grid, grids[1]) for grid in grids)
    # At an edge the contact stands still, but the steps on either side of it still count.
    ratio = np.clip(touched / np.maximum(moved, 1e-12), 0.6, 25)
    density = np.maximum(np.sqrt(ratio / (8 * offset.radius * _PLANNED * scallop)), 1 / (_WIDEST_STEP * offset.radius))
    return np.pad(np.cumsum(kept * density + 1e-9, 1), ((0, 0), (1, 0)))


def _apart(points: Floats, lines: Floats) -> Floats:
    """The distances between neighbouring rows of points (sections, rows, 3), square to the rows of `lines`."""
    along = np.gradient(lines[:, 1:] + lines[:, :-1], axis=0)
    area = np.linalg.norm(np.cross(np.diff(points, axis=1), along), axis=-1)
    return np.asarray(area / np.linalg.norm(along, axis=-1))


def _rows_at(offset: Offset, level: Floats) -> tuple[Floats, Floats]:
    """The fractional rows at which the low and the high wall come down to a height in each section."""
    heights, rows = offset.centres[..., 2], np.arange(ROWS.foot + 1)
    low, high = (
        np.array([np.interp(-h, sunk, rows) for h, sunk in zip(level, np.maximum.accumulate(-wall, 1), strict=True)])
        for wall in (heights[:, rows], heights[:, -1 - rows])
    )
    return low, heights.shape[1] - 1 - high
