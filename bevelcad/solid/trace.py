"""The curves where the slot's patches meet the blank: exact points, more of them until a spline holds the tolerance.

All edges of a slot advance together, because the time goes into the number of array operations and not their size.
"""

from collections.abc import Generator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from bevelcad.arrays import Floats, Indices
from bevelcad.cutting.splines import DEGREE, basis_on, greville
from bevelcad.solid.meeting import Meeting

_POINT_COUNTS = (6, 8, 10, 13, 19, 28, 42, 64, 96, 144, 216)
_PROBES = 4  # from each point to the next
_UNEVEN = 0.05  # of an edge's length: points that slide further along it take their parameters with them


class Guide(NamedTuple):
    """Places (n, 2) along an edge between a patch and a segment of the contour. The first and the last are exact."""

    patch: int
    segment: int
    places: Floats


class Traced(NamedTuple):
    curve: BSpline  # to x, y, z; u, v on the patch; polar angle and share on the segment
    error: float  # the furthest that it strays from either surface


class _Scheme(NamedTuple):
    """Interpolation at the parameters `along`, as matrices from the points."""

    along: Floats
    knots: Floats
    degree: int
    to_poles: Floats
    to_probes: Floats


class _Trial(NamedTuple):
    scheme: _Scheme
    rough: Floats  # a place for each of its parameters
    keeps_v: bool = False


def trace(meeting: Meeting, guides: Sequence[Guide], tolerance: float) -> list[Traced]:
    searches = [_trials(meeting, *found, tolerance) for found in _exact(meeting, guides)]
    trials, best = dict(enumerate(map(next, searches))), {}
    while trials:
        results = _tried(meeting, [guides[at] for at in trials], list(trials.values()))
        for at, result in zip(list(trials), results, strict=True):
            best[at] = result
            try:
                trials[at] = searches[at].send(result)
            except StopIteration:
                del trials[at]
    return [best[at] for at in range(len(guides))]


def _trials(meeting: Meeting, guide: Guide, travel: Floats, tolerance: float) -> Generator[_Trial, Traced, None]:
    """Ever finer trials of one edge, each in the light of the last one's result."""
    patch, ends = meeting.patches[guide.patch], guide.places[[0, -1]]
    along, across = (ends[1] - ends[0]).tolist()
    knots, degree = patch.t[1].tolist(), int(patch.k[1])
    stepped = degree < DEGREE and len(knots) > 2 * (degree + 1)
    plain = meeting.contour.segments[guide.segment].centre is None and abs(across) > 2 * abs(along)
    if abs(across) > 1e-3 and (stepped or plain):
        # An edge across a patch is nearly a spline on the patch's own knots, whose v crowds where the profile turns.
        inner = sorted({round((knot - float(ends[0, 1])) / across, 12) for knot in knots})
        breaks = (0.0, *(knot for knot in inner if 1e-3 < knot < 1 - 1e-3), 1.0)
        for parts in (1, 2, 4):
            scheme = _on_breaks(breaks, parts, degree if stepped else DEGREE)
            rough = ends[0] + scheme.along[:, None] * (ends[1] - ends[0])
            if (yield _Trial(scheme, rough, keeps_v=True)).error <= tolerance:
                return
    result, least = None, 0.0
    for count in _POINT_COUNTS:
        if count < min(least, _POINT_COUNTS[-1]):
            continue
        scheme = _crowded(count)
        if result is None or (result.error > 100 * tolerance and len(travel) > count):
            rough = np.array([np.interp(scheme.along, travel, values) for values in guide.places.T]).T
        else:
            rough = result.curve(scheme.along)[:, 3:5]
        rough[[0, -1]] = ends
        result = yield _Trial(scheme, rough)
        if result.error <= tolerance:
            return
        # The error falls with the sixth power of the spacing, at best.
        least = count * min((result.error / tolerance) ** (1 / 6), 2)


def _exact(meeting: Meeting, guides: Sequence[Guide]) -> list[tuple[Guide, Floats]]:
    """The guides on their surfaces, each with the shares of its length at its places."""
    patch, segment, parts = _rows(guides, [len(guide.places) for guide in guides])
    free = _free(parts)
    places, points = meeting.onto(patch, segment, np.concatenate([guide.places for guide in guides]), free)
    # Rough points cut the contour's corners, so some belong to the next segment once they are exact.
    shares = meeting.shares(segment, points)
    kept = (shares > 0) & (shares < 1) & (places[:, 1] > 0) & (places[:, 1] < 1) | (free[:, 0] == 0)
    places, lengths = places[kept], _lengths(points[kept])
    parts = _parts(np.add.reduceat(kept, [part.start for part in parts], dtype=int).tolist())
    return [
        (Guide(guide.patch, guide.segment, places[part]), _travel(lengths[part]))
        for guide, part in zip(guides, parts, strict=True)
    ]


def _tried(meeting: Meeting, guides: Sequence[Guide], trials: Sequence[_Trial]) -> list[Traced]:
    """The curves through exact points, and how far they stray between them."""
    patch, segment, parts = _rows(guides, [len(trial.rough) for trial in trials])
    free = _free(parts)
    for trial, part in zip(trials, parts, strict=True):
        if trial.keeps_v:
            free[part, 1] = 0
    places, points = meeting.onto(patch, segment, np.concatenate([trial.rough for trial in trials]), free)
    table = np.column_stack([points, places, meeting.angles(points, places[:, 0]), meeting.shares(segment, points)])
    lengths, curves, probes = _lengths(points), [], []
    for (scheme, _, keeps_v), part in zip(trials, parts, strict=True):
        travel = _travel(lengths[part])
        if not keeps_v and np.abs(travel - scheme.along).max() > _UNEVEN:
            scheme = _through(travel)
        curves.append(BSpline.construct_fast(scheme.knots, scheme.to_poles @ table[part], scheme.degree))
        probes.append(scheme.to_probes @ table[part])
    patch, segment, parts = _rows(guides, [len(each) for each in probes])
    table = np.concatenate(probes)
    surfaces = np.array(
        [meeting.on_blank(segment, table[:, 5], table[:, 6]), meeting.cells.points(patch, table[:, 3:5])]
    )
    squares = ((surfaces - table[:, :3]) ** 2).sum(-1).max(0)
    errors = np.sqrt(np.maximum.reduceat(squares, [part.start for part in parts]))
    return list(map(Traced, curves, errors.tolist()))


def _rows(guides: Sequence[Guide], counts: list[int]) -> tuple[Indices, Indices, list[slice]]:
    """With the edges' points in one array: each point's patch and segment, and each edge's part of the array."""
    patch, segment = np.array([guide[:2] for guide in guides]).T.repeat(counts, 1)
    return patch, segment, _parts(counts)


def _parts(counts: list[int]) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(counts, initial=0))]


def _free(parts: list[slice]) -> Floats:
    """Each edge's ends stay where they are."""
    free = np.ones((parts[-1].stop, 2))
    free[[at for part in parts for at in (part.start, part.stop - 1)]] = 0
    return free


def _lengths(points: Floats) -> Floats:
    return np.append(0, np.cumsum(np.sqrt(((points[1:] - points[:-1]) ** 2).sum(1)) + 1e-12))


def _travel(lengths: Floats) -> Floats:
    return np.asarray((lengths - lengths[0]) / (lengths[-1] - lengths[0]))


@cache
def _crowded(count: int) -> _Scheme:
    """Crowded towards the ends, where an edge that meets the root turns fastest."""
    even = np.linspace(0, 1, count)
    return _through(even - 0.5 * np.sin(2 * np.pi * even) / (2 * np.pi))


def _through(along: Floats) -> _Scheme:
    """With the not-a-knot ends."""
    return _scheme(along, np.concatenate([np.zeros(DEGREE + 1), along[3:-3], np.ones(DEGREE + 1)]), DEGREE)


@lru_cache(32)
def _on_breaks(breaks: tuple[float, ...], parts: int, degree: int) -> _Scheme:
    knots = np.concatenate([np.zeros(degree), _divided(np.array(breaks), parts), np.ones(degree)])
    return _scheme(greville(knots, degree), knots, degree)


def _scheme(along: Floats, knots: Floats, degree: int) -> _Scheme:
    basis = basis_on(_divided(along, _PROBES), knots, degree)
    to_poles = np.asarray(np.linalg.inv(basis[::_PROBES]), float)
    return _Scheme(along, knots, degree, to_poles, basis @ to_poles)


def _divided(stops: Floats, parts: int) -> Floats:
    return np.asarray(np.interp(np.arange(parts * (len(stops) - 1) + 1) / parts, np.arange(len(stops)), stops))
