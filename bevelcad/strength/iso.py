"""One flank's rating after ISO 10300 method B1: stresses, safety factors and the greatest torque."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from bevelcad.strength.bisection import last_before
from bevelcad.strength.duty import Duty, Factors, Makes
from bevelcad.strength.forces import efficiency, friction, loss_factor, pinion_rotation, tooth_forces
from bevelcad.strength.geometry import Flank, Geometry
from bevelcad.strength.load_factors import load_factors
from bevelcad.strength.pitting import pitting_factors
from bevelcad.strength.root import root_factors
from bevelcad.strength.virtual import VirtualPair, virtual_pair

EDITION = 2023
MEMBERS = ("pinion", "gear")
_LEAST_SPIRAL = math.radians(5 + 1e-9)  # up to this, teeth count as straight


class Check(NamedTuple):
    """One safety factor, and the usual minimum for it."""

    member: str
    failure: Literal["pitting", "root"]
    safety: float
    minimum: float

    @property
    def margin(self) -> float:
        """About how many times the torque may grow: the contact stress goes with its square root."""
        return (self.safety / self.minimum) ** (2 if self.failure == "pitting" else 1)


@dataclass(frozen=True)
class MemberRating:
    """In MPa and N. A positive axial or radial force pushes the member out of mesh."""

    contact_safety: float | None  # None where the material has no known flank strength
    root_stress: float
    root_safety: float
    tangential_force: float
    axial_force: float
    radial_force: float


@dataclass(frozen=True)
class FlankRating:
    """In MPa and N m."""

    contact_stress: float
    max_torque: float  # at the pinion, where the first safety factor reaches its minimum
    efficiency: float
    pinion_rotation: str  # that loads this flank when the pinion drives, seen from its back
    pinion: MemberRating
    gear: MemberRating
    factors: Factors
    checks: tuple[Check, ...]


def rate_flank(geometry: Geometry, flank: Flank, duty: Duty, makes: Makes) -> FlankRating:
    """Raises DesignError for a pair that the method cannot rate."""
    virtual = virtual_pair(geometry)
    fixed = pitting_factors(geometry, virtual, flank, duty, makes) | root_factors(geometry, virtual, flank, duty, makes)
    minimums = minimum_safeties(geometry, makes)

    def at(torque: float) -> Factors:
        loads = load_factors(geometry, virtual, replace(duty, torque=torque), makes)
        return loads | fixed | _stresses(geometry, virtual, loads, fixed, torque / duty.torque)

    def fails(logarithm: float) -> bool:
        return any(check.margin < 1 for check in _checks(at(math.exp(logarithm)), minimums))

    # The load factors fall as the torque grows, so no power of it gives the limit. Search from the given torque,
    # so that the limit lies on the side of it that the safety factors show.
    low = high = math.log(duty.torque)
    while not fails(high):
        low, high = high, high + 1
    while fails(low):
        low, high = low - 1, low

    coefficient = friction(makes)
    factors = virtual.factors() | at(duty.torque) | {"mu": coefficient, "HV": loss_factor(virtual)}
    pinion, gear = (
        MemberRating(
            contact_safety=factors.get(f"SH{index}"),
            root_stress=factors[f"sigma_F{index}"],
            root_safety=factors[f"SF{index}"],
            tangential_force=forces.tangential,
            axial_force=forces.axial,
            radial_force=forces.radial,
        )
        for index, forces in enumerate(tooth_forces(geometry, flank, duty.torque), 1)
    )
    return FlankRating(
        contact_stress=factors["sigma_H"],
        max_torque=math.exp(last_before(fails, low, high)),
        efficiency=efficiency(geometry, virtual, flank, coefficient),
        pinion_rotation=pinion_rotation(geometry.hand, flank),
        pinion=pinion,
        gear=gear,
        factors=factors,
        checks=tuple(_checks(factors, minimums)),
    )


def minimum_safeties(geometry: Geometry, makes: Makes) -> list[tuple[float, float]]:
    """Against pitting and against root breakage, for each member."""
    spiral = abs(geometry.pinion.spiral_angle + geometry.gear.spiral_angle) / 2 > _LEAST_SPIRAL
    return [(1.4, 2.0) if make.material.plastic else (1.0, 1.3 if spiral else 1.5) for make in makes]


def _stresses(geometry: Geometry, virtual: VirtualPair, loads: Factors, fixed: Factors, scale: float) -> Factors:
    """At `scale` times the torque for which `fixed` was found."""
    common = loads["KA"] * loads["Kv"]
    contact = fixed["sigma_H0"] * math.sqrt(scale * common * loads["KHbeta"] * loads["KHalpha"])
    unit = loads["Fvmt"] / (virtual.face_width * geometry.module) * fixed["Yeps"] * fixed["YBS"] * fixed["YLS"]
    figures = {"sigma_H": contact}
    for index in (1, 2):
        nominal = unit * fixed[f"YFa{index}"] * fixed[f"YSa{index}"]
        stress = nominal * common * loads["KFbeta"] * loads["KFalpha"]
        figures |= {f"sigma_F0{index}": nominal, f"sigma_F{index}": stress}
        figures[f"SF{index}"] = fixed[f"sigma_FP{index}"] / stress
        if permissible := fixed.get(f"sigma_HP{index}"):
            figures[f"SH{index}"] = permissible / contact
    return figures


def _checks(factors: Factors, minimums: list[tuple[float, float]]) -> Iterator[Check]:
    for index, (member, (contact, root)) in enumerate(zip(MEMBERS, minimums, strict=True), 1):
        if f"SH{index}" in factors:
            yield Check(member, "pitting", factors[f"SH{index}"], contact)
        yield Check(member, "root", factors[f"SF{index}"], root)
