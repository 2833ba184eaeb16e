"""A pair's life in a document. Sizes are checked against d = m z and tan δ = z1 / z2."""

import math
import sys
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector
from freecad.bevelcad import BevelcadError, client, edit_pair, export_pair, make_body, make_pair
from standing import stands_for_its_members


def main():
    document = FreeCAD.newDocument("editing")
    document.UndoMode = 1
    pair = make_pair(document, teeth=(11, 27), module=3)
    for step in (created, edited, chosen_again, undone, refused, rolled, driven, in_inches, restarted):
        step(document, pair)
    stands_for_its_members(pair)
    pocketed(document, pair)
    assert [file.name for file in export_pair(pair, "out", "step")] == ["gear.step", "pair.step", "pinion.step"]
    assert close(Part.read("out/gear.step").Volume, document.Gear.Shape.Volume, 1e-4)
    assert not {"numpy", "scipy", "vtk", "OCP", "cadquery", "bevelcad"} & set(sys.modules)
    document.saveAs(str(Path("pair.FCStd").absolute()))
    volumes = {name: document.getObject(name).Shape.Volume for name in ("Pinion", "Gear", "PinionBody")}
    return {"volumes": volumes, "worker": client.worker.process.pid}


def close(value, expected, share=1e-9):
    return math.isclose(float(value), expected, rel_tol=share)


def refusal(action, *arguments, **keys):
    try:
        action(*arguments, **keys)
    except BevelcadError as error:
        return error
    raise AssertionError("not refused")


def created(document, pair):
    for member in (document.Pinion, document.Gear):
        assert member.Shape.ShapeType == "Solid" and member.Shape.isValid()
    assert pair.State == ["Up-to-date"]
    assert sorted(pair.GivenKeys) == ["module", "teeth"]
    assert close(pair.GearPitchDiameter, 81) and close(pair.GearPitchAngle, math.degrees(math.atan(27 / 11)))
    assert pair.FaceWidth.Unit == FreeCAD.Units.Length and pair.SpiralAngle.Unit == FreeCAD.Units.Angle
    assert "face width" in pair.getDocumentationOfProperty("FaceWidth")
    assert document.Pinion.Placement.Rotation.multVec(Vector(0, 0, 1)).isEqual(Vector(1, 0, 0), 1e-12)


def edited(document, pair):
    width, volume = pair.FaceWidth.Value, document.Gear.Shape.Volume
    pair.Module = 6
    document.recompute()
    assert close(pair.FaceWidth, 2 * width) and close(document.Gear.Shape.Volume, 8 * volume, 0.15)
    pair.DiametralPitch = 12.7
    pair.FaceWidth = 8
    document.recompute()
    assert sorted(pair.GivenKeys) == ["diametral_pitch", "face_width", "teeth"]
    assert close(pair.Module, 2) and close(pair.FaceWidth, 8)


def chosen_again(_document, pair):
    edit_pair(pair, module=3, face_width=None)
    assert sorted(pair.GivenKeys) == ["module", "teeth"]
    assert close(pair.FaceWidth, 0.3 * 1.5 * math.hypot(11, 27))


def undone(document, pair):
    volume = document.Gear.Shape.Volume
    document.openTransaction("edit")
    pair.Module = 6
    document.recompute()
    document.commitTransaction()
    document.undo()
    assert close(pair.Module, 3) and close(document.Gear.Shape.Volume, volume)
    assert sorted(pair.GivenKeys) == ["module", "teeth"]


def refused(document, pair):
    volume, count = document.Gear.Shape.Volume, len(document.Objects)
    pair.GearTeeth = 5
    document.recompute()
    assert "Invalid" in pair.State and "teeth: The pinion comes first" in pair.getStatusString()
    assert close(document.Gear.Shape.Volume, volume)
    pair.GearTeeth = 27
    document.recompute()
    assert pair.State == ["Up-to-date"]
    assert refusal(edit_pair, pair, face_width=-1).key == "face_width" and "face_width" not in pair.GivenKeys
    assert refusal(edit_pair, pair, settings=Path.cwd()).key == "settings"
    assert refusal(make_pair, document, teeth=(11, 27), modul=3).key == "modul" and len(document.Objects) == count


def teeth_collide(document, pair):
    """Whether any of the pinion's corners round the mean point is inside the gear."""
    radius = pair.GearMeanRadius.Value
    mean_point = Vector(radius, 0, radius * 11 / 27)
    corners = sorted((corner.Point for corner in document.Pinion.Shape.Vertexes), key=mean_point.distanceToPoint)
    return any(document.Gear.Shape.isInside(point, 1e-6, False) for point in corners[:30])


def rolled(document, pair):
    shape, start = document.Gear.Shape, document.Pinion.Placement
    pair.RollAngle = 400
    document.recompute()
    assert document.Gear.Shape.isPartner(shape)
    assert document.Gear.Placement.Rotation.isSame(Rotation(Vector(0, 0, 1), -400 * 11 / 27), 1e-12)
    assert (start.inverse() * document.Pinion.Placement).Rotation.isSame(Rotation(Vector(0, 0, 1), 40), 1e-12)
    assert not teeth_collide(document, pair)
    document.Gear.Placement *= Placement(Vector(), Vector(0, 0, 1), 180 / 27)
    assert teeth_collide(document, pair)
    pair.Placement = Placement(Vector(1, 2, 3), Rotation())
    assert document.Gear.Placement.Base == document.Pinion.Placement.Base == Vector(1, 2, 3)
    pair.Placement, pair.RollAngle = Placement(), 0


def driven(document, pair):
    width = document.addObject("App::FeaturePython", "Sizes")
    width.addProperty("App::PropertyLength", "Width").Width = 11
    pair.setExpression("FaceWidth", "Sizes.Width")
    document.recompute()
    assert close(pair.FaceWidth, 11) and "face_width" in pair.GivenKeys
    assert refusal(edit_pair, pair, face_width=9).key == "face_width"
    pair.setExpression("FaceWidth", None)
    pair.setExpression("RollAngle", "Sizes.Width / 1 mm")
    width.Width = 27
    document.recompute()
    assert document.Gear.Placement.Rotation.isSame(Rotation(Vector(0, 0, 1), -11), 1e-12)
    pair.setExpression("RollAngle", None)
    document.removeObject("Sizes")


def in_inches(_document, pair):
    edit_pair(pair, units="inch", pinion={"bore": 0.25, "keyway": (0.0625, 0.03125)})
    assert close(pair.FaceWidth, 11) and close(pair.PinionBore, 6.35)
    assert pair.PinionKeyway == "1.5875 mm, 0.79375 mm"
    edit_pair(pair, units=None, pinion={"bore": None, "keyway": None}, gear={"bore": FreeCAD.Units.Quantity("1 cm")})
    assert pair.PinionKeyway == "" and close(pair.GearBore, 10)


def restarted(document, pair):
    first = client.worker.process
    first.kill()
    pair.PinionHand = "right"
    document.recompute()
    assert pair.State == ["Up-to-date"] and client.worker.process.pid != first.pid


class LaterFreeCAD:
    """From its pull request 31235 on, FreeCAD gives a new base feature the place of its source as the body sees it."""

    def slotChangedObject(self, body, name):
        if body.TypeId == "PartDesign::Body" and name == "Group" and len(body.Group) == 1:
            self.placed = body.Group[0].Placement = body.Placement.inverse() * body.BaseFeature.Placement


def pocketed(document, pair):
    """A body in the pinion's own frame, which follows the pinion into mesh."""
    later = LaterFreeCAD()
    FreeCAD.addDocumentObserver(later)
    body = make_body(document.Pinion)
    FreeCAD.removeDocumentObserver(later)
    assert later.placed.Base.Length < 1e-9 and not document.Pinion.Visibility
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.Circle(Vector(8, 0, 0), Vector(0, 0, 1), 1))
    sketch.setExpression("Placement.Base.z", "BevelPair.PinionMountingDistance")
    pocket = body.newObject("PartDesign::Pocket", "Pocket")
    pocket.Profile, pocket.Length = sketch, 2
    for pair.Module, pair.RollAngle in ((3.2, 0), (3, 25)):
        document.recompute()
        assert body.Shape.isValid() and len(body.Shape.Solids) == 1
        assert close(document.Pinion.Shape.Volume - body.Shape.Volume, 2 * math.pi, 1e-2)
        assert (body.Shape.Solids[0].CenterOfMass - document.Pinion.Shape.CenterOfMass).Length < 0.02
