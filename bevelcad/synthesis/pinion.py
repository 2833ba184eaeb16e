"""The pinion for a gear: fit it to a target, and move the target until the rolled contact is what was asked."""

import math
from dataclasses import dataclass, replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.blank.contour import Contour
from bevelcad.blank.sizes import significant
from bevelcad.contact.meshing import Meshing, mesh
from bevelcad.contact.side import MARKING, NoContactError, SideMesh, tooth_place
from bevelcad.cutting.closed_form import Tooling, mirrored
from bevelcad.cutting.member import Member
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.wall import OutOfReachError
from bevelcad.design.schema import Request
from bevelcad.synthesis.crowning import light_crowning
from bevelcad.synthesis.fitter import best_start
from bevelcad.synthesis.joint import gear_to_suit
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.plan import Plan, Two
from bevelcad.synthesis.probe import NoFitError
from bevelcad.synthesis.target import ConjugatePoints, EaseOff, conjugate_of

_MOST_ROUNDS, _MOST_GROWTHS = 7, 4
_HEAVIEST_PROFILE = 0.02  # in mean normal modules


@dataclass(frozen=True)
class FittedPinion:
    setups: Setups
    meshing: Meshing
    residuals: tuple[float, float]  # RMS distance of the concave and the convex flank from their targets
    length_crowning: float  # as asked, or as chosen
    profile_crowning: float | None
    contact_shift: Two
    aims: tuple[EaseOff, EaseOff]  # of the drive and the coast side, as last corrected


def fit_pinion(
    request: Request, layout: Layout, cones: PairCones, tooling: Tooling, gear: Part, contour: Contour, plan: Plan
) -> FittedPinion:
    """The pinion whose contact with `gear` comes nearest to what the design asks.

    A twin is shaped to `gear` too, but rolled with a copy of itself, which is then the meshing's gear.
    """
    conjugates = _conjugates(cones, gear)
    wanted = _first_aims(request, layout, cones, tooling, plan, conjugates)
    length, profile, play = wanted[0].length, plan.profile_crowning, 2 * wanted[0].play
    if profile is None and request.transmission_error is None:
        profile = wanted[0].profile
    depth = cones.pinion.addendum + cones.gear.addendum
    middles = [conjugate.middle for conjugate in conjugates]
    # Only what is left open can be changed to get the contact off an edge.
    movable = plan.contact_shift is None
    fitter = best_start(layout, cones, tooling, plan, conjugates, wanted)

    best, least = None, math.inf
    for count in range(_MOST_ROUNDS):
        try:
            setups, residuals = fitter.fit(wanted)
            if plan.twins:
                gear = Part(gear.contour, cut_slot(twin_of(setups), cones.gear, gear.contour))
            meshing = mesh(cones, Part(contour, cut_slot(setups, cones.pinion, contour)), gear)
        except (OutOfReachError, NoContactError, NoFitError):
            if best is None:
                raise
            break
        sides = meshing.drive, meshing.coast
        miss = _miss(request, meshing, play, crowned=length > 0)
        edges = sum(side.edge_contact for side in sides)
        closed = np.nanmin(meshing.pinion.root_lands) <= 0
        if (score := max(miss, 1) + 10 * edges + 1000 * closed) < least:
            drive, coast = (significant((aim.up - middle) * depth) for aim, middle in zip(wanted, middles, strict=True))
            shift = plan.contact_shift or (drive, coast)
            best, least = (
                FittedPinion(setups, meshing, residuals, length, profile, shift, (wanted[0], wanted[1])),
                score,
            )
        if miss <= 1 and (not edges or not movable or count >= _MOST_GROWTHS):
            break
        # Crowning that was left open grows until it outweighs what the machine cannot fit.
        growth = 1.5 if edges and 0 < count < _MOST_GROWTHS else 1.0
        if plan.length_crowning is None:
            length = significant(length * growth, 2)
        if plan.profile_crowning is None and profile is not None:
            profile = significant(profile * growth, 2)
        wanted = [
            _corrected(replace(ease_off, length=length), request, meshing, side, profile, play, movable)
            for ease_off, side in zip(wanted, sides, strict=True)
        ]
    assert best is not None
    return best


def suited_gear(
    request: Request, layout: Layout, cones: PairCones, tooling: Tooling, gear: Member, plan: Plan
) -> Setups:
    """The gear's set-ups, moved to where a pinion that is cut in one set-up can meet it best."""
    conjugates = _conjugates(cones, gear.part)
    wanted = _first_aims(request, layout, cones, tooling, plan, conjugates)
    return gear_to_suit(gear, best_start(layout, cones, tooling, plan, conjugates, wanted), wanted)


def _conjugates(cones: PairCones, gear: Part) -> list[ConjugatePoints]:
    return [conjugate_of(cones, gear, wall) for wall in (gear.slot.convex, gear.slot.concave)]


def _first_aims(
    request: Request, layout: Layout, cones: PairCones, tooling: Tooling, plan: Plan, conjugates: list[ConjugatePoints]
) -> list[EaseOff]:
    error = None if request.transmission_error is None else request.transmission_error * 1e-6
    length, profile = plan.length_crowning, plan.profile_crowning
    if length is None:
        needed = [conjugate.length_crowning_for(error) for conjugate in conjugates if error]
        length = max([light_crowning(layout, cones)[0], *(significant(value, 2) for value in needed)])
    if profile is None and error is None:
        profile = light_crowning(layout, cones)[1]
    heaviest = _HEAVIEST_PROFILE * cones.mean_normal_module
    play = tooling.backlash / (cones.gear.mean_radius * math.cos(cones.gear.spiral_angle))
    depth = cones.pinion.addendum + cones.gear.addendum
    return [
        EaseOff(
            length,
            min(conjugate.profile_crowning_for(error or 0, length), heaviest) if profile is None else profile,
            request.contact_position,
            conjugate.middle + shift / depth,
            play / 2,
        )
        for conjugate, shift in zip(conjugates, plan.contact_shift or (0, 0), strict=True)
    ]


def twin_of(setups: Setups) -> Setups:
    """The set-ups that cut the same straight teeth on a member of the other hand."""
    return Setups(*map(mirrored, setups))


def _miss(request: Request, meshing: Meshing, play: float, crowned: bool) -> float:
    """The worst miss, in units of what is near enough."""
    misses = [abs(meshing.play - play) / max(0.02 * play, 1e-5 * meshing.gear.slot.pitch)]
    for side in (meshing.drive, meshing.coast):
        if crowned:
            misses.append(abs(_centre(meshing, side)[0] - request.contact_position) / 0.03)
        if request.transmission_error:
            misses.append(abs(side.transmission_error * 1e6 / request.transmission_error - 1) / 0.05)
    return max(misses)


def _centre(meshing: Meshing, side: SideMesh) -> Floats:
    """The pattern's centre with a compound in proportion to the teeth, so that a scaled design scales."""
    marking = MARKING * meshing.cones.mean_normal_module / 4
    return tooth_place(meshing.cones.gear, meshing.cones.clearance, side.pattern_centre(marking))


def _corrected(
    wanted: EaseOff,
    request: Request,
    meshing: Meshing,
    side: SideMesh,
    profile: float | None,
    play: float,
    movable: bool,
) -> EaseOff:
    if profile is None:
        shortfall = (request.transmission_error or 0.0) * 1e-6 / max(side.transmission_error, 1e-9)
        profile = wanted.profile * float(np.clip(shortfall**1.3, 0.4, 2.5))
        profile = min(profile, _HEAVIEST_PROFILE * meshing.cones.mean_normal_module)
    along, up = wanted.along, wanted.up
    if wanted.length > 0:
        along += float(np.clip(request.contact_position - _centre(meshing, side)[0], -0.15, 0.15))
    if movable and side.edge_contact and side.inside.any():
        # Move the first touch to the middle of the roll over which the path is clear of the edges.
        middle = int(np.median(np.flatnonzero(side.inside)))
        ends = np.array([side.path[middle], side.mean_point])
        place = tooth_place(meshing.cones.gear, meshing.cones.clearance, ends)
        up += float(np.clip(np.nan_to_num(place[0, 1] - place[1, 1]), -0.15, 0.15))
    return EaseOff(wanted.length, profile, along, up, wanted.play + (play - meshing.play) / 2)
