"""Every key through the properties, a saved document and the panel's fields; and a stored pair's choices."""

import json
from pathlib import Path

import FreeCAD
from freecad.bevelcad import properties
from freecad.bevelcad.form import KeyForm
from freecad.bevelcad.pair import Pair, keys_of


def main():
    keys = json.loads(Path("keys.json").read_text())
    document = FreeCAD.newDocument("holding")
    pair = document.addObject("App::DocumentObjectGroupPython", "BevelPair")
    kinds = ("App::Part", "App::Link", "PartDesign::Body")
    own = {name for thing in (pair, *map(document.addObject, kinds)) for name in dir(thing)}

    # As a release with fewer choices, in another order, would have stored it.
    pair.addProperty("App::PropertyEnumeration", "Taper", "Design", "taper: as it was once described")
    pair.Taper = ["none", "duplex"]
    pair.Taper = "duplex"
    pair.addProperty("App::PropertyInteger", "FormatVersion")
    pair.Proxy = Pair()
    pair = reopened(document)
    taper = properties.schema()["taper"]
    assert pair.Taper == "duplex" and pair.getEnumerationsOfProperty("Taper") == taper["choices"]
    assert pair.getDocumentationOfProperty("Taper") == taper["tooltip"]
    assert not pair.GivenKeys and pair.ShaftAngle.Value == 90

    for name, key in properties.schema().items():
        pair.GivenKeys = []
        for index, held in enumerate(key["properties"]):
            setattr(pair, held, keys[name][index] if name == "teeth" else keys[name])
        assert pair.GivenKeys == [name]
    pair.GivenKeys = list(keys)
    held = keys_of(reopened(pair.Document))
    form = KeyForm(lambda: None)
    form.fill(held)
    form.show_chosen(held)
    return {"held": held, "typed": form.keys(), "own": sorted(own)}


def reopened(document):
    document.saveAs(str(Path("holding.FCStd").absolute()))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument("holding.FCStd").BevelPair
