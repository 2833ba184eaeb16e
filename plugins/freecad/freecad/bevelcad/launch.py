"""Starting bevelcad's Python from inside FreeCAD, free of FreeCAD's own libraries."""

from __future__ import annotations

import ctypes
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

_LONGEST_PATH = 32768  # on Windows


def start(python: str, search_paths: dict[str, str | None], log: IO[bytes]) -> subprocess.Popen[bytes]:
    """The worker, with the search paths that the installer saw. None is a variable that was not set."""
    # -P and the fixed folder keep out any Python file that lies beside a document.
    command, folder = [python, "-P", "-m", "bevelcad.freecad.worker"], Path(python).parent
    environment = {**os.environ, **search_paths}
    if "FLATPAK_ID" in os.environ:
        # That Python needs the system's libraries, and FreeCAD's Flatpak is allowed to ask the system to run it.
        settings = [f"--env={name}={value}" for name, value in search_paths.items() if value is not None]
        command = ["flatpak-spawn", "--host", "--watch-bus", f"--directory={folder}", *settings, *command]
        environment, folder = dict(os.environ), Path(folder.anchor)
    with _without_dll_directory():
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            cwd=folder,
            env={name: value for name, value in environment.items() if value is not None},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def sandbox_advice() -> str:
    """The likely reason that the worker does not start, where FreeCAD runs in a sandbox."""
    if "FLATPAK_ID" in os.environ:
        return "FreeCAD's Flatpak needs its permission to talk to org.freedesktop.Flatpak, which it has as shipped."
    if os.environ.get("SNAP_NAME", "").startswith("freecad"):
        return "FreeCAD's Snap is confined, and may not start it. Use FreeCAD's AppImage, Flatpak or ordinary package."
    return ""


@contextmanager
def _without_dll_directory() -> Iterator[None]:
    """On Windows FreeCAD adds its own folder to the search for DLLs, and a child process would inherit that."""
    if sys.platform == "win32":
        kernel, folder = ctypes.windll.kernel32, ctypes.create_unicode_buffer(_LONGEST_PATH)
        kernel.GetDllDirectoryW(len(folder), folder)
        kernel.SetDllDirectoryW(None)
        try:
            yield
        finally:
            kernel.SetDllDirectoryW(folder.value or None)
    else:
        yield
