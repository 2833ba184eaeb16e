"""The presentation plane: the gear's axial section, turned so that its root cone is level.

Points are (distance along the root cone, height above it), in mm.
"""

from typing import NamedTuple, cast

import numpy as np
from contourpy import contour_generator
from numpy.lib.stride_tricks import sliding_window_view

from bevelcad.arrays import Floats
from bevelcad.contact.side import SideMesh
from bevelcad.cutting.part import Part

_ROWS = 33
_SMOOTHING = 6  # roll positions each way


class WorkingArea(NamedTuple):
    """Grids (columns from toe to heel, rows going up) whose border is that of the common working area."""

    points: Floats
    ease_off: Floats
    separation: Floats

    @property
    def border(self) -> Floats:
        return np.concatenate([self.points[:, 0], self.points[::-1, -1]])


def in_plane(gear: Part, section: Floats) -> Floats:
    return np.stack(gear.cones.root.locate(section), -1)


def tooth_outline(gear: Part) -> Floats:
    """The part of the blank's contour that stands above the root cone, as a loop."""
    points = in_plane(gear, gear.contour.polygon())
    loop = []
    for start, end in zip(points, np.roll(points, -1, 0), strict=True):
        if start[1] >= 0:
            loop.append(start)
        if start[1] * end[1] < 0:
            loop.append(start + (end - start) * start[1] / (start[1] - end[1]))
    return np.array(loop)


def path_of_contact(gear: Part, side: SideMesh) -> list[Floats]:
    """Each unbroken run of the path while it carries, without the stairs that the grid's columns put in it."""
    steps = np.flatnonzero(side.carrying)
    points = in_plane(gear, side.path[steps])
    broken = (np.diff(steps) > 1) | (np.abs(np.diff(points[:, 0])) > 0.1 * gear.cones.face_width)
    runs = np.split(points, np.flatnonzero(broken) + 1)
    padded = (np.pad(run, ((_SMOOTHING, _SMOOTHING), (0, 0)), "edge") for run in runs)
    return [sliding_window_view(run, 2 * _SMOOTHING + 1, axis=0).mean(-1) for run in padded]


def working_area(gear: Part, side: SideMesh) -> WorkingArea:
    """The analysis grid ends in steps; the contact lines end far more finely, so they give each column's ends."""
    grid, lines = in_plane(gear, side.section), in_plane(gear, side.lines)
    columns = []
    for column in np.flatnonzero(np.isfinite(side.separation).any(1)):
        known = np.isfinite(side.separation[column])
        nodes = grid[column, known]
        reached = np.concatenate([nodes, lines[:, column]])
        reached = reached[np.argsort(reached[:, 1])][: np.isfinite(reached[:, 1]).sum()]
        heights = np.linspace(reached[0, 1], reached[-1, 1], _ROWS)
        values = (_continued(heights, nodes[:, 1], field[column, known]) for field in (side.ease_off, side.separation))
        columns.append([np.interp(heights, reached[:, 1], reached[:, 0]), heights, *values])
    distance, height, ease_off, separation = np.moveaxis(np.array(columns * (2 if len(columns) == 1 else 1)), 1, 0)
    return WorkingArea(np.stack([distance, height], -1), np.maximum(ease_off, 0), separation)


def pattern_loops(working: WorkingArea, side: SideMesh, marking: float) -> list[Floats]:
    """Where a compound of this thickness is wiped off."""
    thickness = max(marking, float(np.nanmin(side.separation)))
    return band_loops(working.points, working.separation, -np.inf, thickness)


def band_loops(points: Floats, values: Floats, low: float, high: float) -> list[Floats]:
    """The loops round where values on a grid of points (columns, rows, 2) lie between two levels."""
    contours = contour_generator(points[..., 0], points[..., 1], values, fill_type="OuterOffset")
    shapes, offsets = cast("tuple[list[Floats], list[list[int]]]", contours.filled(low, high))
    return [loop for shape, starts in zip(shapes, offsets, strict=True) for loop in np.split(shape, starts[1:-1])]


def _continued(heights: Floats, known: Floats, values: Floats) -> Floats:
    """Linear interpolation that carries on past both ends, by reflecting the table there."""
    order = np.argsort(known)
    known, values = (np.pad(row[order], 1, "reflect", reflect_type="odd") for row in (known, values))
    return np.asarray(np.interp(heights, known, values))
