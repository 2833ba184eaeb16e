"""The panel's parts for a design with a load: its safety factors, and the search for a size."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from .widgets import REFUSED, combo_box, label

_COLUMNS = [(flank, member) for flank in ("drive", "coast") for member in ("pinion", "gear")]
_FAILURES = ("pitting", "root")


class SafetyTable(QtGui.QWidget):
    """Hidden unless the pair is rated. A factor that is too low, on a flank that must hold, is red."""

    def __init__(self) -> None:
        super().__init__(objectName="safety")
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        self._verdict, self._cells = label("verdict"), {}
        grid.addWidget(self._verdict, 0, 0, 1, 1 + len(_COLUMNS))
        grid.addWidget(QtGui.QLabel("Safety\nfactor"), 1, 0)
        for row, failure in enumerate(_FAILURES, 2):
            grid.addWidget(QtGui.QLabel(failure.title()), row, 0)
        for column, (flank, member) in enumerate(_COLUMNS, 1):
            grid.addWidget(QtGui.QLabel(f"{member.title()}\n{flank}", alignment=QtCore.Qt.AlignCenter), 1, column)
            for row, failure in enumerate(_FAILURES, 2):
                name = f"{flank}.{member}.{failure}"
                self._cells[name] = QtGui.QLabel(objectName=name, alignment=QtCore.Qt.AlignCenter)
                grid.addWidget(self._cells[name], row, column)
        self.hide()

    def fill(self, rating: Any) -> None:
        self.setVisible(rating is not None)
        if rating is not None:
            self._verdict.setText(rating["verdict"])
            self._verdict.setToolTip("\n".join(rating["notes"]))
            for name, cell in self._cells.items():
                factor = rating["factors"].get(name, {"text": "–", "low": False, "tooltip": "No figure is known"})
                cell.setText(factor["text"])
                cell.setToolTip(factor["tooltip"])
                cell.setStyleSheet(REFUSED if factor["low"] else "")


class Sizer(QtGui.QWidget):
    """Asks for the smallest pairs that hold, and puts the one that is chosen into the fields."""

    def __init__(self, search: Callable[[], None], take: Callable[[dict[str, str]], None]) -> None:
        super().__init__(objectName="sizer")
        self._take = take
        self._found: list[Any] = []
        self._taken: dict[str, str] = {}
        self._ratio = QtGui.QLineEdit(objectName="ratio", placeholderText="keep the teeth")
        self._ratio.setToolTip("The ratio to come within 2 % of, such as 3 or 2.5")
        button = QtGui.QPushButton("Find sizes", objectName="size")
        button.setToolTip("List the smallest pairs that carry this load in this material, and take the first")
        button.clicked.connect(search)
        self._candidates = combo_box("candidates", [])
        self._candidates.activated.connect(self._choose)
        self._candidates.hide()
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for column, widget in enumerate((QtGui.QLabel("Ratio"), self._ratio, button)):
            grid.addWidget(widget, 0, column)
        grid.addWidget(self._candidates, 1, 0, 1, 3)

    def request(self, keys: dict[str, str]) -> dict[str, object]:
        """The worker's arguments. A face width that the last answer put into the fields is not the user's wish."""
        return {"ratio": self._ratio.text().strip() or None, "keys": self.without_answer(keys)}

    def without_answer(self, keys: dict[str, str]) -> dict[str, str]:
        return {name: text for name, text in keys.items() if name == "teeth" or self._taken.get(name) != text}

    def offer(self, found: list[Any]) -> None:
        self._found = found
        self._candidates.clear()
        self._candidates.addItems([candidate["title"] for candidate in found])
        self._candidates.show()
        self._choose(0)

    def _choose(self, index: int) -> None:
        self._take(self._found[index]["keys"])
        self._taken = self._found[index]["keys"]
