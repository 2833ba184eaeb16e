"""Cutting both members of a candidate."""

import math
from dataclasses import asdict, dataclass, replace
from functools import partial

from bevelcad.blank.body import Body
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.contact.side import NoContactError
from bevelcad.cutting.closed_form import Tooling, closed_form
from bevelcad.cutting.member import Member
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.wall import OutOfReachError
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Design, Request
from bevelcad.synthesis import refusals
from bevelcad.synthesis.bodies import bodies, body_choices
from bevelcad.synthesis.candidates import Candidate
from bevelcad.synthesis.crowning import gear_share, light_crowning
from bevelcad.synthesis.free import FULL_MACHINE
from bevelcad.synthesis.gear import cut_gear
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.pinion import fit_pinion, suited_gear, twin_of
from bevelcad.synthesis.plan import Plan
from bevelcad.synthesis.probe import NoFitError
from bevelcad.synthesis.proportions import Proportions
from bevelcad.synthesis.target import EaseOff

_FLAT = math.radians(89.5)


@dataclass(frozen=True, kw_only=True)
class FittedGearset(Gearset):
    aims: tuple[EaseOff, EaseOff]  # the ease-off that the drive and the coast side were fitted to


def first_plan(request: Request, candidate: Candidate) -> Plan:
    """The cut that the search judges. It knows nothing of the shop, so the same keys always give the same blank."""
    radius = candidate.edge_radius
    # A radius that is given for both must not close the slot of a member which has a smaller one of its own.
    own = [request.edge_radius and getattr(request, name).edge_radius for name in MEMBERS]
    pinion, gear = (min(radius, each or radius) for each in own)
    return Plan((pinion, gear), request.length_crowning, request.profile_crowning)


def cut_pair(request: Request, candidate: Candidate, plan: Plan | None = None, gear: Member | None = None) -> Gearset:
    """By the first plan, unless another is given. A `gear` is taken as it is.

    No cut starts from an earlier one, which would be quicker: the chosen keys, typed again, must give the same flanks.
    """
    layout, cones, plan = candidate.layout, candidate.cones, plan or first_plan(request, candidate)
    tooling = _tooling(request, candidate, plan)
    pinion_tooling = replace(tooling, edge_radius=plan.edge_radii[0])
    pinion_body, gear_body = bodies(request, cones)
    cut_as_gear = partial(cut_member, request, "gear", cones.gear, gear_body)
    if request.crowning_method == "formula":
        plan = _by_formula(candidate, plan)
        square = plan.machine.tilt < FULL_MACHINE.tilt and tooling.formate
        gear = gear or cut_as_gear(closed_form(cones, replace(tooling, untilted=square), "gear"))
        setups = twin_of(gear.setups) if plan.twins else closed_form(cones, pinion_tooling, "pinion")
        pinion = cut_member(request, "pinion", cones.pinion, pinion_body, setups)
        design = _design(request, candidate, plan, pinion, gear)
        return Gearset(request, design, cones, pinion, gear, layout.pitch.warnings)
    try:
        if plan.twins:
            # Octoid teeth are conjugate to themselves, so both twins are shaped to them.
            gear = cut_as_gear(closed_form(cones, tooling, "gear"))
        exact = (plan.length_crowning, plan.profile_crowning) == (0, 0)
        gear = gear or cut_gear(cut_as_gear, cones, gear_body.contour, tooling, plan, exact)
        if plan.joint:
            gear = cut_as_gear(suited_gear(request, layout, cones, pinion_tooling, gear, plan))
        fitted = fit_pinion(request, layout, cones, pinion_tooling, gear.part, pinion_body.contour, plan)
    except OutOfReachError as error:
        raise refusals.out_of_reach(request, "pinion", cones.pinion, error.distance) from None
    except (NoFitError, NoContactError):
        raise refusals.no_fit() from None
    pinion = Member("pinion", pinion_body, fitted.setups, fitted.meshing.pinion, fitted.residuals)
    if plan.twins:
        gear = replace(gear, setups=twin_of(fitted.setups), part=fitted.meshing.gear)
    crowning = {key: getattr(fitted, key) for key in ("length_crowning", "profile_crowning", "contact_shift")}
    design = _design(request, candidate, replace(plan, **crowning), pinion, gear)
    return FittedGearset(request, design, cones, pinion, gear, layout.pitch.warnings, fitted.meshing, aims=fitted.aims)


def same_gear(request: Request, candidate: Candidate, *plans: Plan) -> bool:
    """Whether these plans cut the gear alike."""
    ways = {(_tooling(request, candidate, plan), plan.machine, plan.gear_blades, plan.level_tips) for plan in plans}
    return len(ways) == 1 and not any(plan.joint for plan in plans)


def _by_formula(candidate: Candidate, plan: Plan) -> Plan:
    length, profile = light_crowning(candidate.layout, candidate.cones)
    return replace(
        plan,
        length_crowning=length if plan.length_crowning is None else plan.length_crowning,
        profile_crowning=profile if plan.profile_crowning is None else plan.profile_crowning,
    )


def _tooling(request: Request, candidate: Candidate, plan: Plan) -> Tooling:
    """The gear's."""
    layout, cones = candidate.layout, candidate.cones
    straight = layout.process == "straight"
    if request.crowning_method == "formula":
        plan, share = _by_formula(candidate, plan), 0.5 if plan.twins else 1.0
        length, profile = share * (plan.length_crowning or 0.0), share * (plan.profile_crowning or 0.0)
    else:
        length, profile = gear_share(layout, cones, plan.length_crowning), 0.0
    # A gear that is flat in the machine is its own crown gear: rolling it would change nothing.
    flat = (cones.gear.pitch if straight else cones.gear.root).angle > _FLAT
    return Tooling(
        cutter_radius=None if straight else layout.cutter.radius,
        blade_groups=layout.cutter.blade_groups,
        edge_radius=plan.edge_radii[1],
        straddled={"straddle": "gear", "five-cut": "pinion"}.get(layout.method or ""),
        formate=layout.formate or flat,
        backlash=layout.backlash,
        thickness_shift=candidate.proportions.thickness_shift,
        length_crowning=length,
        profile_crowning=profile,
    )


def _design(request: Request, candidate: Candidate, plan: Plan, pinion: Member, gear: Member) -> Design:
    design = record(request, candidate.layout, candidate.proportions, candidate.cones, (pinion.body, gear.body))
    crowning = {key: getattr(plan, key) for key in ("length_crowning", "profile_crowning", "contact_shift")}
    return design.changed(crowning | edge_radii(request, pinion, gear))


def edge_radii(request: Request, *members: Member) -> dict[str, float]:
    """By their keys. The pair's is the smaller, unless it is given."""
    radii = {f"{member.name}.edge_radius": min(setup.edge_radius for setup in member.setups) for member in members}
    return radii | {"edge_radius": request.edge_radius or min(radii.values())}


def record(
    request: Request, layout: Layout, proportions: Proportions, cones: PairCones, both: tuple[Body, Body]
) -> Design:
    """The request with what was chosen for the blanks."""
    chosen = {**layout.choices, "clearance": cones.clearance}
    for name, body in zip(MEMBERS, both, strict=True):
        chosen |= {f"{name}.addendum": getattr(cones, name).addendum, **body_choices(name, body)}
    # Given addenda overrule a given depth factor and profile shift.
    return Design.of(request, chosen).changed(asdict(proportions))


def cut_member(request: Request, name: str, cones: MemberCones, body: Body, setups: Setups) -> Member:
    try:
        return Member(name, body, setups, Part(body.contour, cut_slot(setups, cones, body.contour)))
    except OutOfReachError as error:
        raise refusals.out_of_reach(request, name, cones, error.distance) from None
