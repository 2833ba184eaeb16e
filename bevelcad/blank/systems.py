"""The depths and thicknesses of catalogue tooth systems, at the heel and in outer transverse modules.

Standard and Gleason teeth follow KHK, "Calculation of Gear Dimensions". The table for few teeth comes from a public
port of a program for Gleason summaries.
"""

import math
from dataclasses import dataclass

import numpy as np

from bevelcad.errors import DesignError

# Gleason spiral, by the pinion's teeth: working depth, whole depth, the gear's addendum, and the gear's circular
# thickness at 30, 40, 50 and 60 teeth. It is for 90° shafts and at least 40 teeth in all.
_FEW_TEETH = {
    6: (1.500, 1.666, 0.215, (0.911, 0.803)),
    7: (1.560, 1.733, 0.270, (0.957, 0.818, 0.757)),
    8: (1.610, 1.788, 0.325, (0.975, 0.837, 0.777, 0.777)),
    9: (1.650, 1.832, 0.380, (0.997, 0.860, 0.828, 0.828)),
    10: (1.680, 1.865, 0.435, (1.023, 0.888, 0.884, 0.883)),
    11: (1.695, 1.882, 0.490, (1.053, 0.948, 0.946, 0.945)),
}
_LEAST_TABLED = 40


@dataclass(frozen=True)
class HeelDepths:
    pinion_addendum: float
    gear_addendum: float
    clearance: float
    thickening: float  # of the pinion's tooth beyond half a pitch; the gear's is as much thinner


def heel_depths(
    system: str, teeth: tuple[int, int], pitch_angles: tuple[float, float], pressure_angle: float, spiral_angle: float
) -> HeelDepths:
    """`system` is "standard" or "gleason"."""
    if system == "standard":
        return HeelDepths(1.0, 1.0, 0.25, 0.0)
    pinion, gear = teeth
    # Of the virtual spur gears, pinion over gear.
    ratio = pinion * math.cos(pitch_angles[1]) / (gear * math.cos(pitch_angles[0]))
    working, whole, addendum = (1.7, 1.888, 0.46 + 0.39 * ratio) if spiral_angle else (2.0, 2.188, 0.54 + 0.46 * ratio)
    if spiral_angle and pinion < min(_FEW_TEETH):
        cause = f"Gleason's spiral system starts at {min(_FEW_TEETH)} pinion teeth."
        raise DesignError("system", cause, "Use more teeth, or leave it out.")
    if spiral_angle and pinion in _FEW_TEETH:
        working, whole, tabled, thicknesses = _FEW_TEETH[pinion]
        if pinion + gear >= _LEAST_TABLED and math.isclose(sum(pitch_angles), math.pi / 2):
            thickness = float(np.interp(gear, (30, 40, 50, 60)[: len(thicknesses)], thicknesses))
            return HeelDepths(working - tabled, tabled, whole - working, math.pi / 2 - thickness)
        addendum *= working / 1.7
    thickening = (working - 2 * addendum) * math.tan(pressure_angle) / math.cos(spiral_angle)
    return HeelDepths(working - addendum, addendum, whole - working, thickening)
