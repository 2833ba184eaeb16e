"""What users get: the figures, the warnings, the report and the CalculiX decks."""

import json
import re
import subprocess
import sys

import calculix
import numpy as np
import pytest

import bevelcad
from bevelcad.strength.loaded.tooth import ModelError
from bevelcad.synthesis import loaded


def keyword(deck, name):
    """The numbers under a keyword line."""
    block = deck.split(f"\n*{name}\n")[1].split("\n*")[0]
    return np.array(block.replace(",", " ").split(), float)


@pytest.fixture(scope="module")
def folder(small, tmp_path_factory):
    folder, steps = tmp_path_factory.mktemp("loaded"), []
    small.export(folder, ["fem", "report"], steps.append)
    assert "Contact under 100 N m" in steps
    return folder


def greatest_root_stress(folder, member):
    figures = json.loads((folder / "report.json").read_text())["loaded"]
    return max(figures[side][member]["root_stress"] for side in ("drive", "coast"))


def test_calculix_gives_our_root_stress_from_the_deck(program, folder):
    program("ccx")
    deck = folder / "pinion.inp"
    calculix.run(deck)
    stresses = calculix.principal_stresses(deck.with_suffix(".frd"))
    theirs = max(stresses[int(node)] for node in keyword(deck.read_text(), "NSET, NSET=ROOT"))
    assert theirs == pytest.approx(greatest_root_stress(folder, "pinion"), rel=0.02)


@pytest.mark.parametrize(("member", "torque"), [("pinion", 100), ("gear", 100 * 19 / 13)])
def test_the_forces_of_a_deck_make_the_torque(folder, member, torque):
    deck = (folder / f"{member}.inp").read_text()
    nodes, loads = keyword(deck, "NODE, NSET=NALL").reshape(-1, 4)[:, 1:], keyword(deck, "CLOAD").reshape(-1, 3)
    forces = loads[:, 2:] * np.eye(3)[loads[:, 1].astype(int) - 1]
    assert abs(np.cross(nodes[loads[:, 0].astype(int) - 1], forces)[:, 2].sum()) == pytest.approx(
        1e3 * torque, rel=0.01
    )


def test_the_report_shows_the_load_beside_iso(folder):
    figures, page = json.loads((folder / "report.json").read_text()), (folder / "report.html").read_text()
    assert "loaded-edge-contact" in [warning["code"] for warning in figures["warnings"]]
    for side in ("drive", "coast"):
        article = page.split(f'id="loaded-{side}"')[1].split("</article>")[0]
        assert all(words in article for words in ("A quarter: 25 N m", "Half: 50 N m", "All: 100 N m"))
        assert article.count('class="band"') >= 6
        assert article.count('class="curve"') == 5
        for stress in (figures["loaded"][side]["pressure"], figures["rating"][side]["contact_stress"]):
            assert f"<td>{stress:.0f}</td>" in article
        assert "nan" not in article


def test_the_named_crowning_clears_the_edges(small, small_keys):
    contact = small.contact(torque=40)
    assert contact.loaded.drive.edge_contact
    (message,) = [notice.message for notice in contact.warnings if notice.code == "loaded-edge-contact"]
    crowning = dict(re.findall(r"(\w+_crowning)=([\d.]+)", message))
    assert "keeps the edges clear" in message
    command = ["contact", "teeth=13,19", "module=4", "face_width=16", *map("=".join, crowning.items())]
    done = subprocess.run(
        [sys.executable, "-m", "bevelcad", *command, "--torque", "0.04kNm", "--json"], capture_output=True
    )
    figures = json.loads(done.stdout)
    assert "loaded-edge-contact" not in [warning["code"] for warning in figures["warnings"]]
    assert figures["loaded"]["torque"] == pytest.approx(40)
    sides = [figures["loaded"][side] for side in ("drive", "coast")]
    assert [side["edge_contact"] for side in sides] == [False, False]
    assert max(side["pressure"] for side in sides) == pytest.approx(
        float(re.search(r"(\d+) MPa", message)[1]), rel=0.02
    )
    assert {"transmission_error", "windup", "position", "contact_ratio"} < set(sides[0])


def test_steel_does_not_stand_in_for_brass_unnoticed(small, small_keys):
    steel, brass = (pair.contact(torque=5) for pair in (small, bevelcad.Pair(**small_keys, gear={"material": "brass"})))
    assert brass.loaded.drive.windup == pytest.approx(steel.loaded.drive.windup)
    (added,) = set(brass.warnings) - set(steel.warnings)
    assert added.code == "steel-assumed" and "gear.elastic_modulus" in added.message


def test_a_crushing_torque_is_not_taken_quietly(small):
    assert "large-deflection" in [notice.code for notice in small.contact(torque=5000).warnings]


@pytest.mark.parametrize("torque", [0, -5, float("nan"), float("inf"), "much", "", True, [1], "3 kW"], ids=repr)
def test_a_bad_torque_is_refused_by_name(small, torque):
    with pytest.raises(bevelcad.DesignError) as refusal:
        small.contact(torque=torque)
    assert refusal.value.key == "torque"


def test_a_deck_needs_a_load(small_keys, tmp_path):
    with pytest.raises(bevelcad.DesignError, match=r"load\.torque"):
        bevelcad.Pair(**small_keys).export(tmp_path / "out", ["grid", "fem"])
    assert not list(tmp_path.glob("out/*"))


def test_teeth_that_cannot_be_meshed_leave_a_note_in_the_report(small_keys, tmp_path, monkeypatch):
    def fail(part):
        raise ModelError("its elements would fold over")

    monkeypatch.setattr(loaded, "sector_of", fail)
    pair = bevelcad.Pair(**small_keys, load={"torque": 100})
    pair.export(tmp_path, ["report"])
    assert "its elements would fold over" in (tmp_path / "report.html").read_text()
    assert "loaded" not in json.loads((tmp_path / "report.json").read_text())
    with pytest.raises(bevelcad.DesignError, match="fold over"):
        pair.contact(torque=100)


def test_a_design_with_no_load_imports_none_of_this(tmp_path):
    code = (
        "import sys, bevelcad; pair = bevelcad.load('straight'); pair.contact(); pair.export(sys.argv[1], ['report']);"
        "print([name for name in sys.modules if 'skfem' in name or '.loaded' in name])"
    )
    assert subprocess.run([sys.executable, "-c", code, tmp_path], capture_output=True, text=True).stdout == "[]\n"
