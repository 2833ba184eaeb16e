"""The saved document, for someone who has no add-on."""

import importlib.util

import FreeCAD


def main():
    assert importlib.util.find_spec("freecad.bevelcad") is None
    document = FreeCAD.openDocument("pair.FCStd")
    for thing in document.Objects:
        thing.touch()
    document.recompute()
    return {name: document.getObject(name).Shape.Volume for name in ("Pinion", "Gear", "PinionBody")}
