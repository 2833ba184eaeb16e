"""A contact analysis in the units that people read."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bevelcad.contact.conjugate import ALIGNED
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.side import SideMesh, tooth_place
from bevelcad.errors import Notice

if TYPE_CHECKING:
    from bevelcad.strength.loaded.result import Loaded

# In mean normal modules: the interpolation of a fillet is good to a tenth of this.
NOTABLE_DEPTH = 1e-3


@dataclass(frozen=True)
class SideContact:
    """How the drive or the coast side runs without load. Places are (along the face, up the profile), 0 to 1."""

    transmission_error: float  # µrad of gear rotation, peak to peak
    contact_ratio: float
    position: tuple[float, float]  # of the pattern's centre
    mean_point: tuple[float, float]  # where the flanks touch first
    edge_contact: bool
    ease_off: float  # µm normal to the flank, the greatest on the common working area
    interference: float  # µm: how deep a tip cuts into the mate's fillet or root


@dataclass(frozen=True)
class Contact:
    """Both sides, and the least normal backlash in mm (negative if the teeth jam)."""

    drive: SideContact
    coast: SideContact
    backlash: float
    warnings: tuple[Notice, ...]
    loaded: "Loaded | None" = None  # if a torque was given


def contact_of(meshing: Meshing, marking: float) -> Contact:
    module = meshing.cones.mean_normal_module
    drive, coast = (
        _side(meshing, side, depth, marking)
        for side, depth in zip((meshing.drive, meshing.coast), meshing.interference, strict=True)
    )
    notices = []
    for name, side in (("drive", drive), ("coast", coast)):
        if side.contact_ratio < 1:
            message = (
                f"The {name} side's contact ratio is {side.contact_ratio:.2f}: one tooth lets go before the next takes "
                "over. Use more teeth, or a larger spiral angle."
            )
            notices.append(Notice("low-contact-ratio", message))
        if side.edge_contact:
            along, up = side.position
            remedy = (
                "More crowning or more teeth help."
                if meshing.error == ALIGNED
                else "Align the pair better, or crown it more."
            )
            message = (
                f"On the {name} side an edge of the teeth carries, with the pattern's centre at {along:.2f} of the "
                f"face and {up:.2f} of the profile. {remedy}"
            )
            notices.append(Notice("edge-contact", message))
        if side.interference > 1e3 * NOTABLE_DEPTH * module:
            message = f"On the {name} side a tip cuts {side.interference:.0f} µm into its mate's fillet or root."
            notices.append(Notice("interference", f"{message} Use a smaller edge_radius or more clearance."))
    if meshing.backlash < -0.25 * NOTABLE_DEPTH * module:
        notices.append(Notice("jammed", f"The teeth jam: the backlash is {meshing.backlash:.4f} mm."))
    return Contact(drive, coast, meshing.backlash, tuple(notices))


def _side(meshing: Meshing, side: SideMesh, interference: float, marking: float) -> SideContact:
    centre, mean = tooth_place(
        meshing.cones.gear, meshing.cones.clearance, np.array([side.pattern_centre(marking), side.mean_point])
    ).tolist()
    return SideContact(
        transmission_error=side.transmission_error * 1e6,
        contact_ratio=side.contact_ratio,
        position=(centre[0], centre[1]),
        mean_point=(mean[0], mean[1]),
        edge_contact=side.edge_contact,
        ease_off=float(np.nanmax(side.ease_off)) * 1e3,
        interference=interference * 1e3,
    )
