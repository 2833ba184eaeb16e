"""Choosing depth, profile shift, thickness shift and edge radius.

The choice rests on virtual spur gears at toe, mean and heel. The simulated teeth then have the last word:
what they show beyond the estimate comes back as a correction.
"""

import math
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.blank.pitch import Cutter
from bevelcad.blank.sizes import significant
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.depths import cones_of, system_keys
from bevelcad.synthesis.layout import Layout

# In mean normal modules.
_WANTED_TOP_LAND, _WANTED_ROOT_WIDTH, _WANTED_ROOT_LAND, _LEAST_EDGE_RADIUS = 0.4, 0.4, 0.08, 0.04
_SCANT = 0.2  # a top land or root width under this costs far more
_WANTED_CONTACT_RATIO = 1.25
_DEPTHS = (1.0, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.6, 0.5)
_PROFILE_SHIFTS = np.arange(0, 15) / 20
_THICKNESS_SHIFTS = np.arange(-30, 46) / 100


@dataclass(frozen=True)
class Proportions:
    """Depth and shifts in mean normal modules, named as their keys."""

    depth_factor: float
    profile_shift: float
    thickness_shift: float


def proportion(
    request: Request, layout: Layout, wanted_depth: float | None, correction: Floats
) -> tuple[Proportions, Floats]:
    """The soundest proportions, at this depth factor or at any, and their estimated narrowest widths in mm.

    The widths are the top lands of pinion and gear, then their slots' widths at the root with sharp corners.
    """
    pitch = layout.pitch
    module = pitch.mean_normal_module
    if request.system:
        request = request.changed(
            {key: value for key, value in system_keys(request, layout).items() if not request.gives(key)}
        )
        wanted_depth = request.depth_factor
    shifts = _THICKNESS_SHIFTS if request.thickness_shift is None else np.array([request.thickness_shift])
    # Gleason's long and short addendum, from the ratio of the virtual gears.
    virtual_ratio = math.tan(pitch.pinion.angle) / math.tan(min(pitch.gear.angle, 1.57))
    customary = 0.39 * max(0.0, 1 - virtual_ratio)
    best: tuple[float, Proportions, Floats] | None = None
    refusal = None
    for depth, profile_shift in _depths_and_shifts(request, wanted_depth, module):
        if best and best[0] < 1 - depth:
            break
        if best and best[0] < abs(1 - depth) + 0.1 * (profile_shift - customary) ** 2:
            continue  # this much of its cost is known without an estimate
        try:
            widths, undercut, contact_ratio = _estimate(layout, cones_of(request, layout, depth, profile_shift), shifts)
        except DesignError as error:
            refusal = refusal or error
            continue
        corrected = (widths + correction[:, None]) / module
        wanted = np.array([_WANTED_TOP_LAND, _WANTED_TOP_LAND, _WANTED_ROOT_WIDTH, _WANTED_ROOT_WIDTH])[:, None]
        short = np.maximum(wanted - corrected, 0)
        cost = (
            (4 * short**2 + 300 * np.maximum(_SCANT - corrected, 0) ** 2).sum(0)
            + 0.5 * undercut
            + 8 * max(_WANTED_CONTACT_RATIO - contact_ratio, 0) ** 2
            + abs(1 - depth)
            + 0.1 * (profile_shift - customary) ** 2
            + 0.3 * (shifts - balanced_thickness(profile_shift, pitch.data.pressure_angle)) ** 2
        )
        at = int(np.nanargmin(cost))
        if best is None or cost[at] < best[0]:
            best = cost[at], Proportions(depth, profile_shift, float(shifts[at])), widths[:, at]
    if best is None:
        assert refusal is not None
        raise refusal
    return best[1:]


def balanced_thickness(profile_shift: float, pressure_angle: float) -> float:
    """The thickness shift that customarily goes with a profile shift."""
    return 0.7 * profile_shift * math.tan(pressure_angle)


def fillet_share(pressure_degrees: float) -> float:
    """The width that both fillets take from the root, per unit of edge radius."""
    return 2 * math.tan(math.radians(45 - pressure_degrees / 2))


def edge_radius(request: Request, cones: PairCones, root_width: float, sharpening: float) -> float:
    """The largest radius that fits the narrowest root and keeps the mate's tip out of the fillet."""
    module = cones.mean_normal_module
    clear = cones.clearance / (1 - math.sin(min(cones.drive_pressure_angle, cones.coast_pressure_angle)))
    fitting = (root_width - _WANTED_ROOT_LAND * module) / fillet_share(request.pressure_angle)
    return significant(max(sharpening * min(0.85 * clear, 0.3 * module, fitting), _LEAST_EDGE_RADIUS * module))


def _depths_and_shifts(request: Request, depth: float | None, module: float) -> list[tuple[float, float]]:
    """Depth factors with profile shifts, deepest first. A given addendum ties the two together."""
    pinion, gear = request.pinion.addendum, request.gear.addendum
    if pinion is not None and gear is not None:
        return [((pinion + gear) / (2 * module), (pinion - gear) / (2 * module))]
    depths = _DEPTHS if depth is None else (depth,)
    if pinion is not None:
        return [(depth, pinion / module - depth) for depth in depths]
    if gear is not None:
        return [(depth, depth - gear / module) for depth in depths]
    if request.profile_shift is not None:
        return [(depth, request.profile_shift) for depth in depths]
    return [(depth, float(shift)) for depth in depths for shift in _PROFILE_SHIFTS if shift <= 0.75 * depth]


def _estimate(layout: Layout, cones: PairCones, shifts: Floats) -> tuple[Floats, float, float]:
    """The four narrowest widths (4, shifts), the undercut depth in modules, and the contact ratio."""
    gear, module, backlash = cones.gear, cones.mean_normal_module, layout.backlash
    pressure = layout.pitch.data.pressure_angle
    distance = np.array([gear.toe_distance, gear.mean_cone_distance, gear.heel_distance])
    gear_spiral = _spiral_angles(layout.cutter, cones, distance)
    pitch = 2 * np.pi * distance * math.sin(gear.pitch.angle) * np.cos(gear_spiral) / gear.teeth
    along = distance - gear.mean_cone_distance
    gear_addendum = gear.addendum + along * math.tan(gear.face.angle - gear.pitch.angle)
    gear_dedendum = gear.dedendum + along * math.tan(gear.pitch.angle - gear.root.angle)

    mean_slot = (module * (np.pi / 2 + 2 * shifts) + backlash / 2)[:, None]
    if layout.process == "straight":
        gear_slot = mean_slot * distance / gear.mean_cone_distance
    elif layout.process == "face-hobbing":
        gear_slot = mean_slot + (pitch - pitch[1]) / 2
    elif layout.method == "straddle":
        gear_slot = mean_slot + pitch - pitch[1] - 2 * (gear_dedendum - gear.dedendum) * math.tan(pressure)
    else:
        gear_slot = mean_slot + 2 * (gear_dedendum - gear.dedendum) * math.tan(pressure)

    def curvature(member: MemberCones, spiral: Floats) -> Floats:
        reach = np.maximum(member.mean_cone_distance + along, 0.1 * member.mean_cone_distance)
        return np.asarray(np.cos(spiral) ** 2 / (reach * math.tan(min(member.pitch.angle, 1.57))))

    spirals = gear_spiral + cones.offset_angle, gear_spiral
    curvatures = [curvature(cones.pinion, spirals[0]), curvature(gear, gear_spiral)]
    if layout.formate:
        curvatures = [curvatures[0] + curvatures[1], curvatures[1] * 1e-6]
    addenda = gear_dedendum - cones.clearance, gear_addendum
    slots = pitch - gear_slot + backlash, gear_slot
    tops, roots, undercut, action = [], [], 0.0, 0.0
    for own, mate in ((0, 1), (1, 0)):
        radius, dedendum = 1 / curvatures[own], addenda[mate] + cones.clearance
        tip = radius + np.maximum(addenda[own], 0)
        tip_pressure = np.arccos(radius * math.cos(pressure) / tip)
        narrowing = np.tan(tip_pressure) - tip_pressure - math.tan(pressure) + pressure
        tops.append((tip * ((pitch - slots[own]) / radius - 2 * narrowing)).min(1))
        roots.append((slots[own] - 2 * dedendum * math.tan(pressure)).min(1))
        spread = np.cos(spirals[own]) ** 2
        limit = radius * spread * math.tan(pressure) ** 2 / (spread + math.tan(pressure) ** 2)
        undercut += max(0.0, float((dedendum - 0.15 * module - limit).max())) / module
        recess = tip[1] * math.sin(tip_pressure[1]) - radius[1] * math.sin(pressure)
        usable = math.sin(pressure) / curvatures[mate][1]
        action += min(recess, usable - 0.5 * max(0.0, recess - usable))
    profile_ratio = action / (np.pi * module * math.cos(pressure)) * math.cos(gear.spiral_angle) ** 2
    overlap_ratio = 0.7 * gear.face_width * math.sin(gear.spiral_angle) / (np.pi * module)
    return np.array(tops + roots), undercut, math.hypot(profile_ratio, overlap_ratio)


def _spiral_angles(tool: Cutter, cones: PairCones, distance: Floats) -> Floats:
    """The gear's spiral angle along its face: of the cutter's circle, or of its epicycloid (ISO 23509)."""
    gear, cutter, groups = cones.gear, tool.radius, tool.blade_groups
    if cutter == math.inf:
        return np.zeros_like(distance)
    lead = math.asin(cones.mean_normal_module * groups / (2 * cutter))
    mean = gear.mean_cone_distance
    radial = math.sqrt(mean**2 + cutter**2 - 2 * mean * cutter * math.sin(gear.spiral_angle - lead))
    base = radial / (1 + groups * math.sin(gear.pitch.angle) / gear.teeth)
    swing = np.arccos(np.clip((distance**2 + radial**2 - cutter**2) / (2 * distance * radial), -0.99, 0.99))
    return np.asarray(np.arctan2(distance - base * np.cos(swing), base * np.sin(swing)))
