"""From a design's load and materials to its rating, with a cautious value for each key that it leaves out."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from bevelcad.blank.body import Body
from bevelcad.blank.cones import PairCones
from bevelcad.cutting.member import Member
from bevelcad.design.schema import PairKeys
from bevelcad.errors import DesignError, Notice
from bevelcad.strength.duty import Duty, Make, graded_pitch_deviation
from bevelcad.strength.geometry import FLANKS, Cut, Geometry, Tooth, geometry_of
from bevelcad.strength.iso import MEMBERS, rate_flank
from bevelcad.strength.materials import Elasticity, Material, Stated, elasticity_of, material_of, taken_for_steel
from bevelcad.strength.validity import LEAST_RIM, rim_thickness
from bevelcad.strength.verdict import Rating

if TYPE_CHECKING:
    from bevelcad.synthesis.gearset import Gearset

# Light shocks from the driven machine; one member overhung, with the pattern checked on a sample set.
_USUAL = {
    "hours": 20_000.0,
    "application_factor": 1.25,
    "mounting_factor": 1.32,
    "oil_viscosity": 100.0,
    "temperature": 40.0,
}
_ACCURACY_GRADE, _FLANK_ROUGHNESS, _ROOT_ROUGHNESS = 8, 8.0, 16.0  # as in ISO's first sample; Rz in µm
_FIGURES = ("hardness", "contact_limit", "root_limit", "elastic_modulus", "poisson_ratio")


def torque_of(gearset: "Gearset") -> float | None:
    """In N m at the pinion; None without a load."""
    return _torque(gearset.design)


def elasticities(gearset: "Gearset") -> tuple[Elasticity, Elasticity]:
    """Of pinion and gear: steel's, unless the design names a material or gives figures."""
    return elasticity_of(_stated(gearset.design, "pinion")), elasticity_of(_stated(gearset.design, "gear"))


def elasticity_warnings(keys: PairKeys) -> tuple[Notice, ...]:
    """For the finite elements, whose figures show no modulus as the rating's do."""
    return tuple(
        Notice(
            "steel-assumed",
            f"The {stated.member}'s material {stated.text!r} is only a label, so under load it has steel's stiffness. "
            f"Unless it is a steel, give {stated.member}.elastic_modulus.",
        )
        for stated in (_stated(keys, member) for member in MEMBERS)
        if taken_for_steel(stated)
    )


def rating_of(gearset: "Gearset") -> Rating | None:
    """None without a load, or where `load_warnings` says why there is no rating."""
    try:
        return gearset.rating
    except DesignError:
        return None


def load_warnings(gearset: "Gearset") -> tuple[Notice, ...]:
    """A load that cannot be rated does not keep the pair from being built."""
    try:
        return gearset.rating.warnings
    except DesignError as error:
        return (Notice("not-rated", f"The pair is not rated. {error}"),)


def rate_gearset(gearset: "Gearset") -> Rating:
    """From the teeth as they were cut."""
    design, cones = gearset.design, gearset.cones
    cuts = _cut(gearset.pinion), _cut(gearset.gear)
    rims = rims_of(cones, (gearset.pinion.body, gearset.gear.body))
    # A sheet may have another cutter than the design's, and then gets no credit for a small one.
    cutter_radius = design.cutter_radius
    blades = sum(math.hypot(setup.point_radius, setup.blade_offset) for setup in gearset.gear.setups) / 2
    if design.settings and cutter_radius and not math.isclose(blades, cutter_radius, rel_tol=0.05):
        cutter_radius = None
    return rate(design, geometry_of(cones, cuts, cutter_radius, design.blade_groups or 0), rims)


def rims_of(cones: PairCones, bodies: tuple[Body, Body]) -> dict[str, float]:
    most = LEAST_RIM * cones.mean_normal_module
    return {
        member: rim_thickness(own, body.contour, body.hole.reach, most)
        for member, own, body in zip(MEMBERS, (cones.pinion, cones.gear), bodies, strict=True)
    }


def rate(keys: PairKeys, geometry: Geometry, rims: Mapping[str, float]) -> Rating:
    duty, materials = conditions(keys)
    pinion, gear = (
        _make(keys, member, material, geometry, tooth, duty)
        for member, material, tooth in zip(MEMBERS, materials, geometry.members, strict=True)
    )
    drive, coast = (rate_flank(geometry, flank, duty, (pinion, gear)) for flank in FLANKS)
    required = tuple(flank for flank in FLANKS if keys.load.flank in (flank, "both", None))
    return Rating(drive, coast, required, geometry, duty, (pinion, gear), _assumed(keys, duty, (pinion, gear)), rims)


def conditions(keys: PairKeys) -> tuple[Duty, list[Material]]:
    """The duty and the two materials, or the refusal. It needs no geometry, so it can come before the pair is cut."""
    load, torque = keys.load, _torque(keys)
    if load.torque is None and load.power is None:
        raise DesignError(
            "load.torque",
            "The design has no load.",
            "Give the pinion's load.torque or load.power, its load.speed, and a material, such as "
            "load.torque=120Nm load.speed=1450 material=case-hardened.",
        )
    if load.speed is None or torque is None:
        raise DesignError("load.speed", "The load has no speed.", "Give the pinion's, such as load.speed=1450 (rpm).")
    settled = {key: usual if getattr(load, key) is None else getattr(load, key) for key, usual in _USUAL.items()}
    duty = Duty(torque=torque, speed=load.speed, life_factor=load.life_factor, **settled)
    return duty, [material_of(_stated(keys, member)) for member in MEMBERS]


def _torque(keys: PairKeys) -> float | None:
    load = keys.load
    return 30_000 * load.power / (math.pi * load.speed) if load.power and load.speed else load.torque


def _stated(keys: PairKeys, member: str) -> Stated:
    own = getattr(keys, member)
    key = f"{member}.material" if own.material else "material"
    return Stated(member, key, keys.value(key), **{figure: getattr(own, figure) for figure in _FIGURES})


def _cut(member: Member) -> Cut:
    cones, slot, setups = member.cones, member.part.slot, member.setups
    radii = setups.concave.edge_radius, setups.convex.edge_radius
    thickness = (slot.pitch - slot.width) * cones.mean_radius * math.cos(cones.spiral_angle)
    return Cut(thickness, radii if member.name == "pinion" else radii[::-1], setups.concave.generated)


def _make(keys: PairKeys, member: str, material: Material, geometry: Geometry, tooth: Tooth, duty: Duty) -> Make:
    contact, root = material.limits(duty.temperature, duty.cycles(geometry, tooth))
    by_curve = callable(material.contact_limit) or callable(material.root_limit)
    if root is None or root <= 0 or (by_curve and duty.temperature > material.hottest):
        raise DesignError(
            "load.temperature",
            f"The figures for {material.description} give no strength at {duty.temperature:g} °C over this life.",
            f"Stay well under {material.hottest:g} °C, or give {member}.contact_limit and {member}.root_limit.",
        )
    own = getattr(keys, member)
    return Make(
        material,
        contact,
        root,
        1e3 * (own.pitch_deviation or 0) or graded_pitch_deviation(geometry, tooth, _ACCURACY_GRADE),
        1e3 * (own.flank_roughness or 0) or _FLANK_ROUGHNESS,
        1e3 * (own.root_roughness or 0) or _ROOT_ROUGHNESS,
    )


def _assumed(keys: PairKeys, duty: Duty, makes: tuple[Make, Make]) -> dict[str, float]:
    """Only the keys that bear on these materials."""
    plastics = sum(make.material.plastic for make in makes)
    counts = {
        "hours": plastics or not duty.life_factor,
        "application_factor": True,
        "mounting_factor": not plastics,
        "oil_viscosity": plastics < 2,
        "temperature": plastics,
    }
    values = {f"load.{key}": getattr(duty, key) for key, counted in counts.items() if counted}
    for member, make in zip(MEMBERS, makes, strict=True):
        material, hardness = make.material, make.material.hardness
        own = {
            "hardness": hardness.value if hardness and any(hardness.slopes) else None,
            "contact_limit": make.contact_limit,
            "root_limit": make.root_limit,
            "elastic_modulus": material.elasticity.elastic_modulus,
            "poisson_ratio": material.elasticity.poisson_ratio,
            "pitch_deviation": None if plastics else make.pitch_deviation / 1e3,
            "flank_roughness": None if plastics == 2 else make.flank_roughness / 1e3,
            "root_roughness": None if material.plastic else make.root_roughness / 1e3,
        }
        values |= {f"{member}.{key}": value for key, value in own.items()}
    return {key: float(value) for key, value in values.items() if value is not None and keys.value(key) is None}
