"""Roughing passes: one cutter, fanned across the land that the finishing blades leave standing.

Each pass is a finishing set-up with its cutter moved within the plane of its tips, so that all sweep one root.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.backs import backed, rounded_down
from bevelcad.cutting.blade import flat_width, front_corner, tip_edge
from bevelcad.cutting.envelope import touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.moves import advanced, moved
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.track import SOLVED, Channel, Track
from bevelcad.cutting.wall import Wall

STOCK, _AT_FOOT = 0.03, 0.006  # in mean normal modules: left on the flanks, and beside the fillets' feet
_PROUD, _SETTLED = 0.001, 0.002  # likewise: of a pass above the shallower finishing tip, and of the last step
_RELIEF = math.radians(3)
_DAMPING = (1e-9, 1e-9, 1e-7, 1e-5, 1e-5)
_NUDGE, _MOST_STEPS = 1e-5, 6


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
    channel: Channel, wall: Wall, offsets: Floats, flat: float, one_cutter: bool
) -> tuple[list[Setup], list[tuple[Track, Track]]]:
    """Passes whose flats, about `flat` wide, start at `offsets` (passes, sections) from the wall's foot."""
    blade, _ = roughing_blade(channel, wall)
    blade = replace(blade, top_width=float(front_corner(blade)) + flat, back_radius=0.0)
    changes, near = _aimed(channel, wall, blade, offsets, one_cutter)
    blades = [_changed(blade, *map(float, change)) for change in changes]
    clearances = _AT_FOOT * channel.module, STOCK * channel.module
    # Past its narrow end the fan closes on the wall, and the roll brings that part of the cutter to the flank.
    for _ in range(4):
        fronts = channel.tracks(blades, False, near)
        room = min(float(np.fmin.reduce(channel.room(front, *clearances))) for front in fronts)
        if room > -clearances[0] / 2 or blades[0].blade_angle < 2 * _RELIEF:
            break
        if not any(channel.leans(front, clearances[1]) for front in fronts):
            break
        blades = [_steeper(each, _RELIEF) for each in blades]
    blades = [advanced(each, room) if room < 0 else each for each in blades]
    other = channel.opposite(wall).setup
    radius = max(other.edge_radius - clearances[1] / (1 - math.sin(other.blade_angle)), other.edge_radius / 2)
    blades, backs = backed(channel, blades, near, radius, clearances)
    touches = np.stack([front.touch for front in fronts], 1)
    fronts = channel.tracks(blades, False, np.where(np.isnan(touches), near, touches))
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


def _changed(blade: Setup, first: Any, second: Any, bend: Any, sink: Any, slope: Any) -> Setup:
    """Two moves of the cutter in its plane and one of its radius, then of its depth and the root angle."""
    if blade.straight:
        blade = advanced(replace(blade, blade_phase=blade.blade_phase + second / blade.radial_distance), first)
    else:
        blade = moved(replace(blade, point_radius=blade.point_radius + bend), first + 1j * second)
    root_angle = blade.root_angle + slope / blade.radial_distance
    return replace(blade, sliding_base=blade.sliding_base + sink, root_angle=root_angle)


def _aimed(channel: Channel, wall: Wall, blade: Setup, offsets: Floats, one_cutter: bool) -> tuple[Floats, Floats]:
    """Changes (passes, 5) by Gauss-Newton steps, and the touches (3, passes, solved sections, 1) of the feet."""
    module, root, rooted = channel.module, channel.slot.cones.root, np.flatnonzero(channel.rooted)
    # A pass has least room where the land is narrowest.
    spare = channel.widths[rooted] - channel.widths[rooted].min()
    picked = np.unique([*np.linspace(0, len(rooted) - 1, 7).astype(int), spare.argmin()])
    at, weight = rooted[picked], 1 / (1 + spare[picked] / (0.05 * module))
    foot, level = wall.fillet.angle[at, 0], channel.feet.max(0)[at] + _PROUD * module
    tip = tip_edge(blade)[0]
    ends = tip._replace(across=tip.across - np.array([[0], [flat_width(blade)]]))
    changes, near = np.zeros((len(offsets), 5)), wall.fillet_touch[:, None, None, None, at, 0]
    nudges = _NUDGE * module * np.eye(6, 5, -1)[:, None]
    for step in range(_MOST_STEPS):
        trial = _changed(blade, *np.moveaxis(changes + nudges, -1, 0)[..., None, None])
        lengths = np.zeros((6, len(offsets), 2, len(at)))
        touch = touch_at_distance(trial, ends, lengths, root, channel.slot.distances[at], near)
        near, found = np.where(np.isnan(touch), near, touch), cut(trial, ends, *touch)
        aside = (blade.side * (found.angle[:, :, 0] - foot) * channel.scale[at] - offsets[:, at]) * weight
        # Where the tips' plane leans across the slot, a pass must sink to stay below the shallower finishing tip.
        proud = root.locate(found.section)[1].max(2) - level
        residuals = np.nan_to_num(np.concatenate([aside, proud * (proud[:1] > 0)], -1))
        slopes, miss = np.moveaxis(residuals[1:] - residuals[0], 0, -1) / (_NUDGE * module), -residuals[0]
        damping = np.array(_DAMPING)
        if one_cutter and step:
            bend = changes[:, 2].mean() - changes[:, 2]
            changes[:, 2] += bend
            miss, damping[2] = miss - slopes[..., 2] * bend[:, None], 1e9
        # Depth and root angle are for the height alone.
        sideways = slopes[:, : len(at), 3:].copy()
        slopes[:, : len(at), 3:], slopes[:, len(at) :, :3] = 0, 0
        change = _solved(slopes, miss, damping)
        miss[:, : len(at)] -= (sideways @ change[:, 3:, None])[..., 0]
        change = _solved(slopes, miss, damping)
        changes += change
        if step and np.abs(slopes @ change[..., None]).max() < _SETTLED * module:
            break
    starts = (
        wall.fillet_touch[:, None, SOLVED, 0]
        + (near[:, 0, :, 0] - wall.fillet_touch[:, None, at, 0]).mean(-1)[..., None]
    )
    return changes, starts[..., None]


def _solved(slopes: Floats, miss: Floats, damping: Floats) -> Floats:
    normal = slopes.swapaxes(1, 2)
    return np.asarray(np.linalg.solve(normal @ slopes + np.diag(damping), normal @ miss[..., None])[..., 0])


def _on_one_cutter(setup: Setup, blade: Setup) -> Setup:
    """A hobbing blade keeps its place in the cutter, and the work's angle makes up for it."""
    if not setup.indexing:
        return setup
    work_angle = setup.work_angle + setup.indexing * (setup.blade_phase - blade.blade_phase)
    return replace(setup, blade_phase=blade.blade_phase, work_angle=work_angle)
