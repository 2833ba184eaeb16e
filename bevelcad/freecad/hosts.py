"""Where this user's FreeCADs look for add-ons. A Flatpak and a Snap each have a folder of their own."""

import os
import re
import shutil
import sys
from pathlib import Path

from bevelcad.errors import DesignError

_FLATPAK_IDS = ("org.freecad.FreeCAD", "org.freecadweb.FreeCAD")
_SYSTEM_FLATPAKS = Path("/var/lib/flatpak/app")
_SYSTEM_SNAP = Path("/snap/freecad")
_CUSTOM = ("FREECAD_USER_DATA", "FREECAD_USER_HOME")

SNAP_LIMIT = "FreeCAD's Snap is confined, and may not start the Python that runs bevelcad."
SNAP_REMEDY = "Use FreeCAD's AppImage, its Flatpak or your distribution's package; or import the STEP files of `build`."


def mod_dirs(platform: str = sys.platform) -> list[Path]:
    """The Mod folder of each FreeCAD that can run the workbench."""
    ordinary = user_mod_dir(platform)
    if platform != "linux" or any(map(os.environ.get, _CUSTOM)):
        return [ordinary]
    flatpaks = [_newest(Path.home() / ".var" / "app" / name / "data" / "FreeCAD") for name in _flatpaks()]
    if _has_ordinary(ordinary) or not (flatpaks or has_snap(platform)):
        return [ordinary, *flatpaks]
    if not flatpaks:
        raise DesignError("install-freecad", f"Only a Snap was found. {SNAP_LIMIT}", SNAP_REMEDY)
    return flatpaks


def user_mod_dir(platform: str = sys.platform) -> Path:
    """Where FreeCAD 0.20 and later look for the current user's add-ons, outside a sandbox."""
    if custom := next(filter(None, map(os.environ.get, _CUSTOM)), None):
        return _newest(Path(custom))
    if platform == "win32":
        return _newest(Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "FreeCAD"))
    if platform == "darwin":
        return _newest(Path.home() / "Library" / "Application Support" / "FreeCAD")
    return _newest(_data_home() / "FreeCAD")


def every_mod_dir() -> list[Path]:
    """All that may hold an earlier installation, whether their FreeCAD is still there or not."""
    flatpaks = (Path.home() / ".var" / "app" / name / "data" / "FreeCAD" for name in _FLATPAK_IDS)
    return [user_mod_dir(), *([] if any(map(os.environ.get, _CUSTOM)) else map(_newest, flatpaks))]


def has_snap(platform: str = sys.platform) -> bool:
    return platform == "linux" and (_SYSTEM_SNAP.is_dir() or (Path.home() / "snap" / "freecad" / "current").exists())


def in_snap(folder: Path) -> bool:
    return folder.is_relative_to(Path.home() / "snap")


def refuse_redirected(folder: Path) -> None:
    """What the Microsoft Store's Python makes under AppData goes to a private copy, which only its real path shows."""
    if "LocalCache" in folder.resolve().parts and "LocalCache" not in folder.parts:
        raise DesignError(
            "install-freecad",
            f"This Python is from the Microsoft Store, and FreeCAD cannot see what it writes into {folder.parent}.",
            "Run `bevelcad install-freecad --mod-dir .`, and move the folder `bevelcad` that it makes there yourself.",
        )


def _data_home() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")


def _flatpaks() -> list[str]:
    homes = (_SYSTEM_FLATPAKS, _data_home() / "flatpak" / "app", Path.home() / ".var" / "app")
    return [name for name in _FLATPAK_IDS if any((home / name).is_dir() for home in homes)]


def _has_ordinary(mod_dir: Path) -> bool:
    """A program on the path, or signs that one has run, as an AppImage leaves. A bare Mod folder may be our own."""
    programs = filter(None, map(shutil.which, ("freecad", "FreeCAD", "freecadcmd")))
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "FreeCAD")
    used = settings.is_dir() or any(entry.name != "Mod" for entry in mod_dir.parent.glob("*"))
    return used or any("snap" not in Path(program).parts for program in programs)


def _newest(data: Path) -> Path:
    """From 1.1 on, each version of FreeCAD has a folder of its own, such as v1-1."""
    versions = {
        (int(match[1]), int(match[2])): folder
        for folder in data.glob("v*")
        if (match := re.fullmatch(r"v(\d+)-(\d+)", folder.name)) and folder.is_dir()
    }
    return (versions[max(versions)] if versions else data) / "Mod"
