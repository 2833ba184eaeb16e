"""A whole member as one mesh, with the forces of one position on it: the model that another program can solve."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats, Indices
from bevelcad.cutting.part import Part
from bevelcad.strength.loaded.mesh import Counts, Sector, sector_of
from bevelcad.strength.loaded.stiffness import Influence
from bevelcad.strength.loaded.tooth import ModelError, turned

_COARSE = Counts(1, 2, 1), Counts(2, 2, 2)


@dataclass(frozen=True)
class Ring:
    """In the part frame. A cell whose second and third nodes are one is a wedge."""

    nodes: Floats
    cells: Indices
    held: Indices
    roots: Indices  # the corner nodes of the loaded fillets
    forces: Floats  # (nodes, 3)


def ring_of(part: Part, fine: Sector, influence: Influence, loads: dict[int, Floats]) -> Ring:
    """The teeth that carry `loads` keep the fine mesh; the others are coarse."""
    coarse, pitch = _coarse(part, fine), part.slot.pitch
    loads = {tooth % fine.teeth: load for tooth, load in loads.items()}
    sectors = [fine if tooth in loads else coarse for tooth in range(fine.teeth)]
    starts = np.cumsum([0] + [len(sector.nodes) for sector in sectors])
    numbers, forces = np.arange(starts[-1]), np.zeros((starts[-1], 3))
    for tooth, sector in enumerate(sectors):
        following = (tooth + 1) % fine.teeth
        numbers[starts[tooth] + sector.cuts[1]] = starts[following] + sectors[following].cuts[0]
    for tooth, load in loads.items():
        forces[starts[tooth] : starts[tooth + 1]] = turned(influence.nodal_forces(load), tooth * pitch)
    used, numbers = np.unique(numbers, return_inverse=True)
    placed, roots = list(zip(starts[:-1], sectors, strict=True)), fine.roots[int(influence.flank.facing < 0)]
    return Ring(
        nodes=np.vstack([turned(sector.nodes, tooth * pitch) for tooth, sector in enumerate(sectors)])[used],
        cells=numbers[np.vstack([start + sector.cells for start, sector in placed])],
        held=np.unique(numbers[np.concatenate([start + sector.held for start, sector in placed])]),
        roots=np.unique(numbers[[starts[tooth] + roots for tooth in loads]]),
        forces=forces[used],
    )


def _coarse(part: Part, fine: Sector) -> Sector:
    for counts in _COARSE:
        with suppress(ModelError):
            return sector_of(part, counts)
    return fine
