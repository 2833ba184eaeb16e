"""Inspection grids: nominal points and normals of both flanks of one slot, in the part frame."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bevelcad.cutting.grid import END_MARGIN, PROFILE_MARGIN, flank_grid
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.sheet.write import Cell, in_units, write_csv
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path) -> None:
    for member in gearset.members:
        write_csv(folder / f"{member.name}_flanks.csv", _rows(gearset, member))


def _rows(gearset: Gearset, member: Member) -> Iterator[list[Cell]]:
    scale, unit = in_units(1.0, "mm", gearset.design.units)
    yield [
        *("flank", "column", "row", f"x_{unit}", f"y_{unit}", f"z_{unit}", "nx", "ny", "nz"),
        *("thickness_angle_deg", f"end_margin_{unit}", f"profile_margin_{unit}"),
    ]
    part, cones = member.part, member.cones
    concave, convex = (flank_grid(part, wall, gearset.cones.clearance, *gearset.design.grid) for wall in part.slot)
    thickness = np.degrees(part.slot.pitch - cones.hand * (convex.angle - concave.angle))
    span = np.linalg.norm(concave.section[:, -1] - concave.section[:, 0], axis=-1)
    end_margin = scale * END_MARGIN * cones.face_width
    profile_margins = scale * span * PROFILE_MARGIN / (1 - 2 * PROFILE_MARGIN)
    for flank, grid in zip(SIDES, (concave, convex), strict=True):
        table = np.dstack([scale * grid.points, grid.normals, thickness])
        for column, row in np.ndindex(thickness.shape):
            yield [flank, column + 1, row + 1, *table[column, row], end_margin, profile_margins[column]]
