"""What is open to change once the blank is chosen, and the cure for each thing that a cut may show."""

from dataclasses import replace
from typing import NamedTuple

from bevelcad.contact.leeway import leeway
from bevelcad.cutting.member import Member
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.synthesis import edges
from bevelcad.synthesis.candidates import Candidate
from bevelcad.synthesis.cut import FittedGearset
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.holding import holding, holds, too_noisy
from bevelcad.synthesis.judge import Faults, judge, rough, strike
from bevelcad.synthesis.plan import Plan, blades_of
from bevelcad.synthesis.shortfalls import POOR_FIT, assembly_tolerance
from bevelcad.synthesis.tooth_warnings import tooth_warnings

_ROUGH_PLANING = 6e-4  # in mean normal modules: a residual that spoils the prediction of the crowning


class Rank(NamedTuple):
    """The worst first, so that tuples compare as pairs rank."""

    failed: bool  # unsound, or too noisy
    faults: Faults
    flaws: int  # that would be warned of
    loose: bool  # it does not hold the assembly tolerance


class Stage:
    """The second stage for one request, from the pair that the search chose."""

    def __init__(
        self, request: Request, candidate: Candidate, first: FittedGearset, gear: Member | None, twins: bool
    ) -> None:
        self.request, self.candidate, self.first, self.gear = request, candidate, first, gear
        self.layout, self.tolerance = candidate.layout, assembly_tolerance(first)
        self.crowned = (request.length_crowning, request.profile_crowning) != (0, 0)
        given = [bool(request.edge_radius or getattr(request, name).edge_radius) for name in MEMBERS]
        self.open_radii = [not any(given)] * 2 if twins else [not given[0], not given[1] and gear is None]
        self.gear_may_move = self.crowned and self.layout.one_setup and gear is None and not blades_of(request.gear)

    def rank(self, pair: Gearset, tolerance: float) -> Rank:
        loose = not holds(pair.meshing, tolerance)
        failed = not pair.sound or too_noisy(pair.meshing, self.first.meshing)
        return Rank(
            failed, judge(pair), rough(pair) + (strike(pair) > 2) + len(_spoilt(pair, self.first)) + loose, loose
        )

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

    def opening(self, plan: Plan, tolerance: float) -> Plan:
        """All that the search's pair already shows to be needed."""
        plan = replace(
            self._with_radii(self.settled(plan), [edges.suited_radius(self.first, index) for index in (0, 1)]),
            level_tips=self.crowned and self.layout.method == "completing",
            joint=self.gear_may_move and rough(self.first) > 0,
        )
        return (
            plan if not tolerance or holds(self.first.meshing, tolerance) else self.holding(self.first, plan, tolerance)
        )

    def holding(self, pair: FittedGearset, plan: Plan, tolerance: float) -> Plan:
        return holding(self.request, self.layout, pair, plan, tolerance) if self.crowned else plan

    def other_way(self, plan: Plan, pair: Gearset, before: Gearset, aim: float) -> Plan | None:
        """The same crowning by other means, where this cut says too little about it."""
        if self.gear_may_move and rough(pair) > 0 and not plan.joint:
            return replace(plan, joint=True)
        if plan.low_fillet and (_spoilt(pair, self.first) or least_leeway(pair) < min(aim, 0.7 * least_leeway(before))):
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


def least_leeway(pair: Gearset) -> float:
    """The least error of a mounting distance or the offset at which an edge is predicted to carry."""
    return float(leeway(pair.meshing)[:, :3].min())


def _spoilt(pair: Gearset, first: Gearset) -> set[str]:
    """The pinion's undercut or thin tip, where the search's pair had none."""
    if pair is first:
        return set()
    now, before = (
        {notice.code for notice in tooth_warnings(each.pinion, each.cones.mean_normal_module)} for each in (pair, first)
    )
    return (now - before) & {"undercut", "thin-top-land"}
