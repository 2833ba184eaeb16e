"""The track of a whole blade through a slot: its envelope over the roll, and where it stands at either end of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.blade import FOOT, SHOULDER, Edge, half_outline
from bevelcad.cutting.channel import Channel, Track
from bevelcad.cutting.envelope import touch_at_distance
from bevelcad.cutting.machine import cut, work_turn
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.splines import polynomial_weights
from bevelcad.cutting.wall import Wall

SOLVED = slice(None, None, 4)  # the sections in which a track is solved; it is smooth between them
# In radians. Further from the tip's own touch lies another branch of the envelope.
_FARTHEST_TURN, _FARTHEST_ROLL, _SPARE_ROLL = 1.5, 0.15, 0.02
_TURN_ONLY = np.array([0.0, 1.0, 0.0])[:, None, None, None]
_STANDING = slice(SHOULDER - 2, None)  # the points of an outline that can reach a wall at an end of the roll


def tracks_of(channel: Channel, setups: Sequence[Setup], back: bool, near: Floats) -> list[Track]:
    """The front or back half of one blade's outline, in several set-ups of the part frame.

    `near` are touches (3, set-ups, solved sections, 1 or points).
    """
    slot, first = channel.slot, setups[0]
    own = slot.concave if first.side == slot.concave.setup.side else slot.convex
    fields: dict[str, Any] = {
        name: np.array([getattr(setup, name) for setup in setups])[:, None, None]
        for name, value in vars(first).items()
        if any(getattr(setup, name) != value for setup in setups)
    }
    stack, edge = replace(first, **fields), half_outline(first, 1.1 * float(channel.tops.max()), back)
    touch = _touches(channel, stack, edge, near)
    start, end = _roll_limits(channel, own, touch[2, ..., : FOOT + 1])
    touch = np.where((touch[2] > start - _FARTHEST_ROLL) & (touch[2] < end + _FARTHEST_ROLL), touch, np.nan)
    swept = _placed(channel, own, stack, edge, touch)

    # An envelope that breaks off in the metal is closed by the blade itself, at the first and the last roll.
    if first.generated and (channel.in_metal(swept[1, ..., :-1]) & np.isnan(swept[1, ..., 1:])).any():
        blocks = [np.where((swept[2] >= start) & (swept[2] <= end), swept, np.nan)]
        blocks[0][..., : FOOT + 1] = swept[..., : FOOT + 1]
        across, down, lean = (np.asarray(part)[_STANDING] for part in edge[:3])
        side = Edge(across, down, lean, 0.0)
        for roll in (start, end):
            held = _held(stack, roll)
            blocks.append(_placed(channel, own, held, side, _touches(channel, held, side, touch[..., :1] * _TURN_ONLY)))
            blocks[-1][2] += roll
    else:
        blocks = [swept]
    found = np.concatenate([_to_top(channel, block) for block in blocks], -1)
    wall = channel.opposite(own) if back else own
    return [Track(wall, found[0, at], found[1, at], found[2, at], touch[:, at]) for at in range(len(setups))]


def onwards(tracks: Sequence[Track], near: Floats) -> Floats:
    """The touches from which to solve nearly the same tracks again."""
    touches = np.stack([track.touch for track in tracks], 1)
    return np.where(np.isnan(touches), near[..., :1], touches)


def _touches(channel: Channel, setup: Setup, edge: Edge, near: Floats) -> Floats:
    slot = channel.slot
    touch = touch_at_distance(setup, edge, 0 * edge.down, slot.cones.root, slot.distances[SOLVED, None], near)
    return np.where(np.abs(touch[1] - near[1, ..., :1]) < _FARTHEST_TURN, touch, np.nan)


def _roll_limits(channel: Channel, wall: Wall, tips: Floats) -> tuple[Floats, Floats]:
    """For each set-up, a little more than its pass rolls: as far about its tip's touches as the wall's pass does."""
    apart = tips[..., FOOT] - wall.fillet_touch[2, SOLVED, 0]
    known = np.isfinite(apart)
    shift = np.where(known, apart, 0).sum(1) / np.maximum(known.sum(1), 1)
    start, end = channel.rolls[wall.setup.side]
    return (start - _SPARE_ROLL + shift)[:, None, None], (end + _SPARE_ROLL + shift)[:, None, None]


def _held(setup: Setup, roll: Any) -> Setup:
    """A plunge cut to where the cutter stands at one roll."""
    fields: dict[str, Any] = {
        "cradle_angle": setup.cradle_angle + roll,
        "sliding_base": setup.sliding_base + setup.helical_feed * roll,
        "work_angle": work_turn(setup, 0.0, roll),
    }
    return replace(setup, generated=False, **fields)


def _placed(channel: Channel, wall: Wall, setup: Setup, edge: Edge, touch: Floats) -> Floats:
    """Across, height and roll (3, set-ups, sections, points), from touches in the solved sections."""
    found = cut(setup, edge, *touch)
    # Counted from a foot, a track changes slowly along the slot.
    angle, height = wall.fillet.angle[:, :1], channel.walls[wall.setup.side][1][:, :1]
    solved = [found.angle - angle[SOLVED], wall.root.locate(found.section)[1] - height[SOLVED], touch[2]]
    angles, heights, rolls = _filled(np.array(solved), len(angle))
    return np.array([channel.across(angle + angles), height + heights, rolls])


def _to_top(channel: Channel, points: Floats) -> Floats:
    """With the first point above the metal drawn back to its surface, where a back comes nearest to a tooth's tip."""
    below, above = points[..., :-1], points[..., 1:]
    leaves = (below[1] < channel.tops) & (above[1] > channel.tops)
    share = (channel.tops - below[1]) / np.where(leaves, above[1] - below[1], 1)
    return np.concatenate([points[..., :1], np.where(leaves, below + 0.999 * share * (above - below), above)], -1)


def _filled(solved: Floats, sections: int) -> Floats:
    """From the solved sections (..., solved, points) to all; by straight lines beside a point that is missing."""
    missing = np.isnan(solved)
    values = np.where(missing, 0, solved)
    smooth, straight = _weights(sections, 6), _weights(sections, 2)
    if not missing.any():
        return smooth @ values
    rough = np.where(np.abs(straight) @ missing > 1e-9, np.nan, straight @ values)
    return np.where(np.abs(smooth) @ missing > 1e-9, rough, smooth @ values)


@cache
def _weights(sections: int, count: int) -> Floats:
    places = np.linspace(0, 1, sections)
    return polynomial_weights(places[SOLVED], places, count)
