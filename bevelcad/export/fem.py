"""pinion.inp and gear.inp: each member's mesh, material, supports and worst load, for CalculiX or Abaqus."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bevelcad.arrays import Indices
from bevelcad.errors import Notice
from bevelcad.strength.loaded.ring import Ring, ring_of
from bevelcad.strength.materials import Elasticity
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.loaded import Progress, cycles, design_torque, required_sides, stiffnesses
from bevelcad.synthesis.rating import elasticity_warnings

_WEDGE = [0, 1, 3, 4, 5, 7, 8, 10, 11, 12, 14, 15, 16, 17, 19]  # of a collapsed brick's nodes
_A_LINE = 16  # entries


def write(gearset: Gearset, folder: Path, progress: Progress = None) -> tuple[Notice, ...]:
    torque = design_torque(gearset)
    found = cycles(gearset, gearset.meshing, torque, progress)
    for index, (member, stiffness) in enumerate(zip(gearset.members, stiffnesses(gearset), strict=True)):
        stress, side = max((found[name].roots[index].stresses.max(), name) for name in required_sides(gearset))
        cycle = found[side]
        loads = cycle.loads(cycle.roots[index].peak[0], index)
        ring = ring_of(member.part, stiffness.sector, (cycle.teeth.pinion, cycle.teeth.gear)[index], loads)
        notes = (
            f"The {member.name} of a {gearset.pinion.cones.teeth}/{gearset.gear.cones.teeth} pair, from bevelcad.",
            "Units: mm, N, MPa, tonne. The axis is Z, from the crossing point to the back.",
            f"Load: {torque:.6g} N m at the pinion, on the {side} side, where this root is stressed most.",
            f"Root stress: {stress:.6g} MPa, the greatest principal stress of the nodes in ROOT.",
            "HELD is the bore and the mounting face. Shaft, keyway and holes are left out.",
            "The forces are the contact pressure, spread as widely as these elements need, with the same",
            "force and moments. So the stresses under the flank are not those of the contact.",
        )
        with (folder / f"{member.name}.inp").open("w", encoding="ascii", newline="\n") as file:
            file.writelines(f"** {note}\n" for note in notes)
            file.writelines(f"{line}\n" for line in _deck(member.name.upper(), ring, stiffness.elastic))
    return elasticity_warnings(gearset.design)


def _deck(name: str, ring: Ring, elastic: Elasticity) -> Iterator[str]:
    yield f"*HEADING\n{name}\n*NODE, NSET=NALL"
    yield from (f"{n}, {x:.10g}, {y:.10g}, {z:.10g}" for n, (x, y, z) in enumerate(ring.nodes.tolist(), 1))
    numbers, wedge = np.arange(len(ring.cells))[:, None], ring.cells[:, 1] == ring.cells[:, 2]
    for kind, chosen, cells in (("C3D20R", ~wedge, ring.cells), ("C3D15", wedge, ring.cells[:, _WEDGE])):
        yield f"*ELEMENT, TYPE={kind}, ELSET={name}"
        yield from (",\n".join(_lines(row)) for row in np.hstack([numbers, cells])[chosen])
    for label, nodes in (("HELD", ring.held), ("ROOT", ring.roots)):
        yield f"*NSET, NSET={label}"
        yield from _lines(nodes)
    yield f"*MATERIAL, NAME={name}_MATERIAL\n*ELASTIC\n{elastic.elastic_modulus:.8g}, {elastic.poisson_ratio:.8g}"
    yield f"*DENSITY\n{elastic.density / 1e3:.6e}\n*SOLID SECTION, ELSET={name}, MATERIAL={name}_MATERIAL"
    yield "*STEP\n*STATIC\n*BOUNDARY\nHELD, 1, 3\n*CLOAD"
    for node, axis in np.argwhere(np.abs(ring.forces) > 1e-9 * np.abs(ring.forces).max()).tolist():
        yield f"{node + 1}, {axis + 1}, {ring.forces[node, axis]:.8e}"
    yield "*NODE FILE\nU\n*EL FILE\nS\n*END STEP"


def _lines(indices: Indices) -> list[str]:
    numbers = [str(index + 1) for index in indices.tolist()]
    return [", ".join(numbers[start : start + _A_LINE]) for start in range(0, len(numbers), _A_LINE)]
