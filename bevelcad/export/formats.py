"""The formats that a build can write. Nothing heavy is imported here, so that `--help` can list them."""

from typing import NamedTuple


class Format(NamedTuple):
    """Each is written by the `write(gearset, folder)` of its module, which may return warnings of its own."""

    step: str  # as progress names it
    default: bool = True
    lists_warnings: bool = False  # its `write` takes the pair's warnings too
    long: bool = False  # and then `progress`


SOLIDS = ("step", "stl", "3mf")  # solids.py writes these together
WITH_SOLIDS = (*SOLIDS, "report")  # about half of a build's work; the report lists the solids' warnings
FORMATS = {
    **dict.fromkeys(SOLIDS, Format("Solids")),
    "dxf": Format("DXF drawings"),
    "pdf": Format("PDF drawings"),
    "sheet": Format("Setting sheets", lists_warnings=True),
    "grid": Format("Inspection grids"),
    "report": Format("Report", lists_warnings=True, long=True),
    "design": Format("Design as built", lists_warnings=True),
    "excel": Format("Setting sheet for Excel", default=False, lists_warnings=True),
    "blank": Format("Blanks", default=False),
    "basic": Format("Basic settings", default=False),
    "fem": Format("Finite element decks", default=False, long=True),
    "gcode": Format("Milling programs", default=False),
}
DEFAULT_FORMATS = [name for name, known in FORMATS.items() if known.default]
