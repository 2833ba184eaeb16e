"""One member as an OpenCASCADE solid: slots and blank joined along shared edges, then its holes."""

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.gp import gp, gp_Trsf
from OCP.TopoDS import TopoDS, TopoDS_Shell, TopoDS_Solid

from bevelcad.blank.body import Body, upright_frame
from bevelcad.cutting.member import Member
from bevelcad.errors import BuildError
from bevelcad.solid.holes import plane_face, with_holes
from bevelcad.solid.kernel import BUILDER
from bevelcad.solid.sector import Sector
from bevelcad.solid.slots import slot_faces
from bevelcad.solid.turned import turned_faces


def member_shape(member: Member, sector: Sector) -> TopoDS_Solid:
    slots = slot_faces(sector)
    shell, solid = TopoDS_Shell(), TopoDS_Solid()
    BUILDER.MakeShell(shell)
    for face in turned_faces(sector, slots) + [face for slot in slots for face in slot.faces]:
        BUILDER.Add(shell, face)
    shell.Closed(True)
    BUILDER.MakeSolid(solid)
    BUILDER.Add(solid, shell)
    return with_holes(solid, member.body.cuts, member.name)


def blank_shape(body: Body, name: str) -> TopoDS_Solid:
    """With its holes, and no teeth."""
    sections = [s.at(np.linspace(0, 1, 2 if s.centre is None else 3)) for s in body.contour.segments]
    # The seams lie towards -X, away from the keyway.
    face = plane_face([[np.array([-radius, 0, z]) for radius, z in section] for section in sections])
    return with_holes(TopoDS.Solid(BRepPrimAPI_MakeRevol(face, gp.OZ_s()).Shape()), body.cuts, name)


def delivered(shape: TopoDS_Solid, body: Body) -> TopoDS_Solid:
    """From the part frame to the one that the single part was asked for in. Its faces keep their order."""
    if not body.upright:
        return shape
    frame = gp_Trsf()
    frame.SetValues(*upright_frame(body.mounting_distance)[:3].ravel())
    return TopoDS.Solid(BRepBuilderAPI_Transform(shape, frame, True).Shape())


def check(shape: TopoDS_Solid, name: str) -> None:
    """OpenCASCADE's own verdict, which takes longer than building the solid."""
    if not BRepCheck_Analyzer(shape, True, True).IsValid():
        raise BuildError(f"The {name}'s solid failed OpenCASCADE's validity check.")
