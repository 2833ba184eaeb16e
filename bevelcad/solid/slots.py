"""The slots' faces: one slot built edge by edge, then copied round the axis."""

from dataclasses import dataclass
from typing import Any

from OCP.BRepTools import BRepTools_Modifier, BRepTools_TrsfModification
from OCP.Geom2d import Geom2d_Line
from OCP.gp import gp, gp_Dir2d, gp_Pnt2d, gp_Trsf
from OCP.TopoDS import TopoDS, TopoDS_Compound

from bevelcad.solid import kernel
from bevelcad.solid.kernel import BUILDER, EXACT, IN_PLACE
from bevelcad.solid.sector import Sector, Step


@dataclass(frozen=True)
class SlotFaces:
    """One slot's faces, and its vertices and edges on the blank by their place in the `Trim`."""

    faces: list[Any]
    vertices: dict[int, Any]
    edges: list[Any]


def slot_faces(sector: Sector) -> list[SlotFaces]:
    first = _one_slot(sector)
    whole = TopoDS_Compound()
    BUILDER.MakeCompound(whole)
    for face in first.faces:
        BUILDER.Add(whole, face)
    # The blank's faces need only the vertices at which arcs and seams end.
    needed = {at for at, vertex in enumerate(sector.trim.vertices) if vertex.on_corner}
    needed |= {turned.rim[0].start for turned in sector.turned.values() if turned.rim}
    slots = [first]
    # Real copies: booleans and meshers treat located instances of one face less reliably.
    for tooth in range(1, sector.teeth):
        turn = gp_Trsf()
        turn.SetRotation(gp.OZ_s(), tooth * sector.pitch)
        copy = BRepTools_Modifier(whole, BRepTools_TrsfModification(turn)).ModifiedShape
        edges = [TopoDS.Edge(copy(edge)) for edge in first.edges]
        vertices = {at: copy(first.vertices[at]) for at in needed}
        slots.append(SlotFaces([copy(face) for face in first.faces], vertices, edges))
    return slots


def _one_slot(sector: Sector) -> SlotFaces:
    trim, patches = sector.trim, sector.patches
    vertices = [kernel.vertex(vertex.point) for vertex in trim.vertices]
    surfaces = [kernel.spline_surface(patch) for patch in patches]
    edges = []
    for found in trim.edges:
        knots, poles, tolerance = found.curve.t, found.curve.c, max(1.5 * found.error, EXACT)
        ends = vertices[found.start], vertices[found.end]
        edge = kernel.edge(kernel.spline_curve(knots, poles[:, :3]), 0, 1, *ends, tolerance)
        BUILDER.UpdateEdge(edge, kernel.spline_curve(knots, poles[:, 3:5]), surfaces[found.patch], IN_PLACE, tolerance)
        for end in ends:
            BUILDER.UpdateVertex(end, tolerance)
        edges.append(edge)

    borders: dict[int, Any] = {}  # by the vertex at the toe

    def border_edge(step: Step) -> Any:
        toe, heel = (step.start, step.end) if step.forwards else (step.end, step.start)
        if toe not in borders:
            border = trim.vertices[toe].border or 0
            curve = kernel.spline_curve(patches[border].t[0], patches[border].c[:, 0])
            edge = kernel.edge(curve, trim.vertices[toe].u, trim.vertices[heel].u, vertices[toe], vertices[heel])
            for surface, v in ((surfaces[border], 0), (surfaces[border - 1], 1)):
                BUILDER.UpdateEdge(edge, Geom2d_Line(gp_Pnt2d(0, v), gp_Dir2d(1, 0)), surface, IN_PLACE, EXACT)
            borders[toe] = edge
        return borders[toe]

    faces = [
        kernel.face(surface, [[(border_edge(s) if s.edge is None else edges[s.edge], s.forwards) for s in wire]])
        for surface, wires in zip(surfaces, sector.slot_wires, strict=True)
        for wire in wires
    ]
    return SlotFaces(faces, dict(enumerate(vertices)), edges)
