"""Our matrices of splines against SciPy's."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from bevelcad.cutting.splines import basis_on


@pytest.mark.parametrize("degree", [3, 4, 5])
@pytest.mark.parametrize("order", range(6))
def test_a_basis_and_its_derivatives(degree, order):
    knots = np.concatenate([np.zeros(degree + 1), [0.1, 0.45, 0.45, 0.8], np.ones(degree + 1)])
    places = np.append(np.linspace(0, 1, 14), [0.1, 0.45])
    expected = BSpline(knots, np.eye(len(knots) - degree - 1), degree)(places, order)
    assert basis_on(places, knots, degree, order) == pytest.approx(expected, rel=1e-10, abs=1e-8)
