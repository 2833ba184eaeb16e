"""How a member's flanks give way, and how its roots are stressed, under any pressure on any of its teeth.

One pitch is factorised. The teeth are all alike, so the whole ring parts into harmonics round the axis, each of
which is solved on the faces between two pitches (cyclic symmetry).

Pressure is put on the flank as cubic splines, which are smooth enough for the elements to carry. What a half-space
would give under those same splines is taken off, and `pressure` adds it again for the true, narrow contact: so the
flattening counts once.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, CubicSpline
from scipy.linalg import cho_factor, cho_solve, eigh
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from bevelcad.arrays import Floats, Indices
from bevelcad.blank.contour import section_of
from bevelcad.strength.loaded.elements import corner_stresses, outer_face, softness, stiffnesses
from bevelcad.strength.loaded.mesh import Sector
from bevelcad.strength.loaded.substructure import condense, freedoms
from bevelcad.strength.loaded.tooth import Flank, turned
from bevelcad.strength.materials import Elasticity

_UP = 5  # splines up the flank
_OWN_SINK = 4 * np.log(1 + np.sqrt(2))  # the mean of 1 / r over a unit square, from its centre


@dataclass(frozen=True)
class Splines:
    """The products of splines along a flank and up it."""

    along: BSpline
    up: BSpline

    def __call__(self, places: Floats) -> Floats:
        """(n, splines) at places (n, 2)."""
        along, up = np.clip(places, 0, 1).T
        return np.asarray(self.along(along)[:, :, None] * self.up(up)[:, None]).reshape(len(places), -1)


@dataclass(frozen=True)
class Influence:
    """One flank's response. A force of 1 N at a place is the load `splines(place)`.

    First indices count teeth from the loaded one towards greater polar angle, and so may be negative.
    """

    flank: Flank
    splines: Splines
    sinking: Floats  # (teeth near by, splines, splines): mm, less a half-space's on the loaded tooth
    stresses: Floats  # (teeth within reach, along, up, 3, 3, splines): MPa in the fillet
    roots: Floats  # (along, up, 2): where those are in the axial section
    forces: csr_array  # (freedoms, splines), with `pressures`: the nodal forces of a load
    pressures: Floats

    def nodal_forces(self, load: Floats) -> Floats:
        return np.asarray(self.forces @ (self.pressures @ load)).reshape(-1, 3)


@dataclass(frozen=True)
class Stiffness:
    """A member's finite elements, solved."""

    sector: Sector
    elastic: Elasticity
    influences: tuple[Influence, Influence]

    def of(self, facing: int) -> Influence:
        return self.influences[facing < 0]


def stiffness_of(sector: Sector, elastic: Elasticity, reach: int) -> Stiffness:
    """Root stresses are kept for `reach` teeth on each side of the loaded one."""
    cuts = sector.cuts[:, ~np.isin(sector.cuts[0], sector.held)]
    matrices = stiffnesses(sector.nodes[sector.cells], elastic)
    condensed = condense(sector.cells, matrices, sector.places, cuts.ravel(), sector.held)
    kept = freedoms(cuts.ravel())

    splines = Splines(_cubics(sector.faces.shape[1] + 1), _cubics(_UP))
    patterns = [_patterns(sector, half, splines) for half in (0, 1)]
    loads = np.hstack([forces @ pressures for forces, pressures, _ in patterns])
    loads[freedoms(sector.held)] = 0
    reduced = condensed.reduce(loads)
    on_cuts = reduced[kept]
    moves = _round_the_ring(condensed.stiffness, on_cuts, sector.teeth, reach + 2)
    reduced[kept] = 0

    readers = [_root_reader(sector, half, elastic) for half in (0, 1)]
    condensed = condensed.towards(np.concatenate([reader.indices for reader in readers]))
    owns = np.split(np.arange(loads.shape[1]), 2)
    stresses: tuple[list[Floats], list[Floats]] = [], []
    for offset in _offsets(reach):
        field = reduced.copy() if offset % sector.teeth == 0 else np.zeros_like(reduced)
        field[kept] = moves[offset]
        field = condensed.recover(field)
        for found, reader, own in zip(stresses, readers, owns, strict=True):
            found.append((reader @ field)[:, own].reshape(*sector.roots.shape[1:], 3, 3, -1))

    influences = []
    for half, (own, (forces, pressures, flattening)) in enumerate(zip(owns, patterns, strict=True)):
        sinking = on_cuts[:, own].T @ moves[..., own]
        sinking[0] = _beyond(sinking[0] + reduced[:, own].T @ reduced[:, own], softness(elastic) * flattening)
        roots = section_of(sector.nodes[sector.roots[half]])
        flank = sector.flanks[half]
        influences.append(Influence(flank, splines, sinking, np.array(stresses[half]), roots, forces, pressures))
    return Stiffness(sector, elastic, (influences[0], influences[1]))


def _beyond(sinking: Floats, half_space: Floats) -> Floats:
    """The first less the second. No tooth is stiffer than a half-space, though elements are under a sharp pattern."""
    ratios, patterns = eigh(sinking, half_space)
    patterns = half_space @ patterns
    return np.asarray(patterns * np.maximum(ratios - 1, 0) @ patterns.T)


def _cubics(count: int) -> BSpline:
    return BSpline(np.pad(np.linspace(0, 1, count - 2), 3, "edge"), np.eye(count), 3)


def _patterns(sector: Sector, half: int, splines: Splines) -> tuple[csr_array, Floats, Floats]:
    """The nodal forces of each spline of pressure; the pressures of unit loads; and their work on a half-space."""
    cells = sector.cells[sector.faces[half].ravel()]
    shapes, points, vectors = outer_face(sector.nodes[cells], 4)
    points, areas = points.reshape(-1, 3), np.linalg.norm(vectors, axis=-1).ravel()
    values = splines(sector.flanks[half].place(section_of(points)))
    forces = np.zeros((len(sector.nodes), 3, values.shape[1]))
    np.add.at(
        forces,
        cells,
        np.einsum("ga,egi,egs->eais", shapes, vectors, values.reshape(len(cells), len(shapes), -1), optimize=True),
    )
    # The pressure that does the same work on every spline as a point force does: it has the same moments too.
    weighted = areas[:, None] * values
    pressures = np.linalg.inv(values.T @ weighted)
    nearness = 1 / (cdist(points, points) + np.diag(np.sqrt(areas) / _OWN_SINK))
    weighted = weighted @ pressures
    return csr_array(forces.reshape(-1, values.shape[1])), pressures, weighted.T @ nearness @ weighted


def _round_the_ring(stiffness: Floats, loads: Floats, teeth: int, reach: int) -> Floats:
    """Displacements (pitches within reach, freedoms of both cuts, cases), each in its own pitch's frame."""
    half = len(stiffness) // 2
    rotation = turned(np.eye(3), 2 * np.pi / teeth)

    def back(rows: Floats, way: Floats = rotation) -> Floats:
        """From the frame of a pitch into that of the next."""
        return np.asarray(way @ rows.reshape(-1, 3, rows.shape[1])).reshape(rows.shape)

    own = stiffness[:half, :half] + back(back(stiffness[half:, half:]).T)
    before = back(stiffness[half:, :half])
    near, far = loads[:half], back(loads[half:])
    solved, between = _harmonics(teeth)
    pitches = np.arange(-reach, reach + 2) % teeth
    cosines, sines = (np.fft.irfft(unit * between, teeth, axis=0)[pitches].T for unit in (1, 1j))
    moves = np.zeros((len(pitches), *near.shape))
    for phase, cosine, sine in zip(np.exp(-2j * np.pi * solved / teeth), cosines, sines, strict=True):
        factor = cho_factor(own + phase * before + (phase * before).conj().T, overwrite_a=True, check_finite=False)
        wave = cho_solve(factor, near + phase * far, check_finite=False)
        moves += np.tensordot(np.column_stack([cosine, sine]), [wave.real, wave.imag], 1)
    return np.array([np.vstack([moves[at], back(moves[at + 1], rotation.T)]) for at in reach + _offsets(reach)])


def _harmonics(teeth: int) -> tuple[Indices, Floats]:
    """Those to solve, and the matrix that gives all from them: beyond the first few, they change smoothly."""
    last, solved = teeth // 2, [0]
    while solved[-1] < last:
        solved.append(min(last, solved[-1] + max(1, min(solved[-1] // 3, last // 7))))
    return np.array(solved), CubicSpline(solved, np.eye(len(solved)))(np.arange(last + 1))


def _offsets(reach: int) -> Indices:
    """From -reach to reach, each at its own index."""
    return np.roll(np.arange(-reach, reach + 1), -reach)


def _root_reader(sector: Sector, half: int, elastic: Elasticity) -> csr_array:
    """From all displacements to the stress tensors at a root's nodes, as the mean over the cells that meet there."""
    nodes = sector.roots[half].ravel()
    cells = sector.cells[np.isin(sector.cells[:, :8], nodes).any(1)]
    cell, corner, node = np.nonzero(cells[:, :8, None] == nodes)
    values = corner_stresses(sector.nodes[cells], elastic)[cell, corner].reshape(-1, 9, 60)
    values /= np.bincount(node)[node, None, None]
    rows, columns = np.broadcast_arrays(9 * node[:, None, None] + np.arange(9)[:, None], freedoms(cells[cell])[:, None])
    return csr_array((values.ravel(), (rows.ravel(), columns.ravel())), (9 * len(nodes), sector.nodes.size))
