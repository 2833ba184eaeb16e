"""The setting sheet as CSV and PDF, and the same motion as a table of CNC axes."""

from pathlib import Path

from bevelcad.contact.side import MARKING
from bevelcad.errors import Notice
from bevelcad.export.report.plane import pattern_loops, tooth_outline, working_area
from bevelcad.export.settings import write_settings
from bevelcad.sheet.basic_page import basic_page
from bevelcad.sheet.cnc import axis_rows
from bevelcad.sheet.pdf import write_pdf
from bevelcad.sheet.sketches import Pattern
from bevelcad.sheet.write import write_csv
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path, warnings: tuple[Notice, ...]) -> None:
    units, rows = gearset.design.units, write_settings(gearset, folder / "settings.csv", warnings)
    write_csv(folder / "cnc_axes.csv", axis_rows(gearset.members, units))
    write_pdf(
        folder / "settings.pdf",
        rows,
        units,
        _patterns(gearset),
        lambda pages: basic_page(pages, gearset.members, units),
    )


def _patterns(gearset: Gearset) -> list[Pattern]:
    gear, meshing, patterns = gearset.gear.part, gearset.meshing, []
    for title, side in (("Drive side: convex flank", meshing.drive), ("Coast side: concave flank", meshing.coast)):
        marked = pattern_loops(working_area(gear, side), side, MARKING)
        patterns.append(Pattern(title, tooth_outline(gear), marked, MARKING))
    return patterns
