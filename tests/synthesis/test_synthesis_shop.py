"""Edge radii, the shop's machine and blades, and crowning that survives assembly."""

import re
from functools import cache

import assembly
import numpy as np
import pytest
import shop

import bevelcad
from bevelcad.design.read import parse_words
from bevelcad.synthesis.holding import GREATEST_ERROR

load = cache(bevelcad.load)
SIDES = ("concave", "convex")
PLAIN = "teeth=13,35 module=3"
STRAIGHT = "teeth=16,32 module=4 process=straight"
BARE = "machine.tilt=0 machine.modified_roll=false machine.helical_feed=false curved_blades=false"


def codes(pair):
    return {notice.code for notice in pair.warnings}


def column(pair, symbol, members=("pinion", "gear")):
    return [getattr(pair, name).flank(side).settings.get(symbol, 0) for name in members for side in SIDES]


def refusal_of(words):
    with pytest.raises(bevelcad.DesignError) as refusal:
        bevelcad.load(words)
    return refusal.value


def test_a_narrow_pinion_slot_does_not_limit_the_gears_edge_radius():
    pair = load(f"{STRAIGHT} depth_factor=1 profile_shift=0.2 thickness_shift=0.23")
    design, module = pair.design, pair.summary()["pair"]["mean_normal_module"]
    assert column(pair, "EDGE") == [design.pinion.edge_radius] * 2 + [design.gear.edge_radius] * 2
    assert design.edge_radius == design.pinion.edge_radius < 0.8 * design.gear.edge_radius
    assert design.gear.edge_radius > 0.2 * module
    assert "interference" not in codes(pair)


def test_a_members_edge_radius_wins_over_the_pairs():
    assert column(load(f"{PLAIN} edge_radius=0.3 gear.edge_radius=0.45"), "EDGE") == [0.3, 0.3, 0.45, 0.45]


@pytest.mark.parametrize(("key", "given"), [("edge_radius", 1.5), ("gear.edge_radius", 2), ("pinion.edge_radius", 30)])
def test_a_refusal_names_the_largest_edge_radius(key, given):
    design = f"{STRAIGHT} depth_factor=1 profile_shift=0.3 thickness_shift=0.08"
    refusal = refusal_of(f"{design} {key}={given * 2}")
    named = float(re.search(rf"{key} = ([\d.]+)", refusal.remedy)[1])
    assert refusal.key == key
    assert named in column(bevelcad.load(f"{design} {key}={named}"), "EDGE")
    assert refusal_of(f"{design} {key}={1.1 * named}").key == key


@pytest.mark.parametrize(
    ("means", "seed"), [("tilt alone", 2), ("modified roll alone", 3), ("modified roll alone", 4), ("given blades", 5)]
)
def test_slice_of_the_shops(means, seed):
    assert shop.faults(means, shop.pair_in(means, seed)) == []


@pytest.mark.parametrize("words", [PLAIN, STRAIGHT])
def test_a_machine_with_nothing_still_gives_the_contact(words):
    pair, usual = load(f"{words} {BARE}"), load(words)
    assert not any(value for symbol in ("WXMM", "ROLL2", "ROLL3", "HELIX", "RHSP") for value in column(pair, symbol))
    assert all(any(column(usual, symbol)) for symbol in ("WXMM", "RHSP"))
    assert pair.design.method == (None if "straight" in words else "five-cut")
    assert codes(pair) == set()
    assert pair.contact().backlash == pytest.approx(pair.design.backlash, rel=0.05)


def test_tilt_stays_within_the_machines():
    words = "teeth=12,47 module=4 formate=true method=five-cut"
    assert max(column(load(f"{words} machine.tilt=8"), "WXMM")) <= 8 < max(column(load(words), "WXMM"))


def test_given_blades_are_kept_straight_and_level():
    blades = "gear.point_radii=38.5,37.7 gear.blade_angles=21,19 pinion.point_radii=37,39 pinion.blade_angles=18,22"
    pair = load(f"{PLAIN} {blades}")
    assert column(pair, "RCOW") == [37, 39, 38.5, 37.7]
    assert column(pair, "ALFW") == pytest.approx([18, 22, 21, 19], abs=1e-12)
    assert column(pair, "RHSP") == [0] * 4
    assert len(set(column(pair, "S890", ["gear"]))) == 1
    # The gear's cutter is 0.55 mm too narrow for its slot, so each flank gets a set-up.
    usual = load(f"{PLAIN} method=five-cut").summary()["gear"]["chordal_thickness"]
    assert pair.summary()["gear"]["chordal_thickness"] == pytest.approx(usual, abs=0.02)
    assert codes(pair) == set()


def test_blades_that_fall_short_are_told_which_would_do():
    words = "teeth=15,52 module=4 formate=true method=five-cut taper=standard profile_shift=0.45"
    (notice,) = [n for n in load(f"{words} gear.blade_angles=24,24").warnings if n.code == "blades-missed"]
    named = [
        f"{key}={re.sub('[^0-9.,]', '', value)}" for key, value in re.findall(r"(\S+) = \[(.*?)\]", notice.message)
    ]
    assert len(named) == 2
    assert codes(bevelcad.load(words, **parse_words(named)[1])) == set()


@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("machine.tilt=-1", "machine.tilt"),
        ("machine.tilt=nan", "machine.tilt"),
        ("machine.modified_roll=3", "machine.modified_roll"),
        ("curved_blades=perhaps", "curved_blades"),
        ("assembly_tolerance=-0.1", "assembly_tolerance"),
        ("gear.edge_radius=0", "gear.edge_radius"),
        ("gear.point_radii=40", "gear.point_radii"),
        ("gear.point_radii=40,-39", "gear.point_radii"),
        ("gear.point_radii=45,35", "gear.point_radii"),
        ("gear.point_radii=3,2", "gear.point_radii"),
        ("pinion.blade_angles=20,80", "pinion.blade_angles"),
        ("pinion.point_radii=40,39 process=face-hobbing", "pinion.point_radii"),
        ("gear.blade_angles=20,20 process=straight", "gear.blade_angles"),
        ("gear.blade_angles=20,20 method=straddle crowning_method=formula", "gear.blade_angles"),
        ("machine.tilt=0 crowning_method=formula", "machine.tilt"),
        ("curved_blades=false crowning_method=formula", "curved_blades"),
    ],
)
def test_bad_values_are_refused_by_name(words, key):
    assert refusal_of(f"{PLAIN} {words}").key == key


@pytest.mark.parametrize(
    "words",
    [
        "teeth=15,15 module=3",
        "teeth=28,42 module=3 process=straight",
        "teeth=20,40 module=2 taper=duplex",
        "teeth=11,17 module=2 process=face-milling",
    ],
)
def test_open_crowning_holds_the_drawings_tolerance_on_the_same_blank(words):
    pair, light = load(words), load(f"{words} assembly_tolerance=0")
    assert assembly.verdict(pair) == "holds"
    assert not assembly.holds(light, pair.design.assembly_tolerance)
    assert (pair.pinion.blank, pair.gear.blank) == (light.pinion.blank, light.gear.blank)
    assert pair.contact().drive.transmission_error * 1e-6 < GREATEST_ERROR * 2 * np.pi / pair.design.teeth[1]


def test_the_crowning_is_no_heavier_than_it_must_be():
    design = load("teeth=11,17 module=2 process=face-milling").design
    less = f"length_crowning={0.6 * design.length_crowning} profile_crowning={0.6 * design.profile_crowning}"
    assert assembly.verdict(load(f"teeth=11,17 module=2 process=face-milling {less}")) == "warned"


@pytest.mark.parametrize(
    "words",
    [
        # The tutorial's pair: a planer's poor fit has its own cure. In the last, a tip that strikes has.
        *(
            f"teeth=18,45 module=1.5 face_width=11 process=straight system=gleason assembly_tolerance={t}"
            for t in (0.1, 0.12)
        ),
        "teeth=14,26 module=2 spiral_angle=27.6 taper=tilted-root-line",
    ],
)
def test_a_flaw_that_has_a_cure_costs_no_tolerance(words):
    assert assembly.verdict(load(words)) == "holds"


def test_a_tolerance_beyond_the_cap_is_a_warning():
    pair = load("teeth=15,15 module=3 assembly_tolerance=0.5")
    assert assembly.verdict(pair) == "warned"
    assert assembly.holds(pair, 0.031)  # asking for too much gives no less than the drawing's tolerance
    assert pair.contact().drive.transmission_error * 1e-6 < GREATEST_ERROR * 2 * np.pi / 15


def test_a_completing_hypoid_meets_its_target_with_teeth_as_thick():
    pair = load("teeth=11,41 module=5 offset=30 taper=duplex formate=true")
    assert not codes(pair) & {"fit-residual", "root-line", "edge-contact", "assembly-tolerance"}
    assert len(set(column(pair, "S890", ["pinion"]))) == 1


@pytest.mark.parametrize("more", ["", "machine.tilt=0", "crowning_method=formula"])
def test_an_identical_straight_mitre_is_one_part(more):
    pair = load(f"teeth=20,20 module=2 process=straight identical=true {more}")
    concave, convex = (pair.pinion.flank(side).grid().points for side in SIDES)
    assert concave * [1, -1, 1] == pytest.approx(convex, abs=1e-7)
    assert pair.gear.flank("convex").grid().points == pytest.approx(concave, abs=1e-7)
    assert pair.gear.flank("concave").grid().points == pytest.approx(convex, abs=1e-7)
    assert pair.contact().backlash == pytest.approx(pair.design.backlash, rel=0.05)
    assert not codes(pair) - {"assembly-tolerance" if "formula" in more else ""}


def test_a_sheet_misses_only_a_backlash_that_was_given(tmp_path):
    words = f"{STRAIGHT} depth_factor=1 profile_shift=0.3 thickness_shift=0.08"
    bevelcad.load(f"{words} backlash=0.3").export(tmp_path, "sheet")
    sheet = tmp_path / "settings.csv"
    assert "backlash-missed" not in codes(bevelcad.load(words, settings=sheet))
    assert "backlash-missed" in codes(bevelcad.load(words, settings=sheet, backlash=0.1))
