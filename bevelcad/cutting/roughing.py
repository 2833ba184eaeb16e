"""Roughing passes: one cutter, fanned across the land that the finishing blades leave standing."""

import math
from dataclasses import replace

from bevelcad.arrays import Flags, Floats
from bevelcad.cutting.aim import aimed
from bevelcad.cutting.backs import backed, room_on_blade, rounded_down
from bevelcad.cutting.blade import front_corner, tip_edge
from bevelcad.cutting.channel import Channel, Track
from bevelcad.cutting.moves import advanced
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.track import onwards, tracks_of
from bevelcad.cutting.wall import Wall

STOCK, _AT_FOOT = 0.03, 0.006  # in mean normal modules: left on the flanks, and beside the fillets' feet
_RELIEF = math.radians(3)


def roughing_blade(channel: Channel, wall: Wall) -> tuple[Setup, float]:
    """A wall's blade with a smaller edge radius, and how far from the wall's foot its own must run to leave stock."""
    setup, stock = wall.setup, STOCK * channel.module
    gain = 1 - math.sin(setup.blade_angle)
    radius = rounded_down(max(setup.edge_radius - stock / gain, setup.edge_radius / 2), 2)
    slight = abs(setup.blade_curvature) * setup.blade_depth**2 / 2 < stock / 5
    blade = replace(setup, edge_radius=radius, blade_curvature=0.0 if slight else setup.blade_curvature, bow=0.0)
    blade = _on_foot(blade, setup)
    wanting = (stock - (setup.edge_radius - radius) * gain) / math.cos(setup.blade_angle)
    return blade, max(_AT_FOOT * channel.module, wanting)


def fanned(
    channel: Channel, wall: Wall, offsets: Floats, flat: float, needed: Flags, one_cutter: bool
) -> tuple[list[Setup], list[tuple[Track, Track]]]:
    """Passes whose flats, about `flat` wide, start at `offsets` (passes, sections) from the wall's foot."""
    blade, _ = roughing_blade(channel, wall)
    blade = replace(blade, top_width=float(front_corner(blade)) + flat, back_radius=0.0)
    blades, near = aimed(channel, wall, blade, offsets, needed, one_cutter)
    clearances = _AT_FOOT * channel.module, STOCK * channel.module
    starts = near
    for _ in range(6):
        fronts = tracks_of(channel, blades, False, starts)
        starts = onwards(fronts, near)
        corner, side = room_on_blade(channel, fronts, flat, clearances)
        # Past its narrow end the fan closes on the wall, and the roll brings that part of the cutter to the flank.
        if side < min(corner, 0) - clearances[0] and blades[0].blade_angle > 2 * _RELIEF:
            blades = [_steeper(each, _RELIEF) for each in blades]
        elif min(corner, side) < -clearances[0] / 2:
            blades = [advanced(each, min(corner, side)) for each in blades]
        else:
            break
    other = channel.opposite(wall).setup
    radius = max(other.edge_radius - clearances[1] / (1 - math.sin(other.blade_angle)), other.edge_radius / 2)
    blades, backs = backed(channel, blades, near, radius, clearances)
    fronts = tracks_of(channel, blades, False, starts)
    return [_on_one_cutter(each, blade) for each in blades], list(zip(fronts, backs, strict=True))


def _on_foot(blade: Setup, other: Setup) -> Setup:
    """Moved so that its flat starts where the other's does."""
    if blade.straight:
        return advanced(blade, float(tip_edge(other)[0].across - tip_edge(blade)[0].across))
    return advanced(blade, float(front_corner(blade) - front_corner(other)))


def _steeper(blade: Setup, angle: float) -> Setup:
    """With a smaller blade angle, on the same flat."""
    steeper = replace(blade, blade_angle=blade.blade_angle - angle)
    return _on_foot(steeper, blade)


def _on_one_cutter(setup: Setup, blade: Setup) -> Setup:
    """A hobbing blade keeps its place in the cutter, and the work's angle makes up for it."""
    if not setup.indexing:
        return setup
    work_angle = setup.work_angle + setup.indexing * (setup.blade_phase - blade.blade_phase)
    return replace(setup, blade_phase=blade.blade_phase, work_angle=work_angle)
