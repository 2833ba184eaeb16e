"""How much crowning to give where the design leaves it open, and how the two cutters share the work.

Tilting a cutter changes the length crowning by some amount, and bows its root by that amount over sin α.
"""

import math

from bevelcad.blank.cones import PairCones
from bevelcad.blank.sizes import significant
from bevelcad.synthesis.layout import Layout

# In mean normal modules.
_LENGTH, _PROFILE, _ROOT_BOW = 0.006, 0.002, 0.04


def light_crowning(layout: Layout, cones: PairCones) -> tuple[float, float]:
    """Length and profile crowning. The first stays within what a moderate tilt can give or take away."""
    module, reach = cones.mean_normal_module, 4 * cones.gear.face_width
    length = _LENGTH * module * (1 if layout.process == "straight" else min(1, reach / layout.cutter.radius))
    length = max(length, _mismatch(layout, cones) - 2 * _within_root_bow(layout, cones))
    return significant(length, 2), significant(_PROFILE * module, 2)


def gear_share(layout: Layout, cones: PairCones, length: float | None) -> float:
    """The length crowning (negative) that the gear's tilt takes away, where the pinion's alone would bow its root."""
    wanted = light_crowning(layout, cones)[0] if length is None else length
    excess = _mismatch(layout, cones) - wanted
    return -max(0.0, min(excess - _within_root_bow(layout, cones), excess / 2))


def _mismatch(layout: Layout, cones: PairCones) -> float:
    """The length crowning of untilted completing cutters, whose inside and outside blades differ by a slot."""
    if layout.method != "completing":
        return 0.0
    curvature = math.cos(layout.pitch.data.pressure_angle) * math.pi * cones.mean_normal_module / 2
    return curvature * (cones.gear.face_width / (layout.cutter.radius * math.cos(cones.gear.spiral_angle))) ** 2 / 8


def _within_root_bow(layout: Layout, cones: PairCones) -> float:
    return _ROOT_BOW * cones.mean_normal_module * math.sin(layout.pitch.data.pressure_angle)
