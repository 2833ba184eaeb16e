"""settings.csv behind a byte-order mark, without which Excel misreads any letter outside ASCII.

It is a file of its own, because the mark would become part of the first column's name in other programs.
"""

import codecs
from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.export.settings import write_settings
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path, warnings: tuple[Notice, ...]) -> None:
    path = folder / "settings_excel.csv"
    write_settings(gearset, path, warnings)
    path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())
