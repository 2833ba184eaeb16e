"""Cutting a body's holes in an OpenCASCADE solid."""

from typing import Any

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakePrism
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Solid
from OCP.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape

from bevelcad.arrays import Floats
from bevelcad.blank.cuts import Cut
from bevelcad.errors import BuildError


def with_holes(solid: TopoDS_Solid, cuts: list[Cut], name: str) -> TopoDS_Solid:
    # Holes across the axis meet each other in the bore, where their common curves would only trouble the kernel.
    for batch in ([cut for cut in cuts if cut.axis == axis] for axis in (2, 0, 1)):
        solid = _less(solid, batch, name) if batch else solid
    return solid


def _less(solid: TopoDS_Solid, cuts: list[Cut], name: str) -> TopoDS_Solid:
    arguments, tools = TopTools_ListOfShape(), TopTools_ListOfShape()
    arguments.Append(solid)
    for cut in cuts:
        tools.Append(_tool(cut))
    boolean = BRepAlgoAPI_Cut()
    boolean.SetArguments(arguments)
    boolean.SetTools(tools)
    boolean.SetCheckInverted(False)
    boolean.SetToFillHistory(False)
    boolean.Build()
    solids = within(boolean.Shape(), TopAbs_SOLID) if boolean.IsDone() else []
    if len(solids) != 1:
        raise BuildError(f"The {name}'s bore, keyway or holes could not be cut. Change their sizes a little.")
    return TopoDS.Solid(solids[0])


def _tool(cut: Cut) -> Any:
    (first, last), along = cut.span, np.eye(3)[cut.axis]
    if len(cut.outline) == 1:
        axes = gp_Ax2(gp_Pnt(*cut.placed(cut.centre, first)), gp_Dir(*along))
        return BRepPrimAPI_MakeCylinder(axes, abs(cut.outline[0][0] - cut.centre), last - first).Solid()
    ends = [corner for corner, _ in cut.outline[1:] + cut.outline[:1]]
    sides = [
        [cut.placed(point, first) for point in ((start, cut.turned(start, sweep / 2), end) if sweep else (start, end))]
        for (start, sweep), end in zip(cut.outline, ends, strict=True)
    ]
    return BRepPrimAPI_MakePrism(plane_face(sides), gp_Vec(*((last - first) * along))).Shape()


def plane_face(sides: list[list[Floats]]) -> Any:
    """Each side is a line through two points, or an arc through three."""
    wire = BRepBuilderAPI_MakeWire()
    for points in ([gp_Pnt(*point) for point in side] for side in sides):
        curve = points if len(points) == 2 else [GC_MakeArcOfCircle(*points).Value()]
        wire.Add(BRepBuilderAPI_MakeEdge(*curve).Edge())
    return BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()


def within(shape: Any, kind: Any) -> list[Any]:
    """A shape's parts of one kind, in its own order."""
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(index + 1) for index in range(found.Extent())]
