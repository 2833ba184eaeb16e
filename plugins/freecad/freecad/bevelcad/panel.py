"""The task panel. The worker is awaited in a thread, and the document changes only once it has answered."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import client, properties
from .client import BevelcadError
from .form import KeyForm
from .make import add_pair
from .members import members
from .pair import checked, keys_of, store
from .strength import SafetyTable, Sizer
from .view import ICON
from .widgets import REFUSED, Picture, combo_box, label

_FIRST_KEYS = {"teeth": [13, 35], "module": 3}
_TYPING_PAUSE, _POLL = 700, 30  # ms
_NARROWEST_BUTTON = 60  # pixels; at their usual 80, three overflow the panel of FreeCAD 0.20
_TOWARDS_THE_TEETH = FreeCAD.Rotation(200, 0, 125)  # they face down, so the standard views show the gear's back


def open_panel(document: Any, pair: Any) -> None:
    """Edit `pair`, or a new one if it is None."""
    if not FreeCADGui.Control.activeDialog():
        FreeCADGui.Control.showDialog(Panel(document, pair))


class Panel:
    """One task runs at a time. All that the panel changes is one step of Undo, and Cancel takes it back."""

    def __init__(self, document: Any, pair: Any) -> None:
        self._document, self._pair = document, pair
        first = _FIRST_KEYS if pair is None else keys_of(pair)
        self._keys: dict[str, Any] | None = None  # of the shapes, while they are what the fields say
        self._source: str | None = None  # an example or file that waits to be loaded
        self._task: tuple[Future[Any], Callable[[Any], None]] | None = None
        self._stale = self._sizing = self._resized = self._changed = self._accepting = False
        self._lay_out()
        self._pause = QtCore.QTimer(self.form, singleShot=True, interval=_TYPING_PAUSE)
        self._poll = QtCore.QTimer(self.form, interval=_POLL)
        self._poll.timeout.connect(self._advance)
        self._poll.start()
        FreeCAD.addDocumentObserver(self)
        self._fields.fill(first)
        for key in [] if pair is None else properties.driven_keys(pair):
            self._fields.lock(key)
        self._stale = True

    def _lay_out(self) -> None:
        self.form = QtGui.QWidget(windowTitle="Gear pair", windowIcon=QtGui.QIcon(ICON), objectName="pair_panel")
        self._examples = combo_box("examples", ["Example"])
        self._examples.setToolTip("Start from an example")
        for index, (name, title) in enumerate(client.installed()["examples"].items(), 1):
            self._examples.addItem(name)
            self._examples.setItemData(index, title, QtCore.Qt.ToolTipRole)
        self._examples.activated.connect(self._choose_example)
        browse = QtGui.QPushButton("Open…", objectName="open", toolTip="Start from a design file")
        browse.clicked.connect(self._choose_file)
        self._export = QtGui.QPushButton("Export…", objectName="export", enabled=False)
        self._export.setToolTip("Write solids, drawings, setting sheets and the report into a folder")
        self._export.clicked.connect(self._choose_folder)
        self._fields = KeyForm(self._edited)
        self._busy = QtGui.QProgressBar(objectName="busy", maximum=0, maximumHeight=6, textVisible=False)
        self._sizer, self._safety = Sizer(self._ask_for_sizes, self._take_size), SafetyTable()
        self._sizer.hide()
        self._fields.currentChanged.connect(lambda page: self._sizer.setVisible(self._fields.tabText(page) == "Load"))
        self._status, self._warnings = label("status"), label("warnings")
        self._patterns = [(label("caption"), Picture("pattern")) for _ in range(2)]
        buttons, layout = QtGui.QHBoxLayout(), QtGui.QVBoxLayout(self.form)
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self._examples, browse, self._export):
            button.setMinimumWidth(_NARROWEST_BUTTON)
            buttons.addWidget(button)
        layout.addLayout(buttons)
        results = (self._status, self._safety, self._warnings, *sum(self._patterns, ()))
        for widget in (self._fields, self._sizer, self._busy, *results):
            layout.addWidget(widget)

    def accept(self) -> bool:
        """OK waits for the last edit, and the panel stays open if that is refused."""
        self._pause.stop()
        self._accepting = True
        return False

    def reject(self) -> bool:
        self._close()
        if self._changed:
            self._document.abortTransaction()
            self._document.recompute()
        return True

    def slotDeletedDocument(self, document: Any) -> None:
        if document == self._document:
            self._close()

    def slotDeletedObject(self, thing: Any) -> None:
        if thing == self._pair:
            self._close()

    def _close(self) -> None:
        self._poll.stop()
        FreeCAD.removeDocumentObserver(self)
        FreeCADGui.Control.closeDialog()

    def _edited(self) -> None:
        self._keys, self._stale, self._accepting = None, True, False
        self._pause.start()

    def _choose_example(self, index: int) -> None:
        if index:
            self._load(self._examples.itemText(index))

    def _choose_file(self) -> None:
        path, _ = QtGui.QFileDialog.getOpenFileName(self.form, "Open a design", "", "Designs (*.toml);;All files (*)")
        if path:
            self._load(path)

    def _load(self, source: str) -> None:
        self._source, self._keys = source, None

    def _ask_for_sizes(self) -> None:
        self._sizing = True

    def _take_size(self, keys: dict[str, str]) -> None:
        self._resized = True
        self._fields.lay_over(keys, self._sizer.without_answer(self._fields.keys()))

    def _choose_folder(self) -> None:
        folder = QtGui.QFileDialog.getExistingDirectory(
            self.form, "Export into", str(Path(self._document.FileName).parent)
        )
        keys = self._keys
        if folder and keys is not None:
            self._start(
                "Writing the files…",
                lambda: client.worker.reply("export", keys=keys, folder=folder, formats=None),
                lambda got: self._say(
                    "\n⚠ ".join([f"Wrote {len(got['result'])} files into {folder}.", *got["warnings"]])
                ),
            )

    def _advance(self) -> None:
        if self._task is not None:
            self._finish()
        elif self._source is not None:
            source, self._source = self._source, None
            self._start("Reading…", lambda: client.worker.ask("read", source=source, keys={}), self._loaded)
        elif self._sizing:
            request, self._sizing = self._sizer.request(self._fields.keys()), False
            self._start("Looking for sizes…", lambda: client.worker.ask("size", **request), self._sizer.offer)
        elif self._stale and not self._pause.isActive():
            keys, self._stale = self._fields.keys(), False
            self._start("Computing…", lambda: checked(None, keys), self._apply)
        elif self._accepting and not self._stale:
            self._accepting = False
            if self._keys is not None:
                self._close()
                self._document.commitTransaction()
                return
        self._busy.setVisible(self._task is not None or self._stale or self._sizing)
        self._export.setEnabled(self._task is None and self._keys is not None)

    def _start(self, doing: str, work: Callable[[], object], then: Callable[[Any], None]) -> None:
        future: Future[Any] = Future()

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

        self._say(doing)
        self._task = future, then
        # Not an executor's thread, which FreeCAD would have to wait for as it quits.
        threading.Thread(target=run, daemon=True).start()

    def _finish(self) -> None:
        assert self._task is not None
        future, then = self._task
        if future.done():
            self._task = None
            try:
                then(future.result())
            except BevelcadError as error:
                self._say(str(error), refused=True)
                if self._keys is None:  # the factors are not those of what the fields say
                    self._safety.fill(None)
                self._accepting = self._accepting and self._stale

    def _loaded(self, keys: dict[str, Any]) -> None:
        self._fields.fill(keys)
        self._stale = True

    def _apply(self, keys: dict[str, Any]) -> None:
        if self._stale or self._source is not None:
            return
        if self._pair is None or keys != keys_of(self._pair) or {"Touched", "Invalid"}.intersection(self._pair.State):
            self._change_document(keys)
        self._keys = keys_of(self._pair)
        if self._keys != keys:  # an expression has overruled a loaded design
            keys = self._keys
            self._fields.fill(keys)
        if not self._pair.isValid():
            self._keys = None
            raise BevelcadError(self._pair.getStatusString())
        built = client.build(keys)
        self._fields.show_chosen(built["values"])
        self._warnings.setText("\n".join(f"⚠ {warning}" for warning in built["warnings"]))
        self._warnings.setVisible(bool(built["warnings"]))
        self._safety.fill(built["rating"])
        for caption, picture in self._patterns:
            caption.clear()
            picture.hide()
        if not self._accepting:
            self._start("Marking the contact…", lambda: client.worker.ask("pattern", keys=keys), self._show_patterns)

    def _change_document(self, keys: dict[str, Any]) -> None:
        if not self._changed:
            self._document.openTransaction("Gear pair")
            self._changed = True
        new = self._pair is None
        if new:
            self._pair = add_pair(self._document, keys)
        else:
            store(self._pair, keys)
        view = FreeCADGui.getDocument(self._document.Name).ActiveView
        alone = len(self._document.Objects) == 1 + len(members(self._pair))
        if alone and (new or self._resized) and hasattr(view, "fitAll"):
            if new:
                view.setCameraOrientation(_TOWARDS_THE_TEETH.Q)
            view.fitAll()
        self._resized = False

    def _show_patterns(self, pictures: dict[str, str]) -> None:
        for (caption, picture), (text, svg) in zip(self._patterns, pictures.items()):
            caption.setText(text)
            picture.draw(svg)
        self._say("")

    def _say(self, text: str, refused: bool = False) -> None:
        self._status.setText(text)
        self._status.setVisible(bool(text))
        self._status.setStyleSheet(f"{REFUSED}; padding: 4px" if refused else "")
