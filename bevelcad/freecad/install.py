"""Copying the add-on into FreeCAD's Mod folder, with a record of the Python that runs bevelcad."""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from bevelcad.design.catalogue import example_names, example_title
from bevelcad.design.keys import alternatives
from bevelcad.errors import DesignError
from bevelcad.export.folder import scratch_folder
from bevelcad.freecad import hosts
from bevelcad.freecad.fields import fields

_RECORD = Path("freecad", "bevelcad", "installed.json")
# FreeCAD points these at its own libraries, so the worker gets the values that they have here.
_SEARCH_PATHS = ("PATH", "PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_LIBRARY_PATH")


def install_all(mod_dir: Path | None) -> Iterator[str]:
    """Install into this folder, or for each FreeCAD that is found, and say what was done."""
    for folder in [mod_dir] if mod_dir else hosts.mod_dirs():
        target = install(folder)
        if hosts.in_snap(target):
            yield f"Copied the workbench to {target}, but {hosts.SNAP_LIMIT} {hosts.SNAP_REMEDY}"
        else:
            yield f"Installed the workbench in {target}. Restart FreeCAD to use it."
    if not mod_dir and hosts.has_snap():
        yield f"The Snap does not get it: {hosts.SNAP_LIMIT}"


def uninstall_all(mod_dir: Path | None) -> list[str]:
    removed = filter(None, map(uninstall, [mod_dir] if mod_dir else hosts.every_mod_dir()))
    return [f"Removed {folder}." for folder in removed] or ["The workbench is not installed."]


def install(mod_dir: Path | None) -> Path:
    """Install the add-on, in place of any earlier one, and return its folder."""
    target = _target(mod_dir)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = scratch_folder(target.parent, "new")
    try:
        hosts.refuse_redirected(scratch)
        copy = scratch / "bevelcad"
        shutil.copytree(_source(), copy, ignore=shutil.ignore_patterns("__pycache__"))
        (copy / _RECORD).write_text(json.dumps(_record(), indent=1), encoding="utf-8")
        if target.exists():
            target.rename(scratch / "replaced")
        copy.rename(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return target


def uninstall(mod_dir: Path | None) -> Path | None:
    """Remove the add-on and return its folder, or None if it is not there."""
    target = _target(mod_dir)
    if not target.exists():
        return None
    shutil.rmtree(target)
    return target


def _target(mod_dir: Path | None) -> Path:
    folder = (mod_dir or hosts.user_mod_dir()).expanduser().absolute()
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
        "keys": [asdict(field) for field in fields()],
        "alternatives": [sorted(group) for group in alternatives()],
        "examples": {name: example_title(name) for name in example_names()},
    }
