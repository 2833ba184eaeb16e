"""Copying the add-on into FreeCAD's Mod folder, with a record of the Python that runs bevelcad."""

import json
import os
import re
import shutil
import sys
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from bevelcad.design.catalogue import example_names, example_title
from bevelcad.design.keys import alternatives, design_keys
from bevelcad.errors import DesignError

_RECORD = Path("freecad", "bevelcad", "installed.json")
# FreeCAD points these at its own libraries, so the worker gets the values that they have here.
_SEARCH_PATHS = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


def install(mod_dir: Path | None) -> Path:
    """Install the add-on, in place of any earlier one, and return its folder."""
    target = _target(mod_dir)
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=target.parent) as scratch:
        copy = Path(scratch, "bevelcad")
        shutil.copytree(_source(), copy, ignore=shutil.ignore_patterns("__pycache__"))
        (copy / _RECORD).write_text(json.dumps(_record(), indent=1), encoding="utf-8")
        if target.exists():
            target.rename(Path(scratch, "replaced"))
        copy.rename(target)
    return target


def uninstall(mod_dir: Path | None) -> Path | None:
    """Remove the add-on and return its folder, or None if it is not there."""
    target = _target(mod_dir)
    if not target.exists():
        return None
    shutil.rmtree(target)
    return target


def user_mod_dir(platform: str = sys.platform) -> Path:
    """Where FreeCAD 0.20 and later look for the current user's add-ons."""
    if custom := os.environ.get("FREECAD_USER_DATA") or os.environ.get("FREECAD_USER_HOME"):
        data = Path(custom)
    elif platform == "win32":
        data = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "FreeCAD")
    elif platform == "darwin":
        data = Path.home() / "Library" / "Application Support" / "FreeCAD"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share", "FreeCAD")
    # From 1.1 on, each version of FreeCAD has a folder of its own, such as v1-1.
    versions = {
        (int(match[1]), int(match[2])): folder
        for folder in data.glob("v*")
        if (match := re.fullmatch(r"v(\d+)-(\d+)", folder.name)) and folder.is_dir()
    }
    return (versions[max(versions)] if versions else data) / "Mod"


def _target(mod_dir: Path | None) -> Path:
    folder = (mod_dir or user_mod_dir()).expanduser().absolute()
    if folder.exists() and not folder.is_dir():
        raise DesignError("--mod-dir", f"{folder} is not a folder.", "Give FreeCAD's Mod folder.")
    target = folder / "bevelcad"
    if target.is_symlink() or (target.exists() and not (target / _RECORD).is_file()):
        cause = f"{target} was not put there by this command."
        raise DesignError("--mod-dir", cause, "Move it away, or give another folder.")
    return target


def _source() -> Path:
    """A wheel carries the add-on inside the package; an editable install has it in the checkout."""
    here = Path(__file__).parent
    return here / "addon" if (here / "addon").is_dir() else here.parents[1] / "plugins" / "freecad"


def _record() -> dict[str, object]:
    return {
        "version": version("bevelcad"),
        "python": sys.executable,  # not resolved: a virtual environment's is a link to another Python
        "environment": {name: os.environ.get(name) for name in _SEARCH_PATHS},
        "keys": [asdict(key) | {"unit": key.unit} for key in design_keys().values() if key.name != "format"],
        "alternatives": [sorted(group) for group in alternatives()],
        "examples": {name: example_title(name) for name in example_names()},
    }
