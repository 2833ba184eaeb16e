"""Root stress and the roots' strength, after ISO 10300-3:2023, method B1.

The load stands at the tip, and the critical section lies where the fillets' tangents are at 30°.
"""

import math
from typing import NamedTuple

import numpy as np

from bevelcad.errors import DesignError
from bevelcad.strength.bisection import last_before
from bevelcad.strength.duty import Duty, Factors, Make, Makes
from bevelcad.strength.geometry import FLANKS, Flank, Geometry, Tooth
from bevelcad.strength.life import root_life_factor
from bevelcad.strength.materials import Family
from bevelcad.strength.virtual import VirtualPair, numbered

_TEST_GEAR_NOTCH = 2.0  # YST
# The slip layer's thickness in mm, by the yield strength in MPa.
_SLIP_LAYERS = ((300, 400, 500, 600, 800, 1000), (0.0833, 0.0445, 0.0281, 0.0194, 0.0064, 0.0014))
_FIXED_SLIP_LAYERS = {Family.SURFACE_HARDENED: 0.003, Family.NITRIDED: 0.1005, Family.GREY_IRON: 0.31}
# YR = a − b (Rz + 1)^c
_SURFACES = {
    Family.PLAIN: (5.306, 4.203, 0.01),
    Family.NITRIDED: (4.299, 3.259, 0.005),
    Family.GREY_IRON: (4.299, 3.259, 0.005),
}
# YX = a − b mn, at least c
_SIZES = {
    Family.SURFACE_HARDENED: (1.05, 0.01, 0.8),
    Family.NITRIDED: (1.05, 0.01, 0.8),
    Family.GREY_IRON: (1.075, 0.015, 0.7),
}


class _Section(NamedTuple):
    """The critical section as one flank's fillet gives it."""

    chord: float
    fillet_radius: float
    lever: float
    bending_share: float  # of the tangential force
    working: Factors


def root_factors(geometry: Geometry, virtual: VirtualPair, flank: Flank, duty: Duty, makes: Makes) -> Factors:
    """Each member's form factors and permissible stress sigma_FP, and the factors that they share."""
    overlap = min(virtual.overlap_ratio, 1)
    factors = {
        "Yeps": (1 - overlap) * max(0.25 + 0.75 / virtual.profile_ratio, 0.625) + 0.625 * overlap,
        "YLS": virtual.middle_share,
        **_spiral_angle_factors(geometry, virtual),
    }
    for index, (tooth, gear, make) in enumerate(zip(geometry.members, virtual.gears, makes, strict=True), 1):
        form = _form_factors(geometry, tooth, gear.normal_teeth, flank)
        strength = {"sigma_Flim": make.root_limit, "YST": _TEST_GEAR_NOTCH}
        if not make.material.plastic:
            strength["YNT"] = duty.life_factor or root_life_factor(make.material.family, duty.cycles(geometry, tooth))
            strength |= _sensitivities(make, form["qs"], geometry.module)
        factors |= numbered(form | strength | {"sigma_FP": math.prod(strength.values())}, index)
    return factors


def _form_factors(geometry: Geometry, tooth: Tooth, normal_teeth: float, flank: Flank) -> Factors:
    sections = {
        side: _generated(geometry, tooth, normal_teeth, side)
        if tooth.cut.generated
        else _plunged(geometry, tooth, side)
        for side in FLANKS
    }
    section, chord = sections[flank], sum(each.chord for each in sections.values()) / 2
    if not min(chord, section.fillet_radius, section.lever, section.bending_share) > 0:
        raise _no_section(geometry, tooth)
    stubbiness, notch = chord / section.lever, chord / (2 * section.fillet_radius)
    return {
        "xh": geometry.profile_shift(tooth),
        "xs": geometry.thickness_shift(tooth),
        "rho_a0": tooth.cut.edge_radii[FLANKS.index(flank)],
        **section.working,
        "sFn": chord,
        "rhoF": section.fillet_radius,
        "hFa": section.lever,
        "YFa": 6 * section.lever * geometry.module * section.bending_share / chord**2,
        "qs": notch,
        "YSa": (1.2 + 0.13 * stubbiness) * notch ** (1 / (1.21 + 2.3 / stubbiness)),
    }


def _tool(geometry: Geometry, tooth: Tooth, flank: Flank, pressure: float) -> tuple[float, float, float]:
    """The tool's addendum, its edge radius, and half the flat of its tip."""
    depth = (geometry.pinion.dedendum + geometry.gear.dedendum) / 2
    edge = tooth.cut.edge_radii[FLANKS.index(flank)]
    sharp = (math.pi / 4 - geometry.thickness_shift(tooth)) * geometry.module - depth * math.tan(pressure)
    return depth, edge, sharp - edge * (1 - math.sin(pressure)) / math.cos(pressure)


def _generated(geometry: Geometry, tooth: Tooth, teeth: float, flank: Flank) -> _Section:
    module, pressure, shift = geometry.module, geometry.pressure_angle, geometry.profile_shift(tooth)
    depth, edge, flat = _tool(geometry, tooth, flank, pressure)
    centre = (edge - depth) / module + shift
    start, slope = 2 / teeth * (math.pi / 2 - flat / module) - math.pi / 3, 2 * centre / teeth

    def past(angle: float) -> bool:
        return angle > slope * math.tan(angle) - start

    # Beyond this angle lies the equation's second root, if it has one.
    limit = math.acos(math.sqrt(min(max(slope, 1e-12), 1)))
    tip, base = teeth * module + 2 * tooth.addendum, teeth * module * math.cos(pressure)
    if past(0) or not past(limit) or tip <= base:
        raise _no_section(geometry, tooth)
    angle = last_before(past, 0, limit)
    cos, tip_pressure = math.cos(angle), math.acos(base / tip)
    half_tip = tooth.cut.thickness / (teeth * module) + _involute(pressure) - _involute(tip_pressure)
    load_angle, inset = tip_pressure - half_tip, module * centre / cos - edge
    load_height = (math.cos(half_tip) - math.sin(half_tip) * math.tan(load_angle)) * tip
    lengths = {"dvn": teeth * module, "dvan": tip, "dvbn": base, "E": flat, "G": centre, "H": start}
    angles = {"theta": angle, "alpha_an": tip_pressure, "gamma_a": half_tip, "alpha_Fan": load_angle}
    return _Section(
        chord=module * teeth * math.sin(math.pi / 3 - angle) + math.sqrt(3) * inset,
        fillet_radius=edge + 2 * centre**2 * module / (cos * (teeth * cos**2 - 2 * centre)),
        lever=(load_height - module * teeth * math.cos(math.pi / 3 - angle) - inset) / 2,
        bending_share=math.cos(load_angle) / math.cos(geometry.generated_pressure_angle(flank)),
        working=lengths | {name: math.degrees(each) for name, each in angles.items()},
    )


def _plunged(geometry: Geometry, tooth: Tooth, flank: Flank) -> _Section:
    """A Formate tooth is its cutter's outline."""
    module, pressure = geometry.module, geometry.generated_pressure_angle(flank)
    depth, edge, flat = _tool(geometry, tooth, flank, pressure)
    height = (geometry.pinion.addendum + geometry.gear.addendum) / 2
    half_tip = (math.pi / 4 + geometry.thickness_shift(tooth)) * module - height * math.tan(pressure)
    lever = depth - edge / 2 + height - half_tip * math.tan(pressure)
    return _Section(math.pi * module - 2 * flat - math.sqrt(3) * edge, edge, lever, 1.0, {"E": flat})


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def _no_section(geometry: Geometry, tooth: Tooth) -> DesignError:
    name = "pinion" if tooth is geometry.pinion else "gear"
    cause = f"ISO 10300 finds no critical section in the root of the {name}'s tooth."
    return DesignError("teeth", cause, "Use more teeth, and leave the shifts and the depth to be chosen.")


def _spiral_angle_factors(geometry: Geometry, virtual: VirtualPair) -> Factors:
    """YBS, for a line of contact that covers only part of the tooth, and the slenderness that it is fitted over."""
    if abs(virtual.helix_angle) < 1e-9:
        return {"YBS": 1.0}
    length = virtual.face_width / math.cos(virtual.helix_angle)
    covered = virtual.middle_length * math.cos(virtual.base_helix_angle) / virtual.face_width
    x = 2 * length / sum(tooth.addendum + tooth.dedendum for tooth in geometry.members)
    a = -0.0182 * x**2 + 0.4736 * x - 0.32
    b = -0.0032 * x**2 + 0.0526 * x + 0.712
    c = -0.005 * x**2 + 0.085 * x + 0.54
    if c <= 0:
        raise DesignError(
            "face_width",
            f"The teeth are {x:.1f} times as long as they are deep, beyond ISO 10300's curves for the root stress.",
            "Use a narrower face, or a larger module.",
        )
    return {"xBS": x, "aBS": a, "bBS": b, "cBS": c, "YBS": 1 + a / c * (covered - 1.05 * b) ** 2}


def _sensitivities(make: Make, notch: float, module: float) -> Factors:
    """To the notch, the surface and the size, each relative to the test gear's."""
    family, hardness = make.material.family, make.material.hardness
    # A yield strength is about twice the Brinell hardness if the steel is normalised, and 2.6 times if tempered.
    strength = (2.6 if family is Family.THROUGH_HARDENED else 2.0) * (hardness.brinell if hardness else 300)
    layer = _FIXED_SLIP_LAYERS.get(family) or float(np.interp(strength, *_SLIP_LAYERS))
    smooth, loss, power = _SURFACES.get(family, (1.674, 0.529, 0.1))
    small, fall, least = _SIZES.get(family, (1.03, 0.006, 0.85))
    return {
        "Ydelta": (1 + math.sqrt(layer * (1 + 2 * notch) / 5)) / (1 + math.sqrt(1.2 * layer)),
        "YR": smooth - loss * math.pow(max(make.root_roughness, 1) + 1, power),
        "YX": min(max(small - fall * module, least), 1.0),
    }
