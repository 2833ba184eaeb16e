"""Passes joined into the moves of one slot: a ramp in, links in the air, as few points as the chord allows, a lift."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.milling.lean import Turns
from bevelcad.milling.mount import Mount
from bevelcad.milling.passes import Pass
from bevelcad.milling.surface import Surface

_LINK_POINTS = 16
_LINK_CHORD = 0.02  # radii
_RAMP = math.radians(10)


@dataclass(frozen=True)
class Path:
    """The feed moves of the slot towards the part's +X. `axes` is (n, 4): XYZ of the ball's centre, and A."""

    mount: Mount
    axes: Floats

    @property
    def centres(self) -> Floats:
        """In the part frame."""
        return self.mount.to_part(self.axes[:, :3], self.axes[:, 3])

    @property
    def lengths(self) -> Floats:
        """How far the ball travels through the work in each move."""
        return np.asarray(np.linalg.norm(np.diff(self.centres, axis=0), axis=1))

    def divided(self, spacing: float) -> "Path":
        """The same motion, as a control interpolates it, in moves no longer than `spacing`."""
        counts = np.ceil(self.lengths / spacing + 1e-9).astype(int)
        moves = np.repeat(np.arange(len(counts)), counts)
        shares = (np.arange(len(moves)) - (np.cumsum(counts) - counts)[moves]) / counts[moves]
        between = self.axes[moves] + shares[:, None] * np.diff(self.axes, axis=0)[moves]
        return Path(self.mount, np.vstack([between, self.axes[-1:]]))


def joined(surface: Surface, passes: Sequence[Pass], turns: Turns, mount: Mount, radius: float, chord: float) -> Path:
    """The first pass runs from toe to heel, which climbs on the high wall; each of the others runs back."""
    lines = [np.column_stack([p.centres, np.full(len(p.centres), p.side)]) for p in passes]
    lines = [line[::-1] if number % 2 else line for number, line in enumerate(lines)]
    pieces = [lines[0]]
    for line in lines[1:]:
        pieces += [np.linspace(pieces[-1][-1], line[0], _LINK_POINTS + 1)[1:-1], line]
    places = np.concatenate(pieces)
    centres, turn = surface.points(places[:, :3]), turns(places[:, 0], places[:, 3])
    axes = np.column_stack([mount.to_machine(centres, turn), turn])

    within = np.arange(len(axes)) % (len(lines[0]) + _LINK_POINTS - 1)
    tolerance = np.where(within < len(lines[0]), chord, _LINK_CHORD * radius)
    axes = axes[_needed(mount, axes, centres, tolerance, (within == 0) | (within == len(lines[0]) - 1))]
    return Path(mount, axes[np.append(True, Path(mount, axes).lengths > chord)])


def entered(path: Path, clear: Callable[[Floats], Floats], longest: float) -> Path:
    """With a ramp down to its start, back along its first pass, and a lift at its end. `clear` gives a safe Z."""
    travel = np.append(0, np.cumsum(path.lengths))
    lift = np.maximum(clear(path.axes) - path.axes[:, 2], 0.02 * longest)
    # The ramp lies straight above the pass, so the tool stays within the space that the pass needs.
    gentle = (lift <= travel * math.tan(_RAMP)) | (travel >= longest)
    start = int(gentle.argmax())
    ramp = path.axes[start:0:-1].copy()
    ramp[:, 2] += lift[start] * travel[start:0:-1] / travel[start]
    return Path(path.mount, np.vstack([ramp, path.axes, path.axes[-1] + [0, 0, lift[-1], 0]]))


def _needed(mount: Mount, axes: Floats, centres: Floats, tolerance: Floats, kept: Flags) -> Flags:
    """Add points to `kept` until moves between them, linear in all four axes, stay near the centres."""
    along = np.gradient(centres, axis=0)
    along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-12)
    points = np.arange(len(axes))
    while True:
        ends = np.flatnonzero(kept)
        move = np.minimum(np.cumsum(kept) - 1, len(ends) - 2)
        first, spans = ends[move], np.diff(ends)
        between = axes[first] + ((points - first) / spans[move])[:, None] * (axes[ends[move + 1]] - axes[first])
        miss = np.linalg.norm(np.cross(mount.to_part(between[:, :3], between[:, 3]) - centres, along), axis=1)
        worst = np.maximum.reduceat(miss / tolerance, ends[:-1])
        if worst.max() <= 1:
            return kept
        # A chord's miss goes with the square of its length.
        parts = np.where(worst > 1, np.ceil(1.1 * np.sqrt(worst)), 1)[move] / spans[move]
        kept = kept | (np.floor((points - first) * parts) > np.floor((points - first - 1) * parts))
