"""Measured flanks: the settings fitted to them, a pinion for a measured gear, and the deviations."""

import re

import numpy as np
import pytest
from existing_parts import (
    FLANKS,
    cut_on_machine,
    flank_distance,
    grids_of,
    guesses,
    load,
    measure,
    pair_of,
    with_original,
    write,
)

import bevelcad
from bevelcad import DesignError

TABLE = ("flank", "column", "row", "deviation_um")


def runs_well(contact, backlash):
    centred = all(abs(side.position[0] - 0.5) < 0.08 for side in (contact.drive, contact.coast))
    return centred and not contact.warnings and abs(contact.backlash - backlash) < 0.004


@pytest.mark.parametrize(
    ("words", "sense"), [("iso-spiral", 1), ("teeth=13,35 module=5 pinion_hand=right", -1), ("hypoid", -1)]
)
def test_a_new_pinion_runs_with_the_original_gear(words, sense, tmp_path):
    original = pair_of(words)
    path = measure(tmp_path / "gear.csv", grids_of(original, "gear"), 1, probe=0.5)
    pair = load(words, **guesses(original, sense), **{"gear.measured": path}, probe_radius=0.5, backlash=0.2)
    assert runs_well(with_original(pair, original), 0.2)
    assert flank_distance(original, pair, "gear") < 0.003
    assert pair.design.spiral_angle == pytest.approx(original.design.spiral_angle, abs=0.1)
    assert pair.design.cutter_radius == pytest.approx(original.design.cutter_radius, rel=0.03)
    assert pair.gear.blank.crown_to_crossing == pytest.approx(original.gear.blank.crown_to_crossing, abs=0.05)
    assert not [notice for notice in pair.warnings if notice.code.startswith("measured")]

    pair.export(tmp_path / "built", "design")
    again = bevelcad.load(tmp_path / "built/as-built.toml")
    assert max(flank_distance(pair, again, name) for name in ("pinion", "gear")) < 1e-4
    assert again.pinion.blank.outside_diameter == pytest.approx(pair.pinion.blank.outside_diameter, abs=1e-6)


def test_a_gear_of_which_little_is_known_is_recognised(tmp_path):
    known = "teeth=13,41 module=4 process=face-milling taper=standard"
    original = pair_of(f"{known} formate=true spiral_angle=25 pressure_angle=22.5 cutter_radius=95.25")
    pair = load(known, gear={"measured": measure(tmp_path / "gear.csv", grids_of(original, "gear"), 1)})
    assert pair.design.formate
    # A guess that is this near stands.
    assert (pair.design.spiral_angle, pair.design.pressure_angle) == pytest.approx((25, 22.5), abs=0.25)
    assert runs_well(with_original(pair, original), pair.design.backlash)


def test_the_pinion_of_a_slightly_wrong_guess_does_not():
    original = pair_of("iso-spiral")
    assert runs_well(with_original(original, original), original.design.backlash)
    assert not runs_well(with_original(pair_of("iso-spiral spiral_angle=35.3"), original), original.design.backlash)


def test_a_gear_that_no_closed_form_cuts_gets_its_pinion(tmp_path):
    original = pair_of("baler")
    errors = {"WXMM": 0.2, "ROLL2": 0.01, "RHSP": 600, "ALFW": 0.3, "TYMM": -0.1}
    path = measure(tmp_path / "gear.csv", cut_on_machine(original, "gear", errors)[0], 1)
    pair = bevelcad.load("baler", gear={"measured": path})
    assert pair.summary()["measured"]["gear"]["remainder"] < 1.2
    assert runs_well(pair.contact(), original.design.backlash)


@pytest.mark.parametrize("words", ["iso-hypoid", "teeth=14,39 module=4.5 taper=duplex"])
def test_cones_that_follow_the_cutter_must_be_measured(words, tmp_path):
    path = measure(tmp_path / "gear.csv", grids_of(pair_of(words), "gear"), 1)
    with pytest.raises(DesignError, match=r"give gear\.face_angle and gear\.root_angle"):
        load(words, gear={"measured": path})


def test_the_gears_angles_set_its_cones():
    blank = bevelcad.load("iso-hypoid", cutter_radius=76.2, gear={"face_angle": 69.5, "root_angle": 64.4}).gear.blank
    assert (blank.face_angle, blank.root_angle) == pytest.approx((69.5, 64.4))


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"gear.face_angle": 20, "gear.root_angle": 20}, "gear.face_angle"),
        ({"gear.face_angle": 71, "gear.addendum_angle": 1}, "gear.addendum_angle"),
        ({"gear.face_angle": 71, "gear.root_angle": 66, "process": "face-hobbing"}, "gear.root_angle"),
        ({"pinion.face_angle": 22}, "pinion.face_angle"),
        ({"gear.thickness_error": 0.1}, "gear.thickness_error"),
        ({"probe_radius": 1}, "probe_radius"),
    ],
)
def test_keys_that_cannot_hold_are_refused(keys, key):
    with pytest.raises(DesignError) as refusal:
        bevelcad.load("teeth=13,35 module=3", **keys)
    assert refusal.value.key == key


def test_a_measured_pinion_changes_nothing_and_shows_its_contact(tmp_path):
    original, errors = pair_of("formate-crowned backlash=0.2"), {"TZMM": 0.15}
    path = measure(tmp_path / "pinion.csv", cut_on_machine(original, "pinion", errors)[0], 1)
    pair = bevelcad.load("formate-crowned", backlash=0.2, pinion={"measured": path})
    original.export(tmp_path, "design")
    radial = original.pinion.flank("concave").settings["TZMM"]
    sheet = tmp_path / "settings.csv"
    sheet.write_text(sheet.read_text("utf-8").replace(f"{radial:.9f}", f"{radial + 0.15:.9f}"), "utf-8")
    true, found = bevelcad.load(tmp_path / "as-built.toml").contact(), pair.contact()
    assert flank_distance(original, pair, "gear") == 0
    assert abs(true.drive.position[0] - original.contact().drive.position[0]) > 0.05
    assert found.drive.position + found.coast.position == pytest.approx(
        true.drive.position + true.coast.position, abs=0.03
    )
    assert found.backlash == pytest.approx(true.backlash, abs=0.003)

    gear = measure(tmp_path / "gear.csv", grids_of(original, "gear"), 1, seed=1)
    both = bevelcad.load("formate-crowned", backlash=0.2, pinion={"measured": path}, gear={"measured": gear})
    assert both.contact().drive.position == pytest.approx(true.drive.position, abs=0.03)


def measured_pinion(path, words="face-milled", **keys):
    return load(words, pinion={"measured": path, **keys.pop("pinion", {})}, **keys)


def test_order_turn_and_slots_change_nothing(tmp_path):
    original = pair_of("face-milled")
    grids = cut_on_machine(original, "pinion", {"TZMM": 0.1, "TYMM": 0.05})[0]
    plain = measured_pinion(measure(tmp_path / "a.csv", grids, 13, noise=0, turn=0, shuffle=False))
    other = measured_pinion(
        measure(tmp_path / "b.csv", grids, 13, noise=0, turn=3.1, slots=(0, 4, 9), probe=1.5), probe_radius=1.5
    )
    assert flank_distance(original, plain, "pinion") > 0.02
    assert flank_distance(plain, other, "pinion") < 3e-4


def test_errors_of_pitch_are_not_taken_for_form(tmp_path):
    original = pair_of("face-milled")
    path = measure(tmp_path / "m.csv", grids_of(original, "pinion"), 13, slots=(0, 4.002, 8.999))
    figures = measured_pinion(path).summary()["measured"]["pinion"]
    normal_pitch = np.pi * original.summary()["pair"]["mean_normal_module"] * np.cos(np.radians(20))
    assert figures["spacing"] == pytest.approx(3 * normal_pitch, rel=0.1)
    assert figures["remainder"] < 1.2 and not figures["outliers"]


def test_outliers_are_named_and_not_followed(tmp_path):
    original = pair_of("face-milled")
    grids = grids_of(original, "pinion")
    for flank, cell, size in (
        (0, (0, 0), 0.02),
        (0, (4, 2), -0.3),
        (1, (8, 4), 0.05),
        (1, (8, 3), 0.04),
        (1, (2, 1), 30),
    ):
        grids[flank].points[cell] += size * grids[flank].normals[cell]
    pair = measured_pinion(measure(tmp_path / "m.csv", grids, 13, shuffle=False))
    outliers = pair.summary()["measured"]["pinion"]["outliers"]
    assert [outlier["line"] for outlier in outliers] == [2, 24, 58, 90, 91]
    assert outliers[0]["distance"] == pytest.approx(20, abs=5)
    assert "line 24 (concave, -" in next(each.message for each in pair.warnings if each.code == "measured-outliers")
    assert flank_distance(original, pair, "pinion") < 0.002


def test_a_scan_is_used_whole(tmp_path):
    original = pair_of("face-milled")
    path = measure(tmp_path / "scan.csv", grids_of(original, "pinion", 90, 50), 13, noise=0.008, probe=0.5)
    pair = measured_pinion(path, probe_radius=0.5)
    figures = pair.summary()["measured"]["pinion"]
    assert figures["points"] > 8990 and figures["scatter"] == pytest.approx(8, rel=0.05)
    assert flank_distance(original, pair, "pinion") < 0.002


def test_a_form_that_no_setting_gives_is_announced(tmp_path):
    grids = grids_of(pair_of("face-milled"), "pinion")
    waves = 0.03 * np.linspace(-1, 1, 5)[:, None] ** 3 - 0.02 * np.linspace(-1, 1, 5)[:, None]
    grids = [(points + 2 * waves * normals, normals) for points, normals in grids]
    assert "measured-misfit" in [each.code for each in measured_pinion(measure(tmp_path / "m.csv", grids, 13)).warnings]


def test_a_forgotten_probe_is_pointed_out(tmp_path):
    path = measure(tmp_path / "m.csv", grids_of(pair_of("face-milled"), "pinion"), 13, probe=0.25)
    message = next(each.message for each in measured_pinion(path).warnings if each.code == "measured-thickness")
    assert "probe_radius, which would be about 0.25 mm" in message


def test_teeth_taller_than_the_blank_are_pointed_out(tmp_path):
    path = measure(tmp_path / "m.csv", grids_of(pair_of("face-milled"), "gear"), 35)
    assert "measured-blank" in [
        each.code for each in load("face-milled pinion.addendum=3.9", gear={"measured": path, "addendum": 3.1}).warnings
    ]


@pytest.mark.parametrize("hand", ["left", "right"])
def test_the_errors_of_angle_and_thickness_are_those_that_were_made(hand, tmp_path):
    words = f"face-milled pinion_hand={hand} pinion.addendum=3.9 gear.addendum=3.9 clearance=0.8"
    made = pair_of(f"{words} spiral_angle=30.1 pressure_angle=19.8 backlash=0.1")
    pair = measured_pinion(measure(tmp_path / "m.csv", grids_of(made, "pinion"), 13, noise=0), words)
    figures = pair.summary()["measured"]["pinion"]
    for flank in FLANKS:
        assert figures[flank]["spiral_angle_error"] == pytest.approx(0.1, abs=0.02)
        assert figures[flank]["pressure_angle_error"] == pytest.approx(-0.2, abs=0.02)
    assert figures["thickness_error"] == pytest.approx(-0.05 * np.cos(np.radians(20)), abs=0.006)


def test_a_table_comes_back_in_the_report(tmp_path):
    along, up = np.meshgrid(np.linspace(-1, 1, 9), np.linspace(-1, 1, 5), indexing="ij")
    tables = {"concave": 12 * along - 6 * along**2, "convex": 8 * up + 3 * along * up}
    rows = [(flank, c + 1, r + 1, table[c, r]) for flank, table in tables.items() for c, r in np.ndindex(9, 5)]
    pair = measured_pinion(write(tmp_path / "t.csv", TABLE, rows), pinion={"thickness_error": "-30 um"})
    figures = pair.summary()["measured"]["pinion"]
    assert figures["thickness_error"] == pytest.approx(-0.03, abs=1e-4)
    assert pair.contact().backlash > 0.01
    for flank, table in tables.items():
        assert np.array(figures[flank]["deviations"]) == pytest.approx(table, abs=0.1)
    pair.export(tmp_path, "report")
    page = (tmp_path / "report.html").read_text("utf-8")
    card = re.search(r'id="pinion-concave">(.*?)</article>', page, re.DOTALL)[1]
    assert ">−18.0</text>" in card and ">+6.0</text>" in card and "<td>-18.0</td>" in card
    assert "thickness error -30.0 µm" in page
