"""STL and 3MF files."""

from pathlib import Path

import numpy as np
import trimesh

from bevelcad.blank.body import Body
from bevelcad.cutting.member import Member
from bevelcad.errors import BuildError
from bevelcad.solid.facets import facets
from bevelcad.solid.sector import Sector

DEFLECTION = 0.003  # of the mean normal module
_HOLE_SIDES = 72


def write(member: Member, sector: Sector, module: float, folder: Path, formats: set[str]) -> None:
    mesh = _with_holes(trimesh.Trimesh(*facets(sector, DEFLECTION * module), process=False), member.body)
    # Checked as a reader will see it: in single precision, with equal points joined.
    mesh = trimesh.Trimesh(mesh.vertices.astype(np.float32), mesh.faces)
    mesh.update_faces((mesh.faces != np.roll(mesh.faces, 1, 1)).all(1))
    if not (mesh.is_watertight and mesh.is_winding_consistent):
        raise BuildError(f"The {member.name}'s mesh is not watertight.")
    if "stl" in formats:
        mesh.export(folder / f"{member.name}.stl")
    if "3mf" in formats:
        mesh.metadata["name"] = member.name
        mesh.export(folder / f"{member.name}.3mf", compresslevel=1)


def _with_holes(mesh: trimesh.Trimesh, body: Body) -> trimesh.Trimesh:
    front, back = body.hole_span
    tools = []
    if keyway := body.keyway:
        corners = [[0, -keyway.width / 2, front], [body.bore / 2 + keyway.depth, keyway.width / 2, back]]
        tools.append(trimesh.creation.box(bounds=corners))
    if bolts := body.bolts:
        for x, y in bolts.centres:
            axis = [[x, y, front], [x, y, back]]
            tools.append(trimesh.creation.cylinder(bolts.diameter / 2, sections=_HOLE_SIDES, segment=axis))
    return trimesh.boolean.difference([mesh, *tools], engine="manifold", check_volume=False) if tools else mesh
