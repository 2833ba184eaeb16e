"""Finding FreeCAD's folders, and starting the worker, on systems that are only imitated here."""

import ctypes
import importlib.util
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from bevelcad.errors import DesignError
from bevelcad.freecad import hosts
from bevelcad.freecad.install import install, install_all, uninstall_all

ORDINARY, FLATPAK = ".local/share/FreeCAD", ".var/app/org.freecad.FreeCAD/data/FreeCAD"
SNAP = "snap/freecad/current"
linux = pytest.mark.skipif(sys.platform != "linux", reason="Flatpak and Snap are Linux's")


@pytest.fixture
def home(tmp_path, monkeypatch):
    """Of a user with no FreeCAD."""
    for name in ("FREECAD_USER_DATA", "FREECAD_USER_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(hosts, "_SYSTEM_FLATPAKS", tmp_path / "flatpaks")
    monkeypatch.setattr(hosts, "_SYSTEM_SNAP", tmp_path / "system snap")
    return tmp_path


@pytest.fixture
def launch(tmp_path):
    """The add-on's module, which needs no FreeCAD."""
    spec = importlib.util.spec_from_file_location("launch", install(tmp_path) / "freecad/bevelcad/launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def make(home, *folders):
    for folder in folders:
        (home / folder).mkdir(parents=True)


def installed(home):
    return {file.parents[4].relative_to(home).as_posix() for file in home.rglob("installed.json")}


@pytest.mark.parametrize(
    ("platform", "data"),
    [("linux", ".local/share"), ("darwin", "Library/Application Support"), ("win32", "Roaming")],
)
def test_the_mod_folder_is_found(home, platform, data):
    folder = home / data / "FreeCAD"
    assert hosts.mod_dirs(platform) == [folder / "Mod"]
    make(folder, "v1-2", "v1-10", "various")
    assert hosts.mod_dirs(platform) == [folder / "v1-10" / "Mod"]


@linux
@pytest.mark.parametrize(
    ("present", "expected"),
    [
        ([], {ORDINARY}),
        (["flatpaks/org.freecad.FreeCAD"], {FLATPAK}),
        ([f"{FLATPAK}/v1-1", f"{ORDINARY}/Mod"], {f"{FLATPAK}/v1-1"}),
        ([FLATPAK, f"{ORDINARY}/Macro"], {FLATPAK, ORDINARY}),
        ([FLATPAK, SNAP], {FLATPAK}),
        ([".config/FreeCAD", SNAP], {ORDINARY}),
    ],
)
def test_each_freecad_that_can_run_it_gets_the_workbench(home, present, expected):
    make(home, *present)
    said = list(install_all(None))
    assert installed(home) == expected and sum(line.startswith("Installed") for line in said) == len(expected)
    assert ("The Snap does not get it" in said[-1]) == (SNAP in present)
    assert len(uninstall_all(None)) == len(expected) and not installed(home)


@linux
def test_a_snap_is_never_told_that_it_has_the_workbench(home):
    make(home, SNAP, f"{ORDINARY}/Mod")
    with pytest.raises(DesignError, match=r"Snap is confined.*AppImage"):
        list(install_all(None))
    assert not installed(home)
    (said,) = install_all(home / "snap/freecad/common/Mod")
    assert "Installed" not in said and "confined" in said


def test_the_store_pythons_private_copy_of_appdata_is_refused(home):
    private = home / "Local/Packages/PythonSoftwareFoundation.Python.3.12/LocalCache/Roaming"
    private.mkdir(parents=True)
    (home / "Roaming").symlink_to(private)
    with pytest.raises(DesignError, match=r"Microsoft Store.*--mod-dir"):
        install(hosts.user_mod_dir("win32"))
    assert not list(private.glob("FreeCAD/Mod/*"))


def test_the_worker_gets_neither_freecads_dll_directory_nor_its_path(launch, monkeypatch):
    state = SimpleNamespace(folder="C:/FreeCAD/bin")
    kernel = SimpleNamespace(
        GetDllDirectoryW=lambda _size, buffer: setattr(buffer, "value", state.folder),
        SetDllDirectoryW=lambda folder: setattr(state, "folder", folder),
    )
    monkeypatch.setattr(launch, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda _command, env, **_: (state.folder, env))
    for name in ("PATH", "PYTHONHOME"):
        monkeypatch.setenv(name, state.folder)
    inherited, environment = launch.start(str(Path(sys.executable)), {"PATH": "C:/Windows", "PYTHONHOME": None}, None)
    assert inherited is None and "C:/FreeCAD/bin" not in environment.values()
    assert state.folder == "C:/FreeCAD/bin"


@pytest.mark.parametrize(("name", "word"), [("FLATPAK_ID", "permission"), ("SNAP_NAME", "confined")])
def test_a_sandbox_is_named_when_the_worker_does_not_start(launch, monkeypatch, name, word):
    assert not launch.sandbox_advice()
    monkeypatch.setenv(name, "freecad")
    assert word in launch.sandbox_advice()
