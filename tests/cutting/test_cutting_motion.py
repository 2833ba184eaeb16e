"""The machine's table of terms against a plain chain of rotations, and the solver against known roots."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from bevelcad.cutting.blade import side_edge
from bevelcad.cutting.machine import cut
from bevelcad.cutting.newton import newton
from bevelcad.cutting.setup import Setup

ROTARY = Setup(
    *(-1, 60.0, 0.33, 4.0, 0.8, 70.0, 0.9, 0.4, 0.37),
    blade_offset=7.0,
    blade_phase=0.2,
    blade_curvature=0.01,
    tilt=0.15,
    swivel=1.1,
    sliding_base=1.5,
    work_offset=-6.0,
    centre_to_crossing=2.5,
    work_angle=0.3,
    indexing=0.4,
    second_order_roll=0.05,
    third_order_roll=-0.08,
    helical_feed=3.0,
)
STRAIGHT = replace(ROTARY, straight=True, indexing=0.0, bow=0.004)


def about(axis, angle, point):
    return Rotation.from_euler(axis, angle).apply(point)


def chained(s, length, turn, roll):
    """The blade's point in the work, one joint of the machine after another."""
    lean, radius = s.blade_angle + s.blade_curvature * length, 1 / s.blade_curvature
    across, down = radius * (np.cos(s.blade_angle) - np.cos(lean)), radius * (np.sin(s.blade_angle) - np.sin(lean))
    if s.straight:
        stroke = turn * s.radial_distance
        point = np.array([stroke, down, s.side * (across + s.bow * stroke**2 / 2)])
    else:
        reach = s.point_radius + s.side * (s.blade_depth * np.tan(s.blade_angle) + across)
        point = about("y", turn, [s.blade_offset, down, reach])
    point = about("y", s.swivel, about("x", s.tilt, about("y", s.blade_phase - s.swivel, point)))
    x, y, z = about("y", s.cradle_angle + roll, point + np.array([0, 0, s.radial_distance]))
    y += s.sliding_base + s.helical_feed * roll
    sin, cos = np.sin(s.root_angle), np.cos(s.root_angle)
    point = [z * sin - y * cos, x - s.work_offset, z * cos + y * sin - s.centre_to_crossing]
    rolled = (roll - s.second_order_roll * roll**2 - s.third_order_roll * roll**3) / s.roll_ratio
    return about("z", s.indexing * turn - s.work_angle - rolled, point)


@pytest.mark.parametrize("setup", [ROTARY, STRAIGHT], ids=["rotary", "straight"])
def test_point_normal_and_law_of_gearing(setup):
    for touch in np.random.default_rng(3).uniform((-4, -3, -0.5), (4, 3, 0.5), (10, 3)):
        found = cut(setup, side_edge(setup), *touch)
        along, turning, rolling = (
            (chained(setup, *(touch + step)) - chained(setup, *(touch - step))) / 2e-5 for step in 1e-5 * np.eye(3)
        )
        normal = -setup.side * np.cross(along, turning) / np.linalg.norm(np.cross(along, turning))
        assert found.points == pytest.approx(chained(setup, *touch), abs=1e-11)
        assert found.normals == pytest.approx(normal, abs=1e-8)
        assert found.meshing == pytest.approx(normal @ rolling, abs=1e-5)


@pytest.mark.parametrize("name", ["tilt", "roll_ratio", "indexing", "blade_angle"])
def test_a_batch_cuts_what_each_of_its_set_ups_does(name):
    values = getattr(ROTARY, name) * np.array([0.9, 1.0, 1.2])
    batch, touch = replace(ROTARY, **{name: values[:, None]}), np.random.default_rng(4).uniform(-1, 1, (3, 5))
    found = cut(batch, side_edge(batch), *touch)
    for at, value in enumerate(values):
        single = replace(ROTARY, **{name: float(value)})
        expected = cut(single, side_edge(single), *touch)
        assert found.points[at] == pytest.approx(expected.points, abs=1e-11)
        assert found.meshing[at] == pytest.approx(expected.meshing, abs=1e-10)


def test_systems_that_settle_early_late_or_never_keep_their_places():
    squares = np.random.default_rng(5).permutation(np.r_[np.ones(300), np.linspace(0.2, 9, 100), -np.ones(7)])
    x, y = newton(
        lambda u, given: np.array([u[0] ** 2 - given[0], u[1] - u[0]]), np.ones((2, 407)), squares[None], 1e-7
    )
    assert np.isnan(x[squares < 0]).all()
    assert x[squares > 0] == pytest.approx(np.sqrt(squares[squares > 0]), abs=1e-10)
    assert y[squares > 0] == pytest.approx(x[squares > 0], abs=1e-10)
