"""Choosing a blade's back: the widest top that passes the opposite wall with clearance."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.blade import FOOT, corner_width, flat_width, front_corner
from bevelcad.cutting.channel import Channel, Track
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.track import onwards, tracks_of

_RELIEF = math.radians(2)  # by which a back leans less than the edge that cuts the wall beside it
_SHARPENING = (1, 0.5, 0.15)  # shares of the largest back radius, for a blade that would have no flat
_SETTLED = 0.004  # mean normal modules


def rounded_down(value: float, digits: int) -> float:
    """To significant digits that a tool grinder can read."""
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{math.floor(value / step + 1e-6) * step:.{digits}g}")


def with_flat(setup: Setup, flat: float) -> Setup:
    corners = float(front_corner(setup) + corner_width(setup.back_radius, setup.back_angle))
    return replace(setup, top_width=max(corners, rounded_down(corners + flat, 3)) if flat > 0 else corners)


def backed(
    channel: Channel, blades: Sequence[Setup], near: Floats, radius: float, clearances: tuple[float, float]
) -> tuple[list[Setup], list[Track]]:
    """One back for a blade in all its set-ups, and its tracks. `clearances` are at the wall's foot and on its flank."""
    narrowest = max(float(channel.widths[channel.rooted].min()), 0.01 * channel.module)
    other = channel.slot.convex if blades[0].side == channel.slot.concave.setup.side else channel.slot.concave
    angle, flat = other.setup.blade_angle - _RELIEF, max(narrowest - 1.5 * clearances[0], narrowest / 2)
    sharpening, tracks = list(_SHARPENING), []
    for _ in range(14):
        angle, rounding = math.radians(max(round(math.degrees(angle)), 0)), rounded_down(sharpening[0] * radius, 2)
        blades = [with_flat(replace(blade, back_angle=angle, back_radius=rounding), flat) for blade in blades]
        tracks = tracks_of(channel, blades, True, near)
        near = onwards(tracks, near)
        flat = float(flat_width(blades[0]))
        corner, side = room_on_blade(channel, tracks, flat, clearances)
        room = min(corner, side)
        if side < min(corner, 0) - clearances[0] / 2 and angle > 0:
            angle -= max(2 * _RELIEF, other.setup.blade_angle - angle)
        elif flat + room < 0.1 * narrowest and len(sharpening) > 1:
            sharpening.pop(0)
        elif -clearances[0] / 2 < room < _SETTLED * channel.module + clearances[0] / 2 or (room < 0 and flat < 1e-9):
            break
        else:
            flat += room
    return list(blades), tracks


def room_on_blade(
    channel: Channel, tracks: Sequence[Track], flat: float, clearances: tuple[float, float]
) -> tuple[float, float]:
    """The least room of corner and side, as widths on the blade, which the roll's sliding stretches or shrinks."""
    rooms = []
    for track in tracks:
        swept = np.abs(track.across[:, FOOT] - track.across[:, 0])
        scale = np.clip(np.nan_to_num(2 * swept / flat, nan=1), 0.3, 3) if flat > 1e-9 else 1.0
        rooms.append(channel.room(track, *clearances) / scale)
    corner, side = np.min(rooms, (0, 2))
    return float(corner), float(side)
