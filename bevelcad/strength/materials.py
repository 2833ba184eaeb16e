"""Gear materials by their common names: elasticity, and the strength of flank and root, in MPa.

The metals follow ISO 6336-5 at its ordinary quality MQ, as github.com/hakangunes258/mekanika quotes it. POM and PA66
follow the fits in C. Fernandes' GEARpie, and PLA the design curve of Ezeh and Susmel for plain printed bars.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum

from bevelcad.errors import DesignError

Curve = Callable[[float, float], float]  # a limit, from the temperature in °C and the load cycles


class Family(Enum):
    """Materials that share their factors for life, size, surface and running in."""

    SURFACE_HARDENED = "surface-hardened steel"
    NITRIDED = "nitrided steel"
    THROUGH_HARDENED = "through-hardened steel"
    PLAIN = "plain steel"
    NODULAR_IRON = "nodular iron"
    GREY_IRON = "grey iron"
    PLASTIC = "plastic"


@dataclass(frozen=True)
class Elasticity:
    elastic_modulus: float
    poisson_ratio: float
    density: float  # kg/mm³


STEEL = Elasticity(206_000.0, 0.3, 7.86e-6)


@dataclass(frozen=True)
class Hardness:
    """A hardness within its material's range, and what each further unit adds to the contact and root limits."""

    value: float
    scale: str
    low: float
    high: float
    slopes: tuple[float, float] = (0.0, 0.0)

    @property
    def brinell(self) -> float:
        return self.value * (1.0 if self.scale == "HB" else 0.95)


@dataclass(frozen=True)
class Material:
    """The limits are ISO's σHlim and σFlim. A plastic's depend on heat and life, and may be unknown."""

    name: str
    description: str
    family: Family
    contact_limit: float | Curve | None
    root_limit: float | Curve | None
    hardness: Hardness | None = None
    elasticity: Elasticity = STEEL
    dry_friction: float = 0.4  # of a plastic on itself
    hottest: float = math.inf  # °C, up to which a plastic's curves hold

    @property
    def plastic(self) -> bool:
        return self.family is Family.PLASTIC

    def limits(self, temperature: float, cycles: float) -> tuple[float | None, float | None]:
        """σHlim and σFlim. A plastic gets no credit for cold, nor for a life too short for its curves."""
        contact, root = (
            limit(max(temperature, 0.0), max(cycles, 1e5)) if callable(limit) else limit
            for limit in (self.contact_limit, self.root_limit)
        )
        return contact, root


def _metal(
    name: str,
    description: str,
    family: Family,
    hardness: Hardness,
    intercepts: tuple[float, float],
    elasticity: Elasticity = STEEL,
) -> Material:
    contact, root = (start + slope * hardness.value for start, slope in zip(intercepts, hardness.slopes, strict=True))
    return Material(name, description, family, float(contact), float(root), hardness, elasticity)


def _plastic_flank(heat: float, cycles: float) -> float:
    return 36 - 0.0012 * heat**2 + (1000 - 0.025 * heat**2) * math.pow(cycles, -0.21)


def _pom_root(heat: float, cycles: float) -> float:
    return 26 - 0.0025 * heat**2 + 400 * math.pow(cycles, -0.2)


def _pa66_root(heat: float, cycles: float) -> float:
    return 30 - 0.22 * heat + (4600 - 900 * math.pow(heat, 0.3)) / math.cbrt(cycles)


def _pla_root(_heat: float, cycles: float) -> float:
    """Half of the curve for a tensile strength of 43 MPa, since a root is allowed twice its limit."""
    return 0.1 * 43 * math.pow(2e6 / cycles, 1 / 5.5) / 2


_TABLE = (
    _metal("case-hardened", "case-hardened steel", Family.SURFACE_HARDENED,
           Hardness(700, "HV", 600, 800), (1500, 425)),
    _metal("induction-hardened", "induction-hardened steel, root included", Family.SURFACE_HARDENED,
           Hardness(550, "HV", 500, 570, (0.541, 0.138)), (882, 290)),
    _metal("nitriding-steel", "nitriding steel, nitrided", Family.NITRIDED,
           Hardness(750, "HV", 650, 900), (1250, 420)),
    _metal("nitrided", "through-hardening steel, nitrided", Family.NITRIDED,
           Hardness(550, "HV", 450, 650), (998, 363)),
    _metal("through-hardened-alloy", "through-hardened alloy steel", Family.THROUGH_HARDENED,
           Hardness(300, "HV", 200, 360, (1.313, 0.425)), (373, 187)),
    _metal("through-hardened", "through-hardened carbon steel", Family.THROUGH_HARDENED,
           Hardness(200, "HV", 135, 210, (0.925, 0.240)), (360, 163)),
    _metal("normalised", "plain normalised steel", Family.PLAIN,
           Hardness(150, "HB", 110, 210, (1.0, 0.455)), (190, 69)),
    _metal("nodular-iron", "nodular iron", Family.NODULAR_IRON,
           Hardness(220, "HB", 175, 300, (1.434, 0.350)), (211, 119), Elasticity(174_000.0, 0.3, 7.1e-6)),
    _metal("grey-iron", "grey iron", Family.GREY_IRON,
           Hardness(200, "HB", 150, 240, (1.033, 0.256)), (132, 8), Elasticity(118_000.0, 0.3, 7.2e-6)),
    Material("POM", "POM", Family.PLASTIC, _plastic_flank, _pom_root,
             elasticity=Elasticity(3200.0, 0.35, 1.41e-6), dry_friction=0.28, hottest=120),
    Material("PA66", "PA66", Family.PLASTIC, _plastic_flank, _pa66_root,
             elasticity=Elasticity(1850.0, 0.3, 1.14e-6), hottest=120),
    Material("PLA", "solid printed PLA", Family.PLASTIC, None, _pla_root,
             elasticity=Elasticity(3500.0, 0.33, 1.24e-6), hottest=50),
)  # fmt: skip
MATERIALS = {material.name: material for material in _TABLE}

_SYNONYMS = {
    "case-hardened": ("carburised",),
    "nitriding-steel": ("nitriding steel, nitrided",),
    "nitrided": ("through-hardening steel, nitrided",),
    "through-hardened-alloy": ("alloy steel",),
    "through-hardened": ("through-hardened carbon steel", "quenched and tempered"),
    "normalised": ("plain steel", "plain normalised steel", "mild steel"),
    "nodular-iron": ("ductile iron", "nodular cast iron"),
    "grey-iron": ("grey cast iron", "cast iron"),
    "POM": ("POM-C", "POM-H", "acetal", "Delrin"),
    "PA66": ("nylon 66",),
    "PLA": ("printed PLA", "solid printed PLA"),
}
# Grades, and the material that each treatment makes of them. A bare grade means the first.
GRADES = {
    ("16MnCr5", "20MnCr5", "18CrNiMo7-6", "17CrNiMo6", "8620", "9310", "SCM415"): {"case-hardened": "case-hardened"},
    ("31CrMoV9", "34CrAlNi7"): {"nitrided": "nitriding-steel"},
    ("42CrMo4", "34CrNiMo6", "4140", "4340", "SCM440"): {
        "through-hardened": "through-hardened-alloy",
        "nitrided": "nitrided",
        "induction-hardened": "induction-hardened",
    },
    ("C45", "1045", "S45C"): {"through-hardened": "through-hardened", "induction-hardened": "induction-hardened"},
}
# Steel's stiffness must not stand in for these, though there are no figures for them.
_OTHER_PLASTICS = re.compile(r"\b(petg?|abs|asa|nylon|pa ?\d*|pom|pla|pc|peek|tpu|resin|plastic|printed)\b", re.I)
_STIFFEST_PLASTIC, _SOFTEST_CASE = 25_000, 1100  # an elastic modulus, and a contact limit
_BEYOND_STEEL = 250_000  # an elastic modulus; a plastic's in psi is a greater number


@dataclass(frozen=True)
class Stated:
    """What a design says of one member's material. `key` is the one that gave `text`."""

    member: str
    key: str
    text: str | None
    hardness: float | None = None
    contact_limit: float | None = None
    root_limit: float | None = None
    elastic_modulus: float | None = None
    poisson_ratio: float | None = None


def named(text: str | None) -> Material | None:
    """The material that the whole of `text` names, whatever its case, spacing and punctuation."""
    word = _bare(text or "")
    for name, material in MATERIALS.items():
        if word in _spellings(name) or word == _bare(material.description):
            return material
    for grades, treatments in GRADES.items():
        for grade in map(_bare, grades):
            if word.startswith(grade) or word.endswith(grade):
                rest = word.replace(grade, "", 1)
                for treatment, name in treatments.items():
                    if not rest or rest in _spellings(treatment):
                        return MATERIALS[name]
    return None


def elasticity_of(stated: Stated) -> Elasticity:
    """The named material's, or else steel's, under any figures that are stated."""
    known = named(stated.text)
    plastic = known.plastic if known else _OTHER_PLASTICS.search(stated.text or "")
    if plastic and (modulus := stated.elastic_modulus or 0.0) > _BEYOND_STEEL:
        raise DesignError(
            f"{stated.member}.elastic_modulus",
            f"{modulus:g} MPa is stiffer than steel, but {stated.text!r} is a plastic.",
            f'A bare number is in MPa, in an inch design too. For psi write "{modulus:g} psi".',
        )
    if known:
        base = known.elasticity
    elif plastic and stated.elastic_modulus is None:
        raise DesignError(
            f"{stated.member}.elastic_modulus",
            f"There are no figures for the plastic {stated.text!r}.",
            "Give its elastic modulus from its data sheet, or use the material POM, PA66 or PLA.",
        )
    else:
        base = STEEL if (stated.elastic_modulus or math.inf) > _STIFFEST_PLASTIC else Elasticity(0.0, 0.35, 1.2e-6)
    ratio = base.poisson_ratio if stated.poisson_ratio is None else stated.poisson_ratio
    return Elasticity(stated.elastic_modulus or base.elastic_modulus, ratio, base.density)


def taken_for_steel(stated: Stated) -> bool:
    """Whether `elasticity_of` gives steel's stiffness to a label that may name something else."""
    return bool(stated.text and not (stated.elastic_modulus or named(stated.text) or "steel" in stated.text.lower()))


def material_of(stated: Stated) -> Material:
    """The named material under any figures that are stated, or one of stated limits. None is ever guessed."""
    material = named(stated.text) or _by_limits(stated)
    if stated.hardness is not None:
        material = _hardened(material, stated.hardness, f"{stated.member}.hardness")
    return replace(
        material,
        contact_limit=stated.contact_limit or material.contact_limit,
        root_limit=stated.root_limit or material.root_limit,
        elasticity=elasticity_of(stated),
    )


def _by_limits(stated: Stated) -> Material:
    member = stated.member
    if stated.contact_limit is None or stated.root_limit is None:
        cause = f"has the material {stated.text!r}, whose strength is not known" if stated.text else "has no material"
        raise DesignError(
            stated.key,
            f"The {member} {cause}.",
            f"Use one of {', '.join(MATERIALS)}; a grade such as {', '.join(grades[0] for grades in GRADES)}; "
            f"or give {member}.contact_limit and {member}.root_limit.",
        )
    if elasticity_of(stated).elastic_modulus <= _STIFFEST_PLASTIC:
        family = Family.PLASTIC
    else:
        family = Family.SURFACE_HARDENED if stated.contact_limit >= _SOFTEST_CASE else Family.THROUGH_HARDENED
    return Material(stated.text or "given limits", f"the given limits, as a {family.value}", family, None, None)


def _hardened(material: Material, value: float, key: str) -> Material:
    usual, contact, root = material.hardness, material.contact_limit, material.root_limit
    if usual is None or not isinstance(contact, float) or not isinstance(root, float):
        raise DesignError(key, f"A hardness says nothing about {material.description}.", f"Leave {key} out.")
    if not usual.low <= value <= usual.high:
        raise DesignError(
            key,
            f"The figures for {material.description} do not reach to a hardness of {value:g}.",
            f"Give {usual.low:g} to {usual.high:g}, in {usual.scale} and not HRC, or name another material.",
        )
    gains = [slope * (value - usual.value) for slope in usual.slopes]
    return replace(
        material, hardness=replace(usual, value=value), contact_limit=contact + gains[0], root_limit=root + gains[1]
    )


def _spellings(name: str) -> set[str]:
    return {_bare(spelling) for spelling in (name, *_SYNONYMS.get(name, ()))}


def _bare(text: str) -> str:
    return re.sub(r"[\W_]|steel|\baisi|\bsae", "", text.lower().replace("ized", "ised").replace("gray", "grey"))
