"""The parametric pair. Documents store this module's and this class's names, so neither may change.

The pair holds the keys and stores no shape. Its members are plain Part features that link to it, so they need no
add-on to be seen, measured or built upon.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCAD
import Part

from . import client, properties
from .client import BevelcadError
from .members import follow_visibility, members, place, represented, sub_object
from .stateless import Stateless
from .view import dress

FORMAT = 1


class Pair(Stateless):
    """FreeCAD's callbacks for the pair."""

    _writing = False

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Changes made within are not the user's."""
        self._writing = True
        try:
            yield
        finally:
            self._writing = False

    def onChanged(self, pair: Any, name: str) -> None:
        if self._writing or pair.Document.Restoring or pair.Document.Transacting or "Restore" in pair.State:
            return
        if name in ("RollAngle", "Placement"):
            place(pair)
            for user in pair.InList:
                user.touch()
        elif name == "Visibility":
            follow_visibility(pair)
        elif key := properties.key_of(name):
            pair.GivenKeys = properties.with_key(pair.GivenKeys, key)

    def onDocumentRestored(self, pair: Any) -> None:
        if pair.FormatVersion <= FORMAT:
            with self.writing():
                properties.bring_up_to_date(pair)
                if FreeCAD.GuiUp and not pair.ViewObject.Proxy:  # saved by freecadcmd
                    dress(pair)

    def getSubObjects(self, pair: Any, _reason: int) -> list[str]:
        return [f"{member.Name}." for member in represented(pair)]

    def getSubObject(self, pair: Any, path: str, wanted: int, matrix: Any, _transform: bool, depth: int) -> Any:
        return sub_object(pair, path, wanted, matrix, depth)

    def execute(self, pair: Any) -> None:
        """Raises before anything is changed, so a refused edit keeps the last good shapes."""
        keys = keys_of(pair)
        built = client.build(keys)
        shapes = {name: _shape(text) for name, text in built["shapes"].items()}
        pinion_teeth, gear_teeth = built["values"]["teeth"]
        with self.writing():
            properties.show(pair, built["values"], keep=tuple(keys))
            pair.PinionFrame = FreeCAD.Placement(FreeCAD.Matrix(*built["pinion_frame"], 0, 0, 0, 1))
            pair.BuiltRatio = pinion_teeth / gear_teeth
        for member in members(pair):
            member.Shape = shapes[member.Member]
        place(pair)
        if pair.Warnings != built["warnings"]:
            pair.Warnings = built["warnings"]
            _warn(pair, built["warnings"])


def edit_pair(pair: Any, /, **keys: object) -> None:
    """Change keys and recompute; None has a key chosen again. A refused edit changes nothing."""
    kept = typed(keys_of(pair))
    changes = _dotted(keys)
    for key in properties.driven_keys(pair):
        if properties.rivals(key).intersection(changes):
            raise BevelcadError(f"{key}: An expression sets it. Change or remove the expression.", key)
    for key, value in changes.items():
        if value is not None:
            kept = {name: held for name, held in kept.items() if name not in properties.rivals(key)}
    store(pair, checked(None, {**kept, **changes}))


def export_pair(pair: Any, folder: str | os.PathLike[str], formats: list[str] | str | None = None) -> list[Path]:
    """Write the files of `bevelcad build`, from the pair's keys."""
    target = Path(folder).expanduser().absolute()
    reply = client.worker.reply("export", keys=keys_of(pair), folder=target, formats=formats)
    _warn(pair, reply["warnings"])
    return [Path(file) for file in reply["result"]]


def checked(source: object, keys: dict[str, Any]) -> Any:
    """Keys as a person typed them, as the properties will hold them, once they have given solids.

    This does all the waiting and touches no document, so it may run in a thread.
    """
    keys = {
        name: Path(value).expanduser().absolute()
        if client.is_path(name) and isinstance(value, (str, os.PathLike))
        else value
        for name, value in _dotted(keys).items()
    }
    given = client.worker.ask("read", source=source, keys=keys)
    client.build(given)
    return given


def typed(keys: dict[str, Any]) -> dict[str, Any]:
    """Held keys with their unit, because a bare length in an inch design is read as inches."""
    units = {name: key["unit"] for name, key in properties.schema().items()}
    return {name: f"{value:.15g} {units[name]}" if units.get(name) else value for name, value in keys.items()}


def keys_of(pair: Any) -> dict[str, Any]:
    if pair.FormatVersion > FORMAT:
        cause = f"{pair.Label} is stored in format {pair.FormatVersion}, and this workbench reads format {FORMAT}."
        raise BevelcadError(f"{cause} Upgrade bevelcad and run `bevelcad install-freecad`.")
    return properties.given_keys(pair)


def store(pair: Any, keys: dict[str, Any]) -> None:
    """Make these the given keys, and recompute."""
    with pair.Proxy.writing():
        properties.show(pair, keys)
        pair.GivenKeys = list(keys)
    pair.Document.recompute()


def is_pair(thing: Any) -> bool:
    """Not a link to one, which answers with the pair's properties."""
    return isinstance(getattr(thing, "Proxy", None), Pair) and thing.getLinkedObject() == thing


def _warn(pair: Any, warnings: list[str]) -> None:
    for warning in warnings:
        FreeCAD.Console.PrintWarning(f"{pair.Label}: {warning}\n")


def _dotted(keys: dict[str, Any]) -> dict[str, Any]:
    tables = {name: table for name, table in keys.items() if isinstance(table, dict)}
    inner = {f"{name}.{key}": value for name, table in tables.items() for key, value in table.items()}
    return {**{name: value for name, value in keys.items() if name not in tables}, **inner}


def _shape(brep: str) -> Any:
    shape = Part.Shape()
    shape.importBrepFromString(brep, False)
    if len(shape.Solids) != 1:
        raise BevelcadError("This FreeCAD could not read the solid that bevelcad sent.")
    return shape.Solids[0]
