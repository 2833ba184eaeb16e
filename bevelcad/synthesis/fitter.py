"""The pinion's set-ups for a wanted ease-off: where the fit starts, and which flanks share a set-up."""

import math
from dataclasses import replace

import numpy as np

from bevelcad.blank.cones import PairCones
from bevelcad.cutting.closed_form import Tooling, closed_form, opposite
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.synthesis.fit import Fitted, Problem, fit_each
from bevelcad.synthesis.free import FULL_MACHINE, Free, every_setting
from bevelcad.synthesis.layout import Layout
from bevelcad.synthesis.plan import Plan
from bevelcad.synthesis.probe import NoFitError, Target, first_looks
from bevelcad.synthesis.target import ConjugatePoints, EaseOff

_GOOD_FIT = 4e-4  # in mean normal modules
# Given blades cannot be lengthened afterwards to level their tips, so the fit itself holds the root closer.
_GIVEN_BLADES_ROOT = 0.3


class Fitter:
    """The pinion's set-ups for one target after another, each fit starting from the last."""

    def __init__(
        self,
        layout: Layout,
        cones: PairCones,
        tooling: Tooling,
        plan: Plan,
        conjugates: list[ConjugatePoints],
        wanted: list[EaseOff],
    ) -> None:
        self.conjugates, self.cones, self.plan = conjugates, cones, plan
        self.play = wanted[0].play
        shared = layout.one_setup
        self.groups = [(0, 1)] if shared else [(0,), (1,)]
        # Blades that fill the gear's exactly leave backlash to be a pure rotation, where flanks can turn apart.
        filling = replace(tooling, backlash=-tooling.backlash)
        nominal = list(closed_form(cones, tooling if shared and not tooling.blade_groups else filling, "pinion"))
        starts = [
            start
            for group in self.groups
            for start in plan.pinion_blades.in_place_of([nominal[flank] for flank in group], cones.pinion)
        ]
        self.shifts = [0.0, 0.0]  # turn each target round the pinion, to where its start cuts
        looks = first_looks(starts, self.targets(wanted), cones.pinion)
        self.shifts = leads = [look.lead for look in looks]
        self.touches = [look.touches for look in looks]
        if shared:
            apart = math.remainder(leads[1] - leads[0], math.tau / cones.pinion.teeth)
            self.shifts = [leads[0], leads[1] - apart]
            if tooling.blade_groups:
                phase = apart / starts[1].indexing
                starts[1] = replace(starts[1], blade_phase=starts[1].blade_phase + phase)
                flank, feet = (touch - [[0], [phase], [0]] for touch in self.touches[1])
                self.touches[1] = flank, feet
        self.starts = starts
        self.last: list[Fitted | None] = [None] * len(self.groups)

    def fit(self, wanted: list[EaseOff]) -> tuple[Setups, tuple[float, float]]:
        targets = self.targets(wanted)
        member, module, tilt = self.cones.pinion, self.cones.mean_normal_module, self.plan.machine.tilt
        touches, problems = self.touches, []
        if setups := [setup for last in self.last if last for setup in last.setups]:
            # The last fit's own touches would lose other points near a cusp, and released blanks rest on these.
            touches = [look.touches for look in first_looks(setups, targets, member)]
        for group, last in zip(self.groups, self.last, strict=True):
            flanks = slice(group[0], group[-1] + 1)
            starts = self.starts[flanks]
            problems.append(
                Problem(starts, targets[flanks], touches[flanks], self.free(starts), member, module, last, tilt)
            )
        fits = fit_each(problems)
        self.last = [*fits]
        setups = [setup for fitted in fits for setup in fitted.setups]
        errors = [error for fitted in fits for error in fitted.errors]
        # Only the two flanks' difference in work angle means anything, and that only within a pitch.
        apart = setups[1].work_angle - setups[0].work_angle
        if len(self.groups) > 1:
            apart = math.remainder(apart + self.shifts[1] - self.shifts[0], math.tau / member.teeth)
        if self.plan.twins:
            setups[1] = opposite(setups[0])
        concave, convex = (float(np.sqrt(np.mean(error**2))) for error in errors)
        return Setups(replace(setups[0], work_angle=0.0), replace(setups[1], work_angle=apart)), (concave, convex)

    def free(self, starts: list[Setup]) -> list[Free]:
        fixed = self.plan.pinion_blades.fixed | ({"blade_depth"} if self.plan.level_tips else set())
        cones, plan = self.cones, self.plan
        settings = every_setting(starts, cones.pinion, cones.mean_normal_module, plan.machine, plan.regenerate)
        return [setting for setting in settings if setting.name not in fixed]

    def targets(self, wanted: list[EaseOff]) -> list[Target]:
        if self.plan.twins:
            # The part's twin brings the other half of the crowning, and of any correction to the backlash.
            one = wanted[0]
            wanted = [replace(one, length=one.length / 2, profile=one.profile / 2, play=(one.play + self.play) / 2)] * 2
        give, targets = _GIVEN_BLADES_ROOT if self.plan.pinion_blades else 1.0, []
        for conjugate, ease_off, shift in zip(self.conjugates, wanted, self.shifts, strict=True):
            # The flank matters most where the pattern lies.
            weight = 1 / (1 + (3 * (conjugate.place[:, 0] - ease_off.along)) ** 2)
            target = Target(conjugate.section, conjugate.target(ease_off) + shift, conjugate.lever, weight, 0.0, give)
            targets.append(target._replace(fillet=conjugate.lowest) if self.plan.low_fillet else target)
        return targets


def best_start(
    layout: Layout,
    cones: PairCones,
    tooling: Tooling,
    plan: Plan,
    conjugates: list[ConjugatePoints],
    wanted: list[EaseOff],
) -> Fitter:
    """The customary untilted start; or, if a steep taper leaves that short, the gear's own generating gear."""
    tapered = layout.taper != "uniform" and not tooling.formate and tooling.cutter_radius is not None
    starts = [tooling, replace(tooling, counterpart=True)][: 1 + tapered]
    if plan.machine.tilt < FULL_MACHINE.tilt:
        within = [start for start in starts if closed_form(cones, start, "pinion").concave.tilt <= plan.machine.tilt]
        starts = within or [replace(tooling, formate=False, untilted=True)]
    found = []
    for start in starts:
        try:
            fitter = Fitter(layout, cones, start, plan, conjugates, wanted)
            found.append((max(fitter.fit(wanted)[1]), fitter))
        except NoFitError:
            continue
        if found[-1][0] < _GOOD_FIT * cones.mean_normal_module:
            break
    if not found:
        raise NoFitError
    return min(found, key=lambda pair: pair[0])[1]
