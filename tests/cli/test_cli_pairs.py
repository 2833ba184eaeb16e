"""`check`, `contact` and `build`, from words to output."""

import json
import math
import re

import pytest

PITCH_ANGLE = math.degrees(math.atan(13 / 35))


def test_check_prints_json_alone_without_the_cad_kernel(run):
    result = run("check", "face-milled", "--json", "pinion_hand=RH", python=["-X", "importtime"])
    assert result.returncode == 0, result.stderr[-2000:]
    summary = json.loads(result.stdout)
    assert summary["pinion"]["pitch_angle"] == pytest.approx(PITCH_ANGLE)
    assert summary["pinion"]["hand"] == "right"
    assert not re.search(r"\| +(cadquery|OCP)$", result.stderr, re.MULTILINE)


def test_check_prints_tables_and_leaves_text_as_it_is(run):
    result = run("check", "face-milled", "name=[/b] :gear: [red]", "gear.material=[/i]", "--full")
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("[/b] :gear: [red]") == 2
    assert "[/i]" in result.stdout
    assert re.search(rf"pitch angle +{PITCH_ANGLE:.4f} +{90 - PITCH_ANGLE:.4f}", result.stdout)
    assert re.search(rf"UDIF.* {math.sin(math.atan(13 / 35)):.7f}", result.stdout)
    assert "warning" in result.stderr  # this pinion is undercut at the toe
    assert "warning" not in result.stdout


def test_check_fits_one_screen_in_the_designs_units(run):
    words = "units=inch teeth=8,40 diametral_pitch=5 process=straight system=standard gear.bore=2 gear.keyway=0.5,0.223"
    result = run("check", *words.split(), "gear.bolts=6")
    lines = result.stdout.splitlines()
    assert len(lines) <= 22 and max(map(len, lines)) <= 80
    for line in (r"pitch diameter +1\.6000 +8\.0000", r"addendum, dedendum +0\.2000, 0\.2500", r"0\.5000, 2\.2230"):
        assert re.search(line, result.stdout)
    assert "total length" in result.stdout and re.search(r"bolts, hole, circle +6, ", result.stdout)
    assert re.search(r"undercut between cone distances 2\.\d+ and \d\.\d+ in", result.stderr)
    assert " mm" not in result.stdout + result.stderr
    assert re.search(r"gear\.bore +2\n", run("check", *words.split(), "--full").stdout.replace(" \n", "\n"))


def test_an_impossible_design_is_refused(run, tmp_path):
    result = run("build", "face-milled", "face_width=150")
    assert result.returncode == 2
    assert result.stderr.startswith("error: face_width: ")
    assert not list(tmp_path.iterdir())


def test_misalignment_spoils_a_conjugate_pair(run):
    aligned, moved = (
        json.loads(run("contact", "face-milled", "--json", *flags).stdout)["contact"]["drive"]["transmission_error"]
        for flags in ((), ("--pinion-axial", "-0.2"))
    )
    assert aligned < 5 < moved


def test_contact_table(run):
    result = run("contact", "formate-crowned")
    assert re.search(r"transmission error \(.+rad\) +[\d.]+ +[\d.]+", result.stdout), result.stderr


def test_build_stays_in_the_exports_folder_whatever_the_name(run, tmp_path):
    result = run("build", "face-milled", "name=../../up", "--formats", "Grid")
    assert result.returncode == 0, result.stderr
    written = {path for path in tmp_path.rglob("*") if path.is_file()}
    assert written == {tmp_path / "exports" / "up" / f"{member}_flanks.csv" for member in ("pinion", "gear")}
    assert {tmp_path / line for line in result.stdout.splitlines()} == written
    assert "\x1b" not in result.stderr  # no progress without a terminal


@pytest.mark.parametrize(("flags", "message"), [("--formats iges", "iges"), ("--formats grid -o taken", "is a file")])
def test_refused_builds_write_nothing(run, tmp_path, flags, message):
    (tmp_path / "taken").touch()
    result = run("build", "face-milled", *flags.split())
    assert result.returncode == 2
    assert message in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
