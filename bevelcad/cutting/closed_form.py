"""Set-ups by Stadtfeld's vector triangle ("Gear Mathematics for Bevel & Hypoid Gears").

They are laid out in a member's pitch frame: the pitch apex at the origin, the mean point on +Z and the work on
the +Y side. They are exact for uniform depth without offset, for Formate hypoids of uniform depth and for
straight teeth; for the rest they cut the gear and give the pinion's fit its start.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.cutting.setup import CONCAVE, CONVEX, Setup, Setups

_X, _Y, _Z = np.eye(3)


@dataclass(frozen=True)
class Tooling:
    """What a process chooses. Lengths in mm."""

    cutter_radius: float | None  # None planes straight teeth
    blade_groups: int  # 0 unless hobbing
    edge_radius: float
    straddled: str | None  # the member whose blades straddle a tooth, in face milling
    formate: bool
    backlash: float
    thickness_shift: float
    length_crowning: float = 0.0  # by the hand formulas, on the gear
    profile_crowning: float = 0.0
    counterpart: bool = False  # a tapered pinion takes the gear's own generating gear, and so a tilted cutter
    untilted: bool = False  # a planing tool or a plunging cutter stands square to the cradle, and the work leans


def closed_form(cones: PairCones, tooling: Tooling, name: str) -> Setups:
    """The set-ups of the "pinion" or the "gear"."""
    member, is_gear = (cones.gear, True) if name == "gear" else (cones.pinion, False)
    module = cones.mean_normal_module
    widening = tooling.backlash / 4 + (1 if is_gear else -1) * tooling.thickness_shift * module
    half_working_depth = (cones.pinion.addendum + cones.gear.addendum) / 2
    setups = []
    for side in (CONCAVE, CONVEX):
        pressure_angle = cones.drive_pressure_angle if (side == CONCAVE) != is_gear else cones.coast_pressure_angle
        length_curvature = (
            is_gear * 8 * tooling.length_crowning * (math.cos(member.spiral_angle) / member.face_width) ** 2
        )
        if tooling.cutter_radius is None:
            setup = _planing(member, side, pressure_angle, math.pi * module / 4 + widening, tooling.edge_radius)
            setup = replace(_on_root_angle(setup, member) if tooling.untilted else setup, bow=length_curvature)
        else:
            half_slot = 0 if tooling.blade_groups else math.pi * module / (-4 if tooling.straddled == name else 4)
            setup = _rotary(cones, tooling, is_gear, side, pressure_angle, half_slot + widening, length_curvature)
        if is_gear:
            curvature = 2 * tooling.profile_crowning * (math.cos(pressure_angle) / half_working_depth) ** 2
            setup = replace(setup, blade_curvature=curvature)
            if tooling.formate:
                setup = replace(setup, generated=False, roll_ratio=1.0)
        setups.append(setup)
    return Setups(*setups)


def _root_normal(member: MemberCones) -> Floats:
    dedendum_angle = member.pitch.angle - member.root.angle
    return np.array([0.0, math.cos(dedendum_angle), -math.sin(dedendum_angle)])


def _root_depth(member: MemberCones) -> float:
    return float(member.root.locate(member.pitch.point(member.mean_cone_distance))[1])


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector))


def _turned(vector: Floats, hinge: Floats, angle: float) -> Floats:
    along = (vector @ hinge) * hinge
    return np.asarray(along + (vector - along) * math.cos(angle) + np.cross(hinge, vector) * math.sin(angle))


def _rotary(
    cones: PairCones,
    tooling: Tooling,
    is_gear: bool,
    side: int,
    pressure_angle: float,
    half_slot: float,
    length_curvature: float,
) -> Setup:
    assert tooling.cutter_radius is not None
    member = cones.gear if is_gear else cones.pinion
    hand, spiral = member.hand, member.spiral_angle
    offset = -hand * cones.mean_normal_module * tooling.blade_groups / 2
    normal_radius = math.sqrt(tooling.cutter_radius**2 - offset**2)

    across = np.array([-hand * math.cos(spiral), 0.0, math.sin(spiral)])
    axis = cradle_axis = _root_normal(member)
    radial = _unit(across - (across @ axis) * axis)
    blade_angle = math.asin((side * math.cos(pressure_angle) * across + math.sin(pressure_angle) * _Y) @ axis)
    arm = normal_radius * radial + offset * np.cross(axis, radial)
    if length_curvature:
        nominal = (cones.drive_pressure_angle + cones.coast_pressure_angle) / 2
        tilt = math.acos(np.clip(math.cos(nominal) - length_curvature * normal_radius, 0.5, 0.995)) - nominal
        hinge = _unit(np.cross(axis, arm))
        blade_angle += side * math.copysign(math.acos(min(1.0, float(radial @ _turned(radial, hinge, tilt)))), tilt)
        arm, axis = _turned(arm, hinge, tilt), _turned(axis, hinge, tilt)

    mean = member.mean_cone_distance * _Z
    cradle_point = np.zeros(3)
    if is_gear and tooling.formate and tooling.untilted:
        cradle_axis = axis
    if not is_gear:
        # The pinion is generated by the gear's crown gear, or by the Formate gear itself.
        generatrix = np.array([hand * math.sin(cones.offset_angle), 0.0, math.cos(cones.offset_angle)])
        cradle_point = mean - cones.gear.mean_cone_distance * generatrix
        if tooling.formate or tooling.counterpart:
            angle = (
                cones.gear.pitch.angle
                if tooling.formate
                else math.pi / 2 + cones.gear.pitch.angle - cones.gear.root.angle
            )
            cradle_axis = math.sin(angle) * _Y - math.cos(angle) * generatrix

    depth = _root_depth(member)
    blade = Setup(
        side=side,
        point_radius=normal_radius + side * (half_slot - depth * math.tan(blade_angle)),
        blade_angle=blade_angle,
        blade_depth=depth,
        edge_radius=tooling.edge_radius,
        blade_offset=offset,
        blade_phase=-hand * math.pi / tooling.blade_groups if tooling.blade_groups and side == CONVEX else 0.0,
        indexing=tooling.blade_groups / member.teeth,
        radial_distance=0.0,
        cradle_angle=0.0,
        root_angle=0.0,
        roll_ratio=1.0,
    )
    return _mounted(blade, member, mean - arm, axis, cradle_point, cradle_axis, across)


def _mounted(
    blade: Setup,
    member: MemberCones,
    centre: Floats,
    axis: Floats,
    cradle_point: Floats,
    cradle_axis: Floats,
    across: Floats,
) -> Setup:
    """The machine settings that hold a cutter at `centre` along `axis`, rolling about the given cradle axis."""
    work_axis = np.array([0.0, math.sin(member.pitch.angle), math.cos(member.pitch.angle)])
    sideways = np.cross(cradle_axis, work_axis)
    if abs(cradle_axis[0]) < 1e-12:  # also holds when the two axes coincide, as for a crown gear
        sideways = _X
    frame = np.array([_unit(sideways), cradle_axis, np.cross(_unit(sideways), cradle_axis)])
    root_angle = math.atan2(frame[1] @ work_axis, frame[2] @ work_axis)
    # The machine centre is the point of the cradle axis that is nearest to the work's axis.
    beyond_apex = float(frame[2] @ cradle_point)
    along_work = beyond_apex / math.cos(root_angle) if abs(beyond_apex) > 1e-9 else 0.0
    origin = cradle_point + cradle_axis * (cradle_axis @ (along_work * work_axis - cradle_point))

    x, y, z = frame @ (centre - origin)
    lean = frame @ axis
    tilt, cradle_angle = math.atan2(math.hypot(lean[0], lean[2]), lean[1]), math.atan2(x, z)
    mean = member.mean_cone_distance * _Z
    return replace(
        blade,
        radial_distance=math.hypot(x, z),
        cradle_angle=cradle_angle,
        sliding_base=float(y),
        tilt=tilt if tilt > 1e-12 else 0.0,
        swivel=math.remainder(math.atan2(lean[0], lean[2]) - cradle_angle, math.tau) if tilt > 1e-12 else 0.0,
        root_angle=root_angle,
        work_offset=float(-frame[0] @ origin),
        centre_to_crossing=member.pitch.apex - along_work,
        roll_ratio=float((np.cross(work_axis, mean) @ across) / (np.cross(cradle_axis, mean - cradle_point) @ across)),
    )


def _planing(member: MemberCones, side: int, pressure_angle: float, half_slot: float, edge_radius: float) -> Setup:
    """A flat crown-gear flank that meets the pitch plane in a line through the apex: octoid teeth."""
    towards_tooth = -side * member.hand * _X
    axis = _root_normal(member)
    normal = math.cos(pressure_angle) * towards_tooth + math.sin(pressure_angle) * _Y
    tilt = member.pitch.angle - member.root.angle
    facing = side * _turned(normal, _X, tilt)
    return Setup(
        side=side,
        point_radius=0.0,
        blade_angle=math.asin(normal @ axis),
        blade_depth=_root_depth(member),
        edge_radius=edge_radius,
        blade_phase=math.atan2(facing[0], facing[2]),
        radial_distance=member.mean_cone_distance,
        cradle_angle=float(towards_tooth[0]) * half_slot / member.mean_cone_distance,
        tilt=abs(tilt),
        swivel=math.pi if tilt > 0 else 0.0,
        root_angle=member.pitch.angle,
        roll_ratio=math.sin(member.pitch.angle),
        straight=True,
    )


def _on_root_angle(setup: Setup, member: MemberCones) -> Setup:
    """The same planing tool without tilt: the generating gear is flat at its tips, as on a two-tool generator."""
    dedendum_angle = member.pitch.angle - member.root.angle
    sin, cos = math.sin(dedendum_angle), math.cos(dedendum_angle)
    return replace(
        setup,
        radial_distance=setup.radial_distance * cos,
        sliding_base=-setup.radial_distance * sin,
        cradle_angle=setup.cradle_angle / cos,
        tilt=0.0,
        swivel=0.0,
        root_angle=member.root.angle,
        roll_ratio=setup.roll_ratio / cos,
    )


def mirrored(setup: Setup) -> Setup:
    """The set-up that cuts this flank's mirror image: the flank of the same name on a member of the other hand."""
    odd = ("cradle_angle", "swivel", "blade_phase", "blade_offset", "work_offset", "work_angle")
    values: dict[str, Any] = {name: 0.0 - getattr(setup, name) for name in (*odd, "second_order_roll", "helical_feed")}
    return replace(setup, **values)


def opposite(setup: Setup) -> Setup:
    """The planing set-up for the other flank of a symmetrical slot."""
    mirror = mirrored(setup)
    return replace(mirror, side=-setup.side, blade_phase=math.remainder(mirror.blade_phase + math.pi, math.tau))
