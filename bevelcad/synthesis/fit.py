"""Fitting blade and machine settings to target flanks by damped, bounded least squares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.blade import side_edge, side_end, tip_edge
from bevelcad.cutting.envelope import first_touch, flank_cut, touch_at, touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.setup import Setup
from bevelcad.synthesis.free import FULL_MACHINE, Free, changed, value_of

# In mean normal modules: a flank error and a root error that count alike, and the root error that counts more.
FLANK_ERROR, _ROOT_ERROR, _ROOT_LIMIT = 2.5e-4, 0.03, 0.03
_FILLET_EXCESS = 0.02  # a fillet that is this much too high counts as one flank error too
_EXACT = 5e-6  # a start that is this near is kept as it is
_ROOT_POINTS, _MOST_LOST = 7, 0.3
_DAMPING = 0.25  # a change of one scale counts as this share of the flank error
_FIRST_BRAKE, _LAST_BRAKE, _NO_GAIN, _NUDGE = 30.0, 1e5, 0.01, 1e-7
_TILT_SLACK = 0.002  # radians: the limit on tilt is a stiff spring, so it starts short of the machine's
_MOST_STEPS, _MOST_RETURNS = 30, 3

_Touches = tuple[Floats, Floats]  # of the target's points, and of the blade's tip along the root


class Target(NamedTuple):
    """Points of the flank that is wanted."""

    section: Floats  # (n, 2): radius and z
    angle: Floats
    lever: Floats  # mm normal to the flank per radian, signed into the tooth
    weight: Floats
    root: Real = 0.0  # how high above the root cone the blade's tip should run, as `root_heights` gives it
    root_give: float = 1.0  # the root may stray this many times as far as usual
    give: float = 1.0  # and so may the flank
    fillet: Floats | None = None  # (n, 2): a line, such as the mate's tip reaches, that the fillet must stay under


class MateMoves(NamedTuple):
    """Settings of the mate that may change too, by their effects.

    Each array's first column is the present value, and the others are its change for one scale of each setting.
    """

    flanks: list[Floats]  # how far the mate's flank sinks at each point of each target
    root: Floats  # the heights of the mate's root
    cost: Floats  # further residuals
    reach: float  # the largest change, in scales


class Fitted(NamedTuple):
    setups: tuple[Setup, ...]
    changes: Floats  # of each unknown from the start, in its scale; then those of the mate
    errors: tuple[Floats, ...]  # each flank's distance from its target points


class _Trial(NamedTuple):
    changes: Floats
    residuals: Floats
    jacobian: Floats
    errors: tuple[Floats, ...]
    touches: list[_Touches]

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


def fit(
    starts: Sequence[Setup],
    targets: Sequence[Target],
    free: Sequence[Free],
    cones: MemberCones,
    module: float,
    last: Fitted | None = None,
    greatest_tilt: float = FULL_MACHINE.tilt,
    mate: MateMoves | None = None,
) -> Fitted:
    """Change the free settings of `starts`, within their bounds, until each cuts its target and keeps to the root cone.

    `last` is a fit of the same settings to nearby targets, to go on from.
    """
    problem = _Problem(tuple(starts), tuple(free), cones, module, greatest_tilt, mate)
    return problem.solve(targets, None if last is None else last.changes)


def linearised(
    starts: Sequence[Setup], targets: Sequence[Target], free: Sequence[Free], cones: MemberCones, module: float
) -> tuple[Floats, Floats]:
    """The residuals that `fit` would lessen, and their change for one scale of each free setting. No damping."""
    trial = _Problem(tuple(starts), tuple(free), cones, module, math.inf).first_trial(np.zeros(len(free)), targets)
    return trial.residuals[: -len(free)], trial.jacobian[: -len(free)]


def root_heights(setup: Setup, cones: MemberCones) -> Floats:
    """How high above the root cone the blade's tip runs, from toe to heel."""
    tip, mean = tip_edge(setup)[0], first_touch(setup, cones.pitch, cones.mean_cone_distance)
    feet = touch_at_distance(setup, tip, 0.0, cones.root, root_distances(cones), mean)
    return cones.root.locate(cut(setup, tip, *feet).section)[1]


def root_distances(cones: MemberCones) -> Floats:
    """Along the root cone; the root is longer than the face where the tooth ends slope."""
    ends = cones.pitch.point(np.linspace(cones.toe_distance, cones.heel_distance, _ROOT_POINTS))
    return cones.root.locate(ends)[0] + 0.5 * cones.dedendum * np.linspace(-1, 1, _ROOT_POINTS)


@dataclass(frozen=True)
class _Problem:
    """Flanks that are cut in one set-up, and the settings that may change."""

    starts: tuple[Setup, ...]
    unknowns: tuple[Free, ...]
    cones: MemberCones
    module: float
    greatest_tilt: float
    mate: MateMoves | None = None

    @property
    def _mate_count(self) -> int:
        return 0 if self.mate is None else self.mate.cost.shape[1] - 1

    def first_trial(self, changes: Floats, targets: Sequence[Target]) -> _Trial:
        touches = [self._touches(setup, target) for setup, target in zip(self._setups(changes), targets, strict=True)]
        trial = self._trial(changes, targets, touches)
        if trial is None:
            raise NoFitError
        return trial

    def solve(self, targets: Sequence[Target], changes: Floats | None = None) -> Fitted:
        """Levenberg-Marquardt steps, each a bounded linear least-squares problem, from the start or from `changes`.

        The settings trade off along curved valleys, where any useful step misses by far more than the flank's
        error. A plain trust region creeps there, so each step is first brought back to the valley's floor.
        """
        brake, steps = (_FIRST_BRAKE, _MOST_STEPS) if changes is None or self.mate else (_DAMPING, _MOST_STEPS // 4)
        changes = np.zeros(len(self.unknowns)) if changes is None else changes
        best = self.first_trial(np.append(changes, np.zeros(self._mate_count)), targets)
        if max(np.abs(error).max() for error in best.errors) > _EXACT * self.module:
            for _ in range(steps):
                step, promised = self._step(best, brake)
                if best.cost - promised < _NO_GAIN * best.cost and brake <= _DAMPING:
                    break
                trial = self._trial(best.changes + step, targets, best.touches)
                for _ in range(_MOST_RETURNS):
                    if trial is None or trial.cost < (best.cost + promised) / 2:
                        break
                    trial = self._trial(trial.changes + self._step(trial, 10 * brake + 3)[0], targets, trial.touches)
                if trial is not None and trial.cost < best.cost:
                    best, brake = trial, brake / 5
                elif (brake := 6 * brake + 1) > _LAST_BRAKE:
                    break
        return Fitted(self._setups(best.changes), best.changes, best.errors)

    def _trial(self, changes: Floats, targets: Sequence[Target], touches: Sequence[_Touches]) -> _Trial | None:
        nudges = _NUDGE * np.eye(len(changes) + 1, len(changes), -1)
        residuals, errors, moved = self._residuals(changes + nudges, targets, touches)
        if not np.isfinite(residuals).all():
            return None
        jacobian = np.vstack([(residuals[1:] - residuals[0]).T / _NUDGE, _DAMPING * np.eye(len(changes))])
        return _Trial(changes, np.append(residuals[0], _DAMPING * changes), jacobian, errors, moved)

    def _step(self, trial: _Trial, brake: float) -> tuple[Floats, float]:
        """The step from a trial, and the cost that it promises."""
        from scipy.optimize import lsq_linear  # slow to import, and a closed-form pair never needs it

        low, high = self._bounds()
        matrix = np.vstack([trial.jacobian, brake * np.eye(len(low))])
        right = -np.append(trial.residuals, np.zeros(len(low)))
        step = lsq_linear(matrix, right, (low - trial.changes, high - trial.changes), method="bvls").x
        left = trial.residuals + trial.jacobian @ step
        return step, float(left @ left)

    def _setups(self, changes: Floats) -> tuple[Setup, ...]:
        return changed(self.starts, self.unknowns, changes[..., : len(self.unknowns)])

    def _bounds(self) -> tuple[Floats, Floats]:
        start = np.array([value_of(self.starts[unknown.flanks[0]], unknown.name) for unknown in self.unknowns])
        low, high, scale = np.array([(unknown.low, unknown.high, unknown.scale) for unknown in self.unknowns]).T
        mates = np.full(self._mate_count, self.mate.reach if self.mate else 0.0)
        lowest, highest = np.minimum((low - start) / scale, 0), np.maximum((high - start) / scale, 0)
        return np.append(lowest, -mates), np.append(highest, mates)

    def _touches(self, setup: Setup, target: Target) -> _Touches:
        root, distances = self.cones.root, root_distances(self.cones)
        mean = first_touch(setup, self.cones.pitch, self.cones.mean_cone_distance)
        near = touch_at_distance(setup, side_edge(setup), 0.0, root, root.locate(target.section)[0], mean)
        return touch_at(setup, target.section, near), touch_at_distance(
            setup, tip_edge(setup)[0], 0.0, root, distances, mean
        )

    def _residuals(
        self, batch: Floats, targets: Sequence[Target], touches: Sequence[_Touches]
    ) -> tuple[Floats, tuple[Floats, ...], list[_Touches]]:
        """Residuals (k, n) for a batch of changes, and the first one's flank errors and touches."""
        rows, moved = [], []
        errors: list[Floats] = []
        root, distances, spread = self.cones.root, root_distances(self.cones), np.zeros((len(batch), 1))
        most_tilt = min(0.99 * self.greatest_tilt, self.greatest_tilt - _TILT_SLACK)
        first, mate_moves = self._setups(batch[0]), np.hstack([spread + 1, batch[:, len(self.unknowns) :]])
        if self.mate:
            rows += [*_root_rows(mate_moves @ self.mate.root.T / self.module), mate_moves @ self.mate.cost.T]
        with np.errstate(all="ignore"):
            for setups, setup, target, (near, foot) in zip(self._setups(batch), first, targets, touches, strict=True):
                flank = touch_at(setup, target.section, near)
                # A few points may fall below the flank's cusp as the settings change; they cannot guide the fit.
                lost = np.isnan(flank).any(0)
                ignored = lost if lost.mean() <= _MOST_LOST else np.zeros_like(lost)
                foot = touch_at_distance(setup, tip_edge(setup)[0], 0.0, root, distances, foot)
                moved.append((np.where(lost, near, flank), foot))
                # The law of gearing makes the envelope's shift that of the blade, square to the flank.
                found = flank_cut(setup, flank)
                shifted = flank_cut(setups, flank[:, None] + spread)
                shift = (shifted.radius - found.radius) * found.normal[0] + (shifted.z - found.z) * found.normal[2]
                error = (shifted.angle + shift / (found.radius * found.normal[1]) - target.angle) * target.lever
                if self.mate:
                    error += mate_moves @ self.mate.flanks[len(errors)].T
                error[:, ignored] = 0
                errors.append(error[0, ~ignored])
                unit = np.linalg.norm(target.weight) * FLANK_ERROR * self.module * target.give
                rows.append(error * target.weight / unit)

                tip = tip_edge(setups)[0]
                feet = touch_at_distance(setups, tip, 0.0, root, distances, foot[:, None] + spread)
                height = root.locate(cut(setups, tip, *feet).section)[1] - target.root
                rows += _root_rows(height / (self.module * target.root_give))
                if target.fillet is not None:
                    rows.append(self._fillet_excess(setups, target.fillet, feet) / _FILLET_EXCESS)
                rows.append(np.maximum(setups.tilt + spread - max(most_tilt, self.greatest_tilt / 2), 0) / 1e-4)
        return np.hstack(rows), tuple(errors), moved

    def _fillet_excess(self, setups: Setup, line: Floats, feet: Floats) -> Floats:
        """How far above `line` the side edge's end leaves the flank, in modules."""
        root, distances, edge = self.cones.root, root_distances(self.cones), side_edge(setups)
        ends = touch_at_distance(setups, edge, side_end(setups), root, distances, feet)
        excess = root.locate(cut(setups, edge, *ends).section)[1] - np.interp(distances, *root.locate(line))
        return np.asarray(np.fmax(excess, 0) / self.module)


def _root_rows(heights: Floats) -> list[Floats]:
    """The residuals of a root's heights in modules."""
    excess = np.maximum(np.abs(heights) - _ROOT_LIMIT, 0)
    return [heights / (_ROOT_ERROR * math.sqrt(_ROOT_POINTS)), excess / 0.002]


class NoFitError(Exception):
    """The start set-up does not cut the target's part of the tooth at all."""


def lead_over(setup: Setup, target: Target, cones: MemberCones) -> float:
    """How far the flank that `setup` cuts lies round the work from the target, in radians."""
    mean = first_touch(setup, cones.pitch, cones.mean_cone_distance)
    near = touch_at_distance(setup, side_edge(setup), 0.0, cones.root, cones.root.locate(target.section)[0], mean)
    lead = flank_cut(setup, touch_at(setup, target.section, near)).angle - target.angle
    if np.isfinite(lead).sum() < 12:
        raise NoFitError
    return float(np.nanmedian(lead))
