"""A user's program that touches every name which the release's manual promises. Run it in an empty folder."""

import json
import subprocess
import sys
from pathlib import Path

import cadquery as cq

import bevelcad
import bevelcad.cq


def command(*words, status=0):
    done = subprocess.run([sys.executable, "-m", "bevelcad", *words], capture_output=True, encoding="utf-8")
    assert done.returncode == status, (words, done.stderr)
    return done.stdout


pair = bevelcad.Pair(teeth=(12, 18), module=2, pinion={"bore": 6}, **{"gear.bore": 8})
assert (pair.design.teeth, pair.design.process, pair.design.pinion.bore) == ((12, 18), "face-hobbing", 6)
for key, value in pair.summary()["design"].items():
    assert hasattr(pair.design, key)
    assert key not in ("pinion", "gear") or all(hasattr(getattr(pair.design, key), inner) for inner in value)
assert bevelcad.load("baler", pinion_hand="right", backlash=None).pinion.blank.hand == "right"
warned = bevelcad.Pair("face-milled")
assert isinstance(warned.warnings, tuple)
assert any(warning.code == "undercut" and "pinion" in warning.message for warning in warned.warnings)

contact = pair.contact(pinion_axial=0.01, gear_axial=-0.01, offset=0.01, shaft_angle=0.01, marking=0.006)
assert contact.backlash > 0 and isinstance(contact.warnings, tuple)
for side in (contact.drive, contact.coast):
    assert side.transmission_error > 0 and side.contact_ratio > 1 and side.ease_off > 0 and side.interference >= 0
    assert len(side.position) == len(side.mean_point) == 2 and isinstance(side.edge_contact, bool)
assert "contact" in pair.summary(contact) and "contact" in pair.summary(contact=contact)

BLANK = """teeth hand spiral_angle pitch_angle face_angle root_angle pitch_apex face_apex root_apex mean_radius
mean_cone_distance addendum dedendum face_width outside_diameter crown_to_crossing mounting_distance ends"""
for name, member in (("pinion", pair.pinion), ("gear", pair.gear)):
    assert all(getattr(member.blank, figure) == pair.summary()[name][figure] for figure in BLANK.split())
    solid = member.solid()
    assert isinstance(solid, cq.Solid) and abs(solid.BoundingBox().zmax - member.blank.mounting_distance) < 1e-3
    points, normals = member.flank("concave").grid(columns=4, rows=3)
    assert points.shape == normals.shape == (4, 3, 3)
    assert member.flank(side="convex").grid().points.shape == (9, 5, 3)
    assert member.flank("convex").settings["RCOW"] > 0
assert [child.name for child in pair.assembly().children] == ["pinion", "gear"]

FILES = """pinion.step gear.step pair.step pinion.stl gear.stl pinion.3mf gear.3mf pinion.dxf gear.dxf drawings.pdf
settings.csv settings.pdf cnc_axes.csv pinion_flanks.csv gear_flanks.csv report.html report.json"""
steps = []
paths = pair.export(folder="all", formats=None, progress=steps.append)
assert steps and {path.name for path in paths} >= set(FILES.split()) and all(path.is_file() for path in paths)
assert [path.name for path in pair.export(Path("some"), ["grid"])] == ["gear_flanks.csv", "pinion_flanks.csv"]
assert {child.name for child in cq.Assembly.importStep("all/pair.step").children} == {"pinion", "gear"}

try:
    bevelcad.Pair(teeth=(13, 35), module=5, face_width=200)
except bevelcad.DesignError as error:
    assert error.key == "face_width" and error.cause and error.remedy and isinstance(error, ValueError)
else:
    raise AssertionError("not refused")
assert issubclass(bevelcad.DesignError, bevelcad.BevelcadError)
assert issubclass(bevelcad.BuildError, bevelcad.BevelcadError)

placed = cq.Workplane().bevelGear(pair, at="mounting", tag="ring", combine=True, clean=False)
assert abs(placed.val().BoundingBox().zmin) < 1e-3
assert all(placed._getTagged(f"ring_{datum}").vals() for datum in ("mounting", "bore", "axis", "crossing"))
assert cq.Workplane().bevelPinion(teeth=(12, 18), module=2).val().isValid()

assert command("--version").startswith("bevelcad ")
assert "baler" in command("examples") and "teeth" in command("new")
assert "install-freecad" in command("--help")
Path("mine.toml").write_text(command("new", "face-milled"), encoding="utf-8")
assert json.loads(command("check", "mine.toml", "name=Mine", "--json"))["design"]["name"] == "Mine"
ERRORS = "--pinion-axial 0.01 --gear-axial 0.01 --offset 0.01 --shaft-angle 0.01 --marking 0.01"
assert "drive" in json.loads(command("contact", "mine.toml", *ERRORS.split(), "--json"))["contact"]
assert Path(command("build", "mine.toml", "-o", "out", "--formats", "grid").splitlines()[0]).is_file()
command("check", "teeth=13,35", status=2)
command("install-freecad", "--mod-dir", "Mod")
command("install-freecad", "--mod-dir", "Mod", "--uninstall")
