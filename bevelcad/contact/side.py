"""How one side of the teeth runs: ease-off, motion, path and pattern, from the simulated flanks.

The pinion's flank is rolled into the gear's frame and compared with the gear's, as in Stadtfeld,
"Gear Mathematics for Bevel & Hypoid Gears". Angles are gear rotation in radians; lengths are mm.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Flags, Floats, Indices, bilinear, paired
from bevelcad.blank.cones import MemberCones
from bevelcad.contact.conjugate import Mate
from bevelcad.cutting.blade import side_edge
from bevelcad.cutting.envelope import NEARLY, flank_cut, touch_at_distance
from bevelcad.cutting.machine import Cut
from bevelcad.cutting.part import Part
from bevelcad.cutting.slot import face_heights
from bevelcad.cutting.wall import Wall

MARKING = 0.00635  # mm: the customary thickness of marking compound
STEPS = 128  # roll positions a pitch
_COLUMNS, _ROWS = 121, 33
_TIE = 5e-6  # of the whole depth: gaps this close count as equal, and the contact is taken furthest from an edge


class NoContactError(Exception):
    """The two flanks have no working area in common."""


class Crossings(NamedTuple):
    """Where the contact lines cross the grid's columns: each lies between two points of the flattened grid."""

    shape: tuple[int, int]  # rolls and columns
    places: Indices  # in an array of that shape, flattened
    low: Indices
    high: Indices
    share: Floats

    def values(self, fields: Floats, chosen: Indices | slice = slice(None)) -> Floats:
        """The fields (k, points of the grid) at the chosen crossings."""
        low, high = fields.take(self.low[chosen], -1), fields.take(self.high[chosen], -1)
        high -= low
        high *= self.share[chosen]
        high += low
        return high

    def of(self, field: Floats) -> Floats:
        """A field (columns, rows) on each roll's contact line: (n, columns), NaN where that misses the column."""
        found = np.full(self.shape, np.nan)
        found.ravel()[self.places] = self.values(field.ravel())
        return found


@dataclass(frozen=True)
class SideMesh:
    """Grids are (columns along the face, rows from the pinion's root to its tip), NaN outside the common area.

    Curves hold one value for each roll position of one pair of teeth; the next pair follows `STEPS` later.
    """

    section: Floats  # (columns, rows, 2): where each grid point lies on the gear
    ease_off: Floats  # normal to the flank, zero at its least
    separation: Floats  # the least gap that a point ever has while the pair rolls
    contact_ratio: float
    rolls: Floats  # curve: gear rotation, on multiples of pitch / STEPS
    gaps: Floats  # curve: how far the gear could turn before this pair touches, plus an arbitrary constant
    path: Floats  # curve (n, 2): where it would touch
    carrying: Flags  # curve: this pair is the one that touches
    inside: Flags  # curve: it would touch clear of every edge
    lines: Floats  # (n, columns, 2): the contact line at each roll position
    motion: Floats  # (STEPS,): the least gap of all pairs; entry 0 is at a gear rotation of zero
    edge_contact: bool
    conjugate: Cut  # grid: the gear flank that would mesh exactly, with its angles as they stand when they touch
    crossings: Crossings
    line_gaps: Floats  # (n, columns): the gap along each contact line; infinite outside the common area

    @property
    def transmission_error(self) -> float:
        return float(np.nanmax(self.motion) - np.nanmin(self.motion))

    @property
    def mean_point(self) -> Floats:
        """Where the flanks touch first."""
        carried = np.where(self.carrying, self.gaps, np.nan)
        return np.asarray(self.path[carried <= np.nanmin(carried) + 1e-9].mean(0))

    def pattern_centre(self, marking: float) -> Floats:
        """The centroid of the area that wipes off a marking compound of this thickness."""
        along, up = (np.gradient(self.section, axis=axis) for axis in (0, 1))
        area = np.abs(along[..., 0] * up[..., 1] - along[..., 1] * up[..., 0])
        marked = (self.separation <= max(marking, np.nanmin(self.separation))) & np.isfinite(area)
        return np.asarray(np.average(self.section[marked], 0, area[marked]))


def tooth_place(cones: MemberCones, clearance: float, section: Floats) -> Floats:
    """Shares (..., 2) of the face width from the toe, and of the working depth from its bottom."""
    along = (cones.pitch.locate(section)[0] - cones.toe_distance) / cones.face_width
    distance, height = cones.root.locate(section)
    return paired(along, (height - clearance) / (face_heights(cones, distance) - clearance))


def mesh_side(pinion: Part, pinion_wall: Wall, gear: Part, gear_wall: Wall, mate: Mate) -> SideMesh:
    """Roll a pinion flank on the gear flank that it drives."""
    flank = _dense(pinion, pinion_wall)
    conjugate, turn = mate.conjugate(flank)
    section, roll, pitch = conjugate.section, -mate.ratio * turn, gear.slot.pitch
    gap, lever, margin = _compare(conjugate, -pinion.contour.distance(flank.section), gear, gear_wall)
    common = (margin >= 0) & np.isfinite(gap)
    if common.sum() < 4:
        raise NoContactError

    first = int(np.floor(roll[common].min() / pitch)) * STEPS
    count = int(np.ceil(roll[common].max() / pitch)) * STEPS - first
    rolls = (first + np.arange(count)) * pitch / STEPS
    heights = pinion_wall.heights(flank)
    fields = np.array([gap, margin, heights - heights[:, :1], section[..., 0], section[..., 1]])
    crossings = _crossings(rolls, roll, np.asarray(np.isfinite(fields).all(0)))
    gaps, margins, above_fillet, *lines = map(crossings.of, fields)
    live = (margins >= 0) & np.isfinite(gaps)
    if not live.any():
        raise NoContactError
    inwards = np.minimum(margins, above_fillet)
    tie = _TIE * (gear.cones.addendum + gear.cones.dedendum) / gear.cones.mean_radius
    ranked = np.where(live, gaps - tie * inwards / inwards[live].max(), np.inf)
    column, on_edge = _lowest(ranked, gaps, margins)
    touching = live.any(1)
    curve, *path = (np.where(touching, _at_column(values, column), np.nan) for values in (gaps, *lines))

    carrier = ranked.min(1).reshape(-1, STEPS).argmin(0) * STEPS + np.arange(STEPS)
    carrying = np.isin(np.arange(count), carrier) & touching
    motion = curve[carrier]
    on_edge |= np.convolve(touching, [1, 1, 1], "same") < 3
    least = np.interp(roll, rolls[:STEPS], np.nan_to_num(motion, nan=np.nanmax(motion)), period=pitch)
    return SideMesh(
        section=section,
        ease_off=np.where(common, (gap - gap[common].min()) * lever, np.nan),
        separation=np.where(common, (gap - least) * lever, np.nan),
        contact_ratio=float(np.ptp(roll[common]) / pitch),
        rolls=rolls,
        gaps=curve,
        path=np.stack(path, -1),
        carrying=carrying,
        inside=touching & ~on_edge,
        lines=paired(*(np.where(live, line, np.nan) for line in lines)),
        motion=motion,
        edge_contact=bool((carrying & on_edge).any() or np.isnan(motion).any()),
        conjugate=conjugate._replace(angle=conjugate.angle + roll),
        crossings=crossings,
        line_gaps=ranked,
    )


def _compare(conjugate: Cut, within_pinion: Floats, gear: Part, wall: Wall) -> tuple[Floats, Floats, Floats]:
    """The gap to the gear's flank, the mm that a radian of it makes, and the distance into the common area."""
    section = conjugate.section
    distance, height = gear.cones.root.locate(section)
    margin = np.minimum.reduce([within_pinion, -gear.contour.distance(section), height - wall.form_height(distance)])
    # Past the gear's own cusp the conjugate turns back on itself.
    margin[:, 1:][np.cumsum(np.diff(height, axis=1) > 0, axis=1) > 0] = -np.inf
    near = margin > -0.15 * (gear.cones.addendum + gear.cones.dedendum)
    gap, lever = np.full((2, *margin.shape), np.nan)
    angle, lever[near] = wall.angles_at(section[near])
    gap[near] = -wall.setup.side * gear.cones.hand * (angle - conjugate.angle[near])
    return gap, lever, margin


def _lowest(ranked: Floats, gaps: Floats, margins: Floats) -> tuple[Floats, Flags]:
    """On each contact line: the fractional column of the least gap, and whether that is at the line's end."""
    column = ranked.argmin(1)

    def around(values: Floats, fill: float) -> Floats:
        beside = column + np.arange(-1, 2)[:, None]
        within = (beside >= 0) & (beside < values.shape[1])
        return np.where(within, values[np.arange(len(values)), beside * within], fill)

    before, own, after = around(ranked, np.inf)
    on_edge = np.isinf(before) | np.isinf(after)
    margin, outwards = around(margins, np.nan), np.where(np.isinf(before), -1, 1)
    beyond, gap_beyond = (np.where(outwards < 0, three[0], three[2]) for three in (margin, around(gaps, np.nan)))
    with np.errstate(all="ignore"):
        vertex = (before - after) / (2 * (before - 2 * own + after))
        border = np.where(gap_beyond < own, outwards * margin[1] / (margin[1] - beyond), 0)
    return column + np.nan_to_num(np.where(on_edge, border, vertex), posinf=0, neginf=0), on_edge


def _at_column(values: Floats, column: Floats) -> Floats:
    low, high = (values[np.arange(len(values)), side(column).astype(int)] for side in (np.floor, np.ceil))
    return np.asarray(low + (high - low) * (column % 1))


def _dense(part: Part, wall: Wall) -> Cut:
    """The flank on a fine grid over the face width, from the fillet to just above the tip."""
    cones = part.cones
    overhang = cones.addendum + cones.dedendum
    ends = cones.root.locate(
        cones.pitch.point(np.array([cones.toe_distance - overhang, cones.heel_distance + overhang]))
    )
    first, last = np.clip(ends[0], wall.distances[0], wall.distances[-1])
    distances = np.linspace(first, last, _COLUMNS)
    columns = np.interp(distances, wall.distances, np.arange(len(wall.distances)))
    near = bilinear(wall.flank_touch, columns[:, None], np.linspace(0, wall.flank.z.shape[1] - 1, _ROWS))
    touch = touch_at_distance(wall.setup, side_edge(wall.setup), near[0], cones.root, distances[:, None], near, NEARLY)
    return flank_cut(wall.setup, touch)


def _crossings(rolls: Floats, roll: Floats, known: Flags) -> Crossings:
    """`rolls` are evenly spaced; `roll` (columns, rows) is when each grid point touches."""
    columns, rows = roll.shape
    order = np.argsort(np.where(known, roll, np.inf), 1) + rows * np.arange(columns)[:, None]
    # How many of its column's points each roll has passed.
    reached = np.searchsorted(rolls, roll[known]) * columns + np.nonzero(known)[0]
    passed = np.bincount(reached, minlength=(len(rolls) + 1) * columns).reshape(-1, columns)[:-1].cumsum(0)
    places = np.flatnonzero((passed > 0) & (passed < known.sum(1)))
    at = places // columns
    following = (places - at * columns) * rows + passed.take(places)
    low, high = order.take(following - 1), order.take(following)
    before, after = roll.take(low), roll.take(high)
    return Crossings((len(rolls), columns), places, low, high, (rolls.take(at) - before) / (after - before))
