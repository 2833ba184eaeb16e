"""Where a ball's centre can go in a slot: the surface moved out by the radius, less the loops that cross."""

from dataclasses import dataclass, replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.milling.surface import ROWS, Surface

_AIR = 1.15  # radii beyond the slot's ends, where a ball is clear of the blank


@dataclass(frozen=True)
class Offset:
    """Arrays are (sections, rows of the surface, 3): distance along the root cone, polar angle, height."""

    surface: Surface
    radius: float
    contacts: Floats
    untrimmed: Floats
    centres: Floats  # a row that the ball cannot touch holds the crease at which it stops

    @property
    def leftover(self) -> Floats:
        """(sections, rows): roughly how much metal the ball has to leave; none outside the blank."""
        surface = self.surface
        away = np.linalg.norm(surface.points(self.centres) - surface.points(self.contacts), axis=-1)
        inside = surface.part.inside(surface.root.point(self.contacts[..., 0], self.contacts[..., 2]))
        return np.where(inside & (self.centres != self.untrimmed).any(-1), away - self.radius, 0.0)

    def lifted(self, height: float) -> "Offset":
        """Higher over the land, and less so up the fillets."""
        rows = np.arange(self.centres.shape[1])
        share = np.interp(np.minimum(rows, rows[::-1]), [ROWS.edge, ROWS.foot - 12], [0, 1])
        return replace(self, centres=self.centres + np.outer(share, [0, 0, height]))

    def at(self, rows: Floats) -> Floats:
        """Centres (n, sections, 3) at fractional rows (n, sections)."""
        below = np.clip(rows.astype(int), 0, self.centres.shape[1] - 2)
        sections = np.arange(len(self.centres))
        first, second = self.centres[sections, below], self.centres[sections, below + 1]
        return np.asarray(first + (rows - below)[..., None] * (second - first))


def offset_of(surface: Surface, radius: float, sections: int) -> Offset:
    """In evenly spaced sections, of which the first and the last leave the ball in the air."""
    r, angle, z, radial, tangential, axial = np.moveaxis(surface.grid, -1, 0)
    out, round_ = r + radius * radial, radius * tangential
    distance, height = surface.root.locate(np.stack([np.hypot(out, round_), z + radius * axial], -1))
    touch_distance, touch_height = surface.root.locate(np.stack([r, z], -1))
    values = np.stack([touch_distance, angle, touch_height, distance, angle + np.arctan2(round_, out), height], -1)

    ends = surface.part.slot.distances
    wanted = np.linspace(ends[0] - _AIR * radius, ends[-1] + _AIR * radius, sections)
    columns = np.arange(len(r))
    places = np.array([np.interp(wanted, row, columns) for row in np.maximum.accumulate(distance).T]).T
    before, rows = np.minimum(places.astype(int), len(r) - 2), np.arange(r.shape[1])
    first, second = values[before, rows], values[before + 1, rows]
    found = first + (places - before)[..., None] * (second - first)
    found[..., 3] = wanted[:, None]
    untrimmed = found[..., 3:]
    centres = untrimmed.copy()
    for section in centres:
        _trim(section[:, 1:])
    return Offset(surface, radius, found[..., :3], untrimmed, centres)


def _trim(line: Floats) -> None:
    """Move the corners of each loop of a plane polyline to where it crosses itself."""
    points = line - line[len(line) // 2]
    runs = np.diff(points, axis=0)
    normals = runs[:, ::-1] * [-1, 1]
    sides = normals @ points.T - (normals * points[:-1]).sum(1)[:, None]
    straddles = np.diff(sides > 0, axis=1)
    crosses = np.triu(straddles & straddles.T, 2)
    done, entered = 0, 0.0
    for first in np.flatnonzero(crosses.any(1)):
        if first < done:
            continue
        others = np.flatnonzero(crosses[first])[::-1]
        shares = sides[others, first] / (sides[others, first] - sides[others, first + 1])
        shares[(first == done) & (shares < entered)] = np.inf
        if np.isfinite(shares.min()):
            done = others[shares.argmin()]
            entered = sides[first, done] / (sides[first, done] - sides[first, done + 1])
            line[first + 1 : done + 1] = line[first + 1] + (shares.min() - 1) * runs[first]
