"""Designs from two numbers: valid, watertight and free of overlap, or refused with a way out that works."""

import re
import subprocess
import sys

import numpy as np
import pytest
import sweep
from hypothesis import given, settings
from hypothesis import strategies as st
from overlap import deepest_overlap

import bevelcad
from bevelcad.design.read import parse_words
from bevelcad.design.write import design_to_toml

HARD = {
    "13/44": {"teeth": (13, 44), "module": 3},
    "9/36": {"teeth": (9, 36), "module": 4},
    "narrow 12/30": {"teeth": (12, 30), "module": 2, "face_width": 10},
    "Zerol 6/60": {"teeth": (6, 60), "module": 2, "spiral_angle": 0},
    "mitre": {"teeth": (20, 20), "module": 3},
    "straight mitre": {"teeth": (20, 20), "module": 3, "process": "straight"},
    "crown gear": {"teeth": (20, 40), "module": 3, "shaft_angle": 120},
    "straight crown gear": {"teeth": (20, 40), "module": 3, "shaft_angle": 120, "process": "straight"},
    "module 0.3": {"teeth": (15, 40), "module": 0.3},
    "module 20": {"teeth": (15, 40), "module": 20},
    "60°": {"teeth": (17, 29), "module": 6, "shaft_angle": 60, "process": "face-milling"},
    "120°": {"teeth": (17, 29), "module": 6, "shaft_angle": 120, "process": "face-milling"},
    "tiny offset": {"teeth": (11, 37), "module": 4, "offset": 1e-6},
}
RIGHT_HANDED = ["baler", "face-hobbed", "formate", "formate-crowned", "hypoid", "straight"]


@pytest.mark.parametrize(
    ("source", "keys"),
    [(None, keys) for keys in HARD.values()] + [(name, {"pinion_hand": "right"}) for name in RIGHT_HANDED],
    ids=[*HARD, *RIGHT_HANDED],
)
def test_builds_and_rolls(source, keys, tmp_path):
    pair = bevelcad.load(source, **keys)
    harmless = {"undercut", "thin-rim", "cutter-recut", "pitch-angle-adjusted"}
    expected = set()
    if source == "formate-crowned":
        # Stadtfeld's formulas tilt the cutter without stepping its blades, and he says that the root suffers. His
        # crowning was not chosen for our tolerance.
        expected = {"root-line", "assembly-tolerance"}
    elif keys == HARD["Zerol 6/60"]:
        # Six short teeth hand over too near their tips for any crowning within the cap.
        expected = {"short-teeth", "assembly-tolerance"}
    assert {notice.code for notice in pair.warnings} - harmless == expected
    assert pair.pinion.solid().isValid()
    assert pair.gear.solid().isValid()
    pair.export(tmp_path, "stl")
    assert deepest_overlap(pair._gearset, tmp_path) < sweep.OVERLAP * pair._gearset.cones.mean_normal_module


@pytest.mark.parametrize("seed", [*range(10, 22), 165])  # the last has a root step whose edge loops at the toe
def test_slice_of_the_sweep(seed):
    outcome = sweep.attempt(seed)
    assert outcome.verdict == "built", outcome.detail


@pytest.mark.parametrize(
    ("source", "keys", "key", "cause"),
    [
        ("face-milled", {"thickness_shift": -0.3}, "thickness_shift", "slot closes|come to a point"),
        ("face-milled", {"profile_shift": 0.448}, "profile_shift|thickness_shift", "slot closes|come to a point"),
        ("face-milled", {"edge_radius": 2}, "edge_radius", "slot closes"),
        ("face-milled", {"cutter_radius": 12}, "cutter_radius", "cannot reach"),
        (None, {"teeth": (10, 30), "module": 3, "depth_factor": 1.8}, "depth_factor", "slot closes|come to a point"),
        ("hypoid", {"offset": 200}, "offset", "No sound pitch cones"),
        (None, sweep.draw(267), "offset", "No sound pitch cones"),  # no offset in its range can be cut
    ],
)
def test_a_refusal_names_values_that_work(source, keys, key, cause):
    with pytest.raises(bevelcad.DesignError) as refusal:
        bevelcad.load(source, **keys)
    assert re.fullmatch(key, refusal.value.key)
    assert re.search(cause, refusal.value.cause)
    words = [f"{name}={value}" for name, value in re.findall(r"(\w+) = ([-\d.]+|\[.*?\])", refusal.value.remedy)]
    assert words
    assert bevelcad.load(source, **keys | parse_words(words)[1]).contact().backlash > -1e-3


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"shaft_angle": 150}, "shaft_angle", "internal"),
        ({"face_width": 200}, "face_width", "wider than the cone"),
        ({"pinion.bore": 50}, "pinion.bore", "root"),
        ({"offset": 90}, "offset", "No sound pitch cones"),
        ({"taper": "standard", "crowning_method": "formula"}, "crowning_method", "No closed formula"),
        ({"cutter_radius": 40, "blade_groups": 40}, "blade_groups", "do not fit"),
    ],
)
def test_impossible_designs(keys, key, cause):
    with pytest.raises(bevelcad.DesignError, match=cause) as refusal:
        bevelcad.Pair(teeth=(13, 35), module=5, **keys)
    assert refusal.value.key == key
    assert refusal.value.remedy


def test_a_thin_top_land_is_a_warning_with_its_figure():
    (notice,) = [n for n in bevelcad.load("face-milled", thickness_shift=-0.06).warnings if n.code == "thin-top-land"]
    # The shift takes 2 × 0.06 modules off the pinion, a little more at its tip.
    assert 0.35 < float(re.search(r"thin to ([\d.]+) mm", notice.message)[1]) < 1.04 - 0.48


def test_a_slot_with_room_for_only_a_sharp_blade_is_a_warning():
    assert {"sharp-fillet", "thin-top-land"} <= {n.code for n in bevelcad.load("baler", thickness_shift=0).warnings}


def test_a_cutter_that_runs_into_a_flat_gear_again_is_a_warning():
    codes = [n.code for n in bevelcad.Pair(teeth=(20, 40), module=3, shaft_angle=120).warnings]
    assert "cutter-recut" in codes
    assert "cutter-recut" not in [notice.code for notice in bevelcad.load("baler").warnings]


@pytest.mark.parametrize("example", ["baler", "face-milled", "hypoid", "iso-hypoid", "iso-spiral", "straight"])
def test_the_resolved_design_gives_the_same_pair(example, tmp_path):
    pair = bevelcad.load(example)
    (tmp_path / "again.toml").write_text(design_to_toml(pair.design), encoding="utf-8")
    again = bevelcad.load(tmp_path / "again.toml")
    assert pair.design.gear.mounting_distance == pair.gear.blank.mounting_distance
    for first, second in zip(pair._gearset.members, again._gearset.members, strict=True):
        assert second.body.contour.polygon() == pytest.approx(first.body.contour.polygon(), abs=1e-6)
    assert np.abs(again.pinion.flank("concave").grid().points - pair.pinion.flank("concave").grid().points).max() < 1e-4


def test_check_and_contact_never_load_the_cad_kernel():
    code = "import sys, bevelcad; p = bevelcad.load('baler'); p.summary(p.contact()); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "bevelcad.pair" in modules
    assert not {"cadquery", "OCP", "matplotlib"} & set(modules)


designs = st.fixed_dictionaries(
    {
        "teeth": st.tuples(st.integers(11, 20), st.integers(28, 50)),
        "shaft_angle": st.sampled_from([70, 90, 100]),
        "spiral_angle": st.integers(25, 40),
        "process": st.sampled_from(["face-milling", "face-hobbing"]),
    }
)
quick = settings(max_examples=6, deadline=None, derandomize=True, database=None)


def flanks(pair):
    return np.array([m.flank(side).grid().points for m in (pair.pinion, pair.gear) for side in ("concave", "convex")])


@quick
@given(designs, st.sampled_from([0, 8, -8]))
def test_the_other_hand_is_the_mirror_image(keys, offset):
    left, right = (flanks(bevelcad.Pair(**keys, module=3, offset=offset, pinion_hand=h)) for h in ("left", "right"))
    assert np.abs(left * [1, -1, 1] - right).max() < 1e-4


@quick
@given(designs, st.sampled_from([0.1, 10]))
def test_scaling_the_design_scales_the_teeth(keys, scale):
    # Stock cutters, backlash, tolerances and Paulins' round figures do not scale, so they are given or left out.
    def pair(factor):
        sizes = {"module": 3, "cutter_radius": 55, "backlash": 0.1, "assembly_tolerance": 0.04}
        return bevelcad.Pair(**keys, ends="complementary", **{key: factor * size for key, size in sizes.items()})

    assert np.abs(flanks(pair(scale)) / scale - flanks(pair(1))).max() < 1e-4
