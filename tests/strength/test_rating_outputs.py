"""What `rate` and `size` print, and the report's section."""

import json
import re
import subprocess
import sys

import pytest

import bevelcad

DESIGN = ["teeth=17,37", "module=3.5", "process=straight"]
LOAD = ["load.torque=20", "load.speed=1000", "material=42CrMo4"]


def run(*words, python=()):
    command = [sys.executable, *python, "-m", "bevelcad", *words]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_the_verdict_comes_first_and_the_factors_on_request():
    short, full = (run("rate", *DESIGN, *LOAD, *more) for more in ((), ("--full",)))
    text = " ".join(short.stdout.split())
    assert text.startswith("17x37: The pair does not hold")
    assert text.index("Pinion, axial") < text.index("load.application_factor") < text.index("after ISO 10300:2023")
    assert "through-hardened alloy steel" in text
    assert "conform" not in text
    assert ("YFa1" in short.stdout, "YFa1" in full.stdout) == (False, True)
    assert (short.returncode, "[low-contact-safety]" in short.stderr) == (0, True)


def test_sized_words_rate_as_listed_and_in_the_designs_units():
    found = json.loads(run("size", "ratio=2.2", "process=straight", *LOAD, "--json").stdout)["candidates"][0]
    rated = json.loads(run("rate", found["words"], "--json").stdout)
    assert rated["warnings"] == []
    assert rated["rating"]["max_torque"] == pytest.approx(found["max_torque"])
    side = rated["rating"]["drive"]
    assert {"contact_stress", "max_torque", "efficiency", "factors"} < set(side)
    assert min(side[member]["root_safety"] for member in ("pinion", "gear")) == pytest.approx(found["root_safety"])

    words = [word for word in found["words"].split() if word.split("=")[0] not in ("load.torque", "face_width")]
    inches = run("rate", *words, "units=inch", "load.torque=20 N m").stdout
    assert "177 lbf in" in inches
    assert "(lbf)" in inches


def test_without_a_load_nothing_is_rated_or_imported():
    done = run("rate", *DESIGN)
    assert (done.returncode, done.stderr.startswith("error: load.torque")) == (2, True)
    done = run("check", *DESIGN, "gear.material=any old steel", "--json", python=("-X", "importtime"))
    assert "rating" not in json.loads(done.stdout)
    assert "bevelcad.strength.iso" not in done.stderr


def test_the_report_shows_the_rating_and_keeps_text_as_text(tmp_path, monkeypatch):
    # The finite elements of the loaded contact have their own tests.
    monkeypatch.setattr("bevelcad.export.report.loaded.under_design_load", lambda _gearset, contact, _progress: contact)
    gear = {"material": "<b>bronze</b>", "contact_limit": 500, "root_limit": 150}
    pair = bevelcad.load(" ".join(["teeth=13,35 module=3", *LOAD]), gear=gear)
    pair.export(tmp_path, "report")
    page, rating = (tmp_path / "report.html").read_text(encoding="utf-8"), pair.rate()
    assert rating.verdict in page
    assert "<b>bronze" not in page
    assert json.loads((tmp_path / "report.json").read_text())["rating"]["max_torque"] == rating.max_torque
    sketches = re.findall(r"<title>Forces on the pinion and the gear</title>(.*?)</svg>", page)
    for sketch, side, turning in zip(sketches, rating.flanks.values(), ("away from", "towards"), strict=True):
        shown = [float(figure) for figure in re.findall(r">(?:axial|radial) ([\d.]+) N<", sketch)]
        forces = [abs(force) for each in (side.pinion, side.gear) for force in (each.axial_force, each.radial_force)]
        assert shown == pytest.approx(forces, rel=1e-3)
        assert re.search(f"pinion: tangential [\\d.]+ N, {turning} you", sketch)
