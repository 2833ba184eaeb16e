"""Basic machine settings: the cradle machine with the zeros and signs of shops and papers.

They follow Litvin and Fuentes, "Gear Geometry and Applied Theory", 2nd edition, chapters 21 and 22. The figures cut
a left-hand member; a right-hand one is its mirror image. They place the cutter by its tip plane, where a `Setup`
places it by its reference plane.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES, Setup
from bevelcad.sheet.write import Cell, in_units

BASIC_FORMAT = 1
COLUMNS = ("member", "flank", "setting", "value", "unit")


class Setting(NamedTuple):
    label: str
    unit: str
    of_blade: bool = False
    needed: bool = False  # the others are 0 if absent


BASIC = {
    "point_radius": Setting("Point radius", "mm", of_blade=True, needed=True),
    "blade_angle": Setting("Blade angle", "deg", of_blade=True, needed=True),
    "edge_radius": Setting("Edge radius", "mm", of_blade=True, needed=True),
    "profile_radius": Setting("Profile radius (0 is straight)", "mm", of_blade=True),
    "profile_height": Setting("Tip to where that arc touches the edge", "mm", of_blade=True),
    "blade_groups": Setting("Blade groups", ""),
    "blade_offset": Setting("Blade offset", "mm", of_blade=True),
    "radial_setting": Setting("Radial setting", "mm", needed=True),
    "cradle_angle": Setting("Basic cradle angle", "deg", needed=True),
    "tilt": Setting("Tilt", "deg"),
    "swivel": Setting("Swivel", "deg"),
    "blank_offset": Setting("Blank offset", "mm"),
    "sliding_base": Setting("Sliding base", "mm"),
    "machine_center_to_back": Setting("Machine centre to back (increment)", "mm"),
    "machine_root_angle": Setting("Machine root angle", "deg", needed=True),
    "ratio_of_roll": Setting("Ratio of roll (0 is Formate)", "", needed=True),
    "modified_roll_2c": Setting("Modified roll 2C", "1/rad"),
    "modified_roll_6d": Setting("Modified roll 6D", "1/rad2"),
    "helical_motion": Setting("Helical motion", "mm/rad"),
    "work_angle": Setting("Work angle", "deg"),
}
ROLLING = ("modified_roll_2c", "modified_roll_6d", "helical_motion")
_HOBBING = ("blade_groups", "blade_offset")


def to_basic(setup: Setup, cones: MemberCones) -> dict[str, float]:
    """The settings that apply to a rotating cutter's set-up, in mm and degrees."""
    hand = cones.hand
    centre = setup.radial_distance + cmath.rect(setup.blade_depth * math.sin(setup.tilt), setup.swivel)
    aside = cmath.phase(centre)
    values = {
        "point_radius": setup.point_radius,
        "blade_angle": math.degrees(setup.blade_angle),
        "edge_radius": setup.edge_radius,
        "profile_radius": 1 / setup.blade_curvature if setup.blade_curvature else 0.0,
        "profile_height": setup.blade_depth,
        "blade_groups": round(setup.indexing * cones.teeth),
        "blade_offset": -hand * setup.blade_offset,
        "radial_setting": abs(centre),
        "cradle_angle": math.degrees(hand * (setup.cradle_angle + aside)),
        "tilt": math.degrees(setup.tilt),
        "swivel": math.remainder(-hand * math.degrees(setup.swivel - aside) - 90, 360) if setup.tilt else 0.0,
        "blank_offset": hand * setup.work_offset,
        "sliding_base": -setup.sliding_base - setup.blade_depth * math.cos(setup.tilt),
        "machine_center_to_back": setup.centre_to_crossing,
        "machine_root_angle": math.degrees(setup.root_angle),
        "ratio_of_roll": 1 / setup.roll_ratio if setup.generated else 0.0,
        "modified_roll_2c": -2 * hand * setup.second_order_roll,
        "modified_roll_6d": 6 * setup.third_order_roll,
        "helical_motion": hand * setup.helical_feed,
        "work_angle": -hand * math.degrees(setup.work_angle + (setup.blade_phase - aside) * setup.indexing),
    }
    idle = (() if setup.generated else ROLLING) + (() if setup.indexing or setup.blade_offset else _HOBBING)
    return {name: value for name, value in values.items() if name not in idle}


def from_basic(values: Mapping[str, float], side: int, cones: MemberCones, depth: float) -> Setup:
    """The set-up with its reference plane `depth` behind the tip. The flank does not depend on that choice."""
    hand, generated = cones.hand, values["ratio_of_roll"] != 0
    tilt, swivel = math.radians(values["tilt"]), -hand * math.radians(90 + values["swivel"])
    centre = values["radial_setting"] - cmath.rect(depth * math.sin(tilt), swivel)
    aside = cmath.phase(centre)
    angle, point_radius = math.radians(values["blade_angle"]), values["point_radius"]
    if radius := values["profile_radius"]:
        height, touching = values["profile_height"], angle
        angle = math.asin(math.sin(touching) + (depth - height) / radius)
        rise = (depth - height) * math.tan((angle + touching) / 2)  # of the arc's chord
        point_radius += side * (height * math.tan(touching) + rise - depth * math.tan(angle))
    return Setup(
        side=side,
        point_radius=point_radius,
        blade_angle=angle,
        blade_depth=depth,
        edge_radius=values["edge_radius"],
        radial_distance=abs(centre),
        cradle_angle=hand * math.radians(values["cradle_angle"]) + aside,
        root_angle=math.radians(values["machine_root_angle"]),
        roll_ratio=1 / values["ratio_of_roll"] if generated else 1.0,
        blade_offset=-hand * values["blade_offset"],
        blade_phase=-aside if values["blade_groups"] else 0.0,
        blade_curvature=1 / radius if radius else 0.0,
        tilt=tilt,
        swivel=math.remainder(swivel - aside, math.tau) if tilt else 0.0,
        sliding_base=-values["sliding_base"] - depth * math.cos(tilt),
        work_offset=hand * values["blank_offset"],
        centre_to_crossing=values["machine_center_to_back"],
        work_angle=-hand * math.radians(values["work_angle"]),
        indexing=values["blade_groups"] / cones.teeth,
        second_order_roll=-hand * values["modified_roll_2c"] / 2 * generated,
        third_order_roll=values["modified_roll_6d"] / 6 * generated,
        helical_feed=hand * values["helical_motion"] * generated,
        generated=generated,
    )


def basic_rows(members: Iterable[Member], units: str) -> Iterator[tuple[Cell, ...]]:
    """The rows of basic_settings.csv, in the design's units."""
    yield COLUMNS
    yield "pair", "", "format", BASIC_FORMAT, ""
    for member in members:
        yield member.name, "", "teeth", member.cones.teeth, ""
        yield member.name, "", "hand", member.cones.hand_name, ""
        for flank, setup in zip(SIDES, member.corrected or member.setups, strict=True):
            for name, value in to_basic(setup, member.cones).items():
                yield member.name, flank, name, *in_units(value, BASIC[name].unit, units)
