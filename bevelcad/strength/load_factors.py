"""The load factors of ISO 10300-1: dynamics (method B), and the spread of load along the face and between teeth."""

import math

from bevelcad.blank.pitch import Cutter
from bevelcad.strength.duty import Duty, Factors, Make, Makes
from bevelcad.strength.geometry import Geometry
from bevelcad.strength.materials import Family
from bevelcad.strength.virtual import VirtualPair

RESONANCE = (0.75, 1.25)  # of the reference speed N
_MESH_STIFFNESS, _SINGLE_STIFFNESS = 20, 14  # of steel teeth, in N/(mm µm)


def load_factors(geometry: Geometry, virtual: VirtualPair, duty: Duty, makes: Makes) -> Factors:
    """KA, Kv, KHbeta, KFbeta, KHalpha and KFalpha, and the figures that lead to them."""
    pinion = geometry.pinion
    tangential = 2000 * duty.torque / pinion.diameter
    force = tangential * math.cos(virtual.helix_angle) / math.cos(pinion.spiral_angle)
    factors = {"Fmt1": tangential, "Fvmt": force, "KA": duty.application_factor}
    if any(make.material.plastic for make in makes):  # its teeth give way, and so share the load
        return factors | dict.fromkeys(("Kv", "KHbeta", "KFbeta", "KHalpha", "KFalpha"), 1.0)

    force *= duty.application_factor
    relative_offset = 2 * abs(geometry.offset) / geometry.gear.diameter

    def faded(factor: float) -> float:
        """A hypoid's sliding damps vibration and runs the flanks in."""
        return max(1.0, factor - (factor - 1) * min(relative_offset / 0.1, 1))

    deviation = max(make.pitch_deviation for make in makes)
    worn = sum(_running_in(make, deviation, duty.pitch_line_speed(geometry, geometry.gear)) for make in makes) / 2
    softening = min(1.0, force / (100 * virtual.effective_width))
    error = virtual.face_width * (deviation - worn) * softening / force
    mass = _reduced_mass(geometry, makes)
    resonant_speed = 30_000 * math.sqrt(_MESH_STIFFNESS * softening / mass) / (math.pi * pinion.count)
    terms = _dynamic_terms(virtual.total_ratio)
    dynamic = _dynamic_factor(duty.speed / resonant_speed, _SINGLE_STIFFNESS * error, terms)
    face, lengthwise = 1.5 * duty.mounting_factor, _lengthwise_factors(geometry)

    ratio, spread = virtual.total_ratio, 0.4 * _MESH_STIFFNESS * error / (faded(dynamic) * face)
    transverse = 0.9 + spread * math.sqrt(2 * (ratio - 1) / ratio) if ratio > 2 else (0.9 + spread) * ratio / 2
    shared = faded(min(transverse, ratio / (virtual.profile_ratio * virtual.middle_share)))
    return factors | {
        "arel": relative_offset,
        "fpt": deviation,
        "y_alpha": worn,
        "CF": softening,
        "mred": mass,
        "nE1": resonant_speed,
        "N": duty.speed / resonant_speed,
        **terms,
        "Kv_star": dynamic,
        "Kv": faded(dynamic),
        "KHbeta_be": duty.mounting_factor,
        "KHbeta": face,
        **lengthwise,
        "KFbeta": face / lengthwise["KF0"],
        "KHalpha_star": transverse,
        "KHalpha": shared,
        "KFalpha": shared,
    }


def _dynamic_terms(ratio: float) -> Factors:
    """From the total contact ratio."""
    c12, c3, c4, c56 = 0.66, 0.23, 0.90, 0.94
    if ratio > 2:
        c12, c3 = 0.32 + 0.57 / (ratio - 0.3), 0.096 / (ratio - 1.56)
        c4, c56 = (0.57 - 0.05 * ratio) / (ratio - 1.44), 0.47 + 0.12 / (ratio - 1.74)
    c7 = 0.875 + 0.125 * math.sin(math.pi * (min(max(ratio, 1.5), 2.5) - 2))
    return {"c12": c12, "c3": c3, "c4": c4, "c56": c56, "c7": c7}


def _dynamic_factor(speed: float, excitation: float, terms: Factors) -> float:
    """Kv without offset, from the reference speed and the pitch error over the teeth's deflection."""
    if speed <= RESONANCE[0]:
        return 1 + speed * (excitation * terms["c12"] + terms["c3"])
    resonant, beyond = 1 + excitation * terms["c12"] + terms["c4"], 1 + excitation * terms["c56"] + terms["c7"]
    return resonant + (beyond - resonant) * min(max((speed - RESONANCE[1]) / 0.25, 0), 1)


def _running_in(make: Make, deviation: float, speed: float) -> float:
    """What wears off the pitch deviation, in µm."""
    if make.material.family in (Family.SURFACE_HARDENED, Family.NITRIDED):
        return min(0.075 * deviation, 3.0)
    share = 0.275 if make.material.family is Family.GREY_IRON else min(160 / (make.contact_limit or math.inf), 1)
    return share * min(deviation, 40 if speed > 10 else 80 if speed > 5 else math.inf)


def _reduced_mass(geometry: Geometry, makes: Makes) -> float:
    """In kg for each mm of face width."""
    masses = [
        make.material.elasticity.density * math.pi * (tooth.diameter / math.cos(geometry.pressure_angle)) ** 2 / 8
        for tooth, make in zip(geometry.members, makes, strict=True)
    ]
    return math.prod(masses) / sum(masses)


def _lengthwise_factors(geometry: Geometry) -> Factors:
    """KF0 credits a small cutter, whose pattern moves less under load."""
    cutter, spiral, distance = geometry.cutter_radius, geometry.gear.spiral_angle, geometry.gear.cone_distance
    if cutter is None or spiral <= 1e-9:
        return {"KF0": 1.0}
    radius = Cutter(cutter, geometry.blade_groups).lengthwise_radius(geometry.module, distance, spiral)
    credit = 0.211 * math.pow(min(radius / distance, 1), 0.279 / math.log10(math.sin(spiral))) + 0.789
    return {"rho_beta": radius, "KF0": min(credit, 1.15)}
