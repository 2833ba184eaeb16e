"""How the two solids stand, and look, in the assembly."""

from OCP.gp import gp, gp_Trsf
from OCP.TopLoc import TopLoc_Location

from bevelcad.arrays import Floats
from bevelcad.blank.placement import pinion_frame
from bevelcad.contact.meshing import Meshing

COLOURS = {"pinion": (0.85, 0.62, 0.28), "gear": (0.58, 0.65, 0.72)}


def pinion_location(meshing: Meshing) -> TopLoc_Location:
    """From the pinion's part frame to the gear's, turned into mesh."""
    cones = meshing.cones
    rotation, origin = pinion_frame(cones.shaft_angle, -cones.pinion.hand * cones.offset)
    placed, turned = gp_Trsf(), gp_Trsf()
    placed.SetValues(*rotation[0], origin[0], *rotation[1], origin[1], *rotation[2], origin[2])
    turned.SetRotation(gp.OZ_s(), meshing.pinion_turn)
    return TopLoc_Location(placed.Multiplied(turned))


def turned_by(rotation: Floats) -> TopLoc_Location:
    """A rotation (3, 3) about the crossing point."""
    turned = gp_Trsf()
    turned.SetValues(*rotation[0], 0, *rotation[1], 0, *rotation[2], 0)
    return TopLoc_Location(turned)
