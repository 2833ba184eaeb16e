"""Runs a script's `main` inside FreeCAD, which would swallow its exceptions, and records the outcome."""

import json
import os
import runpy
import sys
import traceback
from pathlib import Path

import FreeCAD


def launch():
    sys.path.append(str(Path(os.environ["SCRIPT"]).parent))
    sys.dont_write_bytecode = True
    try:
        outcome = {"returned": runpy.run_path(os.environ["SCRIPT"])["main"]()}
    except BaseException:
        outcome = {"failure": traceback.format_exc()}
        if FreeCAD.GuiUp:
            QtGui.QApplication.primaryScreen().grabWindow(0).save("failure.png")
    Path(os.environ["OUTCOME"]).write_text(json.dumps(outcome))
    os._exit(0)  # as in a crash: the worker gets no word of it


if FreeCAD.GuiUp:
    from PySide import QtCore, QtGui

    QtCore.QTimer.singleShot(0, launch)
else:
    launch()
