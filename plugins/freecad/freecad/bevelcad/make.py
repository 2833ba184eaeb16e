"""Adding a pair to a document."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import FreeCAD

from . import properties
from .pair import FORMAT, Pair, checked, store
from .view import PairView

_READ_ONLY, _HIDDEN, _NO_RECOMPUTE = 1, 4, 8
_OWN_PROPERTIES = (
    ("StringList", "GivenKeys", "The keys that you have set. Remove one to have it chosen again.", 0),
    ("Float", "RollAngle", "Turns the pinion by so many degrees, and the gear with it", _NO_RECOMPUTE),
    ("Placement", "Placement", "Of the gear's frame: the crossing point, and Z along the gear's axis", _NO_RECOMPUTE),
    ("StringList", "Warnings", "What bevelcad has to say about this design", _READ_ONLY | _NO_RECOMPUTE),
    ("Integer", "FormatVersion", "How this object is stored", _READ_ONLY | _HIDDEN),
    ("Placement", "PinionFrame", "The pinion in the gear's frame, before it rolls", _HIDDEN | _NO_RECOMPUTE),
    ("Float", "BuiltRatio", "Pinion teeth over gear teeth, of the shapes last built", _HIDDEN | _NO_RECOMPUTE),
)
_COLOURS = {"pinion": (0.90, 0.68, 0.33), "gear": (0.55, 0.67, 0.80)}


def make_pair(document: Any, source: str | os.PathLike[str] | None = None, /, **keys: object) -> Any:
    """Add a pair from a design file or example, or from keys, or both. A refused design adds nothing."""
    if source is not None and (Path(source).suffix or Path(source).is_file()):
        source = Path(source).expanduser().absolute()  # the worker has a working folder of its own
    return add_pair(document, checked(source, keys))


def add_pair(document: Any, keys: dict[str, Any]) -> Any:
    pair = document.addObject("App::FeaturePython", "BevelPair")
    for kind, name, tooltip, flags in _OWN_PROPERTIES:
        pair.addProperty(f"App::Property{kind}", name, "Base", tooltip, flags)
    pair.FormatVersion = FORMAT
    properties.add_missing(pair)
    pair.Proxy = Pair()
    for name, colour in _COLOURS.items():
        member = document.addObject("Part::Feature", name.title())
        member.addProperty("App::PropertyLink", "Pair", "Base", "The pair that shapes and places this", _READ_ONLY)
        member.addProperty("App::PropertyString", "Member", "Base", "pinion or gear", _READ_ONLY)
        member.Pair, member.Member = pair, name
        member.setEditorMode("Placement", ["ReadOnly"])
        if FreeCAD.GuiUp:
            member.ViewObject.ShapeColor = colour
    if FreeCAD.GuiUp:
        pair.ViewObject.Proxy = PairView()
    store(pair, keys)
    return pair
