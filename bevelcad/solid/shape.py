"""One member as an OpenCASCADE solid: slots and blank joined along shared edges, then keyway and bolt holes."""

from typing import Any

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Shell, TopoDS_Solid
from OCP.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

from bevelcad.blank.body import Body
from bevelcad.cutting.member import Member
from bevelcad.errors import BuildError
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
    return _with_holes(solid, member.body, member.name)


def check(shape: TopoDS_Solid, name: str) -> None:
    """OpenCASCADE's own verdict, which takes longer than building the solid."""
    if not BRepCheck_Analyzer(shape, True, True).IsValid():
        raise BuildError(f"The {name}'s solid failed OpenCASCADE's validity check.")


def _with_holes(solid: TopoDS_Solid, body: Body, name: str) -> TopoDS_Solid:
    front, back = body.hole_span
    length = back - front
    arguments, tools = TopTools_ListOfShape(), TopTools_ListOfShape()
    if keyway := body.keyway:
        corner = gp_Pnt(0, -keyway.width / 2, front)
        tools.Append(BRepPrimAPI_MakeBox(corner, body.bore / 2 + keyway.depth, keyway.width, length).Solid())
    if bolts := body.bolts:
        for x, y in bolts.centres:
            centre = gp_Pnt(x, y, front)
            tools.Append(BRepPrimAPI_MakeCylinder(gp_Ax2(centre, gp_Dir(0, 0, 1)), bolts.diameter / 2, length).Solid())
    if tools.IsEmpty():
        return solid
    arguments.Append(solid)
    cut = BRepAlgoAPI_Cut()
    cut.SetArguments(arguments)
    cut.SetTools(tools)
    cut.SetCheckInverted(False)
    cut.SetToFillHistory(False)
    cut.Build()
    solids = _solids(cut.Shape()) if cut.IsDone() else []
    if len(solids) != 1:
        raise BuildError(f"The {name}'s keyway or bolt holes could not be cut. Change their sizes a little.")
    return solids[0]


def _solids(shape: Any) -> list[TopoDS_Solid]:
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, TopAbs_SOLID, found)
    return [TopoDS.Solid(found.FindKey(index + 1)) for index in range(found.Extent())]
