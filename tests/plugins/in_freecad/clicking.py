"""The workbench and its panel, worked with the mouse and keyboard of the X server."""

from pathlib import Path

import FreeCAD
import FreeCADGui
from desk import (
    choose,
    click,
    command,
    enter,
    pause,
    photograph,
    press,
    scroll_areas,
    settle,
    sit_down,
    wait,
    widget,
    xdotool,
)
from freecad.bevelcad import client
from PySide import QtCore, QtGui


def fits():
    """Nothing that is shown reaches past the right edge of what scrolls it, at the width that FreeCAD gives."""
    panel = widget("examples").parentWidget()
    for inner in [panel, *panel.findChildren(QtGui.QWidget)]:
        if inner.isVisible() and not isinstance(inner, QtGui.QScrollBar) and "scrollarea" not in inner.objectName():
            for area in scroll_areas(inner):
                right = inner.mapTo(area, QtCore.QPoint(inner.width(), 0)).x()
                assert right <= area.viewport().width(), (inner, right, area.viewport().width())


def sized(tabs, pair):
    """A load that is too much for the pair, and then a size for it. Returns the keys and the factors that are shown."""
    tabs.setCurrentIndex(tabs.count() - 1)
    click(widget("size"))
    settle()
    assert widget("status").text().startswith("load.torque: ")
    for key, text in (("load.speed", "1450"), ("material", "case-hardened")):
        widget(key).setText(text)
    enter("load.torque", "30 N m")
    assert "does not hold" in widget("verdict").text() and widget("drive.pinion.pitting").styleSheet()
    assert widget("load.hours").placeholderText() == "auto: 20000 h"
    photograph("overloaded")
    fits()
    widget("ratio").setText("2")
    click(widget("size"))
    settle()
    assert widget("candidates").count() > 1 and abs(pair.GearTeeth / pair.PinionTeeth / 2 - 1) <= 0.02
    first = pair.PinionTeeth, pair.Module.Value
    photograph("sized")
    fits()
    widget("candidates").activated.emit(1)
    settle()
    assert (pair.PinionTeeth, pair.Module.Value) != first and pair.Backlash.Value == 0.1 and not pair.Warnings
    cells = [cell for cell in widget("safety").findChildren(QtGui.QLabel) if "." in cell.objectName()]
    assert "holds" in widget("verdict").text() and not any(cell.styleSheet() for cell in cells)
    tabs.setCurrentIndex(0)
    return tabs.keys(), {cell.objectName(): float(cell.text()) for cell in cells}


def main():
    sit_down()

    # While the worker is held up, the panel takes typing.
    with client.worker._turn:
        command("Bevelcad_NewPair")
        click(widget("backlash"))
        xdotool("type", "0.1")
        wait(lambda: widget("backlash").text() == "0.1")
        assert widget("busy").isVisible() and not FreeCAD.ActiveDocument.Objects
    settle()
    document = FreeCAD.ActiveDocument
    pair = document.BevelPair
    assert (pair.PinionTeeth, pair.GearTeeth, pair.Backlash.Value) == (13, 35, 0.1)
    assert pair.ViewObject.claimChildren() == [document.Pinion, document.Gear]
    assert widget("spiral_angle").placeholderText() == "auto: 35°"
    assert widget("caption").text().startswith("Drive") and widget("pattern").height() > 50
    assert widget("safety").isHidden() and not widget("sizer").isVisible()
    photograph("panel")
    tabs = widget("examples").parentWidget().findChild(QtGui.QTabWidget)
    assert tabs.widget(0).widget().layout().rowCount() == 9 and not tabs.widget(0).verticalScrollBar().isVisible()
    for page in reversed(range(tabs.count())):
        tabs.setCurrentIndex(page)
        pause(100)
        fits()

    rated = sized(tabs, pair)

    volume = document.Gear.Shape.Volume
    enter("module", "<b>3")
    assert widget("status").text().startswith("module: ") and "<b>3" in widget("status").text()
    assert document.Gear.Shape.Volume == volume and not widget("export").isEnabled()
    assert widget("safety").isHidden()
    press(QtGui.QDialogButtonBox.Ok)
    assert FreeCADGui.Control.activeDialog()

    examples = widget("examples")
    examples.setCurrentText("printed")
    examples.activated.emit(examples.currentIndex())
    settle()
    assert (pair.GearTeeth, pair.Process, pair.Backlash.Value) == (30, "straight", 0.3)

    Path("thin.toml").write_text("teeth = [12, 24]\nmodule = 2\n[pinion]\nbore = 11\n")
    choose("open", Path("thin.toml"))
    assert pair.Title == "thin" and "process" not in pair.GivenKeys
    assert "metal under its root" in widget("warnings").text()

    Path("out").mkdir()
    choose("export", Path("out"))
    assert widget("status").text().startswith("Wrote"), widget("status").text()
    press(QtGui.QDialogButtonBox.Ok)
    wait(lambda: not FreeCADGui.Control.activeDialog())
    assert document.UndoNames == ["Gear pair"]

    volume = document.Gear.Shape.Volume
    FreeCADGui.Selection.addSelection(document.Gear)
    command("Bevelcad_EditPair")
    settle()
    enter("face_width", "1/4 in")
    assert pair.FaceWidth.Value == 6.35 and document.Gear.Shape.Volume != volume
    press(QtGui.QDialogButtonBox.Cancel)
    wait(lambda: not FreeCADGui.Control.activeDialog())
    assert "face_width" not in pair.GivenKeys and abs(document.Gear.Shape.Volume - volume) < 1e-6

    document.saveAs(str(Path("pair.FCStd").absolute()))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument("pair.FCStd")
    view = document.BevelPair.ViewObject
    assert view.claimChildren() == [document.Pinion, document.Gear]
    view.Proxy.doubleClicked(view)
    assert FreeCADGui.Control.activeDialog()
    FreeCAD.closeDocument(document.Name)
    wait(lambda: not FreeCADGui.Control.activeDialog())
    return rated
