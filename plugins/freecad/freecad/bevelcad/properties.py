"""Design keys as a FreeCAD object's properties.

Every property shows a value, but only the keys listed in `GivenKeys` go to bevelcad, which chooses the others anew.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .client import installed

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
_OWN_TYPES = {"teeth": "Integer", "module": "Distance"}
_OWN_NAMES = {"teeth": ("PinionTeeth", "GearTeeth"), "name": ("Title",)}
_BLANKS = {"Distance": 0.0, "Angle": 0.0, "Float": 0.0, "Integer": 0, "Bool": False, "Enumeration": "none"}


def schema() -> dict[str, Any]:
    return {key["name"]: key for key in installed()["keys"]}


def names(key: str) -> tuple[str, ...]:
    """The properties that hold a key: `pinion.bore` is PinionBore."""
    return _OWN_NAMES.get(key) or ("".join(word.title() for word in key.replace(".", "_").split("_")),)


def tooltip(key: Any) -> str:
    return f"{key['name']}: {key['description']}. Default: {key['default']}."


def add_missing(pair: Any) -> None:
    for key in schema().values():
        for name in names(key["name"]):
            if name not in pair.PropertiesList:
                group = key["name"].rpartition(".")[0].title() or "Design"
                pair.addProperty(f"App::Property{_type(key)}", name, group, tooltip(key))
                if key["choices"]:
                    setattr(pair, name, key["choices"] + ["none"] * key["optional"])


def rivals(key: str) -> set[str]:
    """The key, and any others that state the same thing in another way."""
    return {key}.union(*(group for group in installed()["alternatives"] if key in group))


def with_key(given: list[str], key: str) -> list[str]:
    return [other for other in given if other not in rivals(key)] + [key]


def driven_keys(pair: Any) -> list[str]:
    """The keys that an expression sets."""
    bound = {path.lstrip(".") for path, _ in pair.ExpressionEngine}
    return [key for key in schema() if bound.intersection(names(key))]


def given_keys(pair: Any) -> dict[str, Any]:
    """The keys that the user has given, by value or by expression."""
    given, keys, driven = list(pair.GivenKeys), schema(), driven_keys(pair)
    for key in driven:
        given = with_key(given, key)
    # An unknown key is passed on, for bevelcad to refuse by name.
    values = {key: _read(pair, keys[key]) if key in keys else None for key in [*given, *driven]}
    return {key: value for key, value in values.items() if value != ""}


def show(pair: Any, values: dict[str, Any], keep: tuple[str, ...] = ()) -> None:
    """Write the values into the properties, and blanks where a key has none."""
    for name, key in schema().items():
        if name not in keep:
            value = values.get(name, _BLANKS.get(_type(key), ""))
            if not key["choices"] or value in pair.getEnumerationsOfProperty(names(name)[0]):
                for index, held in enumerate(names(name)):
                    setattr(pair, held, value[index] if name == "teeth" else value)


def _type(key: Any) -> str:
    return _OWN_TYPES.get(key["name"]) or _TYPES.get(key["kind"], "String")


def _read(pair: Any, key: Any) -> Any:
    values = [getattr(value, "Value", value) for value in (getattr(pair, name) for name in names(key["name"]))]
    if key["kind"] == "path" and values[0]:
        return str((Path(pair.Document.FileName).parent / Path(values[0]).expanduser()).absolute())
    if key["choices"] and values[0] == "none":
        return ""
    return values if key["name"] == "teeth" else values[0]
