"""Cutting both members of a candidate."""

import math
from dataclasses import asdict, replace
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
from bevelcad.synthesis.fit import NoFitError
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.level import NOTABLE_STRAY, aimed, stepped, trial_tilt
from bevelcad.synthesis.pinion import fit_pinion
from bevelcad.synthesis.proportions import Proportions

_FLAT = math.radians(89.5)


def cut_pair(request: Request, candidate: Candidate) -> Gearset:
    layout, cones = candidate.layout, candidate.cones
    length, profile = request.length_crowning, request.profile_crowning
    by_formula, straight = request.crowning_method == "formula", layout.process == "straight"
    if by_formula:
        light = light_crowning(layout, cones)
        length, profile = light[0] if length is None else length, light[1] if profile is None else profile
    # A gear that is flat in the machine is its own crown gear: rolling it would change nothing.
    flat = (cones.gear.pitch if straight else cones.gear.root).angle > _FLAT
    tooling = Tooling(
        cutter_radius=None if straight else layout.cutter.radius,
        blade_groups=layout.cutter.blade_groups,
        edge_radius=candidate.edge_radius,
        straddled={"straddle": "gear", "five-cut": "pinion"}.get(layout.method or ""),
        formate=layout.formate or flat,
        backlash=layout.backlash,
        thickness_shift=candidate.proportions.thickness_shift,
        length_crowning=(length or 0.0) if by_formula else gear_share(layout, cones, length),
        profile_crowning=(profile or 0.0) if by_formula else 0.0,
    )
    pinion_body, gear_body = bodies(request, cones)
    cut_gear = partial(cut_member, request, "gear", cones.gear, gear_body)
    gear = cut_gear(closed_form(cones, tooling, "gear"))
    if by_formula:
        pinion = cut_member(request, "pinion", cones.pinion, pinion_body, closed_form(cones, tooling, "pinion"))
        return _gearset(request, candidate, pinion, gear, length, profile)
    # An uncrowned pair keeps the gear for which the closed-form pinion is exact.
    crowned = (length, profile) != (0, 0)
    if crowned and abs(gear.part.root_stray) > NOTABLE_STRAY * cones.mean_normal_module:
        trial = cut_gear(trial_tilt(cones, tooling))
        gear = cut_gear(aimed(cones, tooling, gear.part, trial.part))
        gear = cut_gear(stepped(gear.setups, gear.part))
    try:
        fitted = fit_pinion(request, layout, cones, tooling, gear.part, pinion_body.contour)
    except OutOfReachError as error:
        raise refusals.out_of_reach(request, "pinion", cones.pinion, error.distance) from None
    except (NoFitError, NoContactError):
        raise refusals.no_fit() from None
    pinion = Member("pinion", pinion_body, fitted.setups, fitted.meshing.pinion, fitted.residuals)
    gearset = _gearset(request, candidate, pinion, gear, fitted.length_crowning, fitted.profile_crowning)
    return replace(gearset, rolled=fitted.meshing)


def _gearset(
    request: Request, candidate: Candidate, pinion: Member, gear: Member, length: float | None, profile: float | None
) -> Gearset:
    layout, cones = candidate.layout, candidate.cones
    design = record(request, layout, candidate.proportions, cones, (pinion.body, gear.body))
    cutting = {"edge_radius": candidate.edge_radius, "length_crowning": length, "profile_crowning": profile}
    return Gearset(request, design.changed(cutting), cones, pinion, gear, layout.pitch.warnings)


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
