"""The figures that a caliper and a protractor would find on a catalogue bevel pair, and the pitches in use."""

import math
from dataclasses import dataclass

from bevelcad.blank.pitch import bevel_gear_angle
from bevelcad.blank.systems import heel_depths
from bevelcad.design.quantities import INCH

_MODULES = (
    0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5,
    6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50,
)  # fmt: skip
_DIAMETRAL_PITCHES = (
    0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 24, 32, 40, 48, 64, 72, 80,
    96, 120,
)  # fmt: skip
_CIRCULAR_PITCHES = (0.25, 0.3125, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 1.75, 2, 2.5, 3)  # inches
_STUB_PITCHES = ((2.5, 3), (3, 4), (4, 5), (5, 7), (6, 8), (7, 9), (8, 10), (9, 11), (10, 12), (12, 14))


@dataclass(frozen=True)
class Pitch:
    words: str  # as design keys
    module: float
    depth_module: float
    common: bool


PITCHES = (
    *(Pitch(f"module={size:g}", size, size, True) for size in _MODULES),
    *(Pitch(f"diametral_pitch={size:g}", INCH / size, INCH / size, True) for size in _DIAMETRAL_PITCHES),
    *(
        Pitch(f"circular_pitch={size:g}in", INCH * size / math.pi, INCH * size / math.pi, False)
        for size in _CIRCULAR_PITCHES
    ),
    *(Pitch(f"diametral_pitch={a:g} depth_pitch={b:g}", INCH / a, INCH / b, False) for a, b in _STUB_PITCHES),
)


def catalogue_figures(
    teeth: tuple[int, int], pitch: Pitch, system: str, shaft_angle: float, spiral_angle: float, face_width: float | None
) -> dict[str, float]:
    """By dotted name, in mm and degrees. `toe_to_crossing` is the mounting distance less the total length."""
    gear_angle = bevel_gear_angle(teeth[1] / teeth[0], shaft_angle)
    angles = shaft_angle - gear_angle, gear_angle
    # The pressure angle would change the thickness alone.
    heel = heel_depths(system, teeth, angles, 0.0, spiral_angle)
    addenda = heel.pinion_addendum * pitch.depth_module, heel.gear_addendum * pitch.depth_module
    whole = sum(addenda) + heel.clearance * pitch.depth_module
    distance = pitch.module * teeth[1] / (2 * math.sin(gear_angle))
    face_width = face_width or min(0.3 * distance, 10 * pitch.module)
    figures: dict[str, float] = {}
    for own, member in enumerate(("pinion", "gear")):
        angle, addendum = angles[own], addenda[own]
        rising = math.atan((addendum if system == "standard" else whole - addenda[1 - own]) / distance)
        crown = distance * math.cos(angle) - addendum * math.sin(angle)
        figures |= {
            f"{member}.outside_diameter": pitch.module * teeth[own] + 2 * addendum * math.cos(angle),
            f"{member}.face_angle": math.degrees(angle + rising),
            f"{member}.root_angle": math.degrees(angle - math.atan((whole - addendum) / distance)),
            f"{member}.whole_depth": whole,
            f"{member}.crown_to_crossing": crown,
            f"{member}.toe_to_crossing": crown - face_width * math.cos(angle + rising) / math.cos(rising),
        }
    return figures
