"""Why a design gives no sound teeth, in its author's terms."""

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.layout import Layout

MEND_SHEET = "Check that the sheet belongs to this design, and undo the last edit of its settings."


class UncuttableError(DesignError):
    """The cut or the fit failed. Another cutter or depth may succeed, so the way out is still to be found."""

    def __init__(self, cause: str) -> None:
        super().__init__("teeth", cause, "")


def check_method(request: Request, layout: Layout) -> None:
    """The hand formulas start from a conjugate pair, and cannot aim at anything."""
    if request.crowning_method != "formula":
        return
    sloped = (
        layout.taper != "uniform"
        or request.gear.addendum_angle
        or request.gear.dedendum_angle
        or request.gear.measures_taper
    )
    if request.transmission_error is not None or request.contact_position != 0.5:
        cause = "The formulas cannot aim at a transmission_error or a contact_position."
    elif layout.process != "straight" and (sloped or layout.method == "completing"):
        cause = "No closed formula gives a pinion that meshes with a tapered gear, or one for completing."
    elif request.offset and not request.formate:
        cause = "No closed formula gives a hypoid pinion that meshes with a generated gear."
    else:
        return
    raise DesignError("crowning_method", cause, 'Use crowning_method = "fit".')


def unsound(lands: Floats) -> str:
    """`lands` are the least thicknesses of the pinion's and the gear's teeth, then their root lands."""
    worst = int(lands.argmin())
    name = ("pinion", "gear")[worst % 2]
    if worst < 2:
        return f"The {name}'s teeth come to a point: their least thickness is {lands[worst]:.2f} mm."
    return f"The {name}'s slot closes at the root: the land between its fillets is {lands[worst]:.2f} mm wide."


def out_of_reach(request: Request, name: str, cones: MemberCones, distance: float) -> DesignError:
    """`distance` is along the root cone."""
    along = float(cones.pitch.locate(cones.root.point(np.asarray(distance)))[0])
    cause = (
        f"The cutter cannot reach all of the {name}'s flank at a cone distance of {along:.1f} mm; "
        f"the face runs from {cones.toe_distance:.1f} to {cones.heel_distance:.1f} mm."
    )
    if request.settings is not None:
        return DesignError("settings", cause, MEND_SHEET)
    if along > cones.heel_distance + cones.addendum + cones.dedendum:
        root = 2 * cones.root.point(cones.root.locate(cones.pitch.point(cones.heel_distance))[0])[0]
        for key in ("shaft", "hub_diameter", "back_cone_extension"):
            if getattr(getattr(request, name), key, None):
                remedy = f"Use a larger cutter, or keep the body under the root diameter of {root:.1f} mm."
                return DesignError(f"{name}.{key}", f"{cause} The slot would not run out of the body.", remedy)
    return UncuttableError(cause)


def no_fit() -> DesignError:
    return UncuttableError("No machine set-up was found whose pinion meshes with this gear.")


def no_contact(request: Request, misaligned: bool) -> DesignError:
    cause = "The flanks of pinion and gear have no working area in common."
    if misaligned:
        return DesignError("misalignment", cause, "Use a smaller one: lengths are in mm and the angle in degrees.")
    if request.settings is not None:
        return DesignError("settings", cause, MEND_SHEET)
    return DesignError("teeth", cause, "Use more teeth or a larger pressure angle.")
