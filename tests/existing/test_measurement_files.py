"""Reading measurements however they were saved, and refusing wrong ones with their cause."""

import numpy as np
import pytest
from existing_parts import FLANKS, grids_of, load, measure, pair_of, write

import bevelcad
from bevelcad import DesignError
from bevelcad.sheet import measurement
from bevelcad.sheet.measurement import read_measurement

TABLE = ("flank", "column", "row", "deviation_um")
PLAIN = "flank,x_mm,y_mm,z_mm\nconcave,81.125,-1.5,30.25\nconvex,82.5,2.375,31\n"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "m.csv").write_text(text, encoding)
    return read_measurement(tmp_path / "m.csv", "gear")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace(",", ";").replace(".", ","), "utf-16"),
        ("Rad Nr. 7, geprüft\n\n" + PLAIN.upper().replace(",", "\t") + "\t\t\t\n# end\n", "cp1252"),
        ("Z (mm),Flank,note,Y [mm],X/mm\n30.25,Concave ,a,−1.5,81.125\n3.1e1,convex,,+2.375,82.5\n", "utf-8"),
        ("flank,x_cm,y_um,z_m\nconcave,8.1125,-1500,0.03025\nconvex,8.25,2375,0.031\n", "utf-8"),
        (
            "member,flank,x,y,z\ngear,concave,81.125,-1.5,30.25\npinion,convex,1,2,3\nGear,convex,82.5,2.375,31\n",
            "utf-8",
        ),
    ],
)
def test_ways_of_saving_read_the_same(tmp_path, text, encoding):
    found = read(tmp_path, text, encoding)
    assert found.points == pytest.approx(np.array([[81.125, -1.5, 30.25], [82.5, 2.375, 31]]))
    assert found.sides.tolist() == [1, -1]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (PLAIN.replace("x_mm", "x_ft"), "No line of the file names"),
        (PLAIN.replace("z_mm", "z_mm,z_in"), "column z twice"),
        (PLAIN.replace("convex", "left"), "Line 3: the flank 'left'"),
        (PLAIN.replace("82.5", "82,5"), "Line 3 has more cells"),
        (PLAIN.replace("82.5", "nan"), "Line 3, x: 'nan'"),
        (PLAIN.replace("82.5", "8_2"), "Line 3, x"),
        (PLAIN.replace(",31", ""), "Line 3, z: the value is missing"),
        (PLAIN.replace("82.5", '"1,082"'), "decimals or thousands"),
        ("flank,x_mm,y_mm,z_mm\n", "no rows"),
        ("flank,column,row,deviation\nconvex,1,1,3\n", "names no unit"),
        ("flank,column,row,deviation_um\nconvex,0,1,3\n", "whole number from 1"),
    ],
)
def test_faulty_files_are_refused_by_line(tmp_path, text, named):
    with pytest.raises(DesignError, match=named) as refusal:
        read(tmp_path, text)
    assert refusal.value.key == "gear.measured"


@pytest.mark.parametrize(("limit", "named"), [("LARGEST_FILE", "over 1 bytes"), ("MOST_POINTS", "over 1 points")])
def test_the_limits_hold(tmp_path, monkeypatch, limit, named):
    monkeypatch.setattr(measurement, limit, 1)
    with pytest.raises(DesignError, match=named):
        read(tmp_path, PLAIN)


def moved(change):
    return lambda grids: [(change(points), normals) for points, normals in grids]


def part(*index):
    return lambda grids: [(points[index], normals[index]) for points, normals in grids]


def cross(grids):
    return [tuple(np.vstack([each[:, 7], each[10]]) for each in grid) for grid in grids]


MISTAKES = {
    "inches": (moved(lambda p: p / 25.4), "unit seems wrong.*inches"),
    "metres": (moved(lambda p: p / 1000), "unit seems wrong.*metres"),
    "mirror": (moved(lambda p: p * [1, -1, 1]), "other hand"),
    "upside down": (moved(lambda p: p * [1, -1, -1]), "upside down"),
    "from the back": (moved(lambda p: p - [0, 0, 100]), "mounting face"),
    "on its back": (moved(lambda p: (p - [0, 0, 100]) * [1, -1, -1]), "mounting face, with Z towards the teeth"),
    "shifted": (moved(lambda p: p + np.array([0, 0, 40])), r"about (39|40)\S* mm out along Z"),
    "exchanged": (lambda grids: grids[::-1], "called concave fit the convex"),
    "few": (part(slice(None, None, 10), slice(None, None, 7)), "Too few points"),
    "toe": (part(slice(0, 8)), "too small a patch"),
    "middle": (part(slice(7, 14), slice(5, 10)), "too small a patch"),
    "two rows": (part(slice(None), [0, -1]), "too small a patch"),
    "cross": (cross, "too small a patch"),
}


@pytest.mark.parametrize("name", ["pinion", "gear"])
@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_wrong_measurement_is_refused_with_its_cause(tmp_path, name, mistake):
    words, (change, named) = f"face-milled {name}.mounting_distance=100", MISTAKES[mistake]
    path = measure(tmp_path / "m.csv", change(grids_of(pair_of(words), name, 21, 15)), 1, noise=0)
    with pytest.raises(DesignError, match=named) as refusal:
        load(words, **{f"{name}.measured": path})
    assert refusal.value.key == f"{name}.measured"


def test_the_other_members_file_and_other_teeth_are_refused(tmp_path):
    grids = grids_of(pair_of("face-milled"), "pinion")
    with pytest.raises(DesignError, match="seem to be the pinion's"):
        bevelcad.load("face-milled", gear={"measured": measure(tmp_path / "m.csv", grids, 13)})
    with pytest.raises(DesignError, match="flanks of 13 teeth"):
        bevelcad.load("face-milled", pinion={"measured": measure(tmp_path / "m.csv", grids, 12, slots=(0, 4, 8))})


def test_a_grid_of_five_by_three_and_an_exported_grid_are_enough(tmp_path):
    pair = bevelcad.load("face-milled", grid=(5, 3), units="inch")
    pair.export(tmp_path, "grid")
    figures = bevelcad.load("face-milled", pinion={"measured": tmp_path / "pinion_flanks.csv"}).summary()
    assert figures["measured"]["pinion"]["points"] == 30 and figures["measured"]["pinion"]["remainder"] < 0.01


def test_deviations_beside_the_nominal_points_count(tmp_path):
    pair_of("face-milled").export(tmp_path, "grid")
    header, *lines = (path := tmp_path / "pinion_flanks.csv").read_text().splitlines()
    path.write_text("\n".join([f"{header},deviation_um", *(f"{line},10" for line in lines)]))
    figures = bevelcad.load("face-milled", pinion={"measured": path}).summary()["measured"]["pinion"]
    assert figures["thickness_error"] == pytest.approx(0.02, abs=2e-4)
    with pytest.raises(DesignError, match="not the design's own grid"):
        bevelcad.load("face-milled", spiral_angle=31, pinion={"measured": path})


@pytest.mark.parametrize(
    ("size", "value", "keys", "named"),
    [
        ((5, 9), 1.0, {}, "design's grid has 9 and 5"),
        ((9, 5), 9000.0, {}, "unit seems wrong"),
        ((9, 5), 1.0, {"probe_radius": 1}, "taken off already"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(tmp_path, size, value, keys, named):
    rows = [(flank, column + 1, row + 1, value) for flank in FLANKS for column, row in np.ndindex(size)]
    with pytest.raises(DesignError, match=named):
        bevelcad.load("face-milled", pinion={"measured": write(tmp_path / "t.csv", TABLE, rows)}, **keys)
