"""STL and 3MF files. Both are simple enough to write in less time than a mesh library takes to import."""

import zipfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from bevelcad.arrays import Floats, Indices
from bevelcad.blank.body import upright_frame
from bevelcad.cutting.member import Member
from bevelcad.errors import BuildError
from bevelcad.solid.drilled import drilled
from bevelcad.solid.facets import facets
from bevelcad.solid.sector import Sector

DEFLECTION = 0.003  # of the mean normal module
_STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_XML, _MODEL = '<?xml version="1.0" encoding="UTF-8"?>\n', "3D/3dmodel.model"
_PACKAGE = {
    "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    f'<Relationship Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel" Target="/{_MODEL}" Id="rel0"/>'
    "</Relationships>",
}
_AT_ONCE = 20_000  # rows of text


def write(member: Member, sector: Sector, module: float, folder: Path, formats: set[str]) -> None:
    body = member.body
    points, triangles = drilled(*facets(sector, DEFLECTION * module), body.cuts)
    mesh = as_read(points, triangles, member.name)
    if "stl" in formats:
        frame = upright_frame(body.mounting_distance)[:3]
        placed = as_read(points @ frame[:, :3].T + frame[:, 3], triangles, member.name) if body.upright else mesh
        _write_stl(*placed, folder / f"{member.name}.stl")
    if "3mf" in formats:
        parts = {name: iter([text]) for name, text in _PACKAGE.items()} | {_MODEL: _model(*mesh, member.name)}
        with zipfile.ZipFile(folder / f"{member.name}.3mf", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
            for name, pieces in parts.items():
                with package.open(name, "w") as file:
                    file.writelines(piece.encode() for piece in chain([_XML], pieces))


def as_read(points: Floats, triangles: Indices, name: str) -> tuple[Floats, Indices]:
    """Checked as a reader will see it: in single precision, with equal points joined."""
    points = points.astype(np.float32).astype(float)
    order = np.lexsort(points.T)
    new = np.append(True, (np.diff(points[order], axis=0) != 0).any(1))
    first = np.empty_like(order)
    first[order] = order[new][np.cumsum(new) - 1]
    kept = first == np.arange(len(points))
    points, triangles = points[kept], (np.cumsum(kept) - 1)[first[triangles]]
    triangles = triangles[(triangles != np.roll(triangles, 1, 1)).all(1)]
    # Each edge must be passed once in each direction.
    starts, ends = triangles.ravel().astype(np.int64), np.roll(triangles, 1, 1).ravel().astype(np.int64)
    there, back = np.sort(starts * len(points) + ends), np.sort(ends * len(points) + starts)
    if not (len(there) and np.isfinite(points).all() and (there == back).all() and np.diff(there).all()):
        raise BuildError(f"The {name}'s mesh is not watertight.")
    return points, triangles


def _write_stl(points: Floats, triangles: Indices, path: Path) -> None:
    corners, rows = points[triangles], np.zeros(len(triangles), _STL_FACET)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    rows["normal"], rows["corners"] = normals / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300), corners
    path.write_bytes(bytes(80) + len(rows).to_bytes(4, "little") + rows.tobytes())


def _model(points: Floats, triangles: Indices, name: str) -> Iterator[str]:
    yield '<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" unit="millimeter">'
    yield f'<resources><object id="1" name="{name}" type="model"><mesh><vertices>'
    yield from _rows('<vertex x="%.9g" y="%.9g" z="%.9g"/>', points)
    yield "</vertices><triangles>"
    yield from _rows('<triangle v1="%d" v2="%d" v3="%d"/>', triangles)
    yield "</triangles></mesh></object></resources>"
    # The vertices stay in the part frame. The build item stands the part on its back, in the positive octant.
    (left, _, _), (_, far, back) = points.min(0), points.max(0)
    frame = upright_frame(back)[:3]
    frame[:2, 3] = -left, far
    transform = " ".join(f"{value:.9g}" for value in frame.T.ravel())
    yield f'<build><item objectid="1" transform="{transform}" partnumber="{name}"/></build></model>'


def _rows(form: str, values: Floats | Indices) -> Iterator[str]:
    for start in range(0, len(values), _AT_ONCE):
        rows = values[start : start + _AT_ONCE]
        yield form * len(rows) % tuple(rows.ravel().tolist())
