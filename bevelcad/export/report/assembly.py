"""The report's table of how far each error of assembly may go."""

import math
from typing import Any

from bevelcad.blank.sizes import round_down
from bevelcad.contact.leeway import Limit, limits_of
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.shortfalls import assembly_tolerance

_LABELS = {
    "pinion_axial": "Pinion's mounting distance",
    "gear_axial": "Gear's mounting distance",
    "offset": "Offset",
    "shaft_angle": "Shaft angle",
}
_ENDS = {"drive": "edge, drive side", "coast": "edge, coast side", "jam": "no backlash left", "none": "or more"}


def section(gearset: Gearset) -> dict[str, Any]:
    tolerance, rows = assembly_tolerance(gearset), []
    for name, limits in limits_of(gearset.meshing).items():
        is_angle = name == "shaft_angle"
        cells = [_cell(limit, is_angle, tolerance) for limit in limits]
        rows.append({"name": name, "label": _LABELS[name], "unit": "deg" if is_angle else "mm", "cells": cells})
    return {"tolerance": tolerance, "rows": rows}


def _cell(limit: Limit, is_angle: bool, tolerance: float) -> dict[str, Any]:
    size = math.degrees(limit.size) if is_angle else limit.size
    short = not is_angle and size < tolerance and limit.end != "none"
    return {"size": round_down(size, 0.001), "end": _ENDS[limit.end], "short": short}
