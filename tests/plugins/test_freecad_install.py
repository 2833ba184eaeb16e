"""The installer and the worker, without FreeCAD."""

import ast
import json
import subprocess
import sys
from datetime import date
from importlib.metadata import version
from xml.etree import ElementTree

import pytest

import bevelcad
from bevelcad.design.catalogue import example_names
from bevelcad.design.read import read_design
from bevelcad.errors import DesignError, Notice
from bevelcad.freecad import tasks
from bevelcad.freecad.install import install, uninstall


def test_the_command_installs_replaces_and_removes(tmp_path):
    mod = tmp_path / "Müller's Mod"
    command = [sys.executable, "-m", "bevelcad", "install-freecad", "--mod-dir", mod]
    subprocess.run(command, check=True)
    addon = mod / "bevelcad"
    assert json.loads((addon / "freecad/bevelcad/installed.json").read_text())["python"] == sys.executable
    package = ElementTree.parse(addon / "package.xml")
    assert package.findtext("{*}version") == version("bevelcad") and date.fromisoformat(package.findtext("{*}date"))
    assert (addon / "freecad/bevelcad/init_gui.py").exists() and not (addon / "freecad/__init__.py").exists()
    (addon / "stale.py").touch()
    assert install(mod) == addon and not (addon / "stale.py").exists()
    subprocess.run([*command, "--uninstall"], check=True)
    assert not list(mod.iterdir()) and uninstall(mod) is None


@pytest.mark.parametrize("action", [install, uninstall])
def test_another_folder_of_that_name_is_left_alone(tmp_path, action):
    (tmp_path / "bevelcad").mkdir()
    (tmp_path / "bevelcad/notes.txt").touch()
    with pytest.raises(DesignError, match="not put there"):
        action(tmp_path)
    assert (tmp_path / "bevelcad/notes.txt").exists()


def test_the_addon_is_python_3_8_and_imports_only_freecad_and_the_standard_library(tmp_path):
    imported = set()
    for file in install(tmp_path).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"), feature_version=(3, 8))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    outside = {name.partition(".")[0] for name in imported} - sys.stdlib_module_names
    assert outside == {"FreeCAD", "FreeCADGui", "Part", "PySide"}


@pytest.mark.parametrize("example", example_names())
def test_keys_survive_being_held_as_properties(example):
    lists = {"units": "inch", "grid": (7, 3), "pinion.shaft": [(1, 2), (0.75, 1)], "gear.bolts": (6, 0.25, 3)}
    lists |= {"gear.keyway": (0.25, 0.125), "pinion.keyway": False}
    held = json.loads(json.dumps(tasks.read(example, lists)))
    assert read_design(None, tasks.with_units(held)) == read_design(example, lists)


def test_the_worker_answers_in_json_alone_and_ends_with_its_input(tmp_path):
    keys = {"teeth": [12, 24], "module": 2}
    command = [sys.executable, "-m", "bevelcad.freecad.worker"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as worker:

        def ask(task, sender=None, **arguments):
            request = {"version": sender or version("bevelcad"), "task": task, "arguments": arguments}
            print(json.dumps(request), file=worker.stdin, flush=True)
            return json.loads(worker.stdout.readline())

        assert len(ask("export", keys=keys, folder=str(tmp_path), formats="step")["result"]) == 3
        assert "CASCADE Topology V1" in ask("build", keys=keys)["result"]["shapes"]["gear"][:100]
        assert ask("build", keys={**keys, "module": -2})["key"] == "module"
        assert "install-freecad" in ask("build", sender="0.0.0", keys=keys)["error"]
        assert worker.communicate(timeout=60)[0] == ""
    assert worker.returncode == 0


def test_a_warning_of_an_export_is_passed_on_and_not_kept(tmp_path, monkeypatch):
    keys = {"teeth": [12, 24], "module": 2}
    monkeypatch.setattr("bevelcad.export.grid.write", lambda *_: [Notice("code", "Only of this format.")])
    for _ in range(2):
        assert tasks.export(keys, str(tmp_path), "grid").warnings == ["Only of this format."]


def test_a_size_is_offered_as_text_for_the_panel_in_any_units():
    kept = {"units": "inch", "spiral_angle": "0", "load.torque": "900 lbf in", "load.speed": "300", "material": "C45"}
    offer = tasks.size(None, {"teeth": "20, 40", "gear_pitch_diameter": "3", **kept})[0]
    assert offer["keys"]["teeth"] == "20, 40" and offer["title"].startswith("20/40, ")
    pair = bevelcad.Pair(**kept, **offer["keys"])
    assert pair.rate().holds and not pair.warnings
