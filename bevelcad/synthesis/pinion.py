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
from bevelcad.cutting.closed_form import Tooling, closed_form
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.wall import OutOfReachError
from bevelcad.design.schema import Request
from bevelcad.synthesis.crowning import light_crowning
from bevelcad.synthesis.fit import Fitted, NoFitError, Target, fit, lead_over
from bevelcad.synthesis.free import every_setting
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.target import ConjugatePoints, EaseOff, conjugate_of

_MOST_ROUNDS, _MOST_GROWTHS = 7, 4
_GOOD_FIT, _HEAVIEST_PROFILE = 4e-4, 0.02  # in mean normal modules


@dataclass(frozen=True)
class FittedPinion:
    setups: Setups
    meshing: Meshing
    residuals: tuple[float, float]  # RMS distance of the concave and the convex flank from their targets
    length_crowning: float  # as asked, or as chosen
    profile_crowning: float | None


def fit_pinion(
    request: Request, layout: Layout, cones: PairCones, tooling: Tooling, gear: Part, contour: Contour
) -> FittedPinion:
    """The pinion whose contact with `gear` comes nearest to what the design asks."""
    conjugates = [conjugate_of(cones, gear, wall) for wall in (gear.slot.convex, gear.slot.concave)]
    error = None if request.transmission_error is None else request.transmission_error * 1e-6
    length, profile = request.length_crowning, request.profile_crowning
    if length is None:
        needed = [conjugate.length_crowning_for(error) for conjugate in conjugates if error]
        length = max([light_crowning(layout, cones)[0], *(significant(value, 2) for value in needed)])
    if profile is None and error is None:
        profile = light_crowning(layout, cones)[1]
    heaviest = _HEAVIEST_PROFILE * cones.mean_normal_module
    play = tooling.backlash / (cones.gear.mean_radius * math.cos(cones.gear.spiral_angle))
    wanted = [
        EaseOff(
            length,
            min(conjugate.profile_crowning_for(error or 0, length), heaviest) if profile is None else profile,
            request.contact_position,
            float(conjugate.place[:, 1].min() + conjugate.place[:, 1].max()) / 2,
            play / 2,
        )
        for conjugate in conjugates
    ]
    fitter = _best_start(layout, cones, tooling, conjugates, wanted)

    best, least = None, math.inf
    for count in range(_MOST_ROUNDS):
        try:
            setups, residuals = fitter.fit(wanted)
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
            best, least = FittedPinion(setups, meshing, residuals, length, profile), score
        if miss <= 1 and (not edges or count >= _MOST_GROWTHS):
            break
        # Crowning that was left open grows until it outweighs what the machine cannot fit.
        growth = 1.5 if edges and 0 < count < _MOST_GROWTHS else 1.0
        if request.length_crowning is None:
            length = significant(length * growth, 2)
        if request.profile_crowning is None and profile is not None:
            profile = significant(profile * growth, 2)
        wanted = [
            _corrected(replace(ease_off, length=length), request, meshing, side, profile, play)
            for ease_off, side in zip(wanted, sides, strict=True)
        ]
    assert best is not None
    return best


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
    wanted: EaseOff, request: Request, meshing: Meshing, side: SideMesh, profile: float | None, play: float
) -> EaseOff:
    if profile is None:
        shortfall = (request.transmission_error or 0.0) * 1e-6 / max(side.transmission_error, 1e-9)
        profile = wanted.profile * float(np.clip(shortfall**1.3, 0.4, 2.5))
        profile = min(profile, _HEAVIEST_PROFILE * meshing.cones.mean_normal_module)
    along, up = wanted.along, wanted.up
    if wanted.length > 0:
        along += float(np.clip(request.contact_position - _centre(meshing, side)[0], -0.15, 0.15))
    if side.edge_contact and side.inside.any():
        # Move the first touch to the middle of the roll over which the path is clear of the edges.
        middle = int(np.median(np.flatnonzero(side.inside)))
        ends = np.array([side.path[middle], side.mean_point])
        place = tooth_place(meshing.cones.gear, meshing.cones.clearance, ends)
        up += float(np.clip(np.nan_to_num(place[0, 1] - place[1, 1]), -0.15, 0.15))
    return EaseOff(wanted.length, profile, along, up, wanted.play + (play - meshing.play) / 2)


class _Fitter:
    """The pinion's set-ups for one target after another, each fit starting from the last."""

    def __init__(
        self,
        layout: Layout,
        cones: PairCones,
        tooling: Tooling,
        conjugates: list[ConjugatePoints],
        wanted: list[EaseOff],
    ) -> None:
        self.conjugates, self.cones = conjugates, cones
        shared = layout.process == "face-hobbing" or layout.method in ("straddle", "completing")
        # Blades that fill the gear's exactly leave backlash to be a pure rotation, where flanks can turn apart.
        filling = replace(tooling, backlash=-tooling.backlash)
        starts = list(closed_form(cones, tooling if shared and not tooling.blade_groups else filling, "pinion"))
        self.shifts = [0.0, 0.0]  # turn each target round the pinion, to where its start cuts
        leads = [
            lead_over(start, target, cones.pinion) for start, target in zip(starts, self._targets(wanted), strict=True)
        ]
        self.shifts = leads
        if shared:
            apart = math.remainder(leads[1] - leads[0], math.tau / cones.pinion.teeth)
            self.shifts = [leads[0], leads[1] - apart]
            if tooling.blade_groups:
                starts[1] = replace(starts[1], blade_phase=starts[1].blade_phase + apart / starts[1].indexing)
        self.groups = [(0, 1)] if shared else [(0,), (1,)]
        self.starts = starts
        self.last: list[Fitted | None] = [None] * len(self.groups)

    def fit(self, wanted: list[EaseOff]) -> tuple[Setups, tuple[float, float]]:
        targets = self._targets(wanted)
        setups: list[Setup] = []
        errors: list[Floats] = []
        member, module = self.cones.pinion, self.cones.mean_normal_module
        for index, group in enumerate(self.groups):
            starts, own = [self.starts[flank] for flank in group], [targets[flank] for flank in group]
            fitted = fit(starts, own, every_setting(starts, member, module), member, module, self.last[index])
            self.last[index] = fitted
            setups += fitted.setups
            errors += fitted.errors
        # Only the two flanks' difference in work angle means anything, and that only within a pitch.
        apart = setups[1].work_angle - setups[0].work_angle
        if len(self.groups) > 1:
            apart = math.remainder(apart + self.shifts[1] - self.shifts[0], math.tau / member.teeth)
        concave, convex = (float(np.sqrt(np.mean(error**2))) for error in errors)
        return Setups(replace(setups[0], work_angle=0.0), replace(setups[1], work_angle=apart)), (concave, convex)

    def _targets(self, wanted: list[EaseOff]) -> list[Target]:
        targets = []
        for conjugate, ease_off, shift in zip(self.conjugates, wanted, self.shifts, strict=True):
            # The flank matters most where the pattern lies.
            weight = 1 / (1 + (3 * (conjugate.place[:, 0] - ease_off.along)) ** 2)
            targets.append(Target(conjugate.section, conjugate.target(ease_off) + shift, conjugate.lever, weight))
        return targets


def _best_start(
    layout: Layout, cones: PairCones, tooling: Tooling, conjugates: list[ConjugatePoints], wanted: list[EaseOff]
) -> _Fitter:
    """The customary untilted start; or, if a steep taper leaves that short, the gear's own generating gear."""
    tapered = layout.taper != "uniform" and not tooling.formate and tooling.cutter_radius is not None
    found = []
    for start in [tooling, replace(tooling, counterpart=True)][: 1 + tapered]:
        try:
            fitter = _Fitter(layout, cones, start, conjugates, wanted)
            found.append((max(fitter.fit(wanted)[1]), fitter))
        except NoFitError:
            continue
        if found[-1][0] < _GOOD_FIT * cones.mean_normal_module:
            break
    if not found:
        raise NoFitError
    return min(found, key=lambda pair: pair[0])[1]
