"""A document that a release stored, as it opens and after a recompute."""

import FreeCAD


def main():
    document = FreeCAD.openDocument("pair.FCStd")
    pair = document.BevelPair

    def volumes():
        return {name: document.getObject(name).Shape.Volume for name in ("Pinion", "Gear")}

    stored, shape = volumes(), document.Gear.Shape
    pair.touch()
    document.recompute()
    assert pair.State == ["Up-to-date"] and not document.Gear.Shape.isPartner(shape) and pair.RollAngle == 30
    given, properties = sorted(pair.GivenKeys), pair.PropertiesList
    return {"given": given, "properties": properties, "stored": stored, "recomputed": volumes()}
