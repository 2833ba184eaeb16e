"""The valley of the gap between two flanks, for every pair of teeth that load may bring into contact.

Where the law of gearing has no contact within both flanks, the valley follows the edge that comes nearest: so the
contact that load extends to a tip needs no rule of its own.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import Akima1DInterpolator

from bevelcad.arrays import Flags, Floats
from bevelcad.contact.conjugate import Mate
from bevelcad.contact.side import STEPS, SideMesh
from bevelcad.strength.loaded.tooth import Flank, ModelError

POSITIONS = 32  # a pitch
ON_TIP, ON_END = 1.0, 2.0  # a tip or the foot of a flank; an end of either tooth
_COLUMNS, _LEVELS, _HALVINGS = 65, 13, 8
_BEYOND = 0.5  # pitches before and after the unloaded contact
_FLATTEST = 0.2  # of a valley's usual curvature: along an edge the flanks' own says little
_STEP = 0.02  # of the depth, for the curvature


class Slices(NamedTuple):
    """Points of a valley. Each array has a row for each."""

    gap: Floats  # gear rotation
    levers: Floats  # (2,): pinion and gear
    radius: Floats  # of relative curvature, across the valley
    edge: Floats  # ON_TIP, ON_END, or 0 clear of the edges
    point: Floats  # (3,): on the pinion
    places: Floats  # (2, 2): shares along and up the pinion's flank, then the gear's
    section: Floats  # (2,): on the gear


@dataclass(frozen=True)
class Valley:
    """One pair of teeth at one position, from the toe to the heel."""

    step: int  # positions of this one pair, since the start of the cycle
    along: Floats  # distances on the pinion's root cone at which the flanks face each other
    gaps: Floats
    edges: Floats
    curve: Akima1DInterpolator

    @property
    def pair(self) -> int:
        """The gear's tooth. The pinion's is its negative."""
        return self.step // POSITIONS

    def at(self, along: Floats) -> Slices:
        values = self.curve(along)
        edge = self.edges[np.rint(np.interp(along, self.along, np.arange(len(self.along)))).astype(int)]
        gap, levers, radius, point, places, section = np.split(values, [1, 3, 4, 7, 11], 1)
        return Slices(gap[:, 0], levers, np.exp(radius[:, 0]), edge, point, places.reshape(-1, 2, 2), section)


def valleys(pinion: Flank, gear: Flank, mate: Mate, side: SideMesh) -> list[list[Valley]]:
    """For each position of a pitch. The first is where, without load, one pair hands over to the next."""
    pitch, every = 2 * np.pi / gear.outline.cones.teeth, STEPS // POSITIONS
    start = int(np.nanargmax(side.motion))
    touching = (np.flatnonzero(np.isfinite(side.gaps))[[0, -1]] - start) / every
    steps = np.arange(int(touching[0] - _BEYOND * POSITIONS), int(touching[1] + _BEYOND * POSITIONS) + 1)
    rolls = side.rolls[0] + (start + every * steps) * pitch / STEPS
    toes, heels = pinion.outline.ends(np.linspace(pinion.foot(pinion.wall.distances).min(), 1, _LEVELS))
    columns = toes.min() + (heels.max() - toes.min()) * np.linspace(1e-4, 1 - 1e-4, _COLUMNS)
    along, turn = np.meshgrid(columns, -rolls / mate.ratio)

    def facing(level: Floats, where: Flags | slice = slice(None)) -> tuple[Floats, Floats, Floats]:
        """The gap, the gear's section, and the margins (4, ...) to the feet, the gear's tip and any end."""
        distance = along[where] + 0 * level
        own = pinion.outline.section(distance, level)
        section, azimuth = mate.seen_by_mate(own[..., 0], own[..., 1], pinion.angle(distance, level) + turn[where])
        there = gear.outline.locate(section)
        gap = gear.facing * (gear.angle(*there) - azimuth - mate.ratio * turn[where])
        shares = np.array([pinion.outline.along(distance, level), gear.outline.along(*there)])
        ends = 0.5 - np.abs(shares - 0.5).max(0)
        margins = [level - pinion.form_level(distance), there[1] - gear.form_level(there[0]), 1 - there[1], ends]
        return gap, section, np.array(margins)

    def lowest(levels: Floats, where: Flags | slice) -> tuple[Floats, Floats]:
        gap, _, margins = facing(levels, where)
        gap = np.where((margins.min(0) >= 0) & (levels <= 1), gap, np.inf)
        return np.take_along_axis(levels, gap.argmin(0)[None], 0)[0], gap.min(0)

    level, gap = lowest(np.linspace(0, 1, _LEVELS)[:, None, None] + 0 * along, slice(None))
    found = np.isfinite(gap)
    level, gap, step = level[found], gap[found], 1 / (_LEVELS - 1)
    for _ in range(_HALVINGS):
        step /= 2
        other, other_gap = lowest(level + np.array([[-step], [step]]), found)
        level, gap = np.where(other_gap < gap, other, level), np.minimum(gap, other_gap)

    three = level + _STEP * np.array([[-1], [0], [1]])
    gaps, sections, _ = facing(three, found)
    margins = facing(level + 2 * step * np.array([[-1], [1]]), found)[2].min(1)
    edges = np.where(margins[3] < 0, ON_END, ON_TIP * ((margins.min(0) < 0) | (level + 2 * step > 1)))
    distance, there = along[found] + 0 * three, gear.outline.locate(sections[1])
    points, levers = pinion.points(distance, three), [pinion.lever(distance[1], level), gear.lever(*there)]
    bend = levers[1] * (gaps[0] - 2 * gaps[1] + gaps[2])
    places = [pinion.place(pinion.outline.section(distance[1], level)), gear.place(sections[1])]
    # Its columns: those of `Slices` without `edge` and with the bend for the radius; then a step up the flank.
    table = np.full((*found.shape, 16), np.nan)
    table[found] = np.column_stack([gap, *levers, bend, points[1], *places, sections[1], (points[2] - points[0]) / 2])
    kinds = np.zeros(found.shape)
    kinds[found] = edges

    positions: list[list[Valley]] = [[] for _ in range(POSITIONS)]
    for number, rows, kind in zip(steps.tolist(), table, kinds, strict=True):
        if (run := _run(rows[:, 0])).stop - run.start >= 3:
            positions[number % POSITIONS].append(_valley(number, columns[run], rows[run], kind[run]))
    if not all(positions):
        raise ModelError("for part of each pitch no teeth face each other")
    return positions


def _run(gaps: Floats) -> slice:
    """The unbroken columns round the least gap."""
    missing, least = np.flatnonzero(np.isnan(gaps)), np.nan_to_num(gaps, nan=np.inf).argmin()
    return slice(missing[missing <= least].max(initial=-1) + 1, missing[missing >= least].min(initial=len(gaps)))


def _valley(step: int, along: Floats, rows: Floats, edges: Floats) -> Valley:
    # The bend of the gap was measured up a column, which is oblique to the valley.
    values, column, run = rows[:, :13].copy(), rows[:, 13:], np.gradient(rows[:, 4:7], axis=0)
    across = (np.cross(column, run) ** 2).sum(1) / (run**2).sum(1)
    across = np.maximum(across, 0.1 * (column**2).sum(1))
    curvatures = values[:, 3] / across
    values[:, 3] = -np.log(np.maximum(curvatures, _FLATTEST * np.median(np.abs(curvatures))))
    return Valley(step, along, values[:, 0], edges, Akima1DInterpolator(along, values))
