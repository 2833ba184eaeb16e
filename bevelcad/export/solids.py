"""The files that hold the parts' shapes, all from one sector of each."""

from pathlib import Path

from bevelcad.errors import BuildError
from bevelcad.solid.sector import sector_of
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path, formats: set[str]) -> None:
    sectors = [sector_of(member) for member in gearset.members]
    if "step" in formats:
        from bevelcad.export import step

        step.write(gearset, sectors, folder)
    if formats - {"step"}:
        from bevelcad.export import mesh

        module = gearset.cones.mean_normal_module
        for member, sector in zip(gearset.members, sectors, strict=True):
            try:
                mesh.write(member, sector, module, folder, formats)
            except BuildError:
                if member.part.passes.relief.poles is None:
                    raise
                # Where a step meets a tooth end, its edge can fold by less than any triangle could follow.
                mesh.write(member, sector_of(member, smooth=True), module, folder, formats)
