"""What set-ups cut at the points of their targets and along the root.

The arrays are small, so a call costs more than its arithmetic, and several flanks are read as one batch.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.blade import side_edge, side_end, tip_edge
from bevelcad.cutting.envelope import first_touch, touch_at, touch_at_distance
from bevelcad.cutting.machine import Motion, cut
from bevelcad.cutting.setup import Setup
from bevelcad.synthesis.free import batch_of, table_of

_ROOT_POINTS, _FEWEST_POINTS = 7, 12

Touches = tuple[Floats, Floats]  # of the target's points, and of the blade's tip along the root


class NoFitError(Exception):
    """The start set-up does not cut the target's part of the tooth at all."""


class Target(NamedTuple):
    """Points of the flank that is wanted."""

    section: Floats  # (n, 2): radius and z
    angle: Floats
    lever: Floats  # mm normal to the flank per radian, signed into the tooth
    weight: Floats
    root: Real = 0.0  # how high above the root cone the blade's tip should run, as `root_heights` gives it
    root_give: float = 1.0  # the root may stray this many times as far as usual
    give: float = 1.0  # and so may the flank
    fillet: Floats | None = None  # (n, 2): a line, such as the mate's tip reaches, that the fillet must stay under


class Probe(NamedTuple):
    """One flank's set-up as it stands, and with each free setting nudged."""

    start: Setup
    settings: Floats  # (k, numbers), as `batch_of` takes them
    target: Target
    touches: Touches | None  # to solve from


class Reading(NamedTuple):
    """Arrays have a row for each of the probe's settings."""

    angles: Floats  # of the flank, at the target's points; NaN where it does not reach
    root: Floats  # as `root_heights` gives them
    fillet: Floats | None  # how far the fillet ends above the target's line
    tilt: Floats
    touches: Touches


def read(probes: Sequence[Probe], cones: MemberCones) -> list[Reading]:
    def kind(probe: Probe) -> object:
        return probe.settings.shape, probe.start.generated, probe.start.straight, probe.touches is None

    with np.errstate(all="ignore"):
        return [reading for _, alike in groupby(probes, kind) for reading in _read(list(alike), cones)]


def _read(probes: Sequence[Probe], cones: MemberCones) -> list[Reading]:
    root, distances, targets = cones.root, root_distances(cones), [probe.target for probe in probes]
    settings, section = np.array([probe.settings for probe in probes]), _padded([each.section for each in targets])
    own, nudged = (Motion(batch_of(probes[0].start, values)) for values in (settings[:, 0], settings))
    if known := [probe.touches for probe in probes if probe.touches]:
        near, foot = (_padded([touch.T for touch in both]).transpose(2, 0, 1) for both in zip(*known, strict=True))
    else:
        near, mean = _first_touches(own, section, cones)
        foot = touch_at_distance(own, tip_edge(own.setup)[0], 0.0, root, distances, mean)

    touch, tip, side = touch_at(own, section, near), tip_edge(nudged.setup)[0], side_edge(nudged.setup)
    found = own.cut(side_edge(own.setup), *touch)
    angles = found.angle[:, None] + nudged.leads(side, touch, found)
    feet = touch_at_distance(nudged, tip, 0.0, root, distances, foot[:, :, None])
    heights, touch = root.height(*nudged.cut(tip, *feet)[:2]), np.where(np.isnan(touch[0]), near, touch)
    if any(target.fillet is not None for target in targets):
        ends = touch_at_distance(nudged, side, side_end(nudged.setup), root, distances, feet)
        form = root.height(*nudged.cut(side, *ends)[:2])

    readings, tilts = [], np.asarray(nudged.setup.tilt)
    for at, target in enumerate(targets):
        count = len(target.angle)
        fillet = None if target.fillet is None else form[at] - np.interp(distances, *root.locate(target.fillet))
        touches = touch[:, at, :count], feet[:, at, 0]
        readings.append(Reading(angles[at, :, :count], heights[at], fillet, tilts[at], touches))
    return readings


def _padded(arrays: Sequence[Floats]) -> Floats:
    """As one array, the shorter ones filled up with their last entry."""
    every = np.arange(max(map(len, arrays)))
    return np.array([array.take(every, 0, mode="clip") for array in arrays])


def _first_touches(motion: Motion, section: Floats, cones: MemberCones) -> tuple[Floats, Floats]:
    """From the settings alone: the touches at the points (flanks, n, 2), and at the mean point."""
    mean, edge = first_touch(motion, cones.pitch, cones.mean_cone_distance), side_edge(motion.setup)
    near = touch_at_distance(motion, edge, 0.0, cones.root, cones.root.locate(section)[0], mean)
    return touch_at(motion, section, near), mean


def leads_over(setups: Sequence[Setup], targets: Sequence[Target], cones: MemberCones) -> list[float]:
    """How far the flank that each set-up cuts lies round the work from its target, in radians."""
    motion = Motion(batch_of(setups[0], table_of(setups, [])[:, 0]))
    touch = _first_touches(motion, _padded([target.section for target in targets]), cones)[0]
    angles = motion.cut(side_edge(motion.setup), *touch).angle
    leads = [own[: len(target.angle)] - target.angle for own, target in zip(angles, targets, strict=True)]
    leads = [lead[np.isfinite(lead)] for lead in leads]
    if min(map(len, leads)) < _FEWEST_POINTS:
        raise NoFitError
    return [float(np.median(lead)) for lead in leads]


def root_heights(setup: Setup, cones: MemberCones) -> Floats:
    """How high above the root cone the blade's tip runs, from toe to heel."""
    tip, mean = tip_edge(setup)[0], first_touch(setup, cones.pitch, cones.mean_cone_distance)
    feet = touch_at_distance(setup, tip, 0.0, cones.root, root_distances(cones), mean)
    return cones.root.locate(cut(setup, tip, *feet).section)[1]


@lru_cache(4)
def root_distances(cones: MemberCones) -> Floats:
    """Along the root cone; the root is longer than the face where the tooth ends slope."""
    ends = cones.pitch.point(np.linspace(cones.toe_distance, cones.heel_distance, _ROOT_POINTS))
    return cones.root.locate(ends)[0] + 0.5 * cones.dedendum * np.linspace(-1, 1, _ROOT_POINTS)
