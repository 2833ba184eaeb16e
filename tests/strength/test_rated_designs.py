"""Ratings of whole designs: the samples from their words, properties, keys and warnings."""

import math
import shlex

import numpy as np
import pytest
from rating import LIMITS, errors_of, force_vectors
from rating_samples import HYPOID, MASTA, SAMPLES, SPIRAL, ZK

import bevelcad
from bevelcad.design.read import parse_words, read_design
from bevelcad.design.write import design_to_toml
from bevelcad.synthesis.rating import rate

LOAD = "load.torque=20 load.speed=1000 material=case-hardened"


@pytest.fixture(scope="module")
def straight():
    return bevelcad.load(f"teeth=17,37 module=3.5 process=straight {LOAD}")


def rerated(pair, words):
    """The same teeth under other keys of the load and the materials."""
    keys = read_design("teeth=17,37 module=3.5 " + LOAD, parse_words(shlex.split(words))[1])
    return rate(keys, pair.rate().geometry, {})


def sample_pair(name):
    sample = SAMPLES[name]
    given = sample["inputs"] | sample.get("with_words", {})
    load = {
        "torque": given["T1"],
        "speed": given["n1"],
        "life_factor": 1,
        "application_factor": given["KA"],
        "mounting_factor": given.get("KHbeta_be") or given["KHbeta"] / 1.5,
        "oil_viscosity": 150,
    }
    pinion, gear = (
        {
            "edge_radius": given[f"rho_a0{index}"],
            "pitch_deviation": f"{given[f'fpt{index}']} um",
            "root_limit": 480,
            "elastic_modulus": given["E"],
        }
        for index in (1, 2)
    )
    return bevelcad.load(sample["words"], material="case-hardened", load=load, pinion=pinion, gear=gear)


@pytest.mark.parametrize("name", [SPIRAL, HYPOID, MASTA])
def test_samples_from_their_design_words(name):
    sample = SAMPLES[name]
    expected = sample["published"] | sample.get("computed", {}).get("drive", {}) | sample.get("with_words", {})
    side = sample_pair(name).rate().flanks[sample["inputs"]["flank"]]
    found = [side.contact_stress * (ZK if name == MASTA else 1), side.pinion.root_stress, side.gear.root_stress]
    assert found == pytest.approx([expected[symbol] for symbol in ("sigma_H", "sigma_F1", "sigma_F2")], rel=0.01)
    if name != MASTA:
        assert [side.gear.contact_safety, side.gear.root_safety] == pytest.approx(
            [expected["SH"], expected["SF2"]], 0.01
        )


def test_published_forces_from_design_words():
    sample = SAMPLES["forces_spiral_17x43"]
    rating = bevelcad.load(sample["words"], material="C45", load={"power": "7.5 kW", "speed": 1450}).rate()
    assert (rating.drive.pinion_rotation, rating.coast.pinion_rotation) == ("clockwise", "anticlockwise")
    for flank, side in rating.flanks.items():
        found = [side.pinion.axial_force, side.pinion.radial_force, side.gear.axial_force, side.gear.radial_force]
        assert found == pytest.approx(list(sample["published"][flank].values()), abs=0.1)


@pytest.mark.parametrize("words", ["offset=12 pinion_hand=right", "shaft_angle=70 offset=-6"])
def test_forces_lie_along_the_simulated_flanks_normals(words):
    pair = bevelcad.load(f"teeth=13,35 module=3 {words} {LOAD}")
    for flank, side in pair.rate().flanks.items():
        for name in ("pinion", "gear"):
            member, forces = getattr(pair, name), getattr(side, name)
            concave = (name == "pinion") == (flank == "drive")
            points, normals = (
                each.reshape(-1, 3) for each in member.flank("concave" if concave else "convex").grid(61, 61)
            )
            cones = getattr(pair._gearset.cones, name)
            section = np.column_stack([np.hypot(*points[:, :2].T), points[:, 2]])
            at = np.linalg.norm(section - cones.pitch.point(cones.mean_cone_distance), axis=1).argmin()
            outwards, push = np.append(points[at, :2], 0) / section[at, 0], -normals[at]
            # About +Z, a clockwise pinion is held back by a positive moment, and drives its gear with one.
            sense = 1 if side.pinion_rotation == "clockwise" else -1
            found = np.array([sense * forces.tangential_force, forces.axial_force, forces.radial_force])
            expected = [np.cross(outwards, push)[2], push[2], -push @ outwards]
            assert found / side.factors["Fn"] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_properties_over_a_slice_of_the_sweep(seed):
    errors = errors_of(seed)
    assert [name for name, limit in LIMITS.items() if not errors[name] <= limit] == []


def test_forces_of_the_wrong_flank_do_not_cancel():
    pair = bevelcad.load(f"teeth=13,35 module=3 offset=12 {LOAD}")
    rating = pair.rate()
    pinion, gear = force_vectors(pair._gearset, rating.drive)[0], force_vectors(pair._gearset, rating.coast)[1]
    assert np.linalg.norm(pinion + gear) > 0.5 * np.linalg.norm(gear)
    assert any("Scuffing is not covered" in note for note in rating.notes)


def test_the_verdict_turns_at_the_greatest_torque(straight):
    most = straight.rate().max_torque
    below, above = (rerated(straight, f"load.torque={most * scale!r}") for scale in (1, 1.0001))
    assert (below.holds, below.warnings) == (True, ())
    assert not above.holds
    assert [notice.code for notice in above.warnings] == ["low-contact-safety"]
    assert "does not hold" in above.verdict
    assert "0.99 against the usual 1.0" in above.verdict


def test_only_the_named_flank_must_hold():
    pair = bevelcad.load(f"teeth=13,35 module=3 offset=12 {LOAD}")
    drive, coast = (side.max_torque for side in pair.rate().flanks.values())
    stronger, weaker = ("drive", "coast") if drive > coast else ("coast", "drive")
    between = f"load.torque={(drive + coast) / 2}"
    holds = [rerated(pair, f"{between} load.flank={flank}").holds for flank in (stronger, weaker, "both")]
    assert holds == [True, False, False]


def test_a_plastic_is_indicative_and_takes_no_load_factors(straight):
    rating = rerated(straight, "load.torque=2 gear.material=POM load.temperature=20 load.hours=36.275 load.speed=1000")
    assert rating.verdict.startswith("Indicative only")
    factors = rating.drive.factors
    assert factors["sigma_H"] == pytest.approx(factors["sigma_H0"] * math.sqrt(1.25))
    assert [factors["sigma_FP2"], factors["sigma_HP2"]] == pytest.approx([100, 90], rel=0.01)  # at a million cycles
    assert [check.minimum for check in rating.drive.checks] == [1.0, 1.5, 1.4, 2.0]
    printed = rerated(straight, "material=PLA")
    assert printed.drive.gear.contact_safety is None
    assert any("flanks are not rated" in note for note in printed.notes)


def test_a_hard_smooth_pinion_hardens_a_soft_gear(straight):
    factors = rerated(straight, "gear.material=normalised gear.hardness=164 pinion.flank_roughness=4um").drive.factors
    assert (factors["ZW1"], factors["ZW2"]) == pytest.approx((1, 1.18))


def test_what_is_given_is_not_listed_as_assumed(straight):
    assert straight.rate().assumed["load.application_factor"] == 1.25
    assert "load.application_factor" not in rerated(straight, "load.application_factor=1").assumed
    stated = " ".join(f"{key}={value!r}" for key, value in straight.rate().assumed.items())
    assert rerated(straight, stated).max_torque == pytest.approx(straight.rate().max_torque)


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        ("teeth=20,60 module=2", "rating-range", "mean normal modules wide"),
        ("teeth=20,30 module=2 spiral_angle=48", "rating-range", "Above 45°"),
        ("teeth=20,30 module=2 process=straight pressure_angle=32", "rating-range", "Above 30°"),
        ("teeth=20,30 module=2 process=straight pinion.bore=22", "rating-range", "rim"),
        ("teeth=20,30 module=2 process=straight edge_radius=0.02", "low-root-safety", "root breakage"),
    ],
)
def test_warnings_outside_the_range(words, code, said):
    pair = bevelcad.load(words, **parse_words(LOAD.split())[1] | parse_words(words.split())[1])
    assert any(notice.code == code and said in notice.message for notice in pair.warnings), pair.warnings


def test_resonance_is_warned_of(straight):
    resonant = straight.rate().drive.factors["nE1"]
    ratings = [rerated(straight, f"load.speed={share * resonant}") for share in (0.7, 1, 1.3)]
    assert ["resonance" in [notice.code for notice in each.warnings] for each in ratings] == [False, True, False]


def test_a_crown_gear_is_rated_as_a_rack():
    rating = bevelcad.load(f"teeth=20,40 module=3 shaft_angle=120 process=straight {LOAD}").rate()
    assert rating.drive.factors["zv2"] > 1e5
    assert 0 < rating.drive.gear.root_stress < 2 * rating.drive.pinion.root_stress


def test_a_load_that_cannot_be_rated_still_builds():
    pair = bevelcad.load("teeth=17,37 module=3 process=straight load.torque=20 load.speed=900 gear.material=bronze")
    assert [notice.code for notice in pair.warnings] == ["not-rated"]
    assert "rating" not in pair.summary()
    with pytest.raises(bevelcad.DesignError, match=r"^material: .*case-hardened"):
        pair.rate()


def test_a_members_label_is_not_rated_as_the_pairs_material(straight):
    with pytest.raises(bevelcad.DesignError, match=r"^gear\.material: .*'bronze'"):
        rerated(straight, "gear.material=bronze")


@pytest.mark.parametrize(
    ("words", "key"),
    [
        *(
            (f"load.{key}={value}", f"load.{key}")
            for key in ("torque", "power", "speed")
            for value in (-5, 0, "nan", "inf")
        ),
        ("load.torque=5kW", "load.torque"),
        ("load.torque=5 load.power=5", "load.power"),
        ("load.hours=5 load.life_factor=1", "load.life_factor"),
        ("units=inch load.torque=100", "load.torque"),
        ("load.speed=default", "load.speed"),
        ("load.torque=default", "load.torque"),
        ("material=POM load.temperature=125", "load.temperature"),
        ("material=PLA load.temperature=70", "load.temperature"),
        ("gear.flank_roughness=8", "gear.flank_roughness"),
    ],
)
def test_bad_loads_are_refused_by_name(straight, words, key):
    with pytest.raises(bevelcad.DesignError) as refusal:
        rerated(straight, words)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        *(
            ("torque", text, 135.5818)
            for text in ("100 lbf ft", "100ft-lbs", "1200 in·lb", "135.5818 N·m", "135.5818Nm")
        ),
        ("torque", "10 kg.cm", 0.980665),
        ("power", "10 HP", 7.457),
        ("speed", "100 rad/s", 954.93),
    ],
)
def test_units_are_read_and_written_back(key, text, value, tmp_path):
    request = read_design(None, {"teeth": (13, 35), "module": 3, "units": "inch", "load": {key: text}})
    assert getattr(request.load, key) == pytest.approx(value, rel=1e-5)
    (tmp_path / "saved.toml").write_text(design_to_toml(request), encoding="utf-8")
    assert read_design(tmp_path / "saved.toml").load == request.load
