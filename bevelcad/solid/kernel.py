"""Arrays to OpenCASCADE geometry, and the few topological steps that building a solid by hand needs."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any

from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Vertex, TopoDS_Wire
from scipy.interpolate import NdBSpline

from bevelcad.arrays import Floats

EXACT = 1e-7  # OpenCASCADE's own least tolerance
BUILDER, IN_PLACE = BRep_Builder(), TopLoc_Location()
Edges = Sequence[tuple[Any, bool]]  # of a wire, in order, each with whether it is followed forwards


@lru_cache(64)
def _knots(*knots: float) -> tuple[Any, Any]:
    runs = [(value, len(list(run))) for value, run in groupby(knots)]
    distinct, repeats = TColStd_Array1OfReal(1, len(runs)), TColStd_Array1OfInteger(1, len(runs))
    for index, (value, count) in enumerate(runs, 1):
        distinct.SetValue(index, value)
        repeats.SetValue(index, count)
    return distinct, repeats


def spline_curve(knots: Floats, poles: Floats) -> Any:
    """A curve in space for poles (n, 3), or on a surface for poles (n, 2)."""
    array, point, curve = (
        (TColgp_Array1OfPnt, gp_Pnt, Geom_BSplineCurve)
        if poles.shape[1] == 3
        else (TColgp_Array1OfPnt2d, gp_Pnt2d, Geom2d_BSplineCurve)
    )
    held = array(1, len(poles))
    for index, pole in enumerate(poles.tolist(), 1):
        held.SetValue(index, point(*pole))
    return curve(held, *_knots(*knots.tolist()), len(knots) - len(poles) - 1)


def spline_surface(spline: NdBSpline) -> Any:
    poles = TColgp_Array2OfPnt(1, spline.c.shape[0], 1, spline.c.shape[1])
    for i, row in enumerate(spline.c.tolist(), 1):
        for j, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (u, u_repeats), (v, v_repeats) = (_knots(*knots.tolist()) for knots in spline.t)
    return Geom_BSplineSurface(poles, u, v, u_repeats, v_repeats, *map(int, spline.k))


def vertex(point: Iterable[float]) -> TopoDS_Vertex:
    made = TopoDS_Vertex()
    BUILDER.MakeVertex(made, gp_Pnt(*point), EXACT)
    return made


def edge(curve: Any, first: float, last: float, start: Any, end: Any, tolerance: float = EXACT) -> TopoDS_Edge:
    made = TopoDS_Edge()
    BUILDER.MakeEdge(made, curve, tolerance)
    BUILDER.Add(made, start)
    BUILDER.Add(made, end.Reversed())
    BUILDER.Range(made, first, last)
    return made


def point_edge(at: Any) -> TopoDS_Edge:
    """The edge of no length that closes a face at a sphere's pole. It still needs its curve on that face."""
    made = TopoDS_Edge()
    BUILDER.MakeEdge(made)
    BUILDER.Add(made, at)
    BUILDER.Add(made, at.Reversed())
    BUILDER.Degenerated(made, True)
    return made


def face(surface: Any, wires: Iterable[Edges]) -> TopoDS_Face:
    made = TopoDS_Face()
    BUILDER.MakeFace(made, surface, EXACT)
    for edges in wires:
        wire = TopoDS_Wire()
        BUILDER.MakeWire(wire)
        for member, forwards in edges:
            BUILDER.Add(wire, member if forwards else member.Reversed())
        wire.Closed(True)
        BUILDER.Add(made, wire)
    return made
