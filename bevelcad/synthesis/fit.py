"""Fitting blade and machine settings to target flanks by damped, bounded least squares."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.setup import Setup
from bevelcad.synthesis.free import FULL_MACHINE, Free, changed, table_of, value_of
from bevelcad.synthesis.probe import NoFitError, Probe, Reading, Target, Touches, first_looks, read

# In mean normal modules: a flank error and a root error that count alike, and the root error that counts more.
FLANK_ERROR, _ROOT_ERROR, _ROOT_LIMIT = 2.5e-4, 0.03, 0.03
_FILLET_EXCESS = 0.02  # a fillet that is this much too high counts as one flank error too
_EXACT = 5e-6  # a start that is this near is kept as it is
_MOST_LOST = 0.3
_DAMPING = 0.25  # a change of one scale counts as this share of the flank error
_FIRST_BRAKE, _LAST_BRAKE, _NO_GAIN, _NUDGE = 30.0, 1e5, 0.01, 1e-7
_TILT_SLACK = 0.002  # radians: the limit on tilt is a stiff spring, so it starts short of the machine's
_MOST_STEPS, _MOST_RETURNS = 30, 3

_Result = TypeVar("_Result")
_Task = Generator[list[Probe], list[Reading], _Result]  # yields the probes that it needs read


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
    touches: list[Touches]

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
    touches = [look.touches for look in first_looks(last.setups if last else starts, targets, cones)]
    return fit_each([Problem(starts, targets, touches, free, cones, module, last, greatest_tilt, mate)])[0]


def linearised(
    starts: Sequence[Setup], targets: Sequence[Target], free: Sequence[Free], cones: MemberCones, module: float
) -> tuple[Floats, Floats]:
    """The residuals that `fit` would lessen, and their change for one scale of each free setting. No damping."""
    touches = [look.touches for look in first_looks(starts, targets, cones)]
    trial = _in_step([Problem(starts, targets, touches, free, cones, module, None, math.inf).first_trial()], cones)[0]
    return trial.residuals[: -len(free)], trial.jacobian[: -len(free)]


def fit_each(problems: Sequence["Problem"]) -> list[Fitted]:
    """Fits for one member that do not depend on each other. Side by side, they take little longer than one."""
    return _in_step([problem.solve() for problem in problems], problems[0].cones)


def _in_step(tasks: Sequence[_Task[_Result]], cones: MemberCones) -> list[_Result]:
    """Run the tasks to their ends, reading together the probes that all of them ask for."""
    asked, results = {task: next(task) for task in tasks}, {}
    while asked:
        readings = iter(read([probe for probes in asked.values() for probe in probes], cones))
        for task, probes in list(asked.items()):
            try:
                asked[task] = task.send([next(readings) for _ in probes])
            except StopIteration as end:
                results[task] = end.value
                del asked[task]
    return [results[task] for task in tasks]


@dataclass(frozen=True)
class Problem:
    """Flanks that are cut in one set-up, with the arguments of `fit`."""

    starts: Sequence[Setup]
    targets: Sequence[Target]
    touches: Sequence[Touches]  # of the set-ups that the fit starts from
    free: Sequence[Free]
    cones: MemberCones
    module: float
    last: Fitted | None
    greatest_tilt: float
    mate: MateMoves | None = None

    @property
    def _mate_count(self) -> int:
        return 0 if self.mate is None else self.mate.cost.shape[1] - 1

    def first_trial(self) -> _Task[_Trial]:
        changes = self.last.changes if self.last else np.zeros(len(self.free))
        trial = yield from self._trial(np.append(changes, np.zeros(self._mate_count)), self.touches)
        if trial is None:
            raise NoFitError
        return trial

    def solve(self) -> _Task[Fitted]:
        """Levenberg-Marquardt steps, each a bounded linear least-squares problem, from the start or from `last`.

        The settings trade off along curved valleys, where any useful step misses by far more than the flank's
        error. A plain trust region creeps there, so each step is first brought back to the valley's floor.
        """
        afresh = self.last is None or self.mate
        brake, steps = (_FIRST_BRAKE, _MOST_STEPS) if afresh else (_DAMPING, _MOST_STEPS // 4)
        best = yield from self.first_trial()
        if max(np.abs(error).max() for error in best.errors) > _EXACT * self.module:
            for _ in range(steps):
                step, promised = self._step(best, brake)
                if best.cost - promised < _NO_GAIN * best.cost and brake <= _DAMPING:
                    break
                trial = yield from self._trial(best.changes + step, best.touches)
                for _ in range(_MOST_RETURNS):
                    if trial is None or trial.cost < (best.cost + promised) / 2:
                        break
                    trial = yield from self._trial(trial.changes + self._step(trial, 10 * brake + 3)[0], trial.touches)
                if trial is not None and trial.cost < best.cost:
                    best, brake = trial, brake / 5
                elif (brake := 6 * brake + 1) > _LAST_BRAKE:
                    break
        setups = changed(self.starts, self.free, best.changes[: len(self.free)])
        return Fitted(setups, best.changes, best.errors)

    def _trial(self, changes: Floats, touches: Sequence[Touches]) -> _Task[_Trial | None]:
        batch, count = changes + _NUDGE * np.eye(len(changes) + 1, len(changes), -1), len(self.free)
        settings = self._table[:, :1] + batch[: count + 1, :count] @ self._table[:, 1:]
        flanks = zip(self.starts, settings, self.targets, touches, strict=True)
        readings = yield [Probe(*flank) for flank in flanks]
        residuals, errors = self._residuals(batch, readings)
        if not np.isfinite(residuals).all():
            return None
        jacobian = np.vstack([(residuals[1:] - residuals[0]).T / _NUDGE, _DAMPING * np.eye(len(changes))])
        moved = [reading.touches for reading in readings]
        return _Trial(changes, np.append(residuals[0], _DAMPING * changes), jacobian, errors, moved)

    def _step(self, trial: _Trial, brake: float) -> tuple[Floats, float]:
        """The step from a trial, and the cost that it promises."""
        count = len(trial.changes)
        low, high = (bound - trial.changes for bound in self._bounds)
        rows = np.vstack([np.column_stack([trial.jacobian, -trial.residuals]), brake * np.eye(count, count + 1)])
        triangle = np.asarray(np.linalg.qr(rows, "r"))
        matrix, right = triangle[:count, :count], triangle[:count, count]
        step = np.linalg.solve(matrix, right)
        if ((step < low) | (step > high)).any():
            from scipy.optimize import lsq_linear  # slow to import, and most fits stay within their bounds

            step = lsq_linear(matrix, right, (low, high), method="bvls").x
        left = trial.residuals + trial.jacobian @ step
        return step, float(left @ left)

    @cached_property
    def _table(self) -> Floats:
        return table_of(self.starts, self.free)

    @cached_property
    def _bounds(self) -> tuple[Floats, Floats]:
        start = np.array([value_of(self.starts[unknown.flanks[0]], unknown.name) for unknown in self.free])
        low, high, scale = np.array([(unknown.low, unknown.high, unknown.scale) for unknown in self.free]).T
        mates = np.full(self._mate_count, self.mate.reach if self.mate else 0.0)
        lowest, highest = np.minimum((low - start) / scale, 0), np.maximum((high - start) / scale, 0)
        return np.append(lowest, -mates), np.append(highest, mates)

    def _residuals(self, batch: Floats, readings: Sequence[Reading]) -> tuple[Floats, tuple[Floats, ...]]:
        """Residuals (k, n) for a batch of changes, and the first one's flank errors."""
        rows, errors, count = [], [], len(self.free)
        most_tilt = max(min(0.99 * self.greatest_tilt, self.greatest_tilt - _TILT_SLACK), self.greatest_tilt / 2)
        if self.mate:
            mate_moves = np.hstack([np.ones((len(batch), 1)), batch[:, count:]])
            rows += [*_root_rows(mate_moves @ self.mate.root.T / self.module), mate_moves @ self.mate.cost.T]
        # Where the mate's settings are nudged, the member's own are as in the first row.
        own = np.append(np.arange(count + 1), np.zeros(self._mate_count, int)) if self.mate else slice(None)
        for at, (target, reading) in enumerate(zip(self.targets, readings, strict=True)):
            error = (reading.angles[own] - target.angle) * target.lever
            if self.mate:
                error += mate_moves @ self.mate.flanks[at].T
            # A few points may fall below the flank's cusp as the settings change; they cannot guide the fit.
            lost = np.isnan(reading.angles[0])
            if 0 < np.count_nonzero(lost) / len(lost) <= _MOST_LOST:
                error[:, lost] = 0
            errors.append(error[0, ~lost])
            unit = math.sqrt(target.weight @ target.weight) * FLANK_ERROR * self.module * target.give
            rows.append(error * (target.weight / unit))
            rows += _root_rows((reading.root[own] - target.root) / (self.module * target.root_give))
            if reading.fillet is not None:
                rows.append(np.fmax(reading.fillet[own], 0) / (self.module * _FILLET_EXCESS))
            rows.append(np.maximum(reading.tilt[own] - most_tilt, 0) / 1e-4)
        return np.concatenate(rows, 1), tuple(errors)


def _root_rows(heights: Floats) -> list[Floats]:
    """The residuals of a root's heights in modules."""
    excess = np.maximum(np.abs(heights) - _ROOT_LIMIT, 0)
    return [heights / (_ROOT_ERROR * math.sqrt(heights.shape[-1])), excess / 0.002]
