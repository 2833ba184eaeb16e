"""Names, limits and life curves."""

import pytest

from bevelcad import DesignError
from bevelcad.strength.life import contact_life_factor, root_life_factor
from bevelcad.strength.materials import (
    MATERIALS,
    STEEL,
    Family,
    Stated,
    elasticity_of,
    material_of,
    named,
    taken_for_steel,
)


def stated(text, **figures):
    return Stated("gear", "gear.material", text, **figures)


@pytest.mark.parametrize(
    ("text", "contact", "root"),
    [
        ("Case Hardened steel", 1500, 425),
        ("18CrNiMo7-6", 1500, 425),
        ("AISI 8620, carburized", 1500, 425),
        ("induction-hardened", 1180, 366),
        ("31CrMoV9", 1250, 420),
        ("nitrided", 998, 363),
        ("42CrMo4 nitrided", 998, 363),
        ("42crmo4", 767, 315),
        ("C45", 545, 211),
        ("through-hardened", 545, 211),
        ("mild steel", 340, 137),
        ("ductile iron", 526, 196),
        ("gray iron", 339, 59),
    ],
)
def test_typical_limits_of_iso_6336_5(text, contact, root):
    assert material_of(stated(text)).limits(20, 1e7) == pytest.approx((contact, root), abs=0.6)


@pytest.mark.parametrize(("name", "early", "late"), [("POM", 100, 70), ("PA66", 99, 61), ("PLA", 4.9, 2.1)])
def test_root_strength_of_plastics(name, early, late):
    strengths = [2 * MATERIALS[name].limits(20, cycles)[1] for cycles in (1e6, 1e8)]
    assert strengths == pytest.approx([early, late], rel=0.01)


def test_flank_strength_of_plastics():
    assert MATERIALS["POM"].limits(20, 1e6)[0] == pytest.approx(90, abs=0.5)
    assert MATERIALS["PLA"].limits(20, 1e6)[0] is None
    assert MATERIALS["PA66"].limits(-20, 10) == MATERIALS["PA66"].limits(0, 1e5)


def test_every_name_and_description_leads_back_to_its_material():
    assert all(named(name) is named(material.description) is material for name, material in MATERIALS.items())


@pytest.mark.parametrize(
    "text",
    [None, "steel", "bronze", "C45 nitrided", "16MnCr5 soft", "not case-hardened", "41400", "PA66 GF30", "nylon"],
)
def test_no_material_is_guessed(text):
    with pytest.raises(DesignError, match=r"case-hardened, .*POM.*gear\.root_limit") as refusal:
        material_of(stated(text, contact_limit=900))
    assert refusal.value.key == "gear.material"


def test_limits_follow_the_hardness_within_its_range():
    assert material_of(stated("42CrMo4", hardness=250)).limits(20, 1e7) == pytest.approx((701.25, 293.25))
    for text, hardness in (("42CrMo4", 400), ("case-hardened", 60), ("POM", 100)):
        with pytest.raises(DesignError, match=r"^gear\.hardness"):
            material_of(stated(text, hardness=hardness))


def test_stated_figures_win():
    material = material_of(stated("16MnCr5", root_limit=500, elastic_modulus=210_000))
    assert (*material.limits(20, 1e7), material.elasticity.elastic_modulus) == (1500, 500, 210_000)
    assert material_of(stated("PETG", contact_limit=30, root_limit=5, elastic_modulus=2000)).plastic


def test_steel_stands_in_for_a_label_but_not_for_a_plastic():
    assert elasticity_of(stated("to drawing 17")) == elasticity_of(stated(None)) == STEEL
    with pytest.raises(DesignError, match=r"^gear\.elastic_modulus"):
        material_of(stated("PETG", contact_limit=30, root_limit=5))


def test_only_a_label_that_may_be_no_steel_is_in_doubt():
    assert all(taken_for_steel(stated(text)) for text in ("brass", "6061-T6", "acetal copolymer"))
    assert not any(taken_for_steel(stated(text)) for text in (None, "C45", "POM", "Stainless Steel 303"))
    assert not taken_for_steel(stated("brass", elastic_modulus=100_000))


@pytest.mark.parametrize("text", ["POM", "nylon"])
def test_a_plastics_modulus_in_bare_psi_is_refused(text):
    with pytest.raises(DesignError, match=r'^gear\.elastic_modulus.*"400000 psi"'):
        elasticity_of(stated(text, elastic_modulus=400_000))
    assert elasticity_of(stated("printed 316L", elastic_modulus=190_000)).elastic_modulus == 190_000


@pytest.mark.parametrize(
    ("factor", "family", "points"),
    [
        (contact_life_factor, Family.SURFACE_HARDENED, {1: 1.6, 1e5: 1.6, 5e7: 1, 1e10: 0.85, 1e12: 0.85}),
        (contact_life_factor, Family.NITRIDED, {1e5: 1.3, 2e6: 1, (1e5 * 2e6) ** 0.5: 1.3**0.5}),
        (root_life_factor, Family.SURFACE_HARDENED, {1e3: 2.5, 3e6: 1, 1e10: 0.85}),
        (root_life_factor, Family.PLAIN, {1e4: 2.5, 3e6: 1}),
        (root_life_factor, Family.GREY_IRON, {1e3: 1.6, 3e6: 1}),
    ],
)
def test_life_curves_of_iso_6336(factor, family, points):
    assert {cycles: factor(family, cycles) for cycles in points} == pytest.approx(points)
