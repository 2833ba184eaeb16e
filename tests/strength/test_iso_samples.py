"""The rating from each sample's own inputs, against its published figures."""

import math

import pytest
from rating_samples import HYPOID, MASTA, SAMPLES, SPIRAL, ZK, inputs_of, rated

from bevelcad.strength.forces import normal_force, tooth_forces
from bevelcad.strength.geometry import Cut, Geometry, Tooth

FORCES = {"Ft": "tangential_force", "Fax": "axial_force", "Frad": "radial_force"}


def figures_of(rating):
    figures = dict(rating.factors, eta=rating.efficiency)
    for index, member in enumerate((rating.pinion, rating.gear), 1):
        figures |= {f"{symbol}{index}": getattr(member, name) for symbol, name in FORCES.items()}
    return figures


def misses(figures, expected):
    """Those that are over 0.2 % out, or 0.1 N for a force. A symbol without a member stands for both."""
    found = {}
    for symbol, value in expected.items():
        for key in [symbol] if symbol in figures else [f"{symbol}1", f"{symbol}2"]:
            # E is a small difference of inputs that were rounded to three decimals, and arel has three itself.
            allowed = 0.1 if key[:-1] in FORCES else 0.0015 if key in ("E1", "arel") else 0.002 * abs(value)
            if not abs(figures[key] - value) <= allowed:
                found[key] = figures[key], value
    return found


@pytest.mark.parametrize("name", [SPIRAL, HYPOID])
def test_iso_samples(name):
    published = {symbol: value for symbol, value in SAMPLES[name]["published"].items() if symbol != "zeta_m"}
    assert not misses(figures_of(rated(inputs_of(name))), published)


def test_the_comparison_sees_a_wrong_edge_radius():
    wrong = misses(figures_of(rated(inputs_of(SPIRAL, rho_a02=1.18))), SAMPLES[SPIRAL]["published"])
    assert {"sigma_F2", "SF2"} <= set(wrong)


def test_masta_figures_of_the_2014_edition():
    figures = figures_of(rated(inputs_of(MASTA)))
    figures |= {"ZK": ZK, "sigma_H0": ZK * figures["sigma_H0"], "sigma_H": ZK * figures["sigma_H"]}
    for symbol, speed in (("Kv_resonance", 1), ("Kv_supercritical", 2)):
        figures[symbol] = rated(inputs_of(MASTA, n1=speed * figures["nE1"])).factors["Kv"]
    published = SAMPLES[MASTA]["published"]
    assert {symbol: figures[symbol] for symbol in published} == pytest.approx(published, rel=1e-5)
    assert not misses(figures, SAMPLES[MASTA]["same_repository"]["forces"])


@pytest.mark.parametrize(
    ("branch", "change"),
    {
        "drive": {},
        "coast": {"flank": "coast"},
        "formate": {"formate": True},
        "hobbed": {"z0": 7},
        "narrow": {"b2": 11},
    }.items(),
)
def test_other_branches_agree_with_a_separate_program(branch, change):
    assert not misses(figures_of(rated(inputs_of(HYPOID, **change))), SAMPLES[HYPOID]["computed"][branch])


def bevel_pair(given, diameter):
    angle, spiral = math.atan(given["z1"] / given["z2"]), math.radians(given["beta1"])
    cut = Cut(1, (1, 1))
    pinion = Tooth(given["z1"], diameter, angle, spiral, 1, 1, cut)
    gear = Tooth(given["z2"], diameter * given["z2"] / given["z1"], math.pi / 2 - angle, spiral, 1, 1, cut)
    return Geometry(pinion, gear, 1, 1, math.pi / 2, 0, math.radians(given["alpha_n"]), 0, None, 0)


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_published_forces_of_a_spiral_pair(flank):
    given, published = (SAMPLES["forces_spiral_17x43"][table] for table in ("inputs", "published"))
    geometry = bevel_pair(given, given["dm1"])
    pinion, gear = tooth_forces(geometry, flank, given["T1"])
    found = {"Fax1": pinion.axial, "Frad1": pinion.radial, "Fax2": gear.axial, "Frad2": gear.radial}
    assert found == pytest.approx(published[flank], abs=0.1)
    assert [pinion.tangential, gear.tangential] == pytest.approx([published["Ft"]] * 2, abs=0.1)
    assert normal_force(geometry, flank, given["T1"]) == pytest.approx(published["Fn"], abs=0.1)


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_published_forces_of_a_straight_pair(flank):
    given, published = (SAMPLES["forces_straight_14x63"][table] for table in ("inputs", "published"))
    diameter = given["module"] * given["z1"] - given["b2"] * math.sin(math.atan(given["z1"] / given["z2"]))
    pinion = tooth_forces(bevel_pair(given, diameter), flank, given["T1"])[0]
    expected = [published[symbol] for symbol in ("Ft", "Fax1", "Frad1")]
    assert [pinion.tangential, pinion.axial, pinion.radial] == pytest.approx(expected, abs=0.1)
