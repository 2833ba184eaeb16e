"""The saved document in a new FreeCAD with the add-on, and one that was stored in format 1."""

import math
from pathlib import Path

import FreeCAD
from freecad.bevelcad import client
from standing import hidden, linked


def main():
    document = FreeCAD.openDocument("pair.FCStd")
    pair = document.BevelPair
    assert sorted(pair.GivenKeys) == ["face_width", "gear.bore", "module", "pinion_hand", "teeth"]
    pair.RollAngle = 27
    document.recompute()
    assert client.worker.process is None
    assert document.Gear.Placement.Rotation.isSame(FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), -11), 1e-12)

    stored = document.Gear.Shape
    pair.touch()
    document.recompute()
    assert pair.State == ["Up-to-date"] and not document.Gear.Shape.isPartner(stored)
    volumes = {name: document.getObject(name).Shape.Volume for name in ("Pinion", "Gear", "PinionBody")}

    pair.FormatVersion = 2
    document.recompute()
    assert "Upgrade bevelcad" in pair.getStatusString() and document.Gear.Shape.Volume == volumes["Gear"]

    old = FreeCAD.openDocument("format-1.FCStd")
    old.BevelPair.GearTeeth = 25
    old.recompute()
    assert old.BevelPair.State == ["Up-to-date"] and old.Pinion.Shape.isValid() and old.Gear.Shape.isValid()
    assert math.isclose(old.BevelPair.GearPitchDiameter.Value, 50) and old.BevelPair.GearBore.Value == 8
    assert old.Gear.Placement.Rotation.isSame(FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), -30 * 12 / 25), 1e-12)
    linked(old, old.BevelPair)
    hidden(old, old.BevelPair)
    assert not Path("hijacked").exists()
    return volumes
