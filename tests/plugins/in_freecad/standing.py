"""What must hold of any pair, made here or stored by a release: it stands for both of its members."""

import math
from pathlib import Path

import FreeCAD
import Import
import Mesh
import Part
from FreeCAD import Placement, Rotation, Vector


def stands_for_its_members(pair):
    for check in (exported, linked, held, hidden):
        check(pair.Document, pair)


def is_both(shape, document, moved=Placement()):  # noqa: B008
    """Two solids, each with a member's size and place."""
    found = [reach(solid, Placement()) for solid in sorted(shape.Solids, key=lambda solid: len(solid.Faces))]
    wanted = [reach(member.Shape, moved) for member in (document.Pinion, document.Gear)]
    return len(found) == 2 and max(map(math.dist, found, wanted)) < 1e-3


def reach(shape, moved):
    """Of its corners along each axis. Its BoundBox would depend on whether it has been meshed."""
    points = [moved.multVec(corner.Point) for corner in shape.Vertexes]
    return [end(point[axis] for point in points) for axis in range(3) for end in (min, max)]


def exported(document, pair):
    Import.export([pair], str(Path("selected.step").absolute()))
    assert is_both(Part.read("selected.step"), document)
    Mesh.export([pair], str(Path("selected.stl").absolute()))
    volume = document.Pinion.Shape.Volume + document.Gear.Shape.Volume
    assert math.isclose(Mesh.Mesh("selected.stl").Volume, volume, rel_tol=0.02)


def linked(document, pair):
    link = document.addObject("App::Link", "PairLink")
    link.LinkedObject = pair
    link.Placement = Placement(Vector(100, 0, 0), Rotation(Vector(0, 0, 1), 90))
    document.recompute()
    assert is_both(Part.getShape(link), document, link.Placement)
    assert not is_both(Part.getShape(link), document)
    start, pair.Placement = pair.Placement, Placement(Vector(0, 0, 30), Rotation())
    document.recompute()
    assert is_both(Part.getShape(link), document, link.Placement) and is_both(Part.getShape(pair), document)
    face = Part.getShape(link, "Gear.Face1", needSubElement=True)
    assert face.CenterOfMass.isEqual(link.Placement.multVec(document.Gear.Shape.Face1.CenterOfMass), 1e-6)
    pair.Visibility = False
    assert is_both(Part.getShape(link), document, link.Placement)
    pair.Visibility, pair.Placement = True, start
    document.removeObject(link.Name)
    document.recompute()


def held(document, pair):
    """A gearbox or a folder that holds the pair has each member once."""
    for kind in ("App::DocumentObjectGroup", "App::Part"):
        holder = document.addObject(kind, "Gearbox")
        holder.addObject(pair)
        for added in ([], [document.Pinion, document.Gear]):
            holder.addObjects(added)
            document.recompute()
            assert is_both(Part.getShape(holder), document), (kind, added)
        holder.Group = []
        document.removeObject(holder.Name)
    document.recompute()


def hidden(document, pair):
    def shown():
        return [(part.ViewObject if FreeCAD.GuiUp else part).Visibility for part in (document.Pinion, document.Gear)]

    switch = pair.ViewObject if FreeCAD.GuiUp else pair
    switch.Visibility = False
    assert shown() == [False, False]
    switch.Visibility = True
    assert shown() == [True, True]
    document.Pinion.Visibility = switch.Visibility = False
    switch.Visibility = True
    assert shown() == [False, True]
    document.Pinion.Visibility = True
    assert "Touched" not in pair.State
