"""Set-ups from basic machine settings, which often leave the teeth's thickness to the design."""

import math
from dataclasses import replace
from pathlib import Path

from bevelcad.blank.cones import PairCones
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.wall import turned
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Design, Request
from bevelcad.errors import Notice
from bevelcad.sheet.basic_read import read_basic
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.cut import cut_member
from bevelcad.synthesis.gearset import Gearset


def basic_setups(
    path: Path, request: Request, design: Design, cones: PairCones
) -> tuple[Setups, Setups, tuple[Notice, ...]]:
    """The pinion's and the gear's, and warnings about what was assumed."""
    basic = read_basic(path, cones)
    if not basic.open_thickness:
        return basic.pinion, basic.gear, basic.notices
    both = dict(zip(MEMBERS, bodies(request, cones), strict=True))

    def cut(name: str, setups: Setups) -> Member:
        return cut_member(request, name, getattr(cones, name), both[name], setups)

    members = {name: cut(name, getattr(basic, name)) for name in MEMBERS}
    module, backlash = cones.mean_normal_module, design.backlash or 0.0
    for name in basic.open_thickness:
        shift = (design.thickness_shift or 0.0) * (1 if name == "gear" else -1)
        slot = members[name].part.slot
        width = (module * (math.pi / 2 + 2 * shift) + backlash / 2) / (math.pi * module) * slot.pitch
        members[name] = cut(name, _widened(members[name], width - slot.width))
    # The pinion takes up the backlash if it can.
    last, rolled = (
        members[basic.open_thickness[0]],
        Gearset(request, design, cones, members["pinion"], members["gear"]).meshing,
    )
    members[last.name] = replace(
        last, setups=_widened(last, (backlash - rolled.backlash) / (math.pi * module) * last.part.slot.pitch)
    )
    gear = " The gear has the design's thickness." * (len(basic.open_thickness) > 1)
    notice = Notice(
        "sheet-assumed",
        f"No work_angle places the two flanks of the {' or the '.join(basic.open_thickness)} against each other, so "
        f"the {last.name} was given the thickness that leaves the design's backlash of {backlash:g} mm.{gear}",
    )
    return members["pinion"].setups, members["gear"].setups, (*basic.notices, notice)


def _widened(member: Member, angle: float) -> Setups:
    """With the slot wider by an angle. In hobbing the blade moves round the cutter, so that one pass stays one."""
    convex, turn = member.setups.convex, member.cones.hand * angle
    if convex.indexing:
        return replace(member.setups, convex=replace(convex, blade_phase=convex.blade_phase - turn / convex.indexing))
    return replace(member.setups, convex=turned(convex, turn))
