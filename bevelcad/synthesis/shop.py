"""What to tell a user whose machine, blades or edge radius cannot give the pair."""

import math
from dataclasses import replace

from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setups
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError, Notice
from bevelcad.synthesis import edges, refusals
from bevelcad.synthesis.candidates import Candidate, Trial
from bevelcad.synthesis.cut import cut_member, cut_pair
from bevelcad.synthesis.free import FULL_MACHINE
from bevelcad.synthesis.gearset import LEAST_ROOT_LAND, Gearset
from bevelcad.synthesis.judge import judge, rough
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.pipeline import best_trial, outcomes_of
from bevelcad.synthesis.plan import Blades, Plan, given_blades, machine_of

_MOST_TRIES, _SMALLER = 8, 0.98
# In mean normal modules: how far given blades may move the tooth's thickness, if it is open and if it is given.
_OTHER_THICKNESS, _OTHER_THAN_GIVEN = 0.12, 0.03
_OTHER_PRESSURE = math.radians(2)


def check_shop(request: Request, layout: Layout) -> None:
    """Refuse keys that this way of cutting cannot honour."""
    for key in given_blades(request):
        if layout.process != "face-milling":
            cause = f"Only face-milling blades can be given, and this design's process is {layout.process}."
            raise DesignError(key, cause, f"Leave {key} out, or use process=face-milling.")
        if request.crowning_method == "formula":
            raise DesignError(key, "The formulas choose the blades themselves.", 'Use crowning_method = "fit".')
    if request.crowning_method == "formula" and any(request.contact_shift or ()):
        raise DesignError("contact_shift", "The formulas cannot move the contact.", 'Use crowning_method = "fit".')
    if layout.identical and layout.process == "straight":
        cause = "The two members of an identical straight mitre are one part."
        if len({request.pinion.edge_radius, request.gear.edge_radius} - {None}) > 1:
            raise DesignError("gear.edge_radius", cause, "Give both the same edge_radius.")
        if any(request.contact_shift or ()):
            raise DesignError("contact_shift", cause, "Leave it out: they touch on the pitch cone.")


def checked(request: Request, pair: Gearset) -> Gearset:
    """A pair that was cut by the formulas, if the machine can do what they ask."""
    machine, setups = machine_of(request), [setup for member in pair.members for setup in member.setups]
    tilt, remedy = max(setup.tilt for setup in setups), 'Use crowning_method = "fit".'
    if machine.tilt < min(tilt, FULL_MACHINE.tilt):
        raise DesignError("machine.tilt", f"The formulas tilt the cutter by {math.degrees(tilt):.1f}°.", remedy)
    if not machine.curved_blades and any(setup.blade_curvature for setup in setups):
        raise DesignError("curved_blades", "The formulas crown the profile with curved blades.", remedy)
    return pair


def refuse_edge_radius(request: Request, cause: str) -> None:
    """Raise, naming the largest radius that the search accepts, if it is `edge_radius` that leaves no sound pair."""
    if request.edge_radius is None:
        return
    try:
        chosen = best_trial(request.changed({"edge_radius": None})).gearset
    except DesignError:
        return
    if not chosen.sound:
        return
    # The search turns to other proportions for a large radius, and one of those may take a larger still.
    radius = min(request.edge_radius, 1.5 * _largest_for_both(chosen))
    least, largest = edges.radius_of(chosen.pinion), None
    for _ in range(_MOST_TRIES):
        trials = [each for each in outcomes_of(request.changed({"edge_radius": radius})) if isinstance(each, Trial)]
        if works := any(trial.gearset.sound for trial in trials):
            least = largest = radius
        room = max((_largest_for_both(trial.gearset) for trial in trials), default=(least + radius) / 2)
        if works and room * _SMALLER < radius:
            break
        radius = edges.rounded(max(room * (1 + _SMALLER) / 2 if works else min(room, _SMALLER * radius), least))
    raise DesignError("edge_radius", cause, f"Use edge_radius = {largest or least:g} mm or less, or leave that out.")


def _largest_for_both(pair: Gearset) -> float:
    return min(edges.largest_radius(pair, index) for index in (0, 1))


def _largest_for(request: Request, pair: Gearset, index: int, radius: float) -> float:
    """The radius at which a member's slot closes, by cutting it with one estimate after another."""
    member = pair.members[index]
    for _ in range(_MOST_TRIES):
        setups = Setups(*(replace(setup, edge_radius=radius) for setup in member.setups))
        try:
            recut = cut_member(request, member.name, member.cones, member.body, setups)
        except DesignError:
            break
        other = replace(pair, gear=recut) if index else replace(pair, pinion=recut)
        last, radius = radius, edges.largest_radius(other, index)
        if radius <= 0 or abs(radius - last) < (1 - _SMALLER) * last / 4:
            break
    return radius


def unsound(request: Request, candidate: Candidate, first: Gearset, plan: Plan, pair: Gearset) -> DesignError:
    return refusal(request, candidate, first, plan, refusals.unsound(pair.lands), pair)


def refusal(
    request: Request, candidate: Candidate, first: Gearset, plan: Plan, cause: str, pair: Gearset | None = None
) -> DesignError:
    """Why `plan` gives no sound pair, where the search's own cut `first` is one."""
    module, known = first.cones.mean_normal_module, pair or first
    for index, name in enumerate(MEMBERS):
        if not (request.gives(f"{name}.edge_radius") or request.edge_radius):
            continue
        largest = _largest_for(request, known, index, edges.largest_radius(first, index))
        if plan.edge_radii[index] > largest > LEAST_ROOT_LAND * module:
            key, largest = f"{name}.edge_radius", edges.rounded(_SMALLER * largest)
            return DesignError(key, cause, f"Use {key} = {largest:g} mm or less, or leave that out.")
    if keys := given_blades(request):
        return DesignError(keys[0], cause, _blades_that_do(request, candidate, first, plan) or "Leave the blades out.")
    lacks = {
        "contact_shift": any(request.contact_shift or ()),
        "machine.tilt": plan.machine.tilt < FULL_MACHINE.tilt,
        "machine.helical_feed": not request.machine.helical_feed,
        "machine.modified_roll": not request.machine.modified_roll,
        "curved_blades": not request.curved_blades,
    }
    key = next((key for key, lacking in lacks.items() if lacking), "identical" if plan.twins else "edge_radius")
    layout = candidate.layout
    freer = "" if layout.method == "five-cut" or layout.process == "straight" else "use five-cut face milling, or "
    return DesignError(key, cause, f"{freer}leave {key} out.".capitalize())


def notices(request: Request, candidate: Candidate, first: Gearset, plan: Plan, pair: Gearset) -> tuple[Notice, ...]:
    """Where given blades fall short: what they reach, and which blades would do."""
    if not given_blades(request):
        return ()
    reached, module = [], pair.cones.mean_normal_module
    thicker = pair.gear.chordal_thickness - first.gear.chordal_thickness
    if abs(thicker) > (_OTHER_THICKNESS if request.thickness_shift is None else _OTHER_THAN_GIVEN) * module:
        reached.append(f"the gear's teeth are {abs(thicker):.3f} mm too {'thick' if thicker > 0 else 'thin'}")
    steeper = max(abs(a - b) for a, b in zip(*map(_pressure_angles, (pair.gear, first.gear)), strict=True))
    if steeper > _OTHER_PRESSURE:
        reached.append(f"a pressure angle is {math.degrees(steeper):.1f}° off")
    if rough(pair) > rough(first) or judge(pair) > judge(first):
        sides = pair.meshing.drive, pair.meshing.coast
        errors = " and ".join(f"{side.transmission_error * 1e6:.0f}" for side in sides)
        reached.append(
            f"the pinion is {max(pair.pinion.residuals or (0,)) * 1e3:.1f} µm RMS from its target, with transmission "
            f"errors of {errors} µrad{' and edge contact' * any(side.edge_contact for side in sides)}"
        )
    remedy = _blades_that_do(request, candidate, first, plan) if reached else None
    return (Notice("blades-missed", f"With the given blades, {'; '.join(reached)}. {remedy}"),) if remedy else ()


def _pressure_angles(member: Member) -> list[float]:
    cones = member.cones
    normals = [wall.at(cones.pitch.point(cones.mean_cone_distance)[None]).normal for wall in member.part.slot]
    sin, cos = math.sin(cones.pitch.angle), math.cos(cones.pitch.angle)
    return [math.asin(float(radial[0] * cos - axial[0] * sin)) for radial, _, axial in normals]


def _blades_that_do(request: Request, candidate: Candidate, first: Gearset, plan: Plan) -> str | None:
    """The straight blades that a fit on this machine would choose, for the members whose blades are given."""
    straight = replace(plan.machine, curved_blades=False)
    try:
        pair = cut_pair(
            request,
            candidate,
            replace(plan, machine=straight, pinion_blades=Blades(), gear_blades=Blades(), level_tips=True),
        )
    except DesignError:
        pair = first
    words = []
    for member, blades in zip(pair.members, (plan.pinion_blades, plan.gear_blades), strict=True):
        if blades:
            radii = ", ".join(f'"{setup.point_radius:.3f} mm"' for setup in member.setups)
            angles = ", ".join(f"{math.degrees(setup.blade_angle):.2f}" for setup in member.setups)
            words += [f"{member.name}.point_radii = [{radii}]", f"{member.name}.blade_angles = [{angles}]"]
    return f"The blades that suit are {', '.join(words[:-1])} and {words[-1]}."
