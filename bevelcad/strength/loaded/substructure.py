"""Static condensation: a sector's stiffness as its neighbours feel it, by substructures of substructures.

SciPy's sparse LU has no Schur complement, and takes the 1,500 load cases that would stand in for one in turn. Here
each substructure is dense, so LAPACK takes them all at once.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.linalg.blas import dgemm

from bevelcad.arrays import Floats, Indices

_SMALLEST = 12  # cells in a substructure that is not divided


class _Step(NamedTuple):
    inner: Indices
    outer: Indices
    factor: Floats  # lower Cholesky factor of the inner freedoms
    coupling: Floats  # its inverse times their stiffness against the outer ones


@dataclass(frozen=True)
class Condensed:
    """`stiffness` is that of the kept nodes. Loads and displacements are (freedoms of all nodes, cases)."""

    stiffness: Floats
    steps: tuple[_Step, ...]

    def reduce(self, loads: Floats) -> Floats:
        """The loads as the kept nodes feel them. The other rows are for `recover`."""
        loads = loads.copy()
        for inner, outer, factor, coupling in self.steps:
            if loads[inner].any():
                loads[inner] = own = solve_triangular(factor, loads[inner], lower=True, check_finite=False)
                loads[outer] -= coupling.T @ own
        return loads

    def towards(self, wanted: Indices) -> "Condensed":
        """With only the steps that `recover` needs for these freedoms."""
        needed, steps = set(wanted.tolist()), []
        for step in self.steps:
            if not needed.isdisjoint(step.inner.tolist()):
                needed.update(step.outer.tolist())
                steps.append(step)
        return Condensed(self.stiffness, tuple(steps))

    def recover(self, reduced: Floats) -> Floats:
        """All displacements, in place, from reduced loads in whose kept rows the displacements have been put."""
        for inner, outer, factor, coupling in reversed(self.steps):
            own = reduced[inner] - coupling @ reduced[outer]
            reduced[inner] = solve_triangular(factor, own, lower=True, trans="T", check_finite=False)
        return reduced


def freedoms(nodes: Indices) -> Indices:
    return (3 * nodes[..., None] + np.arange(3)).reshape(*nodes.shape[:-1], 3 * nodes.shape[-1])


def condense(cells: Indices, matrices: Floats, centres: Floats, kept: Indices, held: Indices) -> Condensed:
    """Eliminate all nodes but `kept`. `centres` has a row of any coordinates for each cell, to divide them along."""
    uses = np.bincount(cells.ravel())
    uses[kept] += 1
    steps: list[_Step] = []

    def substructure(members: Indices) -> tuple[Indices, Floats]:
        """Its outer nodes and their stiffness."""
        own, counts = np.unique(cells[members], return_counts=True)
        free = ~np.isin(own, held)
        if len(members) <= _SMALLEST:
            present, places = own[free], freedoms(np.searchsorted(own, cells[members]))
            entries = (places[:, :, None] * 3 * len(own) + places[:, None]).ravel()
            whole = np.bincount(entries, matrices[members].ravel()).astype(float).reshape(3 * len(own), -1)
            parts = [(present, whole[np.ix_(np.repeat(free, 3), np.repeat(free, 3))])]
        else:
            parts = [substructure(half) for half in _halves(members, cells, centres)]
            present = np.union1d(parts[0][0], parts[1][0])
        outer = own[free & (counts < uses[own])]
        inner = np.setdiff1d(present, outer)
        own_rows, matrix = _gathered(parts, inner, np.append(inner, outer)), _gathered(parts, outer, outer)
        if inner.size:
            factor = cholesky(own_rows[:, : len(own_rows)], lower=True, check_finite=False)
            coupling = solve_triangular(factor, own_rows[:, len(own_rows) :], lower=True, check_finite=False)
            steps.append(_Step(freedoms(inner), freedoms(outer), factor, coupling))
            matrix = dgemm(-1.0, coupling, coupling, 1.0, matrix.T, trans_a=True, overwrite_c=True).T
        return outer, matrix

    nodes, matrix = substructure(np.arange(len(cells)))
    places = freedoms(np.searchsorted(nodes, kept))
    return Condensed(matrix[np.ix_(places, places)], tuple(steps))


def _gathered(parts: list[tuple[Indices, Floats]], rows: Indices, columns: Indices) -> Floats:
    """The sum of the parts' stiffnesses between these nodes."""
    matrix = np.zeros((3 * len(rows), 3 * len(columns)))
    for nodes, part in parts:
        (_, row_from, row_to), (_, column_from, column_to) = (
            np.intersect1d(nodes, wanted, assume_unique=True, return_indices=True) for wanted in (rows, columns)
        )
        entries = (3 * len(columns) * freedoms(row_to)[:, None] + freedoms(column_to)).ravel()
        np.add.at(matrix.ravel(), entries, part[freedoms(row_from)].take(freedoms(column_from), 1).ravel())
    return matrix


def _halves(members: Indices, cells: Indices, centres: Floats) -> tuple[Indices, Indices]:
    """Of the cuts near the middle of each coordinate, the one through the fewest nodes for its balance."""
    best, least = np.arange(len(members)) < len(members) // 2, np.inf
    for values in centres[members].T:
        for cut in np.unique(np.quantile(values, [0.3, 0.5, 0.7], method="lower")):
            first = values <= cut
            if not first.all():
                shared = len(np.intersect1d(cells[members[first]], cells[members[~first]]))
                if (cost := shared / (first.mean() * (1 - first.mean()))) < least:
                    best, least = first, cost
    return members[best], members[~best]
