"""Choosing the tools for one member, and making and checking their paths."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.milling.check import Sweep, neck_room
from bevelcad.milling.lean import turns_for
from bevelcad.milling.mount import Mount
from bevelcad.milling.offset import Offset, offset_of
from bevelcad.milling.passes import Pass, highest_scallop, layer_depth, roughing_passes, surface_passes
from bevelcad.milling.path import Path, entered, joined
from bevelcad.milling.surface import ROWS, Surface
from bevelcad.milling.tips import deepest_touch
from bevelcad.milling.tool import Ball, Stock, Tool

CHORD = 0.001  # mm
SLACK, _GOUGE = 0.0025, 0.002  # mm: the most that chords and interpolation may add to the scallop, and cut too deep
SLENDEREST = 30  # whole depths in a ball's diameter
# In diameters of the finishing ball: roughing leaves a stock with scallops on it, and more in the corners.
_STOCK, _ROUGH_SCALLOP, _ALLOWANCE = 0.04, 0.04, 0.2
_CLOSE = 0.1  # of the clearance: as much as a chosen ball should leave in a fillet
_OVERSIZE = 0.35  # of the whole depth: a ball that misses a flank above this is too large
_FLUTES = 1.5  # diameters
_TRIAL_SECTIONS, _MOST_SECTIONS = 17, 400
_MOST_TRIES = 4  # balls that fit the slot, but whose necks do not

Fault = Literal["large", "small", "hidden", "rough"]


class UnfitError(Exception):
    """No tool serves: the finishing ball is too large or small, a flank is hidden, or roughing leaves too much."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


@dataclass(frozen=True)
class Job:
    """One member on the mill, and the diameters to choose from, largest first."""

    surface: Surface
    tips: Floats  # the mate's, from `mate_tips`
    mount: Mount
    stock: Stock
    finishers: Sequence[float]
    roughers: Sequence[float]
    taper: float  # of the finishing ball
    reach: float  # the least; a path that needs more gets more
    scallop: float


@dataclass(frozen=True)
class Operation:
    tool: Tool
    path: Path


@dataclass(frozen=True)
class Plan:
    """Both operations, and what the check found them to leave."""

    rough: Operation
    finish: Operation
    allowance: float  # the most metal that the finishing ball may meet
    on_flanks: float  # the most metal left on the working flanks
    in_root: float  # and below them
    touch: float  # how far the mate's tips go into that; 0 if they are clear


def plan(job: Job) -> Plan:
    """With the largest balls that fit. Raises UnfitError."""
    finish, sweep, left, touch = _finishing(job)
    diameter, samples = finish.tool.ball.diameter, job.surface.samples
    rough = _roughing(job, diameter, sweep)
    if rough.tool.ball.diameter < diameter:  # it may have gone where the finishing ball cannot
        roughed = Sweep(rough.path, rough.tool.ball.radius)
        left = np.minimum(left, roughed.beyond(samples.points))
        touch = deepest_touch(job.surface, job.tips, sweep, roughed)
    working = samples.on_flank & (samples.heights >= job.surface.clearance)
    on_flanks, in_root = (float(left[where].max(initial=0.0)) for where in (working, ~working))
    return Plan(rough, finish, _ALLOWANCE * diameter, on_flanks, in_root, touch * (touch > job.scallop + SLACK))


def _finishing(job: Job) -> tuple[Operation, Sweep, Floats, float]:
    """With the first ball that clears the part and leaves the mate's tips clear; the only one on offer need not."""
    surface, samples = job.surface, job.surface.samples
    fault: Fault = "small" if job.finishers[0] < surface.depth / SLENDEREST else "large"
    only, most = len(job.finishers) == 1, job.scallop + SLACK
    for trial in _fitting(job)[:_MOST_TRIES]:
        ball = Ball(2 * trial.radius, job.taper)
        lift = 0.0
        for _ in range(2):
            finish = _operation(job, ball, trial, job.scallop, roughing=False, lift=lift)
            if finish is None:
                fault = "hidden"
                break
            sweep = Sweep(finish.path, ball.radius)
            left = sweep.beyond(samples.points)
            due = samples.heights >= (_OVERSIZE * surface.depth if only else surface.clearance)
            if left[samples.on_flank].min() < -_GOUGE or left[samples.on_flank & due].max(initial=0.0) > most:
                break
            if left.min() >= -_GOUGE:
                touch = deepest_touch(surface, job.tips, sweep)
                if only or touch <= most:
                    return finish, sweep, left, touch
                break
            # The blades may leave a step in the root that is too sharp for the sections to follow.
            lift = -2 * float(left.min())
    raise UnfitError(fault)


def _fitting(job: Job) -> list[Offset]:
    """The finishing balls that are worth a try, best first.

    The best is the largest that cuts the whole of each flank and nearly all of the root. Where that would be a needle,
    as in a sharp fillet, it is the largest that cuts the working flanks and touches the land; and failing that, the
    one that comes nearest to it.
    """
    surface, flanks = job.surface, np.r_[: ROWS.flank + 1, -ROWS.flank - 1 : 0]
    close: list[Offset] = []
    landing: list[Offset] = []
    large: list[Offset] = []
    for diameter in _within(surface, job.finishers):
        if len(close) + len(landing) >= _MOST_TRIES:
            break
        trial = offset_of(surface, diameter / 2, _TRIAL_SECTIONS)
        left = trial.leftover
        missed = trial.contacts[:, flanks, 2][left[:, flanks] > CHORD / 2].max(initial=-np.inf)  # up to this height
        if missed > _OVERSIZE * surface.depth:
            continue
        sturdy = not landing or trial.radius >= landing[0].radius / 2
        if missed > surface.clearance or left[:, ROWS.foot : -ROWS.foot].min(1).max() > job.scallop:
            large.append(trial)
        elif close or (sturdy and missed == -np.inf and left.max() <= _CLOSE * surface.clearance):
            close.append(trial)
        else:
            landing.append(trial)
    return close + landing + large[::-1]


def _roughing(job: Job, finisher: float, finished: Sweep) -> Operation:
    surface, samples = job.surface, job.surface.samples
    stock, scallop, allowance = (share * finisher for share in (_STOCK, _ROUGH_SCALLOP, _ALLOWANCE))
    # What the finishing ball leaves, it does not meet.
    kept = np.maximum(finished.stock(samples), 0)
    unreached, tries = offset_of(surface, finisher / 2, _TRIAL_SECTIONS).leftover.max(), 0
    for diameter in _within(surface, job.roughers):
        trial = offset_of(surface, diameter / 2 + stock, _TRIAL_SECTIONS)
        if trial.leftover.max() + stock - unreached > allowance:
            continue
        rough = _operation(job, Ball(diameter), trial, scallop, roughing=True)
        if rough is not None:
            left = Sweep(rough.path, diameter / 2).stock(samples)
            if left.min() > stock / 2 and (left - kept).max() <= 0.95 * allowance:
                return rough
        if (tries := tries + 1) == _MOST_TRIES:
            break
    raise UnfitError("rough")


def _within(surface: Surface, diameters: Sequence[float]) -> list[float]:
    """Those that are neither wider than the slot's lower half nor too slender for its depth."""
    part = surface.part
    widths = part.slot_widths(np.maximum(part.tip_heights, 0)[:, None] / 2)[np.isfinite(part.top_lands)]
    return [diameter for diameter in diameters if surface.depth / SLENDEREST <= diameter <= widths.max()]


def _operation(
    job: Job, ball: Ball, trial: Offset, scallop: float, roughing: bool, lift: float = 0.0
) -> Operation | None:
    """None if the tool does not clear the part."""
    surface, mount, stock = job.surface, job.mount, trial.radius - ball.radius
    turns = turns_for(trial, ball, mount)
    if turns is None:
        return None
    chord = stock / 10 if roughing else CHORD
    # Metal that is left can be lapped off, so the chords' error is moved to that side.
    offset = offset_of(surface, trial.radius + CHORD / 2, _sections(trial, chord / 4)).lifted(lift)
    passes: list[Pass] = roughing_passes(offset, ball.radius, scallop) if roughing else surface_passes(offset, scallop)
    path = joined(surface, passes, turns, mount, ball.radius, chord)

    contour, points = surface.part.contour, path.divided(ball.radius).axes
    margin = min(0.1 * surface.depth, 0.5)
    shank = job.stock.shank(ball.neck(max(job.reach, surface.depth)))
    while True:
        cover = mount.cover(contour, points, shank / 2, surface.depth / 10)
        reach = job.stock.round_up(float((cover(points) - points[:, 2]).max()) + ball.radius + margin)
        reach = max(reach, job.reach)
        if ball.neck(reach) <= shank + 1e-9:
            break
        shank = job.stock.shank(1.1 * ball.neck(reach))
    path = entered(path, lambda at: cover(at) + ball.radius + 2 * margin, float(np.ptp(offset.centres[..., 0])) / 2)
    flutes = min(job.stock.round_up(_flutes(surface, path, ball)), reach)
    if neck_room(surface, path, ball, flutes, reach, stock + min(scallop, highest_scallop(ball.radius))) < 0:
        return None
    stick_out = mount.summit(contour) - float(points[:, 2].min()) + ball.radius + 4 * margin
    return Operation(Tool(ball, flutes, reach, shank, max(reach, job.stock.round_up(stick_out))), path)


def _sections(trial: Offset, chord: float) -> int:
    """Enough that straight lines between them miss a pass by no more than `chord`."""
    lines = trial.surface.points(trial.untrimmed[:, [0, ROWS.foot, -1 - ROWS.foot, -1]])
    miss = np.linalg.norm(np.diff(lines, 2, axis=0), axis=-1).max() / 8
    return int(np.clip(_TRIAL_SECTIONS * math.sqrt(miss / chord), 4 * _TRIAL_SECTIONS, _MOST_SECTIONS))


def _flutes(surface: Surface, path: Path, ball: Ball) -> float:
    """A tool that lies over towards the layer it cuts needs more than its ball to cut it."""
    centres, axes = path.centres, path.mount.tool_axes(path.axes[:, 3])
    outward = (centres[:, :2] * axes[:, :2]).sum(1) / np.hypot(centres[:, 0], centres[:, 1])
    upright = max(
        float((outward * math.cos(surface.root.angle) - axes[:, 2] * math.sin(surface.root.angle)).min()), 0.05
    )
    buried = 1.5 * layer_depth(ball.radius) - ball.radius * (1 - math.sqrt(max(1 - upright**2, 0)))
    return max(_FLUTES * ball.diameter, ball.radius + buried / upright)
