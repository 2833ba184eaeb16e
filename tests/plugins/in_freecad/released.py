"""A document that a release stored, as it opens and after a recompute."""

import FreeCAD
from freecad.bevelcad import client
from standing import stands_for_its_members


def main():
    document = FreeCAD.openDocument("pair.FCStd")
    pair = document.BevelPair

    def volumes():
        return {name: document.getObject(name).Shape.Volume for name in ("Pinion", "Gear")}

    assert pair.State == ["Up-to-date"]
    stands_for_its_members(pair)
    assert client.worker.process is None
    stored, shape = volumes(), document.Gear.Shape
    pair.touch()
    document.recompute()
    assert pair.State == ["Up-to-date"] and not document.Gear.Shape.isPartner(shape) and pair.RollAngle == 30
    given, properties = sorted(pair.GivenKeys), pair.PropertiesList
    return {"given": given, "properties": properties, "stored": stored, "recomputed": volumes()}
