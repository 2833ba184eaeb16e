"""What the workbench can ask for.

Keys travel by their dotted names, as FreeCAD's properties hold them: numbers in mm and degrees whatever the
design's `units`, and lists as text.
"""

import json
import math
from copy import copy
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from bevelcad.design.keys import MEMBERS, TABLES, Key, design_keys
from bevelcad.design.read import read_design
from bevelcad.design.schema import PairKeys
from bevelcad.errors import DesignError
from bevelcad.freecad.fields import held
from bevelcad.pair import Pair
from bevelcad.synthesis.rating import rating_of

if TYPE_CHECKING:
    import cadquery

    from bevelcad.strength.verdict import Rating
    from bevelcad.synthesis.sizing import SizedPair

Keys = dict[str, Any]


class Warned(NamedTuple):
    """A task's result, with warnings for FreeCAD's report view."""

    result: object
    warnings: list[str]


def read(source: str | None, keys: Keys) -> Keys:
    """The keys that a file or example and these overrides give, however they were typed, and no others."""
    design = read_design(source, keys)
    given = design.model_fields_set | {
        f"{table}.{name}" for table in TABLES for name in getattr(design, table).model_fields_set
    }
    if design.name == "{}x{}".format(*design.teeth):
        given.remove("name")
    return {name: value for name, value in _values(design).items() if name in given}


def build(keys: Keys) -> dict[str, Any]:
    """Both solids, the pinion's place in the gear's frame, the value of every key, the rating and the warnings."""
    pair = _pair(keys)
    parts = {part.name: part for part in pair.assembly().children}
    rating = rating_of(pair._gearset)
    frame = parts["pinion"].loc.wrapped.Transformation()
    return {
        "shapes": {name: _brep(solid) for name in MEMBERS for solid in parts[name].shapes},
        "pinion_frame": [frame.Value(row, column) for row in (1, 2, 3) for column in (1, 2, 3, 4)],
        "values": _measured(pair) | dict(rating.assumed if rating else {}) | _values(pair.design),
        "rating": rating and _safety(rating),
        "warnings": [notice.message for notice in pair.warnings],
    }


def pattern(keys: Keys) -> dict[str, str]:
    """The contact pattern as SVG, under a caption for each side."""
    from bevelcad.export.report.plots import pattern_svg

    pair = _pair(keys)
    meshing, contact = pair._gearset.meshing, pair.contact()
    caption = "{0}: transmission error {1.transmission_error:.0f} µrad, contact ratio {1.contact_ratio:.2f}"
    return {
        caption.format("Drive", contact.drive): pattern_svg(meshing, meshing.drive),
        caption.format("Coast", contact.coast): pattern_svg(meshing, meshing.coast),
    }


def size(ratio: str | None, keys: Keys) -> list[dict[str, object]]:
    """The smallest pairs that hold, from typed keys. Their size is set aside, and with a ratio their teeth."""
    from bevelcad.synthesis import sizing

    known = design_keys()
    kept = {
        name: text for name, text in keys.items() if known[name].states != "size" and not (ratio and name == "teeth")
    }
    return [_offer(found) for found in sizing.size(None, ratio=ratio, **kept).candidates]


def export(keys: Keys, folder: str, formats: list[str] | str | None) -> Warned:
    built = _pair(keys)
    pair = copy(built)  # a format may add warnings of its own
    files = [str(path) for path in pair.export(folder, formats)]
    return Warned(files, [notice.message for notice in pair.warnings if notice not in built.warnings])


def with_units(keys: Keys) -> Keys:
    """Held keys for the reader, which would take a bare length in an inch design for inches."""
    units = {name: key.unit for name, key in design_keys().items()}
    return {name: f"{value!r} {units[name]}" if units.get(name) else value for name, value in keys.items()}


def _pair(keys: Keys) -> Pair:
    typed = with_units(keys)
    request = read_design(None, typed)
    paths = {
        name: request.value(name) for name, key in design_keys().items() if key.kind == "path" and request.gives(name)
    }
    for name, path in paths.items():
        # A document names this path, and reading a device or a pipe might never end.
        if not Path(path).is_file():
            raise DesignError(name, f"There is no file {path}.", "Choose a CSV file, or leave the key out.")
    return Pair(**typed) if paths else _remembered(json.dumps(typed, sort_keys=True))


@lru_cache(maxsize=1)
def _remembered(keys: str) -> Pair:
    return Pair(**json.loads(keys))


def _values(design: PairKeys) -> Keys:
    values = ((key, design.value(key.name)) for key in design_keys().values() if key.name != "format")
    return {key.name: held(key, value) for key, value in values if value is not None}


def _offer(found: "SizedPair") -> dict[str, object]:
    design = found.design
    texts = {name: _typed(design_keys()[name], design.value(name)) for name in found.keys}
    pitch = f"module {texts['module']}" if "module" in texts else f"{texts['diametral_pitch']} DP"
    title = "{}/{}, {}, gear Ø {:.0f} mm".format(*design.teeth, pitch, design.gear_pitch_diameter)
    return {"title": title, "keys": texts}


def _typed(key: Key, value: object) -> str:
    if key.name == "teeth":
        return str(value).strip("()")
    return f"{value:.15g} {key.unit}".strip() if isinstance(value, float) else str(held(key, value))


def _safety(rating: "Rating") -> dict[str, object]:
    """Rounded down, as in the verdict, so that a factor just short of its minimum does not look equal to it."""
    factors = {
        f"{flank}.{check.member}.{check.failure}": {
            "text": f"{math.floor(100 * check.safety) / 100:.2f}",
            "low": flank in rating.required and check.safety < check.minimum,
            "tooltip": f"After ISO 10300 method B1. The usual minimum is {check.minimum:.1f}.",
        }
        for flank, rated in rating.flanks.items()
        for check in rated.checks
    }
    return {"verdict": rating.verdict, "notes": rating.notes, "factors": factors}


def _measured(pair: Pair) -> Keys:
    """Sizes that follow from the geometry where their keys are left out."""
    sizes = {f"{name}.{size}": value for name in MEMBERS for size, value in vars(getattr(pair, name).blank).items()}
    return {key: value for key, value in sizes.items() if key in design_keys()}


def _brep(solid: "cadquery.Shape") -> str:
    """In the first version of the format, which the OpenCASCADE of every FreeCAD reads."""
    from OCP.BRepTools import BRepTools
    from OCP.TopTools import TopTools_FormatVersion

    stream = BytesIO()
    BRepTools.Write_s(solid.wrapped, stream, False, False, TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1)
    return stream.getvalue().decode("ascii")
