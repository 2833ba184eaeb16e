"""The mesh against the solid, and the element and its condensation against scikit-fem and SciPy."""

import numpy as np
import pytest
import skfem
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve
from skfem.models.elasticity import lame_parameters, linear_elasticity

import bevelcad
from bevelcad.blank.contour import section_of
from bevelcad.solid.member import member_solid
from bevelcad.strength.loaded.elements import NODES, stiffnesses, volumes
from bevelcad.strength.loaded.mesh import Counts, sector_of
from bevelcad.strength.loaded.substructure import condense, freedoms
from bevelcad.strength.loaded.tooth import turned
from bevelcad.strength.materials import STEEL

DESIGNS = [
    {"teeth": (17, 29), "module": 6, "ends": "complementary", "gear.hub_diameter": 70},
    {"teeth": (9, 41), "module": 3, "offset": 20, "formate": True, "pinion.bore": 5},
    {"teeth": (10, 10), "module": 1, "process": "straight"},
]


@pytest.mark.parametrize("keys", DESIGNS, ids=str)
def test_the_mesh_fills_the_solid_and_lies_on_its_flanks(keys):
    for member in bevelcad.Pair(**keys)._gearset.members:
        sector = sector_of(member.part)
        volume = sector.teeth * volumes(sector.nodes[sector.cells]).sum()
        assert volume == pytest.approx(member_solid(member).Volume(), rel=0.01)
        pitch, size = member.part.slot.pitch, member.cones.addendum + member.cones.dedendum
        assert turned(sector.nodes[sector.cuts[0]], pitch) == pytest.approx(sector.nodes[sector.cuts[1]], abs=1e-6)
        for flank, faces, turn in zip(sector.flanks, sector.faces, (0, pitch), strict=True):
            points = sector.nodes[sector.cells[faces[:, 1:], :4]].reshape(-1, 3)
            exact = turned(flank.wall.at(section_of(points)).points, turn)
            assert np.linalg.norm(points - exact, axis=1).max() < 1e-4 * size


def test_a_skew_brick_is_as_stiff_as_scikit_fem_assembles_it():
    skew = np.array([[2, 0.5, 0.1], [0, 1, 0.3], [0.2, 0, 0.7]])
    cube = skfem.MeshHex()
    basis = skfem.Basis(skfem.MeshHex(skew @ cube.p, cube.t), skfem.ElementVector(skfem.ElementHexS2()), intorder=3)
    theirs = linear_elasticity(*lame_parameters(STEEL.elastic_modulus, STEEL.poisson_ratio)).assemble(basis).toarray()
    points = NODES @ skew.T
    order = freedoms(np.linalg.norm(points[:, None] - basis.doflocs.T[::3], axis=-1).argmin(1))
    assert stiffnesses(points[None], STEEL)[0] == pytest.approx(theirs[np.ix_(order, order)], abs=1e-4)


def test_condensation_solves_what_the_sparse_solver_does(small):
    sector = sector_of(small._gearset.pinion.part, Counts(1, 2, 1))
    matrices, places = stiffnesses(sector.nodes[sector.cells], STEEL), freedoms(sector.cells)
    rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None])
    whole = coo_array((matrices.ravel(), (rows.ravel(), columns.ravel()))).tocsc()
    free = np.setdiff1d(np.arange(sector.nodes.size), freedoms(sector.held))
    loads, expected = np.zeros((2, sector.nodes.size, 1))
    loads[free, 0] = np.random.default_rng(0).normal(size=len(free))
    expected[free, 0] = spsolve(whole[free][:, free], loads[free, 0])

    kept = np.setdiff1d(sector.cuts, sector.held)
    condensed = condense(sector.cells, matrices, sector.places, kept, sector.held)
    reduced = condensed.reduce(loads)
    reduced[freedoms(kept)] = np.linalg.solve(condensed.stiffness, reduced[freedoms(kept)])
    assert condensed.recover(reduced) == pytest.approx(expected, abs=1e-7 * np.abs(expected).max())
