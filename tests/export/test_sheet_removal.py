"""The STEP files against a removal simulation with whole blades and every pass, which reads only the sheet."""

import ast
import csv
from functools import cache
from pathlib import Path

import cadquery as cq
import pytest
import removal_simulator
import sheet_simulator
from removal import ROOT_WARNINGS, findings_of
from removal_simulator import FLANK_TOLERANCE, ROOT_TOLERANCE, Slot, cnc_blades, compare, faces_of_slot
from sheet_simulator import read, sheet_values
from sweep import draw

import bevelcad
from bevelcad.design.catalogue import example_names

STORED = Path(__file__).parents[1] / "cutting" / "stored_sheets"
MILLED = {"teeth": (13, 35), "module": 5, "process": "face-milling"}
COMPLETING = {"teeth": (11, 41), "module": 5, "offset": 30, "taper": "duplex", "formate": True}
DESIGNS = {name: (name, {}) for name in example_names()} | {
    "completing": (None, COMPLETING),
    "hobbed in inches": (None, {"teeth": (15, 15), "module": 3, "units": "inch"}),
    # A back that has no envelope; straight teeth; a fillet that bends sharply at the heel.
    **{f"sweep {seed}": (None, draw(seed)) for seed in (22, 30, 46)},
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(name):
        pair, folder = bevelcad.load(DESIGNS[name][0], **DESIGNS[name][1]), tmp_path_factory.mktemp("removal")
        return pair, folder, findings_of(pair, folder)

    return build


def solid_of(folder, member):
    return cq.importers.importStep(str(folder / f"{member}.step")).val()


def warnings_of(pair):
    return {notice.code: notice.message for notice in pair.warnings if notice.code in ROOT_WARNINGS}


def size_in(message):
    return float(message.split(" mm")[0].split()[-1])


def test_the_simulators_know_nothing_of_the_product():
    for module in (removal_simulator, sheet_simulator):
        nodes = list(ast.walk(ast.parse(Path(module.__file__).read_text("utf-8"))))
        names = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        names += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        assert names
        assert not [name for name in names if name.startswith("bevelcad")]


@pytest.mark.parametrize("name", DESIGNS)
def test_the_sheet_cuts_the_solid_and_a_good_root(built, name):
    pair, _, findings = built(name)
    assert [each for each in findings if not each.good] == []
    assert warnings_of(pair) == {}


@pytest.mark.parametrize(("name", "member"), [("baler", "gear"), ("hobbed in inches", "pinion"), ("sweep 30", "gear")])
def test_the_axis_table_cuts_it_too(built, name, member):
    pair, folder, _ = built(name)
    pair.export(folder, "sheet")
    assert any(row["flank"].startswith("rough") for row in read(folder / "cnc_axes.csv") if row["member"] == member)
    assert compare(folder / "settings.csv", member, solid_of(folder, member), cnc_blades).good


def test_roughing_leaves_the_stock_that_it_states(built):
    _, folder, _ = built("baler")
    slot = Slot(folder / "settings.csv", "gear")
    walls = faces_of_slot(solid_of(folder, "gear"), slot)[1]
    flanks = sorted(walls, key=lambda face: face.Area())[-2:]
    points = [removal_simulator.points_on(face, *removal_simulator.places_on(face, 9, 5)) for face in flanks]
    passes = {flank: blade for flank, blade in slot.blades.items() if flank.startswith("rough")}
    assert len(passes) > 1
    for flank, blade in passes.items():
        stated = sheet_values(folder / "settings.csv", "gear", flank)["STOCK"]
        assert stated > 0.02 * slot.module
        assert stated <= min(blade.clearance(each).min() for each in points) + FLANK_TOLERANCE < 0.1 * slot.module


@pytest.mark.parametrize(
    ("sheet", "source", "keys", "member", "fault", "least"),
    [
        ("baler", "baler", {}, "gear", "ridge", 0.35),
        ("milled-13-35", None, MILLED, "gear", "ridge", 0.9),
        ("hypoid", "hypoid", {}, "pinion", "gouge", 0.4),
        ("hobbed-13-35", None, {"teeth": (13, 35), "module": 5}, "gear", "gouge", 0.1),
        ("completing-11-41", None, COMPLETING, "pinion", "gouge", 0.1),
    ],
)
def test_sheets_without_backs_fail_until_they_are_built_again(sheet, source, keys, member, fault, least, tmp_path):
    pair = bevelcad.load(source, **keys, settings=STORED / f"{sheet}.csv")
    pair.export(tmp_path, "design")
    solid = getattr(pair, member).solid()
    assert getattr(compare(STORED / f"{sheet}.csv", member, solid), fault) > least
    assert compare(tmp_path / "settings.csv", member, solid).good
    added = [notice.message for notice in pair.warnings if notice.code == "roughing-added"]
    assert fault != "ridge" or size_in(added[-1]) > least
    for flank in ("concave", "convex"):
        before, after = (
            sheet_values(path, member, flank) for path in (STORED / f"{sheet}.csv", tmp_path / "settings.csv")
        )
        kept = before.keys() - {"START", "END", "RESIDUAL", "CHECK"}
        assert {symbol: after[symbol] for symbol in kept} == pytest.approx({key: before[key] for key in kept}, abs=1e-8)


def edited(built, tmp_path, change):
    """The baler's gear from a sheet whose rows `change` has rewritten or dropped."""
    rows = [row for row in read(built("baler")[1] / "settings.csv") if row["member"] != "gear" or change(row)]
    with (tmp_path / "settings.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    pair = bevelcad.load("baler", settings=tmp_path / "settings.csv")
    assert pair.gear.solid().isValid()
    return warnings_of(pair), compare(tmp_path / "settings.csv", "gear", pair.gear.solid())


def adding(flank, symbol, step):
    def change(row):
        if (row["flank"], row["symbol"]) == (flank, symbol):
            row["value"] = f"{float(row['value']) + step:.9f}"
        return True

    return change


@pytest.mark.parametrize("dropped", ["rough2-", "rough"])
def test_a_lost_pass_leaves_a_ridge_in_the_solid_and_a_warning(built, tmp_path, dropped):
    warned, found = edited(built, tmp_path, lambda row: not row["flank"].startswith(dropped))
    assert found.ridge > 2 * ROOT_TOLERANCE * found.module
    assert size_in(warned["root-ridge"]) == pytest.approx(found.ridge, rel=0.25)
    assert found.walls < FLANK_TOLERANCE
    missed = size_in(warned["root-not-shown"]) if "root-not-shown" in warned else ROOT_TOLERANCE * found.module
    assert found.root < 1.25 * missed < found.ridge


@pytest.mark.parametrize(
    "change", [("concave", "TOP", 0.6), ("convex", "BACK", 12), ("rough-concave", "TYMM", 0.2)], ids=lambda c: c[1]
)
def test_a_cut_into_a_finished_wall_is_warned_of_with_its_depth(built, tmp_path, change):
    warned, found = edited(built, tmp_path, adding(*change))
    assert found.gouge > 20 * FLANK_TOLERANCE
    assert 0.9 * found.gouge < size_in(warned["blade-gouge"]) < 1.5 * found.gouge
