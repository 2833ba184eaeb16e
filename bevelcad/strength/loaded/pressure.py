"""How the torque spreads along the contact lines and between the teeth, at one position.

Each line is cut into slices, across which the pressure is Hertz's half ellipse. A slice sinks under every other
as a half-space does, and as the finite elements say that the teeth and the body do beyond that.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.strength.loaded.gaps import Slices, Valley
from bevelcad.strength.loaded.stiffness import Influence
from bevelcad.strength.loaded.tooth import ModelError

SLICES = 32  # a line
_FILLED = 0.6  # a line's slices are drawn together until this share of them carries
_SETTLED = 2e-3
_MOST_ROUNDS = 60


@dataclass(frozen=True)
class Line:
    """A contact line under load, with a value for each slice."""

    valley: Valley
    span: tuple[float, float]
    slices: Slices
    lengths: Floats
    forces: Floats  # N
    half_widths: Floats
    loads: tuple[Floats, Floats]  # on the splines of the pinion's and the gear's flank

    @property
    def pressures(self) -> Floats:
        """In the middle of each slice."""
        return 2 * self.forces / (np.pi * self.lengths * self.half_widths)


@dataclass(frozen=True)
class Position:
    """Lags are gear rotation, with the arbitrary constant of the gaps."""

    lines: tuple[Line, ...]
    unloaded_lag: float
    lag: float


@dataclass(frozen=True)
class Teeth:
    """The two flanks that carry."""

    pinion: Influence
    gear: Influence
    softness: float  # of both half-spaces together
    ratio: float  # gear turns for a turn of the pinion


def carry(teeth: Teeth, valleys: list[Valley], torque: float) -> Position:
    """Share out a torque at the pinion, in N mm."""
    unloaded = min(float(valley.curve(_around_least(valley))[:, 0].min()) for valley in valleys)
    spans = [(float(valley.along[0]), float(valley.along[-1])) for valley in valleys]
    for _ in range(12):
        lines, lag = _solve(teeth, valleys, spans, torque, unloaded)
        lines = [line for line in lines if line.forces.any()]
        valleys, spans = [line.valley for line in lines], [_carrying_span(line) for line in lines]
        if all(np.ptp(span) > _FILLED * np.ptp(line.span) for span, line in zip(spans, lines, strict=True)):
            break
    return Position(tuple(lines), unloaded, lag)


def _around_least(valley: Valley) -> Floats:
    least = int(valley.gaps.argmin())
    return np.linspace(valley.along[max(least - 1, 0)], valley.along[min(least + 1, len(valley.along) - 1)], 33)


def _carrying_span(line: Line) -> tuple[float, float]:
    ends = np.flatnonzero(line.forces)[[0, -1]] + [-1, 2]
    low, high = np.clip(line.span[0] + np.ptp(line.span) * ends / SLICES, *line.valley.along[[0, -1]])
    return float(low), float(high)


def _solve(
    teeth: Teeth, valleys: list[Valley], spans: list[tuple[float, float]], torque: float, unloaded: float
) -> tuple[list[Line], float]:
    cut = [valley.at(np.linspace(*span, 2 * SLICES + 1)) for valley, span in zip(valleys, spans, strict=True)]
    lengths = np.array([np.linalg.norm(np.diff(each.point[::2], axis=0), axis=1) for each in cut])
    slices = [Slices(*(values[1::2] for values in each)) for each in cut]
    gaps, levers, radii = (np.concatenate([each[field] for each in slices]) for field in range(3))
    shares = [
        [member.splines(each.places[:, k]) for each in slices] for k, member in enumerate((teeth.pinion, teeth.gear))
    ]
    bending = _bending(teeth.pinion, shares[0], [-valley.pair for valley in valleys])
    bending += _bending(teeth.gear, shares[1], [valley.pair for valley in valleys])
    centres = np.cumsum(lengths, 1) - lengths / 2
    borders = np.pad(np.cumsum(lengths, 1), ((0, 0), (1, 0)))
    apart, clearances = centres[:, :, None] - borders[:, None], (gaps - unloaded) * levers[:, 1]

    def half_widths(forces: Floats) -> Floats:
        return np.asarray(np.sqrt(4 * teeth.softness * radii * forces / lengths.ravel()))

    forces = np.full(len(gaps), torque / levers[:, 0].sum())
    active, widths = np.ones(len(gaps), bool), np.zeros_like(lengths)
    for rounds in range(_MOST_ROUNDS):
        # A slice that hardly carries has next to no width, and would be too soft ever to take load.
        wanted = half_widths(np.maximum(forces, 0.02 * forces.max())).reshape(lengths.shape)
        # On a loaded corner, width and force chase each other unless the steps shrink.
        widths += (wanted - widths) / max(1, rounds - 1)
        matrix = bending.copy()
        for index, block in enumerate(teeth.softness * _flattening(apart, lengths, widths)):
            own = slice(index * SLICES, (index + 1) * SLICES)
            matrix[own, own] += block
        before, (forces, turn) = forces, _balanced(matrix, clearances, levers[:, 0], torque, active)
        overlap = turn * levers[:, 0] - clearances - matrix @ forces
        entering = (forces == 0) & (overlap > _SETTLED * turn * levers[:, 0])
        active = (forces > 0) | entering
        if not entering.any() and np.abs(forces - before).max() < _SETTLED * forces.max():
            break
    else:
        raise ModelError("the load on its contact lines does not settle")
    widths = np.where(forces > 0, half_widths(forces), 1).reshape(lengths.shape)
    rows = zip(valleys, spans, slices, lengths, forces.reshape(lengths.shape), widths, *shares, strict=True)
    lines = [
        Line(valley, span, each, length, force, width, (force @ pinion, force @ gear))
        for valley, span, each, length, force, width, pinion, gear in rows
    ]
    return lines, unloaded + turn * teeth.ratio


def _bending(member: Influence, shares: list[Floats], numbers: list[int]) -> Floats:
    pairs, reach = list(zip(shares, numbers, strict=True)), len(member.sinking) // 2
    return np.block(
        [[here @ member.sinking[max(-reach, min(i - j, reach))] @ there.T for there, j in pairs] for here, i in pairs]
    )


def _flattening(apart: Floats, lengths: Floats, half_widths: Floats) -> Floats:
    """The mean of 1 / r from each slice's centre over each slice's pressure: (lines, centres, slices)."""
    logs, values = _strip()

    def up_to(distance: Floats) -> Floats:
        return np.sign(distance) * np.interp(np.log(np.abs(distance) / half_widths[:, None]), logs, values)

    return (up_to(apart[..., :-1]) - up_to(apart[..., 1:])) / lengths[:, None]


@cache
def _strip() -> tuple[Floats, Floats]:
    """The integral of p / r over a strip under a half ellipse of unit load, by the logarithm of its length."""
    logs, angles = np.linspace(-9, 16, 1001), np.pi / 2 * (np.arange(400) + 0.5) / 400
    # Across the strip, as the square of an angle: the points crowd where r is least.
    angles, weights = angles**2 / (np.pi / 2), angles * np.cos(angles**2 / (np.pi / 2)) ** 2
    return logs, np.arcsinh(np.exp(logs)[:, None] / np.sin(angles)) @ weights / weights.sum()


def _balanced(matrix: Floats, clearances: Floats, levers: Floats, torque: float, active: Flags) -> tuple[Floats, float]:
    """The forces that hold the torque, on those of the active slices that push; and the pinion's turn."""
    while True:
        right = np.column_stack([levers[active], clearances[active]])
        per_turn, lost = np.linalg.solve(matrix[active][:, active], right).T
        turn = (torque + levers[active] @ lost) / (levers[active] @ per_turn)
        forces = np.zeros(len(active))
        forces[active] = turn * per_turn - lost
        if forces.min() >= 0:
            return forces, float(turn)
        active = forces > 0
