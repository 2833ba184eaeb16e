"""Catalogue tooth systems, and sizes as old gears state them."""

import math

import cadquery as cq
import numpy as np
import pytest
from catalogue_rows import MEMBERS, ROWS
from overlap import deepest_overlap

import bevelcad


def both(pair, figure):
    return tuple(pair.summary()[member][figure] for member in MEMBERS)


def codes(pair):
    return {warning.code for warning in pair.warnings}


def measured(path):
    """A STEP part's sizes, from its vertices and its conical faces."""
    solid = cq.importers.importStep(str(path)).val()
    x, y, z = np.array([vertex.toTuple() for vertex in solid.Vertices()]).T
    radius = np.hypot(x, y)
    cones = [face._geomAdaptor() for face in solid.Faces() if face.geomType() == "CONE"]
    angles = [abs(math.degrees(cone.SemiAngle())) for cone in cones]
    # The root comes out of the toe and the heel at the vertices that lie nearest to the axis, as seen from the apex.
    toothed = np.array(
        [vertex.toTuple() for face in solid.Faces() if face.geomType() == "BSPLINE" for vertex in face.Vertices()]
    )
    return {
        "outside_diameter": 2 * radius.max(),
        "crown_to_crossing": z[radius.argmax()],
        "mounting_distance": z.max(),
        "total_length": np.ptp(z),
        "face_angle": max(set(angles), key=angles.count),
        "root_angle": np.degrees(np.arctan2(np.hypot(*toothed[:, :2].T), toothed[:, 2]).min()),
    }


@pytest.mark.parametrize("name", ROWS)
def test_published_pairs_in_the_json_and_on_the_step(name, tmp_path):
    words, system, figures = ROWS[name]
    distances = dict(zip(MEMBERS, figures.get("mounting_distance", (None, None)), strict=True))
    pair = bevelcad.Pair(
        words, system=system, **{member: {"mounting_distance": at} for member, at in distances.items()}
    )
    pair.export(tmp_path, "step,stl")
    parts = [measured(tmp_path / f"{member}.step") for member in MEMBERS]
    for figure, published in figures.items():
        tolerance = 0.05 if (name, figure) == ("TA-212", "outside_diameter") else 0.01
        assert both(pair, figure) == pytest.approx(published, abs=tolerance), figure
        assert [part[figure] for part in parts] == pytest.approx(published, abs=tolerance), figure
    assert deepest_overlap(pair._gearset, tmp_path) < 0.002 * pair._gearset.cones.mean_normal_module
    assert "short-teeth" not in codes(pair)


@pytest.mark.parametrize(
    ("words", "outside", "face", "root", "crown"),
    [
        ("teeth=13,35 module=3", (45.672, 106.073), (24.586, 71.777), (18.223, 65.414), (51.261, 18.055)),
        ("teeth=8,42 diametral_pitch=6.46", (41.382, 165.618), (14.699, 80.564), (9.436, 75.301), (81.624, 14.472)),
    ],
)
def test_gleason_spiral_against_hand_arithmetic(words, outside, face, root, crown):
    pair = bevelcad.Pair(words, system="gleason")
    for figure, expected in zip(
        ("outside_diameter", "face_angle", "root_angle", "crown_to_crossing"), (outside, face, root, crown), strict=True
    ):
        assert both(pair, figure) == pytest.approx(expected, abs=0.001)
    assert (pair.design.taper, pair.design.ends, pair.design.method) == ("standard", "complementary", "five-cut")


def test_gleason_thickness():
    """At the heel the gear's tooth is thinner than half a pitch by (ha1 − ha2) tan α."""
    pair = bevelcad.Pair("teeth=18,45 module=1.5 process=straight system=gleason backlash=0")
    gear = pair.gear.blank
    heel = math.pi * 1.5 / 2 - (pair.pinion.blank.outer_addendum - gear.outer_addendum) * math.tan(math.radians(20))
    at_mean = heel * gear.mean_cone_distance / gear.outer_cone_distance
    assert both(pair, "chordal_thickness")[1] == pytest.approx(at_mean, abs=0.003)


def test_a_stub_pitch():
    pair = bevelcad.Pair("teeth=15,30 diametral_pitch=2.5 depth_pitch=3 process=straight system=standard")
    assert both(pair, "outer_addendum") == pytest.approx((25.4 / 3, 25.4 / 3))
    assert both(pair, "outside_diameter") == pytest.approx((167.55, 312.37), abs=0.005)
    slashed = bevelcad.Pair(teeth=(15, 30), diametral_pitch="10/12", process="straight")
    assert slashed.design.module == pytest.approx(30.48)
    assert "depth_pitch=12" in slashed.warnings[0].message


def test_a_key_beside_a_system_wins():
    words = "teeth=20,30 module=2 process=straight system=standard"
    pair = bevelcad.Pair(words, ends="paulins", clearance=0.3, profile_shift=0.1)
    assert pair.pinion.blank.ends
    assert pair.pinion.blank.dedendum - pair.gear.blank.addendum == pytest.approx(0.3)
    assert pair.pinion.blank.addendum - pair.gear.blank.addendum == pytest.approx(
        0.2 * pair.summary()["pair"]["mean_normal_module"]
    )
    uniform = bevelcad.Pair("teeth=20,30 module=2 system=gleason process=face-hobbing")
    assert uniform.gear.blank.face_angle == uniform.gear.blank.pitch_angle
    assert uniform.gear.blank.outer_addendum == pytest.approx(2 * (0.46 + 0.39 * (20 / 30) ** 2))


@pytest.mark.parametrize("words", ["system=gleason process=straight", "ends=complementary offset=6", "face_width=12"])
def test_an_outside_diameter_stands_as_the_size(words):
    pair = bevelcad.Pair(f"teeth=18,45 gear.outside_diameter=68.18 {words}")
    assert pair.gear.blank.outside_diameter == pytest.approx(68.18, abs=1e-6)
    assert pair.design.module == pytest.approx(1.5, abs=0.001 if "system" in words else 0.02)


def test_a_circular_pitch_stands_as_the_size():
    pair = bevelcad.Pair("teeth=16,32 units=inch circular_pitch=1/2 process=straight")
    assert pair.gear.blank.pitch_diameter == pytest.approx(32 * 12.7 / math.pi)


def test_shortened_teeth_are_told_of():
    words = "teeth=12,12 module=2 pressure_angle=14.5 process=straight"
    pair = bevelcad.Pair(words)
    assert pair.design.depth_factor < 1 and "short-teeth" in codes(pair)
    assert "short-teeth" not in codes(bevelcad.Pair(words, depth_factor=pair.design.depth_factor))


@pytest.mark.parametrize(
    ("words", "key", "remedy"),
    [
        ("teeth=13,35 system=gleason offset=5", "system", "offset"),
        ("teeth=5,40 system=gleason", "system", "more teeth"),
        ("teeth=20,21 identical=true", "identical", "same teeth"),
        ("teeth=20,20 identical=true profile_shift=0.2", "profile_shift", "identical=false"),
        ("teeth=20,20 circular_pitch=7", "circular_pitch", "only one"),
        ("teeth=15,30 diametral_pitch=2.5/3", "diametral_pitch", "depth_pitch=3"),
        ("teeth=24,48 process=straight gear.pitch_angle=90", "gear.pitch_angle", "shaft_angle=120"),
        ("teeth=10,16 planets=2 shaft_angle=80", "planets", "90"),
        ("teeth=10,16 process=straight planets=3", "planets", "15 or 18 teeth"),
        ("teeth=10,16 process=straight planets=8", "planets", "1, 2, 4"),
    ],
)
def test_refusals(words, key, remedy):
    with pytest.raises(bevelcad.DesignError) as refusal:
        bevelcad.Pair(f"module=2 {words}")
    assert refusal.value.key == key and remedy in refusal.value.remedy
