"""In the window: a link to a pair, a body on a member, and from FreeCAD 1.0 on the manual's assembly."""

import math
import re
from pathlib import Path

import FreeCAD
import FreeCADGui
import ImportGui
import Part
from desk import WINDOW, click, pause, photograph, point_at, press, sit_down, wait, xdotool
from FreeCAD import Vector
from freecad.bevelcad import make_pair
from PySide import QtCore, QtGui
from standing import held, hidden, is_both

MANUAL = Path(__file__).parents[3] / "docs" / "freecad.md"
HAS_ASSEMBLY = int(FreeCAD.Version()[0]) >= 1


def main():
    """On pairs that the first release saved, with and without its window, and on one made here."""
    sit_down()
    for name in ("format-1-window.FCStd", "pair.FCStd", None):
        document = FreeCAD.openDocument(name) if name else FreeCAD.newDocument("made")
        pair = document.BevelPair if name else make_pair(document, teeth=(12, 25), module=2)
        pause(300)
        assert document.Pinion.ViewObject.isVisible() and document.Gear.ViewObject.isVisible(), name
        assert (document.Gear.ViewObject.ShapeColor[:3] == (0, 1, 0)) == (name == "format-1-window.FCStd")
        hidden(document, pair)
        held(document, pair)
        drawn(document, pair)
        if HAS_ASSEMBLY:
            inserted(document)
        if name:
            FreeCAD.closeDocument(document.Name)
    handled(document)
    if HAS_ASSEMBLY:
        turned(document)
    with_a_body(document)
    return HAS_ASSEMBLY


def viewport():
    window = WINDOW.findChild(QtGui.QMdiArea).activeSubWindow()
    return window.findChild(QtGui.QGraphicsView)


def point_in_view(place):
    x, y = FreeCADGui.ActiveDocument.ActiveView.getPointOnScreen(place)
    point_at(viewport(), QtCore.QPoint(x, viewport().height() - y))
    return x, y


def on_the_gears_back(pair):
    """A point of the mounting face, which faces up."""
    return Vector(0, pair.GearBore.Value / 2 + 1.5, pair.GearMountingDistance.Value)


def drawn(document, pair):
    """A link shows both members, even while the pair is hidden; the pair itself draws nothing."""
    view = FreeCADGui.ActiveDocument.ActiveView
    link = document.addObject("App::Link", "PairLink")
    link.LinkedObject, link.Placement.Base = pair, Vector(0, 100, 0)
    document.recompute()
    view.setAnimationEnabled(False)
    view.viewTop()
    view.fitAll()
    back = document.Gear.Placement.multVec(on_the_gears_back(pair))
    document.Gear.Visibility = False
    assert view.getObjectInfo(point_in_view(back)) is None
    document.Gear.Visibility, pair.Visibility = True, False
    point_in_view(back + link.Placement.Base)
    xdotool("click", 1)
    photograph("link")
    (picked,) = FreeCADGui.Selection.getSelectionEx("", 0)
    assert picked.Object == link and picked.SubElementNames[0].startswith("Gear."), picked.SubElementNames
    FreeCADGui.Selection.clearSelection()
    pair.Visibility = True
    document.removeObject(link.Name)


def inserted(document):
    """Insert Component lists both members, and a click on each links it."""
    FreeCADGui.activateWorkbench("AssemblyWorkbench")
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Assembly").SetInt("GroundFirstPart", 2)  # never
    FreeCADGui.runCommand("Assembly_CreateAssembly")
    pause(300)
    FreeCADGui.runCommand("Assembly_InsertLink")
    pause(300)
    parts = next(tree for tree in WINDOW.findChildren(QtGui.QTreeWidget, "partList") if tree.isVisible())
    for name in ("Pinion", "Gear"):
        (item,) = parts.findItems(name, QtCore.Qt.MatchRecursive)
        point_at(parts.viewport(), parts.visualItemRect(item).center())
        xdotool("click", 1)
    press(QtGui.QDialogButtonBox.Ok)
    wait(lambda: not FreeCADGui.Control.activeDialog())
    links = [thing for thing in document.Assembly.Group if thing.TypeId == "App::Link"]
    assert [link.LinkedObject for link in links] == [document.Pinion, document.Gear]
    FreeCADGui.ActiveDocument.resetEdit()
    document.Assembly.removeObjectsFromDocument()
    document.removeObject("Assembly")


def turned(document):
    """The gear is dragged round with the mouse, and the pinion must stay in mesh as RollAngle would keep it."""
    pair, view = document.BevelPair, FreeCADGui.ActiveDocument.ActiveView
    macro = {}
    exec(re.search(r"## Assembly.*?```text\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1], macro)
    pinion, gear = macro["links"]
    FreeCADGui.ActiveDocument.setEdit(macro["assembly"])
    view.viewTop()
    view.fitAll()
    pause(500)
    grip = on_the_gears_back(pair) + Vector(0, 2, 0)
    point_in_view(grip)
    xdotool("mousedown", 1)
    for angle in range(0, 91, 10):
        point_in_view(FreeCAD.Rotation(Vector(0, 0, 1), angle).multVec(grip))
    xdotool("mouseup", 1)
    view.setCameraOrientation(FreeCAD.Rotation(200, 0, 125).Q)
    view.fitAll()
    photograph("assembly")
    angle = gear.Placement.Rotation.toEuler()[0]
    assert abs(angle) > 15, angle
    FreeCADGui.ActiveDocument.resetEdit()
    pair.RollAngle = -angle * 25 / 12
    for link in (pinion, gear):
        error = link.Placement.inverse() * link.LinkedObject.Placement
        assert error.Base.Length < 1e-4 and abs(math.sin(error.Rotation.Angle / 2)) < 1e-5, (link.Name, angle, error)


def handled(document):
    """What one does with any object in the tree: hide, export, move into a part, copy, delete and undo."""
    pair = document.BevelPair

    def run(command):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(pair)
        FreeCADGui.runCommand(command)
        pause(100)

    for shown in (False, True):
        run("Std_ToggleVisibility")
        assert document.Gear.ViewObject.isVisible() == document.Pinion.ViewObject.isVisible() == shown
    ImportGui.export([pair], "selected.step")
    assert is_both(Part.read("selected.step"), document)

    document.openTransaction("Move")
    part = document.addObject("App::Part", "Gearbox")
    part.addObject(pair)
    part.Placement.Base = Vector(0, 0, 50)
    document.recompute()
    assert {document.Pinion, document.Gear} < set(part.Group) and document.Gear.isValid()
    pause(500)  # for the tree, which tells the part that the members are the pair's
    assert is_both(Part.getShape(part), document, part.Placement) and is_both(Part.getShape(pair), document)
    document.abortTransaction()

    document.openTransaction("Copy")
    copy, *parts = document.copyObject([pair, document.Pinion, document.Gear])
    assert copy.ViewObject.claimChildren() == parts and copy.GivenKeys == pair.GivenKeys
    document.abortTransaction()

    document.openTransaction("Delete")
    for name in ("Pinion", "Gear", "BevelPair"):
        document.removeObject(name)
    document.commitTransaction()
    document.undo()
    document.recompute()
    drawn(document, pair)


def with_a_body(document):
    FreeCADGui.activateWorkbench("BevelcadWorkbench")
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(document.Pinion)
    toolbar = WINDOW.findChild(QtGui.QToolBar, "bevelcad")
    action = next(action for action in toolbar.actions() if action.objectName() == "Bevelcad_MakeBody")
    wait(action.isEnabled)
    click(toolbar.widgetForAction(action))
    wait(lambda: document.getObject("PinionBody"))
    assert document.PinionBody.Shape.Vertex1.Point.isEqual(document.Pinion.Shape.Vertex1.Point, 1e-6)
    assert document.UndoNames[0] == "Body from member"
    photograph("body")
