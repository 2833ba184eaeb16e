"""Whether the mate's tips run into metal that a ball has left in the root."""

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.contact.conjugate import mates
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.side import STEPS
from bevelcad.milling.check import Sweep
from bevelcad.milling.surface import Surface

_POSITIONS = slice(None, None, 2)  # of the roll positions of one pitch
_LOW = 0.5  # whole depths: above this a tip meets only the flank


def mate_tips(meshing: Meshing, in_gear: bool) -> Floats:
    """Where the mate's tip edges pass in the lower half of a member's slot at +X, with either side in contact."""
    to_gear, to_pinion = mates(meshing.cones, meshing.error)
    part, mate, seen = (meshing.gear, meshing.pinion, to_gear) if in_gear else (meshing.pinion, meshing.gear, to_pinion)
    pitch, has_tip = mate.slot.pitch, np.isfinite(mate.top_lands)
    tips = mate.cones.root.point(mate.slot.distances[has_tip], mate.tip_heights[has_tip])
    nominal = np.arange(STEPS) * meshing.gear.slot.pitch / STEPS
    reach = min(mate.cones.teeth // 2, int(np.ceil(1.2 / pitch)) + 1, 24)
    found = []
    for side, pinion_wall, gear_wall in (
        (meshing.drive, meshing.pinion.slot.concave, meshing.gear.slot.convex),
        (meshing.coast, meshing.pinion.slot.convex, meshing.gear.slot.concave),
    ):
        gaps = np.nan_to_num(side.motion, nan=np.nanmax(side.motion))
        gear_turns = (nominal + gear_wall.setup.side * meshing.cones.gear.hand * gaps)[_POSITIONS, None, None]
        pinion_turns = (-nominal / to_gear.ratio)[_POSITIONS, None, None]
        turns, mate_turns = (gear_turns, pinion_turns) if in_gear else (pinion_turns, gear_turns)
        edge = (pinion_wall if in_gear else gear_wall).at(tips)
        teeth = (
            np.round((seen.azimuth - edge.angle - mate_turns.mean()) / pitch) + np.arange(-reach, reach + 1)[:, None]
        )
        section, azimuth = seen.seen_by_mate(edge.radius, edge.z, edge.angle + teeth * pitch + mate_turns)
        distance, height = part.cones.root.locate(section)
        low = (height < _LOW * part.tip_heights.max()) & part.inside(section)
        feet = sum(wall.fillet.angle[:, 0] for wall in part.slot) / 2
        middle = np.interp(distance[low], part.slot.distances, feet)
        half = part.slot.pitch / 2
        found.append(
            [distance[low], middle + ((azimuth - turns)[low] - middle + half) % (2 * half) - half, height[low]]
        )
    return np.hstack(found).T


def deepest_touch(surface: Surface, tips: Floats, *sweeps: Sweep) -> float:
    """How far the tips go into metal that the sweeps leave, and that the finished part would not have."""
    points = surface.points(tips)
    gaps = surface.slot_gap(points)
    # Further from the surface than a ball's centre, roughing has left nothing.
    near = gaps < max(sweep.radius for sweep in sweeps)
    beyond = np.min([sweep.beyond(points[near]) for sweep in sweeps], 0)
    return float((beyond + np.minimum(gaps[near], 0)).max(initial=0.0))
