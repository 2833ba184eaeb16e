"""The workbench and its commands. FreeCAD imports this as it starts, so the panel is imported only when it opens."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from .members import make_body
from .pair import is_pair
from .view import ICON


class NewPair:
    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": ICON, "MenuText": "New gear pair", "ToolTip": "Add a spiral bevel or hypoid gear pair"}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        from .panel import open_panel

        open_panel(FreeCAD.ActiveDocument or FreeCAD.newDocument(), None)


class EditPair:
    def GetResources(self) -> dict[str, str]:
        tooltip = "Edit or export the selected pair, or the pair of the selected pinion or gear"
        return {"Pixmap": "edit-edit", "MenuText": "Edit gear pair", "ToolTip": tooltip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and _selected_pair() is not None

    def Activated(self) -> None:
        from .panel import open_panel

        pair = _selected_pair()
        open_panel(pair.Document, pair)


class MakeBody:
    def GetResources(self) -> dict[str, str]:
        tooltip = "Start a PartDesign body from the selected pinion or gear. It stays in mesh."
        return {"Pixmap": "Geofeaturegroup", "MenuText": "Body from member", "ToolTip": tooltip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and _selected_member() is not None

    def Activated(self) -> None:
        member = _selected_member()
        member.Document.openTransaction("Body from member")
        body = make_body(member)
        member.Document.commitTransaction()
        FreeCADGui.getDocument(member.Document.Name).ActiveView.setActiveObject("pdbody", body)


def _selected() -> list[Any]:
    return [thing.getLinkedObject() for thing in FreeCADGui.Selection.getSelection()]


def _selected_pair() -> Any:
    return next(filter(is_pair, (getattr(thing, "Pair", thing) for thing in _selected())), None)


def _selected_member() -> Any:
    return next((thing for thing in _selected() if is_pair(getattr(thing, "Pair", None))), None)


class BevelcadWorkbench(FreeCADGui.Workbench):
    MenuText = "bevelcad"
    ToolTip = "Spiral bevel and hypoid gears"
    Icon = ICON

    def Initialize(self) -> None:
        self.appendToolbar("bevelcad", list(_COMMANDS))
        self.appendMenu("bevelcad", list(_COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


# At once, because a double click on a pair runs one from any workbench.
_COMMANDS = {"Bevelcad_NewPair": NewPair(), "Bevelcad_EditPair": EditPair(), "Bevelcad_MakeBody": MakeBody()}
for _name, _command in _COMMANDS.items():
    FreeCADGui.addCommand(_name, _command)
FreeCADGui.addWorkbench(BevelcadWorkbench())
