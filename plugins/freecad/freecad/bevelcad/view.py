"""The pair in the tree and in a link. Documents store this module's and this class's names, so neither may change."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .client import FOLDER
from .members import members
from .stateless import Stateless

ICON = str(FOLDER / "icon.svg")
_MODE = "Members"
_PLACED_AND_SHOWN = 1  # how a LinkView copies a scene: with its placement, and even while it is hidden
_COLOURS = {"pinion": (0.90, 0.68, 0.33), "gear": (0.55, 0.67, 0.80)}


def dress(pair: Any) -> None:
    """Give a pair its view, and its members their colours."""
    pair.ViewObject.Proxy = PairView()
    for member in members(pair):
        member.ViewObject.ShapeColor = _COLOURS[member.Member]
    for thing in (pair, *members(pair)):
        thing.ViewObject.show()  # FreeCAD's window hides all that was saved without it


class PairView(Stateless):
    """FreeCAD's callbacks for the pair's view. The members draw themselves, so only a link draws this."""

    def attach(self, view: Any) -> None:
        self._pair = view.Object
        self._copies: dict[str, Any] = {}  # of each member's scene, by its name
        self._scene = import_module("pivy.coin").SoSeparator()
        view.addDisplayMode(self._scene, _MODE)
        view.SwitchNode.whichChild.setIgnored(True)  # Coin then draws nothing here, and a link has a switch of its own
        self._gather()

    def updateData(self, _pair: Any, name: str) -> None:
        if name == "MembersTouched":
            self._gather()

    def finishRestoring(self) -> None:
        self._gather()

    def _gather(self) -> None:
        import FreeCADGui

        for member in members(self._pair):
            copy = self._copies.get(member.Name)
            if copy is None:
                copy = self._copies[member.Name] = FreeCADGui.LinkView()
                copy.setType(_PLACED_AND_SHOWN)
                self._scene.addChild(copy.RootNode)
            if copy.LinkedView is None:
                copy.setLink(member)

    def getDisplayModes(self, _view: Any) -> list[str]:
        return [_MODE]

    def getDefaultDisplayMode(self) -> str:
        return _MODE

    def getElementPicked(self, point: Any) -> Any:
        for name, copy in self._copies.items():
            if point.getPath().containsNode(copy.RootNode):
                return f"{name}.{copy.getElementPicked(point) or ''}"
        return None

    def getDetailPath(self, name: str, path: Any, from_the_root: bool) -> Any:
        """What to highlight in a link."""
        member, _, rest = name.partition(".")
        if from_the_root or member not in self._copies:
            return not name
        path.append(self._scene)
        return self._copies[member].getDetailPath(rest, path) or True

    def getIcon(self) -> str:
        return ICON

    def claimChildren(self) -> list[Any]:
        # Assembly's Insert Component looks only into groups, and a stored pair that is none cannot become one.
        return members(self._pair) if self._pair.isDerivedFrom("App::DocumentObjectGroup") else []

    def canDropObjects(self) -> bool:
        return False

    def canDragObjects(self) -> bool:
        return False

    def doubleClicked(self, view: Any) -> bool:
        import FreeCADGui

        # By the command's name, because the panel makes pairs and so needs this module.
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(view.Object)
        FreeCADGui.runCommand("Bevelcad_EditPair")
        return True
