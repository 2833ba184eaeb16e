"""The parametric pair. Documents store this module's and this class's names, so neither may change.

The pair holds the keys and no shape. Its members are plain Part features that link to it, so they need no add-on to
be seen, measured or built upon.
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

FORMAT = 1


class Stateless:
    """A proxy with nothing to save. FreeCAD asks by the first two names up to 0.21.1, and by the others since."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, _state: object) -> None:
        return None

    dumps = __getstate__
    loads = __setstate__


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
            _place(pair)
        for key in properties.schema():
            if name in properties.names(key):
                pair.GivenKeys = properties.with_key(pair.GivenKeys, key)

    def onDocumentRestored(self, pair: Any) -> None:
        if pair.FormatVersion <= FORMAT:
            with self.writing():
                properties.add_missing(pair)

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
        _place(pair)
        if pair.Warnings != built["warnings"]:
            pair.Warnings = built["warnings"]
            for warning in built["warnings"]:
                FreeCAD.Console.PrintWarning(f"{pair.Label}: {warning}\n")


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
    return [Path(file) for file in client.worker.ask("export", keys=keys_of(pair), folder=target, formats=formats)]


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


def members(pair: Any) -> list[Any]:
    return [part for part in dict.fromkeys(pair.InList) if getattr(part, "Pair", None) == pair]


def is_pair(thing: Any) -> bool:
    return isinstance(getattr(thing, "Proxy", None), Pair)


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


def _place(pair: Any) -> None:
    frames = {"pinion": (pair.PinionFrame, 1), "gear": (FreeCAD.Placement(), -pair.BuiltRatio)}
    for member in members(pair):
        frame, rate = frames[member.Member]
        roll = FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), rate * pair.RollAngle)
        member.Placement = pair.Placement * frame * roll
