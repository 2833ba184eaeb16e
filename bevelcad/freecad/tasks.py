"""What the workbench can ask for.

Keys travel by their dotted names, as FreeCAD's properties hold them: numbers in mm and degrees whatever the
design's `units`, and lists as text.
"""

import json
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bevelcad.design.keys import MEMBERS, SINGLE_KINDS, TABLES, Key, design_keys
from bevelcad.design.read import read_design
from bevelcad.design.schema import PairKeys
from bevelcad.errors import DesignError
from bevelcad.pair import Pair

if TYPE_CHECKING:
    import cadquery

Keys = dict[str, Any]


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
    """Both solids, the pinion's place in the gear's frame, the value of every key, and the warnings."""
    pair = _pair(keys)
    parts = {part.name: part for part in pair.assembly().children}
    frame = parts["pinion"].loc.wrapped.Transformation()
    return {
        "shapes": {name: _brep(solid) for name in MEMBERS for solid in parts[name].shapes},
        "pinion_frame": [frame.Value(row, column) for row in (1, 2, 3) for column in (1, 2, 3, 4)],
        "values": _measured(pair) | _values(pair.design),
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


def export(keys: Keys, folder: str, formats: list[str] | str | None) -> list[str]:
    return [str(path) for path in _pair(keys).export(folder, formats)]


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
    return {key.name: _held(key, value) for key, value in values if value is not None}


def _held(key: Key, value: object) -> object:
    return (
        value
        if key.kind in SINGLE_KINDS or key.name == "teeth"
        else _text(value, "°" if key.kind == "angles" else " mm")
    )


def _text(value: object, unit: str, separator: str = ", ") -> str:
    if isinstance(value, tuple):
        return separator.join(_text(item, unit, " x ") for item in value)
    return f"{value:.15g}{unit}" if isinstance(value, float) else str(value).lower()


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
