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
from bevelcad.cutting.envelope import NEARLY, first_touch, tip_line, touch_at, touch_at_distance
from bevelcad.cutting.machine import Motion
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
    touches: Touches  # to solve from


class Reading(NamedTuple):
    """Arrays have a row for each of the probe's settings."""

    angles: Floats  # of the flank, at the target's points; NaN where it does not reach
    root: Floats  # as `root_heights` gives them
    fillet: Floats | None  # how far the fillet ends above the target's line
    tilt: Floats
    touches: Touches


class Look(NamedTuple):
    leads: Floats  # how far round the work the flank lies from each point of its target, in radians
    touches: Touches

    @property
    def lead(self) -> float:
        known = self.leads[np.isfinite(self.leads)]
        if len(known) < _FEWEST_POINTS:
            raise NoFitError
        return float(np.median(known))


def read(probes: Sequence[Probe], cones: MemberCones) -> list[Reading]:
    def kind(probe: Probe) -> object:
        return probe.settings.shape, probe.start.generated, probe.start.straight

    with np.errstate(all="ignore"):
        return [reading for _, alike in groupby(probes, kind) for reading in _read(list(alike), cones)]


def _read(probes: Sequence[Probe], cones: MemberCones) -> list[Reading]:
    root, distances, targets = cones.root, root_distances(cones), [probe.target for probe in probes]
    settings, section = np.array([probe.settings for probe in probes]), _padded([each.section for each in targets])
    own, nudged = (Motion(batch_of(probes[0].start, values)) for values in (settings[:, 0], settings))
    near, foot = (_padded([probe.touches[at].T for probe in probes]).transpose(2, 0, 1) for at in (0, 1))
    touch, tip, side = touch_at(own, section, near), tip_edge(nudged.setup)[0], side_edge(nudged.setup)
    found = own.cut(side_edge(own.setup), *touch)
    # The law of gearing makes the envelope's shift that of the blade, square to the flank.
    # A derivative would be more exact than this difference, but a hard fit would then end away from the released one.
    (radius, z, angles), (radial, tangential, axial) = nudged.places(side, touch), np.array(found.normal)[:, :, None]
    angles += ((radius - radius[:, :1]) * radial + (z - z[:, :1]) * axial) / (radius[:, :1] * tangential)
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


def first_looks(setups: Sequence[Setup], targets: Sequence[Target], cones: MemberCones) -> list[Look]:
    """What each set-up cuts at its target's points, found from the settings alone."""
    motion, root = Motion(batch_of(setups[0], table_of(setups, [])[:, 0])), cones.root
    section, edge = _padded([target.section for target in targets]), side_edge(motion.setup)
    mean = first_touch(motion, cones.pitch, cones.mean_cone_distance)
    touch = touch_at(motion, section, touch_at_distance(motion, edge, 0.0, root, root.locate(section)[0], mean))
    feet = touch_at_distance(motion, tip_edge(motion.setup)[0], 0.0, root, root_distances(cones), mean, NEARLY)
    angles, looks = motion.cut(edge, *touch).angle, []
    for at, target in enumerate(targets):
        count = len(target.angle)
        looks.append(Look(angles[at, :count] - target.angle, (touch[:, at, :count], feet[:, at])))
    return looks


def root_heights(setup: Setup, cones: MemberCones) -> Floats:
    """How high above the root cone the blade's tip runs, from toe to heel."""
    return cones.root.locate(tip_line(setup, cones, root_distances(cones)))[1]


@lru_cache(4)
def root_distances(cones: MemberCones) -> Floats:
    """Along the root cone; the root is longer than the face where the tooth ends slope."""
    ends = cones.pitch.point(np.linspace(cones.toe_distance, cones.heel_distance, _ROOT_POINTS))
    return cones.root.locate(ends)[0] + 0.5 * cones.dedendum * np.linspace(-1, 1, _ROOT_POINTS)
