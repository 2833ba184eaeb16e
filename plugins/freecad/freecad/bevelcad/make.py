"""Adding a pair to a document."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import FreeCAD

from . import properties
from .pair import FORMAT, Pair, checked, store
from .view import dress

_READ_ONLY = 1


def make_pair(document: Any, source: str | os.PathLike[str] | None = None, /, **keys: object) -> Any:
    """Add a pair from a design file or example, or from keys, or both. A refused design adds nothing."""
    if source is not None and (Path(source).suffix or Path(source).is_file()):
        source = Path(source).expanduser().absolute()  # the worker has a working folder of its own
    return add_pair(document, checked(source, keys))


def add_pair(document: Any, keys: dict[str, Any]) -> Any:
    # A group only by its type, which makes Assembly look for the members under it.
    pair = document.addObject("App::DocumentObjectGroupPython", "BevelPair")
    pair.setEditorMode("Group", ["Hidden"])
    properties.bring_up_to_date(pair)
    pair.FormatVersion = FORMAT
    pair.Proxy = Pair()
    for name in ("pinion", "gear"):
        member = document.addObject("Part::Feature", name.title())
        member.addProperty("App::PropertyLink", "Pair", "Base", "The pair that shapes and places this", _READ_ONLY)
        member.addProperty("App::PropertyString", "Member", "Base", "pinion or gear", _READ_ONLY)
        member.Pair, member.Member = pair, name
        member.setEditorMode("Placement", ["ReadOnly"])
    if FreeCAD.GuiUp:
        dress(pair)
    store(pair, keys)
    return pair
