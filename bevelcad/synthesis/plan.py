"""How a candidate is to be cut: on which machine, with which blades, and to which crowning."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bevelcad.blank.cones import MemberCones
from bevelcad.blank.sizes import significant
from bevelcad.cutting.envelope import first_touch
from bevelcad.cutting.moves import moved
from bevelcad.cutting.setup import CONCAVE, Setup
from bevelcad.design.schema import MemberKeys, PairKeys
from bevelcad.synthesis.free import FULL_MACHINE, Machine

Two = tuple[float, float]

_NEAR_CUTTER = 0.06


@dataclass(frozen=True)
class Blades:
    """What a shop's face-milling cutter fixes: (outside, inside), or None where it may still be ground."""

    point_radii: Two | None = None
    angles: Two | None = None

    def __bool__(self) -> bool:
        return bool(self.point_radii or self.angles)

    @property
    def fixed(self) -> set[str]:
        """The settings that a fit must leave alone."""
        kept = {"point_radius": self.point_radii, "blade_angle": self.angles, "blade_curvature": self}
        return {name for name, given in (kept | {"blade_depth": self}).items() if given}

    def in_place_of(self, setups: Sequence[Setup], cones: MemberCones) -> list[Setup]:
        """These blades in one set-up of the machine, with the cutter moved to keep its place at the mean point."""
        if not self:
            return list(setups)
        fitted = [self._blade(setup) for setup in setups]
        step = 0j
        for old, new in zip(setups, fitted, strict=True):
            turn = first_touch(old, cones.pitch, cones.mean_cone_distance)[1]
            step += (_reach(old) - _reach(new)) * cmath.exp(1j * turn) / len(setups)
        return [moved(setup, step) for setup in fitted]

    def _blade(self, setup: Setup) -> Setup:
        which = 0 if setup.side == CONCAVE else 1
        blade = replace(setup, blade_angle=self.angles[which]) if self.angles else setup
        radius = self.point_radii[which] if self.point_radii else blade.point_radius + _reach(setup) - _reach(blade)
        return replace(blade, point_radius=radius, blade_curvature=0.0)


def _reach(setup: Setup) -> float:
    """The blade's radius at its reference plane."""
    return setup.point_radius + setup.side * setup.blade_depth * math.tan(setup.blade_angle)


@dataclass(frozen=True)
class Plan:
    """With only the edge radii and the request's crowning, this is the cut by which the blank is chosen."""

    edge_radii: Two  # the pinion's and the gear's
    length_crowning: float | None  # None is light, and grows if an edge carries
    profile_crowning: float | None
    contact_shift: Two | None = None  # drive and coast, in mm up the gear's profile
    machine: Machine = FULL_MACHINE
    pinion_blades: Blades = Blades()
    gear_blades: Blades = Blades()
    level_tips: bool = False  # the two blades of a cutter are equally long
    low_fillet: bool = False  # the fit also keeps the pinion's fillet clear of the gear's tip
    joint: bool = False  # the gear's settings move to suit the pinion's one set-up
    regenerate: bool = False  # a straight pinion leaves its crown gear, for more crowning than a hollow tool gives well
    twins: bool = False  # both members are one part


def machine_of(keys: PairKeys) -> Machine:
    machine = keys.machine
    return Machine(math.radians(machine.tilt), machine.modified_roll, machine.helical_feed, keys.curved_blades)


def blades_of(keys: MemberKeys) -> Blades:
    angles = keys.blade_angles and (math.radians(keys.blade_angles[0]), math.radians(keys.blade_angles[1]))
    return Blades(keys.point_radii, angles)


def given_blades(keys: PairKeys) -> list[str]:
    """The keys of the blades that are given."""
    names = (f"{member}.{key}" for member in ("pinion", "gear") for key in ("point_radii", "blade_angles"))
    return [name for name in names if keys.value(name)]


def needs_five_cut(keys: PairKeys) -> bool:
    """Whether the shop lacks a freedom without which one set-up cannot shape both of the pinion's flanks."""
    return keys.crowning_method == "fit" and bool(machine_of(keys).lacking or given_blades(keys))


def cutter_radius_of(keys: PairKeys, usual: float) -> float:
    """The nominal radius that goes with the given blades: the usual one, if they are near it."""
    radii = keys.gear.point_radii or keys.pinion.point_radii
    return usual if radii is None or abs(sum(radii) / (2 * usual) - 1) < _NEAR_CUTTER else significant(sum(radii) / 2)
