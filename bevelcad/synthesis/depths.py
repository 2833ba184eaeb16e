"""The face and root cones of a request: by a tooth system, or by a depth factor and a profile shift."""

import math
from typing import NamedTuple

from bevelcad.blank.cones import PairCones
from bevelcad.blank.depth import Depths, pair_cones, taper_angles
from bevelcad.blank.systems import heel_depths
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.layout import Layout

DEPTH_KEYS = ("system", "depth_factor", "pinion.addendum", "gear.addendum")  # any of these settles the depth
_ANGLES = ("gear.addendum_angle", "gear.dedendum_angle")
_MEASURED = ("gear.face_angle", "gear.root_angle")
_ROUNDS = 60  # each leaves of the error the share that half the face has of the cone distance


class _MeanDepths(NamedTuple):
    pinion: float  # addenda
    gear: float
    clearance: float


def cones_of(request: Request, layout: Layout, depth: float, shift: float) -> PairCones:
    """The cones at a depth factor and profile shift. Addenda, clearance and angles that are given stand."""
    module = layout.pitch.mean_normal_module
    pinion = (depth + shift) * module if request.pinion.addendum is None else request.pinion.addendum
    gear = (depth - shift) * module if request.gear.addendum is None else request.gear.addendum
    clearance = request.clearance_factor * module if request.clearance is None else request.clearance
    if request.system and request.clearance is None and "clearance_factor" not in request.model_fields_set:
        clearance = _of_system(request, layout)[0].clearance
    try:
        depths = _tapered(request, layout, _MeanDepths(pinion, gear, clearance))
        return pair_cones(layout.pitch, depths, request.pinion.face_width)
    except DesignError as error:
        given = list(filter(request.gives, (*_ANGLES, *_MEASURED)))
        raise DesignError(
            given[-1] if given and error.key == "taper" else error.key, error.cause, error.remedy
        ) from None


def system_keys(request: Request, layout: Layout) -> dict[str, float]:
    """The request's tooth system as depth factor and shifts."""
    (pinion, gear, _), thickening = _of_system(request, layout)
    module = layout.pitch.mean_normal_module
    return {
        "depth_factor": (pinion + gear) / (2 * module),
        "profile_shift": 0.0 if layout.identical else (pinion - gear) / (2 * module),
        "thickness_shift": 0.0 if layout.identical else thickening / 2,
    }


def _of_system(request: Request, layout: Layout) -> tuple[_MeanDepths, float]:
    """The mean depths that the taper carries to the system's at the heel, and the pinion's thickening in modules."""
    pitch, data = layout.pitch, layout.pitch.data
    angles = pitch.pinion.angle, pitch.gear.angle
    heel = heel_depths(str(request.system), data.teeth, angles, data.pressure_angle, data.spiral_angle)
    module = 2 * pitch.outer_cone_distance * math.sin(pitch.gear.angle) / data.teeth[1]
    unit, reach = INCH / request.depth_pitch if request.depth_pitch else module, data.face_width / 2
    mean = outer = _MeanDepths(heel.pinion_addendum * unit, heel.gear_addendum * unit, heel.clearance * unit)
    for _ in range(_ROUNDS):
        depths = _tapered(request, layout, mean)
        rising = (depths.pinion_angles or (depths.dedendum_angle,))[0]
        pinion, gear = outer.pinion - reach * math.tan(rising), outer.gear - reach * math.tan(depths.addendum_angle)
        mean = _MeanDepths(
            pinion, gear, outer.pinion + outer.clearance - reach * math.tan(depths.dedendum_angle) - pinion
        )
    return mean, heel.thickening * unit / module


def _check_measured(request: Request, layout: Layout, angles: list[float]) -> None:
    for key, angle in zip(_MEASURED, angles, strict=True):
        if request.gives(key) and not -10 <= math.degrees(angle) <= 20:
            pitch = math.degrees(layout.pitch.gear.angle)
            cause = f"{request.value(key):g}° is far from the gear's pitch angle, {pitch:.2f}°."
            raise DesignError(key, cause, "Give the angle from the gear's axis, and check teeth and shaft_angle.")


def _tapered(request: Request, layout: Layout, mean: _MeanDepths) -> Depths:
    addendum, dedendum = taper_angles(layout.pitch, layout.taper, *mean)
    pinion_angles = None
    if request.system == "standard" and layout.taper == "standard":
        # All four cones run to the pitch apex, so the clearance narrows towards the toe.
        distance = layout.pitch.mean.gear_distance
        addendum, pinion_angles = math.atan(mean.gear / distance), (math.atan(mean.pinion / distance), addendum)
    usual = zip(_ANGLES, (addendum, dedendum), strict=True)
    own = [math.radians(request.value(key)) if request.gives(key) else angle for key, angle in usual]
    if request.gear.face_angle is not None:
        own[0] = math.radians(request.gear.face_angle) - layout.pitch.gear.angle
    if request.gear.root_angle is not None:
        own[1] = layout.pitch.gear.angle - math.radians(request.gear.root_angle)
    if request.gives("gear.face_angle") or request.gives("gear.root_angle"):
        _check_measured(request, layout, own)
    if layout.identical:
        pinion_angles = own[0], own[1]
    elif request.system and (pinion_angles is None or own != [addendum, dedendum]):
        pinion_angles = own[1], own[0]
    return Depths(*mean, own[0], own[1], pinion_angles)
