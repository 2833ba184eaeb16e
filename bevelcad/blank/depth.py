"""Tooth depths and taper: the face and root cones, and the pinion's face width."""

import math
from dataclasses import dataclass

from bevelcad.blank.cones import Cone, MemberCones, PairCones
from bevelcad.blank.hypoid import tangent_angle
from bevelcad.blank.pitch import PitchCones
from bevelcad.errors import DesignError

# A cone this close to a cylinder would have its apex at infinity.
_FLATTEST = 1e-6


@dataclass(frozen=True)
class Depths:
    """The teeth's depths at the mean point, and the gear's taper, in mm and radians."""

    pinion_addendum: float
    gear_addendum: float
    clearance: float
    addendum_angle: float
    dedendum_angle: float
    # The pinion's own two angles, in a bevel pair. Without them its cones stand the clearance off the gear's.
    pinion_angles: tuple[float, float] | None = None


def pair_cones(pitch: PitchCones, depths: Depths, pinion_width: float | None = None) -> PairCones:
    """All cones of a pair. With no width of its own, the pinion's face covers the gear's."""
    data, mean, module, clearance = pitch.data, pitch.mean, pitch.mean_normal_module, depths.clearance
    pinion_addendum, gear_addendum = depths.pinion_addendum, depths.gear_addendum
    addendum_angle, dedendum_angle = depths.addendum_angle, depths.dedendum_angle
    _refuse_vanishing_depth(pitch, pinion_addendum + gear_addendum, addendum_angle + dedendum_angle)

    gear_face = _cone_over(pitch.gear, mean.gear_distance, gear_addendum, addendum_angle)
    gear_root = _cone_over(pitch.gear, mean.gear_distance, -pinion_addendum - clearance, -dedendum_angle)
    pinion_face, azimuth = _tangent_cone(pitch, gear_root, clearance)
    pinion_root, _ = _tangent_cone(pitch, gear_face, clearance)
    if depths.pinion_angles:
        rising, falling = depths.pinion_angles
        pinion_face = _cone_over(pitch.pinion, mean.pinion_distance, pinion_addendum, rising)
        pinion_root = _cone_over(pitch.pinion, mean.pinion_distance, -gear_addendum - clearance, -falling)
    toe, heel = _pinion_face(pitch, pinion_width, pinion_addendum + gear_addendum, pinion_face, azimuth)

    drive, coast = _pressure_angles(data.pressure_angle, pitch.limit_pressure_angle)
    return PairCones(
        pinion=MemberCones(
            teeth=data.teeth[0],
            hand=data.hand,
            spiral_angle=mean.pinion_spiral,
            pitch=pitch.pinion,
            face=pinion_face,
            root=pinion_root,
            mean_cone_distance=mean.pinion_distance,
            toe_distance=mean.pinion_distance - toe,
            heel_distance=mean.pinion_distance + heel,
            addendum=pinion_addendum,
            dedendum=gear_addendum + clearance,
        ),
        gear=MemberCones(
            teeth=data.teeth[1],
            hand=-data.hand,
            spiral_angle=mean.gear_spiral,
            pitch=pitch.gear,
            face=gear_face,
            root=gear_root,
            mean_cone_distance=mean.gear_distance,
            toe_distance=pitch.outer_cone_distance - pitch.data.face_width,
            heel_distance=pitch.outer_cone_distance,
            addendum=gear_addendum,
            dedendum=pinion_addendum + clearance,
        ),
        shaft_angle=data.shaft_angle,
        offset=data.offset,
        offset_angle=mean.offset_angle,
        mean_normal_module=module,
        limit_pressure_angle=pitch.limit_pressure_angle,
        drive_pressure_angle=drive,
        coast_pressure_angle=coast,
        clearance=clearance,
    )


def taper_angles(pitch: PitchCones, taper: str, pinion: float, gear: float, clearance: float) -> tuple[float, float]:
    """The gear's addendum and dedendum angles, from both members' addenda (ISO 23509, Annex C)."""
    data, distance, spiral = pitch.data, pitch.mean.gear_distance, pitch.mean.gear_spiral
    standard = math.atan((gear + clearance) / distance), math.atan((pinion + clearance) / distance)
    if taper == "uniform":
        return 0.0, 0.0
    if taper == "standard":
        return standard
    module_per_distance = 2 * math.sin(pitch.gear.angle) / data.teeth[1]
    total = math.pi / 2 * module_per_distance * (1 - distance * math.sin(spiral) / data.cutter.radius)
    total /= math.tan(data.pressure_angle) * math.cos(spiral)
    if taper == "tilted-root-line":
        total = min(total, 1.3 * sum(standard))
    return total * gear / (pinion + gear), total * pinion / (pinion + gear)


def _cone_over(pitch: Cone, distance: float, height: float, tilt: float) -> Cone:
    """The cone that lies `height` above the mean point, at `distance`, and opens `tilt` wider than the pitch cone."""
    angle = pitch.angle + tilt
    rise = distance * math.sin(tilt) - height * math.cos(tilt)
    return Cone(angle, pitch.apex - rise / math.sin(angle))


def _tangent_cone(pitch: PitchCones, gear: Cone, clearance: float) -> tuple[Cone, float]:
    """The pinion cone that stands `clearance` off a gear cone, and the azimuth on the gear where it does.

    As in ISO 23509, their common normal is the gear cone's normal through the mean point, turned about the gear's
    axis until it meets the pinion's.
    """
    shaft_angle, offset = pitch.data.shaft_angle, pitch.data.offset
    sin, cos = math.sin(gear.angle), math.cos(gear.angle)
    reach = pitch.mean.gear_distance * math.cos(gear.angle - pitch.gear.angle) - pitch.gear.apex * cos
    skew = offset * cos / math.tan(shaft_angle)
    sine = offset * sin / math.hypot(reach, skew)
    if abs(sine) >= 1:
        raise DesignError(
            "offset",
            f"At an offset of {offset:g} mm no pinion cone touches the gear's tapered face or root cone.",
            'Use a smaller offset, or taper = "uniform" with no addendum or dedendum angle.',
        )
    azimuth = math.atan2(skew, reach) + math.asin(sine)
    angle = tangent_angle(shaft_angle, gear.angle, azimuth)
    # A steep pinion's face cone can open beyond 90°, where its sine no longer tells the angle.
    if sin * math.sin(shaft_angle) * math.cos(azimuth) + cos * math.cos(shaft_angle) < 0:
        angle = math.pi - angle
    angle = math.copysign(max(abs(angle), _FLATTEST), angle)
    return Cone(angle, (offset * cos * math.sin(azimuth) - gear.apex * sin - clearance) / math.sin(angle)), azimuth


def _pinion_face(
    pitch: PitchCones, width: float | None, depth: float, face: Cone, azimuth: float
) -> tuple[float, float]:
    """From the mean point to the pinion's toe and heel: wide enough to cover the gear (ISO 23509 Method 1)."""
    mean, ratio = pitch.mean, pitch.data.ratio
    key, extra = "face_width" if width is None else "pinion.face_width", 0.0
    if width is None:
        turn, cos = mean.offset_angle, math.cos(mean.gear_angle)
        slant = math.atan2(math.sin(turn) * cos, ratio * math.cos(mean.pinion_angle) + cos * math.cos(turn))
        width = pitch.data.face_width * math.cos(slant) / math.cos(turn - slant)
        extra = depth * abs(math.sin(azimuth) * (1 - 1 / ratio))
        extra *= math.cos(face.angle - mean.pinion_angle) / max(math.cos(face.angle), 0.1)
    toe, heel = (1 - pitch.heel_share) * width + extra, pitch.heel_share * width + extra
    if toe >= mean.pinion_distance:
        raise DesignError(
            key,
            f"The pinion's face of {toe + heel:.2f} mm is wider than its cone, whose mean distance is "
            f"{mean.pinion_distance:.2f} mm.",
            f"Use about {0.3 * mean.pinion_distance:.3g} mm or less.",
        )
    return toe, heel


def _pressure_angles(nominal: float, limit: float) -> tuple[float, float]:
    """Drive and coast side: each as far from the limit pressure angle as the other (ISO 23509)."""
    if abs(limit) >= nominal:
        raise DesignError(
            "pressure_angle",
            f"The limit pressure angle of these cones is {math.degrees(limit):.2f}°, which leaves one flank with "
            f"no pressure angle out of {math.degrees(nominal):g}°.",
            "Leave gear.pitch_angle out, or use a smaller offset or a larger pressure angle.",
        )
    return nominal + limit, nominal - limit


def _refuse_vanishing_depth(pitch: PitchCones, depth: float, taper: float) -> None:
    if depth <= 0:
        raise DesignError(
            "profile_shift",
            f"The two addenda add up to {depth:.3f} mm, so the teeth do not engage.",
            "Give both addenda or neither, or a smaller profile shift.",
        )
    share = 1 - pitch.heel_share if taper > 0 else pitch.heel_share
    if share * pitch.data.face_width * abs(taper) < 0.9 * depth:
        return
    raise DesignError(
        "taper",
        f"A taper of {math.degrees(taper):.2f}° leaves the teeth next to no depth at the "
        f"{'toe' if taper > 0 else 'heel'}.",
        'Use taper = "standard" with no addendum or dedendum angle, or a narrower face.',
    )
