"""One mesh position in CalculiX, with real contact between gmsh's tetrahedra of the exported STEP files.

Nothing here uses bevelcad's finite elements. The flanks only say where to refine and which faces may touch.
"""

import os
import resource
import subprocess

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from bevelcad.contact.conjugate import mates
from bevelcad.contact.side import STEPS

MODULUS, POISSON, PENALTY = 206000.0, 0.3, 4e6
FACES = ((0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0))
EDGES = np.array([(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)])


def turned(points, angle):
    return Rotation.from_rotvec([0, 0, angle]).apply(points.reshape(-1, 3))


def dense(part, patch, angles):
    """Points of a wall's patch, within the blank, on the teeth at these angles."""
    grid = patch.points
    for _ in range(2):
        grid = np.insert(grid, np.arange(1, len(grid)), (grid[1:] + grid[:-1]) / 2, 0)
    section = np.stack([np.hypot(grid[..., 0], grid[..., 1]), grid[..., 2]], -1)
    return np.concatenate([turned(grid[part.contour.distance(section) < 0.1], angle) for angle in angles])


def tetrahedra(step, fillets, flanks, module):
    """Nodes, and ten-node elements in CalculiX's order."""
    import gmsh

    near_fillet, near_flank = KDTree(fillets), KDTree(flanks)

    def size(dim, tag, x, y, z, given):
        fillet, flank = near_fillet.query((x, y, z))[0], near_flank.query((x, y, z))[0]
        return min(0.11 * module + 0.7 * fillet, 0.2 * module + 0.7 * flank, 2.2 * module)

    gmsh.initialize()
    for option, value in {
        "General.Terminal": 0,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.MinimumCurvePoints": 2,
        "Mesh.LcIntegrationPrecision": 1e-3,
        "Mesh.ElementOrder": 2,
    }.items():
        gmsh.option.setNumber(option, value)
    gmsh.open(str(step))
    gmsh.model.mesh.setSizeCallback(size)
    gmsh.model.mesh.generate(3)
    tags, places, _ = gmsh.model.mesh.getNodes()
    nodes = np.zeros((int(tags.max()), 3))
    nodes[tags - 1] = places.reshape(-1, 3)
    numbers, cells = gmsh.model.mesh.getElementsByType(11)
    cells = cells.reshape(-1, 10).astype(int)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]] - 1
    # Far from the load, large elements fold over the small fillets: those get straight edges.
    for _ in range(20):
        folded = cells[gmsh.model.mesh.getElementQualities(numbers, "minSJ") < 0.05]
        nodes[folded[:, 4:]] = nodes[folded[:, EDGES]].mean(2)
        for node in np.unique(folded[:, 4:]):
            gmsh.model.mesh.setNode(int(node) + 1, nodes[node], [])
    gmsh.finalize()
    return nodes, cells


def touching_faces(nodes, cells, flanks, module):
    """(element, face number) of the outer faces that lie on the flanks."""
    corners = cells[:, FACES].reshape(-1, 3)
    _, first, counts = np.unique(np.sort(corners), axis=0, return_index=True, return_counts=True)
    outer = first[counts == 1]
    tree = KDTree(flanks)
    apart = np.maximum(tree.query(nodes[corners[outer]])[0].max(1), tree.query(nodes[corners[outer]].mean(1))[0])
    return np.column_stack(np.divmod(outer[apart < 0.09 * module], 4))


def held_nodes(part, nodes):
    section = np.column_stack([np.hypot(nodes[:, 0], nodes[:, 1]), nodes[:, 2]])
    held = np.zeros(len(nodes), bool)
    for name in ("bore", "mounting"):
        share, away = part.contour.named(name).locate(section)
        held |= (np.abs(away) < 1e-3) & (np.abs(share - 0.5) < 0.501)
    return np.flatnonzero(held)


def rows(table, formats):
    return "\n".join(formats % tuple(row) for row in table)


def solve(pair, folder, step, windup):
    """Wind the drive side up by `windup` radians of the gear, at this step of its motion curve.

    Gives the pinion's torque in N m, both root stresses, the number of nodes and CalculiX's processor time.
    """
    pair.export(folder, ["step"])
    meshing = pair._gearset.meshing
    side, module, (mate, _) = meshing.drive, meshing.cones.mean_normal_module, mates(meshing.cones)
    pinion, gear = meshing.pinion, meshing.gear
    facing = -gear.slot.convex.setup.side * gear.cones.hand
    nearby = np.convolve(np.isfinite(side.gaps), np.ones(STEPS // 8 + 1), "same") > 0
    rolls = side.rolls[step::STEPS][nearby[step::STEPS]]
    teeth = -np.arange(len(rolls))
    turns = -rolls[0] / mate.ratio, rolls[0] - facing * side.motion[step]
    deck, roots, first_node, first_cell = [], {}, 1, 1
    for name, part, wall, way, turn in (
        ("pinion", pinion, pinion.slot.concave, 1, turns[0]),
        ("gear", gear, gear.slot.convex, -1, turns[1]),
    ):
        fillets, flanks = (dense(part, patch, way * teeth * part.slot.pitch) for patch in (wall.fillet, wall.flank))
        nodes, cells = tetrahedra(folder / f"{name}.step", fillets, flanks, module)
        faces, held = touching_faces(nodes, cells, flanks, module), held_nodes(part, nodes)
        on_fillet = KDTree(fillets).query(nodes)[0] < 0.05 * module
        roots[name] = first_node + np.flatnonzero(on_fillet & (KDTree(flanks).query(nodes)[0] > 0.08 * module))
        nodes = turned(nodes, turn)
        moves = np.zeros((len(held), 3))
        if name == "gear":
            moves = -facing * windup * np.cross([0, 0, 1], nodes[held]) @ mate.rotation.T
            nodes = nodes @ mate.rotation.T + mate.origin
        else:
            arms = nodes[held]
        numbers = first_cell + np.arange(len(cells))
        deck += [
            "*NODE",
            rows(np.column_stack([first_node + np.arange(len(nodes)), nodes]), "%d,%.7f,%.7f,%.7f"),
            "*ELEMENT,TYPE=C3D10,ELSET=BOTH",
            rows(np.column_stack([numbers, first_node + cells]), ",".join(["%d"] * 11)),
            f"*SURFACE,NAME={name}",
            rows(faces + np.array([first_cell, 1]), "%d,S%d"),
            f"*NSET,NSET=HELD_{name}",
            rows(first_node + held[:, None], "%d"),
        ]
        moved = [
            (first_node + node, k + 1, k + 1, move[k]) for node, move in zip(held, moves, strict=True) for k in range(3)
        ]
        first_node, first_cell = first_node + len(nodes), first_cell + len(cells)
    deck += [
        f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{MODULUS},{POISSON}\n*SOLID SECTION,ELSET=BOTH,MATERIAL=STEEL",
        f"*SURFACE INTERACTION,NAME=DRY\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n{PENALTY}",
        "*CONTACT PAIR,INTERACTION=DRY,TYPE=SURFACE TO SURFACE\npinion,gear",
        "*STEP\n*STATIC\n1,1\n*BOUNDARY\nHELD_pinion,1,3",
        rows(moved, "%d,%d,%d,%.9f"),
        "*NODE PRINT,NSET=HELD_pinion\nRF\n*EL FILE\nS\n*END STEP\n",
    ]
    (folder / "pair.inp").write_text("\n".join(deck))
    seconds = run(folder / "pair.inp")
    lines = (folder / "pair.dat").read_text().splitlines()
    forces = np.loadtxt([line for line in lines if line.strip()][-len(arms) :])[:, 1:]
    stresses = principal_stresses(folder / "pair.frd")
    return {
        "torque": abs(np.cross(arms, forces)[:, 2].sum()) / 1000,
        **{name: max(stresses[node] for node in nodes) for name, nodes in roots.items()},
        "nodes": first_node - 1,
        "seconds": seconds,
    }


def run(deck):
    """Solve a deck on one thread, and give the processor time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with deck.with_suffix(".log").open("w") as log:
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        subprocess.run(["ccx", deck.stem], cwd=deck.parent, env=environment, stdout=log, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def principal_stresses(results):
    """The greatest principal stress at each node, by its number, from the last stresses in a .frd file."""
    block = results.read_text().rsplit(" -4  STRESS", 1)[1].split("\n -3")[0]
    lines = [line for line in block.splitlines() if line.startswith(" -1")]
    six = np.array([[float(line[13 + 12 * k : 25 + 12 * k]) for k in range(6)] for line in lines])
    greatest = np.linalg.eigvalsh(six[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[:, -1]
    return dict(zip((int(line[3:13]) for line in lines), greatest.tolist(), strict=True))
