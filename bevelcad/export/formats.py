"""The formats that a build can write. Nothing heavy is imported here, so that `--help` can list them."""

from typing import NamedTuple


class Format(NamedTuple):
    """Each is written by the `write(gearset, folder)` of its module, which may return warnings of its own."""

    step: str  # as progress names it
    default: bool = True
    long: bool = False  # its `write` takes `progress` too


SOLIDS = ("step", "stl", "3mf")  # solids.py writes these together
FORMATS = {
    **dict.fromkeys(SOLIDS, Format("Solids")),
    "dxf": Format("DXF drawings"),
    "pdf": Format("PDF drawings"),
    "sheet": Format("Setting sheets"),
    "grid": Format("Inspection grids"),
    "report": Format("Report", long=True),
    "design": Format("Design as built"),
    "excel": Format("Setting sheet for Excel", default=False),
    "blank": Format("Blanks", default=False),
    "basic": Format("Basic settings", default=False),
    "fem": Format("Finite element decks", default=False, long=True),
    "gcode": Format("Milling programs", default=False),
}
DEFAULT_FORMATS = [name for name, known in FORMATS.items() if known.default]
