"""Whole blades and roughing passes: on the sheet, read back, and moved without changing the cut."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import bevelcad
from bevelcad.cutting.blade import flat_width
from bevelcad.cutting.moves import lengthened, referred
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.tips import levelled
from bevelcad.errors import DesignError
from bevelcad.sheet.read import read_sheet
from bevelcad.sheet.rows import Row, sheet_rows
from bevelcad.sheet.symbols import by_symbol
from bevelcad.sheet.write import write_csv


@cache
def gearset_of(name):
    return bevelcad.load(name)._gearset


def rows_of(gearset):
    return sheet_rows("", "mm", gearset.cones, 0.0, gearset.members, [])


def saved(tmp_path, rows):
    write_csv(tmp_path / "settings.csv", [Row._fields, *rows])
    return tmp_path / "settings.csv"


def flank_shift(member, setups):
    """How far other set-ups' flanks lie from the member's."""
    walls = zip(member.part.slot, cut_slot(setups, member.cones, member.body.contour), strict=True)
    return max(
        np.abs(new.at(old.flank.section[5:-5, 8:]).points - old.flank.points[5:-5, 8:]).max() for old, new in walls
    )


@pytest.mark.parametrize("name", ["baler", "formate-crowned", "straight"])
def test_a_sheet_reads_back_to_the_same_passes_and_root(name, tmp_path):
    gear = gearset_of(name).gear
    _, again, notices = read_sheet(saved(tmp_path, rows_of(gearset_of(name))), gearset_of(name).cones)
    assert notices == ()
    assert len(again.roughing) == len(gear.whole_setups.roughing) > 0
    for one, other in zip(
        [*again, *sum(again.roughing, ())], [*gear.whole_setups, *sum(gear.whole_setups.roughing, ())], strict=True
    ):
        assert by_symbol(one) == pytest.approx(by_symbol(other), abs=1e-8, rel=1e-6)
    root = Part(gear.body.contour, cut_slot(again, gear.cones, gear.body.contour)).passes.root
    assert root.heights == pytest.approx(gear.part.passes.root.heights, abs=1e-5)


@pytest.mark.parametrize("name", ["hypoid", "formate-crowned", "face-milled", "straight"])
def test_a_reference_plane_at_the_tip_cuts_the_same_teeth(name, tmp_path):
    gearset = gearset_of(name)
    members = []
    for member in gearset.members:
        at_tip = Setups(*(referred(setup, 0.0) for setup in member.whole_setups))
        at_tip = replace(at_tip, roughing=member.whole_setups.roughing)
        members.append(replace(member, corrected=at_tip))
    rows = rows_of(replace(gearset, pinion=members[0], gear=members[1]))
    assert {row.value for row in rows if row.symbol == "S890" and row.flank in ("concave", "convex")} == {0}
    for member, setups in zip(gearset.members, read_sheet(saved(tmp_path, rows), gearset.cones), strict=False):
        assert flank_shift(member, setups) < 1e-6
        part = Part(member.body.contour, cut_slot(setups, member.cones, member.body.contour))
        assert part.passes.root.heights == pytest.approx(member.part.passes.root.heights, abs=0.002)


def test_levelling_takes_a_step_away_and_keeps_the_flanks():
    pinion = gearset_of("hypoid").pinion
    stepped = Setups(lengthened(pinion.setups.concave, 0.3), pinion.setups.convex)
    part = Part(pinion.body.contour, cut_slot(stepped, pinion.cones, pinion.body.contour))
    level = levelled(part)
    steps = [setups.concave.blade_depth - setups.convex.blade_depth for setups in (level, pinion.setups)]
    assert steps[0] == pytest.approx(steps[1], abs=0.04)
    assert flank_shift(pinion, level) < 1e-6


def test_a_spread_cutter_has_level_tips():
    pair = bevelcad.Pair(teeth=(11, 41), module=5, offset=30, taper="duplex", formate=True)
    for member in (pair.pinion, pair.gear):
        assert member.flank("concave").settings["S890"] == member.flank("convex").settings["S890"]


def test_roughing_adds_no_motion_and_uses_one_cutter():
    gear = gearset_of("baler").gear
    blades = [blade for (blade,) in gear.whole_setups.roughing]
    assert len({(blade.top_width, round(blade.point_radius, 9)) for blade in blades}) == 1 < len(blades)
    for blade in blades:
        assert flat_width(blade) > 0
        assert (blade.tilt, blade.swivel, blade.second_order_roll, blade.third_order_roll, blade.helical_feed) == (
            0,
        ) * 5


def test_both_blades_of_a_typed_roughing_pass_share_its_rows(tmp_path):
    gearset = gearset_of("baler")
    rows = rows_of(gearset)
    rough = [row for row in rows if (row.member, row.flank) == ("pinion", "concave") and row.table != "check"]
    own = {"RCOW": -0.2, "S890": -0.1}
    rough = [
        row._replace(flank="rough-both")
        for row in rough
        if row.symbol not in (*own, "ALFW", "TOP", "PASS", "START", "END", "RESIDUAL")
    ]
    for row in rows:
        if row.member == "pinion" and row.symbol in (*own, "ALFW", "TOP"):
            step = own.get(row.symbol, 0) * (-1 if (row.flank, row.symbol) == ("convex", "RCOW") else 1)
            rough.append(row._replace(flank=f"rough-{row.flank}", value=row.value + step))
    pair = bevelcad.load("baler", settings=saved(tmp_path, rows + rough))
    pair.export(tmp_path / "again", "sheet")
    with (tmp_path / "again" / "settings.csv").open(encoding="utf-8") as file:
        numbers = [(row[1], row[5]) for row in csv.reader(file) if (row[0], row[4]) == ("pinion", "PASS")]
    assert numbers == [("rough-concave", "1"), ("rough-convex", "1"), ("concave", "2"), ("convex", "2")]


@pytest.mark.parametrize(
    ("flank", "symbol", "value", "words"),
    [
        ("concave", "TOP", 0.0, "gear concave TOP"),
        ("concave", "TOP", 0.5, "edge radii would overlap. Give at least"),
        ("convex", "BACK", 80.0, "gear convex BACK "),
        ("convex", "BACK_EDGE", -1.0, "gear convex BACK_EDGE"),
        ("convex", "BACK_EDGE", None, "lacks the row gear convex BACK_EDGE"),
        ("rough2-concave", "TOP", None, "lacks the row gear rough2-concave TOP"),
        ("rough2-concave", "WORK", None, "lacks the row gear rough2-concave WORK"),
        ("rough-concave", "TZMM", 900.0, "never reaches"),
    ],
)
def test_a_senseless_blade_or_pass_is_refused_by_name(flank, symbol, value, words, tmp_path):
    gearset = gearset_of("baler")
    rows = [
        row._replace(value=value) if row[:2] == ("gear", flank) and row.symbol == symbol else row
        for row in rows_of(gearset)
    ]
    with pytest.raises(DesignError, match=r"^settings: ") as caught:
        read_sheet(saved(tmp_path, [row for row in rows if row.value is not None]), gearset.cones)
    assert words in str(caught.value)


@pytest.mark.parametrize("flank", ["rough0-concave", "rough21-convex", "rough", "roughconcave"])
def test_an_unknown_pass_is_refused(flank, tmp_path):
    gearset = gearset_of("baler")
    with pytest.raises(DesignError, match="unknown flank"):
        read_sheet(saved(tmp_path, [*rows_of(gearset), Row("gear", flank, "", "", "TOP", 1.0, "mm")]), gearset.cones)
