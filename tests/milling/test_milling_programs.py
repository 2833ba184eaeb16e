"""The files as a control and an operator read them."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest
from mill_removal import first_slot, read_program

import bevelcad
from bevelcad.design.read import parse_words
from bevelcad.export.mill.program import plain

SPIRAL = "teeth=8,25 module=2 spiral_angle=25 mill.scallop=0.03 gear.mill_axes=3"
INCH = "teeth=10,12 diametral_pitch=10 units=inch process=straight mill.scallop=0.001 mill.feed=12 mill.spindle=4000"
FILES = [f"{name}_{stage}.ngc" for name in ("gear", "pinion") for stage in ("finish", "rough")]


@pytest.mark.parametrize("words", [SPIRAL, INCH], ids=["spiral", "inch"])
def test_linuxcnc_reads_the_same_moves(milled, program, words, tmp_path):
    for file in FILES:
        path, calls = milled(words)[1] / file, tmp_path / "calls.txt"
        done = subprocess.run(
            [program("rs274"), "-g", path, calls],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            cwd=tmp_path,
            env=os.environ | {"HOME": str(tmp_path)},
        )
        assert done.returncode == 0 and done.stderr.split() == [b"executing"], done.stderr
        text, ours = calls.read_text(), read_program(path)
        kinds, places = zip(*re.findall(r"STRAIGHT_(FEED|TRAVERSE)\((.*)\)", text), strict=True)
        theirs = np.array([place.split(",")[:4] for place in places], float)
        assert [kind == "TRAVERSE" for kind in kinds] == ours.rapid.tolist()
        assert np.abs(theirs - np.nan_to_num(ours.moves) / [*[ours.unit] * 3, 1]).max() < 0.0000501
        assert "CANON_EXACT_PATH" in text and "PROGRAM_END" in text and "MESSAGE" not in text


@pytest.mark.parametrize("words", [SPIRAL, INCH], ids=["spiral", "inch"])
@pytest.mark.parametrize("file", FILES)
def test_a_program_is_plain_and_starts_and_ends_safely(milled, words, file):
    pair, folder = milled(words)
    lines, found = (folder / file).read_text().splitlines(), read_program(folder / file)
    code = [line for line in lines if line[0] != "("]
    assert max(map(len, lines)) < 80
    assert code[0].startswith("G20 " if words == INCH else "G21 ")
    assert re.fullmatch(rf"G0 Z\d+\.\d{{{5 if words == INCH else 4}}}", code[3]) and code[4].startswith("M3 ")
    assert code[-3:] == [code[3], "M5", "M30"] and found.moves[0, 2] == found.moves[:, 2].max()
    assert "No machine has run these programs" in found.header and "the fixture, the chuck" in found.header
    assert any(" A" in line for line in code) == ("4 axes" in found.header)

    sizes = getattr(pair, file.partition("_")[0]).blank
    steps = first_slot(found, sizes.teeth, sizes.mounting_distance)
    feed_time = np.linalg.norm(np.diff(steps.centres, axis=0), axis=1)[~steps.rapid[1:]].sum() / found.figure("rpm,")
    assert found.minutes.sum() == pytest.approx(sizes.teeth * feed_time, rel=0.05)
    assert found.figure("time") == pytest.approx(found.minutes.sum(), rel=0.05, abs=1)

    entry = np.diff(found.moves[2:4, :3], axis=0)[0]
    assert not found.rapid[3] and -entry[2] < np.hypot(*entry[:2]), "a ramp, not a plunge"


def test_given_speeds_are_in_the_design_s_units(milled):
    text = (milled(INCH)[1] / "pinion_finish.ngc").read_text()
    assert "M3 S4000\n" in text and set(re.findall(r" F(\S+)", text)) == {"12.000"}


def test_the_frame_is_the_documented_one(milled):
    """Worked by hand: over a straight slot at the top, the tool goes from the toe, at greater X, along Y = 0."""
    pair, folder = milled(INCH)
    sizes, found = pair.pinion.blank, read_program(folder / "pinion_finish.ngc")
    tilt = np.radians(sizes.root_angle)
    assert found.figure("tilt") == pytest.approx(tilt, abs=1e-6)
    assert found.moves[:, 2].min() == pytest.approx(
        (sizes.mounting_distance + sizes.root_apex) * np.sin(tilt), abs=0.05
    )
    assert np.unique(found.moves[:, 3]) == pytest.approx(np.arange(10) * 36, abs=0.01)


@pytest.fixture(scope="module")
def on_right(tmp_path_factory):
    """SPIRAL with the chuck on the right, under a hostile name."""
    folder, keys = tmp_path_factory.mktemp("right"), parse_words([*SPIRAL.split(), "mill.chuck=right"])[1]
    bevelcad.Pair(**keys, name="MSG, é) G0 Z-50 (DEBUG,#1) ! " + "long " * 30).export(folder, "gcode")
    return folder


def test_a_chuck_on_the_right_mirrors_the_words(milled, on_right):
    left, right = (read_program(folder / "pinion_finish.ngc").moves[1:300] for folder in (milled(SPIRAL)[1], on_right))
    assert np.ptp(left[:, 3]) > 1 and right == pytest.approx(left * [-1, -1, 1, -1], abs=1e-9)


@pytest.mark.parametrize(
    "name", ["x) G0 Z-50 (MSG, hi", "MSG,stop; M30 %", "go! now? ~", "Żółć 齿轮 \uff08a\uff09", "w" * 200]
)
def test_a_name_keeps_to_its_comment(name):
    assert re.fullmatch(r"[A-Za-z0-9 ./+_-]+", plain(name))


def test_a_hostile_name_stays_in_one_comment(milled, on_right):
    ours, usual = ((folder / FILES[0]).read_text("ascii").splitlines() for folder in (on_right, milled(SPIRAL)[1]))
    assert ours[1].startswith("(Design: MSG_ e_ G0 Z-50 _DEBUG__1_ _ long") and len(ours[1]) < 80
    assert len(ours) == len(usual) and sum("long" in line for line in ours) == 1


def test_the_sheet_agrees_with_the_programs(milled, program):
    folder = milled(SPIRAL)[1]
    command = [program("pdftotext"), "-layout", folder / "milling.pdf", "-"]
    pages = [" ".join(page.split()) for page in subprocess.check_output(command, text=True).split("\f")[:-1]]
    for name, page in zip(("pinion", "gear"), pages, strict=True):
        rough, finish = (read_program(folder / f"{name}_{stage}.ngc") for stage in ("rough", "finish"))
        assert f"diameter {rough.figure('diameter'):g} mm {finish.figure('diameter'):g} mm" in page
        assert f"at least {rough.figure('reach at least'):g} mm {finish.figure('reach at least'):g} mm" in page
        assert "No machine has run" in page and "scallop of 0.03 mm" in page and "a starting value" in page
        assert ("must move towards the back of the machine (+Y)" in page) == (name == "pinion")


def test_the_mark_moves_as_the_sheet_says(milled, on_right):
    """A point over the top of the work at A0 is, at A20, where the tool must go to +Y to find it."""
    for folder in (milled(SPIRAL)[1], on_right):
        found = read_program(folder / "pinion_finish.ngc")
        found.moves[:2, 3] = 0, 20
        marks = [found.to_part(np.array([[0, 0, 9], [0, y, 9]]), found.turns()[:2], 0) for y in (3, -3)]
        behind, before = (np.linalg.norm(np.diff(mark, axis=0)) for mark in marks)
        assert behind < before / 5


def test_other_builds_do_not_pay_for_it(tmp_path):
    code = f"import bevelcad, sys; bevelcad.load('straight').export({str(tmp_path)!r}, 'grid'); print(*sys.modules)"
    assert "bevelcad.milling" not in subprocess.check_output([sys.executable, "-c", code], text=True)
