"""How far a pair may be misaligned before an edge carries, predicted from one roll of the aligned pair.

A small displacement of the pinion opens each point's gap by its component along the normal there. Crowning adds
to the gaps likewise. So any mix of the two is a sum of fields on the contact lines that are known already.
"""

from dataclasses import dataclass, fields, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import ALIGNED, Misalignment, mates
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.side import STEPS, NoContactError, SideMesh, mesh_side, tooth_place

ERRORS = tuple(field.name for field in fields(Misalignment))
_NUDGE, _HALVINGS = 1e-6, 9
_DOUBT = 1.25  # no prediction is this much too high
_TRUSTED = 0.7  # of what is predicted beyond a roll that was clear
_RETREAT, _MOST_RETREATS = 0.93, 12
_FURTHEST = 0.15  # in mean normal modules: beyond that, the teeth's borders move too far for the prediction


@dataclass(frozen=True)
class Gaps:
    """Points on one side's contact lines, in runs: for each roll of a pitch those inside, then those on an edge."""

    gap: Floats  # as gear rotation
    per_error: Floats  # (4, points): its growth with each error of `Misalignment`
    per_relief: Floats  # its growth with each mm taken off a flank
    along: Floats  # places on the gear's tooth, as in `tooth_place`
    up: Floats
    runs: NDArray[np.intp]  # where each run starts; empty if at some roll only edges can touch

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


def gaps_of(cones: PairCones, side: SideMesh, coarse: bool = False) -> Gaps:
    """`coarse` skips most rolls, but none where the path meets an edge, and every other inner point."""
    live = np.isfinite(side.line_gaps)
    touching = live.any(1)
    ends = touching & (np.convolve(touching, [1, 1, 1], "same") < 3)
    padded = np.pad(live, ((0, 0), (1, 1)))
    on_edge = ~(padded[:, :-2] & padded[:, 2:]) | ends[:, None]
    phase = np.arange(len(live)) % STEPS
    leaving = ~side.inside & (np.roll(side.inside, 1) | np.roll(side.inside, -1))
    phases = np.union1d(np.arange(0, STEPS, 8 if coarse else 1), phase[ends | leaving])
    if coarse:
        live[:, 1::2] &= on_edge[:, 1::2] | np.roll(on_edge, 1, 1)[:, 1::2] | np.roll(on_edge, -1, 1)[:, 1::2]
    at, column = np.nonzero(live & np.isin(phase, phases)[:, None])
    run = 2 * phase[at] + on_edge[at, column]
    order = np.argsort(run, kind="stable")
    at, column = at[order], column[order]
    kinds, runs = np.unique(run[order], return_index=True)

    *per_error, per_relief = side.crossings.of(_sensitivities(cones, side))[:, at, column]
    along, up = tooth_place(cones.gear, cones.clearance, side.lines[at, column]).T
    whole = len(kinds) == 2 * len(phases)
    return Gaps(side.line_gaps[at, column], np.array(per_error), per_relief, along, up, runs if whole else runs[:0])


def _sensitivities(cones: PairCones, side: SideMesh) -> Floats:
    """The gap's growth on the grid with each error, and with relief: (5, columns, rows)."""
    points, normals, aligned = side.conjugate.points, side.conjugate.normals, mates(cones)[1]
    on_pinion = (points - aligned.origin) @ aligned.rotation
    opened = []
    for name in ERRORS:
        moved = mates(cones, replace(ALIGNED, **{name: _NUDGE}))[1]
        opened.append(((on_pinion @ moved.rotation.T + moved.origin - points) * normals).sum(-1) / _NUDGE)
    lever = side.conjugate.radius * np.abs(side.conjugate.normal[1])
    return np.asarray(np.array([*opened, np.ones_like(lever)]) / lever)


def furthest(cones: PairCones) -> Floats:
    """The largest of each error that is looked at."""
    return np.divide(_FURTHEST * cones.mean_normal_module, [1, 1, 1, cones.gear.mean_cone_distance], dtype=float)


def leeway(meshing: Meshing) -> Floats:
    """How far each error may go before an edge carries: (drive, coast) by `ERRORS` by (down, up); mm and radians."""
    cones = meshing.cones
    return np.array([gaps_of(cones, side).limits(furthest(cones)) for side in (meshing.drive, meshing.coast)])


def edge_carries(meshing: Meshing, drive: bool, error: Misalignment) -> bool:
    """Not predicted, but rolled with the error."""
    side = _rolled(meshing, drive, error)
    return side is None or side.edge_contact


def _rolled(meshing: Meshing, drive: bool, error: Misalignment) -> SideMesh | None:
    pinion, gear = meshing.pinion, meshing.gear
    walls = (pinion.slot.concave, gear.slot.convex) if drive else (pinion.slot.convex, gear.slot.concave)
    try:
        return mesh_side(pinion, walls[0], gear, walls[1], mates(meshing.cones, error)[0])
    except NoContactError:
        return None


class Limit(NamedTuple):
    """How far one error may go one way, in mm or radians, and what happens there."""

    size: float
    end: Literal["drive", "coast", "jam", "none"]  # an edge carries on that side; the backlash is gone; nothing yet


def limits_of(meshing: Meshing) -> dict[str, tuple[Limit, Limit]]:
    """Each error's limits downwards and upwards. An edge's is predicted, rolled there, and predicted on from that."""
    cones, most = meshing.cones, furthest(meshing.cones)
    both = [gaps_of(cones, side) for side in (meshing.drive, meshing.coast)]
    predicted = np.array([gaps.limits(most) for gaps in both])
    per_play = sum(gaps.per_error[:, gaps.gap.argmin()] for gaps in both) * np.ones(4)

    def limit(index: int, up: int) -> Limit:
        found, closing = Limit(float(most[index]), "none"), per_play[index] * (-1 if up else 1)
        if closing * found.size > max(meshing.play, 0):
            found = Limit(float(max(meshing.play, 0) / closing), "jam")
        for side in np.argsort(predicted[:, index, up]):
            if (size := predicted[side, index, up]) < _DOUBT * found.size:
                size = _rolled_limit(meshing, side == 0, index, up, min(size, found.size))
                found = Limit(size, "coast" if side else "drive") if size < found.size else found
        return found

    return {name: (limit(index, 0), limit(index, 1)) for index, name in enumerate(ERRORS)}


def _rolled_limit(meshing: Meshing, drive: bool, index: int, up: int, size: float) -> float:
    for _ in range(_MOST_RETREATS if size else 0):
        side = _rolled(meshing, drive, replace(ALIGNED, **{ERRORS[index]: size if up else -size}))
        if side is not None and not side.edge_contact:
            return float(size + _TRUSTED * gaps_of(meshing.cones, side).limits(furthest(meshing.cones))[index, up])
        size *= _RETREAT
    return 0.0
