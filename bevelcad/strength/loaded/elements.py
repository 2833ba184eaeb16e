"""scikit-fem's 20-node brick with eight Gauss points, which is the C3D20R of Abaqus and CalculiX.

Whole arrays of cells are taken at once, as (cells, 20, 3) points: scikit-fem's own assembly visits each of an
element's 3,600 entries in turn.
"""

import numpy as np
from skfem import ElementHex1, ElementHexS2
from skfem.quadrature import get_quadrature
from skfem.refdom import RefHex

from bevelcad.arrays import Floats
from bevelcad.strength.materials import Elasticity

_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
_SIDES = (_SQUARE + np.roll(_SQUARE, -1, 0)) / 2
# In the unit cube, in the order of Abaqus.
NODES = np.array(
    [[*xy, z] for xys, z in ((_SQUARE, 0), (_SQUARE, 1), (_SIDES, 0), (_SIDES, 1), (_SQUARE, 0.5)) for xy in xys]
)
_GAUSS, _WEIGHTS = get_quadrature(RefHex, 3)


def softness(elastic: Elasticity) -> float:
    """A unit force sinks a half-space by this over the distance from it (Boussinesq)."""
    return (1 - elastic.poisson_ratio**2) / (np.pi * elastic.elastic_modulus)


def _lame(elastic: Elasticity) -> tuple[float, float]:
    shear = elastic.elastic_modulus / (2 + 2 * elastic.poisson_ratio)
    return 2 * shear * elastic.poisson_ratio / (1 - 2 * elastic.poisson_ratio), shear


def shapes(places: Floats, count: int = 20) -> tuple[Floats, Floats]:
    """At places (3, n) in the unit cube: the values (n, count) and slopes (n, 3, count) of 20 or 8 shape functions."""
    element = ElementHexS2() if count == 20 else ElementHex1()
    order = (NODES[:count, None] == element.doflocs).all(-1).argmax(1)
    values, slopes = zip(*(element.lbasis(places, index) for index in order), strict=True)
    return np.transpose(values), np.transpose(slopes)


_SLOPES = shapes(_GAUSS)[1]
_TO_CORNERS = np.linalg.inv(shapes(_GAUSS, 8)[0])


def volumes(cells: Floats) -> Floats:
    """What each Gauss point stands for; negative where a cell folds over."""
    return np.asarray(np.linalg.det(_SLOPES @ cells[:, None]) * _WEIGHTS)


def _gradients(cells: Floats) -> Floats:
    return np.asarray(np.linalg.inv(_SLOPES @ cells[:, None]) @ _SLOPES)


def stiffnesses(cells: Floats, elastic: Elasticity) -> Floats:
    """(cells, 60, 60), with the three freedoms of a node together."""
    first, shear = _lame(elastic)
    weighted = (_gradients(cells) * np.sqrt(volumes(cells))[..., None, None]).swapaxes(2, 3).reshape(-1, 8, 60)
    products = (weighted.swapaxes(1, 2) @ weighted).reshape(-1, 20, 3, 20, 3)
    matrices = first * products + shear * products.swapaxes(2, 4)
    matrices += shear * np.einsum("eaibi->eab", products)[:, :, None, :, None] * np.eye(3)[:, None]
    return np.asarray(matrices.reshape(-1, 60, 60))


def corner_stresses(cells: Floats, elastic: Elasticity) -> Floats:
    """From a cell's 60 displacements to the stress tensors at its corners: (cells, 8, 3, 3, 60)."""
    first, shear = _lame(elastic)
    gradients, unit = np.einsum("cg,egia->ecia", _TO_CORNERS, _gradients(cells)), np.eye(3)
    strains = np.einsum("ecia,jk->ecijak", gradients, unit)
    swelling = np.einsum("ecka,ij->ecijak", gradients, unit)
    return np.asarray((first * swelling + shear * (strains + strains.swapaxes(2, 3))).reshape(-1, 8, 3, 3, 60))


def outer_face(cells: Floats, order: int) -> tuple[Floats, Floats, Floats]:
    """At the Gauss points of each cell's first face: the shape functions, the points, and the inward area vectors."""
    places, weights = np.polynomial.legendre.leggauss(order)
    x, y = np.meshgrid((places + 1) / 2, (places + 1) / 2)
    values, slopes = shapes(np.array([x.ravel(), y.ravel(), 0 * x.ravel()]))
    tangents = slopes @ cells[:, None]
    areas = np.cross(tangents[..., 0, :], tangents[..., 1, :]) * np.outer(weights, weights).reshape(-1, 1) / 4
    return values, values @ cells, areas
