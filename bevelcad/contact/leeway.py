"""How far a pair may be misaligned before an edge carries: predicted from the aligned pair's gaps, then rolled."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import ALIGNED, ERRORS, Misalignment, mates
from bevelcad.contact.gaps import gaps_of
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.side import NoContactError, SideMesh, mesh_side

_DOUBT = 1.25  # no prediction is this much too high
_TRUSTED = 0.7  # of what is predicted beyond a roll that was clear
_RETREAT, _MOST_RETREATS = 0.93, 12
_FURTHEST = 0.15  # in mean normal modules: beyond that, the teeth's borders move too far for the prediction


def furthest(cones: PairCones) -> Floats:
    """The largest of each error that is looked at."""
    return np.divide(_FURTHEST * cones.mean_normal_module, [1, 1, 1, cones.gear.mean_cone_distance], dtype=float)


def leeway(meshing: Meshing) -> Floats:
    """How far each error may go before an edge carries: (drive, coast) by `ERRORS` by (down, up); mm and radians."""
    return np.array([gaps.limits(furthest(meshing.cones)) for gaps in meshing.gaps])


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
    most, predicted = furthest(meshing.cones), leeway(meshing)
    per_play = sum(gaps.per_error[:, gaps.gap.argmin()] for gaps in meshing.gaps) * np.ones(4)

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
