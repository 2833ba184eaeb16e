"""The panel's fields, one for each design key. An empty field is left to bevelcad, and shows its choice in grey."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from . import properties
from .pair import typed
from .widgets import combo_box


class KeyForm(QtGui.QTabWidget):
    """Text goes to bevelcad as it is typed, so that "1 1/4 in" and "50 um" work as they do in a design file."""

    def __init__(self, edited: Callable[[], None]) -> None:
        super().__init__()
        self.tabBar().setStyleSheet("QTabBar::tab { padding: 4px 6px; min-width: 0 }")  # so that all of them show
        self._edited = edited
        self._fields: dict[str, Any] = {}
        pages: dict[str, Any] = {}
        heading = ""
        for key in properties.schema().values():
            if key["page"] not in pages:
                pages[key["page"]], heading = self._page(key["page"]), ""
            if key["heading"] != heading:
                heading = key["heading"]
                pages[key["page"]].addRow(QtGui.QLabel(f"<b>{heading}</b>"))
            pages[key["page"]].addRow(key["label"], self._field(key))
        self.setFixedHeight(pages["Main"].sizeHint().height() + self.tabBar().sizeHint().height() + 8)

    def keys(self) -> dict[str, str]:
        texts = {name: _text(field) for name, field in self._fields.items()}
        return {name: text for name, text in texts.items() if text}

    def fill(self, keys: dict[str, Any]) -> None:
        texts = {name: _written(value) for name, value in typed(keys).items()}
        for name, field in self._fields.items():
            _set_text(field, texts.get(name, ""))

    def lay_over(self, keys: dict[str, str], kept: dict[str, str]) -> None:
        """Fill in these keys, and those of `kept` that they do not replace."""
        replaced = set().union(*map(properties.rivals, keys))
        for name, field in self._fields.items():
            if field.isEnabled():
                _set_text(field, keys.get(name, "" if name in replaced else kept.get(name, "")))
        self._edited()

    def lock(self, key: str) -> None:
        for name in properties.rivals(key):
            self._fields[name].setEnabled(False)
            self._fields[name].setToolTip(f"An expression sets {key}.")

    def show_chosen(self, values: dict[str, Any]) -> None:
        for name, key in properties.schema().items():
            value, field = values.get(name), self._fields[name]
            unit = f" {key['shown_unit']}".replace(" °", "°").rstrip()
            shown = f"{value:.5g}{unit}" if isinstance(value, float) else _written(value)
            hint = "auto" if value is None else f"auto: {shown}"
            if isinstance(field, QtGui.QComboBox):
                field.setItemText(0, hint)
            else:
                field.setPlaceholderText(hint)

    def _page(self, title: str) -> Any:
        area, page = QtGui.QScrollArea(), QtGui.QWidget()
        layout = QtGui.QFormLayout(page)
        layout.setVerticalSpacing(3)
        layout.setContentsMargins(4, 6, 4, 6)
        layout.setRowWrapPolicy(QtGui.QFormLayout.WrapLongRows)
        area.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        area.setWidget(page)
        area.setWidgetResizable(True)
        area.setFrameShape(QtGui.QFrame.NoFrame)
        self.addTab(area, title)
        return layout

    def _field(self, key: Any) -> Any:
        name = key["name"]
        choices = ["true", "false"] if key["kind"] == "flag" else key["choices"]
        if choices:
            field = combo_box(name, ["auto", *choices])
            field.activated.connect(lambda _index: self._changed(name))
        else:
            field = QtGui.QLineEdit(objectName=name)
            field.textEdited.connect(lambda _text: self._changed(name))
        field.setToolTip(key["tooltip"])
        self._fields[name] = field
        return field

    def _changed(self, name: str) -> None:
        if _text(self._fields[name]):
            for rival in properties.rivals(name) - {name}:
                _set_text(self._fields[rival], "")
        self._edited()


def _text(field: Any) -> str:
    if isinstance(field, QtGui.QComboBox):
        return str(field.currentText()) if field.currentIndex() else ""
    return str(field.text()).strip()


def _set_text(field: Any, text: str) -> None:
    if isinstance(field, QtGui.QComboBox):
        field.setCurrentIndex(max(field.findText(text), 0))
    else:
        field.setText(text)


def _written(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).lower() if isinstance(value, bool) else str(value)
