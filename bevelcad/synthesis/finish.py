"""The second stage: on the blank that the search chose, settle edge radii, machine, blades and crowning.

The search keeps to rules that never change, so that a blank which someone has turned stays. This stage may improve.
"""

from dataclasses import replace

from bevelcad.contact.leeway import leeway
from bevelcad.cutting.member import Member
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis import edges, shop
from bevelcad.synthesis.candidates import Candidate
from bevelcad.synthesis.cut import FittedGearset, cut_pair, first_plan, same_gear
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.holding import holding, holds, too_noisy
from bevelcad.synthesis.judge import Faults, judge, rough, strike
from bevelcad.synthesis.plan import Plan, blades_of, machine_of
from bevelcad.synthesis.refusals import UncuttableError
from bevelcad.synthesis.shortfalls import assembly_tolerance
from bevelcad.synthesis.tooth_warnings import tooth_warnings

_MOST_CUTS = 5
_ROUGH_PLANING = 6e-4  # in mean normal modules: a residual that spoils the prediction of the crowning


def finish(request: Request, candidate: Candidate, first: Gearset, gear: Member | None = None) -> Gearset:
    """`first` is `candidate` as `cut_pair` cuts it. A `gear` that exists already is taken as it is."""
    plan = _obliged(request, candidate, gear)
    try:
        pair = _finished(request, candidate, first, plan, gear)
    except UncuttableError as error:
        raise shop.refusal(request, candidate, first, plan, error.cause) from None
    if not pair.sound:
        raise shop.unsound(request, candidate, first, plan, pair)
    design = pair.design.changed({"assembly_tolerance": assembly_tolerance(pair)})
    return replace(pair, design=design, notices=pair.notices + shop.notices(request, candidate, first, plan, pair))


def _obliged(request: Request, candidate: Candidate, gear: Member | None) -> Plan:
    """What the request lays down that the search does not look at."""
    plan, layout = first_plan(request, candidate), candidate.layout
    twins = layout.identical and layout.process == "straight" and gear is None
    radii = [getattr(request, name).edge_radius or request.edge_radius for name in MEMBERS]
    if twins:
        radii = [request.pinion.edge_radius or radii[1]] * 2
    return replace(
        plan,
        edge_radii=(radii[0] or plan.edge_radii[0], radii[1] or plan.edge_radii[1]),
        contact_shift=request.contact_shift,
        machine=machine_of(request),
        pinion_blades=blades_of(request.pinion),
        gear_blades=blades_of(request.gear),
        twins=twins,
    )


def _finished(request: Request, candidate: Candidate, first: Gearset, plan: Plan, gear: Member | None) -> Gearset:
    as_searched = plan == first_plan(request, candidate)
    if not isinstance(first, FittedGearset):
        # Set-ups by the hand formulas stay as a reader would work them out.
        return first if as_searched else shop.checked(request, cut_pair(request, candidate, plan, gear))

    tolerance = assembly_tolerance(first)
    given = [bool(request.edge_radius or getattr(request, name).edge_radius) for name in MEMBERS]
    free = [not any(given)] * 2 if plan.twins else [not given[0], not given[1] and gear is None]
    crowned = (request.length_crowning, request.profile_crowning) != (0, 0)
    plan = _settled(plan, first) if crowned else plan
    tried = [_settled(first_plan(request, candidate), first) if crowned else first_plan(request, candidate)]
    plan = _with_radii(plan, [edges.suited_radius(first, index) for index in (0, 1)], free)
    plan = replace(plan, level_tips=crowned and candidate.layout.method == "completing")

    def rank(pair: Gearset) -> tuple[bool, Faults, int, bool]:
        loose = not holds(pair.meshing, tolerance)
        return (
            not pair.sound or too_noisy(pair.meshing, first.meshing),
            judge(pair),
            rough(pair) + (strike(pair) > 2) + loose,
            loose,
        )

    one_setup = candidate.layout.process == "face-hobbing" or candidate.layout.method in ("straddle", "completing")
    gear_may_move = crowned and one_setup and gear is None and not plan.gear_blades

    best, last = (rank(first), first), first
    plan = replace(plan, joint=gear_may_move and rough(first) > 0)
    if best[0][-1] and crowned and tolerance:
        plan = holding(request, candidate.layout, first, plan, tolerance)
    found, aim = [best] if as_searched else [], tolerance
    while plan not in tried and len(tried) <= _MOST_CUTS:
        try:
            kept = gear or (last.gear if same_gear(request, candidate, tried[-1], plan) else None)
            pair = cut_pair(request, candidate, plan, kept)
        except DesignError:
            if found:
                break
            raise
        assert isinstance(pair, FittedGearset)
        tried.append(plan)
        found.append((rank(last := pair), pair))
        if gear_may_move and rough(pair) > 0 and not plan.joint:
            plan = replace(plan, joint=True)
            continue
        if plan.low_fillet and (_spoilt(pair, first) or _leeway(pair) < min(aim, 0.7 * _leeway(found[-2][1]))):
            # Lowering the fillet has cost more than a sharper blade would.
            radii = [edges.rounded(0.7 * plan.edge_radii[0]), plan.edge_radii[1]]
            plan = _with_radii(replace(plan, low_fillet=False), radii, free)
            continue
        if edges.struck(pair, 0) and crowned and not any(each.low_fillet for each in tried):
            # Settings are a better cure than a sharper blade, which weakens the root.
            plan = replace(plan, low_fillet=True)
        else:
            plan = _with_radii(plan, [_mended_radius(first, pair, index) for index in (0, 1)], free)
        noisy, faults, flaws, loose = found[-1][0]
        if as_searched and loose and pair.sound and aim and (noisy or flaws > best[0][2]):
            # So much crowning does harm and still does not hold, so settle for less.
            aim = min(aim, _leeway(pair)) / 2
            plan = holding(request, candidate.layout, first, plan, aim) if crowned else plan
        elif loose and crowned and (aim or faults.edge_contacts) and not holds(pair.meshing, aim):
            residual = max(pair.pinion.residuals or (0,)) / pair.cones.mean_normal_module
            if candidate.layout.process == "straight" and residual > _ROUGH_PLANING and not plan.regenerate:
                plan = replace(plan, regenerate=True)
            else:
                plan = holding(request, candidate.layout, pair, plan, aim)
    return min(reversed(found), key=lambda each: each[0])[1] if found else first


def _leeway(pair: Gearset) -> float:
    """The least error of a mounting distance or the offset at which an edge is predicted to carry."""
    return float(leeway(pair.meshing)[:, :3].min())


def _spoilt(pair: Gearset, first: Gearset) -> bool:
    """Whether the pinion has an undercut or a thin tip that the search's had not."""
    now, before = (
        {notice.code for notice in tooth_warnings(each.pinion, each.cones.mean_normal_module)} for each in (pair, first)
    )
    return bool((now - before) & {"undercut", "thin-top-land"})


def _settled(plan: Plan, pair: Gearset) -> Plan:
    """With the crowning that the pair was cut to."""
    design = pair.design
    return replace(
        plan,
        length_crowning=design.length_crowning,
        profile_crowning=design.profile_crowning,
        contact_shift=plan.contact_shift or ((0.0, 0.0) if plan.twins else design.contact_shift),
    )


def _with_radii(plan: Plan, radii: list[float], free: list[bool]) -> Plan:
    radii = [min(radii)] * 2 if plan.twins else radii
    pinion, gear = (new if is_free else old for new, old, is_free in zip(radii, plan.edge_radii, free, strict=True))
    return replace(plan, edge_radii=(pinion, gear))


def _mended_radius(first: Gearset, pair: Gearset, index: int) -> float:
    """Smaller again, if the slot has become too narrow for the radius or the mate's tip strikes its fillet."""
    radius, before = edges.narrowed_radius(pair, index), edges.radius_of(first.members[index])
    if edges.struck(pair, index) and not edges.struck(first, index):
        smaller = edges.rounded(0.8 * radius)
        return max(smaller, before) if radius > before else smaller
    return radius
