"""Basic machine settings, out and in."""

import csv
import subprocess
from pathlib import Path

import numpy as np
import pytest
from existing_parts import FLANKS, flank_distance, grids_of, pair_of

import bevelcad
from bevelcad import DesignError
from bevelcad.cutting.part import Part
from bevelcad.cutting.slot import cut_slot
from bevelcad.design.catalogue import example_names
from bevelcad.sheet.basic_read import read_basic
from bevelcad.sheet.order import one_pass

# Table 4 of "Nonlinear Optimization Method for Transmission Error of Hypoid Gear Machined by the Duplex Helical
# Method", Mathematical Problems in Engineering 2020, doi 10.1155/2020/9626089. Teeth, hands, edge radii and the blank
# are not the paper's: they were inferred from the settings, or assumed.
PUBLISHED = Path(__file__).with_name("basic_settings_8x43.csv")
BLANK = (
    "teeth=8,43 module=6.861 offset=25.4 face_width=40 spiral_angle=45 pinion_hand=left pressure_angle=22.5 "
    "cutter_radius=114.3 process=face-milling method=completing taper=duplex formate=true ends=complementary "
    "backlash=0.127 pinion.addendum=8 gear.addendum=1.6 clearance=1.15 gear.addendum_angle=0.75 "
    "gear.dedendum_angle=3.34"
)
CURVED = [name for name in example_names() if name not in ("straight", "printed")]


@pytest.fixture(scope="module")
def published():
    return bevelcad.load(BLANK, settings=PUBLISHED)


def exported(pair, folder):
    (path,) = pair.export(folder, "basic")
    return path


def edited(tmp_path, *changes, source=PUBLISHED):
    text = source.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "edited.csv").write_text(text)
    return tmp_path / "edited.csv"


def without(path, setting):
    path.write_text("".join(line for line in path.read_text().splitlines(True) if f",{setting}," not in line))
    return path


def test_the_published_set_meshes(published):
    contact = published.contact()
    assert (contact.drive.transmission_error, contact.coast.transmission_error) == pytest.approx((50.3, 50.2), abs=0.3)
    assert (*contact.drive.position, *contact.coast.position) == pytest.approx((0.43, 0.53, 0.52, 0.51), abs=0.015)
    assert contact.backlash == pytest.approx(0.127, abs=0.001)
    figures = published.summary()
    assert [figures[name]["chordal_thickness"] for name in ("pinion", "gear")] == pytest.approx(
        [10.494, 4.887], abs=2e-3
    )
    assert not [notice for notice in published.warnings if notice.code.startswith("sheet-")]


def test_the_published_figures_come_out_again(published, tmp_path):
    written = settings_in(exported(published, tmp_path))
    for place, value in settings_in(PUBLISHED).items():
        assert written.get(place, 0) == pytest.approx(value, abs=1e-8), place


def settings_in(path):
    with path.open() as file:
        rows = [row for row in csv.DictReader(file) if row["flank"]]
    return {
        (row["member"], flank, row["setting"]): float(row["value"])
        for row in rows
        for flank in FLANKS
        if row["flank"] in (flank, "both")
    }


@pytest.mark.parametrize("hand", ["left", "right"])
@pytest.mark.parametrize("example", CURVED)
def test_sheet_to_basic_and_back_moves_no_flank(example, hand, tmp_path):
    pair = pair_of(example if hand == "left" else f"{example} pinion_hand=right")
    basic = read_basic(exported(pair, tmp_path), pair._gearset.cones)
    assert not basic.open_thickness and not basic.notices
    for member in pair._gearset.members:
        setups = getattr(basic, member.name)
        assert one_pass(*setups) == one_pass(*member.setups)
        again = Part(member.body.contour, cut_slot(setups, member.cones, member.body.contour))
        for wall, other in zip(member.part.slot, again.slot, strict=True):
            assert np.abs(other.fillet.points[:, 0] - wall.fillet.points[:, 0]).max() < 1e-4
            inner = wall.flank.section[:, 3:]
            assert np.abs(other.at(inner).points - wall.at(inner).points).max() < 1e-4


def turned(points, axis, angle):
    first, second = {"x": (1, 2), "z": (0, 1)}[axis]
    flat, points = (points[first] + 1j * points[second]) * np.exp(1j * angle), list(points)
    points[first], points[second] = flat.real, flat.imag
    return points


def swept(s, side, teeth, height, turn, roll):
    """The formulas of docs/basic-settings.md, for a left-hand member. They use nothing of bevelcad."""
    alpha, q, i, j, gamma, zero = np.radians(
        [s[name] for name in ("blade_angle", "cradle_angle", "tilt", "swivel", "machine_root_angle", "work_angle")]
    )
    across = height * np.tan(alpha)
    if rho := s["profile_radius"]:
        centre = s["profile_height"] * np.tan(alpha) + rho * np.cos(alpha), s["profile_height"] - rho * np.sin(alpha)
        across = centre[0] - np.sign(rho) * np.sqrt(rho**2 - (height - centre[1]) ** 2)
    c = turned([s["point_radius"] + side * across, s.get("blade_offset", 0), -height], "z", turn)
    x, y, z = turned(turned(turned(c, "z", -j), "x", -i), "z", j)
    x, y, z = turned([x + s["radial_setting"], y, z], "z", roll - q)
    y, z = y + s["blank_offset"], z - s["sliding_base"] - s.get("helical_motion", 0) * roll
    w = x * np.sin(gamma) - z * np.cos(gamma), y, x * np.cos(gamma) + z * np.sin(gamma) - s["machine_center_to_back"]
    modified = roll - s.get("modified_roll_2c", 0) * roll**2 / 2 - s.get("modified_roll_6d", 0) * roll**3 / 6
    phi = zero + s["ratio_of_roll"] * modified - turn * s.get("blade_groups", 0) / teeth
    return np.hypot(w[0], w[1]), w[2], np.arctan2(w[1], w[0]) - phi


def deepest(settings, side, teeth, radius, z):
    """The polar angle of the wall on one circle: the furthest that the edge crosses it, over the whole roll."""
    from scipy.optimize import fsolve, minimize_scalar

    def crossing(roll):
        turns = np.linspace(-np.pi, np.pi, 361)
        near = swept(settings, side, teeth, 3.0, turns, roll)
        start = turns[(np.hypot(near[0] - radius, near[1] - z) + 1e3 * (turns < 0)).argmin()]
        found = fsolve(
            lambda u: np.subtract(swept(settings, side, teeth, *u, roll)[:2], (radius, z)), (3, start), xtol=1e-11
        )
        return -side * swept(settings, side, teeth, *found, roll)[2]

    if not settings["ratio_of_roll"]:
        return -side * crossing(0.0)
    return -side * minimize_scalar(crossing, bounds=(-0.25, 0.25), options={"xatol": 1e-7}).fun


@pytest.mark.parametrize("words", ["iso-spiral", "iso-hypoid pinion_hand=right", "formate-crowned"])
def test_the_documented_formulas_cut_the_same_flanks(words, tmp_path):
    pair = pair_of(words)
    written = settings_in(exported(pair, tmp_path))

    def worst(name, **changes):
        blank, leads = getattr(pair, name).blank, []
        for flank, side, (points, _) in zip(FLANKS, (1, -1), grids_of(pair, name), strict=True):
            settings = {place[2]: value for place, value in written.items() if place[:2] == (name, flank)}
            settings |= {key: factor * settings[key] for key, factor in changes.items()}
            for x, y, z in points[[3, 4, 5], [3, 2, 1]]:
                angle = np.arctan2(y if blank.hand == "left" else -y, x)
                leads.append(deepest(settings, side, blank.teeth, np.hypot(x, y), z) - angle)
        turns = (np.array(leads) - leads[0]) * blank.teeth
        return np.abs(np.angle(np.exp(1j * turns))).max() / blank.teeth * blank.mean_radius

    assert worst("pinion") < 1e-4 and worst("gear") < 1e-4
    assert worst("pinion", ratio_of_roll=1.001) > 1e-3


def test_both_hands_have_the_same_figures(tmp_path):
    left, right = (
        settings_in(exported(pair_of(words), tmp_path / name))
        for name, words in (("l", "formate-crowned"), ("r", "formate-crowned pinion_hand=right"))
    )
    assert right == pytest.approx(left, abs=1e-6)


def test_inches_come_back(tmp_path):
    pair = bevelcad.load("formate-crowned", units="inch")
    path = exported(pair, tmp_path)
    assert ",in\n" in path.read_text() and ",mm" not in path.read_text()
    assert flank_distance(pair, bevelcad.load("formate-crowned", settings=path), "pinion") < 1e-4


def test_a_spreadsheets_save_and_a_formate_summarys_rows_read_the_same(published, tmp_path):
    across, up = 116.573 * np.cos(np.radians(60.465)), 116.573 * np.sin(np.radians(60.465))
    path = edited(
        tmp_path,
        ("gear,both,radial_setting,116.573", f"gear,both,Horizontal,{across:.9f}"),
        ("gear,both,cradle_angle,60.465,deg", f"gear,both,vertical,{up / 25.4:.11f},in"),
        ("ratio_of_roll", "Ratio of roll"),
    )
    header, *lines = path.read_text().replace(",", ";").replace(".", ",").splitlines()
    path.write_text("\r\n".join(["Axle 8/43", "", header.upper(), "# checked", *lines[::-1]]), "utf-16")
    again, cones = read_basic(path, published._gearset.cones), published._gearset.cones
    for name in ("pinion", "gear"):
        for setup, wanted in zip(getattr(again, name), getattr(read_basic(PUBLISHED, cones), name), strict=True):
            assert vars(setup) == pytest.approx(vars(wanted), abs=1e-8)


@pytest.mark.parametrize("words", ["iso-hypoid", "teeth=13,35 module=4"])
def test_flanks_that_nothing_places_get_the_designs_thickness(words, tmp_path):
    pair = pair_of(words)
    again = bevelcad.load(words, settings=without(exported(pair, tmp_path), "work_angle"))
    assert again.contact().backlash == pytest.approx(pair.design.backlash, abs=5e-4)
    assert max(flank_distance(pair, again, name) for name in ("pinion", "gear")) < 0.01
    assert any(notice.code == "sheet-assumed" and "work_angle" in notice.message for notice in again.warnings)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("pinion,both,helical_motion", "pinion,both,toprem", "Toprem"),
        ("pinion,both,helical_motion", "pinion,both,flankrem_angle", "Flankrem"),
        ("pinion,both,helical_motion", "pinion,both,modified_roll_24e", "beyond 6D"),
        ("pinion,both,helical_motion", "pinion,both,vertical_motion", "vertical motion"),
        ("pinion,both,helical_motion", "pinion,both,radial_motion", "radial motion"),
        ("pinion,both,helical_motion", "pinion,both,helical_motion_2", "higher order"),
        ("pinion,both,swivel", "pinion,both,swivle", "Did you mean swivel"),
        ("gear,both,tilt,0,deg", "gear,both,horizontal,50,mm", "both horizontal and radial_setting"),
        ("gear,both,tilt,0,deg", "gear,convex,swivel,0,deg", "repeats line"),
        ("pinion,both,edge_radius,1.2,mm\n", "", "lacks edge_radius"),
        ("pair,,format,1,\n", "", "lacks the row format"),
        ("format,1", "format,2", "format '2'"),
        ("teeth,43", "teeth,41", "the design's is 43"),
        ("hand,left", "hand,right", "the design's is left"),
        ("cradle_angle,60.465", "cradle_angle,-60.465", "other hand"),
        ("blade_angle,25", "blade_angle,-25", "positive on both blades"),
        ("5.326,", "5.326,mm", "cannot have the unit"),
        ("pinion,both,tilt", "pinion,,tilt", "cannot be for"),
    ],
)
def test_faults_are_refused_by_name(published, tmp_path, old, new, named):
    with pytest.raises(DesignError, match=named) as refusal:
        read_basic(edited(tmp_path, (old, new)), published._gearset.cones)
    assert refusal.value.key == "settings"


def test_rows_without_effect_and_rows_for_one_flank_warn(published, tmp_path):
    changes = (
        ("gear,both,helical_motion,0", "gear,both,helical_motion,1"),
        ("pinion,both,helical", "pinion,convex,helical"),
    )
    codes = {notice.code for notice in read_basic(edited(tmp_path, *changes), published._gearset.cones).notices}
    assert codes == {"sheet-row-ignored", "sheet-assumed"}


def test_straight_teeth_have_none(tmp_path):
    with pytest.raises(DesignError, match="Straight teeth"):
        pair_of("printed").export(tmp_path / "out", "basic")
    assert not (tmp_path / "out").exists()


def test_the_pdf_has_a_page_of_them(published, tmp_path, program):
    published.export(tmp_path, "sheet")
    text = subprocess.check_output([program("pdftotext"), "-layout", tmp_path / "settings.pdf", "-"], text=True)
    page = next(page for page in text.split("\f") if "Basic machine settings" in page)
    assert ["117.3850", "117.3850", "116.5730", "116.5730", "mm"] in [line.split()[2:] for line in page.splitlines()]
