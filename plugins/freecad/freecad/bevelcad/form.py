"""The panel's fields, one for each design key. An empty field is left to bevelcad, and shows its choice in grey."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide import QtGui  # FreeCAD's shim has the widgets here in every version

from . import properties
from .pair import typed

_MAIN = ("teeth", "module", "face_width", "shaft_angle", "offset", "spiral_angle", "pinion_hand", "process", "backlash")
_UNITS = {"length": " mm", "angle": "°"}


class KeyForm(QtGui.QTabWidget):
    """Text goes to bevelcad as it is typed, so that "1 1/4 in" and "50 um" work as they do in a design file."""

    def __init__(self, edited: Callable[[], None]) -> None:
        super().__init__()
        self._edited = edited
        self._fields: dict[str, Any] = {}
        keys = properties.schema()
        tables = dict.fromkeys(name.partition(".")[0].title() for name in keys if "." in name)
        pages = {title: self._page(title) for title in ("Main", "More", *tables)}
        for name in dict.fromkeys([*_MAIN, *keys]):
            table, _, last = name.rpartition(".")
            page = pages[table.title() or ("Main" if name in _MAIN else "More")]
            page.addRow(last.replace("_", " ").capitalize(), self._field(keys[name]))
        self.setFixedHeight(pages["Main"].sizeHint().height() + self.tabBar().sizeHint().height() + 8)

    def keys(self) -> dict[str, str]:
        texts = {name: _text(field) for name, field in self._fields.items()}
        return {name: text for name, text in texts.items() if text}

    def fill(self, keys: dict[str, Any]) -> None:
        texts = {name: _written(value) for name, value in typed(keys).items()}
        for name, field in self._fields.items():
            _set_text(field, texts.get(name, ""))

    def lock(self, key: str) -> None:
        for name in properties.rivals(key):
            self._fields[name].setEnabled(False)
            self._fields[name].setToolTip(f"An expression sets {key}.")

    def show_chosen(self, values: dict[str, Any]) -> None:
        for name, key in properties.schema().items():
            value, field = values.get(name), self._fields[name]
            shown = f"{value:.5g}{_UNITS.get(key['kind'], '')}" if isinstance(value, float) else _written(value)
            hint = "auto" if value is None else f"auto: {shown}"
            if isinstance(field, QtGui.QComboBox):
                field.setItemText(0, hint)
            else:
                field.setPlaceholderText(hint)

    def _page(self, title: str) -> Any:
        area, page = QtGui.QScrollArea(), QtGui.QWidget()
        layout = QtGui.QFormLayout(page)
        layout.setVerticalSpacing(3)
        area.setWidget(page)
        area.setWidgetResizable(True)
        area.setFrameShape(QtGui.QFrame.NoFrame)
        self.addTab(area, title)
        return layout

    def _field(self, key: Any) -> Any:
        name = key["name"]
        choices = ["true", "false"] if key["kind"] == "flag" else key["choices"]
        if choices:
            field = QtGui.QComboBox()
            field.addItems(["auto", *choices])
            field.activated.connect(lambda _index: self._changed(name))
        else:
            field = QtGui.QLineEdit()
            field.textEdited.connect(lambda _text: self._changed(name))
        field.setObjectName(name)
        field.setToolTip(properties.tooltip(key))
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
