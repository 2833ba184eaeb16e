"""The pair in the tree. Documents store this module's and this class's names, so neither may change."""

from __future__ import annotations

from typing import Any

from .client import FOLDER
from .pair import Stateless, members

ICON = str(FOLDER / "icon.svg")


class PairView(Stateless):
    """FreeCAD's callbacks for the pair's view."""

    def attach(self, view: Any) -> None:
        self._pair = view.Object

    def getIcon(self) -> str:
        return ICON

    def claimChildren(self) -> list[Any]:
        return members(self._pair)

    def doubleClicked(self, view: Any) -> bool:
        import FreeCADGui

        # By the command's name, because the panel makes pairs and so needs this module.
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(view.Object)
        FreeCADGui.runCommand("Bevelcad_EditPair")
        return True
