"""The gaps along one side's contact lines, and how misalignment and crowning would change them.

A small displacement of the pinion opens each point's gap by its component along the normal there. Crowning adds
to the gaps likewise. So any mix of the two is a sum of fields on the contact lines that are known already.
"""

from dataclasses import dataclass, replace

import numpy as np

from bevelcad.arrays import Flags, Floats, Indices, Real
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import ALIGNED, ERRORS, mates
from bevelcad.contact.side import STEPS, SideMesh, tooth_place

_NUDGE, _HALVINGS = 1e-6, 9
_COARSE = 8  # a coarse look takes one roll in this many


@dataclass(frozen=True)
class Gaps:
    """Points on one side's contact lines, in runs: for each roll of a pitch those inside, then those on an edge."""

    gap: Floats  # as gear rotation
    per_error: Floats  # (4, points): its growth with each error of `Misalignment`
    per_relief: Floats  # its growth with each mm taken off a flank
    along: Floats  # places on the gear's tooth, as in `tooth_place`
    up: Floats
    runs: Indices  # where each run starts; empty if at some roll only edges can touch
    telling: Flags  # the points that `coarse` keeps

    @property
    def coarse(self) -> "Gaps":
        """Without most rolls, but for those where the path meets an edge, and without every other inner point."""
        at = np.flatnonzero(self.telling)
        fields = (field.take(at, -1) for field in (self.gap, self.per_error, self.per_relief, self.along, self.up))
        gap, per_error, per_relief, along, up = fields
        runs = np.unique(np.searchsorted(at, self.runs))
        return Gaps(gap, per_error, per_relief, along, up, runs[runs < len(at)], self.telling[at])

    def shifts(self, tolerance: float) -> Floats:
        """The changes of gap (7, points) when aligned, and with each mounting distance and the offset out each way."""
        return tolerance * np.vstack([np.zeros_like(self.gap), self.per_error[:3], -self.per_error[:3]])

    def clearance(self, change: Real) -> Floats:
        """By how much the edges stay clear at the worst roll, for each change of gap (..., points)."""
        if not len(self.runs):
            return np.full(np.shape(change)[:-1], -np.inf)
        least = np.minimum.reduceat(self.gap + change, self.runs, -1)
        return np.asarray((least[..., 1::2] - least[..., ::2]).min(-1))

    def transmission_error(self, change: Real) -> float:
        if not len(self.runs):
            return np.inf
        return float(np.ptp(np.minimum.reduceat(self.gap + change, self.runs[::2])))

    def holds(self, tolerance: float) -> bool:
        return bool(self.clearance(self.shifts(tolerance)).min() > 0)

    def limits(self, furthest: Floats) -> Floats:
        """How far each error (4, 2) may go down and up, at most `furthest` (4,)."""
        fields = np.stack([-self.per_error, self.per_error], 1) * furthest[:, None, None]
        # Limits differ by orders of magnitude, so their logarithms are bisected.
        low, high = np.full((4, 2), -7.0), np.zeros((4, 2))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            clear = self.clearance(fields * np.exp(middle)[..., None]) > 0
            low, high = np.where(clear, middle, low), np.where(clear, high, middle)
        return np.where(low > -7, np.exp(np.where(high == 0, 0, low)), 0) * furthest[:, None]


def gaps_of(cones: PairCones, side: SideMesh) -> Gaps:
    live = np.isfinite(side.line_gaps)
    touching = live.any(1)
    ends = touching & (np.convolve(touching, [1, 1, 1], "same") < 3)
    on_edge = np.ones_like(live)
    on_edge[:, 1:-1] = ~(live[:, :-2] & live[:, 2:]) | ends[:, None]
    phase = np.arange(len(live)) % STEPS
    leaving = ~side.inside & (np.roll(side.inside, 1) | np.roll(side.inside, -1))
    telling = on_edge | np.roll(on_edge, 1, 1) | np.roll(on_edge, -1, 1)
    telling[:, ::2] = True
    telling[(phase % _COARSE > 0) & ~np.isin(phase, phase[ends | leaving])] = False

    crossings = side.crossings
    chosen = np.flatnonzero(live.take(crossings.places))
    places = crossings.places[chosen]
    run = (2 * (places // live.shape[1] % STEPS) + on_edge.take(places)).astype(np.int16)
    order, counts = np.argsort(run, kind="stable"), np.bincount(run, minlength=2 * STEPS)
    runs = np.cumsum(counts) - counts
    values, places = crossings.values(_sensitivities(cones, side), chosen[order]), places[order]
    per_relief, along, up = values[len(ERRORS) :]
    gap, per_error = side.line_gaps.take(places), values[: len(ERRORS)]
    return Gaps(gap, per_error, per_relief, along, up, runs if counts.all() else runs[:0], telling.take(places))


def _sensitivities(cones: PairCones, side: SideMesh) -> Floats:
    """At each point of the grid: the gap's growth with each error and with relief, and the place on the tooth."""
    points, normals = (values.reshape(-1, 3).T.copy() for values in (side.conjugate.points, side.conjugate.normals))
    aligned, opened = mates(cones)[1], []
    for name in ERRORS:
        moved = mates(cones, replace(ALIGNED, **{name: _NUDGE}))[1]
        turning = (moved.rotation - aligned.rotation) @ aligned.rotation.T
        shift = turning @ points + (moved.origin - aligned.origin - turning @ aligned.origin)[:, None]
        opened.append((shift * normals).sum(0) / _NUDGE)
    lever = (side.conjugate.radius * np.abs(side.conjugate.normal[1])).ravel()
    place = tooth_place(cones.gear, cones.clearance, side.section.reshape(-1, 2))
    return np.vstack([np.array(opened) / lever, 1 / lever, place.T])
