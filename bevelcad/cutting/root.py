"""The root that all blades leave between the two fillets, and what is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.blade import FOOT, SHOULDER
from bevelcad.cutting.channel import Channel, Track
from bevelcad.cutting.slot import face_heights

TOLERANCE = 0.005  # mean normal modules: a ridge, or a miss of the solid's root, that still counts as none
SHARES = np.linspace(0, 1, 161)  # of the land's width


@dataclass(frozen=True)
class Root:
    """Sizes are the worst over the sections that lie in the blank."""

    channel: Channel
    backs: tuple[Track, Track]  # of the concave and the convex finishing blade, whose fronts are the walls
    roughing: Sequence[tuple[Track, Track]] = ()  # each blade's front and back

    @property
    def _tracks(self) -> list[Track]:
        return [*self.backs, *(track for halves in self.roughing for track in halves)]

    @property
    def lost(self) -> bool:
        """Whether some blade's tip could not be followed all along the root."""
        return any(np.isnan(track.height[self.channel.rooted, : FOOT + 1]).any() for track in self._tracks)

    @cached_property
    def heights(self) -> Floats:
        """Above the root cone, (sections, shares) from the concave wall's foot to the convex one's."""
        channel, slot = self.channel, self.channel.slot
        across = channel.widths[:, None] * SHARES
        heights = np.repeat(face_heights(slot.cones, slot.distances)[:, None], len(SHARES), 1)
        # A finishing blade's front reaches into the land only with its foot.
        fronts = [(x[:, :1], h[:, :1]) for x, h in channel.walls.values()] + [f.outwards() for f, _ in self.roughing]
        for front, back in zip(fronts, [*self.backs, *(back for _, back in self.roughing)], strict=True):
            way = -back.wall.setup.side
            out, height = (np.hstack([a[:, ::-1], b]) for a, b in zip(front, back.outwards(), strict=True))
            for at in np.flatnonzero(channel.rooted):
                cut = np.interp(way * across[at], way * out[at], height[at], np.inf, np.inf)
                heights[at] = np.fmin(heights[at], cut)
        heights[:, [0, -1]] = np.minimum(heights[:, [0, -1]], channel.feet.T)
        return heights

    @cached_property
    def ridge(self) -> float:
        """How far metal stands above the shallower finishing blade's tip."""
        return float(np.max((self.heights.max(1) - self.channel.feet.max(0))[self.channel.rooted], initial=0))

    @cached_property
    def gouge(self) -> float:
        """How deep a back or a roughing blade cuts into a finished flank or fillet."""
        under_feet = (self.channel.feet.T - self.heights[:, [0, -1]])[self.channel.rooted]
        return float(max(np.max(under_feet, initial=0), *(self._gouge(track) for track in self._tracks)))

    def _gouge(self, track: Track) -> float:
        return float(np.max(self._distances(track, self.channel.gaps(track) < 0), initial=0))

    def stock(self, *halves: Track) -> float:
        """The least metal that a roughing blade leaves on the flanks."""
        stocks = []
        for track in halves:
            gaps = self.channel.gaps(track)
            beside = np.isfinite(gaps) & (track.height > track.wall.heights(track.wall.flank)[:, :1])
            stocks += [*(self._distances(track, beside) * np.sign(gaps[beside]))]
        return float(min(stocks, default=0))

    def roll_range(self, *halves: Track) -> tuple[float, float]:
        """From a roughing blade's first touch of what it leaves to its last."""
        rolls = np.concatenate([track.roll[self.channel.in_metal(track.height)] for track in halves])
        return (float(rolls.min()), float(rolls.max())) if len(rolls) else (0.0, 0.0)

    def _distances(self, track: Track, chosen: np.ndarray) -> Floats:
        """From some points of a track to its wall."""
        sections, points = np.nonzero(chosen)
        across, height = (values[sections] for values in self.channel.walls[track.wall.setup.side])
        level = track.height[sections, points, None]
        # `across` is true to scale at the root only.
        scale = self.channel.scale[sections, None]
        radius = track.wall.fillet.radius[sections, :1]
        grown = 1 + level * np.cos(self.channel.slot.cones.root.angle) / radius
        stretch = grown / np.sqrt((scale / radius) ** 2 + grown**2 * (1 - (scale / radius) ** 2))
        wall = (across - track.across[sections, points, None]) * stretch + 1j * (height - level)
        return distances_to(wall)

    def rolls(self, track: Track) -> Floats:
        """The rolls at which half a blade's tip touches what stays of the root, and the next ones."""
        forms = track.height[:, :SHOULDER] < self.heights.max(1, keepdims=True) + TOLERANCE * self.channel.module
        forms[:, 1:] |= forms[:, :-1].copy()
        forms[:, : FOOT + 1] = True
        rolls = track.roll[:, :SHOULDER][forms & self.channel.rooted[:, None]]
        return np.asarray(rolls[np.isfinite(rolls)])


def distances_to(lines: np.ndarray) -> Floats:
    """From the origin to polylines (..., corners) in the complex plane."""
    chords = np.diff(lines) + 1e-15
    return np.asarray(np.abs(lines[..., :-1] + chords * np.clip((-lines[..., :-1] / chords).real, 0, 1)).min(-1))
