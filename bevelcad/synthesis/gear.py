"""The gear, which is cut first: its closed-form set-ups, with the root levelled and within the shop's means."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bevelcad.blank.cones import PairCones
from bevelcad.blank.contour import Contour
from bevelcad.cutting.closed_form import Tooling, closed_form
from bevelcad.cutting.feet import Feet
from bevelcad.cutting.grid import flank_grid
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.slot import cut_feet
from bevelcad.synthesis.fit import fit
from bevelcad.synthesis.free import FULL_MACHINE, Free, every_setting
from bevelcad.synthesis.level import NOTABLE_STRAY, aimed, stepped, trial_tilt
from bevelcad.synthesis.plan import Plan
from bevelcad.synthesis.probe import Target, first_looks

Cutter = Callable[[Setups], Member]

# The pinion follows whatever flank the gear has, so the gear need only keep near its pressure and spiral angles.
_GIVE = 40.0
_PLAIN = ("radial_distance", "cradle_angle", "sliding_base", "root_angle")
_SET_OVER = 0.1  # in mean normal modules: a slot that is this much too narrow gets a set-up for each flank


def cut_gear(cut: Cutter, cones: PairCones, contour: Contour, tooling: Tooling, plan: Plan, exact: bool) -> Member:
    """`exact` keeps the gear for which the closed-form pinion is conjugate."""
    gear = _levelled(cut, cones, contour, tooling, plan, exact, may_tilt=True) if plan.machine.tilt else None
    if gear is None or (plan.machine != FULL_MACHINE and gear.setups.concave.tilt > plan.machine.tilt):
        # A plunged gear can lean in the cutter's stead.
        crowning = tooling.length_crowning if tooling.formate else 0.0
        untilted = replace(tooling, untilted=True, length_crowning=crowning)
        gear = _levelled(cut, cones, contour, untilted, plan, exact, may_tilt=tooling.formate)
    return cut(_with_blades(gear, cones, plan)) if plan.gear_blades else gear


def _levelled(
    cut: Cutter, cones: PairCones, contour: Contour, tooling: Tooling, plan: Plan, exact: bool, may_tilt: bool
) -> Member:
    def feet(setups: Setups) -> Feet:
        found = cut_feet(setups, cones.gear, contour)
        return cut(setups).part.feet if found is None else Feet(found, cones.gear.root, contour)

    setups = closed_form(cones, tooling, "gear")
    if exact or abs((first := feet(setups)).stray) <= NOTABLE_STRAY * cones.mean_normal_module:
        return cut(setups)
    setups = aimed(cones, tooling, first, feet(trial_tilt(cones, tooling)) if may_tilt else None)
    return cut(stepped(setups, feet(setups), plan.level_tips or bool(plan.gear_blades)))


def _with_blades(gear: Member, cones: PairCones, plan: Plan) -> Setups:
    """The settings with which the shop's blades come nearest to `gear`."""
    member, module = cones.gear, cones.mean_normal_module
    starts = plan.gear_blades.in_place_of(list(gear.setups), member)
    targets = []
    for wall, setup in zip(gear.part.slot, gear.setups, strict=True):
        grid = flank_grid(gear.part, wall, cones.clearance, 7, 5)
        known = np.isfinite(grid.angle)
        lever = -(grid.radius * grid.normal[1])[known]
        target = Target(grid.section[known], grid.angle[known], lever, np.ones(len(lever)), give=_GIVE)
        targets.append(target._replace(angle=target.angle + first_looks([setup], [target], member)[0].lead))
    rolling = ("roll_ratio",) if starts[0].generated else ()
    tilting = ("tilt_along", "tilt_across") if starts[0].generated else ()
    free = [s for s in every_setting(starts, member, module, plan.machine) if s.name in _PLAIN + rolling + tilting]
    free += [Free("work_angle", (flank,), 10) for flank in (0, 1)]
    concave, convex = fit(starts, targets, free, member, module, greatest_tilt=plan.machine.tilt).setups
    apart = convex.work_angle - concave.work_angle
    too_narrow = -member.hand * apart * member.mean_radius * math.cos(member.spiral_angle)
    set_over = apart if too_narrow > _SET_OVER * module else 0.0
    return Setups(replace(concave, work_angle=0.0), replace(convex, work_angle=set_over))
