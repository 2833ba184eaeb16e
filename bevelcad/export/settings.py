"""settings.csv, which the setting sheet, the design as built and the sheet for Excel all hold."""

from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.sheet.rows import Row, sheet_rows
from bevelcad.sheet.write import write_csv
from bevelcad.synthesis.gearset import Gearset


def write_settings(gearset: Gearset, path: Path, warnings: tuple[Notice, ...]) -> list[Row]:
    design = gearset.design
    rows = sheet_rows(design.name, design.units, gearset.cones, gearset.meshing.backlash, gearset.members, warnings)
    write_csv(path, [Row._fields, *rows])
    return rows
