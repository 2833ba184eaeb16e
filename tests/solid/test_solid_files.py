"""Solids and meshes, read back from their files."""

import json
import math
import re
from functools import cache

import cadquery as cq
import numpy as np
import pytest
import trimesh
from OCP.BRep import BRep_Tool
from OCP.GeomAPI import GeomAPI_ProjectPointOnSurf
from OCP.gp import gp_Pnt
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from overlap import deepest_overlap

import bevelcad
from bevelcad.cutting.slot import cut_slot
from bevelcad.design.catalogue import example_names
from bevelcad.export.mesh import as_read

BODIES = {
    "run-out": ("hypoid", {"pinion.shaft": [[84, 60], [50, 40]], "gear.bolts": 10}),
    "grazing run-out": (
        "teeth=15,20 module=2 shaft_angle=60",
        {"pinion.mounting_distance": 48.18, "pinion.bore_shape": "d", "pinion.hub_diameter": 34},
    ),
    "slanting run-out": (
        None,
        {"teeth": (20, 31), "module": 1, "taper": "duplex", "pressure_angle": 13, "pinion.shaft": [[18.9, 2.5]]},
    ),
    "corner in a fillet": (
        None,
        {"teeth": (22, 70), "module": 2, "method": "straddle", "shaft_angle": 87, "pinion.shaft": [[39.4, 8.3]]},
    ),
    "long back cone": ("baler", {"pinion": {"back_cone_extension": 4, "mounting_distance": 110, "keyway": True}}),
    "hubs": ("printed", {"pinion": {"hub_diameter": 14, "bore": 0}, "gear": {"hub_diameter": 20, "keyway": True}}),
}
DESIGNS = {name: (name, {}) for name in example_names()} | BODIES


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(name):
        source, keys = DESIGNS[name]
        pair, folder = bevelcad.load(source, **keys), tmp_path_factory.mktemp("built")
        pair.export(folder, "step,stl")
        return pair, folder

    return build


def read(path):
    return cq.importers.importStep(str(path)).solids().vals()


@pytest.mark.parametrize("name", DESIGNS)
def test_one_valid_solid_on_the_simulated_slot_and_a_mesh_to_match(built, name):
    pair, folder = built(name)
    for member in pair._gearset.members:
        (solid,) = read(folder / f"{member.name}.step")
        assert solid.isValid()
        assert ShapeAnalysis_ShapeTolerance().Tolerance(solid.wrapped, 1) <= 1e-3
        assert {face.geomType() for face in solid.Faces()} <= {"BSPLINE", "PLANE", "CYLINDER", "CONE", "TORUS"}
        assert furthest_from_slot(member, solid) <= 1e-3

        mesh = trimesh.load_mesh(folder / f"{member.name}.stl")
        assert mesh.is_watertight
        assert mesh.volume == pytest.approx(solid.Volume(), rel=0.001)
        assert mesh.area == pytest.approx(solid.Area(), rel=0.001)
    assert deepest_overlap(pair._gearset, folder) < 0.002 * pair._gearset.cones.mean_normal_module


def furthest_from_slot(member, solid):
    """Flanks and fillets, on a grid three times as fine as the one that they were fitted to."""
    slot = cut_slot(member.setups, member.cones, member.body.contour, 3)
    points = [patch.points[1::10, 1::5].reshape(-1, 3) for wall in slot for patch in (wall.flank, wall.fillet)]
    points = np.concatenate(points)
    points = points[member.part.inside(np.column_stack([np.hypot(*points[:, :2].T), points[:, 2]]))]
    assert len(points) > 300
    faces = [face for face in solid.Faces() if face.geomType() == "BSPLINE"]
    surfaces = [BRep_Tool.Surface_s(face.wrapped) for face in faces]
    target = points.mean(0)
    surfaces.sort(key=lambda surface: math.dist(surface.Value(0.5, 0.5).Coord(), target))
    nearest = np.full(len(points), np.inf)
    for surface in surfaces[:15]:
        projector = GeomAPI_ProjectPointOnSurf()
        projector.Init(surface, *surface.Bounds(), 1e-9)
        for index in np.flatnonzero(nearest > 1e-3):
            projector.Perform(gp_Pnt(*points[index]))
            if projector.NbPoints():
                nearest[index] = min(nearest[index], projector.LowerDistance())
    return nearest.max()


def test_each_blank_surface_is_one_face_where_the_teeth_do_not_divide_it(built):
    (pinion,) = read(built("baler")[1] / "pinion.step")
    kinds = [face.geomType() for face in pinion.Faces()]
    # Front plane and mounting face; the bore and a ring on each tooth; the 45° cone and each top land.
    assert [kinds.count(kind) for kind in ("PLANE", "CYLINDER", "CONE", "TORUS", "BSPLINE")] == [2, 18, 18, 17, 85]


def test_the_cutter_runs_out_into_a_thick_shaft_only(built):
    for name, cut in (("run-out", True), ("hypoid", False)):
        pair, folder = built(name)
        (diameter, _), *_ = pair.design.pinion.shaft
        faces = read(folder / "pinion.step")[0].Faces()
        (shaft,) = [f for f in faces if f.geomType() == "CYLINDER" and abs(f.BoundingBox().xlen - diameter) < 0.01]
        assert any(edge.geomType() == "BSPLINE" for edge in shaft.Edges()) == cut


def test_face_milled_parts_are_small(built):
    assert sum((built("face-milled")[1] / f"{name}.step").stat().st_size for name in ("pinion", "gear")) < 6e6


def test_the_assembly_is_named_and_placed(built):
    pair, folder = built("iso-hypoid")
    text, name = (folder / "pair.step").read_text(), pair.design.name
    assert set(re.findall(r"PRODUCT\(\s*'([^']+)'", text)) == {name, f"{name} pinion", f"{name} gear"}
    assert re.findall(r"OCCURRENCE\('\d+','(\w+)'", text) == ["pinion", "gear"]
    pinion, gear = read(folder / "pair.step")
    (pinion_alone,), (gear_alone,) = read(folder / "pinion.step"), read(folder / "gear.step")
    assert gear.Center().toTuple() == pytest.approx(gear_alone.Center().toTuple(), abs=1e-6)
    # A left-hand pinion lies along +X, moved along +Y by the offset.
    assert pinion.Center().toTuple() == pytest.approx((pinion_alone.Center().z, 15, 0), abs=1e-3)
    turned = pinion_alone.rotate((0, 0, 0), (0, 0, 1), math.degrees(pair._gearset.meshing.pinion_turn))
    expected = turned.rotate((0, 0, 0), (0, 1, 0), 90).translate((0, 15, 0))
    for placed in (pinion, pair.assembly().objects["pinion"].toCompound()):
        corners = np.array([vertex.toTuple() for vertex in placed.Vertices()])
        assert max(np.linalg.norm(corners - v.toTuple(), axis=1).min() for v in expected.Vertices()) < 1e-3


@pytest.mark.parametrize("name", ["baler", "hypoid", "straight"])
def test_the_backlash_is_there_and_split_evenly(built, name):
    pair, folder = built(name)
    blank = pair.pinion.blank
    half = pair.design.backlash / 2 / (blank.mean_radius * math.cos(math.radians(blank.spiral_angle)))
    for way in (1, -1):
        assert deepest_overlap(pair._gearset, folder, way * 0.9 * half) < 0.002
        assert deepest_overlap(pair._gearset, folder, way * 1.3 * half) > 0.1 * pair.design.backlash


def test_3mf_holds_the_same_mesh_in_mm(tmp_path):
    bevelcad.load("printed").export(tmp_path, "stl,3mf")
    scene = trimesh.load(tmp_path / "gear.3mf")
    (mesh,) = scene.geometry.values()
    assert scene.units in ("millimeter", "millimeters", "mm")
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(trimesh.load_mesh(tmp_path / "gear.stl").volume, rel=1e-6)


def test_a_solid_that_fails_its_check_leaves_earlier_files_whole(tmp_path, monkeypatch):
    pair = bevelcad.load("printed")
    pair.export(tmp_path, "step")
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.setattr("bevelcad.solid.shape.turned_faces", lambda sector, slots: [])
    with pytest.raises(bevelcad.BuildError, match="validity"):
        pair.export(tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("name", ["baler", "straight", "slanting run-out"])
def test_long_rims_are_parted_without_changing_the_part(built, name, tmp_path, monkeypatch):
    pair, folder = built(name)
    monkeypatch.setattr("bevelcad.solid.turned._MOST_NOTCHES", 7)
    pair.export(tmp_path, "step")
    (whole,), (parted,) = read(folder / "pinion.step"), read(tmp_path / "pinion.step")
    assert parted.isValid()
    assert len(parted.Faces()) >= len(whole.Faces()) + 2
    assert (parted.Volume(), parted.Area()) == pytest.approx((whole.Volume(), whole.Area()), rel=1e-4)


def test_a_root_step_that_cannot_be_trimmed_is_bridged_with_a_warning(tmp_path, monkeypatch):
    pair = bevelcad.Pair(teeth=(13, 35), module=3)
    assert "root-not-shown" not in {notice.code for notice in pair.warnings}
    monkeypatch.setattr("bevelcad.solid.sector._loops", lambda trimmed: True)
    with pytest.warns(UserWarning, match="smooth over the steps"):
        assert pair.pinion.solid().isValid()
    pair.export(tmp_path, "stl,report")
    reported = json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))["warnings"]
    assert "root-not-shown" in {notice.code for notice in pair.warnings} & {notice["code"] for notice in reported}


def test_a_mesh_is_joined_as_a_reader_would_and_must_then_be_closed():
    box = trimesh.creation.box()
    points, triangles = box.triangles.reshape(-1, 3) + 1e-12 * np.arange(36)[:, None], np.arange(36).reshape(-1, 3)
    joined = trimesh.Trimesh(*as_read(points, triangles, "box"), process=False)
    assert (len(joined.vertices), joined.volume) == (8, pytest.approx(1))
    for wrong in (triangles[1:], np.vstack([triangles[0, ::-1], triangles[1:]]), np.vstack([triangles, triangles])):
        with pytest.raises(bevelcad.BuildError, match="watertight"):
            as_read(points, wrong, "box")
