"""The least crowning with which no edge carries within the assembly tolerance, predicted from one rolled pair."""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.sizes import significant
from bevelcad.contact.gaps import Gaps
from bevelcad.contact.meshing import Meshing
from bevelcad.design.schema import Request
from bevelcad.synthesis.crowning import light_crowning
from bevelcad.synthesis.cut import FittedGearset
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.plan import Plan
from bevelcad.synthesis.target import EaseOff

GREATEST_ERROR = 0.005  # the transmission error that the crowning may cost, as a share of the gear's pitch
_MOST_LENGTH, _MOST_PROFILE = 0.08, 0.08  # in mean normal modules
_STEP = 1.15
# The prediction is good to a tenth. A crowning is chosen with a margin on top, so that its pair passes at once.
_CHECKED, _AIMED = 1.1, 1.17
_SHARES = (1.0, 0.7, 0.45, 0.2, 0.0)  # of the tolerance, to settle for
_MOVES = np.array([0, -0.012, 0.012, -0.03, 0.03, -0.06, 0.06, -0.1, 0.1, -0.15, 0.15])  # of the working depth


def holds(meshing: Meshing, tolerance: float) -> bool:
    """Whether the pair is predicted to be safely clear of its edges."""
    return all(gaps.holds(_CHECKED * tolerance) for gaps in meshing.gaps)


def too_noisy(meshing: Meshing, first: Meshing) -> bool:
    """Whether crowning has taken the transmission error past the cap. What the first pair had is no such case."""
    error, before = (max(each.drive.transmission_error, each.coast.transmission_error) for each in (meshing, first))
    return error > max(GREATEST_ERROR * meshing.gear.slot.pitch, _AIMED * before)


def holding(request: Request, layout: Layout, pair: FittedGearset, plan: Plan, tolerance: float) -> Plan:
    """`plan` with the open crowning that holds the tolerance, or as much of it as the limits allow."""
    cones, meshing, error = pair.cones, pair.meshing, request.transmission_error
    depth, before = cones.pinion.addendum + cones.gear.addendum, np.array(pair.design.contact_shift or (0.0, 0.0))
    may_move = request.contact_shift is None and not plan.twins
    allowed = [_MOVES, _MOVES] if may_move else list((np.array(plan.contact_shift or before) - before)[:, None] / depth)
    sides = [_Side(gaps.coarse, aim, own) for gaps, aim, own in zip(meshing.gaps, pair.aims, allowed, strict=True)]
    fine_sides = [_Side(*each) for each in zip(meshing.gaps, pair.aims, allowed, strict=True)]
    module, light = cones.mean_normal_module, light_crowning(layout, cones)
    # The pair at hand is known not to hold, and may be as it is because less would not even run aligned.
    first = pair.aims[0]
    lengths = _ladder(first.length, _MOST_LENGTH * module, request.length_crowning is None)
    profiles = _ladder(first.profile, _MOST_PROFILE * module, request.profile_crowning is None and error is None)
    choices = sorted(product(lengths, profiles), key=lambda choice: choice[0] / light[0] + choice[1] / light[1])
    greatest = max(GREATEST_ERROR / _AIMED * meshing.gear.slot.pitch, *(side.error for side in sides))

    def moves(length: float, profile: float, held: float) -> Floats | None:
        """A few of the points rule out most choices; all of them must pass the one that is taken."""
        likely = []
        for side in sides:
            own = profile if error is None else side.profile_for(length)
            likely.append((own, side.clear_moves(length, own, held, side.moves)))
            if not len(likely[-1][1]):
                return None
        found = []
        for side, (own, tried) in zip(fine_sides, likely, strict=True):
            move = next((move for move in tried[:, None] if len(side.clear_moves(length, own, held, move))), None)
            if move is None:
                return None
            found.append(move)
        return np.concatenate(found)

    @cache
    def quiet(length: float, profile: float) -> bool:
        errors = (side.gaps.transmission_error(side.change(length, profile)) for side in sides)
        return error is not None or max(errors) <= greatest

    for share, (length, profile) in product(_SHARES, choices):
        if quiet(length, profile) and (found := moves(length, profile, _AIMED * share * tolerance)) is not None:
            drive, coast = (significant(round(shift / depth, 3) * depth, 2) + 0.0 for shift in before + found * depth)
            return replace(
                plan,
                length_crowning=length,
                profile_crowning=profile if error is None else None,
                contact_shift=(drive, coast) if may_move else plan.contact_shift,
            )
    return plan


def _ladder(least: float, most: float, is_open: bool) -> list[float]:
    steps = range(1, math.ceil(math.log(most / least, _STEP)) if is_open and least > 0 else 1)
    return [least, *(significant(least * _STEP**step, 2) for step in steps)]


class _Side:
    """One side's gaps, as they would be with another crowning."""

    def __init__(self, gaps: Gaps, aim: EaseOff, moves: Floats) -> None:
        self.gaps, self.aim, self.moves = gaps, aim, moves
        self.per_length = gaps.per_relief * (2 * (gaps.along - aim.along)) ** 2
        self.per_profile = gaps.per_relief * (2 * (gaps.up - aim.up)) ** 2
        self.shifts = gaps.shifts(1.0)
        self.error = gaps.transmission_error(0.0)

    def change(self, length: float, profile: float) -> Floats:
        more_length, more_profile = length - self.aim.length, profile - self.aim.profile
        return np.asarray(more_length * self.per_length + more_profile * self.per_profile)

    def clear_moves(self, length: float, profile: float, tolerance: float, moves: Floats) -> Floats:
        """Which of these moves up the profile keep the edges clear, the clearest first."""
        per_move = 4 * moves[:, None] * (moves[:, None] - 2 * (self.gaps.up - self.aim.up)) * self.gaps.per_relief
        change = self.change(length, profile) + profile * per_move
        clearance = self.gaps.clearance(change[:, None] + tolerance * self.shifts).min(1)
        return moves[np.argsort(-clearance, kind="stable")[: np.count_nonzero(clearance > 0)]]

    def profile_for(self, length: float) -> float:
        """The profile crowning that keeps the transmission error at this length crowning."""
        profile = self.aim.profile
        for _ in range(4):
            profile *= self.error / max(self.gaps.transmission_error(self.change(length, profile)), 1e-12)
        return profile
