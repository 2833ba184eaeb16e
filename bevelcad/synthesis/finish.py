"""The second stage: on the blank that the search chose, settle edge radii, machine, blades and crowning.

The search keeps to rules that never change, so that a blank which someone has turned stays. This stage may improve.
"""

from dataclasses import replace

from bevelcad.cutting.member import Member
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis import shop
from bevelcad.synthesis.candidates import Candidate
from bevelcad.synthesis.cures import Rank, Stage, least_leeway
from bevelcad.synthesis.cut import FittedGearset, cut_pair, first_plan, same_gear
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.holding import holds
from bevelcad.synthesis.judge import rough, strike
from bevelcad.synthesis.plan import Plan, blades_of, machine_of
from bevelcad.synthesis.refusals import UncuttableError
from bevelcad.synthesis.shortfalls import assembly_tolerance, drawn_tolerance

_MOST_CUTS, _MOST_FAILURES = 6, 2  # a cut that moves the gear too counts twice


_Ranked = tuple[Rank, Gearset]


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

    stage = Stage(request, candidate, first, gear, plan.twins)
    found: list[_Ranked] = [(stage.rank(first, stage.tolerance), first)] if as_searched else []
    found += _cuts(stage, plan, stage.tolerance, as_searched)
    usual = drawn_tolerance(first)
    if found and min(rank for rank, _ in found).loose and stage.tolerance > usual:
        # Asking for too much must give no less than asking for nothing.
        found = [(stage.rank(pair, usual), pair) for _, pair in found] + _cuts(stage, plan, usual, True)
        return _best(found, by_leeway=True)
    return _best(found) if found else first


def _best(found: list[_Ranked], by_leeway: bool = False) -> Gearset:
    best = min(rank for rank, _ in found)
    equals = [pair for rank, pair in reversed(found) if rank == best]
    return max(equals, key=least_leeway) if (best.loose or by_leeway) and len(equals) > 1 else equals[0]


def _cuts(stage: Stage, plan: Plan, tolerance: float, may_fail: bool) -> list[_Ranked]:
    """One cut after another, each with the cure for what the last one showed. `may_fail` if a pair is at hand."""
    request, candidate, first = stage.request, stage.candidate, stage.first
    plan = opening = stage.opening(plan, tolerance)
    tried, aim, last, spent = [stage.settled(first_plan(request, candidate))], tolerance, first, 0
    found: list[_Ranked] = []
    while plan not in tried and (spent := spent + 1 + plan.joint) <= _MOST_CUTS:
        try:
            kept = stage.gear or (last.gear if same_gear(request, candidate, tried[-1], plan) else None)
            pair = cut_pair(request, candidate, plan, kept)
        except DesignError:
            if found or may_fail:
                break
            raise
        assert isinstance(pair, FittedGearset)
        tried.append(plan)
        found.append((rank := stage.rank(pair, tolerance), pair))
        if may_fail and sum(each.failed for each, _ in found) > _MOST_FAILURES:
            break
        other, last = stage.other_way(plan, pair, last, aim), pair
        if other is not None:
            plan = other
            continue
        mended = stage.mended(plan, pair, may_lower=not any(each.low_fillet for each in tried))
        # A tip that strikes may still have a cure; a rough fit, after `other_way`, has none.
        harmed = rank.failed or rough(pair) > rough(first) or (mended == plan and strike(pair) > 2 >= strike(first))
        if may_fail and rank.loose and pair.sound and aim and harmed:
            # So much crowning does harm and still does not hold, so settle for less.
            aim = min(aim, least_leeway(pair)) / 2
            plan = stage.holding(first, replace(plan, joint=opening.joint, low_fillet=False), aim)
        elif rank.loose and (aim or rank.faults.edge_contacts) and not holds(pair.meshing, aim):
            plan = stage.holding(pair, mended, aim)
        else:
            plan = mended
    return found
