"""Tooth ends and bodies: Paulins' example, the shop's options, and sound contours over a sweep."""

import math
import random
import re

import numpy as np
import pytest
from blank_designs import BALER, STADTFELD, bodies_of, cones_of, sweep

from bevelcad.blank.bolts import Bolts
from bevelcad.blank.collision import TOOTHED
from bevelcad.blank.keyways import Keyway
from bevelcad.blank.placement import pinion_frame
from bevelcad.errors import DesignError


def names(body):
    return [segment.name for segment in body.contour.segments]


def assert_simple_loop(contour):
    segments = contour.segments
    for segment, after in zip(segments, segments[1:] + segments[:1], strict=True):
        assert segment.end == after.start
    assert len({segment.name for segment in segments}) == len(segments)
    a = contour.polygon(4) @ [1, 1j]
    b = np.roll(a, -1)
    assert a.real.min() >= 0
    assert (a.conj() * b).imag.sum() > 0
    turns = np.angle(np.roll(b - a, -1) / (b - a))
    assert np.abs(turns).min() > 1e-8
    assert np.abs(turns).max() < 3.1
    assert turns.sum() == pytest.approx(2 * math.pi)
    sides = [((b - a).conj()[:, None] * (ends[None] - a[:, None])).imag for ends in (a, b)]
    straddles = sides[0] * sides[1] < -1e-18
    assert not (straddles & straddles.T).any()


def depth_in_mate(cones, points, mate, from_pinion):
    """How deep the circles through (radius, z) points of one member go into the other's outline."""
    rotation, origin = pinion_frame(cones.shaft_angle, cones.offset)
    turn = np.linspace(0, 2 * math.pi, 240, endpoint=False)
    radius, z = points[:, :1], points[:, 1:]
    circles = np.stack([radius * np.cos(turn), radius * np.sin(turn), z + 0 * turn], -1)
    placed = circles @ rotation.T + origin if from_pinion else (circles - origin) @ rotation
    return -mate.distance(np.stack([np.hypot(placed[..., 0], placed[..., 1]), placed[..., 2]], -1)).min()


def test_paulins_example():
    """As printed, but for dai2, Bae2 and dci2, where the paper slips and lowers the gear's face cone."""
    pinion, gear = bodies_of(BALER)
    printed = {"Ai1": 60.5, "dae1": 108.1, "dai1": 83.22, "Bae1": 21.23, "Bce1": 25.5, "rt": 3.03}
    assert pinion.ends == pytest.approx(printed, abs=0.01)
    corrected = {"de2": 175, "Ai2": 35.2, "dai2": 132.35, "Bae2": 12.50, "dci2": 124, "rt": 3.03}
    assert gear.ends == pytest.approx(corrected, abs=0.005)
    assert pinion.contour.named("heel_ring").end == pytest.approx((108.1 / 2, 60.5 + 25.5))
    assert gear.contour.named("toe_ring").start == pytest.approx((62, 35.2))
    assert (pinion.outside_diameter, gear.outside_diameter) == pytest.approx((108.1, 175))
    for body in (pinion, gear):
        assert body.contour.named("rounding").radius == pytest.approx(3.03, abs=0.005)


def test_paulins_customary_blanks_share_the_face_cones():
    """The paper's figure 3: crowns of 111.14 and 177.14 mm, 10.68 and 16.67 mm from the mounting faces."""
    published = (111.14, 10.68), (177.14, 16.67)
    for body, optimised, figures in zip(
        bodies_of(BALER, ends="complementary"), bodies_of(BALER), published, strict=True
    ):
        crown = body.outside_diameter, body.mounting_distance - body.crown_to_crossing
        assert crown == pytest.approx(figures, abs=0.006)
        assert body.ends == {}
        _, off_cone = optimised.contour.named("face").locate(np.array(body.contour.named("face").end))
        assert off_cone == pytest.approx(0, abs=1e-9)


def test_the_general_construction_agrees_with_the_formulas():
    # The formulas start from de2, so give them the diameter of the heel point at mid working depth.
    diameter = 174 - 2 * 1.1 * 17 / math.hypot(17, 29)
    by_formula = bodies_of(BALER, gear={"outside_diameter": diameter})
    for general, paper in zip(bodies_of(BALER, shaft_angle=90.0001), by_formula, strict=True):
        assert general.ends.keys() == paper.ends.keys()
        assert general.ends == pytest.approx(paper.ends, abs=1.3)
        assert general.ends["rt"] == pytest.approx(paper.ends["rt"], abs=1e-3)


@pytest.mark.parametrize("keys", [{"shaft_angle": 60}, {"shaft_angle": 120}, {"offset": 15}, {"taper": "duplex"}])
def test_general_ends_pass_through_the_face_width_at_mid_working_depth(keys):
    keys = {"teeth": (17, 29), "module": 6, "profile_shift": 0.3} | keys
    cones = cones_of(keys)
    for member, body in zip((cones.pinion, cones.gear), bodies_of(keys), strict=True):
        for name, distance in (("toe", member.toe_distance), ("heel", member.heel_distance)):
            line = member.pitch.point(np.full(20001, distance), np.linspace(-10, 10, 20001))
            balance = member.face.locate(line)[1] + member.root.locate(line)[1] - cones.clearance
            end = body.contour.named(name)
            assert end.locate(line[np.abs(balance).argmin()])[1] == pytest.approx(0, abs=0.02)
            slope = math.degrees(math.atan2(*np.abs(np.subtract(end.end, end.start))))
            steep = member.pitch.angle > math.pi / 4
            assert slope == pytest.approx({"toe": (90, 45), "heel": (45, 0)}[name][steep])


def test_in_a_mitre_pair_the_gear_takes_the_steep_form():
    pinion, gear = bodies_of(teeth=(20, 20), module=3)
    assert "heel_ring" in names(pinion)
    assert "toe_ring" in names(gear)
    assert "rounding" not in names(pinion) + names(gear)


def test_stubby_teeth_get_complementary_ends_and_a_warning():
    pinion, gear = bodies_of(teeth=(6, 6), module=3)
    assert pinion.ends == gear.ends == {}
    assert [notice.code for notice in pinion.warnings] == ["complementary-ends"]


def built(count, seed):
    for keys in sweep(count, seed):
        try:
            yield keys, cones_of(keys)
        except DesignError as refusal:
            assert refusal.key == "offset"


def assert_plain_body(member, body, module):
    contour = body.contour
    assert_simple_loop(contour)
    assert min(segment.length for segment in contour.segments) > 0.0199 * module
    assert not [notice for notice in body.warnings if notice.code == "thin-rim"]
    assert member.face.locate(contour.polygon())[1].max() < 1e-9 * module * member.teeth
    assert contour.polygon()[:, 1].max() == contour.named("mounting").start[1] == body.mounting_distance
    assert contour.polygon()[:, 0].max() == pytest.approx(body.outside_diameter / 2)
    for segment in contour.segments:
        heights = member.root.locate(np.array([segment.start, segment.end]))[1] / module
        if segment.name in ("toe", "heel"):
            assert heights.max() > 0.15
            # On the slimmest pinions the end runs most of the way to the axis instead.
            assert heights.min() < -0.5 or min(segment.start[0], segment.end[0]) < 0.2 * module
        elif segment.name not in TOOTHED and not segment.on_axis:
            assert heights.max() < -0.15


def test_default_bodies_are_sound_over_the_sweep():
    for keys, cones in built(600, seed=2):
        for member, body in zip((cones.pinion, cones.gear), bodies_of(keys), strict=True):
            assert_plain_body(member, body, keys["module"])


def test_no_uncut_metal_of_a_default_body_meets_its_mate():
    for keys, cones in built(60, seed=3):
        pair = bodies_of(keys)
        for index, member in enumerate((cones.pinion, cones.gear)):
            contour = pair[index].contour
            outline = np.concatenate([segment.at(np.linspace(0, 1, 9)) for segment in contour.segments])
            root = member.root.point(
                np.linspace(-0.3, 1.3, 33) * member.face_width + member.root.locate(outline[18])[0]
            )
            uncut = np.concatenate([outline[member.root.locate(outline)[1] <= 0], root[contour.distance(root) <= 0]])
            assert depth_in_mate(cones, uncut, pair[1 - index].contour, index == 0) < -0.9 * cones.clearance


def random_options(draw, body, module, is_pinion):
    size = body.outside_diameter
    options = {
        "mounting_distance": abs(body.mounting_distance + draw.uniform(-4, 6) * module) + 0.01,
        "bore": draw.uniform(0, 0.7) * size,
        "hub_diameter": draw.uniform(0.2, 1.02) * size,
        "keyway": draw.choice([True, (size / 20, size / 40)]),
    }
    if is_pinion:
        options["shaft"] = [(draw.uniform(0.2, 1.05) * size, draw.uniform(0.1, 1) * size) for _ in range(2)]
        options["back_cone_extension"] = draw.uniform(0, 4) * module
    else:
        options["bolts"] = draw.choice([6, (8, size / 30, draw.uniform(0.2, 0.8) * size)])
    return {key: value for key, value in options.items() if draw.random() < 0.3}


def test_any_options_give_a_simple_loop_or_a_refusal():
    draw, accepted = random.Random(4), 0
    for keys, _ in built(500, seed=4):
        index = draw.randrange(2)
        options = random_options(draw, bodies_of(keys)[index], keys["module"], index == 0)
        try:
            body = bodies_of(keys, **{("pinion", "gear")[index]: options})[index]
        except DesignError as refusal:
            assert refusal.key.split(".")[1] in options
            continue
        accepted += 1
        assert_simple_loop(body.contour)
        assert body.contour.named("mounting").start[1] == options.get("mounting_distance", body.mounting_distance)
        assert body.bore == options.get("bore", body.bore)
    assert accepted > 300


def test_chosen_sizes_given_back_make_the_same_body():
    for keys, _ in built(100, seed=5):
        pair = bodies_of(keys)
        given = [{"bore": body.bore, "mounting_distance": body.mounting_distance} for body in pair]
        assert bodies_of(keys, pinion=given[0], gear=given[1]) == pair


@pytest.mark.parametrize(("bore", "width", "depth"), [(12, 4, 1.8), (20, 6, 2.8), (30, 8, 3.3), (30.5, 10, 3.3)])
def test_din_6885_keyways(bore, width, depth):
    assert bodies_of(BALER, pinion={"bore": bore, "keyway": True})[0].keyway == Keyway(width, depth)


def test_hub():
    gear = bodies_of(STADTFELD, gear={"hub_diameter": 70, "bore": 40, "mounting_distance": 70})[1]
    assert names(gear)[-5:] == ["heel", "back", "hub", "mounting", "bore"]
    assert gear.contour.named("mounting").start == (35, 70)
    assert gear.contour.named("mounting").end == (20, 70)


def test_stepped_shaft():
    pinion = bodies_of(BALER, pinion={"shaft": [(45, 30), (40, 25), (30, 50)]})[0]
    assert pinion.bore == 0
    ends = [pinion.contour.named(name).end for name in ("mounting", "shaft_1", "shaft_2", "shaft_3", "shaft_end")]
    assert ends == [(22.5, 95), (22.5, 125), (20, 150), (15, 200), (0, 200)]


def test_a_shaft_wider_than_the_root_keeps_a_shoulder_for_the_cutter_to_run_into():
    keys = {"teeth": (8, 41), "module": 5}
    pinion = bodies_of(keys, pinion={"shaft": [(36, 40)]})[0]
    mounting = pinion.contour.named("mounting")
    assert mounting.start[0] > mounting.end[0] == 18
    assert cones_of(keys).pinion.root.locate(np.array(mounting.end))[1] > 0


def test_the_back_cone_moves_away_and_keeps_its_angle():
    pinion = bodies_of(BALER, pinion={"back_cone_extension": 4})[0]
    assert pinion.ends["Bce1"] == pytest.approx(29.5)
    heel = pinion.contour.named("heel")
    assert (*heel.start, *heel.end) == pytest.approx((54.05, 90, 49.05, 95))


def test_a_near_mounting_face_leaves_no_back_cone():
    pinion = bodies_of(BALER, pinion={"back_cone_extension": 20})[0]
    assert names(pinion) == ["toe", "rounding", "face", "heel_ring", "mounting", "bore"]
    assert pinion.ends["Bce1"] == pytest.approx(95 - 60.5)


def test_ring_gear():
    gear = bodies_of(STADTFELD, gear={"bore": 80, "bolts": (8, 9, 98)})[1]
    assert gear.bolts == Bolts(8, 9, 98)
    chosen = bodies_of(STADTFELD, gear={"bolts": 8})[1]
    floor = chosen.contour.named("recess")
    assert chosen.bolts.count == 8
    assert floor.start[0] < chosen.bolts.circle_diameter / 2 - chosen.bolts.diameter
    assert chosen.bolts.circle_diameter / 2 + chosen.bolts.diameter < floor.end[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"pinion": {"bore": 52}}, "over the bore"), ({"gear": {"mounting_distance": 60}}, "at the heel")],
)
def test_thin_rims_are_warned_of(keys, words):
    (notice,) = [notice for body in bodies_of(BALER, **keys) for notice in body.warnings]
    assert notice.code == "thin-rim"
    assert words in notice.message


@pytest.mark.parametrize(
    ("key", "options", "words"),
    [
        ("pinion.bore", {"bore": 62}, "through the root"),
        ("pinion.keyway", {"bore": 55, "keyway": True}, "through the root"),
        ("pinion.keyway", {"bore": 0, "keyway": True}, "no bore"),
        ("pinion.keyway", {"bore": 4, "keyway": True}, "DIN 6885"),
        ("pinion.mounting_distance", {"mounting_distance": 80}, "face width"),
        ("pinion.shaft", {"shaft": [(120, 20)]}, "no mounting face"),
        ("pinion.bore", {"shaft": [(40, 20), (20, 20)], "bore": 25}, "shaft step"),
        ("gear.mounting_distance", {"mounting_distance": 55}, "through the root"),
        ("gear.mounting_distance", {"hub_diameter": 180}, "no room for a hub"),
        ("gear.hub_diameter", {"hub_diameter": 40, "bore": 40}, "no wall"),
        ("gear.bolts", {"bolts": (6, 9, 120)}, "through the root"),
        ("gear.bolts", {"bolts": (6, 9, 45), "bore": 40}, "into the bore"),
        ("gear.bolts", {"bolts": (40, 9, 80)}, "each other"),
        ("gear.outside_diameter", {"outside_diameter": 120}, "far from the heel"),
    ],
)
def test_refusals(key, options, words):
    with pytest.raises(DesignError, match=words) as refusal:
        bodies_of(BALER, **{key.split(".")[0]: options})
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("member", "key", "value"),
    [("pinion", "bore", 70), ("pinion", "mounting_distance", 50), ("gear", "mounting_distance", 9)],
)
def test_the_size_that_a_refusal_names_works(member, key, value):
    with pytest.raises(DesignError) as refusal:
        bodies_of(BALER, **{member: {key: value}})
    for figure in re.findall(r"([\d.]+) mm", refusal.value.remedy):
        body = bodies_of(BALER, **{member: {key: float(figure)}})[member == "gear"]
        assert getattr(body, key) == float(figure)
        assert_simple_loop(body.contour)


def test_a_flange_that_reaches_the_gear_is_refused():
    """At a shaft angle of 30° the gear lies beside the pinion's shaft."""
    keys = {"teeth": (15, 30), "module": 4, "shaft_angle": 30, "gear": {"mounting_distance": 260, "hub_diameter": 60}}
    bodies_of(keys, pinion={"shaft": [(30, 20), (60, 30)]})
    with pytest.raises(DesignError, match=r"shaft runs [\d.]+ mm into the gear") as refusal:
        bodies_of(keys, pinion={"shaft": [(30, 20), (160, 30)]})
    assert refusal.value.key == "pinion.shaft"
