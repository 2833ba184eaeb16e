"""How FreeCAD holds and shows each design key. All of it follows from the schema, and goes into the add-on's record."""

from collections.abc import Iterable
from dataclasses import dataclass

from bevelcad.design.keys import MEMBERS, SINGLE_KINDS, Key, design_keys
from bevelcad.design.schema import Request

NO_CHOICE = "none"
# FreeCAD and its workbenches look these names up on any object; the rest are the add-on's own.
RESERVED = frozenset({
    "Base", "Content", "Document", "ExpressionEngine", "Group", "Id", "Label", "Label2", "Material", "Name", "Origin",
    "Parents", "Placement", "Proxy", "Scale", "Shape", "State", "Type", "Visibility",
    "BuiltRatio", "FormatVersion", "GivenKeys", "HiddenMembers", "Member", "Pair", "PinionFrame", "RollAngle",
    "MembersTouched", "Warnings",
})  # fmt: skip
# A PropertyLength would turn a negative length into 0 without a word.
_TYPES = {
    "length": "Distance",
    "angle": "Angle",
    "number": "Float",
    "integer": "Integer",
    "flag": "Bool",
    "choice": "Enumeration",
    "path": "File",
}
_BLANKS = {"Distance": 0.0, "Angle": 0.0, "Float": 0.0, "Integer": 0, "Bool": False, "Enumeration": NO_CHOICE}
_OWN_TYPES = {"teeth": "Integer", "module": "Distance"}
_OWN_NAMES = {"teeth": ("PinionTeeth", "GearTeeth"), "name": ("Title",)}
_MAIN = ("teeth", "module", "face_width", "shaft_angle", "offset", "spiral_angle", "pinion_hand", "process", "backlash")
_PAGES = ("Main", "More", "Pinion", "Gear", "Load")
_HEADINGS = {"mill": "Milling", "measured": "Existing parts"}


@dataclass(frozen=True)
class Field:
    """A key as properties of the pair, and as a row of the panel."""

    name: str
    kind: str
    properties: tuple[str, ...]
    type: str  # after App::Property
    group: str
    blank: object  # what the properties show until there is a value
    choices: tuple[str, ...]
    unit: str  # that must follow a held value for it to be read back the same
    shown_unit: str
    tooltip: str
    page: str
    heading: str
    label: str


def fields() -> list[Field]:
    """In the panel's order."""
    keys = [key for key in design_keys().values() if key.name != "format"]
    names = property_names(key.name for key in keys)
    found = [_field(key, names[key.name]) for key in keys]
    headings = list(dict.fromkeys(field.heading for field in found))

    def place(field: Field) -> tuple[int, int]:
        within = _MAIN.index(field.name) if field.page == "Main" else headings.index(field.heading)
        return _PAGES.index(field.page), within

    return sorted(found, key=place)


def property_names(keys: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """`pinion.bore` is PinionBore. Where that is taken, a pair's key gains "Pair" and a table's an underscore."""
    names, taken = dict(_OWN_NAMES), set(RESERVED).union(*_OWN_NAMES.values())
    for key in sorted((key for key in keys if key not in names), key=lambda key: "." in key):
        table, _, last = (word.title().replace("_", "") for word in key.rpartition("."))
        name = table + last
        if name in taken:
            name = f"{table}_{last}" if table else f"Pair{last}"
        names[key] = (name,)
        taken.add(name)
    return names


def held(key: Key, value: object) -> object:
    """A value as its properties hold it: in mm and degrees whatever the design's units, and a list as text."""
    if key.kind in SINGLE_KINDS or key.name == "teeth":
        return value
    return _text(value, "°" if key.kind == "angles" else " mm")


def _text(value: object, unit: str, separator: str = ", ") -> str:
    if isinstance(value, tuple):
        return separator.join(_text(item, unit, " x ") for item in value)
    if isinstance(value, float):
        return f"{value:.15g}{unit}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _field(key: Key, properties: tuple[str, ...]) -> Field:
    table, _, last = key.name.rpartition(".")
    kind = _OWN_TYPES.get(key.name) or _TYPES.get(key.kind, "String")
    default = None if key.name == "teeth" else Request.model_construct().value(key.name)
    unit = {"length": "mm", "angle": "°"}.get(key.kind) or next(iter(key.units), "")
    held_in = f" The property is in {unit}." if unit and kind == "Float" else ""
    topic = key.topic if table in ("", *MEMBERS) else table
    page = table.title() if table in MEMBERS else "Main" if key.name in _MAIN else "Load" if topic == "load" else "More"
    return Field(
        name=key.name,
        kind=key.kind,
        properties=properties,
        type=kind,
        group=table.title() or "Design",
        blank=_BLANKS.get(kind, "") if default is None else held(key, default),
        choices=tuple(dict.fromkeys([*key.choices, *[NO_CHOICE] * key.optional])) if key.kind == "choice" else (),
        unit=key.unit,
        shown_unit=unit,
        tooltip=f"{key.name}: {key.description}. Default: {key.default}.{held_in}",
        page=page,
        heading="" if page in ("Main", "Load") else _HEADINGS.get(topic, topic.title()),
        label=last.replace("_", " ").capitalize(),
    )
