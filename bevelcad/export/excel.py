"""settings.csv behind a byte-order mark, without which Excel misreads any letter outside ASCII.

It is a file of its own, because the mark would become part of the first column's name in other programs.
"""

import codecs
from pathlib import Path

from bevelcad.sheet.rows import Row, sheet_rows
from bevelcad.sheet.write import write_csv
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.review import review


def write(gearset: Gearset, folder: Path) -> None:
    design, path = gearset.design, folder / "settings_excel.csv"
    rows = sheet_rows(
        design.name, design.units, gearset.cones, gearset.meshing.backlash, gearset.members, review(gearset)
    )
    write_csv(path, [Row._fields, *rows])
    path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())
