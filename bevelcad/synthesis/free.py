"""The settings that a fit may change, and their bounds."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.setup import Setup


class Free(NamedTuple):
    """A setting to fit, for some of the flanks. `scale` is a change that a setter would think moderate."""

    name: str
    flanks: tuple[int, ...]
    scale: float
    low: float = -math.inf
    high: float = math.inf


def every_setting(starts: Sequence[Setup], cones: MemberCones, module: float) -> list[Free]:
    """All flanks given share one machine set-up; each has a blade of its own."""
    size, first, every = cones.mean_cone_distance, starts[0], tuple(range(len(starts)))
    blades = [
        setting
        for flank in every
        for setting in (
            Free("blade_angle", (flank,), 0.04, math.radians(5), math.radians(50)),
            Free("blade_curvature", (flank,), 0.02 / module, -0.1 / module, 0.15 / module),
        )
    ]
    if first.straight:
        return [
            *blades,
            Free("bow", every, 1 / size),
            Free("blade_phase", every, 0.1),
            Free("work_angle", every, 1),
        ]
    blades += [Free("point_radius", (flank,), 0.05 * size, 0.3 * first.point_radius) for flank in every]
    if len(starts) > 1:
        blades.append(Free("blade_depth", (1,), 0.1 * module))
        if first.indexing:
            blades += [Free("blade_phase", (1,), 0.02), Free("blade_offset", (1,), 0.01 * size)]
    return [
        *blades,
        Free("work_angle", every, 10),
        Free("radial_distance", every, 0.1 * size, 0.05 * size),
        Free("cradle_angle", every, 0.1),
        Free("tilt_along", every, 0.1),
        Free("tilt_across", every, 0.1),
        Free("sliding_base", every, 0.1 * size),
        Free("root_angle", every, 0.07, -math.pi / 2, math.pi / 2),
        Free("work_offset", every, 0.05 * size),
        Free("centre_to_crossing", every, 0.05 * size),
        Free("roll_ratio", every, 0.03 * first.roll_ratio, 0.3 * first.roll_ratio),
        Free("second_order_roll", every, 0.03, -0.5, 0.5),
        Free("third_order_roll", every, 0.03, -0.5, 0.5),
        Free("helical_feed", every, 0.03 * size, -0.5 * size, 0.5 * size),
    ]
