"""The files that hold the parts' shapes, all from one sector of each."""

from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.solid.sector import sector_of
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path, formats: set[str]) -> list[Notice]:
    sectors = [sector_of(member) for member in gearset.members]
    if "step" in formats:
        from bevelcad.export import step

        step.write(gearset, sectors, folder)
    if formats - {"step"}:
        from bevelcad.export import mesh

        for member, sector in zip(gearset.members, sectors, strict=True):
            mesh.write(member, sector, gearset.cones.mean_normal_module, folder, formats)
    return [notice for sector in sectors for notice in sector.warnings]
