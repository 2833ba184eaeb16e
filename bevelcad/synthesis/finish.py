"""The second stage: on the blank that the search chose, settle edge radii, machine, blades and crowning.

The search keeps to rules that never change, so that a blank which someone has turned stays. This stage may improve.
"""

from dataclasses import replace
from typing import NamedTuple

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
from bevelcad.synthesis.shortfalls import POOR_FIT, assembly_tolerance
from bevelcad.synthesis.tooth_warnings import tooth_warnings

_MOST_CUTS, _MOST_FAILURES = 6, 2  # a cut that moves the gear too counts twice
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

    stage = _Stage(request, candidate, first, gear, plan.twins)
    tried, plan, aim = [stage.settled(first_plan(request, candidate))], stage.opening(plan), stage.tolerance
    found, last, spent = [(stage.first_rank, first)] if as_searched else [], first, 0
    while plan not in tried and (spent := spent + 1 + plan.joint) <= _MOST_CUTS:
        try:
            kept = gear or (last.gear if same_gear(request, candidate, tried[-1], plan) else None)
            pair = cut_pair(request, candidate, plan, kept)
        except DesignError:
            if found:
                break
            raise
        assert isinstance(pair, FittedGearset)
        tried.append(plan)
        found.append((rank := stage.rank(pair), pair))
        if as_searched and sum(each.failed for each, _ in found[1:]) > _MOST_FAILURES:
            break
        if (other := stage.other_way(plan, pair, last, aim)) is not None:
            plan, last = other, pair
            continue
        mended, last = stage.mended(plan, pair, may_lower=not any(each.low_fillet for each in tried)), pair
        harmed = rank.failed or _roughness(pair) > _roughness(first)
        if as_searched and rank.loose and pair.sound and aim and harmed and mended == plan:
            # So much crowning does harm that nothing cures, and still does not hold, so settle for less.
            aim = min(aim, _leeway(pair)) / 2
            plan = stage.holding(first, plan, aim)
        elif rank.loose and (aim or rank.faults.edge_contacts) and not holds(pair.meshing, aim):
            plan = stage.holding(pair, mended, aim)
        else:
            plan = mended
    if not found:
        return first
    best = min(rank for rank, _ in found)
    equals = [pair for rank, pair in reversed(found) if rank == best]
    return max(equals, key=_leeway) if best.loose and len(equals) > 1 else equals[0]


class _Rank(NamedTuple):
    """The worst first, so that tuples compare as pairs rank."""

    failed: bool  # unsound, or too noisy
    faults: Faults
    flaws: int  # that would be warned of
    loose: bool  # it does not hold the assembly tolerance


class _Stage:
    """What is open to change after the search, and the cure for each thing that a cut may show."""

    def __init__(
        self, request: Request, candidate: Candidate, first: FittedGearset, gear: Member | None, twins: bool
    ) -> None:
        self.request, self.layout, self.first = request, candidate.layout, first
        self.tolerance = assembly_tolerance(first)
        self.first_rank = self.rank(first)
        self.crowned = (request.length_crowning, request.profile_crowning) != (0, 0)
        given = [bool(request.edge_radius or getattr(request, name).edge_radius) for name in MEMBERS]
        self.open_radii = [not any(given)] * 2 if twins else [not given[0], not given[1] and gear is None]
        self.gear_may_move = self.crowned and self.layout.one_setup and gear is None and not blades_of(request.gear)

    def rank(self, pair: Gearset) -> _Rank:
        loose = not holds(pair.meshing, self.tolerance)
        failed = not pair.sound or too_noisy(pair.meshing, self.first.meshing)
        return _Rank(failed, judge(pair), _roughness(pair) + len(_spoilt(pair, self.first)) + loose, loose)

    def settled(self, plan: Plan) -> Plan:
        """With the crowning that the search's pair was cut to."""
        design = self.first.design
        shift = plan.contact_shift or ((0.0, 0.0) if plan.twins else design.contact_shift)
        length, profile = design.length_crowning, design.profile_crowning
        return (
            replace(plan, length_crowning=length, profile_crowning=profile, contact_shift=shift)
            if self.crowned
            else plan
        )

    def opening(self, plan: Plan) -> Plan:
        """All that the search's pair already shows to be needed."""
        plan = replace(
            self._with_radii(self.settled(plan), [edges.suited_radius(self.first, index) for index in (0, 1)]),
            level_tips=self.crowned and self.layout.method == "completing",
            joint=self.gear_may_move and rough(self.first) > 0,
        )
        return self.holding(self.first, plan, self.tolerance) if self.first_rank.loose and self.tolerance else plan

    def holding(self, pair: FittedGearset, plan: Plan, tolerance: float) -> Plan:
        return holding(self.request, self.layout, pair, plan, tolerance) if self.crowned else plan

    def other_way(self, plan: Plan, pair: Gearset, before: Gearset, aim: float) -> Plan | None:
        """The same crowning by other means, where this cut says too little about it."""
        if self.gear_may_move and rough(pair) > 0 and not plan.joint:
            return replace(plan, joint=True)
        if plan.low_fillet and (_spoilt(pair, self.first) or _leeway(pair) < min(aim, 0.7 * _leeway(before))):
            # Lowering the fillet has cost more than a sharper blade would.
            radii = [edges.rounded(0.7 * plan.edge_radii[0]), plan.edge_radii[1]]
            return self._with_radii(replace(plan, low_fillet=False), radii)
        residual = max(pair.pinion.residuals or (0,)) / pair.cones.mean_normal_module
        rough_planing = self.crowned and self.layout.process == "straight" and residual > _ROUGH_PLANING
        if rough_planing and not plan.regenerate and (residual > POOR_FIT or not holds(pair.meshing, aim)):
            return replace(plan, regenerate=True)
        return None

    def mended(self, plan: Plan, pair: Gearset, may_lower: bool) -> Plan:
        """With fillets that fit the slot and clear the mate's tip."""
        if edges.struck(pair, 0) and self.crowned and may_lower:
            # Settings are a better cure than a sharper blade, which weakens the root.
            return replace(plan, low_fillet=True)
        return self._with_radii(plan, [edges.mended_radius(self.first, pair, index) for index in (0, 1)])

    def _with_radii(self, plan: Plan, radii: list[float]) -> Plan:
        choices = zip([min(radii)] * 2 if plan.twins else radii, plan.edge_radii, self.open_radii, strict=True)
        pinion, gear = (new if is_open else old for new, old, is_open in choices)
        return replace(plan, edge_radii=(pinion, gear))


def _leeway(pair: Gearset) -> float:
    """The least error of a mounting distance or the offset at which an edge is predicted to carry."""
    return float(leeway(pair.meshing)[:, :3].min())


def _roughness(pair: Gearset) -> int:
    return rough(pair) + (strike(pair) > 2)


def _spoilt(pair: Gearset, first: Gearset) -> set[str]:
    """The pinion's undercut or thin tip, where the search's pair had none."""
    if pair is first:
        return set()
    now, before = (
        {notice.code for notice in tooth_warnings(each.pinion, each.cones.mean_normal_module)} for each in (pair, first)
    )
    return (now - before) & {"undercut", "thin-top-land"}
