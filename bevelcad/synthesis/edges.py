"""Each member's edge radius, from the slot as it was simulated."""

import math

from bevelcad.blank.sizes import round_down
from bevelcad.contact.result import NOTABLE_DEPTH
from bevelcad.cutting.member import Member
from bevelcad.synthesis.gearset import LEAST_ROOT_LAND, Gearset

# In mean normal modules.
_LARGEST, _SHARP, _SHARPEST = 0.3, 0.1, 0.04
_WANTED_LAND, _SCANT_LAND = 0.08, 0.05
_CLEAR_SHARE = 0.85  # of the radius whose fillet would just reach the mate's tip
_WORTH_CUTTING = 1.05


def radius_of(member: Member) -> float:
    return member.setups.concave.edge_radius


def radius_for_land(gearset: Gearset, index: int, land: float) -> float:
    """The radius that would leave member `index` this narrowest root land, in mean normal modules."""
    member = gearset.members[index]
    taken = sum(math.tan(math.pi / 4 - setup.blade_angle / 2) for setup in member.setups)
    return radius_of(member) + float(gearset.lands[2 + index] - land * gearset.cones.mean_normal_module) / taken


def largest_radius(gearset: Gearset, index: int) -> float:
    """Beyond this, the member's slot closes."""
    return radius_for_land(gearset, index, LEAST_ROOT_LAND)


def struck(gearset: Gearset, index: int) -> bool:
    """Whether the mate's tip cuts into this member's fillet."""
    return bool(gearset.meshing.strikes[:, index].max() > NOTABLE_DEPTH * gearset.cones.mean_normal_module / 2)


def suited_radius(gearset: Gearset, index: int) -> float:
    """The largest radius that leaves a root land and clears the mate's tip; the present one, if that is near."""
    cones, radius = gearset.cones, radius_of(gearset.members[index])
    clear = cones.clearance / (1 - math.sin(min(cones.drive_pressure_angle, cones.coast_pressure_angle)))
    fitting = radius_for_land(gearset, index, _WANTED_LAND)
    largest = min(_CLEAR_SHARE * clear, _LARGEST * cones.mean_normal_module, fitting)
    if largest > _WORTH_CUTTING * radius and not struck(gearset, index):
        return rounded(largest)
    return narrowed_radius(gearset, index)


def narrowed_radius(gearset: Gearset, index: int) -> float:
    """The present radius, or a smaller one if the root land has no room for a blade's flat."""
    module, radius = gearset.cones.mean_normal_module, radius_of(gearset.members[index])
    if gearset.lands[2 + index] >= _SCANT_LAND * module:
        return radius
    # Only a slot that would close is worth a sharp fillet.
    least = max(min(_SHARP * module / 0.99, radius_for_land(gearset, index, 2 * LEAST_ROOT_LAND)), _SHARPEST * module)
    return min(radius, rounded(max(radius_for_land(gearset, index, _WANTED_LAND), least)))


def mended_radius(first: Gearset, pair: Gearset, index: int) -> float:
    """Smaller again, if the slot has become too narrow for the radius or the mate's tip strikes its fillet."""
    radius, before = narrowed_radius(pair, index), radius_of(first.members[index])
    if struck(pair, index) and not struck(first, index):
        smaller = rounded(0.8 * radius)
        return max(smaller, before) if radius > before else smaller
    return radius


def rounded(radius: float) -> float:
    """Down to three figures."""
    return round_down(radius, 10.0 ** (math.floor(math.log10(radius)) - 2))
