"""A path against the part: what the ball leaves or takes too much, and whether the rest of the tool stays clear."""

import numpy as np
from scipy.spatial import KDTree

from bevelcad.arrays import Floats
from bevelcad.milling.path import Path
from bevelcad.milling.surface import Samples, Surface
from bevelcad.milling.tool import Ball

_CANDIDATES = 8
_COARSENESS, _AT_BALL = 0.02, 0.15  # radii: the error allowed to `Surface.gap`; `Sweep` checks the ball finely


class Sweep:
    """All that a ball passes through."""

    def __init__(self, path: Path, radius: float) -> None:
        centres = path.divided(radius / 6).centres
        self.radius, self._starts, self._runs = radius, centres[:-1], np.diff(centres, axis=0)
        self._tree = KDTree(self._starts + self._runs / 2, leafsize=32, balanced_tree=False)

    def beyond(self, points: Floats) -> Floats:
        """How far points lie outside it; negative where it has cut them away."""
        return np.asarray(np.linalg.norm(self._towards(points), axis=-1).min(1) - self.radius)

    def stock(self, samples: Samples) -> Floats:
        """The metal left on the samples, along their normals."""
        towards = self._towards(samples.points)
        ahead, squared = (towards * samples.normals[:, None]).sum(-1), (towards * towards).sum(-1)
        with np.errstate(invalid="ignore"):
            entry = np.fmin.reduce(ahead - np.sqrt(self.radius**2 - squared + ahead**2), 1)
        return np.asarray(np.where(np.isnan(entry), 2 * (np.sqrt(squared.min(1)) - self.radius), entry))

    def _towards(self, points: Floats) -> Floats:
        """(points, candidates, 3): the way to each of the nearest moves."""
        nearest = self._tree.query(points, _CANDIDATES)[1]
        away, runs = points[:, None] - self._starts[nearest], self._runs[nearest]
        share = np.clip((away * runs).sum(-1) / np.maximum((runs * runs).sum(-1), 1e-24), 0, 1)
        return np.asarray(share[..., None] * runs - away)


def neck_room(surface: Surface, path: Path, ball: Ball, flutes: float, reach: float, standing: float) -> float:
    """The least room to spare, up to the reach. Beyond the flutes, `standing` of metal is left on the part."""
    path = path.divided(ball.radius)
    centres, axes = path.centres, path.mount.tool_axes(path.axes[:, 3])
    above, least = np.zeros(len(centres)), np.inf
    while len(above):
        radii = ball.radii(above)
        room = surface.gap(centres + above[:, None] * axes, radii.max() + standing + ball.radius) - radii
        error = np.where(above > 0, _COARSENESS, _AT_BALL) * ball.radius
        least = min(least, (room - np.where(above >= flutes - ball.radius, standing, -error)).min())
        # No metal can lie within the room that a sphere has to spare, so the next may stand that far on.
        above = above + np.maximum(ball.radius / 2, (room - standing) / (1 + np.sin(ball.taper)))
        within = above < reach
        centres, axes, above = centres[within], axes[within], above[within]
    return float(least)
