"""The distance to a contour, against brute force on a fine polygon."""

import numpy as np
import pytest
from matplotlib.path import Path

from bevelcad.blank.section import Corner, contour_through

# A sharp spike, a notch, a convex and a concave rounding, and no bore.
CORNERS = (30 + 1j, 0), (8 + 4j, 0), (12 + 9j, 1.5), (5 + 9j, 0), (4 + 6j, -0.4), (2 + 12j, 0), (12j, 0)
CONTOUR = contour_through([Corner(0j, "front"), *(Corner(at, "side", radius) for at, radius in CORNERS)])


def test_nearest_point_and_side():
    fine = np.concatenate([s.at(np.linspace(0, 1, 3000)) for s in CONTOUR.segments if not s.on_axis])
    points = np.random.default_rng(1).uniform((0.01, -3), (34, 15), (20, 30, 2))
    distance, place = CONTOUR.nearest(points)
    assert np.abs(distance) == pytest.approx(np.linalg.norm(points[..., None, :] - fine, axis=-1).min(-1), abs=2e-3)
    assert ((distance < 0).ravel() == Path(fine).contains_points(points.reshape(-1, 2))).all()
    feet = np.array([CONTOUR.segments[int(at)].at(at % 1) for at in place.ravel()])
    assert np.linalg.norm(feet - points.reshape(-1, 2), axis=1) == pytest.approx(np.abs(distance).ravel(), abs=1e-9)
    assert (CONTOUR.distance(points) == distance).all()


@pytest.mark.parametrize("scale", [0.01, 1, 1e4])
def test_the_side_beyond_a_corner_does_not_depend_on_the_size(scale):
    contour = contour_through([Corner(0j, "front"), *(Corner(at * scale, "side", r * scale) for at, r in CORNERS)])
    points = np.random.default_rng(2).uniform((31, -300), (900, 300), (20000, 2)) * scale
    assert (contour.distance(points) > 0).all()


def test_a_missing_point_lies_outside():
    assert CONTOUR.distance(np.array([np.nan, 1.0])) == np.inf
