"""The pitch cones of a pair: bevel, hypoid from a given gear cone, or hypoid by ISO 23509 Method 1."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

from bevelcad.blank.cones import Cone
from bevelcad.blank.hypoid import RIGHT_ANGLE, STEEPEST_SPIRAL, Layout, MeanPoint, bevel_pinion_angle, method_1
from bevelcad.blank.sizes import round_down
from bevelcad.errors import DesignError, Notice

SAME_ANGLE = math.radians(0.01)
LEAST_PRESSURE_ANGLE = math.radians(5)


@dataclass(frozen=True)
class Cutter:
    """What the tooth's lengthwise curve follows."""

    radius: float = math.inf  # infinite for straight teeth
    blade_groups: int = 0  # 0 unless hobbing

    def lengthwise_radius(self, module: float, distance: float, spiral: float) -> float:
        """Of the tooth at a cone distance: the cutter's own, or that of its epicycloid (ISO 23509)."""
        if not self.blade_groups:
            return self.radius
        # A cutter too small for its blade groups is refused where the blades are laid out.
        lead = math.asin(min(module * self.blade_groups / (2 * self.radius), 0.99))
        along = distance * math.cos(spiral)
        slope = (self.radius * math.cos(lead) - distance * math.sin(spiral)) / (self.radius * math.sin(lead) + along)
        return along * (math.tan(spiral) + slope / (1 + math.tan(lead) * (math.tan(spiral) + slope)))


@dataclass(frozen=True)
class GearSize:
    """The gear's outer pitch diameter and pitch angle. A hypoid's cones depart from what is not held."""

    diameter: float
    angle: float
    angle_held: bool = False
    mean_radius: float | None = None  # held in place of the diameter


@dataclass(frozen=True)
class PitchData:
    """All that the pitch cones follow from, in mm and radians."""

    teeth: tuple[int, int]
    hand: int  # the pinion's: +1 right, -1 left
    shaft_angle: float
    offset: float
    spiral_angle: float  # the pinion's
    pressure_angle: float
    face_width: float  # the gear's
    size: GearSize
    cutter: Cutter

    @property
    def ratio(self) -> float:
        return self.teeth[1] / self.teeth[0]


@dataclass(frozen=True)
class PitchCones:
    """The pitch cones and the gear's face width on them: all that does not depend on the teeth's depth."""

    data: PitchData
    mean: MeanPoint
    pinion: Cone
    gear: Cone
    heel_share: float  # of the face width, beyond the mean point
    mean_normal_module: float
    limit_pressure_angle: float
    warnings: tuple[Notice, ...] = ()

    @property
    def outer_cone_distance(self) -> float:
        """The gear's."""
        return self.mean.gear_distance + self.heel_share * self.data.face_width


@lru_cache(8)  # a request asks for the same ones several times, and a hypoid's are iterated
def pitch_cones(data: PitchData) -> PitchCones:
    diameter, angle = data.size.diameter, data.size.angle
    _refuse_internal(data, angle)
    _refuse_wide_face(data.face_width, diameter / (2 * math.sin(angle)))
    warnings: tuple[Notice, ...] = ()
    if data.offset == 0:
        mean = _bevel(data)
        pinion_apex = gear_apex = limit = 0.0
    else:
        mean, warnings = _hypoid(data, data.offset) or _refuse_offset(data)
        pinion_apex, gear_apex = mean.apexes(data.shaft_angle)
        limit = mean.limit_pressure_angle
    return PitchCones(
        data=data,
        mean=mean,
        pinion=Cone(mean.pinion_angle, pinion_apex),
        gear=Cone(mean.gear_angle, gear_apex),
        heel_share=_heel_share(data, mean),
        mean_normal_module=_normal_module(data, mean),
        limit_pressure_angle=limit,
        warnings=warnings,
    )


def _normal_module(data: PitchData, mean: MeanPoint) -> float:
    return 2 * mean.gear_radius * math.cos(mean.gear_spiral) / data.teeth[1]


def bevel_gear_angle(ratio: float, shaft_angle: float) -> float:
    angle = shaft_angle - bevel_pinion_angle(ratio, shaft_angle)
    return RIGHT_ANGLE if abs(angle - RIGHT_ANGLE) < 1e-9 else angle


def _gear_radius(data: PitchData, angle: float) -> float:
    return data.size.mean_radius or (data.size.diameter - data.face_width * math.sin(angle)) / 2


def _heel_share(data: PitchData, mean: MeanPoint) -> float:
    if data.offset == 0 or data.size.mean_radius is not None:
        return 0.5
    return (data.size.diameter / 2 - mean.gear_radius) / (data.face_width * math.sin(mean.gear_angle))


def _bevel(data: PitchData) -> MeanPoint:
    angle = bevel_gear_angle(data.ratio, data.shaft_angle)
    given = math.degrees(data.size.angle)
    if abs(data.size.angle - angle) > SAME_ANGLE:
        shaft_angle = given + math.degrees(math.asin(math.sin(data.size.angle) / data.ratio))
        raise DesignError(
            "gear.pitch_angle",
            f"With no offset, the teeth and the shaft angle fix it at {math.degrees(angle):.3f}°, not {given:g}°.",
            f"Leave it out. These teeth have that angle with shaft_angle={shaft_angle:.6g}.",
        )
    radius, pinion_angle = _gear_radius(data, angle), data.shaft_angle - angle
    return MeanPoint(radius / data.ratio, radius, pinion_angle, angle, data.spiral_angle, 0.0, 0.0)


def _hypoid(data: PitchData, offset: float) -> tuple[MeanPoint, tuple[Notice, ...]] | None:
    ratio, shaft_angle = data.ratio, data.shaft_angle
    layout = Layout(ratio, shaft_angle, offset, data.spiral_angle)
    if data.size.angle_held:
        angle = data.size.angle
        mean = layout.touch(_gear_radius(data, angle), angle)
        return (mean, ()) if mean and mean.sound else None
    # Method 1 sets the mean radius once, from this estimate of the pitch angle.
    estimate = math.atan2(ratio * math.sin(shaft_angle), 1.2 * (1 + ratio * math.cos(shaft_angle)))
    radius = _gear_radius(data, estimate)
    curvature = partial(_tooth_curvature, data)
    found = method_1(layout, radius, curvature, partial(_sensible, data)) or method_1(
        layout, radius, curvature, partial(_usable, data)
    )
    if found is None:
        return None
    mean, is_root = found
    if is_root or abs(mean.curvature_mismatch(_tooth_curvature(data, mean))) * radius < SAME_ANGLE:
        return mean, ()
    message = (
        "ISO 23509 Method 1 gives no sensible pitch cones for this offset and cutter, so the nearest sensible ones "
        f"are used: a gear pitch angle of {math.degrees(mean.gear_angle):.3f}°, with a limit pressure angle of "
        f"{math.degrees(mean.limit_pressure_angle):.2f}°. Set gear.pitch_angle to choose others."
    )
    return mean, (Notice("pitch-angle-adjusted", message),)


def _usable(data: PitchData, mean: MeanPoint) -> bool:
    """Cones on which the face fits and both flanks keep a pressure angle."""
    return (
        mean.sound
        and mean.pinion_distance > data.face_width
        and 0.1 <= _heel_share(data, mean) <= 0.9
        and abs(mean.limit_pressure_angle) <= data.pressure_angle - math.radians(2)
    )


def _sensible(data: PitchData, mean: MeanPoint) -> bool:
    """Usable with room to spare, and of like length."""
    pressure_angle = data.pressure_angle
    return (
        _usable(data, mean)
        and 0.4 <= mean.pinion_distance / mean.gear_distance <= 2.5
        and 0.25 <= _heel_share(data, mean) <= 0.75
        and abs(mean.limit_pressure_angle) <= max(pressure_angle - LEAST_PRESSURE_ANGLE, pressure_angle / 2)
    )


def _tooth_curvature(data: PitchData, mean: MeanPoint) -> float:
    """Lengthwise, at the mean point."""
    return 1 / data.cutter.lengthwise_radius(_normal_module(data, mean), mean.gear_distance, mean.gear_spiral)


def _refuse_internal(data: PitchData, angle: float) -> None:
    if angle <= RIGHT_ANGLE:
        return
    cause = (
        f"The gear's pitch angle is {math.degrees(angle):.6g}°. Over 90° it is an internal gear, which is not built."
    )
    if data.size.angle_held:
        raise DesignError("gear.pitch_angle", cause, "Use 90° or less, or leave it out.")
    widest = round_down(math.degrees(math.acos(-1 / data.ratio)) + 1e-9, 0.01)
    raise DesignError("shaft_angle", cause, f"Use a shaft angle of {widest:g}° or less, or a lower ratio.")


def _refuse_wide_face(face_width: float, cone_distance: float) -> None:
    if face_width >= cone_distance:
        raise DesignError(
            "face_width",
            f"A face of {face_width:g} mm is wider than the cone, whose outer distance is {cone_distance:.2f} mm.",
            f"Use about {0.3 * cone_distance:.3g} mm or less, or leave it out.",
        )


def _refuse_offset(data: PitchData) -> tuple[MeanPoint, tuple[Notice, ...]]:
    diameter = data.size.diameter
    lowest, highest = (_furthest_offset(data, sign * diameter / 2) for sign in (-1, 1))
    if lowest == highest == 0 and data.size.angle_held:
        raise DesignError(
            "gear.pitch_angle",
            f"No pinion cone touches a gear cone of {math.degrees(data.size.angle):g}° on these axes.",
            f"Leave it out, or use about {math.degrees(bevel_gear_angle(data.ratio, data.shaft_angle)):.1f}°.",
        )
    raise DesignError(
        "offset",
        f"No sound pitch cones have an offset of {data.offset:g} mm with a pinion spiral angle of "
        f"{math.degrees(data.spiral_angle):g}°: the gear's spiral angle must stay between 0° and "
        f"{math.degrees(STEEPEST_SPIRAL):g}°, both cones external, and the limit pressure angle under the "
        "pressure angle.",
        f"Use an offset from {lowest:g} to {highest:g} mm.",
    )


def _furthest_offset(data: PitchData, bound: float) -> float:
    """The end of the range of offsets that have cones, from zero towards `bound`, rounded inwards."""
    step = 10.0 ** math.floor(math.log10(abs(bound) / 100))
    good, bad = 0, math.ceil(abs(bound) / step)
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if _hypoid(data, math.copysign(middle * step, bound)) else (good, middle)
    return math.copysign(good * step, bound) + 0.0
