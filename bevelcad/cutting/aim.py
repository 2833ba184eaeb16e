"""Steering a roughing blade along a wanted line of the root, by Gauss-Newton steps on five settings.

The cutter moves within the plane of its tips, so that it sweeps the root of the set-up that it starts from.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.cutting.blade import flat_width, tip_edge
from bevelcad.cutting.channel import Channel
from bevelcad.cutting.envelope import touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.moves import advanced, moved
from bevelcad.cutting.setup import Setup
from bevelcad.cutting.track import SOLVED
from bevelcad.cutting.wall import Wall

# In mean normal modules.
_PROUD = 0.0015  # how far a flat may stay above the shallower finishing tip
_ONE_RADIUS = 0.008  # how far a pass may stray so that all share one cutter; more where its weight is less
_NUDGE, _SETTLED = 1e-5, 0.002
_DAMPING, _KEEP_DEPTH, _MOST_STEPS = 1e-9, 0.15, 6


def aimed(
    channel: Channel, wall: Wall, blade: Setup, offsets: Floats, needed: Flags, one_cutter: bool
) -> tuple[list[Setup], Floats]:
    """Set-ups whose flats start at `offsets` (passes, sections) from the wall's foot, and touches near their feet.

    In the `needed` sections a flat must not stay above the shallower finishing tip. `one_cutter` gives all
    one point radius, unless the land's width is too curved for that.
    """
    module, root, count = channel.module, channel.slot.cones.root, len(offsets)
    at, weight = _sections(channel)
    feet, level = wall.fillet_touch[:, None, at, 0], channel.feet.max(0)[at] + _PROUD * module
    tip = tip_edge(blade)[0]
    ends = tip._replace(across=tip.across - np.array([[0], [flat_width(blade)]]))
    changes, near, sunk = np.zeros((count, 5)), feet[:, None, None], np.zeros((count, len(at)), bool)
    nudges = _NUDGE * module * np.eye(6, 5, -1)[:, None]
    for step in range(_MOST_STEPS):
        trial = _changed(blade, *np.moveaxis(changes + nudges, -1, 0)[..., None, None])
        touch = touch_at_distance(trial, ends, np.zeros((6, count, 2, len(at))), root, wall.distances[at], near)
        near, found = np.where(np.isnan(touch), near, touch), cut(trial, ends, *touch)
        aside = blade.side * (found.angle[:, :, 0] - wall.fillet.angle[at, 0]) * channel.scale[at] - offsets[:, at]
        height = root.locate(found.section)[1].max(2)
        (aside, sideways), (height, upwards) = (_with_slopes(each, module) for each in (aside * weight, height))

        # Where the tips' plane leans across the slot, a pass sinks; elsewhere it keeps its depth.
        change = np.zeros_like(changes)
        sunk |= needed[at] & (height > level) & (step > 0)
        if sunk.any():
            miss = np.where(sunk, level - height, -_KEEP_DEPTH * (upwards[..., 3:] @ changes[:, 3:, None])[..., 0])
            change[:, 3:] = _solved(upwards[..., 3:] * np.where(sunk, 1, _KEEP_DEPTH)[..., None], miss)
        if step == 1:
            one_cutter = one_cutter and _one_radius_will_do(sideways, weight, changes[:, 2], module)
        free = 2 if step and one_cutter else 3
        change[:, 2] = changes[:, 2].mean() - changes[:, 2] if free == 2 else 0
        change[:, :free] = _solved(sideways[..., :free], -aside - (sideways @ change[..., None])[..., 0])
        changes += change
        if step and np.abs(np.hstack([sideways, upwards]) @ change[..., None]).max() < _SETTLED * module:
            break
    starts = wall.fillet_touch[:, None, SOLVED, 0] + (near[:, 0, :, 0] - feet).mean(-1, keepdims=True)
    return [_changed(blade, *map(float, each)) for each in changes], starts[..., None]


def _sections(channel: Channel) -> tuple[Any, Floats]:
    """A few, with weights: a pass has least room where the land is narrowest, and least overlap where it is widest."""
    rooted = np.flatnonzero(channel.rooted)
    spare = (channel.widths[rooted] - channel.widths[rooted].min()) / channel.module
    picked = np.unique([*np.linspace(0, len(rooted) - 1, 7).astype(int), spare.argmin(), spare.argmax()])
    return rooted[picked], 1 / (1 + np.minimum(spare, spare.max() - spare + 0.02) / 0.01)[picked]


def _changed(blade: Setup, first: Any, second: Any, bend: Any, sink: Any, slope: Any) -> Setup:
    """Two moves of the cutter in its plane and one of its radius, then of its depth and the root angle; all in mm."""
    if blade.straight:
        blade = advanced(replace(blade, blade_phase=blade.blade_phase + second / blade.radial_distance), first)
    else:
        blade = moved(replace(blade, point_radius=blade.point_radius + bend), first + 1j * second)
    root_angle = blade.root_angle + slope / blade.radial_distance
    return replace(blade, sliding_base=blade.sliding_base + sink, root_angle=root_angle)


def _with_slopes(values: Floats, module: float) -> tuple[Floats, Floats]:
    """From a batch of nudged trials. A section that a pass misses is left out."""
    slopes = np.moveaxis(values[1:] - values[0], 0, -1) / (_NUDGE * module)
    return np.nan_to_num(values[0]), np.nan_to_num(slopes)


def _one_radius_will_do(slopes: Floats, weight: Floats, radii: Floats, module: float) -> bool:
    """Whether moving the cutter makes up for giving every pass the mean of their radii."""
    strays = slopes[..., 2] * (radii - radii.mean())[:, None]
    made_up = slopes[..., :2] @ _solved(slopes[..., :2], strays)[..., None]
    return bool((np.abs(strays - made_up[..., 0]) / weight < module * (_ONE_RADIUS + 0.002 / weight)).all())


def _solved(slopes: Floats, miss: Floats) -> Floats:
    """Damped least squares for each pass."""
    normal = slopes.swapaxes(1, 2)
    matrix = normal @ slopes + _DAMPING * np.eye(slopes.shape[-1])
    return np.asarray(np.linalg.solve(matrix, normal @ miss[..., None])[..., 0])
