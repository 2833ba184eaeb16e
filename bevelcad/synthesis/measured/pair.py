"""A pair of which one member or both exist. For a measured gear alone, the pinion is made to suit."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from bevelcad.cutting.inspection import Inspection
from bevelcad.cutting.member import Member
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.measurement import Measurement
from bevelcad.synthesis import edges, refusals
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.candidates import first_candidate
from bevelcad.synthesis.cut import cut_member, cut_pair
from bevelcad.synthesis.finish import finish
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.measured.figures import inspection, notices
from bevelcad.synthesis.measured.guesses import Guesses, better_guesses, cones_follow_cutter, plain_gear
from bevelcad.synthesis.measured.part import likeness
from bevelcad.synthesis.measured.points import MEASURING, clouds_for, measurements, probe_of, screened
from bevelcad.synthesis.passes import with_level_tips
from bevelcad.synthesis.presets import spelled_out

_MOST_SHARPENINGS = 2
_HOLDING = Guesses({}, far=False)
_CHOSEN = ("process", "method", "taper", "spiral_angle", "cutter_radius", "blade_groups")
# In mean normal modules: a thickness that far from the design's hints at the probe. An open one may be anything.
_ODD_THICKNESS, _ODD_OPEN_THICKNESS = 0.08, 0.2


def with_measured(request: Request, synthesise: Callable[[Request], Gearset]) -> Gearset:
    """`synthesise` makes the pair of a request that has no measurements."""
    files = measurements(request)
    typed = request.changed(MEASURING)
    suited = list(files) == ["gear"] and request.settings is None
    guesses = _better_guesses(request, files["gear"], suited) if "gear" in files else _HOLDING
    nominal = designed = synthesise(typed.changed(guesses.better))
    if guesses.better:
        with suppress(DesignError):  # a guess need not be one that can be cut
            designed = _with_plain_gear(typed, nominal) if guesses.far else synthesise(typed)

    members: dict[str, Member] = {member.name: member for member in nominal.members}
    inspections = []
    found_notices: list[Notice] = []
    for name, measurement in files.items():
        clouds = clouds_for(request, measurement, nominal.cones, members[name])
        found = likeness(clouds, members[name], nominal.cones, probe_of(request, measurement))
        inspections.append(inspection(found, getattr(designed, name), designed.cones.clearance, request.grid))
        found_notices += notices(found, nominal.cones)
        if measurement.deviations is None:
            found_notices += _probe_notices(request, found.member, members[name], nominal)
        members[name] = found.member
    pair = Gearset(nominal.request, nominal.design, nominal.cones, members["pinion"], members["gear"], nominal.notices)
    _refuse_unsound(pair, list(files))
    if suited:
        pair = _with_new_pinion(nominal, members["gear"])
    return _recorded(pair, request, tuple(inspections), tuple(found_notices))


def _better_guesses(request: Request, measurement: Measurement, suited: bool) -> Guesses:
    """A table of deviations and a setting sheet both say that the design is known."""
    if measurement.deviations is not None or request.settings is not None:
        return _HOLDING
    guessed = spelled_out(request)
    candidate = first_candidate(guessed)
    if cones_follow_cutter(guessed, candidate):
        if not suited:
            return _HOLDING
        kind = "A hypoid gear's" if request.offset else "With a duplex taper, the gear's"
        raise DesignError(
            "gear.root_angle" if request.gives("gear.face_angle") else "gear.face_angle",
            f"{kind} cones follow from its cutter, which for a measured gear is only a guess.",
            "Measure the angles from its axis to its tips and roots, and give gear.face_angle and gear.root_angle.",
        )
    mounting = bodies(guessed, candidate.cones)[1].mounting_distance
    clouds = screened(measurement, candidate.cones, "gear", plain_gear(candidate), mounting, request.probe_radius)
    return better_guesses(guessed, candidate, clouds)


def _with_plain_gear(typed: Request, nominal: Gearset) -> Gearset:
    """For its deviations alone, the gear of a wrong guess needs no pinion."""
    request = spelled_out(typed)
    candidate = first_candidate(request)
    body = bodies(request, candidate.cones)[1]
    return replace(nominal, gear=cut_member(request, "gear", candidate.cones.gear, body, plain_gear(candidate)))


def _thickening(member: Member, nominal: Member, module: float) -> float:
    """How much thicker a member's tooth is than the nominal one, in the pitch plane."""
    return (nominal.part.slot.width - member.part.slot.width) / member.part.slot.pitch * math.pi * module


def _probe_notices(request: Request, member: Member, designed: Member, nominal: Gearset) -> Iterator[Notice]:
    module, probe = nominal.cones.mean_normal_module, request.probe_radius
    thicker = _thickening(member, designed, module) * math.cos(math.radians(request.pressure_angle))
    known = member.name == "pinion" or request.gives("thickness_shift") or request.gives("settings")
    if (-thicker if probe else thicker) > (_ODD_THICKNESS if known else _ODD_OPEN_THICKNESS) * module:
        yield Notice(
            "measured-thickness",
            f"The measured {member.name}'s teeth are {abs(thicker):.2f} mm {'thinner' if probe else 'thicker'} than "
            "the design's. "
            + (
                "If the measuring machine has taken off the probe's radius already, leave probe_radius out."
                if probe
                else "If the points are a probe's centres, give probe_radius, which would be about "
                f"{thicker / 2:.2f} mm."
            ),
        )


def _refuse_unsound(pair: Gearset, measured: list[str]) -> None:
    """Only the measured members can be at fault."""
    if not pair.sound:
        name = MEMBERS[int(pair.lands.argmin()) % 2]
        raise DesignError(
            f"{name if name in measured else measured[0]}.measured",
            f"The measured flanks do not suit the design's blank. {refusals.unsound(pair.lands)}",
            "Give probe_radius if, and only if, the points are a probe's centres; check process, addenda and z.",
        )


def _with_new_pinion(nominal: Gearset, gear: Member) -> Gearset:
    design, module = nominal.design, nominal.cones.mean_normal_module
    shift = (design.thickness_shift or 0.0) - _thickening(gear, nominal.gear, module) / (2 * module)
    kept = {key: design.value(key) for key in (*_CHOSEN, "depth_factor", "profile_shift")}
    request = nominal.request.changed(kept | {"thickness_shift": round(shift, 4), "crowning_method": "fit"})
    try:
        candidate = replace(first_candidate(request), cones=nominal.cones)
        pair = cut_pair(request, candidate, gear=gear)
        for _ in range(0 if request.edge_radius else _MOST_SHARPENINGS):
            # The measured tooth may leave the pinion a narrower slot than was estimated, or strike its fillet.
            sharper = edges.rounded(0.75 * candidate.edge_radius) if edges.struck(pair, 0) else candidate.edge_radius
            if (radius := min(sharper, edges.narrowed_radius(pair, 0))) >= candidate.edge_radius:
                break
            candidate = replace(candidate, edge_radius=radius)
            pair = cut_pair(request, candidate, gear=gear)
    except refusals.UncuttableError as error:
        cause = error.cause
    else:
        if pair.sound:
            return with_level_tips(finish(request, candidate, pair, gear))
        cause = refusals.unsound(pair.lands)
    raise DesignError(
        "gear.measured",
        f"No pinion was found for the measured gear. {cause}",
        "Check process, taper, offset, probe_radius and the addenda. Five-cut face milling has the most freedom.",
    )


def _recorded(
    pair: Gearset, request: Request, inspections: tuple[Inspection, ...], found: tuple[Notice, ...]
) -> Gearset:
    keys = {key: request.value(key) for key in MEASURING}
    pair = replace(pair, request=pair.request.changed(keys), design=pair.design.changed(keys))
    return replace(pair, notices=pair.notices + found, inspections=inspections, rolled=pair.meshing)
