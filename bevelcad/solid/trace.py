"""Exact points and curves where one spline patch meets one surface of revolution."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import BSpline, NdBSpline, make_interp_spline

from bevelcad.arrays import Floats
from bevelcad.blank.contour import Segment, section_of
from bevelcad.errors import BuildError

GRAZED = "An edge of the blank grazes the slot's root. Change the body beside the teeth a little."
_POINT_COUNTS = (6, 9, 13, 19, 28, 42, 64, 96, 144, 216)
_ON_SURFACE = 1e-9  # mm


def within_segment(spline: NdBSpline, segment: Segment, rough: Floats) -> Floats:
    """Rough points cut the contour's corners, so some belong to the next segment once they are made exact."""
    if not len(rough):
        return rough
    exact = _onto(spline, segment, rough)
    shares = segment.locate(section_of(spline(exact)))[0]
    return np.asarray(exact[(shares > 0) & (shares < 1) & (exact[:, 1] > 0) & (exact[:, 1] < 1)])


def _slopes(spline: NdBSpline, places: Floats) -> tuple[Floats, Floats]:
    """(radius, z) at places (..., 2), and their derivatives (..., 2 by u and v, 2)."""
    nudged = section_of(spline(places[..., None, :] + np.array([[0, 0], [1e-7, 0], [0, 1e-7]])))
    return nudged[..., 0, :], (nudged[..., 1:, :] - nudged[..., :1, :]) / 1e-7


def crossing(spline: NdBSpline, section: Floats, near: Floats) -> Floats:
    """Where the patch crosses the circle through `section`."""
    # A root land is nearly a surface of revolution, so the first guess may say little about v.
    for v in (near[1], *sorted(np.linspace(0.02, 0.98, 9), key=lambda v: abs(v - near[1]))):
        place = np.array([near[0], v])
        for _ in range(30):
            found, slopes = _slopes(spline, place)
            if np.abs(found - section).max() < _ON_SURFACE:
                return place
            step = np.linalg.lstsq(slopes.T, section - found)[0]
            place = np.clip(place + step * min(1, 0.1 / np.abs(step).max()), 0, 1)
    raise BuildError(GRAZED)


def trace(
    spline: NdBSpline, segment: Segment, guide: Floats, angles: Callable[[Floats, Floats], Floats], tolerance: float
) -> tuple[BSpline, float]:
    """Interpolate exact points of the edge, more of them until the curve holds the tolerance between them."""
    has_steps = spline.k[1] < spline.k[0] and spline.c.shape[1] > spline.k[1] + 1
    if has_steps and (found := _across_steps(spline, segment, guide, angles, tolerance))[1] <= tolerance:
        return found
    places, along = guide, _travel(spline(guide))
    for count in (_POINT_COUNTS[0], *_POINT_COUNTS):
        # Crowded towards the ends, where an edge that meets the root turns fastest.
        even = np.linspace(0, 1, count)
        wanted = even - 0.5 * np.sin(2 * np.pi * even) / (2 * np.pi)
        is_guide = places is guide
        if is_guide:
            rough = np.column_stack([np.interp(wanted, along, values) for values in places.T])
        else:
            rough = make_interp_spline(along, places, 3)(wanted)
        places = np.concatenate([guide[:1], _onto(spline, segment, rough[1:-1]), guide[-1:]])
        along = _travel(spline(places))
        if is_guide:
            continue
        along = wanted + (along - wanted) * (np.abs(along - wanted).max() > 0.05)
        curve, error = _through(spline, segment, places, along, angles)
        if error <= tolerance:
            break
    return curve, error


def _across_steps(
    spline: NdBSpline, segment: Segment, guide: Floats, angles: Callable[[Floats, Floats], Floats], tolerance: float
) -> tuple[BSpline, float]:
    """An edge across a stepped root, followed by the patch's own v, which crowds at the steps. It may miss."""
    for count in _POINT_COUNTS[2:]:
        along = np.linspace(0, 1, count)
        places = guide[0] + along[:, None] * (guide[-1] - guide[0])
        for _ in range(8):
            away = segment.locate(section_of(spline(places[1:-1, None] + np.array([[0, 0], [1e-7, 0]]))))[1]
            places[1:-1, 0] -= np.clip(1e-7 * away[:, 0] / (away[:, 1] - away[:, 0] + 1e-30), -0.1, 0.1)
            if np.abs(away[:, 0]).max() < _ON_SURFACE:
                break
        curve, error = _through(spline, segment, places, along, angles)
        if error <= tolerance:
            break
    return curve, error


def _through(
    spline: NdBSpline, segment: Segment, places: Floats, along: Floats, angles: Callable[[Floats, Floats], Floats]
) -> tuple[BSpline, float]:
    """The curve through exact points, and how far it strays from either surface between them."""
    points, count = spline(places), len(places)
    table = np.column_stack([points, places, angles(points, places[:, 0]), segment.locate(section_of(points))[0]])
    curve = make_interp_spline(along, table, 5)
    probes = curve(np.interp(np.arange(4 * count - 3) / 4, np.arange(count), along))
    radius, z = segment.at(probes[:, 6]).T
    on_blank = np.column_stack([radius * np.cos(probes[:, 5]), radius * np.sin(probes[:, 5]), z])
    return curve, max(
        float(np.linalg.norm(p - probes[:, :3], axis=1).max()) for p in (on_blank, spline(probes[:, 3:5]))
    )


def _travel(points: Floats) -> Floats:
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1) + 1e-15))
    return np.asarray(lengths / lengths[-1])


def _onto(spline: NdBSpline, segment: Segment, places: Floats) -> Floats:
    """Slide places on the patch, by the shortest way, onto the segment's surface."""
    for _ in range(20):
        points = spline(places[:, None] + np.array([[0, 0], [1e-7, 0], [0, 1e-7]]))
        away = segment.locate(section_of(points))[1]
        if np.abs(away[:, 0]).max() < _ON_SURFACE:
            break
        slope, tangents = (away[:, 1:] - away[:, :1]) / 1e-7, (points[:, 1:] - points[:, :1]) / 1e-7
        direction = np.linalg.solve(tangents @ tangents.transpose(0, 2, 1), slope[..., None])[..., 0]
        places = places - np.clip(direction * (away[:, 0] / (slope * direction).sum(1))[:, None], -0.2, 0.2)
    return places
