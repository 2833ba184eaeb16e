"""What the setting sheet and the inspection grids say, read back from their files."""

import csv
import os
import shutil
import subprocess

import numpy as np
import pytest
from sheet_simulator import read, sheet_values

import bevelcad
from bevelcad.sheet.write import write_csv

needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext") and os.environ.get("CI") != "true", reason="needs poppler's pdftotext"
)


def exported(folder, example, **keys):
    pair = bevelcad.load(example, **keys)
    pair.export(folder, "sheet,grid")
    return pair


def pdf_text(folder):
    command = ["pdftotext", "-layout", "-enc", "UTF-8", folder / "settings.pdf", "-"]
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def test_point_widths_are_those_of_the_published_cutter(tmp_path):
    exported(tmp_path, "face-milled")
    pinion, gear = (sheet_values(tmp_path / "settings.csv", member, "") for member in ("pinion", "gear"))
    assert pinion["POINT_WIDTH"] == pytest.approx(77.59 - 74.80, abs=0.01)  # Stadtfeld's point radii
    assert gear["PROCESS"] == "face milling astride a tooth"
    assert "POINT_WIDTH" not in gear
    assert 0 < gear["POINT_LIMIT"] < pinion["POINT_WIDTH"]


def test_inches_scale_every_length_and_nothing_else(tmp_path):
    exported(tmp_path / "mm", "hypoid")
    exported(tmp_path / "in", "hypoid", units="inch")
    metric, inch = (read(tmp_path / units / "settings.csv") for units in ("mm", "in"))
    for one, other in zip(metric, inch, strict=True):
        assert other["unit"] == one["unit"].replace("mm", "in")
        if "mm" in one["unit"]:
            assert 25.4 * float(other["value"]) == pytest.approx(float(one["value"]), abs=1e-7)
        else:
            assert one == other


@pytest.mark.parametrize("name", ["=1+1", "+1", "-2+3", "@SUM(A1)", "a;=1+1", 'a,"=1+1', "a; @b"])
def test_a_name_is_no_formula_under_any_delimiter(name, tmp_path):
    exported(tmp_path, "face-milled", name=name)
    (line,) = (line for line in (tmp_path / "settings.csv").read_text("utf-8").splitlines() if ",NAME," in line)
    for delimiter in ",;":
        cells = next(csv.reader([line], delimiter=delimiter))
        assert not [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))]
    assert next(csv.reader([line]))[5].replace("'", "") == name


@needs_poppler
@pytest.mark.parametrize("name", [r"$\frac{ (50%) $x^2$ é", "Шестерня $a_$"])
def test_the_pdf_prints_names_settings_and_warnings(name, tmp_path):
    pair = exported(tmp_path, "face-milled", name=name)
    text = pdf_text(tmp_path)
    assert name in text
    assert pair.warnings
    assert all(" ".join(notice.message.split()[:6]) in text for notice in pair.warnings)
    ratios = {figure for line in text.splitlines() if "UDIF" in line for figure in line.split("UDIF")[1].split()}
    assert ratios == {f"{teeth / np.hypot(13, 35):.8f}" for teeth in (13, 35)}  # the pitch angle's sine


@needs_poppler
def test_the_pdf_says_what_applies(tmp_path):
    exported(tmp_path / "straight", "straight")
    exported(tmp_path / "formate", "formate")
    straight, (pinion, gear) = pdf_text(tmp_path / "straight"), pdf_text(tmp_path / "formate").split("Gear: ", 1)
    assert "FACING" in straight
    assert "RCOW" not in straight
    assert "Start of roll" in pinion
    assert "Start of roll" not in gear
    assert "no roll" in gear


@needs_poppler
def test_the_pdf_follows_the_work(tmp_path):
    pair = exported(tmp_path, "baler")
    gear = pdf_text(tmp_path).split("Gear: ", 1)[1]
    headings = ["Blank", "Passes, in order", "Blades", "Cutter", "Machine settings", "Check after", "Pattern to expect"]
    places = [gear.index(f"\n{heading}") for heading in headings]
    assert places == sorted(places)
    passes = [line.split() for line in gear.splitlines() if "Cutter diameter" in line]
    assert [words[0] for words in passes] == [str(number + 1) for number in range(len(passes))]
    assert [words[1] for words in passes] == ["Rough,"] * (len(passes) - 1) + ["Finish"]
    assert float(passes[-1][-4]) == pytest.approx(2 * pair.design.cutter_radius, abs=1e-3)
    assert passes[-1][-2] == "right"
    for flank in ("rough-concave", "concave", "convex"):
        assert f"TOP {sheet_values(tmp_path / 'settings.csv', 'gear', flank)['TOP']:.3f} mm" in gear
    blank = sheet_values(tmp_path / "settings.csv", "gear", "")
    assert blank["DEPTH"] == pytest.approx(blank["ADDENDUM"] + blank["DEDENDUM"], abs=1e-4)
    assert all(f"{blank[symbol]:.4f}" in gear[places[-2] :] for symbol in ("DEPTH", "CHORD", "CHORD_HEIGHT"))


@pytest.mark.parametrize("name", ["baler", "face-hobbed"])
def test_a_cutter_of_the_printed_hand_cuts_from_toe_to_heel(name):
    for member in bevelcad.load(name)._gearset.members:
        turns = member.part.slot.concave.fillet_touch[1, :, 0]
        # A growing turn about +Y is anticlockwise when seen from the blade tips, as a right-hand cutter turns.
        assert (member.cones.hand * np.diff(turns) > 0).all()


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_the_grid_has_normals_margins_and_thickness(member, tmp_path):
    blank = getattr(exported(tmp_path, "face-hobbed", grid=(21, 15)), member).blank
    rows = read(tmp_path / f"{member}_flanks.csv")
    assert [row["flank"] for row in rows] == ["concave"] * 315 + ["convex"] * 315
    table = np.array([list(row.values())[1:] for row in rows], float).reshape(2, 21, 15, -1)
    points, normals, thickness = table[..., 2:5], table[..., 5:8], table[..., 8]
    assert np.linalg.norm(normals, axis=-1) == pytest.approx(1)
    for axis in (1, 2):
        tangents = np.gradient(points, axis=axis)
        cosines = (tangents * normals).sum(-1) / np.linalg.norm(tangents, axis=-1)
        assert np.abs(cosines[:, 1:-1, 1:-1]).max() < 0.02
    assert ((points[::-1] - points) * normals).sum(-1).min() > 0  # each flank faces the other, across the slot

    angle, radius = np.radians(blank.pitch_angle), np.hypot(points[0, ..., 0], points[0, ..., 1])
    along = radius * np.sin(angle) + points[0, ..., 2] * np.cos(angle)
    height = radius * np.cos(angle) - points[0, ..., 2] * np.sin(angle)
    assert along[0] - (blank.mean_cone_distance - 15) == pytest.approx(table[0, 0, :, 9])
    assert blank.addendum - height[10, -1] == pytest.approx(table[0, 10, -1, 10])
    # Without shift or backlash, the tooth fills half a pitch at the mean point.
    assert np.interp(0, height[10], thickness[0, 10]) == pytest.approx(180 / blank.teeth, abs=0.01)


def test_a_warning_is_spelled_in_ascii_and_a_name_is_not(tmp_path):
    name, warning = ("pair", "", "sheet", "Name", "NAME", "90°"), ("pair", "", "warning", "x", "WARNING", "5° or 9 µm")
    write_csv(tmp_path / "rows.csv", [name, warning])
    assert [line.rpartition(",")[2] for line in (tmp_path / "rows.csv").read_text("utf-8").splitlines()] == [
        "90°",
        "5 deg or 9 um",
    ]
