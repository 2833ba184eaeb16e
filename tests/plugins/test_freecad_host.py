"""The add-on in a real FreeCAD. The steps and their assertions are in in_freecad/."""

import json
import shutil
import time
from pathlib import Path

import pytest

import bevelcad

RELEASES = Path(__file__).parents[1] / "releases"


def running(pid):
    try:
        return "State:\tZ" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def test_a_pair_is_made_edited_pocketed_saved_and_reopened(freecad, tmp_path):
    saved, _ = freecad("editing")
    for _ in range(600):
        if running(saved["worker"]):
            time.sleep(0.1)
    assert not running(saved["worker"])

    assert freecad("viewing", addon=False)[0] == pytest.approx(saved["volumes"], rel=1e-6)

    shutil.copy(Path(__file__).parent / "format-1.FCStd", tmp_path)
    (tmp_path / "bevelcad.py").write_text("open('hijacked', 'w')")  # beside the document, and not to be run
    volumes, output = freecad("reopening")
    assert volumes == pytest.approx(saved["volumes"], rel=1e-6)
    assert "AttributeError" not in output


@pytest.mark.parametrize("stored", sorted(RELEASES.glob("*/pair.FCStd")), ids=lambda path: path.parent.name)
def test_a_released_document_opens_whole_and_recomputes(freecad, tmp_path, stored):
    shutil.copy(stored, tmp_path)
    released = json.loads(stored.with_suffix(".FCStd.json").read_text())
    found, _ = freecad("released")
    assert found["given"] == released["given"] and set(found["properties"]) >= set(released["properties"])
    assert found["stored"] == pytest.approx(released["volumes"], abs=1e-3)
    # Crowning and fillets that were left open may improve.
    assert found["recomputed"] == pytest.approx(released["volumes"], rel=0.01)


def test_the_workbench_and_its_panel(freecad, tmp_path):
    (keys, factors), output = freecad("clicking", gui=True)
    rating = bevelcad.Pair(**keys).rate()
    assert len(factors) == 8
    for name, shown in factors.items():
        flank, member, failure = name.split(".")
        rated = getattr(getattr(rating, flank), member)
        assert 0 <= (rated.contact_safety if failure == "pitting" else rated.root_safety) - shown < 0.01
    assert "Traceback" not in output, output
    assert {"pinion.step", "gear.dxf", "settings.csv", "report.html"} <= {file.name for file in tmp_path.glob("out/*")}


def test_links_bodies_and_assemblies_in_the_window(freecad, tmp_path, request):
    for stored in (Path(__file__).parent / "format-1-window.FCStd", RELEASES / "87f0083" / "pair.FCStd"):
        shutil.copy(stored, tmp_path)
    assembled, output = freecad("linking", gui=True)
    assert assembled or request.node.callspec.id == "system"
    assert "Traceback" not in output, output


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("step")
    for example in ("face-milled", "baler", "hypoid"):
        bevelcad.load(example).export(folder / example, "step")
    return folder


def test_freecad_reads_each_step_part_as_one_valid_solid(freecad, tmp_path, exported):
    shutil.copytree(exported, tmp_path, dirs_exist_ok=True)
    parts, _ = freecad("importing", addon=False)
    assert len(parts) == 6
    for name, part in parts.items():
        assert part["solids"] == 1 and part["valid"] and part["tolerance"] <= 1e-3, (name, part)
