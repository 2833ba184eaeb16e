"""Widgets that take the width that the task panel has, however narrow, and ask for no more."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from PySide import QtCore, QtGui, QtSvg  # FreeCAD's shim has the widgets in QtGui in every version

REFUSED = "color: #8a1010; background: #fde8e8"
_WIDEST_PICTURE = 480  # pixels


def label(name: str, text: str = "") -> Any:
    widget = QtGui.QLabel(text, objectName=name, wordWrap=True)
    widget.setTextFormat(QtCore.Qt.PlainText)
    widget.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    widget.setMinimumWidth(1)  # or a long path in a message would widen the panel
    return widget


def combo_box(name: str, items: Iterable[str]) -> Any:
    box = QtGui.QComboBox(objectName=name, minimumContentsLength=4)
    box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    box.setSizePolicy(QtGui.QSizePolicy.Expanding, QtGui.QSizePolicy.Fixed)
    box.addItems(list(items))
    return box


class Picture(QtGui.QWidget):
    """An SVG, drawn on white."""

    def __init__(self, name: str) -> None:
        super().__init__(objectName=name)
        self._renderer = QtSvg.QSvgRenderer(self)
        self.setMaximumWidth(_WIDEST_PICTURE)
        self.hide()

    def draw(self, svg: str) -> None:
        self._renderer.load(QtCore.QByteArray(svg.encode()))
        self.resizeEvent(None)
        self.show()

    def resizeEvent(self, _event: object) -> None:
        size = self._renderer.defaultSize()
        if size.width() > 0:
            self.setFixedHeight(self.width() * size.height() // size.width())

    def paintEvent(self, _event: object) -> None:
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), QtCore.Qt.white)
        self._renderer.render(painter)
        painter.end()
