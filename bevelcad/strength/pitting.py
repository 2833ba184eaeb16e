"""Contact stress and the flanks' strength, after ISO 10300-2:2023, method B1."""

import math

from bevelcad.errors import DesignError
from bevelcad.strength.duty import Duty, Factors, Make, Makes
from bevelcad.strength.forces import normal_force
from bevelcad.strength.geometry import Flank, Geometry
from bevelcad.strength.life import contact_life_factor
from bevelcad.strength.materials import Family
from bevelcad.strength.virtual import VirtualPair, contact_line_angle, numbered, profile_radius

_BEVEL_FACTOR = 1.2  # ZKP; the 2014 edition lowers the stress by ZK = 0.85 instead
_HARD = (Family.SURFACE_HARDENED, Family.NITRIDED)


def pitting_factors(geometry: Geometry, virtual: VirtualPair, flank: Flank, duty: Duty, makes: Makes) -> Factors:
    """The nominal stress sigma_H0 and each member's permissible stress sigma_HP, with their factors."""
    lean, profile = contact_line_angle(geometry, virtual), profile_radius(geometry, virtual, flank)
    radius, force = profile * math.cos(lean) ** 2, normal_force(geometry, flank, duty.torque)
    elastic = [make.material.elasticity for make in makes]
    stress = {
        "ZMB": _mid_zone_factor(virtual),
        "ZLS": math.sqrt(virtual.middle_share),
        "ZE": 1 / math.sqrt(math.pi * sum((1 - each.poisson_ratio**2) / each.elastic_modulus for each in elastic)),
    }
    factors = {"Fn": force, "beta_B": math.degrees(lean), "rho_t": profile, "rho_rel": radius, **stress}
    factors["sigma_H0"] = math.prod(stress.values()) * math.sqrt(force / (virtual.middle_length * radius))

    shared = _oil_film(geometry, radius, duty, makes)
    shared |= {"ZX": 1.0, "ZKP": _BEVEL_FACTOR, "ZHyp": _hypoid_factor(geometry, flank, lean)}
    for index, (tooth, make) in enumerate(zip(geometry.members, makes, strict=True), 1):
        factors[f"vmt{index}"] = duty.pitch_line_speed(geometry, tooth)
        if make.contact_limit is None:
            continue
        own = {"sigma_Hlim": make.contact_limit}
        permissible = make.contact_limit
        if not make.material.plastic:
            own["ZNT"] = duty.life_factor or contact_life_factor(make.material.family, duty.cycles(geometry, tooth))
            own["ZW"] = _work_hardening(make, makes[2 - index], tooth.count / geometry.pinion.count)
            permissible = math.prod((own | shared).values())
            factors |= shared
        factors |= numbered(own | {"sigma_HP": permissible}, index)
    return factors


def _mid_zone_factor(virtual: VirtualPair) -> float:
    """From the pitch point to the point where the load counts."""
    ratio, overlap = virtual.profile_ratio, min(virtual.overlap_ratio, 1)
    steps = 2 + (ratio - 2) * overlap, 2 * ratio - 2 + (2 - ratio) * overlap
    rolls = [
        math.sqrt(max((gear.tip_diameter / gear.base_diameter) ** 2 - 1, 0)) - step * math.pi / gear.teeth
        for gear, step in zip(virtual.gears, steps, strict=True)
    ]
    if min(rolls) <= 0:
        raise DesignError(
            "teeth",
            f"The {'pinion' if rolls[0] <= 0 else 'gear'} carries its load below its base circle, where ISO 10300 "
            "has no contact stress.",
            "Use more teeth, pressure angle or profile shift.",
        )
    return math.tan(virtual.pressure_angle) / math.sqrt(rolls[0] * rolls[1])


def _oil_film(geometry: Geometry, radius: float, duty: Duty, makes: Makes) -> Factors:
    softer = min(max(min(make.contact_limit or 0.0 for make in makes), 850), 1200)
    oil = 0.83 + 0.08 * (softer - 850) / 350
    roughness = math.cbrt(10 / radius) * sum(make.flank_roughness for make in makes) / 2
    return {
        "ZL": oil + 4 * (1 - oil) / (1.2 + 134 / duty.oil_viscosity) ** 2,
        "Zv": oil + 0.02 + 2 * (0.98 - oil) / math.sqrt(0.8 + 32 / duty.pitch_line_speed(geometry, geometry.gear)),
        "ZR": math.pow(3 / roughness, 0.12 + (1000 - softer) / 5000),
    }


def _hypoid_factor(geometry: Geometry, flank: Flank, lean: float) -> float:
    """Sliding along the line of contact, over the sum of the speeds across it."""
    pinion, gear = (math.tan(tooth.spiral_angle) for tooth in geometry.members)
    up, along = 2 * abs(math.sin(geometry.generated_pressure_angle(flank))), abs(pinion + gear)
    across = up * math.cos(lean) + along * abs(math.sin(lean))
    return min(max(1 - 0.3 * (abs(pinion - gear) * math.cos(lean) / across - 0.15), 0.6), 1.0)


def _work_hardening(own: Make, mate: Make, ratio: float) -> float:
    """What a harder mate adds to a soft flank. `ratio` is this member's teeth over the pinion's."""
    hardness, mates = own.material.hardness, mate.material.hardness
    if hardness is None or own.material.family in _HARD:
        return 1.0
    if mate.material.family in _HARD and mate.flank_roughness <= 6:
        return min(max(1.2 - (hardness.brinell - 130) / 1700, 1.0), 1.2)
    if mate.material.family is Family.THROUGH_HARDENED and mates and mates.brinell >= 1.2 * hardness.brinell:
        return 1 + (0.00898 * min(mates.brinell / hardness.brinell, 1.7) - 0.00829) * (min(ratio, 20) - 1)
    return 1.0
