"""The mouse and keyboard of the X server, for the scripts that work FreeCAD's window."""

import subprocess
import time

import FreeCADGui
from PySide import QtCore, QtGui

WINDOW = FreeCADGui.getMainWindow()


def wait(condition):
    deadline = time.monotonic() + 400
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        pause(20)


def pause(milliseconds):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec_()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)
    pause(200)


def sit_down():
    QtCore.QCoreApplication.setAttribute(QtCore.Qt.AA_DontUseNativeDialogs)
    WINDOW.setGeometry(0, 0, 1280, 1000)
    FreeCADGui.activateWorkbench("BevelcadWorkbench")
    WINDOW.findChild(QtGui.QDockWidget, "Python console").hide()
    WINDOW.activateWindow()
    pause(500)


def photograph(name):
    pause(500)
    QtGui.QApplication.primaryScreen().grabWindow(0).save(f"{name}.png")


def point_at(target, point):
    place = target.mapTo(WINDOW, point)
    xdotool("mousemove", "--window", int(WINDOW.winId()), place.x(), place.y())
    return place


def scroll_areas(inner):
    while inner := inner.parentWidget():
        if isinstance(inner, QtGui.QScrollArea):
            yield inner


def click(target):
    def reached():  # a new panel moves while it is laid out
        for area in scroll_areas(target):
            area.ensureWidgetVisible(target)
        centre = point_at(target, target.rect().center())
        return centre == target.mapTo(WINDOW, target.rect().center()) and target.underMouse()

    wait(reached)
    xdotool("click", 1)


def widget(name):
    return WINDOW.findChild(QtGui.QWidget, "pair_panel").findChild(QtGui.QWidget, name)


def settle():
    pause(100)
    wait(lambda: widget("busy").isHidden())


def enter(key, text):
    click(widget(key))
    xdotool("key", "ctrl+a")
    xdotool("type", "--delay", 0, text)
    wait(lambda: widget(key).text() == text)
    settle()


def press(role):
    box = next(box for box in WINDOW.findChildren(QtGui.QDialogButtonBox) if box.isVisible())
    click(box.button(role))


def command(name):
    toolbar = next(bar for bar in WINDOW.findChildren(QtGui.QToolBar) if bar.objectName() == "bevelcad")
    action = next(action for action in toolbar.actions() if action.objectName() == name)
    wait(action.isEnabled)
    click(toolbar.widgetForAction(action))
    wait(FreeCADGui.Control.activeDialog)


def choose(button, path):
    """Answer the file dialog that a button opens."""

    def answer():
        dialog = QtGui.QApplication.activeModalWidget()
        dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(path.absolute()))
        dialog.accept()

    QtCore.QTimer.singleShot(0, answer)
    widget(button).click()
    settle()
