"""How a pair that has been cut ranks among others."""

from typing import NamedTuple

from bevelcad.contact.result import NOTABLE_DEPTH
from bevelcad.synthesis.gearset import LEAST_ROOT_LAND, Gearset
from bevelcad.synthesis.shortfalls import POOR_FIT, misses_error
from bevelcad.synthesis.tooth_warnings import ROOT_STRAY

_FAIR_TOP_LAND = 0.15  # in mean normal modules


class Faults(NamedTuple):
    """The worst first, so that tuples compare as pairs rank."""

    unsound: bool
    striking: bool
    edge_contacts: int
    missed_errors: int


def fair(gearset: Gearset) -> bool:
    lands = gearset.lands / gearset.cones.mean_normal_module
    return bool(lands[:2].min() >= _FAIR_TOP_LAND and lands[2:].min() >= 2 * LEAST_ROOT_LAND)


def strike(gearset: Gearset) -> float:
    """How deep a tip cuts into a fillet, where 1 is too deep. A pair cut by the formulas is taken as it comes."""
    limit = NOTABLE_DEPTH * gearset.cones.mean_normal_module / 2
    return 0.0 if gearset.rolled is None else max(gearset.rolled.interference) / limit


def rough(gearset: Gearset) -> int:
    """How many of the fit and the two roots are so far off that they are warned of."""
    module = gearset.cones.mean_normal_module
    strays = sum(abs(member.part.root_stray) > ROOT_STRAY * module for member in gearset.members)
    return strays + (max(gearset.pinion.residuals or (0,)) > POOR_FIT * module)


def judge(gearset: Gearset) -> Faults:
    rolled = gearset.rolled
    sides = [] if rolled is None else [rolled.drive, rolled.coast]
    return Faults(
        unsound=not gearset.sound,
        striking=strike(gearset) > 1,
        edge_contacts=sum(side.edge_contact for side in sides),
        missed_errors=sum(misses_error(gearset.request.transmission_error, s.transmission_error * 1e6) for s in sides),
    )
