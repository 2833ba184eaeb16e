"""Bringing the gear's root back to its root cone, from which a plunged or tilted cutter bows it away."""

import math
from dataclasses import replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import Cone, PairCones
from bevelcad.cutting.closed_form import Tooling, closed_form
from bevelcad.cutting.feet import Feet
from bevelcad.cutting.moves import lengthened
from bevelcad.cutting.setup import Setups

NOTABLE_STRAY, _TRIAL_BOW = 0.04, 0.04  # in mean normal modules


def trial_tilt(cones: PairCones, tooling: Tooling) -> Setups:
    """Tilt also twists the two walls' roots against each other, so its effect is taken from a trial cut."""
    return _bowed(cones, tooling, _TRIAL_BOW * cones.mean_normal_module)


def aimed(cones: PairCones, tooling: Tooling, gear: Feet, trial: Feet | None) -> Setups:
    """The gear's set-ups with the least change of tilt that lets root angle and blade steps do the rest.

    `trial` is the gear as `trial_tilt` cuts it, or None if the machine has no tilt. The flanks change a little
    too, which the pinion's fit follows.
    """
    root, module = cones.gear.root, cones.mean_normal_module
    distances = np.array([np.linspace(along[0], along[-1], 25) for along, _ in gear.lines])
    heights = gear.heights(distances)
    per_bow = ((trial or gear).heights(distances) - heights) / (_TRIAL_BOW * module)
    slopes = np.linspace(-0.5, 0.5, 401) * module / cones.gear.face_width
    tipping = distances[..., None] * slopes

    def strays(bow: float) -> Floats:
        """For each slope taken away, what blade steps cannot mend."""
        left = (heights + bow * per_bow)[..., None] - tipping
        return np.asarray(np.ptp(left, axis=1).max(0) / (2 * module))

    bows = sorted(np.linspace(-0.2, 0.2, 41) * module, key=abs) if tooling.cutter_radius and trial else [0.0]
    enough = (bow for bow in bows if strays(bow).min() <= 0.9 * NOTABLE_STRAY)
    if (bow := next(enough, None)) is None:
        bow = min(bows, key=lambda bow: strays(bow).min())
    radius, z = root.point(float(root.locate(cones.gear.pitch.point(cones.gear.mean_cone_distance))[0]))
    angle = root.angle - math.atan(slopes[strays(bow).argmin()])
    tipped = replace(cones, gear=replace(cones.gear, root=Cone(angle, radius / math.tan(angle) - z)))
    return _bowed(tipped, tooling, bow)


def _bowed(cones: PairCones, tooling: Tooling, bow: float) -> Setups:
    """With a tilt that sinks the root's ends by about `bow`."""
    sine = math.sin((cones.drive_pressure_angle + cones.coast_pressure_angle) / 2)
    return closed_form(cones, replace(tooling, length_crowning=tooling.length_crowning + bow * sine), "gear")


def stepped(setups: Setups, gear: Feet, level: bool) -> Setups:
    """With each blade, or both alike, long enough to put the middle of its root's range on the root cone."""
    heights = [heights for _, heights in gear.lines]
    heights = [np.concatenate(heights)] * 2 if level else heights
    return Setups(*(lengthened(setup, (h.min() + h.max()) / 2) for setup, h in zip(setups, heights, strict=True)))
