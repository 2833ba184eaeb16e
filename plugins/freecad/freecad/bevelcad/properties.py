"""Design keys as a FreeCAD object's properties.

Every property shows a value, but only the keys listed in `GivenKeys` go to bevelcad, which chooses the others anew.
"""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any

from .client import installed

_READ_ONLY, _HIDDEN, _NO_RECOMPUTE = 1, 4, 8
_OWN = (
    ("StringList", "GivenKeys", "The keys that you have set. Remove one to have it chosen again.", 0),
    ("Float", "RollAngle", "Turns the pinion by so many degrees, and the gear with it", _NO_RECOMPUTE),
    ("Placement", "Placement", "Of the gear's frame: the crossing point, and Z along the gear's axis", _NO_RECOMPUTE),
    ("StringList", "Warnings", "What bevelcad has to say about this design", _READ_ONLY | _NO_RECOMPUTE),
    ("Integer", "FormatVersion", "How this object is stored", _READ_ONLY | _HIDDEN),
    ("Placement", "PinionFrame", "The pinion in the gear's frame, before it rolls", _HIDDEN | _NO_RECOMPUTE),
    ("Float", "BuiltRatio", "Pinion teeth over gear teeth, of the shapes last built", _HIDDEN | _NO_RECOMPUTE),
    ("StringList", "HiddenMembers", "The members that were hidden with the pair", _HIDDEN | _NO_RECOMPUTE),
    ("Bool", "MembersTouched", "Changes whenever the members do", _HIDDEN | _NO_RECOMPUTE),
)


@lru_cache(maxsize=1)
def schema() -> dict[str, Any]:
    """The installer's `Field` for each key, in the panel's order."""
    return {key["name"]: key for key in installed()["keys"]}


def key_of(name: str) -> str | None:
    """The key that a property holds."""
    return next((key["name"] for key in schema().values() if name in key["properties"]), None)


def bring_up_to_date(pair: Any) -> None:
    """Give a new or stored pair the properties and the choices that it lacks."""
    present = set(pair.PropertiesList)
    for kind, name, tooltip, flags in _OWN:
        if name not in present:
            pair.addProperty(f"App::Property{kind}", name, "Base", tooltip, flags)
    for key in schema().values():
        for name in key["properties"]:
            if name not in present:
                pair.addProperty(f"App::Property{key['type']}", name, key["group"], key["tooltip"])
            elif pair.getDocumentationOfProperty(name).startswith(f"{key['name']}: "):
                pair.setDocumentationOfProperty(name, key["tooltip"])
            if key["choices"]:
                _offer(pair, name, key["choices"])
        if not present.issuperset(key["properties"]):
            _write(pair, key, key["blank"])


def _offer(pair: Any, name: str, choices: list[str]) -> None:
    """A document stores its own list of choices, and the value as a place in it."""
    stored = pair.getEnumerationsOfProperty(name) or []
    if not set(choices).issubset(stored):
        value = getattr(pair, name) if stored else choices[0]
        setattr(pair, name, list(dict.fromkeys([*choices, *stored])))
        setattr(pair, name, value)


def rivals(key: str) -> set[str]:
    """The key, and any others that state the same thing in another way."""
    return {key}.union(*(group for group in installed()["alternatives"] if key in group))


def with_key(given: list[str], key: str) -> list[str]:
    return [other for other in given if other not in rivals(key)] + [key]


def driven_keys(pair: Any) -> list[str]:
    """The keys that an expression sets."""
    bound = {path.lstrip(".") for path, _ in pair.ExpressionEngine}
    return [name for name, key in schema().items() if bound.intersection(key["properties"])]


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
            _write(pair, key, values.get(name, key["blank"]))


def _write(pair: Any, key: Any, value: Any) -> None:
    if not key["choices"] or value in key["choices"]:
        for index, name in enumerate(key["properties"]):
            setattr(pair, name, value[index] if isinstance(value, list) else value)


def _read(pair: Any, key: Any) -> Any:
    values = [getattr(value, "Value", value) for value in (getattr(pair, name) for name in key["properties"])]
    if key["kind"] == "path" and values[0]:
        return str((Path(pair.Document.FileName).parent / Path(values[0]).expanduser()).absolute())
    if key["choices"] and values[0] == key["blank"] == "none":
        return ""
    return values if len(values) > 1 else values[0]
