"""Pitch, face and root cones against published sheets, and against their own geometry in space."""

import math
import re

import numpy as np
import pytest
from blank_designs import STADTFELD, bodies_of, cones_of, design, pitch_of, rough_gear_size, sweep
from scipy.optimize import minimize, minimize_scalar

from bevelcad.blank.placement import pinion_frame
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError

deg = math.degrees


def figures(keys):
    """A pair's cones under ISO 23509's symbols."""
    cones, found = cones_of(keys), {}
    for n, member, body in zip("12", (cones.pinion, cones.gear), bodies_of(keys, ends="complementary"), strict=True):
        inner = body.contour.named("face").start
        found |= {
            f"delta{n}": deg(member.pitch.angle),
            f"delta_a{n}": deg(member.face.angle),
            f"delta_f{n}": deg(member.root.angle),
            f"beta_m{n}": deg(member.spiral_angle),
            f"tz{n}": member.pitch.apex,
            f"tzF{n}": member.face.apex,
            f"tzR{n}": member.root.apex,
            f"dm{n}": 2 * member.mean_radius,
            f"Rm{n}": member.mean_cone_distance,
            f"Re{n}": member.heel_distance,
            f"Ri{n}": member.toe_distance,
            f"b{n}": member.face_width,
            f"ham{n}": member.addendum,
            f"hfm{n}": member.dedendum,
            f"dae{n}": body.outside_diameter,
            f"txo{n}": body.crown_to_crossing,
            f"dai{n}": 2 * inner[0],
            f"txi{n}": inner[1],
        }
    return found | {
        "zeta_mp": deg(cones.offset_angle),
        "m_mn": cones.mean_normal_module,
        "alpha_lim": deg(cones.limit_pressure_angle),
        "alpha_nD": deg(cones.drive_pressure_angle),
        "alpha_nC": deg(cones.coast_pressure_angle),
    }


def assert_sheet(keys, sheet, tolerance):
    words = sheet.split()
    published, found = dict(zip(words[::2], map(float, words[1::2]), strict=True)), figures(keys)
    assert {symbol: found[symbol] for symbol in published} == pytest.approx(published, abs=tolerance)


@pytest.mark.parametrize(
    ("name", "inner", "outer", "angle", "face_apex", "root_apex"),
    [("gear", 69.56, 99.56, 69.62, -4.27, 5.12), ("pinion", 58.42, 88.42, 20.38, -11.49, 13.78)],
)
def test_stadtfeld_blank_tables(name, inner, outer, angle, face_apex, root_apex):
    """His tables 1 and 2. He carries a rounded module on, and counts an apex as z."""
    member = getattr(cones_of(STADTFELD), name)
    assert [deg(cone.angle) for cone in (member.pitch, member.face, member.root)] == pytest.approx(
        [angle] * 3, abs=0.01
    )
    ends = member.root.locate(member.pitch.point(np.array([member.toe_distance, member.heel_distance])))[0]
    assert [*ends, -member.face.apex, -member.root.apex] == pytest.approx(
        [inner, outer, face_apex, root_apex], abs=0.05
    )
    assert (member.pitch.apex, member.addendum + member.dedendum) == pytest.approx((0, 8.80), abs=0.02)


def test_stadtfeld_outside_diameter():
    assert bodies_of(STADTFELD, ends="complementary")[1].outside_diameter == pytest.approx(192.78, abs=0.05)


# The 7/38 pair of an unsigned article on hypoid pitch cones. Its printed cones are those of a spiral angle of
# 32.880811°, not of the 45° that it states; the 45° row was recomputed from its equations by a separate program.
ARTICLE = {
    "teeth": (7, 38),
    "offset": 35,
    "face_width": 45,
    "clearance": 2.021,
    "pinion": {"addendum": 11.434399, "face_width": 50},
    "gear": {
        "mean_radius": 165.5893,
        "pitch_angle": 77.3591667,
        "addendum": 1.708531,
        "addendum_angle": 0.6636146,
        "dedendum_angle": 4.4413744,
    },
}


@pytest.mark.parametrize(
    ("spiral", "sheet"),
    [
        (
            45,
            (
                "zeta_mp 11.90607 delta1 12.37736 dm1 72.2802 delta_a1 16.7336 delta_f1 11.7267 tzF2 0.7714 "
                "tzR2 0.7482 "
                "tzF1 -2.430 tzR1 -6.437 txo2 39.106"
            ),
        ),
        (
            32.880811,
            (
                "zeta_mp 11.94065 delta1 12.37583 dm1 67.8462 delta_a1 16.7309 delta_f1 11.7253 tzF2 2.9864 "
                "tzR2 2.9632 "
                "tzF1 -9.758 tzR1 -17.080 txo2 36.891"
            ),
        ),
    ],
)
def test_hypoid_article(spiral, sheet):
    assert_sheet(ARTICLE | {"spiral_angle": spiral}, sheet, 0.001)


# The samples of ISO 23509:2016 Annex F, as transcribed in github.com/afuentesaz/AGMAStandards.
ISO_SPIRAL = {
    "teeth": (14, 39),
    "gear_pitch_diameter": 176.893,
    "face_width": 25.4,
    "cutter_radius": 114.3,
    "profile_shift": 1 - 2 * 0.24737,
    "clearance_factor": 0.25,
    "taper": "duplex",
}
ISO_HYPOID = {
    "teeth": (13, 42),
    "gear_pitch_diameter": 170,
    "offset": 15,
    "face_width": 30,
    "spiral_angle": 50,
    "cutter_radius": 63.5,
    "profile_shift": 1 - 2 * 0.35,
    "clearance_factor": 0.25,
    "gear": {"addendum_angle": 1, "dedendum_angle": 4},
}


def test_iso_method_0_with_the_duplex_taper_computed():
    sheet = """delta1 19.747 delta2 70.253 Rm1 81.273 dm1 54.918 dm2 152.987 m_mn 3.213 Re2 93.973 Ri2 68.573
        ham2 1.591 hfm2 5.639 ham1 4.836 hfm1 2.394 delta_a2 72.387 delta_f2 63.76 delta_a1 26.24 delta_f1 17.613
        tzF2 -1.508 tzR2 3.999 tzF1 -9.931 tzR1 2.094 b1 25.4 dae1 75.324 dae2 178.288 dai1 52.719 dai2 129.835
        txo1 86.324 txo2 29.808 txi1 63.395 txi2 22.117"""
    assert_sheet(ISO_SPIRAL, sheet, 0.02)


def test_iso_method_1():
    sheet = """Rm1 73.519 Rm2 76.337 beta_m2 38.609 dm1 53.383 dm2 141.877 zeta_mp 11.39 m_mn 2.64 alpha_lim -2.253
        alpha_nD 17.747 alpha_nC 22.253 Re2 91.468 Ri2 61.468 tz1 -1.225 tz2 1.576 ham2 1.848 hfm2 4.092 ham1 3.432
        hfm1 2.508 delta_a2 69.323 delta_f2 64.324 delta_a1 25.232 delta_f1 20.303 b1 31.91 Re1 89.608 Ri1 57.697
        dae1 73.528 dae2 171.56 dai1 46.258 dai2 115.416 txo1 83.07 txo2 30.247 txi1 54.135 txi2 19.653"""
    assert_sheet(ISO_HYPOID, sheet, 0.02)
    assert not pitch_of(design(ISO_HYPOID)).warnings


def test_iso_method_3_from_its_gear_cone():
    keys = {"teeth": (12, 49), "offset": 40, "face_width": 60, "spiral_angle": 42.922, "profile_shift": 0.2}
    keys |= {"clearance_factor": 0.25, "gear": {"mean_radius": 343.151 / 2, "pitch_angle": 71.36}}
    sheet = """delta1 18.2 delta_a1 18.2 delta_f1 18.2 beta_m2 30 zeta_mp 12.922 dm1 99.38 Rm1 159.1 Rm2 181.074
        m_mn 6.065 alpha_lim -1.731 tz1 -16.53 tz2 8.315 ham1 7.278 hfm2 8.794 dae2 403.102 txo2 54.552"""
    assert_sheet(keys, sheet, 0.02)


def test_standard_taper_runs_the_roots_to_the_apex_and_the_tilted_root_line_is_capped():
    standard = cones_of(STADTFELD, taper="standard", profile_shift=0.3)
    assert (standard.pinion.root.apex, standard.gear.root.apex) == pytest.approx((0, 0), abs=0.02)

    def total(taper, spiral):
        gear = cones_of(STADTFELD, taper=taper, spiral_angle=spiral).gear
        return gear.face.angle - gear.root.angle

    assert total("tilted-root-line", 0) == pytest.approx(1.3 * total("standard", 0))
    assert total("tilted-root-line", 0) < total("duplex", 0)
    assert total("tilted-root-line", 35) == pytest.approx(total("duplex", 35))


def in_gear_section(cones, section, turn):
    """Where a (radius, z) point of a left-hand pinion, turned about its axis, lies in the gear's section."""
    rotation, origin = pinion_frame(cones.shaft_angle, cones.offset)
    point = rotation @ [section[0] * math.cos(turn), section[0] * math.sin(turn), section[1]] + origin
    return np.array([math.hypot(point[0], point[1]), point[2]]), point


def closest_turn(cones, section, cone):
    def gap(turn):
        return float(cone.locate(in_gear_section(cones, section, turn)[0])[1])

    return minimize_scalar(gap, bounds=(math.pi - 1.5, math.pi + 1.5), method="bounded", options={"xatol": 1e-10})


SPATIAL = [
    {"teeth": (11, 37), "module": 4, "shaft_angle": angle, "offset": offset, "spiral_angle": 42, "taper": taper}
    for angle, offset, taper in [
        (90, 20, "standard"),
        (90, -20, "duplex"),
        (40, 15, "standard"),
        (60, -15, "uniform"),
        (105, 25, "duplex"),
        (105, 0, "standard"),
    ]
]


@pytest.mark.parametrize("keys", SPATIAL)
def test_pitch_cones_touch_at_the_mean_point_and_roll_along_the_tooth(keys):
    cones = cones_of(keys)
    pinion, gear = cones.pinion, cones.gear
    section = pinion.pitch.point(pinion.mean_cone_distance)
    closest = closest_turn(cones, section, gear.pitch)
    seen, point = in_gear_section(cones, section, closest.x)
    assert seen == pytest.approx(gear.pitch.point(gear.mean_cone_distance), abs=1e-5)

    rotation, origin = pinion_frame(cones.shaft_angle, cones.offset)
    lines = point - (origin - pinion.pitch.apex * rotation[:, 2]), point + np.array([0, 0, gear.pitch.apex])
    between = np.linalg.norm(np.cross(*lines)) / np.prod(np.linalg.norm(lines, axis=1))
    assert between == pytest.approx(abs(math.sin(pinion.spiral_angle - gear.spiral_angle)), abs=1e-6)
    for member in (pinion, gear):
        normal_module = 2 * member.mean_radius * math.cos(member.spiral_angle) / member.teeth
        assert normal_module == pytest.approx(cones.mean_normal_module)
    assert (pinion.hand, gear.hand) == (-1, 1)


@pytest.mark.parametrize("keys", SPATIAL)
def test_face_and_root_cones_stand_the_clearance_apart(keys):
    cones = cones_of(keys)
    pinion = cones.pinion
    for own, mate in ((pinion.face, cones.gear.root), (pinion.root, cones.gear.face)):
        start = float(own.locate(pinion.pitch.point(pinion.mean_cone_distance))[0])
        least = minimize(
            lambda d, own=own, mate=mate: closest_turn(cones, own.point(d[0]), mate).fun, [start], tol=1e-9
        )
        assert least.fun == pytest.approx(cones.clearance, abs=1e-6)
        if cones.offset:
            assert abs(least.x[0] - start) < pinion.face_width / 4


def test_method_1_for_hobbing_meets_the_curvature_of_a_traced_epicycloid():
    keys = ISO_HYPOID | {"blade_groups": 7}
    cones, cutter = cones_of(keys), 63.5
    pinion, gear = cones.pinion, cones.gear
    lead = math.asin(cones.mean_normal_module * 7 / (2 * cutter))
    arm = cutter * np.exp(1j * (math.pi / 2 - gear.spiral_angle + lead) * -1)
    turns = np.array([-1e-3, 0, 1e-3])
    cradle = turns * 7 / (gear.teeth / math.sin(gear.pitch.angle))
    a, b, c = (gear.mean_cone_distance - arm + arm * np.exp(1j * turns)) * np.exp(1j * cradle)
    assert abs(np.angle(c - a)) == pytest.approx(gear.spiral_angle, abs=1e-5)
    traced = abs(a - b) * abs(b - c) * abs(c - a) / (2 * abs(((b - a).conjugate() * (c - a)).imag))

    # ISO 23509's limit radius of curvature, as it is usually written.
    (r1, t1, b1), (r2, t2, b2) = (
        (m.mean_cone_distance, math.tan(m.pitch.angle), m.spiral_angle) for m in (pinion, gear)
    )
    limit = cones.limit_pressure_angle
    bracket = 1 / (r1 * math.cos(b1)) - 1 / (r2 * math.cos(b2))
    bracket -= math.tan(limit) * (math.tan(b1) / (r1 * t1) + math.tan(b2) / (r2 * t2))
    assert traced == pytest.approx((math.tan(b1) - math.tan(b2)) / math.cos(limit) / bracket, rel=1e-4)


@pytest.mark.parametrize("offset", [1e-9, -1e-9, 1e-4])
@pytest.mark.parametrize(("teeth", "shaft_angle"), [((13, 35), 90), ((20, 40), 120), ((9, 50), 45)])
def test_a_tiny_offset_gives_the_bevel_cones(teeth, shaft_angle, offset):
    keys = {"teeth": teeth, "shaft_angle": shaft_angle, "face_width": 20, "taper": "standard"}
    keys["gear"] = {"mean_radius": 80}
    assert figures(keys | {"offset": offset}) == pytest.approx(figures(keys), abs=1e-6 + 30 * abs(offset))
    assert not pitch_of(design(keys, offset=offset)).warnings


def test_a_crown_gear_takes_an_offset():
    keys = {"teeth": (20, 40), "module": 3, "shaft_angle": 120, "offset": 10, "gear": {"pitch_angle": 90}}
    cones = cones_of(keys)
    assert deg(cones.pinion.pitch.angle) == pytest.approx(30)
    section = cones.pinion.pitch.point(cones.pinion.mean_cone_distance)
    assert closest_turn(cones, section, cones.gear.pitch).fun == pytest.approx(0, abs=1e-9)


def test_an_internal_root_of_method_1_gives_a_crown_gear_and_a_warning():
    pitch = pitch_of(design(teeth=(20, 40), module=3, shaft_angle=120, offset=-8))
    assert deg(pitch.gear.angle) == pytest.approx(90)
    assert [notice.code for notice in pitch.warnings] == ["pitch-angle-adjusted"]


def test_method_1_finds_its_root_for_nearly_every_hypoid():
    hypoids, roots, built = [keys for keys in sweep(500) if keys["offset"]], 0, 0
    for keys in hypoids:
        try:
            pitch = pitch_of(design(keys))
        except DesignError:
            continue
        built, roots = built + 1, roots + (not pitch.warnings)
        assert pitch.mean.gear_spiral >= 0
    assert built > 0.98 * len(hypoids) > 150
    assert roots > 0.93 * len(hypoids)


@pytest.mark.parametrize("base", [ISO_HYPOID, ARTICLE | {"spiral_angle": 20}])
@pytest.mark.parametrize("offset", [150, -300])
def test_an_impossible_offset_names_the_range_that_works(base, offset):
    with pytest.raises(DesignError) as refusal:
        pitch_of(design(base, offset=offset))
    assert refusal.value.key == "offset"
    for end in map(float, re.search(r"from (\S+) to (\S+) mm", refusal.value.remedy).groups()):
        assert pitch_of(design(base, offset=end)).mean.sound
        with pytest.raises(DesignError):
            pitch_of(design(base, offset=1.05 * end))


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"shaft_angle": 130}, "shaft_angle", "internal gear"),
        ({"offset": 5, "gear": {"pitch_angle": 95}}, "gear.pitch_angle", "internal gear"),
        ({"gear": {"pitch_angle": 60}}, "gear.pitch_angle", "69.624°"),
        ({"face_width": 102}, "face_width", "wider than the cone"),
        ({"pinion": {"face_width": 180}}, "pinion.face_width", "wider than its cone"),
        ({"gear": {"dedendum_angle": 29}}, "gear.dedendum_angle", "no depth"),
        ({"offset": 20, "spiral_angle": 50, "gear": {"pitch_angle": 30}}, "pressure_angle", "limit pressure"),
    ],
)
def test_refusals(keys, key, words):
    with pytest.raises(DesignError, match=words) as refusal:
        cones_of(STADTFELD, **{"pressure_angle": 10} | keys)
    assert refusal.value.key == key


@pytest.mark.parametrize("size", [{"module": 5.08}, {"diametral_pitch": 5}, {"gear_pitch_diameter": 177.8}])
def test_every_size_gives_the_same_gear(size):
    assert rough_gear_size(Request(teeth=(13, 35), **size)) == pytest.approx((177.8, math.atan(35 / 13)))


@pytest.mark.parametrize("teeth", [(13, 35), (40, 90)])
def test_a_mean_radius_gives_the_size_that_its_default_face_width_implies(teeth):
    keys = {"teeth": teeth, "gear": {"mean_radius": 80}}
    gear = cones_of(keys).gear
    assert rough_gear_size(Request(**keys))[0] == pytest.approx(2 * gear.heel_distance * math.sin(gear.pitch.angle))


def test_a_pinions_face_cone_may_open_beyond_a_right_angle():
    cones = cones_of(teeth=(12, 12), module=3, shaft_angle=170, taper="standard")
    assert deg(cones.pinion.face.angle) > 90
    assert cones.pinion.face.angle + cones.gear.root.angle == pytest.approx(cones.shaft_angle)


def test_the_pinions_face_cone_keeps_its_addendum_over_the_sweep():
    for keys in sweep(600, seed=9):
        try:
            cones = cones_of(keys)
        except DesignError as refusal:
            assert refusal.key == "offset"
            continue
        tip = cones.pinion.pitch.point(cones.pinion.mean_cone_distance, cones.pinion.addendum)
        assert abs(cones.pinion.face.locate(tip)[1]) < 0.06 * cones.mean_normal_module
