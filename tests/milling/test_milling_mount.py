"""The map of the blank's heights, which sets the reach and keeps rapids clear, against points on the blank."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from bevelcad.blank.section import Corner, contour_through
from bevelcad.milling.mount import Mount

# A head with a front hub and a rounded crown, on a shaft with a collar that is wider than the head.
CORNERS = [20j, 4 + 20j, 4 + 26j, 10 + 26j, 16 + 38j, 8 + 44j, 8 + 50j, 20 + 50j, 20 + 54j, 54j]
CONTOUR = contour_through([Corner(point, "", 2.0 if point == 16 + 38j else 0.0) for point in CORNERS])


@pytest.mark.parametrize("degrees", [0, 3, 25, 70, 90])
def test_no_point_of_the_blank_stands_over_its_cover(degrees):
    mount, random = Mount(4, np.radians(degrees), 44.0), np.random.default_rng(0)
    section = np.vstack([segment.at(np.linspace(0, 1, 40)) for segment in CONTOUR.segments])
    skin = np.repeat(np.insert(section, 1, 0, axis=1), 300, axis=0)
    skin = mount.to_machine(skin, np.tile(np.linspace(0, 2 * np.pi, 300), len(section)))
    lines = skin[random.integers(len(skin), size=150)]
    tree = KDTree(skin[:, :2])
    least, most = ([skin[near, 2].max() for near in tree.query_ball_point(lines[:, :2], radius)] for radius in (3, 4))
    cover = mount.cover(CONTOUR, lines, 3.0, 0.25)(lines)
    assert (cover >= np.array(least) - 0.25).all() and (cover <= np.array(most) + 0.25).all()
    assert mount.summit(CONTOUR) == pytest.approx(skin[:, 2].max(), abs=0.02)
