"""Bodies in the solid, the meshes, the slicer and the report's view, measured on the files."""

import base64
import json
import math
import re
import subprocess

import cadquery as cq
import numpy as np
import pytest
import trimesh
from random_bodies import PAIRS, cases, volume_error, with_body

import bevelcad
import bevelcad.cq
from bevelcad.blank.contour import section_of

WORDS = (
    "teeth=12,24 module=1.5 process=straight origin=mounting pinion.bore=5 pinion.bore_shape=d pinion.set_screw=M3 "
    "pinion.hub_diameter=12 pinion.hub_length=8 gear.bore=8 gear.keyway=true gear.bolts=3,2.5,24 gear.bolt_depth=3"
)
NAME = "Ø's \\X2\\ 齿"


@pytest.fixture(scope="module")
def pair():
    return bevelcad.Pair(WORDS, name=NAME)


@pytest.fixture(scope="module")
def folder(pair, tmp_path_factory):
    path = tmp_path_factory.mktemp("bodies")
    pair.export(path, "step,stl,3mf,blank,report")
    return path


def read(path):
    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    return solid


def test_random_bodies_are_sound_or_refused_by_name(tmp_path):
    built = 0
    for words, name, keys in cases(12, seed=2, pairs=PAIRS[:2]):
        try:
            gearset = with_body(words, name, keys)
        except bevelcad.DesignError as refusal:
            assert refusal.key in keys
            continue
        assert volume_error(gearset, name, tmp_path) < 0.002, keys
        built += 1
    assert built >= 6


@pytest.mark.parametrize(
    "keys",
    [
        {"pinion.back_radius": 14.0, "pinion.bore": 0.0},
        {"pinion.hub_diameter": 17.0, "pinion.bore": 3.0, "pinion.set_screw": "M2"},
    ],
)
def test_a_spheres_pole_and_a_screw_through_the_run_out_are_closed(keys, tmp_path):
    assert volume_error(with_body(PAIRS[0], "pinion", keys), "pinion", tmp_path) < 0.002


def test_upright_parts_stand_on_their_mounting_face_with_their_holes_in_place(pair, folder):
    pinion, gear = read(folder / "pinion.step"), read(folder / "gear.step")
    for member, solid in (("pinion", pinion), ("gear", gear)):
        length = getattr(pair, member).blank.total_length
        heights = [[box.zmin, box.zmax] for box in (solid.BoundingBox(), getattr(pair, member).solid().BoundingBox())]
        heights.append(trimesh.load_mesh(folder / f"{member}.stl").bounds[:, 2])
        assert np.array(heights) == pytest.approx(np.array([[0, length]] * 3), abs=2e-3)
    # The flat is 2 mm from the axis, and the screw's hole of 2.5 mm lies over it, halfway along the hub.
    metal = [(2.05, 0, 1), (-2.55, 0, 4), (4, 1.3, 4), (4, 0, 5.3), (4, 0, 2.7), (-4, 0, 4)]
    air = [(1.95, 0, 1), (-2.45, 0, 4), (4, 1.2, 4), (4, 0, 5.2), (4, 0, 2.8)]
    assert [pinion.isInside(point) for point in metal + air] == [True] * len(metal) + [False] * len(air)
    assert [gear.isInside(point) for point in ((12, 0, 2.95), (12, 0, 3.05), (4.95, 0, 1), (5.05, 0, 1))] == [
        0,
        1,
        0,
        1,
    ]


def test_the_origin_moves_neither_the_assembly_nor_the_plugins_parts(pair, folder):
    whole = cq.Assembly.importStep(str(folder / "pair.step"))
    assert (whole.name, [child.name for child in whole.children]) == (NAME, ["pinion", "gear"])
    gear, back = pair.assembly().objects["gear"].obj, pair.gear.blank.mounting_distance
    for placed in (gear, whole.objects["gear"].toCompound(), cq.Workplane().bevelGear(pair).val()):
        assert placed.BoundingBox().zmax == pytest.approx(back, abs=1e-3)
    assert cq.Workplane().bevelGear(pair, at="mounting").val().BoundingBox().zmin == pytest.approx(0, abs=1e-3)


def test_the_blank_is_the_part_without_its_slots(pair, folder):
    blank, body = read(folder / "gear_blank.step"), pair._gearset.gear.body
    radius, z = body.contour.polygon(200).T
    turned = math.pi / 3 * ((radius * np.roll(z, -1) - np.roll(radius, -1) * z) * (radius + np.roll(radius, -1))).sum()
    keyway = 2 * 5 - (math.sqrt(15) + 16 * math.asin(1 / 4))
    holes = 3 * 3 * math.pi * 1.25**2 + keyway * body.contour.named("bore").length
    assert blank.isValid()
    assert blank.Volume() == pytest.approx(turned - holes, rel=1e-5)
    assert "BSPLINE" not in {face.geomType() for face in blank.Faces()}


def test_each_face_of_a_slot_is_named_after_the_flank_that_it_holds(pair, folder):
    text = (folder / "pair.step").read_text(encoding="ascii")
    names = re.findall(r"ADVANCED_FACE\('([a-z ]+) (\d+)'", text)
    kinds = ("concave flank", "concave fillet", "root", "convex fillet", "convex flank")
    assert sorted(names) == sorted(
        (kind, str(slot + 1)) for kind in kinds for count in (12, 24) for slot in range(count)
    )
    every = re.findall(r"ADVANCED_FACE\('([^']*)'", (folder / "gear.step").read_text(encoding="ascii"))
    faces = read(folder / "gear.step").Faces()
    for side in ("concave", "convex"):
        x, y, z = pair.gear.flank(side).grid(3, 3).points[1, 1]
        point = cq.Vertex.makeVertex(x, -y, pair.gear.blank.mounting_distance - z)
        assert faces[every.index(f"{side} flank 1")].distance(point) < 1e-3


def test_a_3mf_keeps_its_vertices_and_is_built_on_its_back(pair, folder):
    scene = trimesh.load(folder / "pinion.3mf")
    (mesh,) = scene.geometry.values()
    assert mesh.bounds[1, 2] == pytest.approx(pair.pinion.blank.mounting_distance)
    placed = scene.to_mesh()
    assert placed.bounds[0] == pytest.approx((0, 0, 0), abs=1e-6)
    assert placed.volume == pytest.approx(mesh.volume)


def test_a_slicers_first_layer_is_the_hub(folder, program, tmp_path):
    command = [program("prusa-slicer"), "--datadir", tmp_path, "-g", folder / "pinion.3mf", "--skirts", "0"]
    subprocess.run([*command, "-o", tmp_path / "part.gcode"], check=True, capture_output=True)
    layer = (tmp_path / "part.gcode").read_text().split(";LAYER_CHANGE")[1]
    points = np.array(re.findall(r"G1 X([-\d.]+) Y([-\d.]+) E", layer), float)
    radii = np.linalg.norm(points - (points.min(0) + points.max(0)) / 2, axis=1)
    # The nozzle runs half a line inside the hub and outside the bore. The toe end is wider, and notched.
    assert 5.5 < radii.max() < 6
    assert 2.5 < radii.min() < 3
    assert (radii > radii.max() - 0.05).sum() > 20


def test_the_reports_view_has_the_holes(pair, folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    scene = json.loads(re.search(r'id="scene">(.*?)</script>', page, re.DOTALL)[1])
    (core,) = scene["pinion"]["more"]
    points = np.frombuffer(base64.b64decode(core["points"]), "<f4").reshape(-1, 3)
    z = pair.pinion.blank.mounting_distance - 4
    on_screw = np.isclose(np.hypot(points[:, 1], points[:, 2] - z), 1.25, atol=2e-3)
    assert points[on_screw, 0].min() == pytest.approx(2, abs=1e-4)
    assert section_of(points[on_screw])[:, 0].max() == pytest.approx(6, abs=0.01)


def test_a_differential_names_its_parts_and_holds_each_solid_once(tmp_path):
    bevelcad.Pair("teeth=10,16 module=2 process=straight system=gleason planets=2").export(tmp_path, "step")
    text = (tmp_path / "differential.step").read_text()
    assert re.findall(r"OCCURRENCE\('\d+','(\w+)'", text) == ["gear_1", "gear_2", "pinion_1", "pinion_2"]
    assert text.count("MANIFOLD_SOLID_BREP") == 2
