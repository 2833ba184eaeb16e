"""One wall of a slot: flank and fillet, section by section, with the undercut that the blade's tip leaves."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from bevelcad.arrays import Flags, Floats, Real, bilinear
from bevelcad.blank.cones import Cone
from bevelcad.cutting.blade import Edge, side_edge, side_end, tip_edge
from bevelcad.cutting.envelope import NEARLY, flank_cut, touch_at, touch_at_distance
from bevelcad.cutting.machine import Cut, cut
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.splines import polynomial_weights, rowwise

_SOLVED, _INTERPOLATED = np.linspace(0, 1, 20), np.linspace(0, 1, 401)
_HIGHEST_BORDER = 0.85  # of the side edge's span
_GREATEST_JUMP = 0.35  # radians between neighbouring touches; more is another branch of the envelope
_GRADING = 0.2  # rows crowd towards the fillet, where a flank near undercut bends sharply


class OutOfReachError(Exception):
    """The blade never touches part of the wall. `distance` is the cone distance where that starts."""

    def __init__(self, distance: float) -> None:
        super().__init__(distance)
        self.distance = distance


@dataclass(frozen=True)
class Wall:
    """Grids are (sections, rows), with sections at even `distances` along the root cone and rows going up."""

    setup: Setup  # its work angle puts the wall in the part frame
    root: Cone
    distances: Floats
    flank: Cut
    fillet: Cut
    flank_touch: Floats
    fillet_touch: Floats
    undercut: Floats  # per section: how far the tip cuts up into the flank, in height

    def heights(self, patch: Cut) -> Floats:
        return self.root.height(patch.radius, patch.z)

    def form_height(self, distance: Floats) -> Floats:
        """Height above the root cone at which the fillet ends and the flank begins."""
        return np.asarray(np.interp(distance, self.distances, self._flank_heights[:, 0]))

    def at(self, section: Floats) -> Cut:
        """The flank, solved exactly on the circles at `section` (..., 2). NaN where it does not exist."""
        return flank_cut(self.setup, touch_at(self.setup, section, self._near(section)))

    def angles_at(self, section: Floats) -> tuple[Floats, Floats]:
        """The polar angle that `at` gives, in less time, and the mm normal to the flank that a radian of it makes."""
        found = flank_cut(self.setup, touch_at(self.setup, section, self._near(section), 3 * NEARLY))
        radial, tangential, axial = found.normal
        off = (found.radius - section[..., 0]) * radial + (found.z - section[..., 1]) * axial
        lever = found.radius * tangential
        return found.angle + off / lever, np.abs(lever)

    def _near(self, section: Floats) -> Floats:
        distance, height = self.root.locate(section)
        low, top = self.form_height(distance), np.interp(distance, self.distances, self._flank_heights[:, -1])
        share = np.clip((height - low) / (top - low), 0.01, 1)
        row = (np.sqrt(_GRADING**2 + 4 * (1 - _GRADING) * share) - _GRADING) / (2 * (1 - _GRADING))
        column = np.interp(distance, self.distances, np.arange(len(self.distances)))
        return bilinear(self.flank_touch, np.fmax(column, 0), np.fmax(row, 0) * (self.flank.z.shape[1] - 1))

    def angles(self, heights: Floats) -> Floats:
        """The wall's polar angle at heights (sections, n), interpolated to a few micrometres."""
        return rowwise(heights, *self._profiles)

    @cached_property
    def _flank_heights(self) -> Floats:
        return self.heights(self.flank)

    @cached_property
    def _profiles(self) -> tuple[Floats, Floats]:
        levels = np.maximum.accumulate(np.hstack([self.heights(self.fillet), self._flank_heights]), 1)
        return levels, np.hstack([self.fillet.angle, self.flank.angle])


def cut_wall(setup: Setup, root: Cone, distances: Floats, tops: Floats, start: Floats, facing: int, rows: int) -> Wall:
    """Cut a wall up to the heights `tops`. `facing` is +1 if its tooth lies towards greater polar angle."""
    side, (tip, tip_length), lowest = side_edge(setup), tip_edge(setup), side_end(setup)
    middle = _reached(touch_at_distance(setup, side, 0.0, root, distances, start, NEARLY), distances)

    def profiles(edge: Edge, first: Floats, last: Real, shares: Floats, way: int) -> tuple[Floats, Flags]:
        """Height, angle into the tooth and touch, finely interpolated up each section: (5, sections, n)."""
        touch, whole = _follow(setup, edge, first, last, shares, root, distances, middle)
        found = cut(setup, edge, *touch)
        solved = np.array([root.height(found.radius, found.z), facing * found.angle, *touch])
        return (solved.reshape(-1, len(shares)) @ _refinement(way)).reshape(*solved.shape[:2], -1), whole

    # The roll runs away as the rounding nears the side edge, so the points crowd there.
    fillet, fillet_whole = profiles(tip, np.zeros_like(tops), tip_length, _SOLVED * (2 - _SOLVED), 1)
    highest = _top_lengths(setup, root, distances, tops, middle)
    for _ in range(3):
        flank, flank_whole = profiles(side, highest, lowest, _SOLVED, -1)
        borders = _borders(flank, fillet, flank_whole & fillet_whole)
        if not (borders[:, 0] > _HIGHEST_BORDER).any():
            break
        # Undercut takes the whole flank of some sections. It goes on above the tooth, to keep the grid regular.
        highest = np.full_like(highest, highest.max() + 0.3 * (highest.max() - lowest))
    flank_starts, fillet_ends, undercut = _reached(borders.T, distances)

    def solve(edge: Edge, places: Floats, profile: Floats) -> tuple[Cut, Floats]:
        near = _at_places(profile[2:], places)
        touch = _reached(touch_at_distance(setup, edge, near[0], root, distances[:, None], near), distances)
        return cut(setup, edge, *touch), touch

    even, radii = np.linspace(0, 1, rows), root.point(distances)[:, 0]
    flank_grid, flank_touch = solve(side, _spread_flank(flank[0], flank_starts[:, None], even), flank)
    fillet_grid, fillet_touch = solve(tip, _spread_fillet(fillet, fillet_ends[:, None], radii[:, None], even), fillet)
    return Wall(setup, root, distances, flank_grid, fillet_grid, flank_touch, fillet_touch, undercut)


@cache
def _refinement(way: int) -> Floats:
    """The matrix from solved values, read forwards or backwards, to interpolated ones."""
    return np.ascontiguousarray(polynomial_weights(_SOLVED, _INTERPOLATED, 8).T[::way])


def _top_lengths(setup: Setup, root: Cone, distances: Floats, tops: Floats, middle: Floats) -> Floats:
    """How far up the side edge lies the point that cuts the top of each section."""
    # From above, so that the search cannot pass the cusp of an undercut flank.
    above = np.maximum(tops - setup.blade_depth, 0.5 * setup.blade_depth) / np.cos(setup.blade_angle)
    lengths = touch_at(setup, root.point(distances, tops), np.array([above, middle[1], middle[2]]), NEARLY)[0]
    # Where no flank reaches the top, the neighbouring sections say how far to go.
    found = np.isfinite(lengths)
    lengths = np.interp(distances, distances[found], lengths[found]) if found.any() else above
    return np.asarray(np.maximum(lengths, side_end(setup) + 0.1 * setup.blade_depth))


def turned(setup: Setup, angle: float) -> Setup:
    """The set-up that cuts the same flank further round the work."""
    return replace(setup, work_angle=setup.work_angle - angle)


def _follow(
    setup: Setup, edge: Edge, first: Floats, last: Real, shares: Floats, root: Cone, distances: Floats, near: Floats
) -> tuple[Floats, Flags]:
    """Touches (3, sections, shares) along an edge, and whether each section got all the way to `last`.

    Under a deep undercut, the parts of the edge that have no solution would have cut only air.
    """
    span, whole = last - first, np.ones(len(distances), bool)
    for _ in range(3):
        lengths = first[:, None] + np.outer(span, shares)
        touch = touch_at_distance(setup, edge, lengths, root, distances[:, None], near[..., None], NEARLY)
        jumps = ~(np.abs(np.diff(touch[1:], axis=-1)).max(0) < _GREATEST_JUMP)
        broken = jumps.any(1)
        if not broken.any():
            return touch, whole
        reached = jumps.argmax(1)
        if (reached[broken] < 3).any():
            break
        span, whole = np.where(broken, span * shares[reached - 1], span), whole & ~broken
    raise OutOfReachError(float(distances[broken][np.abs(distances[broken] - distances.mean()).argmin()]))


def _reached(touch: Floats, distances: Floats) -> Floats:
    missed = np.isnan(touch).reshape(3, len(distances), -1).any((0, 2))
    if missed.any():
        lost = distances[missed]
        raise OutOfReachError(float(lost[np.abs(lost - distances.mean()).argmin()]))
    return touch


def _borders(flank: Floats, fillet: Floats, whole: Flags) -> Floats:
    """`_border` for each section: (sections, 3)."""
    borders = np.tile([0.0, 1.0, 0.0], (len(whole), 1))
    for at in np.flatnonzero((flank[0].argmin(1) > 0) | ~whole):
        borders[at] = _border(flank[:, at], fillet[:, at], whole[at])
    return borders


def _border(flank: Floats, fillet: Floats, whole: bool) -> tuple[float, float, float]:
    """Where flank and fillet meet in one section, as a place on each, and the height of flank undercut.

    An undercut flank runs down to a cusp and back up to the fillet's end; the fillet then crosses the flank.
    Curves that are not `whole` have no common end, and give NaN unless they cross.
    """
    cusp = int(flank[0].argmin())
    fillet_heights = np.maximum.accumulate(fillet[0])
    heights, angles, places = flank[0, cusp:], flank[1, cusp:], _INTERPOLATED[cusp:]
    deeper = np.interp(heights, fillet_heights, fillet[1]) - angles
    clear = np.flatnonzero((deeper <= 0) | (heights >= fillet_heights[-1]))
    if not len(clear):
        place = _INTERPOLATED[-8]  # the whole flank is cut away
    elif clear[0] == 0 or heights[clear[0]] >= fillet_heights[-1]:
        if not whole:
            return np.nan, np.nan, np.nan
        place = places[clear[0] // 2]  # so slight that the two curves coincide
    else:
        pair = [clear[0], clear[0] - 1]
        place = np.interp(0, deeper[pair], places[pair])
    height = np.interp(place, places, heights)
    return float(place), float(np.interp(height, fillet_heights, _INTERPOLATED)), float(height - heights[0])


def _spread_flank(heights: Floats, start: Floats, shares: Floats) -> Floats:
    """Places on each flank at graded heights: by height, unlike by blade, it stays regular up to its cusp."""
    lowest = _at_places(heights, start)
    graded = lowest + shares * (_GRADING + (1 - _GRADING) * shares) * (heights[:, -1:] - lowest)
    return rowwise(graded, np.where(start < _INTERPOLATED, heights, lowest), np.maximum(start, _INTERPOLATED))


def _spread_fillet(profile: Floats, end: Floats, radius: Floats, shares: Floats) -> Floats:
    """Places on each fillet that share its length and its turning evenly, so that few poles can follow it."""
    rise, turn = np.diff(profile[:2])
    travel = np.zeros_like(profile[0])
    np.cumsum(np.sqrt(rise**2 + (radius * turn) ** 2), 1, out=travel[:, 1:])
    measure = travel / _at_places(travel, end) + profile[2] / _at_places(profile[2], end)
    return rowwise(np.tile(2 * shares, (len(end), 1)), measure, np.broadcast_to(_INTERPOLATED, measure.shape))


def _at_places(tables: Floats, places: Floats) -> Floats:
    """Finely interpolated values (..., sections, n) at each section's own places (sections, m)."""
    count = len(_INTERPOLATED)
    index = places * (count - 1)
    low = np.minimum(index.astype(int), count - 2)
    flat, at = tables.reshape(*tables.shape[:-2], -1), low + count * np.arange(len(places))[:, None]
    before = flat.take(at, -1)
    return np.asarray(before + (index - low) * (flat.take(at + 1, -1) - before))
