"""The exported sheet, axis table and grids against a simulator that knows only docs/machine.md."""

from dataclasses import replace

import numpy as np
import pytest
from sheet_simulator import SIDES, cnc_machine, converted, cradle_machine, read, slot_angles

import bevelcad
from bevelcad.cutting.axes import axes_at, axis_table
from bevelcad.cutting.slot import cut_slot
from bevelcad.sheet.read import read_sheet

TOLERANCE = 1e-4  # mm
EXAMPLES = "baler face-milled face-hobbed formate formate-crowned hypoid iso-spiral iso-hypoid printed straight"
DESIGNS = {name: (name, {}) for name in EXAMPLES.split()} | {
    "hypoid in inches": ("hypoid", {"units": "inch"}),
    "straight in inches": ("straight", {"units": "inch"}),
    "hobbed right-hand hypoid": (None, {"teeth": (11, 41), "module": 4, "offset": 20, "pinion_hand": "right"}),
    "crown gear": (None, {"teeth": (20, 40), "module": 3, "shaft_angle": 120}),
    "module 20": (None, {"teeth": (13, 35), "module": 20}),
}


@pytest.fixture(scope="module", params=DESIGNS)
def exported(request, tmp_path_factory):
    source, keys = DESIGNS[request.param]
    pair, folder = bevelcad.load(source, **keys), tmp_path_factory.mktemp("sheet")
    pair.export(folder, "sheet,grid")
    return pair._gearset, folder


def grid_of(folder, member, flank):
    rows = [row for row in read(folder / f"{member}_flanks.csv") if row["flank"] == flank]
    unit = "in" if "x_in" in rows[0] else "mm"
    points = np.array([[converted(row[f"{axis}_{unit}"], unit) for axis in "xyz"] for row in rows])
    return points, np.array([[float(row[f"n{axis}"]) for axis in "xyz"] for row in rows])


def worst_miss(machine, folder, member):
    """Square to the wall, over the exported grid and some points in the fillets."""
    points, levers = {}, {}
    for flank, wall in zip(SIDES, member.part.slot, strict=True):
        grid, normals = grid_of(folder, member.name, flank)
        assert grid.shape == (45, 3)
        points[flank] = np.vstack([grid, wall.fillet.points[12:30:8, 12]])
        normals = np.vstack([normals, wall.fillet.normals[12:30:8, 12]])
        levers[flank] = np.cross(points[flank], normals)[:, 2]
    circles = {flank: (np.hypot(p[:, 0], p[:, 1]), p[:, 2]) for flank, p in points.items()}
    cut = slot_angles(machine, folder, member.name, circles)
    return np.abs([(cut[flank] - np.arctan2(p[:, 1], p[:, 0])) * levers[flank] for flank, p in points.items()]).max()


@pytest.mark.parametrize("machine", [cradle_machine, cnc_machine])
def test_a_stranger_cuts_the_same_flanks(exported, machine):
    gearset, folder = exported
    for member in gearset.members:
        assert worst_miss(machine, folder, member) < TOLERANCE


def test_the_sheet_reads_back_to_the_same_walls(exported):
    gearset, folder = exported
    *setups, notices = read_sheet(folder / "settings.csv", gearset.cones)
    assert notices == ()
    for member, read_back in zip(gearset.members, setups, strict=True):
        for wall, again in zip(member.part.slot, cut_slot(read_back, member.cones, member.body.contour), strict=True):
            assert np.abs(again.at(wall.flank.section[5:-5, 3:]).points - wall.flank.points[5:-5, 3:]).max() < TOLERANCE


def test_the_simulator_sees_a_micrometre(tmp_path):
    pair = bevelcad.load("face-milled")
    pair.export(tmp_path, "sheet,grid")
    sheet, radius = tmp_path / "settings.csv", pair.gear.flank("convex").settings["RCOW"]
    sheet.write_text(sheet.read_text("utf-8").replace(f"{radius:.9f}", f"{radius + 0.001:.9f}"), "utf-8")
    assert 3 * TOLERANCE < worst_miss(cradle_machine, tmp_path, pair._gearset.gear) < 0.001


@pytest.mark.parametrize("past", [0.0, 1e-3])
def test_axes_stay_smooth_where_the_cutter_axis_passes_the_work_axis(past):
    setup = bevelcad.load("face-hobbed")._gearset.gear.setups.concave
    setup = replace(setup, tilt=0.1, swivel=-setup.cradle_angle, root_angle=np.pi / 2 - 0.1 - past)
    table = np.array(axis_table(setup, -0.2, 0.2, 100.0))
    thirds = table[0, :-1] + np.diff(table[0]) / 3
    missed = np.array(axes_at(setup, thirds)) - [np.interp(thirds, table[0], column) for column in table]
    assert np.abs(missed[1:4]).max() < TOLERANCE
    assert 100 * np.abs(missed[4:]).max() < TOLERANCE
    assert table.shape[1] < 10_000
