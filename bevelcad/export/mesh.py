"""STL and 3MF files."""

from pathlib import Path

import numpy as np
import trimesh

from bevelcad.arrays import Floats
from bevelcad.blank.body import upright_frame
from bevelcad.cutting.member import Member
from bevelcad.errors import BuildError
from bevelcad.solid.drilled import drilled
from bevelcad.solid.facets import facets
from bevelcad.solid.sector import Sector
from bevelcad.solid.triangulate import Indices

DEFLECTION = 0.003  # of the mean normal module


def write(member: Member, sector: Sector, module: float, folder: Path, formats: set[str]) -> None:
    body = member.body
    points, triangles = drilled(*facets(sector, DEFLECTION * module), body.cuts)
    mesh = _as_read(points, triangles, member.name)
    if "stl" in formats:
        frame = upright_frame(body.mounting_distance)
        placed = _as_read(trimesh.transform_points(points, frame), triangles, member.name) if body.upright else mesh
        placed.export(folder / f"{member.name}.stl")
    if "3mf" in formats:
        # The vertices stay in the part frame. The build item stands the part on its back, in the positive octant.
        (left, _, _), (_, far, back) = mesh.bounds
        frame = upright_frame(back)
        frame[:2, 3] = -left, far
        scene = trimesh.Scene()
        scene.add_geometry(mesh, member.name, member.name, transform=frame)
        scene.export(folder / f"{member.name}.3mf", compresslevel=1)  # type: ignore[no-untyped-call]


def _as_read(points: Floats, triangles: Indices, name: str) -> trimesh.Trimesh:
    """Checked as a reader will see it: in single precision, with equal points joined."""
    mesh = trimesh.Trimesh(points.astype(np.float32), triangles)
    mesh.update_faces((mesh.faces != np.roll(mesh.faces, 1, 1)).all(1))
    if not (mesh.is_watertight and mesh.is_winding_consistent):
        raise BuildError(f"The {name}'s mesh is not watertight.")
    return mesh
